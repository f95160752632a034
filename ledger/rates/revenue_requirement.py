"""From a rate case to its revenue deficiency, rounded as in Appendix A of EB-2005-0544.

Dollars are whole and rates of return are to 0.01%. The rounding is part of the method: a
hundredth of a percent of that order's rate base is over $1,600 of deficiency.
"""

from decimal import Decimal
from typing import NamedTuple

from ledger.errors import Refusal
from ledger.model.money import ZERO, rounded
from ledger.rates.rate_case import Capital, Figures, Party, RateCase


class Funding(NamedTuple):
    name: str
    amount: Decimal
    ratio_percent: Decimal
    cost_percent: Decimal
    cost: Decimal
    return_component_percent: Decimal


class Requirement:
    """One party's column, worked from the top down. A negative deficiency is a sufficiency."""

    def __init__(self, case: RateCase, party: Party) -> None:
        def total(figures: Figures) -> Decimal:
            return sum((figure.per(party) for figure in figures.values()), ZERO)

        self.revenue = total(case.revenue)
        self.expenses = total(case.expenses)
        self.income_before_tax = self.revenue - self.expenses
        self.taxable_income = (
            self.income_before_tax + total(case.tax_additions) - total(case.tax_deductions)
        )
        self.taxes_by_bracket = [
            rounded(bracket.tax_on(self.taxable_income), 0) for bracket in case.tax_brackets
        ]
        self.marginal_tax_percent = _marginal_tax_percent(case, self.taxable_income)
        self.income_tax = sum(self.taxes_by_bracket, ZERO)
        self.utility_income = self.income_before_tax - self.income_tax

        self.net_plant = total(case.plant)
        self.working_capital = total(case.working_capital)
        self.rate_base = self.net_plant + self.working_capital

        self.funding = _funding(case.capital, party, self.rate_base)
        self.cost_of_capital = sum((source.cost for source in self.funding), ZERO)
        self.required_return_percent = sum((s.return_component_percent for s in self.funding), ZERO)

        self.indicated_return_percent = _percent(self.utility_income, self.rate_base)
        self.return_deficiency_percent = (
            self.required_return_percent - self.indicated_return_percent
        )
        after_tax = rounded(self.rate_base * self.return_deficiency_percent / 100, 0)
        self.deficiency_after_tax = after_tax
        self.deficiency = rounded(after_tax / (1 - self.marginal_tax_percent / 100), 0)
        self.tax_provision = self.deficiency - after_tax


def _marginal_tax_percent(case: RateCase, income: Decimal) -> Decimal:
    brackets = (each for each in case.tax_brackets if each.taxes_next_dollar(income))
    percent = sum((bracket.percent for bracket in brackets), ZERO)
    if percent >= 100:
        raise Refusal(
            f"tax_brackets: those that apply at {income:,f} add up to {percent}%, which leaves "
            "no income. Check their percent, over and up_to."
        )
    return percent


def _funding(capital: Capital, party: Party, rate_base: Decimal) -> list[Funding]:
    """Short-term debt is whatever makes the capital equal the rate base, and may be negative."""
    if rate_base < 1:
        raise Refusal(
            f"plant and working_capital add up to a rate base of {rate_base:,f}, on which no "
            "return can be earned. Check their signs: only deductions are negative."
        )

    def source(name: str, amount: Decimal, cost_percent: Decimal, cost: Decimal) -> Funding:
        ratio, component = _percent(amount, rate_base), _percent(cost, rate_base)
        return Funding(name, amount, ratio, rounded(cost_percent, 2), rounded(cost, 0), component)

    debt, debt_cost = capital.long_term_debt.per(party), capital.long_term_debt_cost.per(party)
    equity = rounded(rate_base * capital.equity_ratio_percent.per(party) / 100, 0)
    equity_percent = capital.return_on_equity_percent.per(party)
    remainder = rate_base - debt - equity
    remainder_percent = capital.short_term_debt_cost_percent.per(party)
    return [
        source("Long-term debt", debt, _percent(debt_cost, debt) if debt else ZERO, debt_cost),
        source(
            "Short-term debt", remainder, remainder_percent, remainder * remainder_percent / 100
        ),
        source("Common equity", equity, equity_percent, equity * equity_percent / 100),
    ]


def _percent(part: Decimal, whole: Decimal) -> Decimal:
    return rounded(part / whole * 100, 2)
