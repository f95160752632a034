"""The gas supply charge: the summary of its parts, what they leave, and Schedule A."""

from ledger.model.chart import GPRA, PGCVA
from ledger.model.months import long_date
from ledger.qram.application import Application
from ledger.rates.tariff import QUARTERLY_RATES
from projections.filing.exhibit import ID, TOTAL, Exhibit
from projections.rates.bill import SUPPLY_PARTS
from projections.report import Column, Row, Style, Table
from projections.statements.notes import SIDES


def summary(application: Application) -> Exhibit:
    return Exhibit(
        "Summary",
        "Proposed gas supply charge",
        [charges_table(application), balances_table(application)],
        notes=[_abbreviations(application), f"Balances are in dollars. {SIDES}"],
    )


def charges_table(application: Application) -> Table:
    def row(row_id: str, label: str, field: str) -> Row:
        before, after = application.change(field)
        figures = {"current": before, "proposed": after, "change": after - before}
        return {ID: row_id, "charge": label, **figures}

    return Table(
        "charges",
        [
            Column("charge", "Charge ($/m³)"),
            *(Column(key, key.title(), Style.PRICE) for key in ("current", "proposed", "change")),
        ],
        [row(field, label, field) for field, label in _parts(application).items()],
        totals=[row(TOTAL, "Gas supply charge", "gas_supply_charge")],
    )


def balances_table(application: Application) -> Table:
    months = {"to_clear": application.span.eve, "residual": application.span.last}
    return Table(
        "balances",
        [
            Column("account", "Account"),
            *(Column(key, long_date(m.last_day), Style.BALANCE) for key, m in months.items()),
        ],
        [
            {ID: account, "account": account}
            | {key: application.balance(account, month) for key, month in months.items()}
            for account in (PGCVA, GPRA)
        ],
    )


def schedule_a(application: Application) -> Exhibit:
    proposed = application.proposed
    rows: list[Row] = []
    for field, label in _parts(application).items():
        before, after = application.change(field)
        is_set = field in QUARTERLY_RATES or before != after
        order = proposed.order if is_set else "Continued"
        rows.append({ID: field, "charge": label, "order": order, "cents": after * 100})
    total: Row = {
        ID: TOTAL,
        "charge": "Total gas supply charge",
        "cents": proposed.gas_supply_charge * 100,
    }
    columns = [
        Column("charge", "Charge"),
        Column("order", "Order"),
        Column("cents", "Cents per m³", Style.NUMBER, places=4),
    ]
    return Exhibit(
        "Schedule A",
        "Gas supply charges",
        [Table("schedule_a", columns, rows, totals=[total])],
        f"Proposed to take effect on {long_date(application.span.effective.first_day)}",
        [
            "These charges apply to every customer who buys gas from the utility. A customer who "
            "buys it elsewhere does not pay them.",
            _abbreviations(application),
        ],
    )


def _abbreviations(application: Application) -> str:
    return " ".join(
        f"{code} is the {application.inputs.chart[code].name}." for code in (PGCVA, GPRA)
    )


def _parts(application: Application) -> dict[str, str]:
    parts = dict(SUPPLY_PARTS)
    if not any(application.change("commodity_recovery")):
        del parts["commodity_recovery"]
    return parts
