"""Forward prices: daily quotes, averaged for each market and delivery period."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum

from ledger.intake.values.energy import GJ_PER_MMBTU
from ledger.model.money import ZERO, rounded
from ledger.model.months import Month


class QuoteUnit(StrEnum):
    CAD_PER_GJ = "CAD/GJ"
    USD_PER_MMBTU = "USD/MMBtu"


@dataclass(frozen=True, slots=True)
class Quote:
    row: int
    quoted_on: date
    price: Decimal
    basis: Decimal
    cad_per_usd: Decimal | None
    """Only a quote in US dollars per MMBtu has one."""

    @property
    def price_per_gj(self) -> Decimal:
        price = self.price + self.basis
        return price if self.cad_per_usd is None else price * self.cad_per_usd / GJ_PER_MMBTU


@dataclass(frozen=True, slots=True)
class Strip:
    """One market's quotes for delivery from `first` to `last`."""

    market: str
    first: Month
    last: Month
    quotes: Sequence[Quote]

    @property
    def price_per_gj(self) -> Decimal:
        total = sum((quote.price_per_gj for quote in self.quotes), ZERO)
        return rounded(total / len(self.quotes), 3)
