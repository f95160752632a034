"""From the cells of a table's columns to each row's values."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ledger.errors import Concern
from ledger.intake.cells import BadCell, Cell, Row, Unsettled, cells_at, check_usable, quoted
from ledger.intake.layout import Field
from ledger.intake.remarks import Remarks, Where
from ledger.intake.values.figures import FigureReader
from ledger.intake.values.texts import plain_names, read_name
from ledger.remedies import Answer

Reader = Callable[[Cell], object]
UNREADABLE = object()
"""In place of the value of a cell whose fault has been reported."""
_BLANK = "the cell is blank. Fill it in."


class Record(NamedTuple):
    row: Row
    values: dict[str, Any]
    """By field. A blank cell is None, and an absent column is left out."""
    cells: dict[str, str] | None = None
    """The cell of each value that is not in its row and its field's column."""


def read_column(
    rows: Sequence[Row], position: int, field: Field, read: Reader, remarks: Remarks
) -> list[Any]:
    """Each row's value, or None for a blank. A cell that recurs is read only once."""
    cells = cells_at(rows, position)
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
            elif field.required:
                raise blank_amount(field.name) if field.is_amount else BadCell(_BLANK)
        except BadCell as fault:
            values[cell], faults[cell] = UNREADABLE, fault.with_traceback(None)
    values |= plain
    if faults:
        placed = zip(rows, cells, strict=True)
        _report(((r.where(position), faults[c]) for r, c in placed if c in faults), field, remarks)
    if isinstance(read, FigureReader) and read.rounded_cells:
        for row, cell in zip(rows, cells, strict=True):
            if cell in read.rounded_cells:
                message = f"{quoted(cell)} is rounded to {read.places} places, as {values[cell]:f}."
                kind = f"rounded {field.name}"
                remarks.warn(Concern.READING, message, row.where(position), field.name, kind)
    return [values[cell] for cell in cells]


def records_of(
    rows: Sequence[Row], columns: Mapping[str, list[Any]], positions: Mapping[str, int]
) -> Iterator[Record]:
    """The values of the columns, which are by field, in each row that could be read."""
    bad = {rows[at] for each in columns.values() for at, v in enumerate(each) if v is UNREADABLE}
    for row, each in zip(rows, zip(*columns.values(), strict=True), strict=True):
        if row in bad:
            continue
        values, cells = dict(zip(columns, each, strict=True)), None
        if moved := row.moved:
            own = (name for name in columns if values[name] is not None)
            cells = {name: str(moved[positions[name]]) for name in own if positions[name] in moved}
        yield Record(row, values, cells)


def blank_amount(name: str) -> BadCell:
    return BadCell(
        "the cell is blank. Write 0 if there was none, or else the figure.",
        Answer("fill", f"{name}=0", "if every such blank means none"),
        column=name,
    )


def _plain_values(cells: Iterable[Cell], read: Reader) -> dict[Cell, object]:
    if isinstance(read, FigureReader):
        return read.plain(cells)
    return plain_names(cells) if read is read_name else {}


def _report(faults: Iterable[tuple[Where, BadCell]], field: Field, remarks: Remarks) -> None:
    has_asked = False
    for where, fault in faults:
        if not (has_asked and isinstance(fault, Unsettled)):
            remarks.report(fault, where, field.name)
        has_asked |= isinstance(fault, Unsettled)
