"""How long each rider still runs, and what it has left to clear."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from ledger.model.chart import RIDERS
from ledger.model.money import ZERO
from ledger.model.months import Month
from ledger.reading.bookings import Booking
from ledger.reading.scope import position_at
from projections.render.cells import counted, figure
from projections.report import Style


def riders_left(bookings: Sequence[Booking], ends: Mapping[str, Month], at: Month) -> Iterator[str]:
    """A sentence on each rider's period of recovery, for the note to the financial statements."""
    balances: dict[str, Decimal] = {}
    for (account, _, order), value in position_at(bookings, at).balances.items():
        if account == RIDERS:
            balances[order] = balances.get(order, ZERO) + value
    for order, balance in balances.items():
        left = months_left(ends, order, at)
        if balance or left:
            runs = "its rider's term is not in the books" if left is None else "its rider has ended"
            if left:
                runs = f"its rider has {counted(left, 'month')} left, to {ends[order].name}"
            yield f"{order}: {figure(balance, Style.BALANCE)} remains, and {runs}."


def months_left(ends: Mapping[str, Month], order: str, after: Month) -> int | None:
    """Those of an order's rider; None if the books opened with it, and so lack its term."""
    return len([*after.plus(1).through(ends[order])]) if order in ends else None
