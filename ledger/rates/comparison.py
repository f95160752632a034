"""The same volumes priced two ways: a bill impact, and the QRAM's Schedule 9.

Nothing is rounded here. The filings round only what they show, which is why Schedule 9 of
EB-2012-0262 has a bill go from 91.35 to 88.45 by a change of −2.91.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from ledger.model.money import ZERO
from ledger.model.months import Month
from ledger.rates.bill import gas_lines, riders_of
from ledger.rates.customer import Customer, Usage
from ledger.rates.lines import Category, Line, monthly_line
from ledger.rates.tariff import Rider, Tariff


@dataclass(frozen=True, slots=True)
class FlatSide:
    """Rates known only as three figures, in dollars."""

    monthly_charge: Decimal
    delivery_per_m3: Decimal
    supply_charge: Decimal

    def lines(self, month: Month, usage: Usage) -> list[Line]:
        return [
            monthly_line("Monthly charge", self.monthly_charge),
            Line(Category.DELIVERY, "Delivery", usage.volume_m3, "m³", self.delivery_per_m3),
            Line(Category.COMMODITY, "Gas supply", usage.volume_m3, "m³", self.supply_charge),
        ]


@dataclass(frozen=True, slots=True)
class TariffSide:
    """A rate class of a tariff. Its own supply charge is `tariff.gas_supply_charge`."""

    tariff: Tariff
    customer: Customer
    supply_charge: Decimal
    with_riders: bool = True

    @property
    def riders(self) -> list[Rider]:
        return riders_of(self.tariff, self.customer)

    def lines(self, month: Month, usage: Usage) -> list[Line]:
        lines = gas_lines(self.tariff, self.customer, month, usage, self.supply_charge)
        return [line for line in lines if self.with_riders or line.category != Category.RIDER]


Side = FlatSide | TariffSide


class Change(NamedTuple):
    before: Decimal
    after: Decimal

    @property
    def amount(self) -> Decimal:
        return self.after - self.before

    @property
    def percent(self) -> Decimal | None:
        """Signed like the amount, even from a credit; None if there was nothing before."""
        return self.amount / abs(self.before) * 100 if self.before else None


@dataclass(frozen=True, slots=True)
class Comparison:
    volume_m3: Decimal
    monthly_charges: Change
    delivery_charges: Change
    standing_charges: Change
    commodity_charges: Change
    riders: Change
    total: Change


def compare(usage_by_month: Mapping[Month, Usage], before: Side, after: Side) -> Comparison:
    """Price each month by itself, since blocks restart and seasons change, then add up."""
    lines_before, lines_after = (
        [line for month, usage in usage_by_month.items() for line in side.lines(month, usage)]
        for side in (before, after)
    )

    def change(*categories: Category) -> Change:
        return Change(_sum(lines_before, categories), _sum(lines_after, categories))

    return Comparison(
        volume_m3=sum((usage.volume_m3 for usage in usage_by_month.values()), ZERO),
        monthly_charges=change(Category.MONTHLY),
        delivery_charges=change(Category.DELIVERY),
        standing_charges=change(Category.STANDING),
        commodity_charges=change(Category.COMMODITY),
        riders=change(Category.RIDER),
        total=change(*Category),
    )


def _sum(lines: Sequence[Line], categories: Sequence[Category]) -> Decimal:
    return sum((line.exact_amount for line in lines if line.category in categories), ZERO)
