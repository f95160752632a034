"""Balances and entries under the general ledger's own accounts."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from decimal import Decimal
from pathlib import Path

from ledger.errors import Problem
from ledger.model.money import ZERO
from ledger.reading.scope import accounts_in_use, position_at, scope
from ledger.reading.view import View
from ledger.reconciling.mapping import MappingSource, read_mapping
from ledger.rules.amounts import MONEY_PARTS, Position
from projections.report import Column, Report, Row, Style, Table
from projections.statements.balances import balances
from projections.statements.entries import deferral_account, offset_account
from projections.statements.postings import GeneralAccount
from projections.statements.totals import total_row

GL_ACCOUNT = Column("gl_account", "General-ledger account")
Parts = dict[GeneralAccount, Decimal]


def by_gl_account(
    view: View, position: Position, mapping: MappingSource | None, warnings: list[Problem]
) -> dict[str, Parts]:
    """Each deferral account's principal and interest, under the account that takes it."""
    used = {*accounts_in_use(view), *(code for code, _, _ in position.balances)}
    parts = {
        deferral_account(account, part): position.of(code, part)
        for code, account in view.chart.items()
        for part in MONEY_PARTS
        if code in used
    }
    names, grouped = _gl_names(parts, mapping, warnings), defaultdict[str, Parts](dict)
    for account, amount in parts.items():
        grouped[names[account.number]][account] = amount
    return dict(grouped)


def _gl_names(
    accounts: Iterable[GeneralAccount], mapping: MappingSource | None, warnings: list[Problem]
) -> dict[str, str]:
    if not mapping:
        return {account.number: account.number for account in accounts}
    return {n: each.account for n, each in read_mapping(mapping, accounts, None, warnings).items()}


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


def mapped_balances(view: View, as_of: date | None, restated: bool, mapping: Path) -> Report:
    report, warnings = balances(view, as_of, restated), list[Problem]()
    position = position_at(view.bookings(restated), scope(view, as_of).last)
    rows: list[Row] = [
        {
            "gl_account": name,
            "account_numbers": " ".join(account.number for account in parts),
            "balance": sum(parts.values(), ZERO),
        }
        for name, parts in by_gl_account(view, position, mapping, warnings).items()
    ]
    columns = (
        GL_ACCOUNT,
        Column("account_numbers", "Takes in"),
        Column("balance", "Balance", Style.BALANCE),
    )
    table = Table("balances", columns, rows, totals=total_row(rows, "gl_account", ["balance"]))
    return replace(report, tables=[table], warnings=[*report.warnings, *map(str, warnings)])


def mapped_journal(report: Report, mapping: Path) -> Report:
    (table,), warnings = report.tables, list[Problem]()
    used = (GeneralAccount(str(r["account_number"]), str(r["account_name"])) for r in table.rows)
    names = _gl_names(used, mapping, warnings)
    rows = [{**row, "gl_account": names[str(row["account_number"])]} for row in table.rows]
    table = replace(table, columns=(*table.columns, GL_ACCOUNT), rows=rows)
    return replace(report, tables=[table], warnings=[*report.warnings, *map(str, warnings)])
