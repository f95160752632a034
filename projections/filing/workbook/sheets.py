"""Writing the workbook: a sheet for each exhibit."""

import io
from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import zip_longest
from typing import Any

import xlsxwriter

from ledger.qram.application import Application
from projections.filing.charges import summary
from projections.filing.contents import schedules
from projections.filing.exhibit import Exhibit, stamp
from projections.filing.forecast import workings
from projections.filing.workbook.account_formulas import AccountFormulas
from projections.filing.workbook.bill_formulas import put_bill_formulas
from projections.filing.workbook.grid import TITLE_ROWS, Grid, Line, Place, Role, lines
from projections.filing.workbook.supply_formulas import SupplyFormulas
from projections.render.cells import columns_for_people, for_people
from projections.render.characters import one_line, width_of, wrapped
from projections.render.number_formats import number_format
from projections.render.worksheet import HEADING, POINTS_A_LINE, Look, Worksheet, alignment
from projections.report import Column, Style, Table

_HOW_TO_USE = (
    "Figures in blue are inputs, and the schedules are formulas on them. Change a proposed rate "
    "here, a contract in Supply forecast or a quote in Market prices, and the balances and bills "
    "follow. The proposed rates are not solved again: for that, prepare the filing anew."
)
_INPUT_COLOUR = "#0000FF"
_NARROWEST, _WIDEST = 9, 30


def to_workbook(application: Application) -> bytes:
    first = summary(application)
    exhibits = [
        replace(first, notes=[*first.notes, _HOW_TO_USE]),
        *schedules(application),
        workings(application),
    ]
    grid = Grid(exhibits)
    SupplyFormulas(application, grid).put_all()
    AccountFormulas(application, grid).put_all()
    put_bill_formulas(application, grid)
    byline = one_line(f"{application.inputs.settings.utility}, {application.proposed.order}")
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as workbook:
        workbook.set_properties({"title": "Quarterly rate adjustment"})
        for exhibit in exhibits:
            _Sheet(workbook, exhibit, grid).fill(byline, stamp(application))
    return buffer.getvalue()


class _Sheet(Worksheet):
    def __init__(self, workbook: Any, exhibit: Exhibit, grid: Grid) -> None:
        by_table = (_widths(table) for table in exhibit.tables if table.rows)
        widths = [max(widths) for widths in zip_longest(*by_table, fillvalue=0)]
        super().__init__(workbook, exhibit.name, widths)
        self._exhibit, self._grid = exhibit, grid

    def fill(self, byline: str, provenance: str) -> None:
        exhibit = self._exhibit
        self._write_across(0, f"{exhibit.name}: {exhibit.title}", bold=True)
        self._write_across(1, byline)
        self._write_across(2, exhibit.subtitle)
        body = list(lines(exhibit))
        for line in body:
            self._write_line(line)
        for number, note in enumerate([*exhibit.notes, provenance], start=body[-1].number + 2):
            self._write_across(number, note)
        if exhibit.is_wide:
            self._sheet.freeze_panes(TITLE_ROWS + 1 if len(exhibit.stacks) == 1 else 0, 1)
        self._set_up_printing(landscape=exhibit.is_wide)

    def _write_line(self, line: Line) -> None:
        if line.role is Role.TITLE:
            self._write_across(line.number, line.table.title, bold=True)
            return
        columns = columns_for_people(line.table)
        cells = [c.heading if line.role is Role.HEADINGS else line.row.get(c.key) for c in columns]
        heights = (
            len(wrapped(cell, width + 1, break_words=True)) if isinstance(cell, str) else 1
            for cell, width in zip(cells, self._widths, strict=False)
        )
        self._sheet.set_row(line.number, POINTS_A_LINE * max(heights))
        for index, (cell, column) in enumerate(zip(cells, columns, strict=True)):
            look = alignment(column)
            place = Place(self._exhibit.name, line.number, index)
            if line.role is Role.HEADINGS:
                look |= HEADING
            elif line.role is Role.TOTAL:
                look |= {"bold": True, "top": 1}
            if cell is None or isinstance(cell, str | date):
                self._write_words(line.number, index, cell, look)
            else:
                self._write_figure(place, Decimal(cell), column, look)

    def _write_figure(self, place: Place, value: Decimal, column: Column, look: Look) -> None:
        at = (place.row, place.column)
        look["num_format"] = number_format(column.style, column.places, value)
        number = float(value / 100 if column.style is Style.PERCENT else value)
        if formula := self._grid.formulas.get(place):
            # The result is saved too, for viewers that do not calculate.
            self._sheet.write_formula(*at, formula, self._format(**look), number)
        else:
            if place in self._grid.referenced:
                look["font_color"] = _INPUT_COLOUR
            self._sheet.write_number(*at, number, self._format(**look))


def _widths(table: Table) -> list[int]:
    """Wide enough for every figure, since Excel shows #### for one that does not fit."""
    widths = []
    for column in columns_for_people(table):
        texts = [for_people(row.get(column.key), column) for row in (*table.rows, *table.totals)]
        widest = max(map(width_of, [*texts, *column.heading.split()]))
        widths.append(min(max(widest, width_of(column.heading) // 2, _NARROWEST), _WIDEST))
    return widths
