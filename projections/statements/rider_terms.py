"""How long each rider still runs, and what it has left to clear."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from ledger.model.chart import RIDERS
from ledger.model.money import ZERO
from ledger.model.months import Month
from ledger.reading.bookings import Booking
from ledger.reading.scope import position_at
from ledger.rules.amounts import Position
from projections.render.cells import counted, figure
from projections.report import Style


def riders_left(bookings: Sequence[Booking], ends: Mapping[str, Month], at: Month) -> Iterator[str]:
    """For the note to the financial statements, which gives the period of recovery."""
    for order, balance in _by_order(position_at(bookings, at)).items():
        left = months_left(ends, order, at)
        if balance or left:
            runs = "its rider's term is not in the books" if left is None else "its rider has ended"
            if left:
                runs = f"its rider has {counted(left, 'month')} left, to {ends[order].name}"
            yield f"{order}: {figure(balance, Style.BALANCE)} remains, and {runs}."


def months_left(ends: Mapping[str, Month], order: str, after: Month) -> int | None:
    """None for a balance that the books opened with, since no disposition gives its term."""
    return len([*after.plus(1).through(ends[order])]) if order in ends else None


def _by_order(position: Position) -> dict[str, Decimal]:
    balances: dict[str, Decimal] = {}
    for (account, _, order), value in position.balances.items():
        if account == RIDERS:
            balances[order] = balances.get(order, ZERO) + value
    return balances
