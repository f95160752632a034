"""Rows that are not to be posted, and rows whose marks need a word from the user."""

import re
from collections.abc import Callable, Iterator, Mapping
from datetime import date
from itertools import chain, permutations

from ledger.errors import Concern
from ledger.grouping import grouped_by
from ledger.intake.by_words.answers import POST, SKIP, ignoring
from ledger.intake.by_words.marks import (
    CURRENCIES,
    FOREIGN,
    OF_VOLUMES,
    SIDES,
    USUAL,
    Mark,
    union,
    wording,
)
from ledger.intake.by_words.qualifiers.evidence import has_gas, is_close
from ledger.intake.by_words.qualifiers.in_rows import STRUCK
from ledger.intake.by_words.qualifiers.marked import Marked
from ledger.intake.by_words.qualifiers.statements import Statement
from ledger.intake.by_words.shapes.tidy import Table
from ledger.intake.by_words.shapes.titles import ACCOUNT, UNIT, Column, Rank
from ledger.intake.cells import Cell, Row, cells_at, quoted, text_of
from ledger.intake.facts.layouts import RATE_CLASS
from ledger.intake.layout import AMOUNTS, FIGURES, Holds
from ledger.intake.values.numbers import figure_in, number_in
from ledger.model.money import ZERO
from ledger.model.months import Month
from ledger.remedies import Answer

_NOT_POSTED = frozenset({Mark.VOID, Mark.FORECAST, Mark.BALANCE, Mark.TAX, Mark.PAYMENT})
_MEANINGS = {Mark.THOUSANDS: ("$000", "10³m³", "$000 and 10³m³")}
_ALL_ROWS = "all the rows"
_NOT_APPLIED = frozenset({Mark.ESTIMATE, Mark.CUMULATIVE, Mark.OTHER_UNIT})


def weights(marked: Marked) -> dict[Row, int | None]:
    """What each marked row may count for in a total."""

    def weight(said: frozenset[Mark]) -> int | None:
        if said & _NOT_POSTED:
            return 0
        return None if said & FOREIGN else -1 if Mark.CREDIT in said else 1

    unknown = frozenset({Mark.VOID})
    return {row: weight(union(s.marks or unknown for s in ss)) for row, ss in marked.rows.items()}


def sort_by_status(table: Table, marked: Marked) -> dict[Row, frozenset[Mark]]:
    """Take out the rows that are not to be posted, and return them with their marks."""
    of_sheet = [statement for statement, _ in marked.sheet if statement.marks & _NOT_POSTED]
    if not (marked.rows or of_sheet):
        return {}
    left_out = {}
    for row in table.rows:
        statements = (*marked.rows.get(row, ()), *of_sheet)
        if said := next((s for s in statements if s.is_sure and s.marks & _NOT_POSTED), None):
            left_out[row] = said.marks
            how = "struck out" if said.text == STRUCK else f"marked {quoted(said.text)}"
            why = f"it {said.because}" if said.because else f"it is {how}."
            where = row.where(0) if table.tidy.is_schedule else row.number
            table.remarks.warn(Concern.LEFT_OUT, f"not posted, as {why}", where)
    table.drop(left_out)
    return left_out


def ask_about_doubts(table: Table, marked: Marked) -> None:
    for statement, place in marked.sheet:
        if any(_matters(table, marked, row, statement) for row in table.rows):
            _ask(table, statement, place.row if place else None, _ALL_ROWS)
    doubted = set()
    for row in filter(marked.rows.__contains__, table.rows):
        for statement in marked.rows[row]:
            if _matters(table, marked, row, statement):
                doubted.add(row)
                _ask(table, statement, row.number, "such rows")
    table.drop(doubted)


def warn_of_hidden(table: Table) -> None:
    """Warn of hidden figures, which count, as they do in Excel's SUM."""
    formatting, warn = table.sheet.formatting, table.remarks.warn
    if not (formatting.hidden_rows or formatting.hidden_columns):
        return
    positions = [column.position for column in table.own_columns(AMOUNTS) or table.own_columns()]
    for row in table.rows:
        for place in (row.place(at) for at in positions if row.at(at)):
            if place.row in formatting.hidden_rows:
                warn(Concern.MONEY, "is hidden, and is posted like any other row.", place.row)
            elif place.column in formatting.hidden_columns:
                warn(Concern.MONEY, "is in a hidden column, and is posted like any other.", place)


def _matters(table: Table, marked: Marked, row: Row, statement: Statement) -> bool:
    """Whether it is in doubt, and could change the row."""
    if statement.is_sure:
        return Mark.ESTIMATE in statement.marks and not table.layout.is_invoiced
    columns = table.own_columns()
    settled = marked.sure(row).union(*(c.marks | marked.sure(row, c.field.name) for c in columns))
    marks = statement.marks - USUAL
    for family in (CURRENCIES, OF_VOLUMES, SIDES):
        if family & settled - {Mark.THOUSANDS} and not statement.insists:
            marks -= family
    if has_gas(table, row):
        marks -= {Mark.TAX, Mark.PAYMENT}  # A row with gas in it is neither.
    if marks & FOREIGN and _works_out(table, row, statement.text):
        marks -= FOREIGN
    would_turn = (
        (Mark.DEBIT if column.field.credit_is_positive else Mark.CREDIT) in marks
        and figure_in(row.at(column.position)) > 0
        for column in table.own_columns(AMOUNTS)
    )
    return not statement.marks or bool(marks - SIDES) or any(would_turn)


