"""What the utility expects to buy, and on what terms."""

import re
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

from ledger.model.months import Month
from ledger.model.names import name_key

M3_PER_MCF = Decimal("28.17399")
"""At the gas trade's reference conditions, and so not the geometric 28.3168."""


def unit_key(text: str) -> str:
    """One spelling for a unit. A bare $ is Canadian, as the filing prints it."""
    return re.sub(r"^(cad?|cdn|c)?\$", "cad", re.sub(r"^(us\$|\$us)", "usd", name_key(text)))


class SupplyKind(StrEnum):
    GAS = "gas"
    TOLL = "toll"


class QuantityUnit(StrEnum):
    GJ_PER_DAY = "GJ/day"
    GJ_PER_MONTH = "GJ/month"
    M3_PER_DAY = "m3/day"
    M3_PER_MONTH = "m3/month"

    @property
    def is_daily(self) -> bool:
        return self.endswith("/day")

    @property
    def is_energy(self) -> bool:
        return self.startswith("GJ")


class PriceUnit(StrEnum):
    PER_GJ = "CAD/GJ"
    PER_M3 = "CAD/m3"
    PER_MCF = "CAD/mcf"

    @classmethod
    def _missing_(cls, value: object) -> PriceUnit | None:
        return next((unit for unit in cls if unit_key(unit) == unit_key(str(value))), None)


@dataclass(frozen=True, slots=True)
class Pricing:
    """A fixed price, or else the market whose quotes set it."""

    price: Decimal | None
    unit: PriceUnit
    market: str

    @property
    def is_per_gj(self) -> bool:
        return self.unit is PriceUnit.PER_GJ


@dataclass(frozen=True, slots=True)
class Contract:
    """A row of the supply file: contracted gas, gas still to be bought at market, or a toll."""

    row: int
    source: str
    kind: SupplyKind
    first: Month
    last: Month
    quantity: Decimal
    quantity_unit: QuantityUnit
    pricing: Pricing
    fuel_percent: Decimal

    def covers(self, month: Month) -> bool:
        return self.first <= month <= self.last
