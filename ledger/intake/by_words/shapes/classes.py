"""Sales by rate class, or as system gas and direct purchase, added up to the month's."""

import re
from collections.abc import Iterable, Iterator

from ledger.grouping import grouped_by
from ledger.intake.by_words.shapes.tidy import Table
from ledger.intake.by_words.shapes.titles import Rank
from ledger.intake.cells import Cell, Row, text_of
from ledger.intake.facts.layouts import RATE_CLASS, SYSTEM_SALES
from ledger.intake.layout import AMOUNTS
from ledger.intake.values.columns import Record
from ledger.model.money import ZERO
from ledger.model.names import name_key
from ledger.remedies import Answer


def add_direct_purchase(table: Table, records: Iterable[Record]) -> Iterator[Record]:
    """Make up the throughput, where a column of system sales has stood in for it."""
    system, direct = table.columns["throughput_m3"], table.columns["direct_purchase_m3"]
    known = table.titles.column(table.tidy.titles[system.position])
    if not known or known.field != SYSTEM_SALES or system.rank is Rank.ANSWERED:
        yield from records
        return
    for row, values, cells in records:
        parts = {c.field.name: str(row.place(c.position)) for c in (system, direct)}
        places = "+".join((cells or {}).get(name, place) for name, place in parts.items())
        whole = {system.field.name: sum(values[name] for name in parts)}
        yield Record(row, values | whole, (cells or {}) | {system.field.name: places})


def add_up_classes(table: Table, records: Iterable[Record]) -> Iterator[Record]:
    assert table.when
    when = table.when.field.name
    months = grouped_by(lambda record: record.values[when], records)
    amounts = {c.field.name: c.position for c in table.own_columns(AMOUNTS)}
    for parts in months.values():
        row, values, cells = parts[0]
        if len(parts) == 1:
            yield parts[0]
        elif _are_named_apart(table, parts) and _has_no_total(table, parts, amounts):
            _refuse_unsigned_deductions(table, parts, amounts)
            for name, at in amounts.items():
                values = values | {name: sum((part.values[name] for part in parts), ZERO)}
                places = (str(part.row.place(at)) for part in parts if part.values[name])
                cells = (cells or {}) | {name: "+".join(places) or str(row.place(at))}
            yield Record(row, values, cells)


def is_deduction(name: Cell) -> bool:
    return re.match(r"\W*(less|moins)\b", text_of(name), re.IGNORECASE) is not None


def _refuse_unsigned_deductions(table: Table, parts: list[Record], amounts: Iterable[str]) -> None:
    for row, values, _ in parts:
        if is_deduction(table.cell(row, RATE_CLASS.name)) and any(
            values[name] > 0 for name in amounts
        ):
            message = "is to be taken off, but would be added. Give its volumes a minus sign."
            table.remarks.refuse(message, row.number)


def _class_of(table: Table, row: Row) -> str:
    return name_key(text_of(table.cell(row, RATE_CLASS.name)))


def _are_named_apart(table: Table, parts: list[Record]) -> bool:
    """Whether each has its own class. A schedule may give one figure only as a whole."""
    first_rows: dict[str, int] = {}
    for row, _, _ in parts:
        name = _class_of(table, row)
        is_unnamed = not table.tidy.is_schedule and first_rows and not all([name, *first_rows])
        if name in first_rows or is_unnamed:
            titles = [t for at, t in table.other_columns().items() if t and row.at(at)][:2]
            table.remarks.ask(
                f"repeats row {first_rows.get(name, parts[0].row.number)}, which has the same "
                "month. The parts of a month each need a rate class of their own, and a month that "
                "is given twice needs only its right row.",
                row.number,
                *(Answer("column", f"{t}={RATE_CLASS.name}", "if that names them") for t in titles),
            )
            return False
        first_rows[name] = row.number
    return True


def _has_no_total(table: Table, parts: list[Record], amounts: Iterable[str]) -> bool:
    for part in parts:
        given = [name for name in amounts if part.values[name]]
        others = [o.values for o in parts if o is not part and any(o.values[n] for n in given)]
        is_sum = len(others) > 1 and all(part.values[n] == sum(o[n] for o in others) for n in given)
        if is_sum or (others and not _class_of(table, part.row)):
            table.remarks.refuse(
                "may be the sum of the month's other rows, and would double them. If it is, call "
                'it "Total"; if it is a class, give the month as one row.',
                part.row.number,
            )
            return False
    return True
