"""An account month by month. Every amount lands in one column, so that each row adds up."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from ledger.model.chart import GCDRVA, GPRA, PGCVA
from ledger.model.money import ZERO
from ledger.model.months import Month
from ledger.reading.bookings import Booking
from ledger.rules.amounts import Movement, Part
from projections.report import Cell, Column, Row, Shown, Style, Table, total_row

MONTH = Column("month", "Month", Style.MONTH)

FLOW_COLUMN = {
    (Movement.VARIANCE, Part.PRINCIPAL): "variance",
    (Movement.INVENTORY, Part.INVENTORY): "inventory_change_m3",
    (Movement.REVALUATION, Part.PRINCIPAL): "revaluation",
    (Movement.RECOVERY, Part.PRINCIPAL): "recovery",
    (Movement.COST, Part.PRINCIPAL): "costs",
    (Movement.APPROVAL, Part.PRINCIPAL): "approved_principal",
    (Movement.APPROVAL, Part.INTEREST): "approved_interest",
    (Movement.COLLECTION, Part.PRINCIPAL): "collections",
    (Movement.DISPOSITION, Part.PRINCIPAL): "disposed_principal",
    (Movement.DISPOSITION, Part.INTEREST): "disposed_interest",
    (Movement.ADJUSTMENT, Part.PRINCIPAL): "adjusted_principal",
    (Movement.ADJUSTMENT, Part.INTEREST): "adjusted_interest",
    (Movement.INTEREST, Part.INTEREST): "monthly_interest",
}
_CATCH_UP_COLUMN = {
    Part.PRINCIPAL: "catch_up_principal",
    Part.INTEREST: "catch_up_interest",
    Part.INVENTORY: "catch_up_inventory_m3",
}
FLOWS = (*FLOW_COLUMN.values(), *_CATCH_UP_COLUMN.values())
_SUMMED_OPERANDS = (
    *("cost", "volume_m3", "purchases_m3", "throughput_m3"),
    *("direct_purchase_m3", "system_sales_m3", "ufg_m3"),
    *("actual_cost", "approved_cost", "actual_revenue", "approved_revenue"),
)


def occasional(key: str, heading: str, style: Style = Style.MONEY) -> Column:
    return Column(key, heading, style, Shown.WHEN_USED)


PRINCIPAL_COLUMNS = (
    occasional("adjusted_principal", "Adjusted principal"),
    occasional("disposed_principal", "Disposed principal"),
    occasional("catch_up_principal", "Catch-up principal"),
    Column("principal", "Principal to date", Style.MONEY),
)
INTEREST_COLUMNS = (
    Column("annual_rate_percent", "Annual rate", Style.PERCENT),
    Column("monthly_interest", "Monthly interest", Style.MONEY),
    occasional("adjusted_interest", "Adjusted interest"),
    occasional("disposed_interest", "Disposed interest"),
    occasional("catch_up_interest", "Catch-up interest"),
    Column("interest", "Interest to date", Style.MONEY),
)
INVENTORY_COLUMNS = (
    Column("inventory_change_m3", "Inventory change (m³)", Style.VOLUME),
    occasional("catch_up_inventory_m3", "Catch-up inventory (m³)", Style.VOLUME),
    Column("inventory_m3", "Inventory (m³)", Style.VOLUME),
    Column("reference_price", "Reference price ($/m³)", Style.PRICE),
    Column("revaluation", "Revaluation", Style.MONEY),
    Column("gpra_rate", "GPRA rate ($/m³)", Style.PRICE),
    Column("recovery", "Recovery", Style.MONEY),
)
_VARIANCE_COLUMNS = (
    Column("cost", "Cost", Style.MONEY),
    Column("volume_m3", "Volume (m³)", Style.VOLUME),
    Column("unit_cost", "Unit cost ($/m³)", Style.PRICE),
    Column("reference_price", "Reference price ($/m³)", Style.PRICE),
    Column("variance", "Variance", Style.MONEY),
)
_OWN_COLUMNS: dict[str, Sequence[Column]] = {
    PGCVA: _VARIANCE_COLUMNS,
    "unit-variance": _VARIANCE_COLUMNS,
    GPRA: (
        Column("purchases_m3", "Purchases (m³)", Style.VOLUME),
        Column("throughput_m3", "Throughput (m³)", Style.VOLUME, Shown.TO_PROGRAMS),
        Column("direct_purchase_m3", "Direct purchase (m³)", Style.VOLUME, Shown.TO_PROGRAMS),
        Column("system_sales_m3", "System sales (m³)", Style.VOLUME),
        Column("ufg_m3", "Unaccounted for (m³)", Style.VOLUME),
        *INVENTORY_COLUMNS,
    ),
    "cost": (Column("costs", "Costs", Style.MONEY),),
    "cost-variance": (
        Column("actual_cost", "Actual cost", Style.MONEY),
        Column("approved_cost", "Approved cost", Style.MONEY),
        Column("variance", "Variance", Style.MONEY),
    ),
    "revenue-variance": (
        Column("actual_revenue", "Actual revenue", Style.MONEY),
        Column("approved_revenue", "Approved revenue", Style.MONEY),
        Column("variance", "Variance", Style.MONEY),
    ),
    GCDRVA: (
        Column("collected", "Collected in the fiscal year", Style.MONEY),
        Column("target", "Target", Style.MONEY),
        Column("variance", "Variance", Style.MONEY),
    ),
}


def account_table(
    code: str, bookings: Iterable[Booking], months: Sequence[Month], rule: str = "none"
) -> Table:
    rows = list(roll_forward((b for b in bookings if b.item.account == code), months))
    columns = (
        MONTH,
        *_OWN_COLUMNS.get(code, _OWN_COLUMNS.get(rule, ())),
        *PRINCIPAL_COLUMNS,
        *INTEREST_COLUMNS,
        Column("balance", "Balance", Style.BALANCE),
    )
    summed = [column.key for column in columns if column.key in (*FLOWS, *_SUMMED_OPERANDS)]
    totals = total_row(rows, "month", summed)
    return Table(code.lower(), columns, rows, totals=totals, empty="No month is closed here.")


def roll_forward(bookings: Iterable[Booking], months: Sequence[Month]) -> Iterator[Row]:
    """One row for each of these consecutive months, from all of one balance's bookings."""
    by_month: defaultdict[Month, list[Booking]] = defaultdict(list)
    to_date = dict.fromkeys(Part, ZERO)
    for booking in bookings:
        if months and booking.month < months[0]:
            to_date[booking.item.part] += booking.value
        by_month[booking.month].append(booking)
    for month in months:
        flows = dict.fromkeys(FLOWS, ZERO)
        operands: dict[str, Decimal] = {}
        for booking in by_month[month]:
            part = booking.item.part
            to_date[part] += booking.value
            if booking.is_catch_up:
                flows[_CATCH_UP_COLUMN[part]] += booking.value
            else:
                flows[FLOW_COLUMN[booking.item.movement, part]] += booking.value
                operands.update(booking.operands)
        closing: dict[str, Cell] = {
            "month": month,
            "inventory_m3": to_date[Part.INVENTORY],
            "principal": to_date[Part.PRINCIPAL],
            "interest": to_date[Part.INTEREST],
            "balance": to_date[Part.PRINCIPAL] + to_date[Part.INTEREST],
        }
        yield {**operands, **flows, **closing}
