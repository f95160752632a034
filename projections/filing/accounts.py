"""Schedules 2, 5 and 8, and the accounting entries: the two gas accounts, month by month."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from ledger.model.chart import GPRA, PGCVA
from ledger.model.months import Month, period
from ledger.qram.application import Application
from ledger.qram.forecast.supply import unit_cost
from ledger.reading.bookings import Booking
from ledger.rules.amounts import Item, Movement
from projections.filing.exhibit import (
    BASIS,
    ID,
    TOTAL,
    Exhibit,
    basis,
    numbered_schedule,
    short_history,
)
from projections.report import Cell, Column, Row, Style, Table, total_of
from projections.schedules.rollforward import (
    FLOW_COLUMN,
    INTEREST_COLUMNS,
    INVENTORY_COLUMNS,
    MONTH,
    PRINCIPAL_COLUMNS,
    account_table,
    occasional,
)
from projections.statements.balances import balance_row
from projections.statements.entries import describe_item, entries
from projections.statements.notes import SIDES, SIGNS

_BALANCE_COLUMNS = (*PRINCIPAL_COLUMNS, *INTEREST_COLUMNS)
_BALANCE = Column("balance", "Balance", Style.MONEY)
_PGCVA_COLUMNS = (
    MONTH,
    BASIS,
    Column("cost", "Purchase cost", Style.MONEY, places=0),
    Column("volume_m3", "Volume (m³)", Style.VOLUME),
    Column("unit_cost", "Unit cost ($/m³)", Style.PRICE),
    Column("reference_price", "Reference price ($/m³)", Style.PRICE),
    Column("difference", "Difference ($/m³)", Style.PRICE),
    Column("variance", "Monthly variance", Style.MONEY),
    *_BALANCE_COLUMNS,
    Column("movement", "Monthly total", Style.MONEY),
    _BALANCE,
    Column("residential_m3", "Household use (m³)", Style.VOLUME, places=1),
)
_HOUSEHOLD_COLUMNS = (
    Column("balance", "Closing balance", Style.BALANCE),
    Column("volume_m3", "Gas purchased (m³)", Style.VOLUME),
    Column("balance_per_m3", "Balance per m³ ($)", Style.PRICE),
    Column("residential_m3", "Household use (m³)", Style.VOLUME, places=1),
    Column("impact", "Household’s share", Style.BALANCE),
)
_GPRA_COLUMNS = (
    MONTH,
    BASIS,
    Column("purchases_m3", "Purchases (m³)", Style.VOLUME),
    Column("throughput_m3", "Throughput (m³)", Style.VOLUME),
    Column("direct_purchase_m3", "Direct purchase (m³)", Style.VOLUME),
    Column("system_sales_m3", "System sales (m³)", Style.VOLUME),
    occasional("ufg_percent", "UFG rate", Style.PERCENT),
    Column("ufg_m3", "UFG (m³)", Style.VOLUME),
    *INVENTORY_COLUMNS,
    *_BALANCE_COLUMNS,
    _BALANCE,
)
_INTEREST_NOTE = "Interest is simple: the month’s opening principal × the annual rate ÷ 12."

_MOVEMENTS = {PGCVA: [Movement.VARIANCE], GPRA: [Movement.REVALUATION, Movement.RECOVERY]}
ENTRIES = {
    f"{account}.{key}": Item(account, movement, part)
    for account, own in _MOVEMENTS.items()
    for wanted in (*own, Movement.INTEREST, Movement.ADJUSTMENT, Movement.DISPOSITION)
    for (movement, part), key in FLOW_COLUMN.items()
    if movement is wanted
}
"""Each kind of entry, by its account and its column in that account's schedule."""


def pgcva_schedule(application: Application, number: int, months: Sequence[Month]) -> Exhibit:
    table = _account(application, PGCVA, months)
    rows = [_with_workings(application, row) for row in table.rows]
    total = dict(table.totals[0]) | {
        key: total_of(rows, key) for key in ("movement", "residential_m3")
    }
    total["unit_cost"] = unit_cost(application.bought(months))
    opening = _brought_forward(application, PGCVA, months[0])
    share: Row = {ID: TOTAL, **application.household_share(months)._asdict()}
    title = "What the closing balance comes to for a typical household (a credit is a rebate)"
    tables = [
        Table(f"schedule_{number}", _PGCVA_COLUMNS, [opening, *rows], totals=[total]),
        Table(f"schedule_{number}_household", _HOUSEHOLD_COLUMNS, [share], title, key_columns=0),
    ]
    notes = [
        *short_history(months),
        f"Amounts are in dollars. {SIGNS}",
        "Variance = (reference price − unit cost) × volume, with the unit cost rounded to "
        f"six places. {_INTEREST_NOTE}",
        *_rider_note(application, PGCVA),
    ]
    return numbered_schedule(number, application.inputs.chart[PGCVA].name, months, tables, notes)


