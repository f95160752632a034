"""The gas bought each month, by source."""

from collections.abc import Sequence

from ledger.model.kinds import Kind
from ledger.model.money import to_unit_price
from ledger.model.months import Month
from ledger.reading.view import View
from ledger.rules.inputs import Inputs
from projections.report import Column, Row, Style, Table, total_row
from projections.schedules.rollforward import MONTH

COLUMNS = (
    MONTH,
    Column("source", "Source"),
    Column("volume_m3", "Volume (m³)", Style.VOLUME),
    Column("cost", "Cost", Style.MONEY),
    Column("unit_cost", "Unit cost ($/m³)", Style.PRICE),
)


def supply_table(view: View, months: Sequence[Month], restated: bool) -> Table:
    """Each month's purchases. As booked, they are those its close knew, and tie to the PGCVA."""
    if restated:
        inputs = view.inputs
    else:
        inputs = Inputs(view.settings, view.tables.sums_at_close(Kind.PURCHASES))
    rows: list[Row] = [
        {
            "month": month,
            "source": source,
            "volume_m3": volume_m3,
            "cost": cost,
            "unit_cost": to_unit_price(cost / volume_m3) if volume_m3 else None,
        }
        for month in months
        for source, (volume_m3, cost) in inputs.purchases_by_source(month).items()
    ]
    totals = total_row(rows, "month", ("volume_m3", "cost"))
    return Table(
        "supply", COLUMNS, rows, totals=totals, key_columns=2, empty="No month is closed here."
    )
