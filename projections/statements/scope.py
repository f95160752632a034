"""Which months a report covers, and how it says so."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date

from ledger.errors import Refusal
from ledger.model.chart import GPRA, PGCVA, STANDARD_CODES
from ledger.model.months import Month, long_date, period
from ledger.reading.bookings import Booking
from ledger.reading.read_tables import CommandEnd
from ledger.reading.sign_offs import Act
from ledger.reading.view import View
from ledger.rules.amounts import Amount, Position
from projections.render.cells import figure
from projections.report import Style

SIDES = "A credit is owed to customers; a debit is recoverable from them."
"""The note for a report whose amounts all say debit or credit. One with signs takes the next."""
SIGNS = "Positive is a credit, owed to customers; negative is a debit, owed by them."


@dataclass(frozen=True, slots=True)
class Scope:
    """Closed months only. It is empty when `first` is after `last`."""

    first: Month
    last: Month
    warnings: list[str] = field(default_factory=list)

    @property
    def months(self) -> list[Month]:
        return list(self.first.through(self.last))

    def __str__(self) -> str:
        return period(self.first, self.last) if self.first <= self.last else "No closed months"


def scope(
    view: View, as_of: date | None = None, first: str | None = None, last: str | None = None
) -> Scope:
    """The closed months from `first` to `last` that had ended by `as_of`."""
    settings = view.settings
    start, end = (None if text is None else Month.parse(text) for text in (first, last))
    if start and end and start > end:
        raise Refusal(f"{start.name} is after {end.name}. Swap --from and --to.")
    opened = settings.opening_month.last_day
    if (as_of and as_of < opened) or (end and end < settings.first_month):
        raise Refusal(
            f"{as_of if as_of and as_of < opened else end} is before these books open. They begin "
            f"with the balances at {long_date(opened)}; ask for a later date."
        )
    limits = [day for day in (as_of, end and end.last_day) if isinstance(day, date)]
    closed_to = view.last_period.last_day
    day = min([*limits, closed_to])
    warnings = list(view.warnings)
    if (limits and min(limits) > closed_to) or (start and start > view.last_period):
        warnings.append(
            f"{view.open_month.name} and later months are not closed, so the figures stop at "
            f"{long_date(closed_to)}."
        )
    return Scope(max(start or settings.first_month, settings.first_month), ended_by(day), warnings)


def ended_by(day: date) -> Month:
    """The last month that had ended by the end of this day."""
    month = Month.of(day)
    return month if day == month.last_day else month.plus(-1)


def position_at(bookings: Iterable[Booking], month: Month) -> Position:
    return Position().after(Amount(b.item, b.value, {}) for b in bookings if b.month <= month)


def accounts_in_use(view: View, restated: bool = False) -> list[str]:
    """The gas accounts, those the utility added, and any other that has had an amount."""
    bookings = [*view.bookings(), *(view.bookings(restated=True) if restated else ())]
    used = {PGCVA, GPRA} | {booking.item.account for booking in bookings}
    return [code for code in view.chart if code in used or code not in STANDARD_CODES]


def basis(restated: bool) -> str:
    return "restated" if restated else "as booked"


def by_and_when(view: View, act: CommandEnd | Act) -> str:
    return f"{act.author}, {view.settings.local(act.recorded_at):%Y-%m-%d %H:%M}"


def provenance(view: View, restated: bool = False) -> list[str]:
    """Notes that let a reader get the same report again, and say what it leaves out."""
    when = figure(view.settings.local(view.last_command.recorded_at), Style.TIME)
    notes = [f"As known at position {view.position} of the log, {when}."]
    if not restated and view.waiting:
        notes.insert(0, "Corrections are waiting for the next close; restated figures have them.")
    return notes
