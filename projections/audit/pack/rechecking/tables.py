"""A table, and how its cells are written."""

import re
from collections.abc import Mapping, Sequence
from decimal import ROUND_HALF_UP, Decimal
from typing import Any, NamedTuple

ZERO = Decimal(0)
PRICES = "reference_price gpra_rate system_gas_fee commodity_recovery transport_reference unit_cost"
_CONTROL = re.compile(
    r"(?![\t\n\r])[\x00-\x1f\x7f-\x9f\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069\ud800-\udfff]"
)

Row = Mapping[str, Any]
"""By column. A cell that is left out is empty, and a key that is no column is not written."""


class Table(NamedTuple):
    title: str
    heading: str
    """The columns' names, with spaces between."""
    rows: Sequence[Row]
    notes: Sequence[str] = ()
    totalled: str = ""
    """The columns that the page adds up."""

    @property
    def columns(self) -> list[str]:
        return self.heading.split()


def rounded(value: Decimal, places: int = 2) -> Decimal:
    """Half away from zero."""
    return value.quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP) + ZERO


def trimmed(value: Decimal) -> Decimal:
    return Decimal(format(value.normalize(), "f")) + ZERO


def in_its_places(value: Decimal, column: str) -> Decimal:
    """Volumes and percentages are in full, prices have six places, and money has two."""
    if column.endswith(("_m3", "_percent")):
        return trimmed(value)
    return rounded(value, 6 if column in PRICES.split() else 2)


def spelt_out(text: str) -> str:
    """Control characters and direction marks are written as escapes."""
    return _CONTROL.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def written(row: Row, column: str) -> str:
    """As a CSV file has it. An apostrophe guards text that a spreadsheet would run."""
    value = row.get(column)
    if isinstance(value, Decimal):
        return format(in_its_places(value, column), "f")
    text = "" if value is None else spelt_out(str(value))
    return f"'{text}" if re.match(r"[\t\r]|\s*[-+=@]", text) else text
