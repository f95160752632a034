"""The cost of gas in the months that are not closed."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_DOWN, Decimal
from typing import NamedTuple

from ledger.model.money import ZERO, rounded, to_unit_price
from ledger.model.months import Month
from ledger.model.names import name_key
from ledger.qram.scenario.contracts import M3_PER_MCF, Contract, PriceUnit, Pricing, SupplyKind
from ledger.qram.scenario.coverage import unquoted
from ledger.qram.scenario.scenario import Scenario
from ledger.rules.inputs import Inputs
from ledger.rules.month import Delivery


class Portion(NamedTuple):
    """One contract in one month: GJ at a price per GJ, or m³ at a price per m³."""

    contract: Contract
    quantity: Decimal
    price_with_fuel: Decimal


class Excess(NamedTuple):
    """How a capped source stands in a month."""

    bought_before_m3: Decimal
    volume_m3: Decimal
    price_per_m3: Decimal | None
    """None only while the cap is not passed and its market has no quote."""


@dataclass(frozen=True, slots=True)
class Lot:
    """The portions of a source's month that share one average price."""

    month: Month
    portions: Sequence[Portion]
    heat_value_gj_per_1000m3: Decimal
    excess: Excess | None = None

    @property
    def source(self) -> str:
        return self.portions[0].contract.source

    @property
    def is_toll(self) -> bool:
        return self.portions[0].contract.kind is SupplyKind.TOLL

    @property
    def is_per_gj(self) -> bool:
        return self.portions[0].contract.pricing.is_per_gj

    @property
    def quantity(self) -> Decimal:
        return sum((portion.quantity for portion in self.portions), ZERO)

    @property
    def price_places(self) -> int | None:
        """A toll is used as it is published."""
        return None if self.is_toll else 3 if self.is_per_gj else 6

    @property
    def price(self) -> Decimal:
        cost = sum((portion.quantity * portion.price_with_fuel for portion in self.portions), ZERO)
        mean = cost / self.quantity if self.quantity else ZERO
        return mean if self.price_places is None else rounded(mean, self.price_places)

    @property
    def volume_m3(self) -> Decimal:
        if self.is_toll:
            return ZERO
        if not self.is_per_gj:
            return self.quantity
        return _in_m3(self.quantity, self.heat_value_gj_per_1000m3)

    @property
    def cost(self) -> Decimal:
        cost = self.quantity * self.price
        if not self.excess or not self.excess.volume_m3 or self.excess.price_per_m3 is None:
            return cost
        within_cap = 1 - self.excess.volume_m3 / self.volume_m3
        return cost * within_cap + self.excess.volume_m3 * self.excess.price_per_m3


def delivered(deliveries: Iterable[Lot | Delivery]) -> Delivery:
    figures = [(delivery.volume_m3, delivery.cost) for delivery in deliveries]
    return Delivery(sum((m3 for m3, _ in figures), ZERO), sum((cost for _, cost in figures), ZERO))


def unit_cost(gas: Delivery) -> Decimal | None:
    return to_unit_price(gas.cost / gas.volume_m3) if gas.volume_m3 else None


@dataclass(frozen=True, slots=True)
class Forecast:
    scenario: Scenario
    inputs: Inputs
    market_factor: Decimal = Decimal(1)
    """What every market price is multiplied by, to test a rise or a fall."""

    def lots(self, months: Sequence[Month]) -> list[Lot]:
        """What is bought in the months, which follow the last actual one without a gap."""
        lots: list[Lot] = []
        for month in months:
            for lot in self._uncapped(month):
                lots.append(replace(lot, excess=self._excess(lot, lots, months[0])))
        return lots

    @property
    def _heat_value(self) -> Decimal:
        return self.scenario.terms.heat_value_gj_per_1000m3

    def _uncapped(self, month: Month) -> Iterator[Lot]:
        groups: defaultdict[object, list[Portion]] = defaultdict(list)
        for contract in self.scenario.contracts:
            if contract.covers(month):
                price = self._price(contract.pricing, month)
                assert price is not None
                with_fuel = price * (1 + contract.fuel_percent / 100)
                # Gas resold stays apart: netted against purchases, it has no mean price.
                terms = (contract.kind, contract.pricing.is_per_gj, contract.quantity < 0)
                portion = Portion(contract, self._quantity(contract, month), with_fuel)
                groups[name_key(contract.source), terms].append(portion)
        return (Lot(month, portions, self._heat_value) for portions in groups.values())

    def _quantity(self, contract: Contract, month: Month) -> Decimal:
        unit = contract.quantity_unit
        quantity = contract.quantity * month.last_day.day if unit.is_daily else contract.quantity
        if unit.is_energy == contract.pricing.is_per_gj:
            return quantity
        if unit.is_energy:
            return _in_m3(quantity, self._heat_value)
        return quantity * self._heat_value / 1000

    def _price(self, pricing: Pricing, month: Month) -> Decimal | None:
        """Per GJ or per m³; None if its market has no quote."""
        if pricing.price is None:
            strip = self.scenario.strip(pricing.market, month)
            return strip.price_per_gj * self.market_factor if strip else None
        if pricing.unit is PriceUnit.PER_MCF:
            return to_unit_price(pricing.price / M3_PER_MCF)
        return pricing.price

    def _excess(self, lot: Lot, earlier: Sequence[Lot], first_forecast: Month) -> Excess | None:
        key = name_key(lot.source)
        if lot.is_toll or not (cap := self.scenario.caps.get(key)):
            return None
        year_start = self.inputs.fiscal_year_end(lot.month).plus(-11)
        actual = [
            delivery
            for month in year_start.through(first_forecast.plus(-1))
            for source, delivery in self.inputs.purchases_by_source(month).items()
            if name_key(source) == key
        ]
        forecast = [e for e in earlier if e.month >= year_start and name_key(e.source) == key]
        before_m3 = delivered([*actual, *forecast]).volume_m3
        above_m3 = max(min(before_m3 + lot.volume_m3 - cap.annual_volume_m3, lot.volume_m3), ZERO)
        price = self._price(cap.above, lot.month)
        if price is None and above_m3:
            raise unquoted(self.scenario, lot.source, lot.month)
        units_per_m3 = self._heat_value / 1000 if cap.above.is_per_gj else 1
        return Excess(before_m3, above_m3, price and price * units_per_m3)


def _in_m3(energy_gj: Decimal, heat_value_gj_per_1000m3: Decimal) -> Decimal:
    # Cutting the endless fraction short, never up, lets a unit cost that is exactly half a
    # millionth round up as it should: 3.842 $/GJ at 37.75 is 0.1450355 $/m³, filed as 0.145036.
    return (energy_gj * 1000 / heat_value_gj_per_1000m3).quantize(Decimal("1e-12"), ROUND_DOWN)
