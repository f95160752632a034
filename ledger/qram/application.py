"""An application for new rates: everything that a filing shows, worked out once."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from ledger.model.chart import PGCVA
from ledger.model.money import ZERO, own_decimal_context, to_cents, to_unit_price
from ledger.model.months import Month
from ledger.model.names import name_key
from ledger.qram.forecast.disposals import Disposal
from ledger.qram.forecast.household import Household
from ledger.qram.forecast.outlook import Closed, Outlook
from ledger.qram.forecast.rider_changes import RiderStatus
from ledger.qram.forecast.solver import solve
from ledger.qram.forecast.supply import Forecast, Lot, delivered
from ledger.qram.scenario.markets import Strip
from ledger.qram.scenario.scenario import Scenario
from ledger.qram.scenario.span import Span
from ledger.rates.comparison import Change
from ledger.rates.tariff import Tariff
from ledger.reading.read_tables import CommandEnd
from ledger.rules.inputs import Inputs
from ledger.rules.month import Delivery, Rates
from ledger.rules.restatement import Restatement

_MARKET_CHANGES_PERCENT = (-25, -10, 0, 10, 25)


class Sensitivity(NamedTuple):
    """The filing again, with uncontracted gas dearer or cheaper."""

    market_change_percent: Decimal
    forward_cost: Decimal
    reference_price: Decimal | None
    gpra_rate: Decimal
    gas_supply_charge: Decimal
    pgcva_residual: Decimal
    """What is left if the proposed price stands all the same."""
    annual_bill_impact: Decimal


class HouseholdShare(NamedTuple):
    """What the PGCVA's balance at the end of a period comes to for a typical household."""

    balance: Decimal
    volume_m3: Decimal
    balance_per_m3: Decimal
    residential_m3: Decimal
    impact: Decimal


@dataclass(frozen=True)
class Application:
    scenario: Scenario
    restatement: Restatement
    """The closed months, with every correction in the month that it belongs to."""
    last_command: CommandEnd
    """Where the books were read. They were verified from the first event."""
    has_corrections_waiting: bool
    span: Span
    current: Rates
    solved: Rates
    proposed: Rates
    lots: Sequence[Lot]
    months: Mapping[Month, Closed]
    household: Household
    disposals: Sequence[Disposal]
    warnings: Sequence[str] = ()

    @property
    def reference_price(self) -> Decimal:
        return self.proposed.reference_price or ZERO

    @property
    def gpra_rate(self) -> Decimal:
        return self.proposed.gpra_rate

    @property
    @own_decimal_context()
    def gas_supply_charge(self) -> Decimal:
        return to_unit_price(self.proposed.gas_supply_charge)

    @property
    @own_decimal_context()
    def annual_bill_impact(self) -> Decimal:
        return to_cents(self.household.year.total.amount)

    @property
    def inputs(self) -> Inputs:
        return self.restatement.inputs

    @property
    def strips(self) -> list[Strip]:
        """The scenario's quotes for the months that are forecast."""
        return [s for s in self.scenario.strips if self.span.forecasts_some_of(s.first, s.last)]

    def change(self, rate: str) -> Change:
        """The current and the proposed value of one of the `Rates`."""
        return Change(getattr(self.current, rate), getattr(self.proposed, rate))

    def balance(self, account: str, month: Month) -> Decimal:
        return self.months[month].closing.balance(account)

    def purchases(self, month: Month) -> dict[str, Delivery]:
        """By the key of each source's name, since a forecast may spell it another way."""
        parts: list[tuple[str, Lot | Delivery]]
        if self.span.is_actual(month):
            parts = list(self.inputs.purchases_by_source(month).items())
        else:
            parts = [(lot.source, lot) for lot in self.lots if lot.month == month]
        return {
            key: delivered(part for source, part in parts if name_key(source) == key)
            for key in (name_key(source) for source, _ in parts)
        }

    def bought(self, months: Iterable[Month], source_key: str | None = None) -> Delivery:
        """From one source, or else from all."""
        parts = (each for month in months for each in self.purchases(month).items())
        return delivered(part for key, part in parts if source_key in (None, key))

    def heat_value(self, month: Month) -> Decimal | None:
        """In GJ per 1,000 m³. An actual month has one only if the scenario lists it."""
        if not self.span.is_actual(month):
            return self.scenario.terms.heat_value_gj_per_1000m3
        listed = self.scenario.heat_values.get(month)
        return listed.gj_per_1000m3 if listed else None

    @property
    def source_names(self) -> dict[str, str]:
        """By key, in order, and spelt as in the books where they have the source."""
        posted = (name for m in self.span.past for name in self.inputs.purchases_by_source(m))
        names = {name_key(name): name for name in (*(lot.source for lot in self.lots), *posted)}
        return dict(sorted(names.items()))

    def household_share(self, months: Sequence[Month]) -> HouseholdShare:
        balance, volume_m3 = self.balance(PGCVA, months[-1]), self.bought(months).volume_m3
        per_m3 = to_unit_price(balance / volume_m3) if volume_m3 else ZERO
        use_m3 = sum((self.scenario.residential_use_m3[month] for month in months), ZERO)
        return HouseholdShare(balance, volume_m3, per_m3, use_m3, to_cents(per_m3 * use_m3))

    @property
    def unpriced_disposals(self) -> list[Disposal]:
        """Those still to start, for which the household's tariff has no new rider to match."""
        riders = (each.rider for each in self.household.riders if each.status is RiderStatus.STARTS)
        ends = {Month.of(rider.through) for rider in riders}
        return [d for d in self.disposals if d.first >= self.span.effective and d.last not in ends]

    @property
    def tariff(self) -> Tariff | None:
        """The scenario's, under this order and with the proposed supply charge."""
        if not (tariff := self.scenario.tariff):
            return None
        proposed = self.proposed
        tariff = tariff.as_from(self.span.effective.first_day, proposed.order)
        fee_order = tariff.gas_supply.system_gas_fee_order
        if proposed.system_gas_fee != self.current.system_gas_fee:
            fee_order = proposed.order
        elif proposed.system_gas_fee != tariff.gas_supply.rates.system_gas_fee:
            fee_order = None
        return tariff.model_copy(update={"gas_supply": tariff.gas_supply.at(proposed, fee_order)})

    @cached_property
    def sensitivities(self) -> list[Sensitivity]:
        return [self._sensitivity(Decimal(percent)) for percent in _MARKET_CHANGES_PERCENT]

    def _sensitivity(self, percent: Decimal) -> Sensitivity:
        scenario, inputs, span = self.scenario, self.inputs, self.span
        lots = Forecast(scenario, inputs, 1 + percent / 100).lots(span.forecast)
        outlook = Outlook.of(self.restatement, scenario, span, lots)
        solved = solve(outlook, self.proposed)
        return Sensitivity(
            market_change_percent=percent,
            forward_cost=delivered(lot for lot in lots if lot.month >= span.effective).cost,
            reference_price=solved.reference_price,
            gpra_rate=solved.gpra_rate,
            gas_supply_charge=solved.gas_supply_charge,
            pgcva_residual=outlook.residual(PGCVA, self.proposed),
            annual_bill_impact=Household.of(scenario, inputs, solved).year.total.amount,
        )
