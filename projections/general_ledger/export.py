"""A journal and an account mapping in; the files that a general ledger imports out."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ledger.errors import BadInput, Problem, Refusal
from ledger.model.gl_mapping import GlMapping, MappedAccount
from ledger.reconciling.mapping import AccountMapping, MappingSource, read_mapping
from projections.general_ledger import plain_text, vendors
from projections.general_ledger.formats import GeneralLedger
from projections.statements.postings import Entry, GeneralAccount, Journal


class ExportedFile(NamedTuple):
    data: bytes
    path: Path | None
    """None is standard output."""


_PLAIN_TEXT = {
    GeneralLedger.BEANCOUNT: plain_text.to_beancount,
    GeneralLedger.HLEDGER: plain_text.to_hledger,
}
_VENDORS = {
    GeneralLedger.QUICKBOOKS: vendors.to_quickbooks,
    GeneralLedger.IIF: vendors.to_iif,
    GeneralLedger.SAGE50: vendors.to_sage50,
}
_OBJECTIONS = {
    GeneralLedger.IIF: vendors.objection_of_iif,
    GeneralLedger.XERO: vendors.objection_of_xero,
    GeneralLedger.SAGE50: vendors.objection_of_sage50,
    GeneralLedger.HLEDGER: plain_text.objection_of_hledger,
}


def export(
    journal: Journal,
    format: str,
    source: MappingSource | None,
    out: Path | None,
    warnings: list[Problem] | None = None,
) -> list[ExportedFile]:
    """The files for the caller to write: one, or several for a journal too long for Xero.

    `warnings` gains what was left unread in the mapping file, and what to check in it.
    """
    layout = GeneralLedger(format)
    if out and isinstance(source, Path) and out.resolve() == source.resolve():
        raise Refusal(f"{out} is the mapping file. Name another file with --out.")
    mapping = _mapping_for(journal, layout, source, warnings)
    if layout in _PLAIN_TEXT:
        return [ExportedFile(_PLAIN_TEXT[layout](journal, mapping), out)]
    if layout is GeneralLedger.XERO:
        return _xero_files(journal.entries, mapping, out)
    return [ExportedFile(_VENDORS[layout](journal.entries, mapping), out)]


def checked_mapping(source: MappingSource, format: str, warnings: list[Problem]) -> GlMapping:
    """To remember: every account that it names is one that this general ledger can take."""
    layout, found = GeneralLedger(format), read_mapping(source, [], None, warnings)
    named = [GeneralAccount(number, "") for number in found]
    read_mapping(source, named, _OBJECTIONS.get(layout), None)
    return GlMapping(layout.value, tuple(MappedAccount(n, *found[n]) for n in sorted(found)))


def _mapping_for(
    journal: Journal,
    layout: GeneralLedger,
    source: MappingSource | None,
    warnings: list[Problem] | None,
) -> AccountMapping:
    if layout in _PLAIN_TEXT:
        accounts = plain_text.accounts_in(journal)
    else:
        accounts = [account for entry in journal.entries for account in (entry.debit, entry.credit)]
    if source:
        try:
            return read_mapping(source, accounts, _OBJECTIONS.get(layout), warnings)
        except BadInput as bad:
            raise BadInput(bad.problems, "Nothing was exported.") from None
    if layout in _PLAIN_TEXT:
        return {}
    numbers = ", ".join(sorted({account.number for account in accounts}))
    raise Refusal(
        f"The {layout} format needs your general ledger's own accounts. Add --mapping FILE, a "
        f"table with the columns account_number and gl_account, and a row for each "
        f"{f'of {numbers}' if numbers else 'account'}."
    )


def _xero_files(
    entries: Sequence[Entry], mapping: AccountMapping, out: Path | None
) -> list[ExportedFile]:
    size = vendors.XERO_ENTRIES_A_FILE
    if len(entries) <= size:
        return [ExportedFile(vendors.to_xero(entries, mapping), out)]
    starts = range(0, len(entries), size)
    if out is None or (os.path.exists(out) and not out.is_file()):  # noqa: PTH110 (never raises)
        raise Refusal(
            f"Xero imports {vendors.XERO_LINES_A_FILE} lines a file, so these {len(entries):,} "
            f"entries need {len(starts)} files. Add --out xero.csv to write xero-1.csv and so "
            "on, or ask for fewer months with --from and --to."
        )
    return [
        ExportedFile(
            vendors.to_xero(entries[start : start + size], mapping),
            out.with_stem(f"{out.stem}-{number:0{len(str(len(starts)))}}"),
        )
        for number, start in enumerate(starts, 1)
    ]
