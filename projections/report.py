"""A report is data: projections fill these in, and every renderer takes them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from enum import Enum, auto

Cell = str | int | bool | Decimal | date | datetime | None
Row = Mapping[str, Cell]
"""A row by column key. A key left out is an empty cell; a key with no column is not rendered."""


class Style(Enum):
    """What a column holds, which decides how it is aligned and written."""

    TEXT = auto()
    CODE = auto()
    """Text that is never broken across lines: an account number, an entry number."""
    IDENTIFIER = auto()
    """A whole number with no thousands separator: a position, a row, a year."""
    COUNT = auto()
    MONEY = auto()
    BALANCE = auto()
    """Money whose sign people read in words: positive is a credit, negative a debit."""
    VOLUME = auto()
    """Whole m³ for people; in full for programs."""
    PRICE = auto()
    """Six places."""
    PERCENT = auto()
    """1.47 is 1.47%."""
    NUMBER = auto()
    """A decimal with the places it came with."""
    DATE = auto()
    MONTH = auto()
    TIME = auto()


class Shown(Enum):
    """People read the terminal, pages and PDF; programs read CSV, JSON and XLSX."""

    ALWAYS = auto()
    TO_PEOPLE = auto()
    TO_PROGRAMS = auto()
    WHEN_USED = auto()
    """Always to programs; to people only if some cell is neither empty nor zero."""


@dataclass(frozen=True, slots=True)
class Column:
    key: str
    heading: str
    style: Style = Style.TEXT
    shown: Shown = Shown.ALWAYS
    places: int | None = None
    """Decimal places for people, where the style's own are not wanted."""


@dataclass(frozen=True, slots=True)
class Table:
    name: str
    """The table's key in JSON, and its sheet in a workbook."""
    columns: Sequence[Column]
    rows: Sequence[Row]
    title: str = ""
    totals: Sequence[Row] = ()
    """Rows under a rule, for people only."""
    key_columns: int = 1
    """How many leading columns name a row, and so repeat when a wide table is split."""
    empty: str = "Nothing to show."


@dataclass(frozen=True, slots=True)
class Report:
    """One or more tables under a title.

    CSV holds the first table. JSON is that table's rows when it stands alone, and otherwise an
    object of `fields` and of each table under its name.
    """

    title: str
    tables: Sequence[Table]
    subtitles: Sequence[str] = ()
    fields: Mapping[str, Cell] = field(default_factory=dict)
    """Headline values for JSON. People find them in the tables and notes."""
    notes: Sequence[str] = ()
    """Sentences under the tables, for people."""
    warnings: Sequence[str] = ()
    """What no reader should miss, whatever the format: commands send them to standard error."""
    utility: str = ""
    """Whose books it is of. It goes under the title, except on a page, whose masthead has it."""

    @property
    def heading(self) -> list[str]:
        return [line for line in (self.title, self.utility, *self.subtitles) if line]

    @property
    def rows(self) -> Sequence[Row]:
        return self.tables[0].rows

    def table(self, name: str) -> Table:
        return next(table for table in self.tables if table.name == name)


def total_of(rows: Iterable[Row], key: str) -> Decimal:
    return sum((cell for row in rows if isinstance(cell := row.get(key), Decimal)), Decimal(0))


def total_row(rows: Sequence[Row], label_key: str, keys: Iterable[str]) -> list[Row]:
    """As `Table.totals` takes it: one row, or none for an empty table."""
    total: dict[str, Cell] = {key: total_of(rows, key) for key in keys}
    return [total | {label_key: "Total"}] if rows else []
