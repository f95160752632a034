"""The further lines of an invoice, which leave blank all that they share with its first."""

from decimal import Decimal
from itertools import accumulate, pairwise

from ledger.errors import Concern
from ledger.intake.by_words.shapes.tidy import Table
from ledger.intake.by_words.shapes.totals import mentions_total
from ledger.intake.cells import Row, cells_at
from ledger.intake.values.numbers import is_number, is_text, sum_of
from ledger.model.money import ZERO

_NEAR = Decimal("0.25")
"""A figure this near the sum of all above it may be a total that is out of date."""
_FURTHER_LINE = "has no date or name, and is read as a further line of the row above."


def fill_out_further_lines(table: Table) -> None:
    """Give each its invoice's date, name and number, and its marks, such as Void or USD."""
    if not (table.layout.is_invoiced and table.when) or (party := table.party_at) is None:
        return
    dates, reference = table.when.position, table.position("reference")
    if "" not in cells_at(table.rows, dates):
        return
    costs = table.costs_at
    amounts = [sum_of(map(row.at, costs)) for row in table.rows]
    sums, earlier = list(accumulate(amounts, initial=ZERO)), set[Decimal]()
    formulas = {place.row for place in table.sheet.formatting.sums}
    for index, (above, row) in enumerate(pairwise(table.rows), start=1):
        earlier.add(sums[index - 1])
        amount, so_far = amounts[index], sums[index]
        follows = row.number == above.number + 1 and above.at(dates) and above.at(party)
        is_same = reference is None or row.at(reference) in ("", above.at(reference))
        if not (follows and is_same and amount) or row.at(dates) or row.at(party):
            continue
        is_near = abs(amount - so_far) <= so_far * _NEAR
        may_be_a_total = (
            row.number in formulas
            or any(map(mentions_total, (*row.cells, above.at(dates), above.at(party))))
            or so_far - amount in earlier
            or (index > 1 and amount > amounts[index - 1] and is_near)
        )
        is_part = reference is not None and above.at(reference) and amount < amounts[index - 1]
        if not may_be_a_total and (is_part or _is_described(row, above)):
            _continue(table, row, above)


def _is_described(row: Row, above: Row) -> bool:
    """Whether it says what it is for, where the line above does."""
    return any(is_text(cell) and is_text(above.at(at)) for at, cell in row.filled())


def _continue(table: Table, row: Row, above: Row) -> None:
    read = {c.position: c.field for c in table.all_columns}
    for at, cell in above.filled():
        field = read.get(at)
        is_shared = not field.is_amount if field else not is_number(cell)
        if is_shared and not row.at(at):
            row.put(at, cell, above.place(at))
    table.remarks.warn(Concern.READING, _FURTHER_LINE, row.number)
