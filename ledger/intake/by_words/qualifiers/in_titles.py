"""Finding the marks of a whole sheet: in its name, its titles, its remarks and its footnotes."""

import re
from itertools import pairwise

from ledger.intake.by_words.formats import comments_on
from ledger.intake.by_words.marks import FAMILIES, STATES, USUAL, Mark, marks_in, union, wording
from ledger.intake.by_words.qualifiers.marked import Marked
from ledger.intake.by_words.qualifiers.statements import Setting, Statement, in_text
from ledger.intake.by_words.shapes.tidy import Label, Table, title_of
from ledger.intake.cells import Row, text_of
from ledger.intake.layout import AMOUNTS, FIGURES, Holds
from ledger.intake.values.numbers import number_in
from ledger.intake.values.texts import folded

_NEVER_SURE = frozenset({Mark.VOID, Mark.FORECAST, Mark.CREDIT, Mark.DEBIT})
"""A title alone never drops a sheet's rows, or turns their signs."""
_OF_ROWS_ONLY = frozenset({Mark.BALANCE, Mark.TAX, Mark.PAYMENT})
_NEGATIVE = r"[^.,;]*(bracket|parenth|negati)"
_OF_BALANCES = re.compile(
    rf"(debit|refund|rembours)[^.,;]*positi|positi\w+\W+(\w+ ){{0,3}}debit|from \(to\)"
    rf"|(credit|recoveries|collections){_NEGATIVE}"
)
_OF_COSTS = re.compile(
    r"(payments|costs|purchases|expenses|paiements|couts|achats) (are|shown|in|sont|en|entre)\b"
    + _NEGATIVE
)
_OPPOSITE = "suggests that its signs are the opposite of the books', in which {} is positive."
_FOOTNOTE = re.compile(r"([*†‡]+|[¹²⁴-⁹]|\(\d\)|\[\d\])\s*(.+)", re.DOTALL)


def find_in_titles(table: Table, marked: Marked) -> None:
    """Mark the sheet. A doubtful mark is only a legend where rows or columns have their own."""
    nearer = marked.of_any_row().union(
        *(marks_in(title) & STATES for title in table.tidy.titles.values()),
        *(column.marks for column in table.own_columns()),
    )
    explained = union(family for family in FAMILIES if family & nearer) | _OF_ROWS_ONLY
    if table.sheet.formatting.struck:
        explained |= {Mark.VOID}
    if not _only_grows(table):
        explained |= {Mark.CUMULATIVE}
    taken = {
        label
        for position, labels in table.tidy.labels.items()
        for label in labels
        if _is_its_columns(table, position, label)
    }
    comments = comments_on(table.sheet).items()
    # In a schedule, a comment on a month is about that month alone.
    last_row = table.tidy.header_row - 1 if table.tidy.is_schedule else table.tidy.header_row
    above = [Label(text, place) for place, text in comments if place.row <= last_row]
    for label in (each for each in (*table.texts, *above) if each not in taken):
        statement = in_text(text := text_of(label.cell), Setting.TITLE)
        if statement and (not statement.is_sure or statement.marks & (_NEVER_SURE | _OF_ROWS_ONLY)):
            marks = statement.marks - explained
            if table.answers.is_named and not label.place:
                marks -= STATES  # An answer has overruled the sheet's name.
            if table.options.through and not wording(statement.text).is_plain:
                marks -= {Mark.FORECAST}  # It has been said where the forecast starts.
            statement = statement._replace(marks=marks, is_sure=False) if marks else None
        statement = _opposite_signs_in(table, text) or statement
        if statement := marked.settled(statement):
            marked.sheet.append((statement, label.place))
    doubts = [
        *(_opposite_signs_in(table, column.title) for column in table.own_columns()),
        *(Statement(note, wording(note).marks) for note in table.notes),
    ]
    marked.sheet += [(each, None) for each in map(marked.settled, doubts) if each]


def _opposite_signs_in(table: Table, text: str) -> Statement | None:
    """The doubt that a text such as "Debit balances are positive" raises."""
    money = [field for field in table.layout.fields if field.holds is Holds.MONEY]
    is_of_balances = any(field.credit_is_positive for field in money)
    pattern, positive = (_OF_BALANCES, "a credit") if is_of_balances else (_OF_COSTS, "a cost")
    if money and pattern.search(folded(text[:500])):
        return Statement(text, frozenset({Mark.OPPOSITE}), because=_OPPOSITE.format(positive))
    return None


def _is_its_columns(table: Table, position: int, label: Label) -> bool:
    """Whether a text above a column's title is about that column alone."""
    title, said = table.tidy.titles[position], wording(text_of(label.cell)).marks
    for column in table.header.candidates:
        if column.position == position:
            return column.field.holds in FIGURES and said <= column.marks | {Mark.ACTUAL}
    is_other_version = said <= STATES and table.titles.column(title[-1:]) is not None
    return is_other_version or bool(marks_in(title) & {Mark.DERIVED, Mark.TAX})


def _only_grows(table: Table) -> bool:
    """Whether the figures could be running totals, as a title such as "Year to date" suggests."""
    amounts, party = table.own_columns(AMOUNTS), table.layout.party
    if not amounts or Mark.CUMULATIVE not in marks_in(title_of(table.texts)):
        return False
    rows = (r for r in table.rows if table.cell(r, party) == table.cell(table.rows[0], party))
    figures = [figure for row in rows if (figure := number_in(row.at(amounts[0].position)))]
    return len(figures) > 1 and all(a < b for a, b in pairwise(figures))


def find_in_footnotes(table: Table, marked: Marked) -> None:
    """Mark the rows that carry a remark's sign, such as * or (1), unless a title carries it."""
    titles = list(map(table.title, table.tidy.titles))
    for label in list(table.texts):
        if not (found := _FOOTNOTE.fullmatch(text_of(label.cell))):
            continue
        sign, statement = found[1], in_text(found[2], Setting.TITLE)
        signed = re.compile(rf"(?<![*†‡]){re.escape(sign)}$")
        if not statement or statement.marks <= USUAL or any(map(signed.search, titles)):
            continue
        if rows := [row for row in table.rows if _strip_sign(row, signed)]:
            table.texts.remove(label)
            marked.add(statement._replace(insists=True), *rows)


def _strip_sign(row: Row, signed: re.Pattern[str]) -> bool:
    cells = [(at, cell) for at, cell in row.filled() if isinstance(cell, str)]
    bare = {at: signed.sub("", cell).rstrip() for at, cell in cells if signed.search(cell)}
    for at, cell in bare.items():
        row.put(at, cell)
    return bool(bare)
