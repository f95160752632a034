"""The lines of a bill."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

from ledger.model.money import ZERO, rounded, to_cents
from ledger.model.months import Month
from ledger.rates.figures import dollars
from ledger.rates.tariff import RateClass


class Category(StrEnum):
    MONTHLY = "monthly"
    DELIVERY = "delivery"
    STANDING = "standing"
    COMMODITY = "commodity"
    RIDER = "rider"
    OTHER = "other"


@dataclass(frozen=True, slots=True)
class Line:
    category: Category
    description: str
    quantity: Decimal
    unit: str
    rate: Decimal
    """Dollars per unit."""

    @property
    def exact_amount(self) -> Decimal:
        return self.quantity * self.rate

    @property
    def amount(self) -> Decimal:
        return to_cents(self.exact_amount)


def total(lines: Iterable[Line]) -> Decimal:
    """The sum of the rounded lines, so that a customer can check it."""
    return sum((line.amount for line in lines), to_cents(ZERO))


def monthly_line(description: str, charge: Decimal, category: Category = Category.MONTHLY) -> Line:
    return Line(category, description, Decimal(1), "month", charge)


def delivery_line(description: str, volume_m3: Decimal, cents_per_m3: Decimal) -> Line:
    return Line(Category.DELIVERY, description, volume_m3, "m³", dollars(cents_per_m3))


def block_lines(
    description: str, volume_m3: Decimal, rate_class: RateClass, month: Month
) -> Iterator[Line]:
    """A line for each block. Where the season changes, gas and blocks are shared by days."""
    length = month.last_day.day
    seasons = [(s.name, s.days_in(month), s.blocks) for s in rate_class.seasons or ()]
    for season, days, blocks in seasons or [("", length, rate_class.blocks or ())]:
        if not days:
            continue
        for block in blocks:
            name = f"{description}, {block.name}" if block.name else description
            share_m3 = block.share_of(volume_m3)
            if days < length:
                name += f", {days} of {length} days ({season})"
                share_m3 = rounded(share_m3 * days / length, 6)
            yield delivery_line(name, share_m3, block.cents_per_m3)
