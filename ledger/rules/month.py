"""Everything the closing rules need to know about one month."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from ledger.model.chart import AccountDefinition
from ledger.model.kinds import (
    AdjustmentSum,
    CollectionSum,
    DispositionSum,
    ExpenseSum,
    PurchaseSum,
    TransportSum,
    VarianceSum,
)
from ledger.model.money import ZERO
from ledger.model.months import Month


class Delivery(NamedTuple):
    volume_m3: Decimal
    cost: Decimal

    @staticmethod
    def of(sums: Sequence[PurchaseSum | TransportSum]) -> Delivery:
        return Delivery(sum((s.volume_m3 for s in sums), ZERO), sum((s.cost for s in sums), ZERO))


class Throughput(NamedTuple):
    throughput_m3: Decimal
    direct_purchase_m3: Decimal


class YearEnd(NamedTuple):
    """A fiscal year's recovery target, and what was collected toward it."""

    order: str
    target: Decimal
    collected: Decimal


@dataclass(frozen=True, slots=True)
class Rates:
    """The rates in force in a month, in $/m³ unless named otherwise."""

    reference_price: Decimal | None = None
    gpra_rate: Decimal = ZERO
    system_gas_fee: Decimal = ZERO
    commodity_recovery: Decimal = ZERO
    ufg_percent: Decimal = ZERO
    transport_reference: Decimal | None = None
    order: str = ""
    """The order that last set the reference price, if it was named."""

    @property
    def gas_supply_charge(self) -> Decimal:
        price = self.reference_price or ZERO
        return price + self.gpra_rate + self.system_gas_fee + self.commodity_recovery


@dataclass(frozen=True, slots=True)
class MonthFacts:
    """A complete month, actual or forecast."""

    month: Month
    purchases: Delivery
    sales: Throughput
    reference_price: Decimal
    next_reference_price: Decimal
    gpra_rate: Decimal
    ufg_percent: Decimal
    annual_rate_percent: Decimal
    chart: Mapping[str, AccountDefinition] = field(default_factory=dict)
    own_rates_percent: Mapping[str, Decimal] = field(default_factory=dict)
    transport_references: Mapping[str, Decimal] = field(default_factory=dict)
    transport: Sequence[TransportSum] = ()
    expenses: Sequence[ExpenseSum] = ()
    variances: Sequence[VarianceSum] = ()
    year_end: YearEnd | None = None
    dispositions: Sequence[DispositionSum] = ()
    rider_collections: Sequence[CollectionSum] = ()
    adjustments: Sequence[AdjustmentSum] = ()
