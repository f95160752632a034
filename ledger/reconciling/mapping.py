"""Which of the user's general-ledger accounts each account number goes to."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from ledger.errors import BadInput, Problem
from ledger.intake.layout import Field, Holds, Layout
from ledger.model.gl_mapping import GlMapping, MappedAccount
from ledger.reading.general_accounts import GeneralAccount, deferral_account
from ledger.reading.scope import accounts_in_use
from ledger.reading.view import View
from ledger.rules.amounts import MONEY_PARTS, Position
lazy from ledger.intake.by_words import read_table  # Only a mapping file pays to load it.
lazy from ledger.intake.cells import Figure, code_of, text_of
lazy from ledger.intake.files.documents import open_document

Targets = Mapping[str, MappedAccount]
"""By account number."""
Objection = Callable[[str], str | None]
"""Why a format cannot carry an account. Altering one to fit could post to the wrong account."""

_LAYOUT = Layout(
    "account mapping",
    (
        Field("account_number", Holds.TEXT),
        Field("gl_account", Holds.TEXT, aliases=("general ledger account",)),
        Field("tax_rate", Holds.TEXT, required=False),
        Field("note", Holds.TEXT, required=False),
    ),
)
_BANK = "130"
_CASH_TWICE = (
    f"this export has entries against {_BANK} Bank, the offset of the REDA's costs. If those "
    f"invoices also go through your payables, map {_BANK} to the expense account that they were "
    "charged to, and not to the bank, or cash is credited twice."
)


@dataclass(frozen=True, slots=True)
class AccountMapping:
    """As a file has it, or as the books remember it."""

    name: str
    rows: Sequence[tuple[int | None, MappedAccount]]
    warnings: Sequence[Problem] = ()
    """Of what was left unread in the file."""

    @staticmethod
    def of(kept: GlMapping) -> AccountMapping:
        return AccountMapping("the books' mapping", [(None, each) for each in kept.accounts])

    def targets(
        self, needed: Iterable[GeneralAccount], objection: Objection | None = None
    ) -> tuple[Targets, list[str]]:
        """Where each account goes, and any warnings. It refuses unless all are soundly mapped."""
        names = {account.number: account.name for account in needed}
        rows: dict[str, int | None] = {}
        problems = []
        for row, each in self.rows:
            number = each.account_number
            faults = _faults(each, objection) if number in names else {}
            if rows.setdefault(number, row) != row:
                faults["account_number"] = (
                    f"{number} is already mapped in row {rows[number]}. Keep one."
                )
            problems += [Problem(text, self.name, None, row, at) for at, text in faults.items()]
        if unmapped := [f"{n} ({names[n]})" for n in sorted(names.keys() - rows.keys())]:
            message = f"there is no row for {', '.join(unmapped)}. Add one for each."
            problems.append(Problem(message, self.name))
        if problems:
            raise BadInput(problems)
        warnings = list(self.warnings)
        if _BANK in names:
            warnings.append(Problem(_CASH_TWICE, self.name, None, rows[_BANK], "gl_account"))
        return {each.account_number: each for _, each in self.rows}, list(map(str, warnings))


def read_mapping(path: Path) -> AccountMapping:
    warnings: list[Problem] = []
    table = read_table(path, _LAYOUT, warnings=warnings)
    has_points = any(re.fullmatch(r"\d+\.\d+", values["gl_account"]) for _, values in table)
    shown = _numbers_as_shown(path) if has_points else {}
    rows = []
    for row, values in table:
        number: str = values["account_number"].removesuffix(".0")
        account: str = values["gl_account"]
        account = shown.get((row, account), account)
        rows.append((row, MappedAccount(number, account, values["tax_rate"] or "")))
    return AccountMapping(path.name, rows, warnings)


def by_gl_account(
    view: View, position: Position, mapping: AccountMapping | None
) -> tuple[dict[str, dict[GeneralAccount, Decimal]], list[str]]:
    """Each principal and interest balance, under the account that takes it; and any warnings."""
    used = {*accounts_in_use(view), *(code for code, _, _ in position.balances)}
    parts = {
        deferral_account(account, part): position.of(code, part)
        for code, account in view.chart.items()
        for part in MONEY_PARTS
        if code in used
    }
    targets, warnings = mapping.targets(parts) if mapping else ({}, [])
    grouped = defaultdict[str, dict[GeneralAccount, Decimal]](dict)
    for account, amount in parts.items():
        grouped[targets[account.number].gl_account if mapping else account.number][account] = amount
    return dict(grouped), warnings


def _numbers_as_shown(path: Path) -> dict[tuple[int, str], str]:
    """By row and value. A workbook holds the account 2310.10 as the number 2310.1."""
    rows = (row for sheet in open_document(path, len).sheets for row in sheet.rows)
    cells = ((row.number, cell) for row in rows for cell in row.cells if isinstance(cell, Figure))
    return {(number, text_of(cell)): code_of(cell) for number, cell in cells}


def _faults(mapped: MappedAccount, objection: Objection | None) -> dict[str, str]:
    faults = {}
    if objection and (reason := objection(mapped.gl_account)):
        faults["gl_account"] = f'"{mapped.gl_account}" {reason}'
    for column, text in (("gl_account", mapped.gl_account), ("tax_rate", mapped.tax_rate)):
        if text.startswith(("=", "+", "-", "@")):
            faults[column] = f'"{text}" would be read as a formula. Start with a letter or a digit.'
    return faults
