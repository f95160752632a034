"""The top edge of a schedule, and what the labels along its edges say."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ledger.intake.by_words.marks import Mark, state_in, wording
from ledger.intake.by_words.shapes.headers import Vocabulary
from ledger.intake.by_words.shapes.stacked import stacks
from ledger.intake.by_words.shapes.tidy import Label, Tidy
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
class Caption:
    """What the labels of a row, or of a column, say of the figures in it."""

    when: Label | None = None
    name: Label | None = None
    titles: list[Label] = field(default_factory=list)
    states: list[Label] = field(default_factory=list)
    """Such as Actual or Budget."""
    remarks: list[Label] = field(default_factory=list)
    is_total: bool = False


class Axis(NamedTuple):
    stack: Tidy
    columns: dict[int, Caption]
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
        if texts and all(state_in(text) or is_title(text, vocabulary) for text in texts):
            stack = each
    stack = _with_its_heading(stack, vocabulary) or stack
    columns = {at: understand(labels, vocabulary) for at, labels in stack.labels.items()}
    dated = {at: caption.when.cell for at, caption in columns.items() if caption.when}
    # Among months, a quarter is their total.
    kept = [at for at, cell in dated.items() if not _is_quarter(cell)] or list(dated)
    kept += [at for at, c in columns.items() if c.is_total and not c.when and at > min(kept)]
    return Axis(stack, {at: caption for at, caption in columns.items() if at in kept})


def names_across(stack: Tidy, vocabulary: Vocabulary) -> Axis | None:
    """The top edge where each supplier or class has its own columns."""
    fields = {at: vocabulary.meaning(title) for at, title in stack.titles.items()}
    dates_at = next((at for at, f in fields.items() if f and f.holds in DATES), None)
    columns = {
        at: understand(labels, vocabulary) for at, labels in stack.labels.items() if at != dates_at
    }
    named = [at for at, caption in columns.items() if caption.name]
    titled = [at for at in named if any(_is_amount(t.cell, vocabulary) for t in columns[at].titles)]
    has_titles = any(caption.titles for caption in columns.values())
    block = None if has_titles else _with_its_heading(stack, vocabulary)
    if dates_at is None or len(named if block else titled) < 2:
        return None
    return Axis(block or stack, columns, dates_at)


def _with_its_heading(stack: Tidy, vocabulary: Vocabulary) -> Tidy | None:
    """With the first block's title moved under the top edge, if it stands above that."""
    above = [row for row in stack.banner if row not in stack.head]
    filled = above[-1].filled() if above else []
    if len(filled) != 1 or not _is_amount(title_and_year(filled[0][1], vocabulary)[0], vocabulary):
        return None
    return replace(stack, banner=above[:-1], rows=[above[-1], *stack.rows])


def title_and_year(cell: Cell, vocabulary: Vocabulary) -> tuple[Cell, str]:
    """The parts of a block's heading that ends with its year, as "Volumes (m³), 2025" does."""
    parts = _BEFORE_A_YEAR.fullmatch(text_of(cell))
    return (parts[1], parts[2]) if parts and _is_amount(parts[1], vocabulary) else (cell, "")


def is_row_of_months(row: Row) -> bool:
    filled = row.filled()
    months = {month_of(cell) or text_of(cell) for at, cell in filled if at and _is_month(cell)}
    has_total = any(mentions_total(cell) for at, cell in filled if at)
    has_figures = any(is_number(cell) and not _is_year(cell) for _, cell in filled)
    return len(months) + has_total > 1 and not has_figures and not _is_month(row.at(0))


def understand(labels: Sequence[Label], vocabulary: Vocabulary) -> Caption:
    caption, year = Caption(), ""
    is_by_month = any(_is_month(label.cell) for label in labels)
    for label in labels:
        text = text_of(label.cell)
        if _is_month(label.cell):
            month, state = _month_and_state(label.cell)
            is_bare = year and month_number(month)
            caption.when = label._replace(cell=f"{month} {year}" if is_bare else month)
            if state:
                caption.states.append(label._replace(cell=state))
        elif _is_year(label.cell):
            year = text
        elif is_total_label(text):
            caption.is_total = True
        elif state_in(text) and (is_by_month or wording(text).marks):
            caption.states.append(label)
        elif is_title(text, vocabulary):
            caption.titles.append(label)
        elif mentions_total(text) and not caption.name:
            caption.is_total = True
        elif caption.name or is_number(label.cell):
            caption.remarks.append(label)
        else:
            caption.name, *marks = _name_and_mark(label)
            caption.remarks[:0] = marks
    return caption


def _name_and_mark(label: Label) -> list[Label]:
    """The parts of "Michigan Gas (US$)" or "Parkway*", as another block may have no mark."""
    parts = _AFTER_A_NAME.fullmatch(text_of(label.cell))
    if parts and (parts[2] or wording(parts[3]).is_plain):
        return [label._replace(cell=cell) for cell in (parts[1], parts[2] or parts[3])]
    return [label]


def is_title(text: str, vocabulary: Vocabulary) -> bool:
    """Whether it says what figures are, as opposed to whose they are."""
    known = vocabulary.meaning((text,))
    words = wording(text)
    is_rate = Mark.DERIVED in words.marks and set(words.other_words) <= {"reference", "to"}
    is_a_field = bool(known and (known.holds not in TEXTS or not known.required))
    return is_a_field or words.is_plain or is_rate


def _is_amount(cell: Cell, vocabulary: Vocabulary) -> bool:
    known = vocabulary.meaning((text_of(cell),))
    return known is not None and known.holds in AMOUNTS


def _month_and_state(cell: Cell) -> tuple[Cell, str]:
    """The parts of "May 2012 Forecast", "May (F)" or "May*"."""
    if isinstance(cell, str) and (parts := _AFTER_A_MONTH.fullmatch(cell)):
        return parts[1], parts[2]
    if isinstance(cell, str) and (marks := wording(cell).marks):
        return wording(cell).rest.strip(" ()-–,"), " ".join(sorted(marks))
    return cell, ""


def _is_month(cell: Cell) -> bool:
    """Whether it is a month; or a quarter, by which rates are often kept."""
    return is_month(_month_and_state(cell)[0]) or _is_quarter(cell)


def _is_quarter(cell: Cell) -> bool:
    """Whether it is one. T1 needs its year, as it is also a rate class."""
    return _QUARTER.fullmatch(text_of(cell)) is not None


def _is_year(cell: Cell) -> bool:
    return _YEAR.fullmatch(text_of(cell)) is not None


def _dates_or_qualifies(row: Row) -> bool:
    """Whether a row above the months gives their years, or says which are actual."""
    cells = [cell for at, cell in row.filled() if at]
    texts = [text_of(cell) for cell in cells if not _is_year(cell)]
    is_labelled_year = bool(row.at(0)) and len(cells) == 1 and not texts
    return bool(cells) and not is_labelled_year and all(map(state_in, texts))
