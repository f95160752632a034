"""A rider designed from the books' balances, and the dispositions that would start it."""

from collections.abc import Iterator

from ledger.model.months import long_date
from ledger.rates.clearing import Balance, RiderDesign
from ledger.rates.rider import Basis
from projections.report import Column, Report, Row, Style, Table, total_of
from projections.statements.balances import COLUMNS as BALANCE_COLUMNS
from projections.statements.notes import basis

_SUMS = ("to_collect", "collected", "uncollected")
_DISPOSITION_COLUMNS = (
    Column("effective", "Effective", Style.DATE),
    Column("account", "Account"),
    Column("principal", "Principal", Style.MONEY),
    Column("interest", "Interest", Style.MONEY),
    Column("months", "Months", Style.COUNT),
    Column("order", "Order"),
)


def rider_report(design: RiderDesign) -> Report:
    months, per = design.request.months, design.request.per
    riders = [rider._asdict() for rider in design.riders]
    sums = {key: total_of(riders, key) for key in _SUMS}
    figures = "audited" if design.is_audited else basis(design.request.restated)
    unit = "customer a month" if per is Basis.CUSTOMER else "m³"
    return Report(
        title=f"Rider in dollars per {unit}, for {months} month{'s' if months > 1 else ''}",
        subtitles=[design.utility, f"Balances at {long_date(design.month.last_day)}, {figures}"],
        tables=[
            Table("riders", _rider_columns(per), riders, totals=[{"rate": "Total", **sums}]),
            Table("balances", _balance_columns(design), [_row(each) for each in design.balances]),
        ],
        fields={
            "as_of": design.month.last_day,
            "basis": figures,
            "months": months,
            "per": per.value,
            **sums,
        },
        notes=list(_notes(design)),
        warnings=design.warnings,
    )


def dispositions_table(design: RiderDesign, order: str) -> Table:
    effective = design.request.effective
    assert effective is not None
    terms: Row = {"effective": effective.first_day, "months": design.request.months, "order": order}
    rows = [{**_row(each), **terms} for each in design.balances if each.principal or each.interest]
    return Table("dispositions", [*_DISPOSITION_COLUMNS, *_order_column(design)], rows)


def _notes(design: RiderDesign) -> Iterator[str]:
    yield (
        "A positive rider is a charge and a negative one a refund. Uncollected is what "
        "rounding the rider leaves, if the forecast holds."
    )
    if design.is_audited:
        yield (
            f"Fiscal {design.month.year} is closed, so these are its audited balances, with the "
            "year-end adjusting entry."
        )
    if design.request.add_interest and (effective := design.request.effective):
        yield (
            f"Interest is added through {effective.plus(-1).name}, at the rates posted so far "
            "and with no other movement."
        )
    if design.shared_by_volume:
        yield f"Shared by volume: {', '.join(design.shared_by_volume)}."


def _row(balance: Balance) -> Row:
    return {**balance._asdict(), "from_order": balance.from_order or None, "balance": balance.total}


def _balance_columns(design: RiderDesign) -> list[Column]:
    account, *figures = BALANCE_COLUMNS
    if design.request.add_interest:
        figures.append(Column("added_interest", "Of which interest to come", Style.MONEY))
    return [account, *_order_column(design), *figures]


def _order_column(design: RiderDesign) -> list[Column]:
    column = Column("from_order", "Left by order", Style.CODE)
    return [column] if design.request.remainders_of else []


def _rider_columns(per: Basis) -> list[Column]:
    return [
        Column("rate", "Rate"),
        Column("customers", "Customers", Style.COUNT),
        Column("volume_m3", "Volume, m³", Style.VOLUME),
        Column("to_collect", "To collect", Style.MONEY),
        Column("rider", "Rider", Style.MONEY if per is Basis.CUSTOMER else Style.PRICE),
        Column("collected", "Collected", Style.MONEY),
        Column("uncollected", "Uncollected", Style.MONEY),
    ]
