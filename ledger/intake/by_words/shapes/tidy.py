"""A sheet as tidy rows, and those rows on their way to being read as one layout."""

from collections.abc import Collection, Iterable, Iterator
from copy import copy
from dataclasses import dataclass, field, replace
from decimal import Decimal
from enum import Enum
from typing import Any, NamedTuple

from ledger.intake.by_words.answers import Answers
from ledger.intake.by_words.shapes.headers import Header
from ledger.intake.by_words.shapes.titles import Title, Titles
from ledger.intake.cells import Cell, Place, Row, Sheet, cells_at, text_of
from ledger.intake.layout import FIGURES, Column, Field, Layout, ReadOptions
from ledger.intake.remarks import Remarks
from ledger.intake.values.figures import FigureReader, settle_marks
from ledger.intake.values.numbers import marks_shown


class Label(NamedTuple):
    cell: Cell
    place: Place | None
    """None for a sheet's name, or an answer."""


def title_of(labels: Iterable[Label]) -> Title:
    return tuple(text_of(label.cell) for label in labels)


class Record(NamedTuple):
    row: Row
    values: dict[str, Any]
    """By field. A blank cell is None, and an absent column is left out."""
    cells: dict[str, str] | None = None
    """The cell of each value that is not in its row and its field's column."""


class Role(Enum):
    """What a cell may count for in a total."""

    PART = 1
    MAYBE_PART = 0
    """Such as tax or a forecast, which a total may have or leave out."""
    DEDUCTION = -1
    TOTAL = None


class Run(NamedTuple):
    """The cells along one line of a schedule, totals included."""

    position: int
    """The tidy column that they belong to."""
    is_down: bool
    is_over_names: bool
    """Rather than over months."""
    cells: list[tuple[Cell, Place, Role]]


class Stray(NamedTuple):
    """A figure in a line of a schedule, in a column that is of no month or name."""

    row: int
    title: Cell
    figure: Decimal
    beside: list[Decimal]
    """The line's figures that are read, without its totals."""


@dataclass(slots=True)
class Tidy:
    """One row for each fact, and one column for each title, whatever the sheet's own shape."""

    sheet: Sheet
    header_row: int
    titles: dict[int, Title]
    rows: list[Row]
    banner: list[Row]
    """The rows above the header."""
    head: list[Row] = field(default_factory=list)
    """The rows of a plain table's titles."""
    labels: dict[int, list[Label]] = field(default_factory=dict)
    """The cells of each column's title."""
    is_schedule: bool = False
    """Whether the rows were made from figures that run both across and down."""
    runs: list[Run] = field(default_factory=list)
    unread: list[Label] = field(default_factory=list)
    """The titles of a schedule's columns that are neither months nor totals."""
    strays: dict[int, list[Stray]] = field(default_factory=dict)
    """By their column in the sheet."""

    @property
    def signature(self) -> tuple[str, ...]:
        """The titles by which the sheet is known again. What stands above them may change."""
        own = (
            text_of(cell)
            for labels in self.labels.values()
            for cell, place in labels
            if self.is_schedule or (place and place.row >= self.header_row)
        )
        return tuple(dict.fromkeys(own))

    def copy(self) -> "Tidy":
        """Reading changes the rows, so a sheet that is read twice needs them twice."""
        return replace(self, rows=[replace(row) for row in self.rows])


class Table:
    def __init__(
        self,
        tidy: Tidy,
        header: Header,
        options: ReadOptions,
        answers: Answers,
        is_named: bool = False,
    ) -> None:
        self.tidy, self.header, self.options, self.answers = tidy, header, options, answers
        self.sheet: Sheet = tidy.sheet
        self.layout: Layout = header.layout
        self.titles: Titles = header.known
        self.is_named = is_named
        """Whether the user has said what the sheet holds."""
        self.remarks = Remarks(tidy.sheet)
        self.rows = tidy.rows
        self.columns = {column.field.name: column for column in header.columns}
        self.header_names = set(self.columns)
        self.also_read = header.further_columns
        """Further columns of a field, such as its credits or its amounts in another currency."""
        self.read_otherwise: set[int] = set()
        """Columns that are read for their marks, or as the other kind in a sheet of two."""
        self.texts: list[Label] = []
        """What is said of the whole sheet: its name, its titles and its remarks."""
        self.notes: list[str] = []
        """What a sheet of notes says of the whole workbook."""
        self.constants: dict[str, Label] = {}
        self.clashes: dict[str, str] = {}
        """What is wrong with a constant that is given twice, in case it is needed."""
        self.footer: list[Row] = []
        self.headings: dict[Row, list[Label]] = {}
        """The lone texts that come just before a row."""
        self.width = max([len(row.cells) for row in self.rows] + [max(tidy.titles, default=0) + 1])
        self._added = 0

    @property
    def when(self) -> Column | None:
        return self.columns.get(self.layout.when.name) if self.layout.when else None

    def position(self, name: str) -> int | None:
        return self.columns[name].position if name in self.columns else None

    def column_for(self, wanted: Field) -> Column:
        """A field that the sheet has no column for is given one, to the right of all its own."""
        if wanted.name not in self.columns:
            self.columns[wanted.name] = Column(self.width + self._added, wanted.name, wanted)
            self._added += 1
        return self.columns[wanted.name]

    def own_columns(self) -> list[Column]:
        """Those of the layout's own fields, as opposed to its qualifiers."""
        own = {field.name for field in self.layout.fields}
        return [column for name, column in self.columns.items() if name in own]

    def other_columns(self) -> Iterator[tuple[int, str]]:
        """The position and title of each column that no field reads and no answer ignores."""
        taken = {c.position for c in (*self.columns.values(), *self.also_read)}
        for position in range(self.width):
            if position not in taken and position not in self.header.ignored:
                yield position, " ".join(self.tidy.titles.get(position, ()))

    def columns_of(self, wanted: Field) -> list[Column]:
        return [c for c in (*self.columns.values(), *self.also_read) if c.field == wanted]

    def fill(self, wanted: Field, label: Label) -> None:
        """Put a value in every row that has none."""
        position = self.column_for(wanted).position
        for row in self.rows:
            if not row.at(position):
                row.put(position, *label)

    def aside(self, rows: list[Row]) -> "Table":
        """The same table with other rows, whose faults do not matter."""
        aside = copy(self)
        aside.rows, aside.remarks, aside.columns = rows, Remarks(self.sheet), dict(self.columns)
        return aside

    def drop(self, rows: Collection[Row]) -> None:
        if rows:
            self.rows = [row for row in self.rows if row not in rows]

    def figure_readers(self, columns: Iterable[Column]) -> dict[int, FigureReader]:
        figures = [column for column in columns if column.field.holds in FIGURES]
        shown = {c.position: marks_shown(cells_at(self.rows, c.position)) for c in figures}
        option = self.options.decimal_mark
        return {
            c.position: FigureReader(c, settle_marks(c, shown, self.sheet, option)) for c in figures
        }
