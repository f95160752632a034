"""A name or a date that is written once for several rows: above them, or beside the first."""

from collections.abc import Collection
from itertools import pairwise

from ledger.errors import Concern
from ledger.intake.by_words.marks import wording
from ledger.intake.by_words.shapes.tidy import Label, Table
from ledger.intake.by_words.shapes.titles import YEAR
from ledger.intake.cells import Row, cells_at, quoted, text_of
from ledger.intake.layout import Column, Field, Holds
from ledger.intake.values.dates import is_month

_DITTO = ('"', "''", "〃", "”", "»", "ditto", "idem")


def spell_out_dittos(table: Table) -> None:
    for at in [c.position for c in table.columns.values() if _may_be_ditto(table, c)]:
        dittos = {c for c in set(cells_at(table.rows, at)) if text_of(c).casefold() in _DITTO}
        for above, row in pairwise(table.rows) if dittos else ():
            if row.at(at) in dittos:
                row.put(at, above.at(at), above.place(at))


def _may_be_ditto(table: Table, column: Column) -> bool:
    """A reference is left as it is, since it is part of what a posted row is known by."""
    is_named = column.field.name in (table.layout.party, "account") or column == table.when
    return is_named or column.field.holds is Holds.MARK


def carry_down(table: Table, with_totals: list[Row], sums: Collection[Row]) -> None:
    """`sums` are the rows that add up those above them, and so may be totals."""
    party = table.titles.fields.get(table.layout.party)
    if table.headings:
        _from_headings(table, with_totals, party, sums)
    fields = filter(None, (table.layout.when, party, YEAR))
    columns = [table.columns[field.name] for field in fields if field.name in table.columns]
    carried = [column for column in columns if len(columns) > 1 and _is_written_once(table, column)]
    # A row with none of them may be a total that is wrong.
    named = {row for row in table.rows if carried and any(row.at(c.position) for c in columns)}
    for above, row in pairwise(with_totals) if carried else ():
        is_next = row.number == above.number + 1 and row not in sums and len(row.filled()) > 1
        for at, _, field, *_ in carried if is_next and above in named and row in named else ():
            if above.at(at) and not row.at(at):
                row.put(at, above.at(at), above.place(at))
                message = f"is blank, and is read as {quoted(above.at(at))} from the row above."
                table.remarks.tell(Concern.READING, message, row.number, field.name, field.name)


def _is_written_once(table: Table, column: Column) -> bool:
    """Where a column repeats itself from row to row, a blank in it is an omission."""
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
        for field, heading in current.values() if row in data else ():
            if not row.at(position := table.column_for(field).position):
                row.put(position, *heading)
                unused.pop(heading, None)
    for cell, place in unused:
        message = f"{quoted(cell)} is taken as a heading."
        table.remarks.tell(Concern.UNREAD, message, place.row if place else None, kind="heading")


def _is_a_date(table: Table, heading: Label) -> bool:
    cell, place = heading
    is_among_dates = table.when and place and place.column == table.when.position
    return is_month(cell) or bool(is_among_dates and not text_of(cell)[:1].isalpha())