def gpra_schedule(application: Application) -> Exhibit:
    months = application.span.shown
    table = _account(application, GPRA, months)
    rows = [_brought_forward(application, GPRA, months[0]), *table.rows]
    return Exhibit(
        "Schedule 8",
        application.inputs.chart[GPRA].name,
        [Table("schedule_8", _GPRA_COLUMNS, rows, totals=table.totals)],
        period(months[0], months[-1]),
        [
            *short_history(application.span.past),
            f"Amounts are in dollars. {SIGNS} UFG is the deemed unaccounted-for gas.",
            "Inventory change = purchases − system sales − UFG. Revaluation = the coming change "
            "in the reference price × inventory. Recovery = GPRA rate × system sales. "
            + _INTEREST_NOTE,
            *_rider_note(application, GPRA),
        ],
        is_wide=True,
    )


def accounting_entries(application: Application) -> Exhibit:
    months = application.span.shown
    rows: list[dict[str, Cell]] = [
        {ID: month, "month": month, "basis": basis(application, month)} for month in months
    ]
    for account in _MOVEMENTS:
        for row, amounts in zip(rows, _account(application, account, months).rows, strict=True):
            row |= {f"{account}.{key}": value for key, value in amounts.items()}
    columns = [
        Column(key, f"{item.account} {describe_item(item)}", Style.BALANCE)
        for key, item in ENTRIES.items()
        if item.movement not in (Movement.ADJUSTMENT, Movement.DISPOSITION)
        or any(row[key] for row in rows)
    ]
    accounts = [_accounts_of(application, column) for column in columns]
    naming = [Column("entry", "Entry"), Column("own", "Account"), Column("offset", "Offset")]
    monthly = Table("entries", [MONTH, BASIS, *columns], rows)
    return Exhibit(
        "Accounting entries",
        "Monthly entries to the deferral accounts",
        [Table("entry_accounts", naming, accounts), monthly],
        period(months[0], months[-1]),
        [
            "Each amount, in dollars, is debited or credited to its account as shown, and the "
            f"offset takes the other side. {SIDES}",
            "Actual months are restated: a correction appears in the month it belongs to. "
            "Forecast months are not booked.",
        ],
        is_wide=len(columns) > 5,
    )


def _rider_note(application: Application, account: str) -> Iterator[str]:
    for each in application.disposals:
        if each.account == account:
            yield (
                f"What {each.order} disposes of in {each.first.name} is settled by a separate "
                "rider, and not through the gas supply charge."
            )


def _accounts_of(application: Application, column: Column) -> Row:
    month = application.span.effective
    credit = Booking(month, month, ENTRIES[column.key], Decimal(1), {})
    entry = next(entries([credit], application.inputs.chart))
    own, offset = (f"{side.number} {side.name}" for side in (entry.credit, entry.debit))
    return {"entry": column.heading, "own": own, "offset": offset}


def _account(application: Application, account: str, months: Sequence[Month]) -> Table:
    before = months[0].plus(-1)
    bookings = [
        Booking(before, before, Item(code, Movement.OPENING, part, order), value, {})
        for (code, part, order), value in application.months[months[0]].opening.balances.items()
    ]
    bookings += [Booking(m, m, *amount) for m in months for amount in application.months[m].amounts]
    table = account_table(account, bookings, months)
    rows = [
        {**row, ID: month, "basis": basis(application, month)}
        for month, row in zip(months, table.rows, strict=True)
    ]
    return replace(table, rows=rows, totals=[{**table.totals[0], ID: TOTAL}])


def _brought_forward(application: Application, account: str, first: Month) -> Row:
    position = application.months[first].opening
    return {
        ID: first.plus(-1),
        "month": first.plus(-1),
        "basis": "Opening",
        "inventory_m3": position.inventory_m3,
        **balance_row(position, account),
    }


def _with_workings(application: Application, row: Row) -> Row:
    month, price, cost = Month(row[ID]), row["reference_price"], row.get("unit_cost")
    opening, _, closing = application.months[month]
    assert isinstance(price, Decimal)
    return {
        **row,
        "difference": price - cost if isinstance(cost, Decimal) else None,
        "movement": closing.balance(PGCVA) - opening.balance(PGCVA),
        "residential_m3": application.scenario.residential_use_m3[month],
    }
