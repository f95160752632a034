"""A table as it lies in a file, before any column has a meaning."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from functools import cache, reduce
from typing import NamedTuple

from ledger.intake import limits
from ledger.model.money import trimmed
from ledger.remedies import Answer

_ERROR = re.compile(r"#N/A|#[A-Z][A-Z/0_]{1,15}[!?]")
SHOWN_NEGATIVE, US_LOCALE = "formatted as a negative", "$ English (United States)"
"""The labels of two formats that mark a number with no word of their own."""
TWO_MARKS = (
    "the cell holds a positive number, which its format shows as a negative in a currency or "
    "unit. Type it with the sign that is meant, and take the brackets or minus out of its format."
)


class Figure(NamedTuple):
    """A number that a workbook stores as a number, so that no decimal mark is in doubt."""

    value: Decimal
    """As shown: 1.47 for a cell that holds 0.0147 and is formatted as a percentage."""
    percent: bool = False
    digits: int = 0
    """The width that its format pads it to with zeros, as for an invoice number."""
    places: int = 0
    """The decimal places that its format shows: -3 if it shows thousands."""
    label: str = ""
    """The words that its format puts beside it, such as USD or GJ."""
    has_own_format: bool = False
    """Whether it is a negative with a format for negatives, whose label may stand for its sign."""
    is_turned: bool = False
    """Whether its format shows it as a negative, with words that a reader has yet to settle."""


class Fault(NamedTuple):
    """A workbook cell with no usable value. It is an error only in a column that is read."""

    message: str


Cell = str | Figure | datetime | Fault
"""Text is trimmed, and an empty cell is the empty string."""


class Place(NamedTuple):
    """Where a cell is: its row's number, and its column counting from zero."""

    row: int
    column: int

    def __str__(self) -> str:
        return f"{column_letters(self.column)}{self.row}"


@dataclass(slots=True, eq=False)
class Row:
    number: int
    cells: tuple[Cell, ...]
    moved: dict[int, Place] | None = None
    """Where each cell came from that was brought here from elsewhere."""

    def at(self, position: int) -> Cell:
        return self.cells[position] if position < len(self.cells) else ""

    def place(self, position: int) -> Place:
        return (self.moved and self.moved.get(position)) or Place(self.number, position)

    def where(self, position: int) -> Place | int:
        """For a message: the cell if it was moved, and otherwise just the row."""
        return (self.moved and self.moved.get(position)) or self.number

    def filled(self) -> list[tuple[int, Cell]]:
        return [(position, cell) for position, cell in enumerate(self.cells) if cell]

    def put(self, position: int, cell: Cell, origin: Place | None = None) -> None:
        cells = self.cells + ("",) * (position - len(self.cells))
        self.cells = (*cells[:position], cell, *cells[position + 1 :])
        if origin:
            self.moved = (self.moved or {}) | {position: origin}


@dataclass(slots=True)
class Formatting:
    """What Excel shows of a sheet besides its values."""

    merges: list[tuple[Place, Place]] = field(default_factory=list)
    """The first and last cell of each."""
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    struck: set[Place] = field(default_factory=set)
    comments: defaultdict[Place, list[str]] = field(default_factory=lambda: defaultdict(list))
    """With the words that a date's format puts beside it, such as Forecast."""
    indents: dict[Place, int] = field(default_factory=dict)
    """How far a workbook's texts are set in, by spaces or by their style."""
    sums: dict[Place, bool] = field(default_factory=dict)
    """Formulas that sum up their own column, and whether each is a plain sum of rows above."""
    subtotals: set[Place] = field(default_factory=set)
    """Those of the sums that may skip hidden rows."""
    factors: Callable[[Place], set[str]] = lambda _: set()
    """The cells and decimals that a cell's formula multiplies, which few rows need."""


class BadCell(ValueError):
    """The cause and the cure, or the answers that would cure it. Its catcher knows the place."""

    def __init__(self, message: str, *answers: Answer, column: str | None = None) -> None:
        super().__init__(message)
        self.answers, self.column = answers, column


class Unsettled(BadCell):
    """A cell that reads two ways. One message serves its whole column."""


class BadFile(Exception):
    """A file that cannot be read at all."""

    def __init__(self, message: str, row: int | None = None) -> None:
        super().__init__(message)
        self.row = row


@dataclass(frozen=True, slots=True)
class Sheet:
    file: str
    name: str | None
    """None for a text file."""
    rows: list[Row] = field(repr=False)
    """Without the blank ones."""
    delimiter: str | None = None
    epoch: date | None = None
    """The day from which a workbook counts its dates."""
    hidden: bool = False
    formatting: Formatting = field(default_factory=Formatting, repr=False)

    @property
    def known_as(self) -> str:
        return self.name or self.file


def cells_at(rows: Sequence[Row], position: int) -> list[Cell]:
    try:
        return [row.cells[position] for row in rows]
    except IndexError:
        return [row.at(position) for row in rows]


def column_letters(position: int) -> str:
    before, last = divmod(position, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


@cache
def column_position(letters: str) -> int:
    return reduce(lambda count, letter: count * 26 + ord(letter) - ord("A") + 1, letters, 0) - 1


def text_of(cell: Cell) -> str:
    """The cell much as a spreadsheet shows it."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, Figure):
        return f"{trimmed(cell.value):f}".zfill(cell.digits) + ("%" if cell.percent else "")
    if isinstance(cell, datetime):
        return cell.isoformat(" ").removesuffix(" 00:00:00")
    return "#ERROR"


def code_of(cell: Cell) -> str:
    """The cell as an account's number, in which the last zero of 2310.10 counts."""
    whole, point, fraction = text_of(cell).partition(".")
    if point and isinstance(cell, Figure):
        return f"{whole}.{fraction.ljust(cell.places, '0')}"
    return text_of(cell)


def indent_of(text: str) -> int:
    return len(text) - len(text.lstrip())


def quoted(cell: Cell) -> str:
    """The cell for a message: short, and with nothing that a terminal would act on."""
    text = text_of(cell)
    shown = "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in text[:60])
    return f'"{shown}{"..." if len(text) > 60 else ""}"'


def check_usable(cell: Cell) -> None:
    """Refuse what no column can hold."""
    if isinstance(cell, Fault):
        raise BadCell(cell.message)
    if isinstance(cell, Figure) and cell.is_turned:
        raise BadCell(TWO_MARKS)
    if not isinstance(cell, str):
        return
    if len(cell) > limits.CELL_CHARACTERS:
        raise BadCell(
            f"the cell has {len(cell):,} characters, and the limit is "
            f"{limits.CELL_CHARACTERS:,}. Shorten it."
        )
    if not cell.startswith("#"):
        return
    if _ERROR.fullmatch(cell):
        raise BadCell(_shows_error(cell))
    if cell.startswith("###") and not cell.strip("#"):
        raise BadCell("the cell holds only # signs. Widen the column and save the file again.")


def error_cell(shown: str) -> Cell:
    """A workbook's error. One that is known by its text stays text, as it is in a CSV."""
    return shown if _ERROR.fullmatch(shown) else Fault(_shows_error(quoted(shown)))


def _shows_error(shown: str) -> str:
    return f"the cell shows the error {shown}. Repair its formula, or type the value."


def too_large(what: str, limit: int) -> BadFile:
    return BadFile(f"there are more than {limit:,} {what}, the limit. Split it into smaller files.")
