"""A rider designed from the books' balances, and the dispositions that would start it."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from typing import cast

from ledger.model.money import ZERO
from ledger.model.months import Month, long_date
from ledger.rates.clearing import Clearing, check_start
from ledger.rates.rider import Basis, ClassForecast, ClassRider, design_riders
from projections.report import Column, Report, Row, Style, Table
from projections.statements.balances import COLUMNS as BALANCE_COLUMNS

_SUMS = ("to_collect", "collected", "uncollected")
_FROM_ORDER = Column("from_order", "Left by order", Style.CODE)
_ADDED = Column("added_interest", "Of which interest to come", Style.MONEY)


def rider_report(
    clearing: Clearing, classes: Sequence[ClassForecast], months: int, basis: Basis
) -> Report:
    balance_by_account: dict[str, Decimal] = defaultdict(Decimal)
    for row in clearing.rows:
        balance_by_account[str(row["account"])] += cast(Decimal, row["balance"])
    riders = design_riders(balance_by_account, classes, months, basis)
    sums = {key: sum((getattr(rider, key) for rider in riders), ZERO) for key in _SUMS}
    by_volume = [code for code in balance_by_account if code not in classes[0].percent_by_account]
    unit = "customer a month" if basis is Basis.CUSTOMER else "m³"
    return Report(
        title=f"Rider in dollars per {unit}, for {months} month{'s' if months > 1 else ''}",
        subtitles=[
            clearing.utility,
            f"Balances at {long_date(clearing.month.last_day)}, {clearing.basis}",
        ],
        tables=[
            Table(
                "riders",
                _rider_columns(basis),
                [_rider_row(rider) for rider in riders],
                totals=[{"rate": "Total", **sums}],
            ),
            Table("balances", _balance_columns(clearing), clearing.rows),
        ],
        fields={
            "as_of": clearing.month.last_day,
            "basis": clearing.basis,
            "months": months,
            "per": basis.value,
            **sums,
        },
        notes=[
            "A positive rider is a charge and a negative one a refund. Uncollected is what "
            "rounding the rider leaves, if the forecast holds.",
            *clearing.notes,
            *([f"Shared by volume: {', '.join(by_volume)}."] if by_volume else []),
        ],
        warnings=clearing.warnings,
    )


def dispositions_table(clearing: Clearing, months: int, order: str, effective: Month) -> Table:
    check_start(clearing.month, effective)
    terms: Row = {"effective": effective.first_day, "months": months, "order": order}
    return Table(
        "dispositions",
        [
            Column("effective", "Effective", Style.DATE),
            Column("account", "Account"),
            Column("principal", "Principal", Style.MONEY),
            Column("interest", "Interest", Style.MONEY),
            Column("months", "Months", Style.COUNT),
            Column("order", "Order"),
            *_where_used(clearing, _FROM_ORDER),
        ],
        [{**row, **terms} for row in clearing.rows if row["principal"] or row["interest"]],
    )


def _balance_columns(clearing: Clearing) -> list[Column]:
    account, *figures = BALANCE_COLUMNS
    return [account, *_where_used(clearing, _FROM_ORDER), *figures, *_where_used(clearing, _ADDED)]


def _where_used(clearing: Clearing, column: Column) -> list[Column]:
    return [column] if any(column.key in row for row in clearing.rows) else []


def _rider_columns(basis: Basis) -> list[Column]:
    per_customer = basis is Basis.CUSTOMER
    return [
        Column("rate", "Rate"),
        Column("customers", "Customers", Style.COUNT),
        Column("volume_m3", "Volume, m³", Style.VOLUME),
        Column("to_collect", "To collect", Style.MONEY),
        Column("rider", "Rider", Style.MONEY if per_customer else Style.PRICE),
        Column("collected", "Collected", Style.MONEY),
        Column("uncollected", "Uncollected", Style.MONEY),
    ]


def _rider_row(rider: ClassRider) -> Row:
    return {
        "rate": rider.forecast.rate,
        "customers": rider.forecast.customers,
        "volume_m3": rider.forecast.volume_m3,
        "to_collect": rider.to_collect,
        "rider": rider.rider,
        "collected": rider.collected,
        "uncollected": rider.uncollected,
    }
