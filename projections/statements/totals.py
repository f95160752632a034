"""The row under a table's rule."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from ledger.model.money import ZERO
from projections.report import Cell, Row


def total_of(rows: Iterable[Row], key: str) -> Decimal:
    return sum((cell for row in rows if isinstance(cell := row.get(key), Decimal)), ZERO)


def total_row(rows: Sequence[Row], label_key: str, keys: Iterable[str]) -> list[Row]:
    """As `Table.totals` takes it: one row, or none for an empty table."""
    total: dict[str, Cell] = {key: total_of(rows, key) for key in keys}
    return [total | {label_key: "Total"}] if rows else []
