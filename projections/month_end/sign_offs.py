"""Sign-offs, wherever a month is shown."""

from collections.abc import Sequence
from dataclasses import replace

from ledger.model.months import Month
from ledger.reading.bookings import Booking
from ledger.reading.sign_offs import SignOffs
from ledger.reading.view import View
from projections.report import Column, Row, Shown, Style, Table
from projections.statements.entries import entries
from projections.statements.journal import journal_table
from projections.statements.notes import by_and_when

_MARKS = (
    Column("signed_off_by", "Signed off by", shown=Shown.WHEN_USED),
    Column("signed_off_at", "Signed off at", Style.TIME, Shown.WHEN_USED),
)
_COLUMNS = (
    Column("month", "Month", Style.MONTH),
    Column("state", "State", Style.CODE),
    *_MARKS,
    Column("position", "Position", Style.IDENTIFIER, Shown.WHEN_USED),
    Column("note", "Note", shown=Shown.WHEN_USED),
    Column("prepared_by", "Facts posted by"),
)


def with_sign_offs(table: Table, view: View, restated: bool) -> Table:
    """A table of months, with each one's sign-off if that stands for the amounts shown."""
    signs, rows = SignOffs(view), []
    covering = signs.covering_restated if restated else signs.covering
    for row in table.rows:
        if act := covering(Month(str(row["month"]))):
            when = view.settings.local(act.recorded_at)
            row = {**row, "signed_off_by": act.author, "signed_off_at": when}
        rows.append(row)
    return replace(table, columns=(*table.columns, *_MARKS), rows=rows)


def in_words(view: View, month: Month, restated: bool = False) -> str | None:
    """Who signed the month off and when, or that it no longer stands. None if nobody has."""
    signs = SignOffs(view)
    if act := signs.covering(month):
        if restated and not signs.covering_restated(month):
            return f"{by_and_when(view, act)}, as booked; the restated amounts came later"
        return by_and_when(view, act)
    if month in signs.signed:
        act, change = signs.void()[month]
        return f"void: {by_and_when(view, act)}; changed by {by_and_when(view, change)}"
    return None


def entries_table(view: View, month: Month) -> Table:
    """The entries that a sign-off approves: the month as it restates, and any catch-up."""
    bookings: list[Booking] = []
    if month == view.open_month:
        bookings += [Booking(month, each.period, *each.amount) for each in view.waiting]
    if view.inputs.has_first_rates:
        bookings += [Booking(month, month, *each) for each in view.restatement.amounts(month)]
    title = "Its entries, restated" if month in view.closes else "The entries that it will book"
    return journal_table(list(entries(bookings, view.chart)), title)


def sign_offs_table(view: View, months: Sequence[Month]) -> Table:
    """Every sign-off of these months, void ones too, and a row for each month with none."""
    signs, rows = SignOffs(view), list[Row]()
    for month in months:
        for act in signs.signed.get(month, ()):
            rows.append(
                {
                    "month": month,
                    "state": "void" if signs.voiding(month, act.position) else "stands",
                    "signed_off_by": act.author,
                    "signed_off_at": view.settings.local(act.recorded_at),
                    "position": act.position,
                    "note": act.reason,
                    "prepared_by": "; ".join(signs.preparers(month, act.position)),
                }
            )
        if month not in signs.signed:
            preparers = "; ".join(signs.preparers(month))
            rows.append({"month": month, "state": "none", "prepared_by": preparers})
    return Table("sign_offs", _COLUMNS, rows, "Sign-offs")
