"""Each account month by month, and the gas bought by source."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from .books import Booking, total
from .facts import PARTS
from .method import lives_in
from .months import last_day_in_words, name_of, plus, through
from .records import signed_by
from .tables import ZERO, Table, rounded
from .wording import SIGNS, describe_terms
from .year import Year

_MOVED = {
    ("variance", "principal"): "variance",
    ("inventory", "inventory"): "inventory_change_m3",
    ("revaluation", "principal"): "revaluation",
    ("recovery", "principal"): "recovery",
    ("cost", "principal"): "costs",
    ("collection", "principal"): "collections",
    ("interest", "interest"): "monthly_interest",
    ("catch-up", "inventory"): "catch_up_inventory_m3",
    **{("catch-up", part): f"catch_up_{part}" for part in PARTS},
    **{("approval", part): f"approved_{part}" for part in PARTS},
    **{("disposition", part): f"disposed_{part}" for part in PARTS},
    **{("adjustment", part): f"adjusted_{part}" for part in PARTS},
}
"""The column of each movement and part."""
_TOTALLED = f"""
    {" ".join(_MOVED.values())} cost volume_m3 actual_cost approved_cost actual_revenue
    approved_revenue purchases_m3 throughput_m3 direct_purchase_m3 system_sales_m3 ufg_m3
"""
_OWN_COLUMNS = {
    "PGCVA": "cost volume_m3 unit_cost reference_price variance",
    "GPRA": "purchases_m3 throughput_m3 direct_purchase_m3 system_sales_m3 ufg_m3 "
    "inventory_change_m3 catch_up_inventory_m3 inventory_m3 reference_price revaluation "
    "gpra_rate recovery",
    "GCDRVA": "collected target variance",
    "unit-variance": "cost volume_m3 unit_cost reference_price variance",
    "cost": "costs",
    "cost-variance": "actual_cost approved_cost variance",
    "revenue-variance": "actual_revenue approved_revenue variance",
    "none": "",
}
"""By account, or else by its rule."""
_PRINCIPAL = "adjusted_principal disposed_principal catch_up_principal principal"
_INTEREST = (
    "annual_rate_percent monthly_interest adjusted_interest disposed_interest catch_up_interest "
    "interest balance"
)


def schedules(year: Year) -> Iterator[tuple[str, Table]]:
    for code in [*year.books.accounts_in_use(), "SUPPLY"]:
        table = _supply(year) if code == "SUPPLY" else _account(year, code)
        rows = [{**r, **signed_by(year.books.sign_offs.covering(r["month"]))} for r in table.rows]
        heading = f"{table.heading} signed_off_by signed_off_at"
        yield code, Table(table.title, heading, rows, table.notes, _TOTALLED)


def _account(year: Year, code: str) -> Table:
    account = year.books.chart[code]
    own = [booking for booking in year.books.bookings if booking.item.account == code]
    if code == "RIDERS":
        columns = (
            "month order approved collected remaining last_month approved_principal collections "
            f"{_PRINCIPAL} approved_interest {_INTEREST} months_left"
        )
        rows = list(_riders(year, own))
    else:
        first_columns = _OWN_COLUMNS.get(code, _OWN_COLUMNS[account["rule"]])
        columns = f"month {first_columns} {_PRINCIPAL} {_INTEREST} estimated"
        # A life can be corrected after months outside it were booked, and those are still shown.
        shown = [m for m in year.months if lives_in(account, m)] + [b.month for b in own if b.value]
        months = [m for m in year.months if shown and min(shown) <= m <= max(shown)]
        rows = [_month(own, month) for month in months]
        _add_estimates(year, rows, "PGCVA" if code == "GPRA" else code)
    return Table(f"{code}: {account['name']}", columns, rows, [*_notes(year, code, own)])


def _month(bookings: list[Booking], month: str) -> dict[str, Any]:
    """A month's row, with the operands that its close recorded."""
    operands: dict[str, Decimal] = {}
    moved = dict.fromkeys(_MOVED.values(), ZERO)
    for booking in bookings:
        if booking.month == month and booking.is_catch_up:
            moved[_MOVED["catch-up", booking.item.part]] += booking.value
        elif booking.month == month:
            moved[_MOVED[booking.item.movement, booking.item.part]] += booking.value
            operands |= booking.operands
    so_far = [booking for booking in bookings if booking.month <= month]
    closing = {part: total(so_far, part) for part in PARTS}
    closing |= {"balance": sum(closing.values(), ZERO), "inventory_m3": total(so_far, "inventory")}
    return {"month": month, **operands, **moved, **closing}


def _riders(year: Year, bookings: list[Booking]) -> Iterator[dict[str, Any]]:
    ends = year.books.facts.rider_ends()
    for order in dict.fromkeys(booking.item.order for booking in bookings):
        own = [booking for booking in bookings if booking.item.order == order]
        for month in year.months:
            row = _month(own, month)
            row |= {"order": order, "remaining": row["balance"]}
            row["approved"] = _to_date(own, month, "opening", "approval")
            row["collected"] = _to_date(own, month, "collection")
            if order in ends:
                row["last_month"] = ends[order]
                row["months_left"] = len(through(plus(month, 1), ends[order]))
            if any(row[column] for column in (*PARTS, *_MOVED.values())):
                yield row


def _to_date(bookings: list[Booking], month: str, *movements: str) -> Decimal:
    return sum(
        (b.value for b in bookings if b.month <= month and b.item.movement in movements), ZERO
    )


def _supply(year: Year) -> Table:
    """Each month's purchases as its own close knew them."""
    rows = [dict(row) for month in year.months for row in year.books.purchases_at_close[month]]
    for row in rows:
        if row["volume_m3"]:
            row["unit_cost"] = rounded(row["cost"] / row["volume_m3"], 6)
    _add_estimates(year, rows, "PGCVA")
    return Table("Gas supply by source", "month source volume_m3 cost unit_cost estimated", rows)


def _add_estimates(year: Year, rows: list[dict[str, Any]], code: str) -> None:
    """Give each row the estimates of its month, and of its source if it has one."""
    estimates = [each for each in year.books.facts.estimates() if each["account"] == code]
    for row in rows:
        own = [each for each in estimates if each["month"] == row["month"]]
        if dollars := [e["dollars"] for e in own if row.get("source") in (None, e["party"])]:
            row["estimated"] = sum(dollars)


def _notes(year: Year, code: str, bookings: list[Booking]) -> Iterator[str]:
    facts, before = year.books.facts, [b for b in bookings if b.month < year.first]
    opening = [f"{part} {total(before, part):,.2f}" for part in PARTS]
    if code == "GPRA":
        opening.append(f"inventory {rounded(total(before, 'inventory'), 0):,f} m³")
    yield f"Brought forward from {last_day_in_words(plus(year.first, -1))}: {'; '.join(opening)}."
    yield SIGNS
    if code == "GCDRVA" and year.last < year.end and (target := facts.target(year.last)):
        yield (
            f"Through {name_of(year.last)}, {facts.collected_toward(target, year.last):,.2f} is "
            f"collected toward fiscal {year.number}'s target of {target['target']:,.2f}. "
            f"The difference is booked in {name_of(year.end)}."
        )
    if terms := describe_terms(year.books.chart[code]):
        yield f"Terms: {terms}."
