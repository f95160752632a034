"""The rules about dispositions and their riders."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from ledger.checks.finding import CheckedBooks, Found
from ledger.grouping import grouped_by
from ledger.model.chart import GCDRVA, RIDERS
from ledger.model.kinds import CollectionSum, DispositionSum, OpeningSum, TargetSum
from ledger.model.money import ZERO
from ledger.model.months import Month
from ledger.rules import closing, completeness, interest, riders
from ledger.rules.amounts import MONEY_PARTS, Position

_LEEWAY = Decimal("1.1")
_MONTHS_FORESEEN = 24


def rider_expired(books: CheckedBooks) -> Iterator[Found]:
    for each in _collections(books):
        end = books.rider_ends.get(each.order)
        if end and each.collected and each.month > end.plus(1):
            message = f"{each.order} collected {each.collected:,.2f}, but ended in {end.name}."
            yield Found(RIDERS, each.month, message, (each.order, each.collected, end))


def rider_idle(books: CheckedBooks) -> Iterator[Found]:
    collected = {(each.order, each.month) for each in books.inputs.every(CollectionSum)}
    taken_over = {d.from_order: d.month for d in books.inputs.every(DispositionSum)}
    for order, start in books.inputs.rider_start_by_order().items():
        end = min(books.rider_ends.get(order, start.plus(-1)), books.last_period)
        for month in max(start, books.inputs.settings.first_month).through(end):
            if (order, month) not in collected and month < taken_over.get(order, end.plus(1)):
                message = f"The rider of {order} was running, and has no collection."
                yield Found(RIDERS, month, message, (order,))


def rider_overcollected(books: CheckedBooks) -> Iterator[Found]:
    due, so_far = defaultdict[str, Decimal](Decimal), defaultdict[str, Decimal](Decimal)
    opening = (each for each in books.inputs.every(OpeningSum) if each.account == RIDERS)
    approvals: list[OpeningSum | DispositionSum] = [*opening, *books.inputs.every(DispositionSum)]
    for approved in approvals:
        due[approved.order] -= approved.principal + approved.interest
    last = {}
    for each in _collections(books):
        so_far[each.order], last[each.order] = so_far[each.order] + each.collected, each.month
        if each.collected * due[each.order] < 0:
            message = (
                f"{each.order} collected {each.collected:,.2f}, but is to collect "
                f"{due[each.order]:,.2f}. A refund is negative."
            )
            yield Found(RIDERS, each.month, message, (each.order, each.collected))
    for order, total in so_far.items():
        if total * due[order] >= 0 and abs(total) > abs(due[order]) * _LEEWAY:
            message = f"{order} has collected {total:,.2f}, against {due[order]:,.2f} approved."
            yield Found(RIDERS, last[order], message, (order, total, due[order]))


def over_disposed(books: CheckedBooks) -> Iterator[Found]:
    dispositions = books.inputs.every(DispositionSum)
    approved = grouped_by(lambda each: (each.month, each.account, each.from_order), dispositions)
    for (month, account, from_order), own in approved.items():
        before, after = _foreseen(books, month.plus(-1)), _foreseen(books, month)
        for part in MONEY_PARTS:
            amount = sum((getattr(each, part) for each in own), ZERO)
            held, left = (
                p.balances.get((account, part, from_order), ZERO) for p in (before, after)
            )
            # What the month itself adds may be cleared too, as when an account is retired.
            at_its_end = left + amount if left != held else held
            if amount and _exceeds(amount, held) and _exceeds(amount, at_its_end):
                orders = " and ".join(each.order for each in own)
                message = f"{orders} clears {part} of {amount:,.2f}, but there is {held:,.2f}."
                yield Found(account, month, message, (orders, part, amount, held))


def order_twice(books: CheckedBooks) -> Iterator[Found]:
    starts = books.inputs.rider_start_by_order()
    for each in books.inputs.every(TargetSum):
        if each.order in starts:
            message = (
                f"{each.order} has both a target and a rider, and its collections in fiscal "
                f"{each.month.year} reach only the target. Give one of them another name."
            )
            yield Found(GCDRVA, starts[each.order], message, (each.order, each.month, each.target))


def _collections(books: CheckedBooks) -> Iterator[CollectionSum]:
    every = books.inputs.every(CollectionSum)
    return (c for c in every if not books.inputs.counts_toward_target(c.order, c.month))


def _exceeds(amount: Decimal, held: Decimal) -> bool:
    return amount * held < 0 or abs(amount) > abs(held) * _LEEWAY


def _foreseen(books: CheckedBooks, month: Month) -> Position:
    """The balances at a month's end. Past complete months, only orders and interest move them."""
    inputs, known = books.inputs, min(month, books.last_period)
    while known < month and not completeness.missing_essentials(inputs, known.plus(1)):
        known = known.plus(1)
    position = books.restatement.position(known)
    for later in known.plus(1).through(min(month, known.plus(_MONTHS_FORESEEN))):
        if None not in (inputs.reference_price(later), inputs.annual_rate_percent(later)):
            facts = inputs.facts(later)
            moved = [*riders.close(position, facts), *closing.adjustments(position, facts)]
            position = position.after([*moved, *interest.accrue(position, moved, facts)])
    return position
