"""A fiscal year from opening to closing, for the note to the financial statements."""

from collections.abc import Iterator, Sequence
from datetime import date

from ledger.errors import Refusal
from ledger.model.chart import RIDERS
from ledger.model.money import ZERO, own_decimal_context
from ledger.model.months import Month
from ledger.reading.bookings import Booking
from ledger.reading.registers import rider_ends
from ledger.reading.scope import Scope, accounts_in_use, position_at, scope
from ledger.reading.view import View
from ledger.reading.years import AuditedYear, audited_year
from ledger.rules.amounts import MONEY_PARTS, Movement, Part
from projections.render.cells import figure
from projections.report import Column, Report, Row, Shown, Style, Table, total_row
from projections.statements.notes import SIGNS, basis, by_and_when, provenance
from projections.statements.rider_terms import riders_left

_MONEY = (
    ("opening_principal", "Opening principal"),
    ("variances_and_costs", "Variances and costs"),
    ("recoveries_and_dispositions", "Recoveries and dispositions"),
    ("adjusted_principal", "Adjusted principal"),
    ("prior_period_principal", "Prior-period principal"),
    ("closing_principal", "Closing principal"),
    ("opening_interest", "Opening interest"),
    ("accrued_interest", "Accrued interest"),
    ("disposed_interest", "Disposed interest"),
    ("adjusted_interest", "Adjusted interest"),
    ("prior_period_interest", "Prior-period interest"),
    ("closing_interest", "Closing interest"),
    ("opening_debit", "Opening debit balance"),
    ("opening_credit", "Opening credit balance"),
    ("closing_debit", "Closing debit balance"),
    ("closing_credit", "Closing credit balance"),
)
_YEAR_END = (
    ("year_end_principal", "Year-end entry, principal"),
    ("year_end_interest", "Year-end entry, interest"),
    ("audited_principal", "Audited principal"),
    ("audited_interest", "Audited interest"),
    ("audited_balance", "Audited balance"),
)
COLUMNS = (
    Column("account", "Account", Style.CODE),
    *(Column(key, heading, Style.MONEY) for key, heading in _MONEY),
    Column("opening_balance", "Opening balance", Style.BALANCE, Shown.TO_PROGRAMS),
    Column("closing_balance", "Closing balance", Style.BALANCE, Shown.TO_PROGRAMS),
    *(Column(key, heading, Style.MONEY, Shown.WHEN_USED) for key, heading in _YEAR_END),
)
_COSTS = (Movement.VARIANCE, Movement.REVALUATION, Movement.COST)


@own_decimal_context()
def continuity(
    view: View, fiscal_year: int, as_of: date | None = None, restated: bool = False
) -> Report:
    """The continuity schedule of the fiscal year that ends in the calendar year given."""
    end_month = view.settings.fiscal_year_end_month
    first, last = (m.fiscal_year(end_month) for m in (view.settings.first_month, view.open_month))
    if not first <= fiscal_year <= last:
        choice = f"one from {first} to {last}" if first < last else first
        raise Refusal(
            f"These books have no fiscal year {fiscal_year}. Ask for {choice}; "
            "a fiscal year is named for the year in which it ends."
        )
    end = Month.numbered(fiscal_year, end_month)
    covered = scope(view, as_of, end.plus(-11), end)
    bookings = [
        booking
        for booking in view.bookings(restated)
        if booking.month <= covered.last and booking.item.part is not Part.INVENTORY
    ]
    before, own = (
        audited_year(view, month) if month <= covered.last and not restated else None
        for month in (end.plus(-12), end)
    )
    if before:  # The year opens from the audited balances, and the reversal offsets the catch-up.
        reversal = (b._replace(month=covered.first, value=-b.value) for b in before.adjustments)
        bookings += [*before.adjustments, *reversal]
    adjusted = [*bookings, *own.adjustments] if own else bookings
    in_use = {*accounts_in_use(view, restated), *(b.item.account for b in adjusted)}
    rows = [_row(code, bookings, covered, own) for code in view.chart if code in in_use]
    totals = total_row(rows, "account", [key for key in rows[0] if key != "account"])
    ends = rider_ends(view) if RIDERS in in_use else {}
    return Report(
        title=f"Continuity of deferral accounts, fiscal {fiscal_year}",
        utility=view.settings.utility,
        subtitles=[f"{covered}, {basis(restated)}"],
        tables=[Table("continuity", COLUMNS, rows, totals=totals)],
        notes=[
            SIGNS,
            *_year_ends(view, before, own),
            *_prior_periods(bookings, covered),
            *riders_left(adjusted, ends, covered.last),
            *provenance(view, restated),
        ],
        warnings=covered.warnings,
    )


def _row(code: str, bookings: Sequence[Booking], covered: Scope, year: AuditedYear | None) -> Row:
    sums = {key: ZERO for key, _ in _MONEY}
    for booking in bookings:
        if booking.item.account == code:
            sums[_column(booking, covered)] += booking.value
            sums[f"closing_{booking.item.part}"] += booking.value
    for end in ("opening", "closing"):
        balance = sums[f"{end}_balance"] = sums[f"{end}_principal"] + sums[f"{end}_interest"]
        sums[f"{end}_credit" if balance > 0 else f"{end}_debit"] = abs(balance)
    if year:
        entry = position_at(year.adjustments, covered.last)
        for part in MONEY_PARTS:
            sums[f"year_end_{part}"] = entry.of(code, part)
            sums[f"audited_{part}"] = sums[f"closing_{part}"] + entry.of(code, part)
        sums["audited_balance"] = sums["audited_principal"] + sums["audited_interest"]
    return {"account": code, **sums}


def _year_ends(view: View, before: AuditedYear | None, own: AuditedYear | None) -> Iterator[str]:
    if before:
        yield (
            f"The year opens from fiscal {before.last_month.year}'s audited balances. The reversal "
            "of its adjusting entry is netted against the prior-period amounts."
        )
    if own:
        yield (
            f"The year was closed by {by_and_when(view, own.closed)}. Closing balances are as "
            "booked; with the year-end entry, they are the audited ones."
        )


def _column(booking: Booking, covered: Scope) -> str:
    movement, part = booking.item.movement, booking.item.part
    if booking.month < covered.first:
        return f"opening_{part}"
    if booking.is_catch_up:
        return f"prior_period_{part}"
    if movement is Movement.ADJUSTMENT:
        return f"adjusted_{part}"
    if part is Part.INTEREST:
        return "accrued_interest" if movement is Movement.INTEREST else "disposed_interest"
    return "variances_and_costs" if movement in _COSTS else "recoveries_and_dispositions"


def _prior_periods(bookings: Sequence[Booking], covered: Scope) -> Iterator[str]:
    if late := [b for b in bookings if b.is_catch_up and b.month >= covered.first]:
        earlier_years = sum((b.value for b in late if b.period < covered.first), ZERO)
        yield (
            "Prior-period amounts are corrections of months already closed. Of them, "
            f"{figure(earlier_years, Style.MONEY)} belongs before {covered.first.name}."
        )
