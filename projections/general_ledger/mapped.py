"""Balances and entries under the general ledger's own accounts."""

from dataclasses import replace
from datetime import date

from ledger.model.money import ZERO
from ledger.reading.general_accounts import GeneralAccount, deferral_account, offset_account
from ledger.reading.scope import accounts_in_use, position_at, scope
from ledger.reading.view import View
from ledger.reconciling.mapping import AccountMapping, by_gl_account
from ledger.rules.amounts import MONEY_PARTS
from projections.report import Column, Report, Row, Style, Table, total_row
from projections.statements.balances import balances

GL_ACCOUNT = Column("gl_account", "General-ledger account")


def accounts_to_map(view: View) -> list[tuple[GeneralAccount, bool]]:
    """Every account that an entry can touch, and whether one in use does."""
    in_use, found = accounts_in_use(view), dict[str, tuple[GeneralAccount, bool]]()
    for code in dict.fromkeys([*in_use, *view.chart]):
        terms = view.chart[code]
        for account in (
            *(deferral_account(terms, part) for part in MONEY_PARTS),
            *(offset_account(terms, part) for part in MONEY_PARTS),
        ):
            found.setdefault(account.number, (account, code in in_use))
    return list(found.values())


def mapped_balances(
    view: View, as_of: date | None, restated: bool, mapping: AccountMapping
) -> Report:
    report = balances(view, as_of, restated)
    position = position_at(view.bookings(restated), scope(view, as_of).last)
    grouped, warnings = by_gl_account(view, position, mapping)
    rows: list[Row] = [
        {
            "gl_account": name,
            "account_numbers": " ".join(account.number for account in parts),
            "balance": sum(parts.values(), ZERO),
        }
        for name, parts in grouped.items()
    ]
    columns = (
        GL_ACCOUNT,
        Column("account_numbers", "Takes in"),
        Column("balance", "Balance", Style.BALANCE),
    )
    table = Table("balances", columns, rows, totals=total_row(rows, "gl_account", ["balance"]))
    return replace(report, tables=[table], warnings=[*report.warnings, *warnings])


def mapped_journal(report: Report, mapping: AccountMapping) -> Report:
    (table,) = report.tables
    used = (GeneralAccount(str(r["account_number"]), str(r["account_name"])) for r in table.rows)
    targets, warnings = mapping.targets(used)
    rows = [
        {**row, "gl_account": targets[str(row["account_number"])].gl_account} for row in table.rows
    ]
    table = replace(table, columns=(*table.columns, GL_ACCOUNT), rows=rows)
    return replace(report, tables=[table], warnings=[*report.warnings, *warnings])
