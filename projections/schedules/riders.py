"""Each order's approved balance, what its rider has collected, and what remains."""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from itertools import accumulate

from ledger.model.chart import RIDERS
from ledger.model.money import ZERO
from ledger.model.months import Month
from ledger.reading.bookings import Booking
from ledger.reading.registers import rider_ends
from ledger.reading.view import View
from ledger.rules.amounts import Movement
from projections.report import Column, Row, Shown, Style, Table, total_row
from projections.schedules.rollforward import (
    FLOWS,
    INTEREST_COLUMNS,
    MONTH,
    PRINCIPAL_COLUMNS,
    occasional,
    roll_forward,
)
from projections.statements.rider_terms import months_left

COLUMNS = (
    MONTH,
    Column("order", "Order", Style.CODE),
    Column("approved", "Approved to date", Style.BALANCE),
    Column("collected", "Collected to date", Style.MONEY),
    Column("remaining", "Remaining, with interest", Style.BALANCE),
    Column("last_month", "Rider's last month", Style.MONTH, Shown.WHEN_USED),
    occasional("approved_principal", "Approved principal"),
    Column("collections", "Collections", Style.MONEY),
    *PRINCIPAL_COLUMNS,
    occasional("approved_interest", "Approved interest"),
    *INTEREST_COLUMNS,
    Column("balance", "Balance", Style.BALANCE, Shown.TO_PROGRAMS),
    Column("months_left", "Months left", Style.COUNT, Shown.WHEN_USED),
)


def riders_table(view: View, bookings: Sequence[Booking], months: Sequence[Month]) -> Table:
    own = [booking for booking in bookings if booking.item.account == RIDERS]
    ends = rider_ends(view)
    rows = [
        {
            **row,
            "last_month": ends.get(order),
            "months_left": months_left(ends, order, Month(str(row["month"]))),
        }
        for order in dict.fromkeys(booking.item.order for booking in own)
        for row in _rows(order, [b for b in own if b.item.order == order], months)
    ]
    totals = total_row(rows, "month", FLOWS)
    empty = "No disposition has taken effect."
    return Table("riders", COLUMNS, rows, totals=totals, key_columns=2, empty=empty)


def _rows(order: str, bookings: Sequence[Booking], months: Sequence[Month]) -> Iterator[Row]:
    approved = _to_date(bookings, Movement.OPENING, Movement.APPROVAL)
    collected = _to_date(bookings, Movement.COLLECTION)
    since = [month for month in months if month >= bookings[0].month]
    for month, row in zip(since, roll_forward(bookings, since), strict=True):
        # An order that is fully cleared drops out of later months.
        if row["principal"] or row["interest"] or any(row[flow] for flow in FLOWS):
            yield {
                **row,
                "order": order,
                "approved": approved(month),
                "collected": collected(month),
                "remaining": row["balance"],
            }


def _to_date(bookings: Sequence[Booking], *movements: Movement) -> Callable[[Month], Decimal]:
    wanted = [booking for booking in bookings if booking.item.movement in movements]
    sums = list(accumulate((booking.value for booking in wanted), initial=ZERO))
    return lambda month: sums[bisect_right(wanted, month, key=lambda booking: booking.month)]
