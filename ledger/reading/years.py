"""The years that are closed, and how their audited balances differ from what was booked."""

from collections import defaultdict
from decimal import Decimal
from typing import NamedTuple

from ledger.model.months import Month
from ledger.reading import registers
from ledger.reading.bookings import Booking
from ledger.reading.read_tables import CommandEnd
from ledger.reading.view import View
from ledger.rules.amounts import MONEY_PARTS, Item
lazy from ledger.accounts.calendar import YearClosed  # Reading the event has loaded it.


class AuditedYear(NamedTuple):
    last_month: Month
    closed: CommandEnd
    adjustments: list[Booking]
    """Audited less booked, item by item. Neither changes, so nor do these."""


def audited_year(view: View, last_month: Month) -> AuditedYear | None:
    for recorded in registers.recorded_by(view, "close-year", "year-end"):
        if isinstance(event := recorded.event, YearClosed) and event.month == last_month:
            gaps = defaultdict[Item, Decimal](Decimal)
            gaps.update((each.item, each.amount) for each in event.audited)
            for booking in view.bookings():
                if booking.month <= last_month and booking.item.part in MONEY_PARTS:
                    gaps[booking.item] -= booking.value
            adjustments = [
                Booking(last_month, last_month, item, gap, {}, recorded.position)
                for item, gap in gaps.items()
                if gap
            ]
            return AuditedYear(last_month, view.at(recorded.position).last_command, adjustments)
    return None


def closed_years(view: View) -> list[int]:
    closes = registers.recorded_by(view, "close-year", "year-end")
    return [recorded.event.month.year for recorded in closes if recorded.event.month]
