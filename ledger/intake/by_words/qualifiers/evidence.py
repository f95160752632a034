"""Where titles leave a column's part in doubt, the arithmetic between the columns settles it."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from itertools import islice

from ledger.intake.by_words.shapes.tidy import Table
from ledger.intake.cells import Row
from ledger.intake.layout import Holds
from ledger.intake.values.numbers import number_in
from ledger.model.money import ZERO

SAMPLE = 500
"""How many rows are looked at."""


def figures_in(table: Table, *positions: int) -> Iterator[list[Decimal]]:
    """From the first rows that have a figure other than zero in each of the columns."""
    numbers = ([number_in(row.at(at)) or ZERO for at in positions] for row in table.rows)
    return islice(filter(all, numbers), SAMPLE)


def always(table: Table, holds: Callable[..., bool], *positions: int) -> bool:
    rows = list(figures_in(table, *positions))
    return bool(rows) and all(holds(*figures) for figures in rows)


def has_gas(table: Table, row: Row) -> bool:
    volumes = (column for column in table.own_columns() if column.field.holds is Holds.VOLUME)
    return any(number_in(row.at(column.position)) for column in volumes)


def is_close(worked_out: Decimal, written: Decimal) -> bool:
    return abs(worked_out - written) <= (
        Decimal("0.6") if written == int(written) else Decimal("0.02")
    )
