"""A report's table, laid out as the cells that a template writes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from cli.web.links import Links
from projections.render.cells import columns_for_people, for_people, is_numeric
from projections.report import Column, Row, Shown, Style, Table

_ROOM_FOR = {
    "journal": ("period",),
    "closes": ("position",),
    "events": ("replaced_by",),
    "facts": ("replaced_by",),
}
"""By table, the columns that a terminal leaves out and a page shows if they are used."""
_SIDEWAYS = ("continuity",)
"""Tables with many columns and few rows, which read better turned."""
_CLOSING = ("closing_", "audited_balance")
"""How the keys begin of the columns that are totals when turned."""
_MOST_COLUMNS_UPRIGHT = 7


class Box(NamedTuple):
    text: str
    classes: str
    path: str | None = None
    side: str | None = None
    """A balance's word, kept apart so that the digits line up."""


@dataclass(frozen=True, slots=True)
class Line:
    boxes: Sequence[Box]
    classes: str = ""


@dataclass(frozen=True, slots=True)
class Grid:
    table: Table
    headings: Sequence[Box]
    lines: Sequence[Line]

    @property
    def is_wide(self) -> bool:
        return len(self.headings) > _MOST_COLUMNS_UPRIGHT


def lay_out(table: Table, links: Links) -> Grid:
    columns = _columns(table)
    styled = [(column, _classes(column)) for column in columns]
    headings = [Box(column.heading, classes) for column, classes in styled]
    lines = [
        Line(
            [_box(row, *each, links) for each in styled],
            "reversed" if row.get("reversed_at") else "",
        )
        for row in table.rows
    ]
    lines += [Line([_box(row, *each) for each in styled], "total") for row in table.totals]
    grid = Grid(table, headings, lines)
    return _turned(grid, columns) if table.name in _SIDEWAYS else grid


def _columns(table: Table) -> Sequence[Column]:
    wanted = _ROOM_FOR.get(table.name, ())
    columns = [replace(c, shown=Shown.WHEN_USED) if c.key in wanted else c for c in table.columns]
    return columns_for_people(replace(table, columns=columns))


def _box(row: Row, column: Column, classes: str, links: Links | None = None) -> Box:
    text, side = for_people(row.get(column.key), column), None
    if column.style is Style.BALANCE:
        text, _, side = text.rstrip().partition(" ")
    return Box(text, classes, links.path(column.key, row) if text and links else None, side)


def _classes(column: Column) -> str:
    alignment = "figure" if is_numeric(column) else "words"
    return f"{alignment} {column.style.name.lower()} key-{column.key}"


def _turned(grid: Grid, columns: Sequence[Column]) -> Grid:
    headings = [line.boxes[0]._replace(classes="figure") for line in grid.lines]
    lines = [
        Line(
            [Box(column.heading, "words"), *(line.boxes[index] for line in grid.lines)],
            "total" if column.key.startswith(_CLOSING) else "",
        )
        for index, column in enumerate(columns)
    ]
    return Grid(grid.table, [lines[0].boxes[0], *headings], lines[1:])
