"""The price forecast: market quotes, contracts, and the arithmetic from them to a month's cost."""

from dataclasses import asdict

from ledger.intake.values.energy import GJ_PER_MMBTU
from ledger.model.months import period
from ledger.qram.application import Application
from ledger.qram.forecast.supply import Lot
from ledger.qram.scenario.contracts import M3_PER_MCF, Contract, PriceUnit, Pricing, SupplyKind
from ledger.qram.scenario.markets import Strip
from projections.filing.cells import short_period
from projections.filing.exhibit import ID, TOTAL, Exhibit
from projections.report import Column, Row, Shown, Style, Table
from projections.schedules.rollforward import MONTH, occasional

_SOURCE = Column("source", "Source")
_PRICING_COLUMNS = (
    Column("price", "Price", Style.PRICE),
    Column("price_unit", "Unit", Style.CODE),
    occasional("market", "Market", Style.TEXT),
)
_CONTRACT_COLUMNS = (
    _SOURCE,
    Column("status", "Terms", Style.CODE),
    Column("from", "From", Style.MONTH),
    Column("to", "To", Style.MONTH),
    Column("quantity", "Quantity", Style.NUMBER),
    Column("quantity_unit", "Unit", Style.CODE),
    *_PRICING_COLUMNS,
    Column("fuel_percent", "Fuel added", Style.PERCENT),
)
_CAP_COLUMNS = (
    _SOURCE,
    Column("volume_m3", "Cap for a fiscal year (m³)", Style.VOLUME),
    *_PRICING_COLUMNS,
)
_ASSUMPTION_COLUMNS = (
    Column("heat_value", "GJ per 1,000 m³", Style.NUMBER),
    Column("m3_per_mcf", "m³ per mcf", Style.NUMBER),
    Column("gj_per_mmbtu", "GJ per MMBtu", Style.NUMBER),
    Column("annual_rate_percent", "Annual interest", Style.PERCENT),
)
_QUANTITY_COLUMNS = (
    _SOURCE,
    MONTH,
    Column("unit", "Unit", Style.CODE),
    Column("quantity", "Quantity", Style.VOLUME),
)
_PORTION_COLUMNS = (*_QUANTITY_COLUMNS, Column("price", "Price with fuel", Style.PRICE))
_LOT_COLUMNS = (
    *_QUANTITY_COLUMNS,
    Column("price", "Mean price", Style.PRICE),
    Column("volume_m3", "Volume (m³)", Style.VOLUME),
    Column("cost", "Cost", Style.MONEY),
)
_EXCESS_COLUMNS = (
    Column("bought_before_m3", "Bought earlier in the fiscal year (m³)", Style.VOLUME),
    Column("excess_m3", "Above the cap (m³)", Style.VOLUME),
    Column("excess_price", "Price above the cap ($/m³)", Style.PRICE),
)


def strip_name(strip: Strip) -> str:
    return f"quotes {strip.market} {strip.first}"


def market_prices(application: Application) -> Exhibit:
    return Exhibit(
        "Market prices",
        "Forward quotes by market and delivery period",
        [_quotes(strip) for strip in application.strips],
        notes=[
            "A quote with an exchange rate is in US dollars per MMBtu, and becomes (price + basis) "
            "÷ GJ per MMBtu × CAD/USD. Any other is in Canadian dollars per GJ. Only the mean "
            "is rounded."
        ],
        tables_abreast=2,
    )


