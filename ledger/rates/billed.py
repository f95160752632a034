"""Last year's billed quantities, by class and charge, and which charges carry a price cap."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from ledger.errors import BadInput, Problem, did_you_mean
from ledger.intake.by_words import read_table
from ledger.intake.cells import quoted
from ledger.intake.layout import Field, Holds, Layout, ReadOptions
from ledger.model.names import name_key
from ledger.rates.charges import HIGHEST, LOWEST, Charge, charges_of
from ledger.rates.tariff import RateClass, Tariff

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


class Billed(NamedTuple):
    charge: Charge
    quantity: Decimal
    rises: bool
    moves: tuple[Charge, ...]
    """The tariff's prices that rise with it: its own, or both limits of a negotiated rate."""

    @property
    def revenue(self) -> Decimal:
        return self.revenue_at(self.charge.price)

    def revenue_at(self, price: Decimal) -> Decimal:
        return self.quantity * self.charge.unit.in_dollars(price)


class _Fault(Exception):
    def __init__(self, column: str, message: str) -> None:
        super().__init__(message)
        self.column = column


def read_billed(
    path: Path, tariff: Tariff, options: ReadOptions, warnings: list[Problem]
) -> dict[str, list[Billed]]:
    """By class. One that lacks a basic charge is refused, since its revenue would be too low."""
    offered = {code: _offered(rate_class) for code, rate_class in tariff.rates.items()}
    billed: dict[str, list[Billed]] = {code: [] for code in offered}
    rows: dict[tuple[str, str], int] = {}
    problems = []
    for row, cells in read_table(path, _LAYOUT, options, warnings):
        try:
            code = _one_of(cells, "rate", offered, tariff.order)
            key = _one_of(cells, "charge", offered[code], f"Rate {code}")
            if (first := rows.setdefault((code, key), row)) != row:
                raise _Fault("charge", f"Rate {code}'s {key} is also in row {first}. Keep one.")
            billed[code].append(_billed(offered[code][key], cells))
        except _Fault as fault:
            problems.append(Problem(str(fault), path.name, row=row, column=fault.column))
    if problems := problems or list(_gaps(path.name, offered, rows)):
        raise BadInput(problems)
    return billed


def _offered(rate_class: RateClass) -> dict[str, tuple[Charge, ...]]:
    offered: dict[str, tuple[Charge, ...]] = {}
    for charge in charges_of(rate_class):
        key = _NEGOTIATED if charge.key in (LOWEST, HIGHEST) else charge.key
        offered[key] = (*offered.get(key, ()), charge)
    return offered


def _one_of(cells: Mapping[str, Any], column: str, known: Mapping[str, object], owner: str) -> str:
    typed = cells[column]
    for name in known:
        if name_key(typed) in (name_key(name), name_key(f"{column} {name}")):
            return name
    cure = f"{did_you_mean(typed, known)} Write one of {', '.join(known)}."
    raise _Fault(column, f"{owner} has no {column} {quoted(typed)}.{cure}")


def _billed(charges: tuple[Charge, ...], cells: Mapping[str, Any]) -> Billed:
    quantity, average, charge = cells["quantity"], cells[_AVERAGE], charges[0]
    if quantity < 0:
        raise _Fault("quantity", f"{quantity} is negative. Give 0 or more.")
    if (rises := _ANSWERS.get(name_key(cells["rises"]))) is None:
        raise _Fault("rises", f"{quoted(cells['rises'])} is not known. Write yes or no.")
    if charge.key == LOWEST:
        low, high = (limit.price for limit in charges)
        price = low if average is None and not quantity else average
        if price is None or not low <= price <= high:
            raise _Fault(_AVERAGE, f"give the year's average rate, from {low} to {high} cents.")
        description = "Interruptible delivery, average"
        charge = charge._replace(key=_NEGOTIATED, description=description, price=price)
    elif average is not None:
        raise _Fault(_AVERAGE, "the tariff sets this charge's price. Clear the cell.")
    return Billed(charge, quantity, rises, charges)


def _gaps(
    file: str,
    offered: Mapping[str, Mapping[str, tuple[Charge, ...]]],
    rows: Mapping[tuple[str, str], int],
) -> Iterator[Problem]:
    for code, charges in offered.items():
        needed = (key for key, prices in charges.items() if any(c.is_basic for c in prices))
        if missing := [key for key in needed if (code, key) not in rows]:
            message = f"Rate {code} has no row for {', '.join(missing)}. Add each, with 0 for none."
            yield Problem(message, file)
