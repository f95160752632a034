"""Last year's billed quantities, by class and charge, and which charges carry a price cap."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from ledger.errors import Problem, did_you_mean
from ledger.grouping import grouped_by
from ledger.intake.by_words import read_table
from ledger.intake.cells import BadCell, quoted
from ledger.intake.layout import Field, Holds, Layout, ReadOptions
from ledger.model.names import name_key
from ledger.rates.charges import HIGHEST, LOWEST, Charge, charges_of
from ledger.rates.checked_rows import CheckedRows
from ledger.rates.tariff import Tariff

_AVERAGE = "negotiated_cents_per_m3"
_LAYOUT = Layout(
    "billed quantities",
    [
        Field("rate", Holds.TEXT, aliases=["class", "rate class"]),
        Field("charge", Holds.TEXT),
        Field("quantity", Holds.VOLUME),
        Field("rises", Holds.TEXT),
        Field(_AVERAGE, Holds.NUMBER, required=False),
        Field("note", Holds.NOTE, required=False),
    ],
)
_ANSWERS = {"yes": True, "y": True, "true": True, "no": False, "n": False, "false": False}
_NEGOTIATED = "interruptible"
_BASIC = re.compile(rf"monthly|(season-\d+-)?block-\d+|demand|firm-delivery|{_NEGOTIATED}")
"""The charges without which a class's revenue cannot be told."""


class Billed(NamedTuple):
    charge: Charge
    quantity: Decimal
    rises: bool
    moves: Sequence[Charge]
    """The tariff's prices that rise with it: its own, or both limits of a negotiated rate."""

    @property
    def revenue(self) -> Decimal:
        return self.revenue_at(self.charge.price)

    def revenue_at(self, price: Decimal) -> Decimal:
        return self.quantity * self.charge.unit.in_dollars(price)


def read_billed(
    path: Path, tariff: Tariff, options: ReadOptions, warnings: list[Problem]
) -> dict[str, list[Billed]]:
    """By class. One that lacks a basic charge is refused, since its revenue would be too low."""
    offered = {code: grouped_by(_key_of, charges_of(each)) for code, each in tariff.rates.items()}
    billed: dict[str, list[Billed]] = {code: [] for code in offered}
    first_rows: dict[tuple[str, str], int] = {}
    rows = CheckedRows(read_table(path, _LAYOUT, options, warnings), path.name)
    for row, cells in rows.records:
        try:
            code = _one_of(cells, "rate", offered, tariff.order)
            key = _one_of(cells, "charge", offered[code], f"Rate {code}")
            if (first := first_rows.setdefault((code, key), row)) == row:
                billed[code].append(_billed(offered[code][key], cells))
            else:
                rows.fault(row, "charge", f"Rate {code}'s {key} is also in row {first}. Keep one.")
        except BadCell as fault:
            rows.fault(row, fault.column, str(fault))
    rows.check()
    for code, keys in offered.items():
        needed = filter(_BASIC.fullmatch, keys)
        if missing := [key for key in needed if (code, key) not in first_rows]:
            message = f"Rate {code} has no row for {', '.join(missing)}. Add each, with 0 for none."
            rows.fault(None, None, message)
    rows.check()
    return billed


def _key_of(charge: Charge) -> str:
    return _NEGOTIATED if charge.key in (LOWEST, HIGHEST) else charge.key


def _one_of(cells: Mapping[str, Any], column: str, known: Mapping[str, object], owner: str) -> str:
    typed = cells[column]
    for name in known:
        if name_key(typed) in (name_key(name), name_key(f"{column} {name}")):
            return name
    cure = f"{did_you_mean(typed, known)} Write one of {', '.join(known)}."
    raise BadCell(f"{owner} has no {column} {quoted(typed)}.{cure}", column=column)


def _billed(charges: Sequence[Charge], cells: Mapping[str, Any]) -> Billed:
    quantity, average, charge = cells["quantity"], cells[_AVERAGE], charges[0]
    if quantity < 0:
        raise BadCell(f"{quantity} is negative. Give 0 or more.", column="quantity")
    if (rises := _ANSWERS.get(name_key(cells["rises"]))) is None:
        raise BadCell(f"{quoted(cells['rises'])} is not known. Write yes or no.", column="rises")
    if charge.key == LOWEST:
        low, high = (limit.price for limit in charges)
        price = low if average is None and not quantity else average
        if price is None or not low <= price <= high:
            message = f"give the year's average rate, from {low} to {high} cents."
            raise BadCell(message, column=_AVERAGE)
        description = "Interruptible delivery, average"
        charge = charge._replace(key=_NEGOTIATED, description=description, price=price)
    elif average is not None:
        raise BadCell("the tariff sets this charge's price. Clear the cell.", column=_AVERAGE)
    return Billed(charge, quantity, rises, charges)
