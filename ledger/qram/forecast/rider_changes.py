"""The riders on a household's bill that start, end or go on with the new rates."""

from collections import Counter
from collections.abc import Iterable, Iterator
from decimal import Decimal
from enum import Enum, auto
from typing import NamedTuple

from ledger.model.money import ZERO
from ledger.qram.scenario.scenario import Scenario
from ledger.rates.bill import rider_line
from ledger.rates.comparison import Change, TariffSide
from ledger.rates.tariff import Rider

_LEAST_ASSUMED = Decimal(1)
"""In dollars a year. A smaller rider is not called new on a guess."""


class RiderStatus(Enum):
    ENDS = auto()
    STARTS = auto()
    GOES_ON = auto()


class RiderChange(NamedTuple):
    rider: Rider
    status: RiderStatus
    cost: Change
    """Over the forward period. One that goes on changes nothing, and is left out of both sides."""
    is_assumed: bool = False
    """Whether it is taken to be new only because its tariff is."""


def rider_changes(scenario: Scenario) -> Iterator[RiderChange]:
    """Each rider on either bill. One whose price or last day changes both ends and starts."""
    first_day, eve = scenario.terms.effective, scenario.effective.plus(-1).last_day
    proposed, current = _proposed_side(scenario), scenario.bill_sides["current"]
    if not proposed:
        return
    after = Counter(rider for rider in proposed.riders if rider.through >= first_day)
    is_assumed = False
    if isinstance(current, TariffSide):
        known = current.riders
    else:  # Typed rates have no riders, so only the tariff's own start can tell.
        is_assumed = proposed.tariff.effective == first_day
        known = proposed.riders
        if is_assumed:
            known = [rider for rider in known if abs(_cost(scenario, rider)) < _LEAST_ASSUMED]
    before = Counter(rider for rider in known if rider.through >= eve)
    for rider in (before - after).elements():
        yield RiderChange(rider, RiderStatus.ENDS, Change(_cost(scenario, rider), ZERO))
    for rider in (after - before).elements():
        yield RiderChange(
            rider, RiderStatus.STARTS, Change(ZERO, _cost(scenario, rider)), is_assumed
        )
    for rider in (before & after).elements():
        yield RiderChange(rider, RiderStatus.GOES_ON, Change(ZERO, ZERO))


def total_cost(changes: Iterable[RiderChange]) -> Change:
    costs = [each.cost for each in changes]
    return Change(sum((c.before for c in costs), ZERO), sum((c.after for c in costs), ZERO))


def _proposed_side(scenario: Scenario) -> TariffSide | None:
    side, named = scenario.bill_sides["proposed"], scenario.terms.bill_tariffs
    if isinstance(side, TariffSide) and named and named.proposed:
        return side
    return scenario.appendix_side or (side if isinstance(side, TariffSide) else None)


def _cost(scenario: Scenario, rider: Rider) -> Decimal:
    """Through its last day; or for a whole year if it ends with the current rates."""
    use = scenario.forward_use
    months = [month for month in use if month.first_day <= rider.through] or list(use)
    return sum((rider_line(rider, use[month].volume_m3).exact_amount for month in months), ZERO)
