"""The facts behind one account's month, including those since reversed and those posted late."""

from collections.abc import Iterator, Sequence

from ledger.model.chart import GCDRVA, GPRA, PGCVA, PGTVA, RIDERS
from ledger.model.facts import FACTS, Collection, InterestRate, RateOrder
from ledger.model.kinds import Kind
from ledger.model.months import Month
from ledger.reading import audit_trail
from ledger.reading.audit_trail import Filter, Recorded
from ledger.reading.view import View

_RATES = {
    PGCVA: (("reference_price", 0),),
    GPRA: (("reference_price", 0), ("reference_price", 1), ("gpra_rate", 0), ("ufg_percent", 0)),
}
"""The rates that the gas accounts' rules read, and how many months ahead it reads them."""


def facts_behind(
    view: View, code: str, month: Month, find: audit_trail.Finder = audit_trail.find
) -> list[Recorded]:
    own = [Kind.DISPOSITIONS, Kind.ADJUSTMENTS, Kind.OPENING, Kind.OPENING_INVENTORY]
    months = [month, month.plus(-1)] if month == view.settings.first_month else [month]
    found = [
        *audit_trail.find(view, Filter(account=code, kinds=own, months=months)),
        *_rates(view, code, month),
        *_collections(view, code, month),
    ]
    for kind, fact_type in FACTS.items():
        if code in fact_type.feeds:
            found += find(view, Filter(kinds=[kind], months=[month]))
        elif view.chart[code].rule in fact_type.summed_as.rules and fact_type.is_actual:
            found += find(view, Filter(account=code, kinds=[kind], months=[month]))
    by_position = {recorded.position: recorded for recorded in found}
    return [by_position[position] for position in sorted(by_position)]


def _was_in_force(recorded: Recorded, position: int) -> bool:
    return recorded.position <= position < (recorded.reversed_at or position + 1)


def _rates(view: View, code: str, month: Month) -> Iterator[Recorded]:
    """Those in force as the month's close knew them, and as they are known now."""
    changes = list(audit_trail.find(view, Filter(kinds=[Kind.RATES, Kind.INTEREST])))
    for position in (view.closes[month].position, view.position):
        known = [change for change in changes if _was_in_force(change, position)]
        for field, ahead in _RATES.get(code, ()):
            yield from _latest(known, "", field, month.plus(ahead))
        yield from _latest(known, "" if code == PGTVA else code, "transport_reference", month)
        own = _latest(known, code, "annual_rate_percent", month)
        yield from own or _latest(known, "", "annual_rate_percent", month)


def _latest(changes: Sequence[Recorded], account: str, field: str, month: Month) -> list[Recorded]:
    """The last to have set a rate by that month, if any: for one account, or with "", for all."""
    setting = [
        (fact.effective, change)
        for change in changes
        if isinstance(fact := change.fact, RateOrder | InterestRate)
        and fact.account == account
        and getattr(fact, field, None) is not None
        and fact.effective <= month.first_day
    ]
    return [change for _, change in sorted(setting)[-1:]]


def _collections(view: View, code: str, month: Month) -> Iterator[Recorded]:
    if code not in (RIDERS, GCDRVA):
        return
    is_year_end = code == GCDRVA and month == view.inputs.fiscal_year_end(month)
    months = list(month.plus(-11 if is_year_end else 0).through(month))
    views = (view.at(view.closes[month].position), view)
    for recorded in audit_trail.find(view, Filter(kinds=[Kind.COLLECTIONS], months=months)):
        assert isinstance(recorded.fact, Collection)
        counts = {each.inputs.counts_toward_target(recorded.fact.order, month) for each in views}
        if (code == GCDRVA) in counts:
            yield recorded
