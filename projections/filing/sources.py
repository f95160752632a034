"""Schedules 3, 4, 6 and 7: gas by source, with a column for each month."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from ledger.model.money import ZERO, rounded
from ledger.model.months import Month
from ledger.model.names import name_key
from ledger.qram.application import Application
from ledger.qram.forecast.supply import Lot, delivered, unit_cost
from ledger.rules.month import Delivery
from projections.filing.cells import short_name
from projections.filing.exhibit import ID, TOTAL, Exhibit, basis, numbered_schedule, short_history
from projections.report import Cell, Column, Row, Style, Table, total_of

_NONE = Delivery(ZERO, ZERO)


def composition_schedule(application: Application, number: int, months: Sequence[Month]) -> Exhibit:
    names, sources = application.source_names, _by_source(application, months)
    for deliveries in sources.values():
        deliveries[TOTAL] = delivered(deliveries.values())
    # A contract for no gas keeps its row, where a quantity typed into the workbook can land.
    contracted = {name_key(lot.source) for lot in application.lots if not lot.is_toll}
    volumes, prices, costs = [], [], []
    for key, deliveries in sources.items():
        costs.append(_row(key, names[key], {at: d.cost for at, d in deliveries.items()}))
        bought = {at: d for at, d in deliveries.items() if d.volume_m3}
        if bought or key in contracted:
            volumes.append(_row(key, names[key], {at: d.volume_m3 for at, d in deliveries.items()}))
        if bought:
            prices.append(_row(key, names[key], {at: unit_cost(d) for at, d in bought.items()}))

    def table(name: str, title: str, style: Style, rows: Sequence[Row]) -> Table:
        is_summed = style is not Style.PRICE
        places = 0 if is_summed else None
        columns = _columns(application, months, style, places)
        columns.append(Column(TOTAL, "Whole period", style, places=places))
        sums: Row = {at: total_of(rows, at) for at in (*months, TOTAL)}
        totals = [{ID: TOTAL, "source": "Total", **sums}] if is_summed else []
        return Table(f"schedule_{number}_{name}", columns, rows, title, totals)

    tables = [
        table("volumes", "Volume (m³)", Style.VOLUME, volumes),
        table("prices", "Price ($/m³)", Style.PRICE, prices),
        table("costs", "Cost ($)", Style.MONEY, costs),
    ]
    notes = [
        *short_history(months),
        "A pipeline toll has a cost and no volume. Volumes and costs are rounded only as "
        "they are shown, so a total can look a unit out.",
    ]
    return numbered_schedule(number, "Composition and cost of gas by source", months, tables, notes)


def price_schedule(application: Application, number: int, months: Sequence[Month]) -> Exhibit:
    heat_values = {month: application.heat_value(month) for month in months}
    fuel = {month: _fuel_percent(application, month) for month in months}
    tolls, quantities = _tolls(application, months)

    def table(name: str, title: str, places: int, rows: Sequence[Row]) -> Table:
        style = Style.PERCENT if name == "fuel" else Style.NUMBER
        columns = _columns(application, months, style, places)
        return Table(f"schedule_{number}_{name}", columns, rows, title)

    tables = [
        table("prices", "Gas, fuel included ($/GJ)", 3, _prices_per_gj(application, months)),
        table("tolls", "Tolls ($/GJ)", 4, tolls),
        table("quantities", "Gas carried (GJ a day)", 0, quantities),
        table("heat", "Other assumptions", 2, [_row("heat", "GJ per 1,000 m³", heat_values)]),
        table("fuel", "", 2, [_row("fuel", "Fuel ratio", fuel)]),
    ]
    notes = [
        "A price is the month’s cost ÷ its energy. The fuel ratio applies only to gas that bears "
        "fuel; where ratios differ, the highest is shown."
    ]
    if application.span.is_actual(months[0]):
        notes.append("For actual months the books hold a toll’s cost (Schedule 3), not its rate.")
    if None in heat_values.values():
        notes.append("No heat values are given for actual months, so they have no price per GJ.")
    return numbered_schedule(number, "Gas prices by source", months, tables, notes)


def tolls_per_gj(application: Application, key: str, month: Month) -> dict[int, Lot]:
    """A source's tolls, by their place among the lots."""
    return {
        index: lot
        for index, lot in enumerate(application.lots)
        if lot.is_toll and lot.is_per_gj and (name_key(lot.source), lot.month) == (key, month)
    }


def source_id(key: str) -> str:
    """Apart from the total's row, even for a source named Total."""
    return f"source {key}"


def _row(key: str, label: str, cells: Mapping[str, Cell] | Mapping[Month, Cell]) -> Row:
    return {ID: source_id(key), "source": label} | {str(at): cell for at, cell in cells.items()}


def _by_source(application: Application, months: Sequence[Month]) -> dict[str, dict[str, Delivery]]:
    purchases = {month: application.purchases(month) for month in months}
    sources: dict[str, dict[str, Delivery]] = {
        key: {month: purchases[month].get(key, _NONE) for month in months}
        for key in application.source_names
        if any(key in bought for bought in purchases.values())
    }
    # Tolls, which have no volume, come after the gas.
    return dict(sorted(sources.items(), key=lambda s: not delivered(s[1].values()).volume_m3))


def _columns(
    application: Application, months: Sequence[Month], style: Style, places: int | None
) -> list[Column]:
    headings = {month: f"{short_name(month)}\n{basis(application, month)}" for month in months}
    return [
        Column("source", "Source"),
        *(Column(month, heading, style, places=places) for month, heading in headings.items()),
    ]


def _prices_per_gj(application: Application, months: Sequence[Month]) -> list[Row]:
    rows = []
    for key, deliveries in _by_source(application, months).items():
        prices = {
            month: rounded(deliveries[month].cost * 1000 / (deliveries[month].volume_m3 * heat), 3)
            for month in months
            if (heat := application.heat_value(month)) and deliveries[month].volume_m3
        }
        if prices:
            rows.append(_row(key, application.source_names[key], prices))
    return rows


def _tolls(application: Application, months: Sequence[Month]) -> tuple[list[Row], list[Row]]:
    tolls, quantities = [], []
    for key, name in application.source_names.items():
        prices, daily_gj = {}, {}
        for month in months:
            lots = tolls_per_gj(application, key, month).values()
            if energy_gj := sum((lot.quantity for lot in lots), ZERO):
                prices[month] = delivered(lots).cost / energy_gj
                daily_gj[month] = energy_gj / month.last_day.day
        if prices:
            tolls.append(_row(key, name, prices))
            quantities.append(_row(key, name, daily_gj))
    return tolls, quantities


def _fuel_percent(application: Application, month: Month) -> Decimal | None:
    """The forecast's own, or else the one that a price is said to include already."""
    portions = (p for lot in application.lots if lot.month == month for p in lot.portions)
    added = max((portion.contract.fuel_percent for portion in portions), default=None)
    listed = application.scenario.heat_values.get(month)
    return added or (listed.fuel_percent if listed else added)
