"""The file that says which of the user's general-ledger accounts each account number goes to."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import astuple
from pathlib import Path
from typing import NamedTuple

from ledger.errors import BadInput, Problem
from ledger.intake.layout import Field, Holds, Layout
from ledger.model.gl_mapping import GlMapping
from projections.render.characters import one_line
from projections.render.plain import looks_like_formula
from projections.statements.postings import GeneralAccount


class Target(NamedTuple):
    account: str
    tax_rate: str


AccountMapping = Mapping[str, Target]
"""By account number."""
MappingSource = Path | GlMapping
"""A file, or what the books remember."""
Objection = Callable[[str], str | None]
"""Why a layout cannot carry an account. Altering one to fit could post to the wrong account."""

_LAYOUT = Layout(
    "account mapping",
    (
        Field("account_number", Holds.TEXT),
        Field("gl_account", Holds.TEXT, aliases=("general ledger account",)),
        Field("tax_rate", Holds.TEXT, required=False),
        Field("note", Holds.TEXT, required=False),
    ),
)
_READ = ("account_number", "gl_account", "tax_rate")
_BANK = "130"
_CASH_TWICE = (
    f"this export has entries against {_BANK} Bank, the offset of the REDA's costs. If those "
    f"invoices also go through your payables, map {_BANK} to the expense account that they were "
    "charged to, and not to the bank, or cash is credited twice."
)


def read_mapping(
    source: MappingSource,
    needed: Iterable[GeneralAccount],
    objection: Objection | None,
    warnings: list[Problem] | None,
) -> AccountMapping:
    file = source.name if isinstance(source, Path) else "the books' mapping"
    names = {account.number: account.name for account in needed}
    mapping: dict[str, Target] = {}
    rows: dict[str, int | None] = {}
    problems = []
    for row, (number, account, tax_rate) in _rows(source, warnings):
        mapping[number] = Target(account, tax_rate)
        faults = _faults(mapping[number], objection) if number in names else {}
        if rows.setdefault(number, row) != row:
            faults["account_number"] = (
                f"{number} is already mapped in row {rows[number]}. Keep one."
            )
        problems += [Problem(text, file, None, row, column) for column, text in faults.items()]
    unmapped = [f"{number} ({names[number]})" for number in sorted(names.keys() - mapping.keys())]
    if unmapped:
        message = f"there is no row for {', '.join(unmapped)}. Add one for each."
        problems.append(Problem(message, file))
    if problems:
        raise BadInput(problems)
    if _BANK in names and warnings is not None:
        warnings.append(Problem(_CASH_TWICE, file, None, rows[_BANK], "gl_account"))
    return mapping


def _rows(
    source: MappingSource, warnings: list[Problem] | None
) -> Iterator[tuple[int | None, Iterable[str]]]:
    if isinstance(source, GlMapping):
        yield from ((None, map(one_line, astuple(each))) for each in source.accounts)
        return
    from ledger.intake.by_words.tables import (
        read_table,  # Only an export with a mapping pays to load it.
    )

    rows = read_table(source, _LAYOUT, warnings=warnings)
    has_points = any(re.fullmatch(r"\d+\.\d+", values["gl_account"]) for _, values in rows)
    shown = _numbers_as_shown(source) if has_points else {}
    for row, values in rows:
        number, account, tax_rate = (one_line(str(values[name] or "")) for name in _READ)
        yield row, [number.removesuffix(".0"), shown.get((row, account), account), tax_rate]


def _numbers_as_shown(path: Path) -> dict[tuple[int, str], str]:
    """By row and value. A workbook holds the account 2310.10 as the number 2310.1."""
    from ledger.intake.cells import Figure, code_of, text_of
    from ledger.intake.files.documents import open_document

    rows = (row for sheet in open_document(path, len).sheets for row in sheet.rows)
    cells = ((row.number, cell) for row in rows for cell in row.cells if isinstance(cell, Figure))
    return {(number, text_of(cell)): code_of(cell) for number, cell in cells}


def _faults(target: Target, objection: Objection | None) -> dict[str, str]:
    faults = {}
    if objection and (reason := objection(target.account)):
        faults["gl_account"] = f'"{target.account}" {reason}'
    for column, text in (("gl_account", target.account), ("tax_rate", target.tax_rate)):
        if looks_like_formula(text):
            faults[column] = f'"{text}" would be read as a formula. Start with a letter or a digit.'
    return faults
