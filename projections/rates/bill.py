"""A bill, line by line, naming the order behind it."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from ledger.model.money import trimmed
from ledger.model.months import Month, long_date
from ledger.rates.customer import Customer, Usage
from ledger.rates.lines import Category, Line, total
from ledger.rates.posted import Dated
from ledger.rates.tariff import Tariff
from ledger.rules.month import Rates
from projections.report import Column, Report, Row, Shown, Style, Table

SUPPLY_PARTS = {
    "reference_price": "PGCVA reference price",
    "gpra_rate": "GPRA rate",
    "system_gas_fee": "System gas fee",
    "commodity_recovery": "Commodity recovery",
}
_LINE_COLUMNS = [
    Column("description", "Charge"),
    Column("category", "Category", shown=Shown.TO_PROGRAMS),
    Column("quantity", "Quantity", Style.NUMBER),
    Column("unit", "Unit", Style.CODE),
    Column("rate", "Rate", Style.NUMBER),
    Column("amount", "Amount", Style.MONEY),
]
_PART_COLUMNS = [Column("part", "Part"), Column("rate", "$/m³", Style.PRICE)]


@dataclass(frozen=True, slots=True)
class Supply:
    """The gas supply charge on a bill, and where it came from."""

    charge: Decimal
    source: str
    parts: Rates | None = None
    posted: Dated | None = None
    """The order behind a charge that comes from the books."""


def describe_tariff(tariff: Tariff) -> str:
    return f"{tariff.order}, effective {long_date(tariff.effective)}"


def describe_customer(tariff: Tariff, customer: Customer) -> str:
    purchase = ", direct purchase" if customer.direct_purchase else ""
    return f"Rate {customer.rate}, {tariff.rate_class(customer.rate).name}{purchase}"


def bill_report(
    tariff: Tariff,
    customer: Customer | None,
    month: Month,
    usage: Usage,
    lines: Sequence[Line],
    supply: Supply,
) -> Report:
    """The bill. One for transmission alone has no customer."""
    buys_gas = any(line.category is Category.COMMODITY for line in lines)
    posted = supply.posted if buys_gas else None
    tables, notes = [_lines(lines)], [tariff.note] if tariff.note else []
    if buys_gas:
        notes.append(f"The gas supply charge is from {supply.source}.")
        if supply.parts:
            tables.append(_parts(supply.parts))
    return Report(
        title=f"Bill for {month.name}, in dollars before HST",
        subtitles=[
            tariff.utility,
            describe_customer(tariff, customer) if customer else "Transmission service",
            f"Tariff {describe_tariff(tariff)}",
        ],
        tables=tables,
        fields={
            "order": tariff.order,
            "effective": tariff.effective,
            "rate_class": customer.rate if customer else None,
            "month": month,
            "gas_supply_charge": supply.charge if buys_gas else None,
            "supply_order": (posted.order or None) if posted else None,
            "supply_effective": posted.month.first_day if posted else None,
            "total": total(lines),
        },
        notes=notes,
        warnings=_warnings(tariff, posted, month, usage),
    )


def _lines(lines: Sequence[Line]) -> Table:
    rows: list[Row] = [
        {
            "description": line.description,
            "category": line.category.value,
            "quantity": line.quantity if line.unit == "$" else trimmed(line.quantity),
            "unit": line.unit,
            "rate": line.rate,
            "amount": line.amount,
        }
        for line in lines
    ]
    totals: list[Row] = [{"description": "Total", "amount": total(lines)}]
    return Table("lines", _LINE_COLUMNS, rows, totals=totals, empty="Nothing is charged.")


def _parts(rates: Rates) -> Table:
    keys = ("reference_price", "gpra_rate", "commodity_recovery", "system_gas_fee")
    rows = [{"part": SUPPLY_PARTS[k], "rate": rate} for k in keys if (rate := getattr(rates, k))]
    totals: list[Row] = [{"part": "Gas supply charge", "rate": rates.gas_supply_charge}]
    return Table("gas_supply_parts", _PART_COLUMNS, rows, totals=totals)


def _warnings(tariff: Tariff, posted: Dated | None, month: Month, usage: Usage) -> list[str]:
    orders = {tariff.order: Dated(tariff.order, Month.of(tariff.effective))}
    if posted:
        orders[f"the books' supply charge ({posted.name})"] = posted
    warnings = [
        f"Rates change each quarter, and {what} dates from {order.month.name}. "
        f"Check that no later order applies to {month.name}."
        for what, order in orders.items()
        if order.is_stale_in(month)
    ]
    if usage.firm_overrun_m3 and not usage.peak_day_m3:
        warnings.append(
            "A firm overrun also raises the contract demand for the whole contract year. "
            "Give the peak day and the months already billed to include that."
        )
    return warnings
