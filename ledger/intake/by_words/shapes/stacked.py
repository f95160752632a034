"""Titles that take several rows, of which the upper may span several columns."""

import re
from collections.abc import Callable

from ledger.intake.by_words.marks import wording
from ledger.intake.by_words.shapes.tidy import Label, Tidy, title_of
from ledger.intake.cells import Cell, Place, Row, Sheet, text_of
from ledger.intake.values.dates import month_number
from ledger.intake.values.numbers import is_text

_MOST_ROWS = 2
"""Above the main row of titles, and again below it."""
_KEY = re.compile(r"[A-Z]( ?\(\d+\))?( ?=.*)?|\(\d+\)|\([a-zA-Z]\)( ?=.*)?|Col\.? ?\d+")
_DASHES = "-−–—"


def stacks(sheet: Sheet, main: Row, belongs_above: Callable[[Row], bool]) -> list[Tidy]:
    """The ways to take the header around a row, from the shallowest to the deepest."""
    index = sheet.rows.index(main)
    upper: list[Row] = []
    for row in reversed(sheet.rows[max(index - _MOST_ROWS, 0) : index]):
        if row.number != main.number - len(upper) - 1 or not belongs_above(row):
            break
        upper.insert(0, row)
    found, lower = list[Tidy](), list[Row]()
    for end in range(index + 1, min(index + _MOST_ROWS + 1, len(sheet.rows)) + 1):
        row = sheet.rows[end - 1]
        if row is not main:
            if _is_key(row):
                found.pop()
            elif _may_be_titles(row):
                lower.append(row)
            else:
                break
        head = [*upper, main, *lower]
        labels = _labels(sheet, head)
        titles = {at: title_of(each) for at, each in labels.items()}
        found.append(Tidy(sheet, main, titles, sheet.rows[end:], sheet.rows[:index], head, labels))
    return found


def _is_key(row: Row) -> bool:
    """Whether it is letters such as A, B, C=A-B, by which a filing refers to its columns."""
    filled = row.filled()
    is_each_once = len(filled) == len({cell for _, cell in filled}) > 2
    return is_each_once and all(isinstance(c, str) and _KEY.fullmatch(c) for _, c in filled)


def _may_be_titles(row: Row) -> bool:
    """Whether it has no figure, other than a lone dash, which beside units stands for none."""
    filled = [(at, cell) for at, cell in row.filled() if text_of(cell).strip(_DASHES)]
    return any(at for at, _ in filled) and all(
        is_text(cell) and not month_number(cell) and not re.match(r"\W*\d", wording(cell).rest)
        for _, cell in filled
    )


def _unpivoted(cell: Cell) -> Cell:
    """Cost, for a pivot table's "Sum of Cost"."""
    return re.sub(r"\b(Sum of|Somme de) ", "", cell) if isinstance(cell, str) else cell


def _labels(sheet: Sheet, rows: list[Row]) -> dict[int, list[Label]]:
    ends = {first: last.column for first, last in sheet.formatting.merges}
    labels: dict[int, list[Label]] = {}
    for depth, row in enumerate(rows):
        filled = [(at, cell) for at, cell in row.filled() if text_of(cell).strip(_DASHES)]
        for at, cell in filled:
            place = Place(row.number, at)
            last = ends.get(place, at)
            # With no merge, a title spans the blanks beside it that have titles under them.
            while (
                place not in ends
                and len(filled) > 1
                and not row.at(last + 1)
                and any(lower.at(last) and lower.at(last + 1) for lower in rows[depth + 1 :])
            ):
                last += 1
            for position in range(at, last + 1):
                if position == at or any(lower.at(position) for lower in rows[depth + 1 :]):
                    labels.setdefault(position, []).append(Label(_unpivoted(cell), place))
    return dict(sorted(labels.items()))
