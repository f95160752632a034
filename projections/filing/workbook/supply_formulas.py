"""From quotes and contracts to each source's volume, cost and price."""

from collections.abc import Iterable, Sequence

from ledger.model.months import Month
from ledger.model.names import name_key
from ledger.qram.application import Application
from ledger.qram.forecast.supply import Lot
from ledger.qram.scenario.contracts import Contract, PriceUnit, Pricing
from projections.filing.exhibit import TOTAL
from projections.filing.forecast import strip_name
from projections.filing.sources import source_id, tolls_per_gj
from projections.filing.workbook.grid import Grid


class SupplyFormulas:
    def __init__(self, application: Application, grid: Grid) -> None:
        self._application = application
        self._grid = grid

    def put_all(self) -> None:
        self._quotes()
        for index, lot in enumerate(self._application.lots):
            self._lot(str(index), lot)
            if lot.excess:
                self._excess(index, lot)
        span = self._application.span
        for number, months in ((3, span.past), (6, span.forward)):
            self._composition(f"schedule_{number}", months)
            for month in months:
                self._prices(f"schedule_{number + 1}", f"schedule_{number}", month)

    def _assumed(self, key: str) -> str:
        return self._grid.at("assumptions", TOTAL, key)

    def _quotes(self) -> None:
        grid = self._grid
        for name in map(strip_name, self._application.strips):
            for day in grid.ids(name):
                formula = "{price}+{basis}"
                if grid.has(name, day, "cad_per_usd"):
                    formula = f"({formula})/{self._assumed('gj_per_mmbtu')}*{{cad_per_usd}}"
                grid.put(name, day, price_per_gj=formula)
            quotes = grid.block(name, grid.ids(name), ["price_per_gj"])
            grid.put(name, TOTAL, price_per_gj=f"ROUND(AVERAGE({quotes}),3)")

    def _lot(self, row: str, lot: Lot) -> None:
        grid = self._grid
        portions = {f"{row}.{portion.contract.row}": portion.contract for portion in lot.portions}
        for portion, contract in portions.items():
            price = self._price(contract.pricing, lot.month, "contracts", str(contract.row))
            fuel = grid.at("contracts", str(contract.row), "fuel_percent")
            quantity = self._quantity(contract)
            grid.put("portions", portion, quantity=quantity, price=f"{price}*(1+{fuel})")
        quantities = grid.block("portions", list(portions), ["quantity"])
        prices = grid.block("portions", list(portions), ["price"])
        mean = f"SUMPRODUCT({quantities},{prices})/{{quantity}}"
        if lot.price_places:
            mean = f"ROUND({mean},{lot.price_places})"
        grid.put(
            "lots",
            row,
            quantity=f"SUM({quantities})",
            price=f"IF({{quantity}}=0,0,{mean})",
            cost="{quantity}*{price}",
        )
        in_m3 = f"/{self._assumed('heat_value')}*1000" if lot.is_per_gj else ""
        grid.put("lots", row, volume_m3="0" if lot.is_toll else "{quantity}" + in_m3)

    def _quantity(self, contract: Contract) -> str:
        unit, heat_value = contract.quantity_unit, self._assumed("heat_value")
        quantity = self._grid.at("contracts", str(contract.row), "quantity")
        if unit.is_daily:
            quantity += "*DAY(EOMONTH({month},0))"
        if unit.is_energy == contract.pricing.is_per_gj:
            return quantity
        return quantity + (f"/{heat_value}*1000" if unit.is_energy else f"*{heat_value}/1000")

    def _price(self, pricing: Pricing, month: Month, table: str, row: str) -> str:
        if pricing.price is None:
            strip = self._application.scenario.strip(pricing.market, month)
            return self._grid.at(strip_name(strip), TOTAL, "price_per_gj") if strip else ""
        price = self._grid.at(table, row, "price")
        if pricing.unit is PriceUnit.PER_MCF:
            return f"ROUND({price}/{self._assumed('m3_per_mcf')},6)"
        return price

    def _excess(self, index: int, lot: Lot) -> None:
        grid, row, key = self._grid, str(index), name_key(lot.source)
        cap = self._application.scenario.caps[key]
        year_end = self._application.inputs.fiscal_year_end
        earlier = [
            str(at)
            for at, other in enumerate(self._application.lots[:index])
            if other.excess
            and (name_key(other.source), year_end(other.month)) == (key, year_end(lot.month))
        ]
        if earlier:
            parts = (grid.at("lots", earlier[-1], k) for k in ("bought_before_m3", "volume_m3"))
            grid.put("lots", row, bought_before_m3="+".join(parts))
        if price := self._price(cap.above, lot.month, "caps", key):
            per_m3 = f"*{self._assumed('heat_value')}/1000" if cap.above.is_per_gj else ""
            grid.put("lots", row, excess_price=price + per_m3)
        limit = grid.at("caps", key, "volume_m3")
        grid.put(
            "lots",
            row,
            excess_m3=f"MAX(0,MIN({{volume_m3}},{{bought_before_m3}}+{{volume_m3}}-{limit}))",
            cost="IF({excess_m3}=0,{quantity}*{price},"
            "{quantity}*{price}*(1-{excess_m3}/{volume_m3})+{excess_m3}*{excess_price})",
        )

    def _composition(self, schedule: str, months: Sequence[Month]) -> None:
        grid, lots = self._grid, list(enumerate(self._application.lots))
        for table, column in ((f"{schedule}_volumes", "volume_m3"), (f"{schedule}_costs", "cost")):
            for source in grid.ids(table):
                own = [(at, lot) for at, lot in lots if source_id(name_key(lot.source)) == source]
                for month in months:
                    if cells := self._sum(column, (at for at, lot in own if lot.month == month)):
                        grid.put(table, source, **{month: cells})
                grid.put(table, source, total=f"SUM({grid.block(table, [source], months)})")
            grid.put_sums(table, grid.ids(table))
        for source in grid.ids(f"{schedule}_prices"):
            for key in (*months, TOTAL):
                formula = self._unit_cost(schedule, source, key, "", 6)
                grid.put(f"{schedule}_prices", source, **{key: formula})

    def _prices(self, schedule: str, composition: str, month: Month) -> None:
        grid, heat = self._grid, (f"{schedule}_heat", source_id("heat"))
        if not self._application.span.is_actual(month):
            grid.put(*heat, **{month: self._assumed("heat_value")})
        for source in grid.ids(f"{schedule}_prices"):
            per_gj = f"/{grid.at(*heat, month)}*1000"
            formula = self._unit_cost(composition, source, month, per_gj, 3)
            grid.put(f"{schedule}_prices", source, **{month: formula})
        for key in self._application.source_names:
            if tolls := tolls_per_gj(self._application, key, month):
                cost, energy = (f"({self._sum(column, tolls)})" for column in ("cost", "quantity"))
                toll, daily = f"IF({energy}=0,0,{cost}/{energy})", f"{energy}/{month.last_day.day}"
                grid.put(f"{schedule}_tolls", source_id(key), **{month: toll})
                grid.put(f"{schedule}_quantities", source_id(key), **{month: daily})

    def _sum(self, column: str, lots: Iterable[int]) -> str:
        return "+".join(self._grid.at("lots", str(index), column) for index in lots)

    def _unit_cost(self, schedule: str, source: str, key: str, scale: str, places: int) -> str:
        cost, volume = (self._grid.at(f"{schedule}_{t}", source, key) for t in ("costs", "volumes"))
        return f"IF({volume}=0,0,ROUND({cost}/{volume}{scale},{places}))"
