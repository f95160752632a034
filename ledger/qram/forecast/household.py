"""What a filing means for a typical household: Schedule 9."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ledger.model.months import Month
from ledger.qram.forecast.rider_changes import RiderChange, RiderStatus, rider_changes, total_cost
from ledger.qram.scenario.scenario import Scenario
from ledger.rates.comparison import Change, Comparison, Side, TariffSide, compare
from ledger.rates.customer import Usage
from ledger.rules.inputs import Inputs
from ledger.rules.month import Rates


@dataclass(frozen=True, slots=True)
class BillSide:
    """The rates of one date, and the order that set their supply charge if it is known."""

    month: Month
    order: str
    side: Side


@dataclass(frozen=True, slots=True)
class Household:
    scenario: Scenario
    year_ago: BillSide | None
    current: BillSide
    proposed: BillSide
    riders: Sequence[RiderChange]

    @staticmethod
    def of(scenario: Scenario, inputs: Inputs, proposed: Rates) -> Household:
        def priced(when: str, months_back: int, rates: Rates) -> BillSide:
            side = replace(scenario.bill_sides[when], supply_charge=rates.gas_supply_charge)
            return BillSide(scenario.effective.plus(-months_back), rates.order, side)

        year_ago, current = (inputs.rates(scenario.effective.plus(-back)) for back in (12, 1))
        old = scenario.bill_sides.get("year_ago")
        if year_ago.reference_price is None and isinstance(old, TariffSide):
            # Young books do not know the supply charge of a year ago, but its tariff does.
            year_ago = replace(old.tariff.gas_supply.rates, order=old.tariff.order)
        is_known = old is not None and year_ago.reference_price is not None
        return Household(
            scenario,
            priced("year_ago", 12, year_ago) if is_known else None,
            priced("current", 1, current),
            priced("proposed", 0, proposed),
            list(rider_changes(scenario)),
        )

    @property
    def quarter(self) -> Comparison | None:
        """The coming quarter, against the same quarter a year ago, without riders."""
        months = self.scenario.forward_months[:3]
        return self.against(self.year_ago, months) if self.year_ago else None

    @property
    def changed_riders(self) -> list[RiderChange]:
        return [each for each in self.riders if each.status is not RiderStatus.GOES_ON]

    @property
    def year(self) -> Comparison:
        """The whole change in the bill, and so with the riders that start or end."""
        year = self.against(self.current, self.scenario.forward_months)
        riders = total_cost(self.riders)
        total = Change(year.total.before + riders.before, year.total.after + riders.after)
        return replace(year, riders=riders, total=total)

    def against(self, before: BillSide, months: Sequence[Month]) -> Comparison:
        """The proposed rates against earlier ones, both at the forecast volumes."""
        usage = {month: Usage(self.scenario.residential_use_m3[month]) for month in months}
        return compare(usage, before.side, self.proposed.side)
