"""One account's month, worked out step by step, down to the file and row of each fact."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal

from ledger.errors import Refusal
from ledger.model.chart import account_code
from ledger.model.money import ZERO
from ledger.model.months import Month
from ledger.reading import audit_trail
from ledger.reading.bookings import Booking
from ledger.reading.scope import position_at, scope
from ledger.reading.view import View
from ledger.remedies import Remedy, Step
from ledger.rules.amounts import MONEY_PARTS, Item, Part, Position
from projections.audit import log
from projections.audit.evidence import facts_behind
from projections.audit.wording import amount_in_words, working
from projections.month_end import sign_offs
from projections.month_end.estimates import notes_on
from projections.render.cells import capitalized, figure
from projections.report import Column, Report, Row, Shown, Style, Table
from projections.statements.entries import describe_item
from projections.statements.notes import SIGNS, basis, provenance

_STEP_COLUMNS = (
    replace(log.POSITION, shown=Shown.WHEN_USED),
    Column("month", "Booked in", Style.MONTH, Shown.TO_PROGRAMS),
    Column("period", "Period", Style.MONTH, Shown.TO_PROGRAMS),
    Column("step", "Step"),
    Column("working", "Working"),
    Column("amount", "Amount", Style.MONEY),
)


def explain(
    view: View,
    account: str,
    month: str,
    as_of: date | None = None,
    restated: bool = False,
    find: audit_trail.Finder = audit_trail.find,
) -> Report:
    code, period = account_code(account, view.chart), Month.parse(month)
    covered = scope(view, as_of)
    if not covered.first <= period <= covered.last:
        raise Refusal(
            f"{period.name} is not among the closed months ({covered}), so it has no figures to "
            "explain.",
            Remedy(Step.PREVIEW_CLOSE, "To see what the open month will book"),
        )
    own = [b for b in view.bookings(restated) if b.item.account == code]
    worked = list(_with_already_booked(own))
    steps = [
        _balance("Opening", code, position_at(own, period.plus(-1))),
        *(_step(b, before) for b, before in worked if b.month == period),
        _balance("Closing", code, position_at(own, period)),
    ]
    later = [
        _step(b, before) for b, before in worked if b.period == period < b.month <= covered.last
    ]
    if not restated:
        later += _waiting(view, code, period)
    notes = list(notes_on(view, code, period))
    if who := sign_offs.in_words(view, period, restated):
        notes.append(f"Sign-off: {who}.")
    return Report(
        title=f"{code}, {period.name}, {basis(restated)}",
        utility=view.settings.utility,
        subtitles=[view.chart[code].name],
        tables=[
            Table("steps", _STEP_COLUMNS, steps),
            _facts_table(view, code, period, find),
            Table("corrections", _STEP_COLUMNS, later, "Later corrections", empty="None."),
        ],
        notes=[*notes, SIGNS, *provenance(view, restated)],
    )


def _balance(end: str, code: str, position: Position) -> Row:
    parts = (f"{p} {figure(position.of(code, p), Style.MONEY)}" for p in MONEY_PARTS)
    return {
        "step": f"{end} balance",
        "working": " + ".join(parts),
        "amount": position.balance(code),
    }


def _with_already_booked(bookings: Iterable[Booking]) -> Iterator[tuple[Booking, Decimal]]:
    """Each booking, with what earlier closes had booked for its period and item."""
    booked: dict[tuple[Month, Item], Decimal] = {}
    for booking in bookings:
        before = booked.get((booking.period, booking.item), ZERO)
        booked[booking.period, booking.item] = before + booking.value
        yield booking, before


def _step(booking: Booking, before: Decimal) -> Row:
    step = describe_item(booking.item)
    if booking.is_catch_up:
        step += f" for {booking.period}, caught up in {booking.month}"
    return _row(booking, step, before)


def _waiting(view: View, code: str, period: Month) -> Iterator[Row]:
    for late, amount, before in view.waiting:
        if (amount.item.account, late) == (code, period):
            booking = Booking(view.open_month, period, *amount)
            yield _row(booking, f"{describe_item(amount.item)}, waiting for the next close", before)


def _row(booking: Booking, step: str, before: Decimal) -> Row:
    item = booking.item
    text = working(item, booking.operands, before + booking.value)
    if booking.is_catch_up:
        text += f", less {amount_in_words(item, before)} already booked"
    return {
        "position": booking.position,
        "month": booking.month,
        "period": booking.period,
        "step": capitalized(step),
        "working": text,
        "amount": None if item.part is Part.INVENTORY else booking.value,
    }


def _facts_table(view: View, code: str, period: Month, find: audit_trail.Finder) -> Table:
    closed_at = view.closes[period].position
    rows = []
    for recorded in facts_behind(view, code, period, find):
        row = dict(log.event_row(view, recorded))
        if recorded.position > closed_at:
            row["story"] = f"{row['story']}. Posted after the close"
        rows.append(row)
    return Table("facts", log.COLUMNS, rows, "Facts", empty="None.")
