"""A cost-of-service case, as its file holds it: each figure as applied for and as decided."""

from collections.abc import Mapping
from decimal import Decimal
from enum import Enum, auto
from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from ledger.model.facts import Name
from ledger.model.money import ZERO, trimmed
from ledger.rates.figures import Percent, Section, Signed, Unsigned


def _is_not_a_fraction(percent: Decimal) -> Decimal:
    if 0 < percent <= 1:
        raise ValueError(
            f"{percent:f} would mean {percent:f}%. If it is a fraction, write "
            f"{trimmed(percent.scaleb(2)):f}."
        )
    return percent


EquityPercent = Annotated[Percent, AfterValidator(_is_not_a_fraction)]


class Party(Enum):
    COMPANY = auto()
    BOARD = auto()


class Figure[Value: Decimal](Section):
    company: Value
    board: Value | None = None
    """Left out where the Board accepts the company's figure."""

    def per(self, party: Party) -> Decimal:
        return self.company if party is Party.COMPANY or self.board is None else self.board


Figures = Mapping[str, Figure[Signed]]


class TaxBracket(Section):
    """Brackets may overlap: each government has its own, and surtaxes lie on top."""

    name: Name
    percent: Percent
    over: Unsigned = ZERO
    up_to: Unsigned | None = None

    @model_validator(mode="after")
    def _holds_income(self) -> Self:
        if self.up_to is not None and self.up_to <= self.over:
            raise ValueError(f'"{self.name}" taxes nothing. Put its up_to above its over.')
        return self

    def tax_on(self, income: Decimal) -> Decimal:
        top = income if self.up_to is None else min(income, self.up_to)
        return max(top - self.over, ZERO) * self.percent / 100

    def taxes_next_dollar(self, income: Decimal) -> bool:
        return self.over <= income and (self.up_to is None or income < self.up_to)


class Capital(Section):
    long_term_debt: Figure[Unsigned]
    long_term_debt_cost: Figure[Unsigned]
    """In dollars, because an order prints the debt's rate rounded."""
    short_term_debt_cost_percent: Figure[Percent]
    equity_ratio_percent: Figure[EquityPercent]
    return_on_equity_percent: Figure[EquityPercent]


class RateCase(Section):
    utility: Name
    order: Name
    test_year: int
    revenue: Figures
    expenses: Figures
    tax_additions: Figures = Field(default_factory=dict)
    tax_deductions: Figures = Field(default_factory=dict)
    tax_brackets: tuple[TaxBracket, ...]
    plant: Figures
    working_capital: Figures = Field(default_factory=dict)
    capital: Capital
