"""The tables that a scenario names. Each reader reports all of its file's faults at once."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal
from enum import StrEnum
from itertools import pairwise
from typing import Any

from ledger.errors import Problem
from ledger.intake.cells import quoted
from ledger.intake.facts.layouts import LAYOUTS
from ledger.intake.layout import Field, Holds, Layout
from ledger.intake.values import energy
from ledger.model.kinds import Kind
from ledger.model.money import ZERO
from ledger.model.months import Month
from ledger.model.names import name_key
from ledger.qram.scenario.contracts import (
    Contract,
    PriceUnit,
    Pricing,
    QuantityUnit,
    SupplyKind,
    unit_key,
)
from ledger.qram.scenario.markets import Quote, QuoteUnit, Strip
from ledger.rates.checked_rows import CheckedRows

Cells = Mapping[str, Any]

_MONTH = Field("month", Holds.MONTH)
_PERIOD = (Field("from", Holds.MONTH), Field("to", Holds.MONTH))
_FUEL = Field(
    "fuel_percent",
    Holds.PERCENT,
    required=False,
    aliases=["fuel ratio", "fuel added"],
    likely=(ZERO, Decimal(25)),
)
_NOTE = Field("note", Holds.NOTE, required=False)
_HEAT_VALUE = Field("heat_value_gj_per_1000m3", Holds.NUMBER, aliases=["heat value"])

SUPPLY = Layout(
    "supply contracts",
    [
        Field("source", Holds.TEXT),
        Field("kind", Holds.TEXT),
        *_PERIOD,
        Field("quantity", Holds.VOLUME),
        Field("quantity_unit", Holds.TEXT),
        Field("price", Holds.NUMBER, required=False),
        Field("price_unit", Holds.TEXT, required=False, loose_aliases=["unit"]),
        Field("market", Holds.TEXT, required=False),
        _FUEL,
        _NOTE,
    ],
)
QUOTES = Layout(
    "market quotes",
    [
        Field("market", Holds.TEXT),
        *_PERIOD,
        Field("quoted_on", Holds.DATE),
        Field("price", Holds.NUMBER),
        Field("basis", Holds.NUMBER, required=False),
        Field("cad_per_usd", Holds.NUMBER, required=False),
        Field("unit", Holds.TEXT, aliases=["price unit"]),
        _NOTE,
    ],
)
SALES = replace(next(layout for layout in LAYOUTS if layout.name == Kind.SALES), is_actual=False)
RESIDENTIAL_USE = Layout(
    "monthly volumes", [_MONTH, Field("volume_m3", Holds.VOLUME, aliases=["m3"]), _NOTE]
)
HEAT_VALUES = Layout("heat values", [_MONTH, _HEAT_VALUE, _FUEL, _NOTE])


def contracts_in(rows: CheckedRows, warnings: list[Problem]) -> list[Contract]:
    contracts = []
    first_rows: dict[tuple[object, ...], int] = {}
    for row, cells in rows.records:
        contract = Contract(
            row,
            cells["source"],
            _choice(rows, row, cells, "kind", SupplyKind),
            *_period(rows, row, cells),
            cells["quantity"],
            _choice(rows, row, cells, "quantity_unit", QuantityUnit),
            _pricing(rows, row, cells),
            cells["fuel_percent"] or ZERO,
        )
        contracts.append(contract)
        if (first := first_rows.setdefault(tuple(cells.values()), row)) != row:
            message = (
                f"this repeats row {first} in every cell, and both count. Delete one, "
                "or tell them apart in a note column."
            )
            warnings.append(Problem(message, rows.file, row=row))
    rows.check()
    return contracts


def _choice[E: StrEnum](
    rows: CheckedRows, row: int, cells: Cells, column: str, choices: type[E]
) -> E:
    """The one that the cell names. After a fault any will do, since the file is then refused."""
    text = cells[column] or ""
    for choice in choices:
        if unit_key(choice) == unit_key(text):
            return choice
    found = f"{quoted(text)} is not known" if text else "the cell is blank"
    rows.fault(row, column, f"{found}. Write {' or '.join(choices)}.")
    return next(iter(choices))


def _period(rows: CheckedRows, row: int, cells: Cells) -> tuple[Month, Month]:
    if cells["from"] > cells["to"]:
        rows.fault(row, "to", f"{cells['to']} is before {cells['from']}. Swap from and to.")
    return cells["from"], cells["to"]


def _pricing(rows: CheckedRows, row: int, cells: Cells) -> Pricing:
    price, market = cells["price"], cells["market"] or ""
    if (price is None) == (not market):
        found = "both a price and a market" if market else "neither a price nor a market"
        cure = "Give a price for contracted gas, or a market for gas still to be bought."
        rows.fault(row, "price", f"the row has {found}. {cure}")
    if price is None:
        return Pricing(None, PriceUnit.PER_GJ, market)
    return Pricing(price, _choice(rows, row, cells, "price_unit", PriceUnit), "")


def strips_in(
    rows: CheckedRows, exchange_rates: Mapping[date, Decimal], rates_file: str
) -> list[Strip]:
    """The quotes by market and period. `rates_file` is where any `exchange_rates` came from."""
    markets: dict[str, str] = {}
    periods: defaultdict[tuple[str, Month, Month], list[Quote]] = defaultdict(list)
    for row, cells in rows.records:
        market = markets.setdefault(name_key(cells["market"]), cells["market"])
        quotes, day = periods[market, *_period(rows, row, cells)], cells["quoted_on"]
        if twin := next((other.row for other in quotes if other.quoted_on == day), None):
            rows.fault(row, "quoted_on", f"row {twin} has the same quote for {day}. Keep one.")
        rate = _exchange_rate(rows, row, cells, exchange_rates, rates_file)
        quotes.append(Quote(row, day, cells["price"], cells["basis"] or ZERO, rate))
    strips = {period: Strip(*period, quotes) for period, quotes in periods.items()}
    for earlier, later in pairwise(strips[period] for period in sorted(strips)):
        if earlier.market == later.market and later.first <= earlier.last:
            message = (
                f"{later.market} is also quoted for {later.first.name} in row "
                f"{earlier.quotes[0].row}. Put each month in only one delivery period."
            )
            rows.fault(later.quotes[0].row, "from", message)
    rows.check()
    return list(strips.values())


def _exchange_rate(
    rows: CheckedRows, row: int, cells: Cells, published: Mapping[date, Decimal], rates_file: str
) -> Decimal | None:
    rate: Decimal | None = cells["cad_per_usd"]
    day = cells["quoted_on"]
    if _choice(rows, row, cells, "unit", QuoteUnit) is QuoteUnit.CAD_PER_GJ:
        if rate is not None and unit_key(cells["unit"]) == unit_key(QuoteUnit.CAD_PER_GJ):
            message = "a quote in CAD/GJ takes no exchange rate. Clear it, or correct the unit."
            rows.fault(row, "cad_per_usd", message)
        return None
    if rate is None and day not in published:
        cure = (
            f", here or in {rates_file}. Fill it in"
            if rates_file
            else ". Fill it in, or name a Bank of Canada download as exchange_rates"
        )
        rows.fault(row, "cad_per_usd", f"there is no exchange rate for {day}{cure}.")
    elif rate is not None and not Decimal("0.5") <= rate <= 3:
        rows.fault(row, "cad_per_usd", f"{rate} is not an exchange rate. Write it like 1.0229.")
    return rate or published.get(day)


def by_month(rows: CheckedRows) -> dict[Month, Cells]:
    """The rows of a table of sales, residential use or heat values."""
    rows.one_row_for_each("month", ["throughput_m3", "direct_purchase_m3", "volume_m3"])
    low, high = energy.HEAT_VALUES
    for row, cells in rows.records:
        if cells.get("direct_purchase_m3", 0) > max(cells.get("throughput_m3", 0), 0):
            message = "this is more than throughput_m3, of which it is a part. Correct one."
            rows.fault(row, "direct_purchase_m3", message)
        if not low <= (heat := cells.get(_HEAT_VALUE.name, low)) <= high:
            message = f"{heat} is not between {low} and {high}. Give GJ per 1,000 m³, like 37.75."
            rows.fault(row, _HEAT_VALUE.name, message)
    rows.check()
    return {cells["month"]: cells for _, cells in rows.records}
