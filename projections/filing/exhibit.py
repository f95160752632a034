"""An exhibit is a page of the PDF and a sheet of the workbook."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from ledger.model.chart import PGCVA
from ledger.model.months import Month, period
from ledger.qram.application import Application
from projections.filing.word.text import Properties
from projections.render.cells import columns_for_people, figure
from projections.report import Column, Style, Table

ID = "id"
"""The key under which a row is named, for the workbook's formulas. It has no column."""
TOTAL = "total"
BASIS = Column("basis", "Actual or forecast", Style.CODE)


@dataclass(frozen=True, slots=True)
class Exhibit:
    name: str
    title: str
    tables: Sequence[Table]
    subtitle: str = ""
    notes: Sequence[str] = ()
    """They hold no figure that a change to the workbook would make stale."""
    is_wide: bool = False
    tables_abreast: int = 1

    @property
    def stacks(self) -> list[list[Table]]:
        """Neighbouring tables with the same headings, which are then written only once."""
        tables = [table for table in self.tables if table.rows]
        if self.tables_abreast > 1:
            return [[table] for table in tables]
        return [list(stack) for _, stack in groupby(tables, _headings)]


def _headings(table: Table) -> list[str]:
    return [column.heading for column in columns_for_people(table)]


def basis(application: Application, month: Month) -> str:
    if not application.span.is_actual(month):
        return "Forecast"
    estimated = (each.month for each in application.inputs.estimates() if each.account == PGCVA)
    return "Estimate" if month in estimated else "Actual"


def numbered_schedule(
    number: int, title: str, months: Sequence[Month], tables: list[Table], notes: list[str]
) -> Exhibit:
    """Schedules 2 to 4 are of the historical period, and 5 to 7 the same of the forward one."""
    title = f"{title}, {'historical' if number < 5 else 'forward'} period"
    subtitle = period(months[0], months[-1])
    return Exhibit(f"Schedule {number}", title, tables, subtitle, notes, is_wide=True)


def short_history(months: Sequence[Month]) -> list[str]:
    if len(months) == 12:
        return []
    return [f"The books begin in {months[0].name}, so the history has {len(months)} of 12 months."]


def stamp(application: Application) -> str:
    end = application.last_command
    when = figure(application.inputs.settings.local(end.recorded_at), Style.TIME)
    source = f"From the books at position {end.position} of the log, {when}"
    return f"{source}, verified from the first event. Seal {end.seal}"


def properties_of(application: Application, title: str) -> Properties:
    utility = application.inputs.settings.utility
    return Properties(title, utility, stamp(application), application.last_command.recorded_at)
