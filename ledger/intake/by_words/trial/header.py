"""A trial balance's header, of one row or two, and what the user has said of its columns."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from itertools import pairwise

from ledger.errors import BadInput, Problem, Question, did_you_mean
from ledger.intake import limits
from ledger.intake.by_words.marks import wording
from ledger.intake.by_words.trial.titles import (
    CREDIT,
    DEBIT,
    Role,
    days_in,
    has,
    is_an_account,
    role_of,
    side_of,
    without_side,
    words,
)
from ledger.intake.cells import Cell, Row, Sheet, column_letters, quoted, text_of
from ledger.intake.values.numbers import is_number
from ledger.model.names import name_key
from ledger.remedies import Answer

ColumnAnswers = Sequence[tuple[str, str]]
"""Each is a column's title or letter, and what is said of it."""
_LONGEST_TITLE = 6
"""In words."""
_NO_BALANCES = (Role.OTHER, Role.EARLIER, Role.MOVEMENT)


class Meaning(StrEnum):
    ACCOUNT = "account"
    BALANCE = "balance"
    DEBIT = "debit"
    CREDIT = "credit"
    NEGATIVE_DEBIT = "negative_debit"
    NEGATIVE_CREDIT = "negative_credit"
    OPENING = "opening"
    CAD = "CAD"
    SUBACCOUNTS = "subaccounts"
    SEPARATE = "separate_accounts"
    IGNORE = "ignore"


NEGATIVE = {DEBIT: Meaning.NEGATIVE_DEBIT, CREDIT: Meaning.NEGATIVE_CREDIT}


@dataclass(slots=True)
class Header:
    sheet: Sheet
    banner: list[Row]
    number: int
    """That of its last row."""
    titles: dict[int, str]
    rows: list[Row]
    """Those under it."""
    is_sure: bool = True
    """Whether it has titles that are known for balances."""
    answers: dict[int, set[str]] = field(default_factory=dict)

    def title(self, position: int) -> str:
        return self.titles.get(position, "")

    def said(self, position: int) -> set[str]:
        return self.answers.get(position, set())

    def unanswered(self) -> list[str]:
        return [title for at, title in self.titles.items() if not self.said(at)]

    def positions(self) -> list[int]:
        """Of the columns that hold anything, and are not to be ignored."""
        filled = {at for row in self.rows for at, _ in row.filled()}
        return [at for at in sorted({*filled, *self.titles}) if Meaning.IGNORE not in self.said(at)]

    def name(self, position: int) -> str:
        """What an answer calls a column: its title, if that is its alone, or else its letter."""
        title, keys = self.title(position), map(name_key, self.titles.values())
        is_own = title.isprintable() and title and list(keys).count(name_key(title)) == 1
        return title if is_own else column_letters(position)

    def answer(self, position: int, meaning: str, when: str) -> Answer:
        return Answer("column", f"{self.name(position)}={meaning}", when)

    def problem(self, message: str, row: int | None = None) -> Problem:
        return Problem(message, self.sheet.file, self.sheet.name, row or self.number)

    def question(self, message: str, *answers: Answer, row: int | None = None) -> Question:
        place = self.sheet.file, self.sheet.name, row or self.number or None
        return Question(message, *place, answers=answers)

    def take(self, answers: ColumnAnswers) -> None:
        for text, meaning in answers:
            if not (known := next((m for m in Meaning if words(m) == words(meaning)), None)):
                fault = f"a column cannot be {quoted(meaning)}. Write one of {', '.join(Meaning)}."
                raise BadInput([self.problem(fault)])
            if not (found := self._titled(text)):
                hint = did_you_mean(text, self.titles.values()) or " Give its title or its letter."
                raise BadInput([self.problem(f"there is no column {quoted(text)}.{hint}")])
            for position in found:
                self.answers.setdefault(position, set()).add(known)

    def _titled(self, text: str) -> list[int]:
        """The columns that an answer names. A title over a debit and a credit names both."""
        key, titles = name_key(text), self.titles.items()
        width = max([len(row.cells) for row in self.rows] + [max(self.titles) + 1])
        return (
            [at for at, title in titles if name_key(title) == key]
            or [at for at in range(width) if column_letters(at) == text.upper()]
            or [at for at, title in titles if name_key(without_side(title)) == key]
        )