def _works_out(table: Table, row: Row, text: str) -> bool:
    """Whether a text such as "US$15,000 @ 1.34" shows how the row's own amount was come by."""
    figures = [figure_in(each) for each in re.findall(r"\d[\d,]*(?:\.\d+)?", text)]
    dollars = ZERO if table.money_at is None else abs(figure_in(row.at(table.money_at)))
    products = (amount * rate for amount, rate in permutations(figures[:6], 2) if 1 < rate < 3)
    return bool(dollars) and any(is_close(each, dollars) for each in products)


def _ask(table: Table, statement: Statement, row: int | None, rows: str) -> None:
    text, meanings = statement.text, " or ".join(sorted(statement.marks - USUAL))
    if text == STRUCK:
        message = "is struck out. Does it count?"
    elif statement.field == ACCOUNT.name:
        kind, own = table.layout.name, table.layout.account or "their own account"
        message = f"{quoted(text)} is given as the account, but {kind} can go only to {own}."
    elif statement.because:
        message = f"{quoted(text)} {statement.because}"
    elif not meanings:
        message = f"{quoted(text)} is not a known mark, and may change what is posted."
    elif statement.marks & _NOT_APPLIED - {Mark.ESTIMATE}:
        message = f"{quoted(text)} suggests {meanings}. If so, put the figures right in the sheet."
    elif statement.under:
        said = f"{quoted(text)}, under {quoted(statement.under)},"
        message = f"{said} may mean {meanings} for the whole row, and change what is posted."
    else:
        message = f"{quoted(text)} may mean {meanings}, which would change what is posted."
    table.remarks.ask(message, row, *_answers(table, statement, rows))


def _answers(table: Table, statement: Statement, rows: str) -> Iterator[Answer]:
    text = statement.text
    for mark in sorted(statement.marks - USUAL - _NOT_POSTED - _NOT_APPLIED):
        for meaning in _MEANINGS.get(mark, [mark]):
            yield Answer("mark", f"{text}={meaning}", f"if that is so of {rows}")
    if Mark.FORECAST in statement.marks and rows == _ALL_ROWS and not wording(text).is_plain:
        yield Answer("through", "YYYY-MM", "if only the later months are forecasts")
    yield Answer("mark", f"{text}={POST}", f"to post {rows} as they stand")
    yield Answer("mark", f"{text}={SKIP}", f"to leave {rows} out")
    if statement.under:
        yield ignoring(statement.under)
    if statement.marks or table.tidy.is_schedule:
        return
    for column in (each for each in table.header.candidates if each.field in (ACCOUNT, UNIT)):
        if text in map(text_of, cells_at(table.rows, column.position)):
            yield ignoring(column.title)


def set_later_months_aside(table: Table, when: Column, days: Mapping[Row, date]) -> None:
    """Leave out the months that are not actuals yet: still blank, or after the last that is."""
    by_month = grouped_by(lambda row: Month.of(days[row]), days)
    figures = [c.position for c in table.own_columns(AMOUNTS) or table.own_columns(FIGURES)]

    def last_with(is_figure: Callable[[Cell], object]) -> Month | None:
        latest_first = sorted(by_month, reverse=True)
        cells = ((m, row.at(at)) for m in latest_first for row in by_month[m] for at in figures)
        return next((month for month, cell in cells if is_figure(cell)), None)

    def leave_out(after: Month | None, why: str) -> None:
        later = [by_month.pop(month) for month in sorted(by_month) if after and month > after]
        for row in chain(*later):
            table.remarks.warn(Concern.LEFT_OUT, why, row.where(when.position))
        table.drop(set(chain(*later)))

    # An order dated ahead is a fact already; a rate beside a later month is a forecast.
    is_ordered = when.field.holds is Holds.FIRST_OF_MONTH and when.rank is Rank.PLAIN
    if (through := table.options.through) and not is_ordered:
        leave_out(through, f"not posted, as it is later than {through.name}.")
    # A line of text that stops after its day was cut short; a blank row has its delimiters.
    is_cut = table.sheet.delimiter and when.field.holds is Holds.DATE
    filled = None if is_cut and any(len(row.cells) == 1 for row in table.rows) else last_with(bool)
    leave_out(filled, "not posted, as this month is still blank.")

    # Formulas show zeros in the months to come, and those would pass for "none".
    is_whole_month = table.tidy.is_schedule or table.layout.party == RATE_CLASS.name
    last = last_with(lambda cell: cell and number_in(cell) != 0) if is_whole_month else None
    if filled and last and last < filled and table.layout.is_actual and not through:
        table.remarks.ask(
            f"every figure after {last.name} is zero. Are those months still to come?",
            by_month[filled][0].where(when.position),
            Answer("through", last, "if they are"),
            Answer("through", filled, "if there truly was none"),
        )
