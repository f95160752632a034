"""One amount in several columns: debit and credit, or two currencies."""

import re

from ledger.intake.by_words.answers import IGNORE
from ledger.intake.by_words.marks import FOREIGN, SIDES, Mark, wording
from ledger.intake.by_words.qualifiers.currency import FOREIGN_AMOUNT, find_other_currency
from ledger.intake.by_words.qualifiers.evidence import figures_in
from ledger.intake.by_words.qualifiers.marked import Marked
from ledger.intake.by_words.qualifiers.other_columns import ask_about_figures
from ledger.intake.by_words.qualifiers.statements import Statement
from ledger.intake.by_words.qualifiers.tax import find_tax
from ledger.intake.by_words.shapes.tidy import Table
from ledger.intake.by_words.shapes.titles import Column, Rank
from ledger.intake.cells import Cell, Fault, Row, quoted
from ledger.intake.layout import Holds
from ledger.intake.values.numbers import figure_in, number_in
from ledger.remedies import Answer

_IDENTIFIER = re.compile(r"#|\bn(o|um\w*)\b|code|line|account|che|chq", re.IGNORECASE)


def choose_money_columns(table: Table) -> None:
    amounts = [field.name for field in table.layout.fields if field.holds is Holds.MONEY]
    for at, title in table.other_columns().items():
        words = wording(title)
        if amounts and words.is_plain and words.marks <= SIDES and any(figures_in(table, at)):
            answers = (Answer("column", f"{title}={n}", "if so") for n in (*amounts, IGNORE))
            message = f"it is not known what the figures of {quoted(title)} are."
            table.ask_about_header(message, *answers)
    if (money := table.layout.money) and money.name in table.columns:
        find_other_currency(table, table.columns[money.name])
        find_tax(table, table.columns[money.name])
        if not table.tidy.is_schedule:
            _ask_about_parts(table, table.columns[money.name])
            ask_about_figures(table, table.columns[money.name])


def merge_money_columns(table: Table, marked: Marked) -> None:
    """Give each row one cell for each amount, marked as the column was that it came from."""
    for main in table.own_columns({Holds.MONEY}):
        sources = sorted(table.columns_of(main.field), key=_preference)
        if len(sources) == 1 and not main.marks & SIDES:
            continue
        table.columns[main.field.name] = main._replace(marks=frozenset())
        for row in table.rows:
            filled = [column for column in sources if row.at(column.position)]
            not_nil = [column for column in filled if number_in(row.at(column.position)) != 0]
            first, *rest = not_nil or filled[:1] or [main]
            cell = _with_the_rest(table, marked, row, first, rest)
            _mark(marked, row, first, first.marks, main.field.name)
            row.put(main.position, cell, None if first == main else row.place(first.position))


def _preference(column: Column) -> tuple[bool, bool, bool]:
    return bool(column.marks & SIDES), bool(column.marks & FOREIGN), Mark.CAD not in column.marks


def _mark(marked: Marked, row: Row, column: Column, marks: frozenset[Mark], field: str) -> None:
    """Mark a row as its column is. An answer about the column's title can turn its side."""
    if marks & SIDES:
        marked.add(Statement(column.title, marks & SIDES, True, field), row)
    statements = marked.rows[row]  # Even with none, the row is then one whose terms are looked at.
    if marks - SIDES:
        statements.append(Statement(column.title, marks - SIDES, True, field))


def _with_the_rest(
    table: Table, marked: Marked, row: Row, first: Column, rest: list[Column]
) -> Cell:
    """The first cell, which the rest may repeat in its own currency or under its side."""
    cell, name = row.at(first.position), first.field.name
    for other in rest:
        again = row.at(other.position)
        if not other.marks & SIDES:
            row.put(table.column_for(FOREIGN_AMOUNT).position, again, row.place(other.position))
            marked.rows[row] = [
                s._replace(field=FOREIGN_AMOUNT.name)
                if s.field == name and s.marks & FOREIGN
                else s
                for s in marked.rows[row]
            ]
            _mark(marked, row, other, other.marks, FOREIGN_AMOUNT.name)
        elif first.marks & SIDES or abs(figure_in(again)) != abs(figure_in(cell)):
            return Fault(
                f"the row has amounts under both {quoted(first.title)} and {quoted(other.title)}. "
                "If both count, give each its own row."
            )
        else:
            _mark(marked, row, other, other.marks & SIDES, name)
    return cell


def _ask_about_parts(table: Table, main: Column) -> None:
    """Ask whether "Gas cost" is only a part of the cost, as it may be beside tolls."""
    if main.rank is not Rank.GUESSED or "total" in main.title.casefold():
        return
    for at, title in table.other_columns().items():
        is_explained = wording(title).marks or _IDENTIFIER.search(title)
        if not is_explained and any(figures_in(table, at)):
            table.ask_about_header(
                f"{quoted(main.title)} may be only part of the {main.field.name}, as "
                f'{quoted(title)} has figures too. If so, add a column "Total cost" of their sum.',
                Answer("column", f"{main.title}={main.field.name}", "if it is the whole"),
            )
            return
