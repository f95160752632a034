"""The marks found in a table, once the user's answers are taken in."""

import re
from collections import defaultdict

from ledger.errors import Refusal
from ledger.intake.by_words.answers import POST, SKIP
from ledger.intake.by_words.marks import (
    CURRENCIES,
    OF_MONEY,
    OF_VOLUMES,
    STATES,
    Mark,
    union,
    wording,
)
from ledger.intake.by_words.qualifiers.statements import Statement
from ledger.intake.by_words.shapes.tidy import Table
from ledger.intake.by_words.shapes.titles import CURRENCY, SIDE, Column
from ledger.intake.cells import Place, Row
from ledger.intake.layout import Holds

_ONLY_AS_ANSWERS = {
    POST: [],
    SKIP: [Mark.VOID],
    Mark.TOLL: [Mark.TOLL],
    Mark.OPPOSITE: [Mark.OPPOSITE],
}


class Marked:
    def __init__(self, table: Table) -> None:
        self.rows: defaultdict[Row, list[Statement]] = defaultdict(list)
        self.sheet: list[tuple[Statement, Place | None]] = []
        self._answers = table.answers
        self._relevant = _relevant(table)

    def sure(self, row: Row, field: str = "") -> frozenset[Mark]:
        """Those of the whole row, or else of one of its cells."""
        return union(s.marks for s in self.rows.get(row, ()) if s.is_sure and s.field == field)

    def of_sheet(self) -> frozenset[Mark]:
        return union(statement.marks for statement, _ in self.sheet if statement.is_sure)

    def of_any_row(self) -> frozenset[Mark]:
        return union(s.marks for statements in self.rows.values() for s in statements)

    def answered(self, text: str) -> Statement | None:
        """A statement for any text that has an answer, whether or not its words are known."""
        return Statement(text) if self._answers.about("mark", text) else None

    def says(self, row: Row, text: str) -> bool:
        """Whether the text has already marked the row, as anything but the debit it would be."""
        return any(s.text == text and s.marks != {Mark.DEBIT} for s in self.rows.get(row, ()))

    def add(self, statement: Statement | None, *rows: Row) -> None:
        if settled := self.settled(statement):
            for row in rows:
                self.rows[row].append(settled)

    def settled(self, statement: Statement | None) -> Statement | None:
        """With the user's answer in place of what it says. None if it could change nothing."""
        if not statement:
            return None
        if answer := self._answers.about("mark", statement.text):
            statement = statement._replace(marks=meaning_of(answer), is_sure=True, because="")
        elif not statement.marks:
            return statement
        marks = statement.marks & self._relevant
        return statement._replace(marks=marks) if marks else None


def meaning_of(answer: str) -> frozenset[Mark]:
    if answer.casefold() in _ONLY_AS_ANSWERS:
        return frozenset(_ONLY_AS_ANSWERS[answer.casefold()])
    if not wording(answer).is_plain:
        raise Refusal(
            f'"{answer}" is not a meaning of a mark. Write {POST}, {SKIP}, or a word such as USD, '
            "credit, GJ, toll or estimate."
        )
    return wording(answer).marks


def has_no_unit(column: Column) -> bool:
    """Whether it holds prices, and its title does not say if they are in dollars or cents."""
    is_stated = column.in_cents or re.search(r"\$|dollar", column.title, re.IGNORECASE)
    return column.field.holds is Holds.UNIT_PRICE and not is_stated


def _relevant(table: Table) -> set[Mark]:
    """The marks that could change a figure of this layout."""
    fields = table.titles.fields
    marks = {Mark.VOID, Mark.CUMULATIVE}
    if table.layout.is_actual:
        marks |= STATES | {Mark.BALANCE}
    if CURRENCY.name in fields:
        marks |= CURRENCIES
    if SIDE.name in fields:
        marks |= OF_MONEY | {Mark.TAX, Mark.OPPOSITE}
    if table.layout.is_invoiced and "volume_m3" in fields:
        marks |= {Mark.PAYMENT, Mark.TOLL}
    if any(map(has_no_unit, table.own_columns())):
        marks.add(Mark.CENTS)
    if any(name.endswith("_m3") for name in fields):
        marks |= OF_VOLUMES
    return marks
