"""From the proposed rates to the supply charge and a household's bill."""

from collections.abc import Sequence

from ledger.model.months import Month
from ledger.qram.application import Application
from projections.filing.exhibit import TOTAL
from projections.filing.workbook.grid import Grid


def put_bill_formulas(application: Application, grid: Grid) -> None:
    parts = grid.ids("charges")
    grid.put_sums("charges", parts)
    for row in (*parts, TOTAL):
        grid.put("charges", row, change="{proposed}-{current}")
        grid.put("schedule_a", row, cents=grid.at("charges", row, "proposed") + "*100")
    for when in ("current", "proposed"):
        grid.put("bill_rates", when, supply_charge=grid.at("charges", TOTAL, when))
    months, is_flat = application.span.forward, not application.scenario.terms.bill_tariffs
    _put_impact(grid, "bill_year", "current", months, is_flat)
    if application.household.year_ago:
        _put_impact(grid, "bill_quarter", "year_ago", months[:3], is_flat)


def _put_impact(
    grid: Grid, table: str, before: str, months: Sequence[Month], is_flat: bool
) -> None:
    use = f"SUM({grid.block('schedule_5', months, ['residential_m3'])})"
    grid.put(f"{table}_use", TOTAL, before=use, after=use)
    for side, when in (("before", before), ("after", "proposed")):
        volume = grid.at(f"{table}_use", TOTAL, side)
        quantities = {"monthly_charge": str(len(months)), "supply_charge": volume}
        if is_flat:  # A tariff's blocks are not in the workbook, so its delivery stays a figure.
            quantities["delivery_per_m3"] = volume
        for rate, quantity in quantities.items():
            grid.put(table, rate, **{side: f"{quantity}*{grid.at('bill_rates', when, rate)}"})
    grid.put_sums(table, grid.ids(table))
    for row in (*grid.ids(table), TOTAL):
        percent = "IF({before}=0,0,{change}/ABS({before}))"
        grid.put(table, row, change="{after}-{before}", change_percent=percent)
