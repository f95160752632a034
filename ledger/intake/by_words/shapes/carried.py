"""What is written once for several rows: above them, merged over them, or on the first."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection
from decimal import Decimal
from itertools import accumulate, pairwise

from ledger.errors import Concern
from ledger.intake.by_words.marks import wording
from ledger.intake.by_words.shapes.tidy import Label, Table
from ledger.intake.by_words.shapes.titles import YEAR, Column
from ledger.intake.by_words.shapes.totals import mentions_total
from ledger.intake.cells import Fault, Place, Row, cells_at, quoted, text_of
from ledger.intake.layout import Field, Holds
from ledger.intake.values.dates import is_month
from ledger.intake.values.numbers import is_number, is_text, sum_of
from ledger.model.money import ZERO

_DITTO = ('"', "''", "〃", "”", "»", "ditto", "idem")
_NEAR = Decimal("0.25")
"""A figure this near the sum of all above it may be a total that is out of date."""
_FURTHER_LINE = "has no date or name, and is read as a further line of the row above."


def spell_out_dittos(table: Table) -> None:
    for at in [c.position for c in table.columns.values() if _may_be_ditto(table, c)]:
        if dittos := {c for c in set(cells_at(table.rows, at)) if text_of(c).casefold() in _DITTO}:
            for above, row in pairwise(table.rows):
                if row.at(at) in dittos:
                    row.put(at, above.at(at), above.place(at))


def _may_be_ditto(table: Table, column: Column) -> bool:
    """Whether it is of names, dates or marks. A posted row is known by its reference as it is."""
    is_named = column.field.name in (table.layout.party, "account") or column == table.when
    return is_named or column.field.holds is Holds.MARK


def carry_down(table: Table, with_totals: list[Row], sums: Collection[Row]) -> None:
    """Fill blanks from above. `sums` are the rows that add up others, and so may be totals."""
    party = table.titles.fields.get(table.layout.party)
    if table.headings:
        _from_headings(table, with_totals, party, sums)
    wanted = (table.when, table.columns.get(table.layout.party), table.columns.get(YEAR.name))
    columns = [column for column in wanted if column]
    carried = [column for column in columns if len(columns) > 1 and _is_written_once(table, column)]
    if not carried:
        return
    # A row with none of them may be a total that is wrong.
    named = {row for row in table.rows if any(row.at(column.position) for column in columns)}
    for above, row in pairwise(with_totals):
        is_next = row.number == above.number + 1 and row not in sums and len(row.filled()) > 1
        for column in carried:
            at, name = column.position, column.field.name
            if is_next and {above, row} <= named and above.at(at) and not row.at(at):
                row.put(at, above.at(at), above.place(at))
                message = f"is blank, and is read as {quoted(above.at(at))} from the row above."
                table.remarks.warn(Concern.READING, message, row.number, name, kind=name)


def _is_written_once(table: Table, column: Column) -> bool:
    """Whether it has blanks and never repeats itself. If it does, a blank is an omission."""
    at = column.position
    blanks = cells_at(table.rows, at).count("")
    is_usual = at == min(table.tidy.titles) or column.field.name == table.layout.party
    return blanks > (0 if is_usual else 1) and not any(
        above.at(at) and above.at(at) == row.at(at) and row.place(at) != above.place(at)
        for above, row in pairwise(table.rows)
    )


def _from_headings(
    table: Table, rows: list[Row], party: Field | None, sums: Collection[Row]
) -> None:
    current: dict[str, tuple[Field, Label]] = {}
    unused: dict[Label, None] = {}
    data = set(table.rows).difference(sums)
    for row in rows:
        for heading in table.headings.get(row, ()):
            field = table.layout.when if _is_a_date(table, heading) else party
            if field and not wording(text_of(heading.cell)).is_plain:
                current[field.name] = field, heading
            unused[heading] = None
        for field, heading in current.values():
            if row in data and not row.at(position := table.column_for(field).position):
                row.put(position, *heading)
                unused.pop(heading, None)
    for cell, place in unused:
        message = f"{quoted(cell)} is taken as a heading."
        table.remarks.warn(Concern.UNREAD, message, place.row if place else None, kind="heading")


def _is_a_date(table: Table, heading: Label) -> bool:
    cell, place = heading
    is_among_dates = table.when and place and place.column == table.when.position
    return is_month(cell) or bool(is_among_dates and not text_of(cell)[:1].isalpha())


def spread_merges(table: Table) -> None:
    """Give each row the name or date that a merged cell shows. An amount is never given to two."""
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


def fill_out_further_lines(table: Table) -> None:
    """Give an invoice's further lines its date, name and number, and its marks, such as USD."""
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
