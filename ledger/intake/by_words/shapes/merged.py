"""Cells merged over several rows, as Excel shows them."""

from bisect import bisect_left, bisect_right

from ledger.intake.by_words.shapes.tidy import Table
from ledger.intake.cells import Fault, Place, Row


def spread_merges(table: Table) -> None:
    """Each row gets the name or date that it shows. An amount is never given to two."""
    if not table.sheet.formatting.merges:
        return
    amounts = {column.position for column in table.header.candidates if column.field.is_amount}
    by_number = {row.number: row for row in table.rows}
    numbers = sorted(by_number)
    for first, last in table.sheet.formatting.merges:
        if not (top := by_number.get(first.row)):
            continue
        covered = numbers[bisect_left(numbers, first.row) : bisect_right(numbers, last.row)]
        for row in map(by_number.__getitem__, covered):
            _cover(row, top, first, last, first.column in amounts)


def _cover(row: Row, top: Row, first: Place, last: Place, is_amount: bool) -> None:
    shown, merge = top.at(first.column), f"{first}:{last}"
    for position, hidden in row.filled():
        if first.column <= position <= last.column and Place(row.number, position) != first:
            cause = f"the merged cell {merge} hides a value here. Unmerge it, and check both."
            row.put(position, "" if hidden == shown else Fault(cause))
    if row is not top and shown and not row.at(first.column):
        cause = f"one amount is merged over {merge}. Unmerge it, and give each row its share."
        row.put(first.column, Fault(cause) if is_amount else shown, None if is_amount else first)
