"""What the closing rules produce, and the position those amounts add up to."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from ledger.model.chart import GPRA
from ledger.model.money import ZERO


class Part(StrEnum):
    PRINCIPAL = "principal"
    INTEREST = "interest"
    INVENTORY = "inventory"
    """The GPRA's gas, in m³. It is not money, and makes no entry."""


MONEY_PARTS = (Part.PRINCIPAL, Part.INTEREST)


class Movement(StrEnum):
    OPENING = "opening"
    VARIANCE = "variance"
    INVENTORY = "inventory"
    REVALUATION = "revaluation"
    RECOVERY = "recovery"
    COST = "cost"
    DISPOSITION = "disposition"
    """An approved amount leaving its account."""
    APPROVAL = "approval"
    """The same amount arriving in RIDERS."""
    COLLECTION = "collection"
    ADJUSTMENT = "adjustment"
    INTEREST = "interest"


class Item(NamedTuple):
    """What an amount is. A period has at most one amount for each item."""

    account: str
    movement: Movement
    part: Part = Part.PRINCIPAL
    order: str = ""
    """In RIDERS, the order whose balance moves."""
    label: str = ""
    """A cost's proceeding, an adjustment's reason, or the order behind a disposition."""


class Amount(NamedTuple):
    """What one item comes to. Positive is a credit, owed to customers."""

    item: Item
    value: Decimal
    operands: Mapping[str, Decimal]


@dataclass(frozen=True, slots=True)
class Position:
    """The balances at the end of a month."""

    balances: Mapping[tuple[str, Part, str], Decimal] = field(default_factory=dict)
    """By account, part and order."""

    def after(self, amounts: Iterable[Amount]) -> Position:
        balances = dict(self.balances)
        for item, value, _ in amounts:
            key = (item.account, item.part, item.order)
            balances[key] = balances.get(key, ZERO) + value
        return Position(balances)

    def of(self, account: str, part: Part) -> Decimal:
        values = (value for key, value in self.balances.items() if key[:2] == (account, part))
        return sum(values, ZERO)

    def balance(self, account: str) -> Decimal:
        return self.of(account, Part.PRINCIPAL) + self.of(account, Part.INTEREST)

    @property
    def inventory_m3(self) -> Decimal:
        return self.balances.get((GPRA, Part.INVENTORY, ""), ZERO)


def in_parts(item: Item, principal: Decimal, interest: Decimal) -> Iterator[Amount]:
    """The amounts of something that moves both principal and interest, zeros left out."""
    for part, value in ((Part.PRINCIPAL, principal), (Part.INTEREST, interest)):
        if value:
            yield Amount(item._replace(part=part), value, {})
