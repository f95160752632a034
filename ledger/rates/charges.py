"""A rate class's charges one by one, as its schedule prints them and a price cap moves them."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from enum import StrEnum
from typing import Any, NamedTuple

from ledger.model.money import rounded
from ledger.rates.blocks import Block
from ledger.rates.figures import dollars
from ledger.rates.tariff import RateClass

Place = tuple[str | int, ...]

LOWEST, HIGHEST = "interruptible-lowest", "interruptible-highest"


class Unit(StrEnum):
    PER_MONTH = "$ a month"
    PER_MCF = "$ per mcf"
    PER_M3 = "cents per m³"
    PER_M3_OF_DEMAND = "cents per m³ of daily demand"

    @property
    def is_in_cents(self) -> bool:
        return self in (Unit.PER_M3, Unit.PER_M3_OF_DEMAND)

    @property
    def places(self) -> int:
        """As the orders print them."""
        return 4 if self.is_in_cents else 2

    def printed(self, price: Decimal) -> Decimal:
        """With the usual places, unless that would lose a digit."""
        return usual if (usual := rounded(price, self.places)) == price else price

    def in_dollars(self, price: Decimal) -> Decimal:
        return dollars(price) if self.is_in_cents else price


class Charge(NamedTuple):
    key: str
    """Its name in a table of billed quantities."""
    description: str
    price: Decimal
    unit: Unit
    place: Place
    """Where the price is, within the class's table of a tariff file."""
    season: str = ""


def charges_of(rate_class: RateClass) -> Iterator[Charge]:
    def priced(key: str, description: str, place: str, unit: Unit = Unit.PER_M3) -> list[Charge]:
        """The charge, if the class has a price at that dotted place."""
        price: Any = rate_class
        for name in (path := tuple(place.split("."))):
            price = getattr(price, name, None)
        return [] if price is None else [Charge(key, description, price, unit, path)]

    combined = "Monthly charge, for firm and interruptible service combined"
    yield from priced("monthly", "Monthly charge", "monthly_charge", Unit.PER_MONTH)
    yield from priced("combined-monthly", combined, "combined_monthly_charge", Unit.PER_MONTH)
    yield from _blocks(rate_class.blocks or (), "", ())
    for index, season in enumerate(rate_class.seasons or ()):
        yield from _blocks(season.blocks, f"season-{index + 1}-", ("seasons", index), season.name)
    demand = "Firm demand, each month"
    yield from priced("demand", demand, "firm.demand_cents_per_m3", Unit.PER_M3_OF_DEMAND)
    for key, description, name in (
        ("firm-delivery", "Firm delivery", "firm.delivery"),
        (LOWEST, "Interruptible delivery, negotiated: at least", "interruptible.lowest"),
        (HIGHEST, "Interruptible delivery, negotiated: at most", "interruptible.highest"),
        ("transition", "Firm delivery in a transition period", "firm.transition"),
        ("firm-shortfall", "Shortfall of firm gas", "firm.shortfall"),
        ("interruptible-shortfall", "Shortfall of interruptible gas", "interruptible.shortfall"),
        ("transportation", "Transportation", "transportation"),
    ):
        yield from priced(key, description, f"{name}_cents_per_m3")
    for index, each in enumerate(rate_class.standing_charges):
        description = each.name + (", on system gas only" if each.system_gas_only else "")
        key, place = f"standing-{index + 1}", ("standing_charges", index, "cents_per_m3")
        yield Charge(key, description, each.cents_per_m3, Unit.PER_M3, place)


def _blocks(
    blocks: Sequence[Block], prefix: str, within: Place, season: str = ""
) -> Iterator[Charge]:
    for index, block in enumerate(blocks):
        description = f"Delivery, {block.name} a month" if block.name else "Delivery"
        key, place = f"{prefix}block-{index + 1}", (*within, "blocks", index, "cents_per_m3")
        yield Charge(key, description, block.cents_per_m3, Unit.PER_M3, place, season)
