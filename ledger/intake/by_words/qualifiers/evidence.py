"""Where titles leave a column's part in doubt, the arithmetic between the columns settles it."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from itertools import islice

from ledger.intake.by_words.shapes.tidy import Table
from ledger.intake.cells import Row
from ledger.intake.values.numbers import figure_in, number_in

_DIGITS_BEYOND_CHANCE = 5
SAMPLE = 500
"""How many rows are looked at."""


def figures_in(table: Table, *positions: int) -> Iterator[list[Decimal]]:
    """From the first rows that have a figure other than zero in each of the columns."""
    numbers = ([figure_in(row.at(at)) for at in positions] for row in table.rows)
    return islice(filter(all, numbers), SAMPLE)


def always(table: Table, holds: Callable[..., bool], *positions: int) -> bool:
    rows = list(figures_in(table, *positions))
    return bool(rows) and all(holds(*figures) for figures in rows)


def has_gas(table: Table, row: Row) -> bool:
    return any(number_in(row.at(at)) for at in table.volumes_at)


def is_close(worked_out: Decimal, written: Decimal) -> bool:
    tolerance = Decimal("0.6") if written == int(written) else Decimal("0.02")
    return abs(worked_out - written) <= tolerance


def multiplies(quantity: Decimal, rate: Decimal, dollars: Decimal) -> bool:
    return is_close(quantity * rate, dollars)


def is_round(figure: Decimal) -> bool:
    """Whether it has so few digits that others could add up to it by chance."""
    return len(figure.normalize().as_tuple().digits) < _DIGITS_BEYOND_CHANCE