def find_header(sheet: Sheet, answers: ColumnAnswers) -> Header | None:
    """The first of the rows that look most like one."""
    rows, scores = sheet.rows, list[int]()
    for row in rows[: limits.ROWS_ABOVE_HEADER]:
        has_figures = any(_is_a_figure(text_of(cell)) for _, cell in row.filled())
        if has_figures and max(scores, default=0) > 1:
            break
        scores.append(likeness(row.cells, answers))
    if not any(scores):
        return None
    first = last = scores.index(max(scores))
    banner = rows[:first]
    if first + 1 < len(rows) and _is_a_second_row(rows[first + 1]):
        last += 1
    elif first and _is_a_first_row(rows[first - 1], rows[first]):
        first -= 1
        banner[first] = Row(rows[first].number, rows[first].cells[:1])  # A title may start there.
    titles = {at: _text(cell) for at, cell in rows[last].filled()}
    titles = _joined(rows[first], titles) if first < last else titles
    return Header(sheet, banner, rows[last].number, titles, rows[last + 1 :], max(scores) > 1)


def likeness(cells: Sequence[Cell], answers: ColumnAnswers = ()) -> int:
    """How much a row looks like the header: 0 if it cannot be."""
    titles = [text for text in map(text_of, cells) if text]
    if len(titles) < 2 or any(map(_is_a_figure, titles)):
        return 0
    sides = {side_of(title) for title in titles if len(title.split()) <= _LONGEST_TITLE}
    if sides >= {DEBIT, CREDIT}:
        return 3
    others = [title for title in titles if not is_an_account(title)]
    if len(others) == len(titles):
        return int(bool({*map(name_key, titles)} & {name_key(text) for text, _ in answers}))
    balances = (title for title in others if role_of(title) not in _NO_BALANCES)
    return 2 if any(map(_is_of_figures, balances)) else int(bool(others))


def _is_a_figure(text: str) -> bool:
    is_a_title = re.match(r"(19|20)\d\d( |$)|-$", text)
    return is_number(without_side(text)) and not is_a_title and not days_in(text)


def _is_of_figures(title: str) -> bool:
    is_known = role_of(title) is not Role.UNKNOWN or bool(days_in(title))
    return is_known and len(title.split()) <= _LONGEST_TITLE and not has("trial", title)


def _text(cell: Cell) -> str:
    return " ".join(text_of(cell).split())


def _is_a_second_row(row: Row) -> bool:
    """Whether it goes on with the titles, as a heading or an account's line does not."""
    texts = [text_of(cell) for _, cell in row.filled()]
    return sum(map(_is_of_figures, texts)) > 1 and not any(map(_is_a_figure, texts))


def _is_a_first_row(row: Row, below: Row) -> bool:
    """Whether it says something of the columns under it, as a report's title does not."""
    over = [text_of(cell) for at, cell in row.filled() if at and below.at(at)]
    is_short = len(over) > 1 or all(len(text.split()) < 4 for text in over)
    return is_short and any(_is_of_figures(text) or wording(text).is_plain for text in over)


def _joined(upper: Row, below: dict[int, str]) -> dict[int, str]:
    """The titles of two rows. An upper one reaches right, until another or a repeated lower."""
    above = {at: _text(cell) for at, cell in upper.filled()}
    for left, right in pairwise(below):  # A centred one may be over the second of two columns.
        is_a_pair = (side_of(below[left]), side_of(below[right])) == (DEBIT, CREDIT)
        if is_a_pair and left not in above and right in above:
            above[left] = above.pop(right)
    titles, group, seen = {}, "", set[str]()
    for at in sorted({*above, *below}):
        own = below.get(at, "")
        if at in above or own in seen:
            group, seen = above.get(at, ""), set()
        is_a_name = is_an_account(own) and not is_an_account(group)
        titles[at] = own if is_a_name else f"{group} {own}".strip()
        seen.add(own)
        if not (own and at) or is_an_account(titles[at]):
            group = ""
    return titles
