"""The closed months that a report or a comparison covers, and the balances at their end."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date

from ledger.errors import Refusal
from ledger.model.chart import GPRA, PGCVA, STANDARD_CODES
from ledger.model.months import Month, long_date, period
from ledger.reading.bookings import Booking
from ledger.reading.view import View
from ledger.rules.amounts import Amount, Position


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
        raise Refusal(f"{start.name} is after {end.name}. Swap the two months.")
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
