"""The top edge of a schedule, and what the labels along its edges say."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ledger.intake.by_words.marks import Mark, state_in, wording
from ledger.intake.by_words.shapes.headers import Vocabulary
from ledger.intake.by_words.shapes.stacked import Stack, stacks
from ledger.intake.by_words.shapes.tidy import Label
from ledger.intake.by_words.shapes.totals import is_total_label, mentions_total
from ledger.intake.cells import Cell, Row, Sheet, text_of
from ledger.intake.layout import AMOUNTS, DATES, TEXTS
from ledger.intake.values.dates import is_month, month_number, month_of
from ledger.intake.values.numbers import is_number

_YEAR = re.compile(r"(19|20|21)\d\d")
_BEFORE_A_YEAR = re.compile(rf"(\D.*?)[-–,: ]* ({_YEAR.pattern})")
_AFTER_A_NAME = re.compile(r"(.*?[\w.])\s*(?:([*†‡]+)|\(([^()]+)\))")
_AFTER_A_MONTH = re.compile(r"(.*?\w)\s*(\*+|\(\w{1,9}\)|\b[Ee]st\b|\b[AEF]\b)")
_QUARTER = re.compile(r"Q[1-4]|[QT][1-4][ -]\d{4}|\d{4}[ -][QT][1-4]")


@dataclass(slots=True)
class Path:
    """What the labels of a row, or of a column, say of the figures in it."""

    when: Label | None = None
    name: Label | None = None
    titles: list[Label] = field(default_factory=list)
    states: list[Label] = field(default_factory=list)
    """Such as Actual or Budget."""
    remarks: list[Label] = field(default_factory=list)
    is_total: bool = False


class Axis(NamedTuple):
    stack: Stack
    columns: dict[int, Path]
    """Those that hold figures. The others hold the rows' labels."""
    dates_at: int | None = None
    """The column of dates, where they run down the side."""


def months_across(sheet: Sheet, rows: Iterable[Row], vocabulary: Vocabulary) -> Axis | None:
    main = next(filter(is_row_of_months, rows), None)
    if main is None:
        return None
    stack, *deeper = stacks(sheet, main, _dates_or_qualifies)
    for each in deeper:
        under = [ls[-1].cell for ls in each.labels.values() if any(_is_month(c) for c, _ in ls)]
        texts = [text_of(cell) for cell in under if not _is_month(cell)]
        if texts and all(_is_state(text) or is_title(text, vocabulary) for text in texts):
            stack = each
    stack = _with_its_heading(stack, vocabulary) or stack
    paths = {at: understand(labels, vocabulary) for at, labels in stack.labels.items()}
    if any(path.when and not _is_quarter(path.when.cell) for path in paths.values()):
        # Among months, a quarter is their total.
        paths = {at: p for at, p in paths.items() if not (p.when and _is_quarter(p.when.cell))}
    first = min(at for at, path in paths.items() if path.when)
    return Axis(stack, {at: p for at, p in paths.items() if p.when or (p.is_total and at > first)})


def names_across(stack: Stack, vocabulary: Vocabulary) -> Axis | None:
    """Each supplier or class has its own columns: under its name, or under the block's title."""
    fields = {at: vocabulary.meaning(title) for at, title in stack.titles.items()}
    dates_at = next((at for at, f in fields.items() if f and f.holds in DATES), None)
    columns = {
        at: understand(labels, vocabulary) for at, labels in stack.labels.items() if at != dates_at
    }
    named = [at for at, path in columns.items() if path.name]
    titled = [at for at in named if any(_is_amount(t.cell, vocabulary) for t in columns[at].titles)]
    block = (
        None if any(p.titles for p in columns.values()) else _with_its_heading(stack, vocabulary)
    )
    if dates_at is None or len(named if block else titled) < 2:
        return None
    return Axis(block or stack, columns, dates_at)


def _with_its_heading(stack: Stack, vocabulary: Vocabulary) -> Stack | None:
    """The first block's title may stand above the top edge, and is then moved under it."""
    above = [row for row in stack.above if row not in stack.head]
    filled = above[-1].filled() if above else []
    if len(filled) != 1 or not _is_amount(title_and_year(filled[0][1], vocabulary)[0], vocabulary):
        return None
    return replace(stack, above=above[:-1], body=[above[-1], *stack.body])


