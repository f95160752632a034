"""Finding the marks of a whole sheet: in its name, its titles and its remarks."""

from itertools import pairwise

from ledger.intake.by_words.marks import FAMILIES, STATES, Mark, marks_in, union, wording
from ledger.intake.by_words.qualifiers.marked import Marked
from ledger.intake.by_words.qualifiers.sides import opposite_signs_in
from ledger.intake.by_words.qualifiers.statements import Setting, Statement, in_text
from ledger.intake.by_words.shapes.tidy import Label, Table
from ledger.intake.cells import text_of
from ledger.intake.layout import FIGURES
from ledger.intake.values.numbers import number_in

_NEVER_SURE = frozenset({Mark.VOID, Mark.FORECAST, Mark.CREDIT, Mark.DEBIT})
"""A title alone never drops a sheet's rows, or turns their signs."""
_OF_ROWS_ONLY = frozenset({Mark.BALANCE, Mark.TAX, Mark.PAYMENT})


def find_in_titles(table: Table, marked: Marked) -> None:
    """A doubtful one is only a legend where the rows or the columns have marks of their own."""
    nearer = marked.of_any_row().union(
        *(marks_in(title) & STATES for title in table.tidy.titles.values()),
        *(column.marks for column in table.own_columns()),
    )
    explained = union(family for family in FAMILIES if family & nearer) | _OF_ROWS_ONLY
    explained |= {Mark.VOID} if table.sheet.formatting.struck else set()
    explained |= set() if _only_grows(table) else {Mark.CUMULATIVE}
    taken = {
        label
        for position, labels in table.tidy.labels.items()
        for label in labels
        if _is_its_columns(table, position, label)
    }
    comments = table.sheet.formatting.comments.items()
    # In a schedule, a comment on a month is about that month alone.
    last_row = table.tidy.header_row - table.tidy.is_schedule
    above = [Label(text, place) for place, text in comments if place.row <= last_row]
    for label in (each for each in (*table.texts, *above) if each not in taken):
        statement = in_text(text := text_of(label.cell), Setting.TITLE)
        if statement and (not statement.is_sure or statement.marks & (_NEVER_SURE | _OF_ROWS_ONLY)):
            is_answered = table.is_named and not label.place
            marks = statement.marks - explained - (STATES if is_answered else set())
            if table.options.through and not wording(statement.text).is_plain:
                marks -= {Mark.FORECAST}  # It has been said where the forecast starts.
            statement = statement._replace(marks=marks, is_sure=False) if marks else None
        statement = opposite_signs_in(table, text) or statement
        if statement := marked.settled(statement):
            marked.sheet.append((statement, label.place))
    doubts = [
        *(opposite_signs_in(table, column.title) for column in table.own_columns()),
        *(Statement(note, wording(note).marks) for note in table.notes),
    ]
    marked.sheet += [(each, None) for each in map(marked.settled, doubts) if each]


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
    column = next((column for column in table.own_columns() if column.field.is_amount), None)
    party = table.position(table.layout.party)
    if not column or not any(Mark.CUMULATIVE in wording(text_of(t)).marks for t, _ in table.texts):
        return False
    names = [row.at(party) if party is not None else "" for row in table.rows]
    rows = (row for row, name in zip(table.rows, names, strict=True) if name == names[0])
    figures = [figure for row in rows if (figure := number_in(row.at(column.position)))]
    return len(figures) > 1 and all(a < b for a, b in pairwise(figures))