def supply_forecast(application: Application) -> Exhibit:
    scenario, span = application.scenario, application.span
    assumptions: Row = {
        ID: TOTAL,
        "heat_value": scenario.terms.heat_value_gj_per_1000m3,
        "m3_per_mcf": M3_PER_MCF,
        "gj_per_mmbtu": GJ_PER_MMBTU,
        "annual_rate_percent": scenario.terms.annual_interest_percent,
    }
    contracts = [
        _contract(c) for c in scenario.contracts if span.forecasts_some_of(c.first, c.last)
    ]
    names = application.source_names
    caps: list[Row] = [
        {ID: key, "source": names[key], "volume_m3": cap.annual_volume_m3, **_pricing(cap.above)}
        for key, cap in scenario.caps.items()
        if key in names
    ]
    return Exhibit(
        "Supply forecast",
        "Contracts, uncontracted gas and tolls",
        [
            Table("contracts", _CONTRACT_COLUMNS, contracts),
            Table("caps", _CAP_COLUMNS, caps, "Volume caps, and the price of gas above them"),
            Table("assumptions", _ASSUMPTION_COLUMNS, [assumptions], "Assumptions", key_columns=0),
        ],
        period(span.forecast[0], span.last),
        [
            "A source’s price for a month is the mean of its rows, weighted by quantity and with "
            "fuel added, then rounded: to three places per GJ, or six per m³. Tolls are not "
            "rounded. The interest rate applies from the effective date."
        ],
    )


def workings(application: Application) -> Exhibit:
    lots = application.lots
    portions = [
        {
            **_naming(lot),
            ID: f"{index}.{portion.contract.row}",
            "quantity": portion.quantity,
            "price": portion.price_with_fuel,
        }
        for index, lot in enumerate(lots)
        for portion in lot.portions
    ]
    columns = (*_LOT_COLUMNS, *_EXCESS_COLUMNS) if application.scenario.caps else _LOT_COLUMNS
    rows = [{ID: str(index), **_lot(lot)} for index, lot in enumerate(lots)]
    return Exhibit(
        "Workings",
        "From the supply forecast to each month’s cost",
        [
            Table("lots", columns, rows, "Each source, month by month"),
            Table("portions", _PORTION_COLUMNS, portions, "Each contract, month by month"),
        ],
    )


def _quotes(strip: Strip) -> Table:
    columns = (
        Column("quoted_on", "Quoted on", Style.DATE),
        Column("price", "Price", Style.NUMBER, places=3),
        Column("basis", "Basis", Style.NUMBER, places=3),
        Column("cad_per_usd", "CAD/USD", Style.NUMBER, Shown.WHEN_USED, places=4),
        Column("price_per_gj", "$/GJ", Style.NUMBER, places=3),
    )
    rows: list[Row] = [
        {ID: str(quote.quoted_on), **asdict(quote), "price_per_gj": quote.price_per_gj}
        for quote in strip.quotes
    ]
    mean: Row = {ID: TOTAL, "quoted_on": f"Mean of {len(rows)}", "price_per_gj": strip.price_per_gj}
    months = short_period(strip.first, strip.last)
    return Table(strip_name(strip), columns, rows, f"{strip.market}, {months}", [mean])


def _contract(contract: Contract) -> Row:
    is_toll, is_at_market = contract.kind is SupplyKind.TOLL, contract.pricing.price is None
    return {
        ID: str(contract.row),
        "source": contract.source,
        "status": "Toll" if is_toll else "At market" if is_at_market else "Contracted",
        "from": contract.first,
        "to": contract.last,
        "quantity": contract.quantity,
        "quantity_unit": contract.quantity_unit.replace("m3", "m³"),
        "fuel_percent": contract.fuel_percent,
        **_pricing(contract.pricing),
    }


def _pricing(pricing: Pricing) -> Row:
    unit = "$/m³" if pricing.unit is PriceUnit.PER_M3 else pricing.unit.replace("CAD", "$")
    if pricing.price is None:
        return {"market": pricing.market}
    return {"price": pricing.price, "price_unit": unit}


def _naming(lot: Lot) -> Row:
    return {"month": lot.month, "source": lot.source, "unit": "GJ" if lot.is_per_gj else "m³"}


def _lot(lot: Lot) -> Row:
    row = {
        **_naming(lot),
        "quantity": lot.quantity,
        "price": lot.price,
        "volume_m3": lot.volume_m3,
        "cost": lot.cost,
    }
    if excess := lot.excess:
        row["bought_before_m3"], row["excess_m3"] = excess.bought_before_m3, excess.volume_m3
        row["excess_price"] = "no quote" if excess.price_per_m3 is None else excess.price_per_m3
    return row
