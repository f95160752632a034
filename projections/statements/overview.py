"""The books at a glance: who owes whom, how that came about, and what the next close needs."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from itertools import dropwhile

from ledger.model.chart import PGCVA
from ledger.model.months import Month, long_date
from ledger.reading.scope import accounts_in_use, scope
from ledger.reading.view import View
from projections.month_end.status import status
from projections.report import Column, Report, Row, Shown, Style, Table, total_of
from projections.schedules.rollforward import MONTH, account_table
from projections.statements.balances import balances
from projections.statements.notes import SIDES, basis, provenance


def overview(view: View, as_of: date | None = None, restated: bool = False) -> Report:
    """The figures to `as_of`, with the last close, open month and corrections as now known."""
    covered = scope(view, as_of)
    standing = status(view, as_of)
    owed = balances(view, as_of, restated).table("balances")
    items = standing.table("status")
    rates = list(dropwhile(lambda row: row["item"] != "rates_month", items.rows))
    tables = [
        _named(view, owed, covered.last),
        _trend(view, covered.months, restated),
        _prices(view, covered.months, restated),
        _missing(view.open_month, items.rows),
        standing.table("waiting"),
    ]
    if (findings := standing.table("findings")).rows:
        tables.append(findings)
    return Report(
        title=f"Overview at {long_date(covered.last.last_day)}, {basis(restated)}",
        utility=view.settings.utility,
        tables=[*tables, Table("rates", items.columns, rates, "Rates")],
        fields={**standing.fields, "net_balance": total_of(owed.rows, "balance")},
        notes=[SIDES, *provenance(view, restated)],
        warnings=covered.warnings,
    )


def _named(view: View, owed: Table, month: Month) -> Table:
    code, *amounts = owed.columns
    columns = (code, Column("name", "Name", shown=Shown.TO_PEOPLE), *amounts)
    rows = [
        {**row, "name": view.chart[str(row["account"])].name, "month": month} for row in owed.rows
    ]
    return replace(owed, title="Balances", columns=columns, rows=rows)


def _trend(view: View, months: Sequence[Month], restated: bool) -> Table:
    codes, bookings = accounts_in_use(view, restated), view.bookings(restated)
    schedules = {code: account_table(code, bookings, months).rows for code in codes}
    rows: list[Row] = [
        {"month": month, **{code: schedules[code][index]["balance"] for code in codes}}
        for index, month in enumerate(months)
    ]
    columns = (MONTH, *(Column(code, code, Style.BALANCE) for code in codes))
    title = "Month-end balances (credits above zero)"
    return Table("trend", columns, rows, title, empty="No month is closed here.")


def _prices(view: View, months: Sequence[Month], restated: bool) -> Table:
    schedule = account_table(PGCVA, view.bookings(restated), months)
    columns = [c for c in schedule.columns if c.key in ("month", "unit_cost", "reference_price")]
    title = "Unit cost against the reference price"
    return Table("prices", columns, schedule.rows, title, empty=schedule.empty)


def _missing(month: Month, items: Sequence[Row]) -> Table:
    rows: list[Row] = [{"missing": row["value"]} for row in items if row["item"] == "missing"]
    title = f"Before {month.name} can close"
    return Table("missing", [Column("missing", "Still lacks")], rows, title, empty="Nothing.")
