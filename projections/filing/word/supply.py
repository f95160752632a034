"""What the evidence says of the supply portfolio, each source and the markets."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import groupby

from ledger.model.money import ZERO, rounded, trimmed
from ledger.model.months import Month
from ledger.model.names import name_key
from ledger.qram.application import Application
from ledger.qram.forecast.supply import Lot, Portion, delivered, unit_cost
from ledger.qram.scenario.contracts import Contract, PriceUnit, Pricing
from projections.filing.cells import short_period
from projections.filing.word.tables import IS_SUBTOTAL
from projections.filing.word.values import percent, size, unit_price, whole
from projections.filing.wording import signed
from projections.report import Column, Row, Shown, Style, Table

_PORTFOLIO = (
    Column("source", "Source"),
    Column("past_m3", "Historical\nvolume (m³)", Style.VOLUME),
    Column("past_cost", "Historical\ncost ($)", Style.MONEY, places=0),
    Column("forward_m3", "Forward\nvolume (m³)", Style.VOLUME),
    Column("forward_cost", "Forward\ncost ($)", Style.MONEY, places=0),
    Column("unit_cost", "Forward\nprice ($/m³)", Style.PRICE),
)
_CONTRACTS = (
    Column("months", "Months", Style.CODE),
    Column("terms", "Terms"),
    Column("quantity", "Quantity", Style.NUMBER),
    Column("price", "Price", Style.NUMBER),
    Column("fuel", "Fuel", Style.PERCENT, Shown.WHEN_USED),
    Column("used", "Price used", Style.NUMBER),
)
_MARKETS = (
    Column("market", "Market"),
    Column("months", "Delivery", Style.CODE),
    Column("quotes", "Quotes", Style.COUNT),
    Column("first", "First quote", Style.DATE),
    Column("last", "Last quote", Style.DATE),
    Column("price", "Mean ($/GJ)", Style.NUMBER),
)


def portfolio(application: Application) -> dict[str, object]:
    bought = application.bought(application.span.forward)
    gas = [lot for lot in _forward_lots(application) if lot.volume_m3 > 0]
    fixed_m3 = sum((_fixed_m3(application, lot) for lot in gas), ZERO)
    return {
        "volume_m3": whole(bought.volume_m3),
        "cost": whole(bought.cost, "$"),
        "unit_cost": unit_price(unit_cost(bought)),
        "contracted": percent(fixed_m3 * 100 / (delivered(gas).volume_m3 or 1), 1),
    }


def portfolio_table(application: Application) -> Table:
    def row(name: str, source_key: str | None = None) -> Row:
        past = application.bought(application.span.past, source_key)
        forward = application.bought(application.span.forward, source_key)
        figures = {
            "past_m3": past.volume_m3,
            "past_cost": past.cost,
            "forward_m3": forward.volume_m3,
            "forward_cost": forward.cost,
            "unit_cost": unit_cost(forward),
        }
        return {"source": name, **{key: figure for key, figure in figures.items() if figure}}

    rows = [row(name, key) for key, name in application.source_names.items()]
    rows = [each for each in rows if each.keys() != {"source"}]
    rows.sort(key=lambda each: "past_m3" not in each and "forward_m3" not in each)  # Tolls last.
    return Table("portfolio", _PORTFOLIO, rows, totals=[row("Total")])


def sources(application: Application) -> list[dict[str, object]]:
    """Those of the forward period, with gas before tolls."""
    found = []
    for key, name in application.source_names.items():
        lots = [lot for lot in _forward_lots(application) if name_key(lot.source) == key]
        gas = [p.contract for lot in lots if not lot.is_toll for p in lot.portions if p.quantity]
        markets = {name_key(c.pricing.market): c.pricing.market for c in gas if c.pricing.market}
        source: dict[str, object] = {
            "name": name,
            "is_toll": not gas,
            "volume_m3": size(delivered(lots).volume_m3),
            "cost": whole(delivered(lots).cost, "$"),
            "markets": " and ".join(markets.values()),
            "has_fixed_prices": any(not contract.pricing.market for contract in gas),
            "cap": _cap(application, key, lots),
            "table": Table("contracts", _CONTRACTS, list(_contract_rows(application, lots))),
        }
        if lots:
            found.append(source)
    return sorted(found, key=lambda source: bool(source["is_toll"]))


def markets_table(application: Application) -> Table | None:
    rows: list[Row] = [
        {
            "market": strip.market,
            "months": short_period(strip.first, strip.last),
            "quotes": len(strip.quotes),
            "first": min(quote.quoted_on for quote in strip.quotes),
            "last": max(quote.quoted_on for quote in strip.quotes),
            "price": strip.price_per_gj,
        }
        for strip in application.strips
    ]
    return Table("markets", _MARKETS, rows) if rows else None


def _forward_lots(application: Application) -> list[Lot]:
    return [
        lot for lot in application.lots if lot.month >= application.span.effective and lot.quantity
    ]


def _fixed_m3(application: Application, lot: Lot) -> Decimal:
    fixed = sum((p.quantity for p in lot.portions if not p.contract.pricing.market), ZERO)
    above_m3 = lot.excess.volume_m3 if lot.excess else ZERO
    is_fixed_above = above_m3 and not application.scenario.caps[name_key(lot.source)].above.market
    return (lot.volume_m3 - above_m3) * fixed / lot.quantity + (above_m3 if is_fixed_above else 0)


def _cap(application: Application, key: str, lots: Sequence[Lot]) -> dict[str, object] | None:
    if not (cap := application.scenario.caps.get(key)):
        return None
    return {
        "volume_m3": whole(cap.annual_volume_m3),
        "price": f"the quotes for {cap.above.market}" if cap.above.market else _as_given(cap.above),
        "excess_m3": whole(sum((lot.excess.volume_m3 for lot in lots if lot.excess), ZERO)),
    }


def _contract_rows(application: Application, lots: Sequence[Lot]) -> Iterator[Row]:
    """Neighbouring months with the same terms are shown once."""

    def rows_of(month: Month) -> list[Row]:
        return [row for lot in lots if lot.month == month for row in _lot_rows(lot)]

    for rows, run in groupby(application.span.forward, rows_of):
        months = list(run)
        for index, row in enumerate(rows):
            yield {**row, "months": None if index else short_period(months[0], months[-1])}


def _lot_rows(lot: Lot) -> Iterator[Row]:
    portions = [portion for portion in lot.portions if portion.quantity]
    unit = PriceUnit.PER_GJ if lot.is_per_gj else PriceUnit.PER_M3
    places = lot.price_places or (4 if lot.is_per_gj else 6)
    used = _priced(rounded(lot.price, places), unit)
    for portion in portions:
        contract, market = portion.contract, portion.contract.pricing.market
        kind = "Toll" if lot.is_toll else "Resold" if contract.quantity < 0 else "Fixed price"
        quoted = _priced(rounded(_before_fuel(portion), 3), unit)
        yield {
            "terms": f"{market} quotes" if market else kind,
            "quantity": _quantity([contract]),
            "price": quoted if market else _as_given(contract.pricing),
            "fuel": contract.fuel_percent or None,
            "used": used if len(portions) == 1 else None,
        }
    if len(portions) > 1:
        mean = sum((p.quantity * _before_fuel(p) for p in portions), ZERO) / lot.quantity
        yield {
            IS_SUBTOTAL: True,
            "terms": "Weighted mean",
            "quantity": _quantity([portion.contract for portion in portions]),
            "price": _priced(rounded(mean, places), unit),
            "used": used,
        }


def _before_fuel(portion: Portion) -> Decimal:
    return portion.price_with_fuel / (1 + portion.contract.fuel_percent / 100)


def _quantity(contracts: Sequence[Contract]) -> str | None:
    unit, *others = {contract.quantity_unit for contract in contracts}
    total = trimmed(sum((contract.quantity for contract in contracts), ZERO))
    return None if others else f"{total:,} {unit.replace('m3', 'm³')}"


def _as_given(pricing: Pricing) -> str:
    price = trimmed(pricing.price or ZERO)
    usual = rounded(price, {PriceUnit.PER_GJ: 3, PriceUnit.PER_MCF: 2}.get(pricing.unit, 6))
    return _priced(usual if usual == price else price, pricing.unit)


def _priced(price: Decimal, unit: PriceUnit) -> str:
    return signed(price, f"${abs(price):,f}{unit.removeprefix('CAD').replace('m3', 'm³')}")
