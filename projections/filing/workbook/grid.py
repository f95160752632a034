"""Where each cell of each table lies in the workbook, and the formula that it holds."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from enum import Enum, auto
from typing import NamedTuple

from xlsxwriter.utility import xl_rowcol_to_cell

from projections.filing.exhibit import ID, TOTAL, Exhibit
from projections.render.cells import columns_for_people
from projections.report import Cell, Row, Table

TITLE_ROWS = 4


class Role(Enum):
    TITLE = auto()
    HEADINGS = auto()
    ROW = auto()
    TOTAL = auto()


class Line(NamedTuple):
    number: int
    role: Role
    table: Table
    row: Row


class Place(NamedTuple):
    sheet: str
    row: int
    column: int


def lines(exhibit: Exhibit) -> Iterator[Line]:
    """A sheet's rows from the top down, with a blank one between tables."""
    number = TITLE_ROWS
    for stack in exhibit.stacks:
        parts: list[tuple[Role, Table, Row]] = []
        for table in stack:
            if table.title:
                parts.append((Role.TITLE, table, {}))
            parts += [(Role.ROW, table, row) for row in table.rows]
            parts += [(Role.TOTAL, table, row) for row in table.totals]
        has_own_title = len(stack) == 1 and bool(stack[0].title)
        parts.insert(1 if has_own_title else 0, (Role.HEADINGS, stack[0], {}))
        yield from (Line(number + offset, *part) for offset, part in enumerate(parts))
        number += len(parts) + 1


class Grid:
    """A cell is named by its table, the id of its row and the key of its column."""

    def __init__(self, exhibits: Sequence[Exhibit]) -> None:
        self.formulas: dict[Place, str] = {}
        self.referenced: set[Place] = set()
        self._cells: dict[tuple[str, str, str], tuple[Place, Cell]] = {}
        self._tables = {table.name: table for exhibit in exhibits for table in exhibit.tables}
        for exhibit in exhibits:
            for number, _, table, row in lines(exhibit):
                if ID not in row:
                    continue
                for index, column in enumerate(columns_for_people(table)):
                    place = Place(exhibit.name, number, index)
                    self._cells[table.name, str(row[ID]), column.key] = place, row.get(column.key)

    def ids(self, table: str) -> list[str]:
        """Of its rows, without the total."""
        return [str(row[ID]) for row in self._tables[table].rows] if table in self._tables else []

    def has(self, table: str, row: str, key: str) -> bool:
        return self._cells.get((table, row, key), (None, None))[1] is not None

    def at(self, table: str, row: str, key: str) -> str:
        place, _ = self._cells[table, row, key]
        self.referenced.add(place)
        return f"'{place.sheet}'!{xl_rowcol_to_cell(place.row, place.column)}"

    def block(self, table: str, rows: Sequence[str], keys: Sequence[str]) -> str:
        """The range of these neighbouring rows and columns."""
        first, *others = (self.at(table, row, key) for row in rows for key in keys)
        return f"{first}:{others[-1].partition('!')[2]}" if others else first

    def put(self, table: str, row: str, /, **formulas: str) -> None:
        """Set formulas by column, but not in empty cells. {key} is a cell of the same row."""
        for key, formula in formulas.items():
            if self.has(table, row, key):
                place, _ = self._cells[table, row, key]
                formula = re.sub(r"{(.+?)}", lambda own: self.at(table, row, own[1]), formula)
                self.formulas[place] = "=" + formula.replace(f"'{place.sheet}'!", "")

    def put_sums(self, table: str, rows: Sequence[str]) -> None:
        """Make each figure in the table's total the sum of these rows."""
        for key, cell in self._tables[table].totals[0].items():
            if isinstance(cell, Decimal) and self.has(table, TOTAL, key):
                self.put(table, TOTAL, **{key: f"SUM({self.block(table, rows, [key])})"})
