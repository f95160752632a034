"""A file's sheets as Excel shows them, with what became of each cell."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from itertools import islice
from typing import NamedTuple

from ledger.bookkeeping.posting.sheets import SheetPlan
from ledger.errors import BadInput, Concern, Problem, Question
from ledger.host.progress import silently
from ledger.intake.by_words import score_as_header
from ledger.intake.cells import (
    BadFile,
    Cell,
    Figure,
    Place,
    Row,
    Sheet,
    column_letters,
    column_position,
    quoted,
    text_of,
)
from ledger.intake.facts.layouts import HELP_SHEET_TITLE
from ledger.intake.files.documents import sheets_in
from ledger.model.money import rounded, trimmed
from ledger.reading.audit_trail import Recorded
from ledger.reading.lines import Line

_MOST_ROWS, _MOST_COLUMNS, _MOST_CHARACTERS, _TOP_ROWS = 150, 40, 120, 6


class Mark(StrEnum):
    """What became of a cell, from the least pressing to the most, which is the one shown."""

    POSTED = "posted"
    NEW = "new"
    ASIDE = "aside"
    OUTDATED = "outdated"
    """Posted once, and since reversed or replaced."""
    ASKED = "asked"
    WRONG = "wrong"


class ShownCell(NamedTuple):
    text: str
    traits: str
    """Words: its mark, and any of figure, struck, hidden and spilt."""
    columns: int = 1


class ShownRow(NamedTuple):
    number: int
    cells: Sequence[ShownCell]
    mark: Mark | None
    notes: Sequence[str]
    follows_gap: bool


class ShownSheet(NamedTuple):
    title: str
    letters: Sequence[str]
    rows: Sequence[ShownRow]
    notes: Sequence[str]
    is_read: bool


@dataclass(slots=True)
class _Marks:
    cells: dict[Place, Mark] = field(default_factory=dict)
    rows: dict[int, Mark] = field(default_factory=dict)
    """The most pressing mark in each."""
    whole_rows: dict[int, Mark] = field(default_factory=dict)
    notes: defaultdict[int | None, list[str]] = field(default_factory=lambda: defaultdict(list))
    unread_columns: set[int] = field(default_factory=set)
    letters: dict[str, str] = field(default_factory=dict)

    def put(self, mark: Mark, row: int, cells: Iterable[str]) -> None:
        self.rows[row] = max(mark, self.rows.get(row, mark), key=list(Mark).index)
        self.cells.update(dict.fromkeys(map(_place, cells), mark))

    def note(self, mark: Mark, problem: Problem, sheet: Sheet) -> None:
        """Mark the cell that a problem names or quotes, or else its whole row."""
        self.notes[problem.row].append(problem.message)
        if not (number := problem.row):
            return
        at = bisect_left(sheet.rows, number, key=lambda row: row.number)
        filled = [
            each for row in sheet.rows[at : at + 1] if row.number == number for each in row.filled()
        ]
        cited = [position for position, cell in filled if quoted(cell) in problem.message]
        concern, letter = getattr(problem, "concern", None), self.letters.get(problem.column or "")
        if concern is Concern.UNREAD and cited and len(filled) > 1:
            self.unread_columns.update(cited)
            return
        named = problem.cell or (letter and f"{letter}{number}")
        cells = [named] if named else [str(Place(number, at)) for at in cited if not concern]
        self.put(mark, number, cells)
        if not cells:
            self.whole_rows[number] = mark


def marked_sheets(
    file: str,
    content: bytes,
    understood: Sequence[SheetPlan],
    set_aside: Sequence[Problem],
    problems: Sequence[Problem],
) -> Iterator[ShownSheet]:
    for sheet in _sheets(file, content):
        marks, here = _Marks(), (file, sheet.name)
        for plan in (p for p in understood if (p.source.name, p.source.sheet) == here):
            marks.letters |= plan.source.columns
            # A long sheet shows only its first rows and its first new ones.
            fates = {Mark.POSTED: plan.lines, Mark.NEW: plan.new, Mark.OUTDATED: plan.withdrawn}
            for mark, lines in fates.items():
                for line in lines[: 20 * _MOST_ROWS]:
                    cells = [*plan.source.cells_of(line.fact, line.row, line.cells).values()]
                    # A schedule's fact may take nothing from the row on which it starts.
                    rows = [_place(cell).row for cell in cells] or [line.row]
                    marks.put(mark, line.row if line.row in rows else max(rows), cells)
        for each in (each for each in set_aside if (each.file, each.sheet) == here):
            marks.note(Mark.ASIDE, each, sheet)
        for each in (each for each in problems if (each.file, each.sheet) == here):
            marks.note(Mark.ASKED if isinstance(each, Question) else Mark.WRONG, each, sheet)
        pressing = sorted(marks.rows, key=lambda row: (-list(Mark).index(marks.rows[row]), row))
        yield _shown(sheet, marks, [*pressing, *(row.number for row in sheet.rows[:_MOST_ROWS])])


def source_row(recorded: Recorded, content: bytes) -> Iterator[ShownSheet]:
    """The top of a fact's sheet, and the rows that it was read from."""
    line, marks = Line.of(recorded), _Marks()
    mark = Mark.OUTDATED if recorded.reversed_at else Mark.POSTED
    marks.put(mark, line.row, recorded.cells.values())
    for sheet in _sheets(line.source.name, content):
        if sheet.name == line.source.sheet:
            yield _shown(sheet, marks, [line.row, *(place.row for place in marks.cells)])


