"""A sheet as tidy rows, and those rows on their way to being read as one layout."""

from collections.abc import Collection, Iterable
from copy import copy
from dataclasses import dataclass, field, replace
from decimal import Decimal
from enum import Enum
from typing import NamedTuple

from ledger.intake.by_words.answers import Answers
from ledger.intake.by_words.shapes.headers import Header
from ledger.intake.by_words.shapes.titles import Column, Title
from ledger.intake.cells import Cell, Place, Row, Sheet, cells_at, text_of
from ledger.intake.layout import FIGURES, Field, Holds, ReadOptions
from ledger.intake.remarks import Remarks
from ledger.intake.values.figures import FigureColumns, FigureReader
from ledger.remedies import Answer


class Label(NamedTuple):
    cell: Cell
    place: Place | None
    """None for a sheet's name, or an answer."""


def title_of(labels: Iterable[Label]) -> Title:
    return tuple(text_of(label.cell) for label in labels)


def labels_of(row: Row) -> list[Label]:
    return [Label(cell, Place(row.number, at)) for at, cell in row.filled()]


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
    main: Row
    """The main row of its titles."""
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
    def header_row(self) -> int:
        return self.main.number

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

    def copy(self) -> Tidy:
        """With rows of its own, since reading changes them."""
        return replace(self, rows=[replace(row) for row in self.rows])


class Table:
    def __init__(self, tidy: Tidy, header: Header, options: ReadOptions, answers: Answers) -> None:
        self.tidy, self.header, self.options, self.answers = tidy, header, options, answers
        self.sheet, self.layout, self.titles = tidy.sheet, header.layout, header.known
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

    @property
    def when(self) -> Column | None:
        return self.columns.get(self.layout.when.name) if self.layout.when else None

    @property
    def party_at(self) -> int | None:
        return self.position(self.layout.party)

    @property
    def money_at(self) -> int | None:
        return self.position(self.layout.money.name) if self.layout.money else None

    @property
    def volumes_at(self) -> list[int]:
        return [column.position for column in self.own_columns({Holds.VOLUME})]

    @property
    def costs_at(self) -> list[int]:
        """Every column of its one amount of money."""
        return [column.position for column in self.columns_of(self.layout.money)]

    @property
    def positions_by_field(self) -> dict[str, int]:
        return {name: column.position for name, column in self.columns.items()}

    @property
    def all_columns(self) -> list[Column]:
        return [*self.columns.values(), *self.also_read]

    def position(self, name: str) -> int | None:
        return self.columns[name].position if name in self.columns else None

    def positions(self, *names: str) -> list[int]:
        """Of those of the fields that have columns."""
        return [self.columns[name].position for name in names if name in self.columns]

    def cell(self, row: Row, name: str) -> Cell:
        return row.at(self.columns[name].position) if name in self.columns else ""

    def title(self, position: int) -> str:
        return " ".join(self.tidy.titles.get(position, ()))

    def column_for(self, wanted: Field) -> Column:
        """The field's column. If the sheet has none, one is added to the right of its own."""
        if wanted.name not in self.columns:
            last = max([self.width - 1, *self.positions_by_field.values()])
            self.columns[wanted.name] = Column(last + 1, wanted.name, wanted)
        return self.columns[wanted.name]

    def own_columns(self, holding: Collection[Holds] = frozenset(Holds)) -> list[Column]:
        """Those of the layout's own fields, as opposed to its qualifiers."""
        own = {field.name for field in self.layout.fields if field.holds in holding}
        return [column for name, column in self.columns.items() if name in own]

    def other_columns(self) -> dict[int, str]:
        """The title of each column that no field reads and no answer ignores."""
        taken = {column.position for column in self.all_columns} | self.header.ignored
        return {at: self.title(at) for at in range(self.width) if at not in taken}

    def columns_of(self, wanted: Field | None) -> list[Column]:
        return [column for column in self.all_columns if column.field == wanted]

    def ask_about_header(self, message: str, *answers: Answer) -> None:
        self.remarks.ask(message, self.tidy.header_row, *answers)

    def fill(self, wanted: Field, label: Label) -> None:
        """Put a value in every row that has none."""
        position = self.column_for(wanted).position
        for row in self.rows:
            if not row.at(position):
                row.put(position, *label)

    def aside(self, rows: list[Row]) -> Table:
        """The same table with other rows, whose faults do not matter."""
        aside = copy(self)
        aside.rows, aside.remarks, aside.columns = rows, Remarks(self.sheet), dict(self.columns)
        return aside

    def drop(self, rows: Collection[Row]) -> None:
        if rows:
            self.rows = [row for row in self.rows if row not in rows]

    def figure_readers(self, columns: Iterable[Column]) -> dict[int, FigureReader]:
        figures = [column for column in columns if column.field.holds in FIGURES]
        cells = {c.position: cells_at(self.rows, c.position) for c in figures}
        together = FigureColumns(cells, self.sheet, self.options.decimal_mark)
        return {c.position: together.reader(c.position, c.field, c.in_cents) for c in figures}
