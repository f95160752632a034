"""The facts, reversals and new terms that bear on a year, and which of them are corrections."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ledger.accounts.aggregate import FactPosted, FactReversed
from ledger.accounts.deferral import AccountOpened
from ledger.model.chart import TERMS, AccountDefinition
from ledger.model.facts import FACTS, Fact, RateOrder
from ledger.model.kinds import TargetSum
from ledger.model.months import Month
from ledger.reading import audit_trail
from ledger.reading.audit_trail import Filter, Recorded
from ledger.reading.scope import Scope
from ledger.reading.view import View


class Change(NamedTuple):
    recorded: Recorded
    first: Month
    """The first month that it can move."""
    last: Month
    """Its own month, or the last closed one whose terms it changes."""


def bearing_on(view: View, covered: Scope) -> list[Change]:
    """The year's own changes, and those of an earlier year that came after its last close."""
    opened = view.closes.get(covered.first.plus(-1))
    since = opened.position if opened else 0
    bearing = (
        each
        for each in [*_facts(view, covered, since), *_new_terms(view)]
        if each.first <= covered.last
        and (each.last >= covered.first or each.recorded.position > since)
    )
    return sorted(bearing, key=lambda each: each.recorded.position)


def corrections(view: View, covered: Scope, changes: Sequence[Change]) -> Iterator[Recorded]:
    """What came after the close of a month that it moves, and every reversal in the year."""
    for recorded, first, last in changes:
        is_reversal = isinstance(recorded.event, FactReversed) and last in covered.months
        if is_reversal or recorded.position > view.closes[first].position:
            yield recorded


def _facts(view: View, covered: Scope, since: int) -> Iterator[Change]:
    kinds = [*FACTS, FactReversed.kind]
    in_reach = covered.first.through(covered.last.plus(TargetSum.months_reached_back))
    earlier = Filter(kinds=kinds, through=covered.first.plus(-1), after=since)
    for wanted in (earlier, Filter(kinds=kinds, months=list(in_reach))):
        for recorded in audit_trail.find(view, wanted):
            posted = recorded.event
            if isinstance(posted, FactReversed):
                posted = audit_trail.event_at(view, posted.reverses).event
            assert isinstance(posted, FactPosted)
            first = posted.month.plus(-_months_reached_back(posted.fact))
            yield Change(recorded, max(first, view.settings.first_month), posted.month)


def _months_reached_back(fact: Fact) -> int:
    if isinstance(fact, RateOrder) and fact.reference_price is None:
        return 0  # Of an order's rates, only the reference price revalues the month before.
    return int(fact.summed_as.months_reached_back)


def _new_terms(view: View) -> Iterator[Change]:
    chart: dict[str, AccountDefinition] = {}
    for recorded in audit_trail.find(view, Filter(kinds=[AccountOpened.kind])):
        assert isinstance(recorded.event, AccountOpened)
        new = recorded.event.definition
        old, chart[new.code] = chart.get(new.code, new), new
        if months := [m for m in view.closes if _terms_in(old, m) != _terms_in(new, m)]:
            yield Change(recorded, months[0], months[-1])


def _terms_in(account: AccountDefinition, month: Month) -> list[object]:
    return [getattr(account, term) for term in TERMS] if account.lives_in(month) else []