def _sheets(file: str, content: bytes) -> list[Sheet]:
    if file.lower().endswith(".toml"):
        return []
    try:
        sheets = sheets_in(file, content, score_as_header, silently)
    except BadFile, BadInput:  # Posting has said what is wrong with it.
        return []
    return [s for s in sheets if len(s.rows) > 1 and s.rows[0].at(0) != HELP_SHEET_TITLE]


def _shown(sheet: Sheet, marks: _Marks, wanted: Sequence[int]) -> ShownSheet:
    first_marked = min(marks.rows, default=sheet.rows[-1].number + 1)
    top = (row.number for row in sheet.rows[:_TOP_ROWS] if row.number < first_marked)
    numbers = {*islice(dict.fromkeys([sheet.rows[0].number, *top, *wanted]), _MOST_ROWS)}
    picked = [(index, row) for index, row in enumerate(sheet.rows) if row.number in numbers]
    width = max(position + 1 for _, row in picked for position, _ in row.filled())
    spans = {first: last.column - first.column + 1 for first, last in sheet.formatting.merges}
    rows = [
        ShownRow(
            row.number,
            [*_cells(sheet, row, marks, spans, min(width, _MOST_COLUMNS))],
            marks.rows.get(row.number),
            [*dict.fromkeys(marks.notes[row.number])],
            follows_gap=index > 0 and sheet.rows[index - 1].number not in numbers,
        )
        for index, row in picked
    ]
    notes = [*dict.fromkeys(marks.notes[None])]
    if len(rows) < len(sheet.rows):
        notes.append(f"{len(rows)} of its {len(sheet.rows):,} rows are shown.")
    if width > _MOST_COLUMNS:
        notes.append(f"{_MOST_COLUMNS} of its {width:,} columns are shown.")
    title = f"{sheet.file}, {sheet.name}" if sheet.name else sheet.file
    letters = [*map(column_letters, range(min(width, _MOST_COLUMNS)))]
    is_read = any(mark is not Mark.ASIDE for mark in marks.rows.values())
    return ShownSheet(title, letters, rows, notes, is_read)


def _cells(
    sheet: Sheet, row: Row, marks: _Marks, spans: dict[Place, int], width: int
) -> Iterator[ShownCell]:
    position, formatting = 0, sheet.formatting
    (first, alone), *others = row.filled()
    # A title or a remark spills over the blank cells beside it.
    spilt = (
        first
        if isinstance(alone, str)
        and not others
        and marks.rows.get(row.number) in (None, Mark.ASIDE)
        else None
    )
    while position < width:
        place, cell = Place(row.number, position), row.at(position)
        is_hidden = row.number in formatting.hidden_rows or position in formatting.hidden_columns
        mark = marks.cells.get(place) or marks.whole_rows.get(row.number)
        if not mark and position in marks.unread_columns:
            mark = Mark.ASIDE
        traits = {
            str(mark): mark is not None,
            "figure": isinstance(cell, Figure),
            "struck": place in formatting.struck,
            "hidden": is_hidden,
            "spilt": position == spilt,
        }
        span = min(width if position == spilt else spans.get(place, 1), width - position)
        yield ShownCell(_as_shown(cell), " ".join(word for word in traits if traits[word]), span)
        position += max(span, 1)


def _as_shown(cell: Cell) -> str:
    """A cell as Excel shows it, except that no digit which would be posted is hidden."""
    if not isinstance(cell, Figure) or cell.digits > 1 or abs(cell.value) >= 10**15:
        text = text_of(cell)
        return text if len(text) <= _MOST_CHARACTERS else f"{text[:_MOST_CHARACTERS]}…"
    value = trimmed(rounded(cell.value, 6))
    places = max(min(cell.places, 6), len(f"{value:f}".partition(".")[2]))
    is_a_year = not places and 1900 <= value < 2100
    digits = f"{value:{'' if is_a_year else ','}.{places}f}{'%' if cell.percent else ''}"
    return f"${digits}" if cell.label == "$" else f"{digits} {cell.label}".strip()


def _place(cell: str) -> Place:
    letters, number = re.split(r"(?<=[A-Z])(?=[0-9])", cell)
    return Place(int(number), column_position(letters))
