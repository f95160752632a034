"""A reconciliation's figures, its verdict, and the likely causes of its differences."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from ledger.intake.cells import quoted
from ledger.model.money import ZERO
from ledger.model.months import long_date
from ledger.reading.scope import position_at
from ledger.reading.view import View
from ledger.reading.years import audited_year, closed_years
from ledger.reconciling.request import Reconciliation
from ledger.rules.amounts import MONEY_PARTS
from projections.general_ledger.mapped import GL_ACCOUNT
from projections.month_end.causes import Cause, causes
from projections.render.cells import figure
from projections.report import Column, Report, Row, Style, Table
from projections.statements.entries import entries, year_end_entries
from projections.statements.notes import SIDES, SIGNS, basis, provenance

_BOOKS = Column("books", "Books", Style.BALANCE)
_THEIRS = Column("general_ledger", "General ledger", Style.BALANCE)
_DIFFERENCE = Column("difference", "Difference", Style.BALANCE)
_BY_MONTH = (
    Column("month", "Month", Style.MONTH),
    replace(GL_ACCOUNT, heading="Account", style=Style.CODE),
    _BOOKS,
    replace(_THEIRS, heading="The file"),
    _DIFFERENCE,
)
_CAUSE_COLUMNS = (Column("gl_accounts", "Accounts"), Column("cause", "Likely cause"))
_SIGNS_REVERSED = "Every sign is the opposite of the books'."


def reconciled(view: View, outcome: Reconciliation) -> Report:
    """The view is that of `outcome.known_at`."""
    rows: list[Row] = [{**row._asdict(), "difference": row.difference} for row in outcome.rows]
    if not outcome.as_of:
        return _by_month(view, outcome, rows)
    found = _causes(view, outcome, outcome.as_of)
    likely: list[Row] = [{"gl_accounts": ", ".join(c.differences), "cause": c.text} for c in found]
    notes = [f"The difference is the books less the general ledger. {SIDES}"]
    if columns := " and ".join(map(quoted, outcome.read_from)):
        notes.append(f"The general ledger's balances are from {columns}.")
    what = "audited balances" if outcome.is_audited else "books"
    return Report(
        title=f"The {what} against {outcome.request.file.name} at {long_date(outcome.as_of)}",
        utility=view.settings.utility,
        subtitles=[verdict(outcome)],
        tables=[
            Table("reconciliation", (GL_ACCOUNT, _BOOKS, _THEIRS, _DIFFERENCE), rows),
            Table("causes", _CAUSE_COLUMNS, likely, "Likely causes", empty="None is needed."),
        ],
        fields={"as_of": outcome.as_of, "agrees": outcome.agrees},
        notes=notes + provenance(view),
        warnings=outcome.warnings,
    )


def verdict(outcome: Reconciliation) -> str:
    if outcome.agrees:
        said = "They agree"
    elif outcome.as_of:
        said = f"{len(outcome.differing)} of {len(outcome.rows)} accounts differ"
    else:
        first = outcome.differing[0]
        gap = figure(first.difference, Style.BALANCE)
        said = f"They first part in {first.month.name}, in {first.gl_account}, by {gap}"
    tolerance = outcome.request.tolerance
    return f"{said}, with a tolerance of {tolerance:,.2f}" if tolerance else said


def _by_month(view: View, outcome: Reconciliation, rows: list[Row]) -> Report:
    restated, warnings = outcome.request.restated, list(outcome.warnings)
    if outcome.are_signs_reversed:
        warnings.append(f"{_SIGNS_REVERSED} {SIGNS}")
    parted_in = None if outcome.agrees else outcome.differing[0].month
    return Report(
        title=f"The books, {basis(restated)}, against {outcome.request.file.name}",
        utility=view.settings.utility,
        subtitles=[verdict(outcome)],
        tables=[Table("reconciliation", _BY_MONTH, rows, key_columns=2)],
        fields={"agrees": outcome.agrees, "first_month_apart": parted_in},
        notes=[f"The difference is the books less the file. {SIDES}", *provenance(view, restated)],
        warnings=warnings,
    )


def _causes(view: View, outcome: Reconciliation, as_of: date) -> list[Cause]:
    if outcome.agrees:
        return []
    if outcome.are_signs_reversed:
        gaps = {row.gl_account: row.difference for row in outcome.rows if row.difference}
        return [Cause(gaps, f"{_SIGNS_REVERSED} In one column, debits must be positive.")]
    bookings = [booking for booking in view.bookings() if booking.month <= outcome.rows[0].month]
    start, names = position_at(bookings, view.settings.opening_month), outcome.gl_accounts
    opening, pairs = dict[str, Decimal](), []
    for code, account in view.chart.items():
        if account.principal_number in names:
            pairs.append((names[account.principal_number], names[account.interest_number]))
            for name, part in zip(pairs[-1], MONEY_PARTS, strict=True):
                opening[name] = opening.get(name, ZERO) + start.of(code, part)
    opening = {name: amount for name, amount in opening.items() if amount}
    years = (audited_year(view, view.settings.last_month_of(y)) for y in closed_years(view))
    at_year_ends = (e for year in filter(None, years) for e in year_end_entries(year, view.chart))
    made = [*entries(bookings, view.chart), *(e for e in at_year_ends if e.date <= as_of)]
    gaps = {row.gl_account: row.difference for row in outcome.differing}
    return causes(gaps, opening, sorted(made, key=lambda entry: entry.date), names, pairs)
