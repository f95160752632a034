"""Figures outside the table that is read: above its header, or beside a schedule's months."""

import re
from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal
from difflib import get_close_matches

from ledger.errors import Concern
from ledger.intake.by_words.answers import IGNORE, SKIP, ignoring
from ledger.intake.by_words.marks import USUAL, wording
from ledger.intake.by_words.shapes.tidy import Stray, Table
from ledger.intake.by_words.shapes.totals import mentions_total
from ledger.intake.cells import Cell, Row, column_letters, quoted, text_of
from ledger.intake.layout import TEXTS
from ledger.intake.values.dates import MONTH_BY_WORD, is_date
from ledger.intake.values.numbers import is_number, is_text, number_in, sum_of
from ledger.intake.values.texts import folded
from ledger.model.money import ZERO
from ledger.remedies import Answer

_DATE_OR_NUMBER = re.compile(r"[\W\d]{0,9}([^\W\d]{3,9}\W{1,2})?\d[\W\d]*")
_NO_AMOUNT = re.compile(
    r"#|\b(no|num\w*|id|code|ref\w*|invoice|account|acct|g/?l|contract|page|year|phone|ext)\b"
)
_A_CHARGE = re.compile(r"\b(tolls?|peages?|transport\w*|storage|pipelines?|fees?|charges?)\b")
_SMALLEST_AMOUNT = 100
"""Under a title that is not known, a smaller figure is a price, a rate or a heat value."""
_ALIKE = 10
"""A month's figure is within this many times those of the months beside it."""


def look_above_the_header(table: Table) -> None:
    """Question rows that sorting has left there, or another table whose costs count too."""
    titles, header_row = Row(0, ()), table.tidy.header_row
    for row in table.tidy.banner:
        if _is_like_the_rows(table, row):
            table.remarks.refuse(
                f"this looks like data, but is above the header in row {header_row}. "
                "Move it below the header; or, if it is another table, to a sheet of its own.",
                row.number,
            )
        elif len(row.filled()) > 1 and not any(is_number(c) or is_date(c) for c in row.cells):
            titles = row
        elif (amounts := set(_amounts(table, row, titles))) and not amounts & _sums(table):
            _ask_about_row(table, row)


def _is_like_the_rows(table: Table, row: Row) -> bool:
    texts = [
        text_of(row.at(column.position))
        for column in table.own_columns()
        if column.field.holds not in TEXTS
        and (column.field.required or column.field.name in table.layout.one_of[:1])
    ]
    is_data = len(texts) > 1 and all(map(_DATE_OR_NUMBER.fullmatch, texts))
    return is_data and not table.tidy.is_schedule


def _amounts(table: Table, row: Row, titles: Row) -> Iterator[Decimal]:
    """Its figures that may be costs, by their titles or by the date or the words before them."""
    filled, money = row.filled(), table.layout.money
    words = " ".join(cell for _, cell in filled if is_text(cell))
    if not table.layout.is_invoiced or mentions_total(words) or wording(words).marks - USUAL:
        return
    has_date = any(is_date(cell) for _, cell in filled)
    is_a_line = is_date(filled[0][1]) or _A_CHARGE.search(folded(words))
    for at, cell in filled[1:]:
        figure, title = number_in(cell), text_of(titles.at(at))
        if not figure or is_date(cell):
            continue
        label = title or text_of(row.at(at - 1))
        known = table.titles.column((label,))
        is_other = known or wording(label).marks - USUAL or _NO_AMOUNT.search(folded(label))
        is_titled = title and (has_date or _A_CHARGE.search(folded(title)))
        may_be = (is_a_line or is_titled) and abs(figure) >= _SMALLEST_AMOUNT
        if (title and known and known.field == money) or (may_be and not is_other):
            yield figure


def _sums(table: Table) -> set[Decimal]:
    """What a summary of the table could say: its cost in all, or by any column's word or month."""
    costs, sums = table.costs_at, defaultdict[object, Decimal](Decimal)
    for row in table.rows:
        if not any(map(mentions_total, row.cells)):
            cost = sum_of(map(row.at, costs))
            words = [(at, cell) for at, cell in row.filled() if not is_number(cell)]
            month = text_of(row.at(table.when.position))[:7] if table.when else ""
            for key in (None, month, *words):
                sums[key] += cost
    return set(sums.values())


def _ask_about_row(table: Table, row: Row) -> None:
    texts = [text_of(cell) for _, cell in row.filled()]
    name = next((text for text in texts if not (is_number(text) or is_date(text))), texts[0])
    if table.answers.about("mark", name) == SKIP:
        table.remarks.warn(Concern.LEFT_OUT, "not posted, as was answered.", row.number)
        return
    table.remarks.ask(
        f"{quoted(name)} has an amount, but stands above the header in row "
        f"{table.tidy.header_row}, where nothing is read. If it counts, move it under that header.",
        row.number,
        Answer("mark", f"{name}={SKIP}", "if it is not to be posted"),
    )


def look_beside_the_months(table: Table) -> None:
    """Ask about a column whose month or name is missing or mistyped, unless it is a total."""
    for at, strays in table.tidy.strays.items():
        title, letter = strays[0].title, column_letters(at)
        if not any(map(_is_like_the_others, strays)) or all(map(_sums_up, strays)):
            continue
        if title and not _is_nearly_a_month(title):
            continue
        if table.answers.about("column", letter) == IGNORE:
            message = f"column {letter} is not read, as was answered."
            table.remarks.warn(Concern.UNREAD, message, table.tidy.header_row)
            continue
        fault = f"its title, {quoted(title)}, is not a month" if title else "no title"
        table.remarks.ask(
            f"column {letter} has figures like those beside it, but {fault}. If they count, "
            "title it as those are.",
            strays[0].row,
            ignoring(letter, "if they are not to be posted"),
        )


def _is_like_the_others(stray: Stray) -> bool:
    size = abs(stray.figure)
    return any(size / _ALIKE <= abs(other) <= size * _ALIKE for other in stray.beside)


def _sums_up(stray: Stray) -> bool:
    """Whether it is its line's total or average. In a line of prices, any figure may be."""
    total, count = sum(stray.beside, ZERO), len(stray.beside) or 1
    is_price = all(abs(figure) < _SMALLEST_AMOUNT for figure in stray.beside)
    return is_price or any(abs(each - stray.figure) <= count for each in (total, total / count))


def _is_nearly_a_month(title: Cell) -> bool:
    if isinstance(title, datetime):
        return True
    text = folded(text_of(title))
    if wording(text).marks - USUAL or mentions_total(text):
        return False
    words = re.findall("[a-z]{3,}", text)
    is_misspelt = any(get_close_matches(word, MONTH_BY_WORD, 1, 0.8) for word in words[:1])
    return is_misspelt or bool(re.fullmatch(r"\d+[-/.]\d+([-/.]\d+)?", text))
