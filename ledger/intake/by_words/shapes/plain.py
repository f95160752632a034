"""Which rows around a plain table's header are data, and which are headings, remarks or broken."""

import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise

from ledger.intake.by_words.shapes.tidy import Label, Table
from ledger.intake.by_words.shapes.totals import mentions_total
from ledger.intake.cells import Cell, Row, text_of
from ledger.intake.layout import FIGURES
from ledger.intake.values.dates import MONTH_BY_WORD, is_month, month_of
from ledger.intake.values.numbers import is_number
from ledger.intake.values.texts import folded

_A_LABEL = re.compile(r":|(ed by|é par)$", re.IGNORECASE)
_LIKE_A_ROW = re.compile(r"^\d+[-/.]\w+[-/.]|[\t|]|([;,])[^ ]*\1|;.*;.*;|^\w+\W+[\d, ]+$")
"""A line that starts with a date, or that another delimiter would have split."""


def sort_rows(table: Table) -> None:
    """Leave in `rows` only those that may be data."""
    _take_repeated_headers(table)
    # In a table of one column, a lone cell is a whole row.
    if table.layout.one_of or sum(field.required for field in table.layout.fields) > 1:
        _take_remarks(table)
        _take_headings(table)
    if table.sheet.delimiter:
        _refuse_spills(table)


def _take_repeated_headers(table: Table) -> None:
    """Drop those that an export repeats on each page. Under other titles, each heads a block."""
    tidy = table.tidy
    head, titles = {row.cells for row in tidy.head}, {row.cells for row in tidy.banner}
    before = [above for above, row in pairwise(table.rows) if row.cells in head]
    repeated = head | titles if before else head
    table.rows = [row for row in table.rows if row.cells not in repeated]
    has_blocks = any(len(row.filled()) == 1 and row.cells not in repeated for row in before)
    if has_blocks and tidy.banner and len(tidy.banner[-1].filled()) == 1:
        table.rows.insert(0, tidy.banner[-1])
        table.tidy = replace(tidy, banner=tidy.banner[:-1])


def _take_remarks(table: Table) -> None:
    rows = table.rows
    while rows and _is_remark(table, rows[-1]):
        table.footer.insert(0, rows.pop())


def _is_remark(table: Table, row: Row) -> bool:
    """Whether it is words alone, or a label with its value, and not a row cut short."""
    (_, first), *others = row.filled()
    if mentions_total(first) or (table.when and is_month(row.at(table.when.position))):
        return False
    if not others:
        return _is_words(first)
    figures = [column.position for column in table.own_columns(FIGURES)]
    is_label = isinstance(first, str) and (_A_LABEL.search(first) or table.titles.column((first,)))
    return bool(is_label) and _is_words(first) and not any(is_number(row.at(at)) for at in figures)


def _is_words(cell: Cell) -> bool:
    text = cell if isinstance(cell, str) else ""
    has_words = any(word not in MONTH_BY_WORD for word in re.findall(r"[^\W\d]{2,}", folded(text)))
    return has_words and not _LIKE_A_ROW.search(text)


def _take_headings(table: Table) -> None:
    lone = {row for row in table.rows if len(row.cells) - row.cells.count("") == 1}
    if not lone:
        return
    data: list[Row] = []
    for row in reversed(table.rows):
        if data and row in lone and _is_heading(table, row, data[-1]):
            ((position, cell),) = row.filled()
            table.headings.setdefault(data[-1], []).insert(0, Label(cell, row.place(position)))
        else:
            data.append(row)
    table.rows = data[::-1]


def _is_heading(table: Table, row: Row, below: Row) -> bool:
    """Whether a lone cell heads the rows below: words, a date that they lack, or their month."""
    ((position, cell),) = row.filled()
    if not table.when or position != table.when.position:
        return is_month(cell) or (_is_words(cell) and not mentions_total(cell))
    if is_month(cell) and isinstance(cell, str) and below.at(position):
        return text_of(below.at(position)).startswith(f"{month_of(cell)}-")
    return not mentions_total(cell) and (not below.at(position) or _is_words(cell))


def _refuse_spills(table: Table) -> None:
    """Refuse the rows in which a stray delimiter has pushed cells to the right."""
    width = max(table.tidy.titles) + 1
    wide = [row for row in table.rows if len(row.cells) > width]
    if not wide:
        return
    # A pushed cell may land in an empty last column, leaving only a row that is too long.
    commonest = Counter(len(row.cells) for row in table.rows).most_common(1)[0][0]
    usual = max(commonest, *(len(row.cells) for row in table.tidy.head))
    figures = table.own_columns(FIGURES)
    ends_in_figure = any(c.position == width - 1 and c.field.required for c in figures)
    spilled = {
        row
        for row in wide
        if any(row.cells[width:])
        or (len(row.cells) > usual and row.cells[width - 1] and not ends_in_figure)
    }
    delimiter = table.sheet.delimiter
    example = ', such as "1,234.56"' if delimiter == "," else ""
    for row in spilled:
        table.remarks.refuse(
            "the row has more cells than the header has titles. Put quotation marks around any "
            f"value that contains {delimiter!r}{example}, or give the extra column a title.",
            row.number,
        )
    table.drop(spilled)