def title_and_year(cell: Cell, vocabulary: Vocabulary) -> tuple[Cell, str]:
    """A block's heading may end with its year, as in "Volumes (m³), 2025"."""
    parts = _BEFORE_A_YEAR.fullmatch(text_of(cell))
    return (parts[1], parts[2]) if parts and _is_amount(parts[1], vocabulary) else (cell, "")


def is_row_of_months(row: Row) -> bool:
    filled = row.filled()
    months = {month_of(cell) or text_of(cell) for at, cell in filled if at and _is_month(cell)}
    has_total = any(mentions_total(cell) for at, cell in filled if at)
    has_figures = any(is_number(cell) and not _is_year(cell) for _, cell in filled)
    return len(months) + has_total > 1 and not has_figures and not _is_month(row.at(0))


def understand(labels: Sequence[Label], vocabulary: Vocabulary) -> Path:
    path, year = Path(), ""
    is_by_month = any(_is_month(label.cell) for label in labels)
    for label in labels:
        text = text_of(label.cell)
        if _is_month(label.cell):
            month, state = _month_and_state(label.cell)
            is_bare = year and month_number(month)
            path.when = label._replace(cell=f"{month} {year}" if is_bare else month)
            path.states += [label._replace(cell=state)] if state else []
        elif _is_year(label.cell):
            year = text
        elif is_total_label(text):
            path.is_total = True
        elif _is_state(text) and (is_by_month or wording(text).marks):
            path.states.append(label)
        elif is_title(text, vocabulary):
            path.titles.append(label)
        elif mentions_total(text) and not path.name:
            path.is_total = True
        elif path.name or is_number(label.cell):
            path.remarks.append(label)
        else:
            path.name, *path.remarks = *_name_and_mark(label), *path.remarks
    return path


def _name_and_mark(label: Label) -> list[Label]:
    """Such as "Michigan Gas (US$)" or "Parkway*", which another block may have without its mark."""
    parts = _AFTER_A_NAME.fullmatch(text_of(label.cell))
    if parts and (parts[2] or wording(parts[3]).is_plain):
        return [label._replace(cell=cell) for cell in (parts[1], parts[2] or parts[3])]
    return [label]


def is_title(text: str, vocabulary: Vocabulary) -> bool:
    """Whether it says what figures are, as opposed to whose they are."""
    known = vocabulary.meaning((text,))
    words = wording(text)
    is_rate = Mark.DERIVED in words.marks and set(words.other_words) <= {"reference", "to"}
    return (
        bool(known and (known.holds not in TEXTS or not known.required))
        or words.is_plain
        or is_rate
    )


def _is_amount(cell: Cell, vocabulary: Vocabulary) -> bool:
    known = vocabulary.meaning((text_of(cell),))
    return known is not None and known.holds in AMOUNTS


def _month_and_state(cell: Cell) -> tuple[Cell, str]:
    """Such as "May 2012 Forecast", "May (F)" or "May*"."""
    if isinstance(cell, str) and (parts := _AFTER_A_MONTH.fullmatch(cell)):
        return parts[1], parts[2]
    if isinstance(cell, str) and (marks := wording(cell).marks):
        return wording(cell).rest.strip(" ()-–,"), " ".join(sorted(marks))
    return cell, ""


def _is_month(cell: Cell) -> bool:
    """Or a quarter, by which rates are often kept."""
    return is_month(_month_and_state(cell)[0]) or _is_quarter(cell)


def _is_quarter(cell: Cell) -> bool:
    """T1 needs its year, as it is also a rate class."""
    return _QUARTER.fullmatch(text_of(cell)) is not None


def _is_state(text: str) -> bool:
    return state_in(text) is not None


def _is_year(cell: Cell) -> bool:
    return _YEAR.fullmatch(text_of(cell)) is not None


def _dates_or_qualifies(row: Row) -> bool:
    """Whether a row above the months gives their years, or says which are actual."""
    cells = [cell for at, cell in row.filled() if at]
    texts = [text_of(cell) for cell in cells if not _is_year(cell)]
    is_labelled_year = bool(row.at(0)) and len(cells) == 1 and not texts
    return bool(cells) and not is_labelled_year and all(map(_is_state, texts))
