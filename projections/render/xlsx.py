"""Reports as Excel workbooks, a sheet for each table."""

import io
import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import count
from typing import Any

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from ledger.errors import Refusal
from ledger.host.scratch import scratch_folder
from projections.render.cells import columns_for_programs, exact_number, for_people
from projections.render.characters import one_line, width_of, words_in
from projections.render.number_formats import number_format
from projections.render.worksheet import HEADING, MARGIN, Look, Worksheet, alignment
from projections.report import Cell, Column, Report, Row, Style, Table

_ROWS_IN_A_SHEET = 1_048_576
_LONGEST_SHEET_NAME = 31
_WIDEST_COLUMN = 60
_PORTRAIT_WIDTH = 95


def to_xlsx(report: Report) -> bytes:
    for table in report.tables:
        _refuse_too_many_rows(report, table)
    try:
        # Rows wait in temporary files, so that a long report needs little memory.
        with scratch_folder("workbook") as scratch:
            return _workbook(report, str(scratch))
    except (OSError, FileCreateError) as error:
        raise Refusal(
            f"Cannot make the workbook in the temporary folder: {error}. Free some space there, "
            "or set TMPDIR to another folder."
        ) from None


def _workbook(report: Report, scratch: str) -> bytes:
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"constant_memory": True, "tmpdir": scratch}) as workbook:
        workbook.set_properties({"title": one_line(report.title)})
        names = _sheet_names([table.name for table in report.tables])
        for name, table in zip(names, report.tables, strict=True):
            _Sheet(workbook, name, replace(table, columns=columns_for_programs(table))).fill(report)
    return buffer.getvalue()


def _sheet_names(wanted: Sequence[str]) -> list[str]:
    """Names that Excel accepts: short, distinct, and free of its reserved characters and word."""
    names = []
    taken = {"history"}
    for text in wanted:
        base = one_line(re.sub(r"[][:*?/\\]", " ", text))
        for attempt in count(1):
            suffix = f" {attempt}" if attempt > 1 else ""
            name = (base[: _LONGEST_SHEET_NAME - len(suffix)].strip("' ") or "Sheet") + suffix
            if name.casefold() not in taken:
                break
        taken.add(name.casefold())
        names.append(name)
    return names


def _refuse_too_many_rows(report: Report, table: Table) -> None:
    around = len(_titles(report, table)) + len(table.totals) + len(_notes(report))
    headings_and_gaps = 3
    if len(table.rows) + around + headings_and_gaps > _ROWS_IN_A_SHEET:
        raise Refusal(
            f"This report has {len(table.rows):,} rows, and an Excel sheet holds "
            f"{_ROWS_IN_A_SHEET:,} with its headings. Ask for fewer, or for CSV."
        )


def _titles(report: Report, table: Table) -> list[str]:
    return [*report.heading, table.title] if table.title else report.heading


def _notes(report: Report) -> list[str]:
    """The warnings too, since a workbook is passed on without the terminal's messages."""
    return [*(f"Warning: {warning}" for warning in report.warnings), *report.notes]


class _Sheet(Worksheet):
    """One table's sheet, written from the top down."""

    def __init__(self, workbook: Any, name: str, table: Table) -> None:
        super().__init__(workbook, name, [_fitted_width(c, table) for c in table.columns])
        self._table = table
        self._row = 0

    def fill(self, report: Report) -> None:
        for index, title in enumerate(_titles(report, self._table)):
            self._write_sentence(title, bold=index == 0)
        self._row += 1
        self._write_headings()
        for row in self._table.rows:
            self._write_row(row)
        if not self._table.rows:
            self._write_sentence(self._table.empty)
        for index, row in enumerate(self._table.totals):
            self._write_row(row, bold=True, top=int(index == 0))
        self._row += 1
        for note in _notes(report):
            self._write_sentence(note)
        width = sum(width + MARGIN for width in self._widths)
        self._set_up_printing(landscape=width > _PORTRAIT_WIDTH)

    def _write_sentence(self, text: str, *, bold: bool = False) -> None:
        self._write_across(self._row, text, bold=bold)
        self._row += 1

    def _write_headings(self) -> None:
        for index, column in enumerate(self._table.columns):
            cell_format = self._format(text_wrap=True, **HEADING, **alignment(column))
            self._write_text(self._row, index, column.heading, cell_format)
        self._sheet.repeat_rows(self._row)
        self._row += 1
        self._sheet.freeze_panes(self._row, self._table.key_columns)

    def _write_row(self, row: Row, **look: object) -> None:
        for index, column in enumerate(self._table.columns):
            self._write_cell(index, row.get(column.key), column, {**alignment(column), **look})
        self._row += 1

    def _write_cell(self, index: int, value: Cell, column: Column, look: Look) -> None:
        at = (self._row, index)
        match value:
            case None | str() | date():
                self._write_words(*at, value or None, look)
            case bool():
                self._sheet.write_boolean(*at, value, self._format(**look))
            case _:
                number = exact_number(Decimal(value), column.style)
                code = number_format(column.style, column.places, number)
                number = number / 100 if column.style is Style.PERCENT else number
                self._sheet.write_number(*at, float(number), self._format(num_format=code, **look))


def _fitted_width(column: Column, table: Table) -> int:
    """Wide enough for every figure, since Excel shows #### for one that does not fit."""
    cells = (for_people(row.get(column.key), column) for row in (*table.rows, *table.totals))
    widest = max(map(width_of, cells), default=0)
    longest_word = max(map(width_of, words_in(column.heading)), default=0)
    fitted = max(widest, longest_word, width_of(column.heading) // 2, 8)
    return fitted if column.style is Style.CODE else min(fitted, _WIDEST_COLUMN)
