"""A journal and an account mapping in; the files that a general ledger imports out."""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ledger.errors import BadInput, Refusal
from ledger.model.gl_mapping import GlMapping
from ledger.reading.general_accounts import GeneralAccount
from ledger.reading.registers import gl_mapping
from ledger.reading.scope import Scope
from ledger.reading.view import View
from ledger.reconciling.mapping import AccountMapping, Objection, Targets
from ledger.remedies import Remedy, Step
from projections.general_ledger import plain_text, vendors
from projections.general_ledger.formats import GeneralLedger
from projections.statements.journal import for_export
from projections.statements.postings import Journal
from projections.statements.year_end import year_end_for_export


class Export(NamedTuple):
    files: dict[Path | None, bytes]
    """By where each is to be written. None is standard output."""
    warnings: list[str]


class _Writer(NamedTuple):
    write: Callable[[Journal, Targets], bytes]
    objection: Objection | None = None
    is_plain_text: bool = False
    """Such a journal has balances too, and can name its accounts without a mapping."""


_WRITERS = {
    GeneralLedger.QUICKBOOKS: _Writer(vendors.to_quickbooks),
    GeneralLedger.IIF: _Writer(vendors.to_iif, vendors.objection_of_iif),
    GeneralLedger.XERO: _Writer(vendors.to_xero, vendors.objection_of_xero),
    GeneralLedger.SAGE50: _Writer(vendors.to_sage50, vendors.objection_of_sage50),
    GeneralLedger.BEANCOUNT: _Writer(plain_text.to_beancount, is_plain_text=True),
    GeneralLedger.HLEDGER: _Writer(plain_text.to_hledger, plain_text.objection_of_hledger, True),
}


def journal_files(
    view: View, what: Scope | int, format: str, mapping: AccountMapping | None, out: Path | None
) -> Export:
    """Export some months, or a fiscal year's end.

    With no mapping given, the books' own is used if it is for this general ledger.
    """
    if not mapping and (kept := gl_mapping(view)) and kept.general_ledger == format:
        mapping = AccountMapping.of(kept)
    if not isinstance(what, Scope):
        return export(year_end_for_export(view, what), format, mapping, out)
    files, warnings = export(for_export(view, what), format, mapping, out)
    return Export(files, what.warnings + warnings)


def export(
    journal: Journal, format: str, mapping: AccountMapping | None, out: Path | None
) -> Export:
    """The files for the caller to write: one, or several for a journal too long for Xero."""
    writer = _WRITERS[GeneralLedger(format)]
    if writer.is_plain_text:
        accounts = plain_text.accounts_in(journal)
    else:
        accounts = [account for entry in journal.entries for account in (entry.debit, entry.credit)]
    if not (mapping or writer.is_plain_text):
        numbers = ", ".join(sorted({account.number for account in accounts})) or "each account"
        raise Refusal(
            f"The {format} format needs your general ledger's own accounts, for {numbers}.",
            Remedy(Step.GIVE_MAPPING),
        )
    try:
        targets, warnings = mapping.targets(accounts, writer.objection) if mapping else ({}, [])
    except BadInput as bad:
        raise BadInput(bad.problems, "Nothing was exported.") from None
    parts = _for_xero(journal, out) if format == GeneralLedger.XERO else {out: journal}
    return Export({path: writer.write(part, targets) for path, part in parts.items()}, warnings)


def checked_mapping(mapping: AccountMapping, format: str) -> GlMapping:
    """The mapping to remember, if this general ledger can take every account that it names."""
    named = [GeneralAccount(each.account_number, "") for _, each in mapping.rows]
    targets, _ = mapping.targets(named, _WRITERS[GeneralLedger(format)].objection)
    return GlMapping(str(format), tuple(targets[number] for number in sorted(targets)))


def _for_xero(journal: Journal, out: Path | None) -> dict[Path | None, Journal]:
    entries, size = journal.entries, vendors.XERO_ENTRIES_A_FILE
    if len(entries) <= size:
        return {out: journal}
    starts = range(0, len(entries), size)
    if out is None or (os.path.exists(out) and not out.is_file()):  # noqa: PTH110 (never raises)
        raise Refusal(
            f"Xero imports {vendors.XERO_LINES_A_FILE} lines a file, so these {len(entries):,} "
            f"entries need {len(starts)} files.",
            Remedy(Step.NAME_FILE, "To write xero-1.csv and so on", "xero.csv"),
            "Or ask for fewer months.",
        )
    parts: dict[Path | None, Journal] = {}
    for number, start in enumerate(starts, 1):
        path = out.with_stem(f"{out.stem}-{number:0{len(str(len(starts)))}}")
        parts[path] = replace(journal, entries=entries[start : start + size])
    return parts
