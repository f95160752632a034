"""The year from opening to closing, and from there to the audited balances."""

from collections.abc import Iterator

from .books import Booking, total
from .facts import PARTS
from .months import name_of, plus, through
from .tables import ZERO, Row, Table
from .wording import SIGNS
from .year import Year

_AS_BOOKED = """
    opening_principal variances_and_costs recoveries_and_dispositions adjusted_principal
    prior_period_principal closing_principal opening_interest accrued_interest disposed_interest
    adjusted_interest prior_period_interest closing_interest
    opening_debit opening_credit closing_debit closing_credit opening_balance closing_balance
"""
_AUDITED = "year_end_principal year_end_interest audited_principal audited_interest audited_balance"


def continuity(year: Year) -> Table:
    books = year.books
    booked = [b for b in books.bookings if b.month <= year.last and b.item.part in PARTS]
    if year.audited_before:  # It opens as audited, and reverses that entry in its first month.
        entry = year.audited_before.adjustments
        booked += [*entry, *(b._replace(month=year.first, value=-b.value) for b in entry)]
    audited = booked + year.audited.adjustments if year.audited else booked
    shown = {*books.accounts_in_use(), *(booking.item.account for booking in audited)}
    rows = [_row(year, code, booked) for code in books.chart if code in shown]
    notes = [SIGNS, *_notes(year, booked), *_riders_left(year, audited)]
    figures = f"{_AS_BOOKED} {_AUDITED}"
    title = f"Continuity of deferral accounts, fiscal {year.number}"
    return Table(title, f"account {figures}", rows, notes, figures)


def _row(year: Year, code: str, booked: list[Booking]) -> Row:
    row = dict.fromkeys(_AS_BOOKED.split(), ZERO)
    for booking in booked:
        if booking.item.account == code:
            row[_column(year, booking)] += booking.value
            row[f"closing_{booking.item.part}"] += booking.value
    for end in ("opening", "closing"):
        balance = row[f"{end}_balance"] = row[f"{end}_principal"] + row[f"{end}_interest"]
        row[f"{end}_debit"], row[f"{end}_credit"] = max(-balance, ZERO), max(balance, ZERO)
    if year.audited:
        entry = [booking for booking in year.audited.adjustments if booking.item.account == code]
        for part in PARTS:
            row[f"year_end_{part}"] = total(entry, part)
            row[f"audited_{part}"] = row[f"closing_{part}"] + total(entry, part)
        row["audited_balance"] = row["audited_principal"] + row["audited_interest"]
    return {"account": code, **row}


def _column(year: Year, booking: Booking) -> str:
    movement, part = booking.item.movement, booking.item.part
    if booking.month < year.first:
        return f"opening_{part}"
    if booking.is_catch_up:
        return f"prior_period_{part}"
    if movement == "adjustment":
        return f"adjusted_{part}"
    if movement == "interest":
        return "accrued_interest"
    if movement in ("variance", "revaluation", "cost"):
        return "variances_and_costs"
    return "disposed_interest" if part == "interest" else "recoveries_and_dispositions"


def _notes(year: Year, booked: list[Booking]) -> Iterator[str]:
    if year.audited_before:
        yield (
            f"The year opens from fiscal {year.number - 1}'s audited balances. The reversal of its "
            "adjusting entry is netted against the prior-period amounts."
        )
    if year.audited:
        closed = year.audited.closed
        yield (
            f"The year was closed by {closed.author}, {closed.time:%Y-%m-%d %H:%M}. "
            "Closing balances are as booked; with the year-end entry, they are the audited ones."
        )
    if late := [b for b in booked if b.is_catch_up and b.month >= year.first]:
        earlier = sum((booking.value for booking in late if booking.period < year.first), ZERO)
        yield (
            "Prior-period amounts are corrections of months already closed. "
            f"Of them, {earlier:,.2f} belongs before {name_of(year.first)}."
        )


def _riders_left(year: Year, audited: list[Booking]) -> Iterator[str]:
    riders = [booking for booking in audited if booking.item.account == "RIDERS"]
    ends = year.books.facts.rider_ends()
    for order in dict.fromkeys(booking.item.order for booking in riders):
        balance = sum(booking.value for booking in riders if booking.item.order == order)
        left = len(through(plus(year.last, 1), ends.get(order, year.last)))
        term = "its rider has ended" if order in ends else "its rider's term is not in the books"
        if left:
            months = f"{left:,} months" if left > 1 else "1 month"
            term = f"its rider has {months} left, to {name_of(ends[order])}"
        side = " credit" if balance > 0 else " debit" if balance < 0 else ""
        if balance or left:
            yield f"{order}: {abs(balance):,.2f}{side} remains, and {term}."
