"""Marking the figures that still rest on an estimate."""

from dataclasses import replace

from ledger.model.chart import GPRA, PGCVA
from ledger.model.kinds import EstimateSum
from ledger.model.months import Month
from ledger.reading.view import View
from projections.report import Column, Shown, Style, Table

_COLUMN = Column("estimated", "Cost still estimated", Style.MONEY, Shown.WHEN_USED)


def marked(table: Table, view: View, code: str) -> Table:
    """A schedule with a last column for the cost in each row that is still an estimate."""
    estimates, rows = _behind(view, code), []
    for row in table.rows:
        own = [
            e for e in estimates if (e.month, e.party) == (row["month"], row.get("source", e.party))
        ]
        rows.append({**row, _COLUMN.key: sum(e.dollars for e in own) if own else None})
    return replace(table, columns=(*table.columns, _COLUMN), rows=rows)


def notes_on(view: View, code: str, month: Month) -> list[str]:
    return [
        f"This month still rests on an estimate of {each.dollars:,.2f} for {each.party}."
        for each in _behind(view, code)
        if each.month == month
    ]


def _behind(view: View, code: str) -> list[EstimateSum]:
    account = PGCVA if code == GPRA else code
    return [each for each in view.estimates if each.account == account]
