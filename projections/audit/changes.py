"""What was posted since a place in the log, and which balances it moved."""

from collections.abc import Iterator
from datetime import date, timedelta

from ledger.model.facts import FACTS
from ledger.model.months import long_date
from ledger.reading import audit_trail
from ledger.reading.known_at import KnownAt, whole_day
from ledger.reading.scope import position_at, scope
from ledger.reading.view import NothingRecordedYet, View
from projections.audit.log import events_table
from projections.report import Column, Report, Row, Style, Table
from projections.statements.notes import SIGNS, provenance

_KINDS = (*FACTS, "reversal", "close", "account")
_COLUMNS = (
    Column("account", "Account", Style.CODE),
    Column("before", "Before", Style.MONEY),
    Column("corrections", "Corrections", Style.MONEY),
    Column("later_months", "Months closed since", Style.MONEY),
    Column("after", "After", Style.MONEY),
    Column("not_yet_booked", "Of which not yet booked", Style.MONEY),
)


def changes(
    view: View,
    since: KnownAt,
    as_of: date | None = None,
    find: audit_trail.Finder = audit_trail.find,
) -> Report:
    """The events since, and the balances that they all moved, even if `find` lists one page."""
    try:
        then = view.at(since)
        after = then.position
    except NothingRecordedYet:
        then, after = view.at(1), 0
    covered = scope(view, as_of)
    start = min(then.last_period, covered.last)
    before = then.restatement.position(start)
    corrected, now = (view.restatement.position(month) for month in (start, covered.last))
    booked = position_at(view.bookings(), covered.last)
    moved: list[Row] = [
        {
            "account": code,
            "before": before.balance(code),
            "corrections": corrected.balance(code) - before.balance(code),
            "later_months": now.balance(code) - corrected.balance(code),
            "after": now.balance(code),
            "not_yet_booked": now.balance(code) - booked.balance(code),
        }
        for code in view.chart
        if not before.balance(code) == corrected.balance(code) == now.balance(code)
    ]
    events = find(view, audit_trail.Filter(kinds=_KINDS, after=after))
    notes = provenance(view, restated=True)
    dates = (
        f"Before is {long_date(start.last_day)} as it was known then; after is "
        f"{long_date(covered.last.last_day)} as it is known now. Both are restated."
    )
    return Report(
        title=f"Changes since position {after}",
        utility=view.settings.utility,
        tables=[
            events_table(view, events),
            Table("balances", _COLUMNS, moved, "Balances moved", empty="None."),
        ],
        notes=[dates, SIGNS, *notes] if moved else notes,
        warnings=[*covered.warnings, *then.warnings, *_day_left_out(then, since)],
    )


def _day_left_out(then: View, since: KnownAt) -> Iterator[str]:
    day = whole_day(since, then.settings.time_zone)
    if day and day == then.settings.date_at(then.last_command.recorded_at):
        yield (
            f"Since {day} means since the end of that day, so what was recorded during it is left "
            f"out. To include it, ask for changes since {day - timedelta(days=1)}."
        )
