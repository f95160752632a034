"""From the cells of one column to their values."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from ledger.errors import Concern
from ledger.intake.by_words.answers import SKIP
from ledger.intake.cells import (
    BadCell,
    Cell,
    Row,
    Unsettled,
    cells_at,
    check_usable,
    quoted,
    text_of,
)
from ledger.intake.layout import AMOUNTS, DATES, Column
from ledger.intake.remarks import Remarks
from ledger.intake.values.figures import FigureReader
from ledger.intake.values.texts import plain_names, read_name
from ledger.remedies import Answer

Reader = Callable[[Cell], object]
UNREADABLE = object()
"""In place of the value of a cell whose fault has been reported."""
_A_LABEL = re.compile(r"^[^\W\d]{4}\D*$|[^\W\d]{4} [^\W\d]{4}")
"""Words where a date belongs, such as Average."""


class _Blank(BadCell):
    pass


def read_column(column: Column, rows: Sequence[Row], read: Reader, remarks: Remarks) -> list[Any]:
    """Each distinct cell is read once: a long file has few dates and few names. Blank is None."""
    cells = cells_at(rows, column.position)
    values: dict[Cell, object] = dict.fromkeys(cells)
    faults: dict[Cell, BadCell] = {}
    plain = _plain_values(values, read)
    if len(plain) == len(values):
        return list(map(plain.__getitem__, cells))
    for cell in [cell for cell in values if cell not in plain]:
        try:
            check_usable(cell)
            if cell and (value := read(cell)) != "":
                values[cell] = value
            elif column.field.required:
                raise _Blank("the cell is blank. Fill it in.")
        except BadCell as fault:
            values[cell], faults[cell] = UNREADABLE, fault.with_traceback(None)
    values |= plain
    if faults:
        _report(
            column,
            ((r, faults[c]) for r, c in zip(rows, cells, strict=True) if c in faults),
            remarks,
        )
    if isinstance(read, FigureReader) and read.unrounded:
        for row, cell in zip(rows, cells, strict=True):
            if cell in read.unrounded:
                message = f"{quoted(cell)} is rounded to {read.places} places, as {values[cell]:f}."
                where, name = row.where(column.position), column.field.name
                remarks.tell(Concern.READING, message, where, name, kind=f"rounded {name}")
    return [values[cell] for cell in cells]


def ask_about_blank(name: str, row: Row, position: int, remarks: Remarks) -> None:
    remarks.ask(
        "the cell is blank. Write 0 if there was none, or else the figure.",
        row.where(position),
        Answer("fill", f"{name}=0", "if every such blank means none"),
        column=name,
    )


def _plain_values(cells: Iterable[Cell], read: Reader) -> dict[Cell, object]:
    if isinstance(read, FigureReader):
        return read.plain(cells)
    return plain_names(cells) if read is read_name else {}


def _report(column: Column, faults: Iterable[tuple[Row, BadCell]], remarks: Remarks) -> None:
    has_asked = False
    for row, fault in faults:
        text = text_of(row.at(column.position))
        if isinstance(fault, _Blank) and column.field.holds in AMOUNTS:
            ask_about_blank(column.field.name, row, column.position, remarks)
        elif column.field.holds in DATES and _A_LABEL.search(text):
            skip = Answer("mark", f"{text}={SKIP}", "if the row is not to be posted")
            remarks.ask(str(fault), row.where(column.position), skip, column=column.field.name)
        elif not (has_asked and isinstance(fault, Unsettled)):
            remarks.refuse(str(fault), row.where(column.position), column.field.name)
        has_asked |= isinstance(fault, Unsettled)
