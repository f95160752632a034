"""The import layouts of QuickBooks, Xero and Sage 50, as their help pages describe them."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from decimal import Decimal

from ledger.model.gl_mapping import MappedAccount
from ledger.model.money import to_cents
from ledger.model.months import MONTH_NAMES
from ledger.reconciling.mapping import Targets
from projections.render.characters import encodable, one_line
from projections.render.plain import csv_line, inert
from projections.statements.postings import Entry, Journal, catch_up_ending

XERO_LINES_A_FILE = 300
XERO_ENTRIES_A_FILE = (XERO_LINES_A_FILE - 1) // 2
"""An entry is two lines, and the header is counted in case Xero counts it."""

_ONLINE_MEMO_LENGTH = 4000
_DESKTOP_MEMO_LENGTH = 209
_SAGE_COMMENT_LENGTH = 39
_XERO_CODE_LENGTH = 10
_WINDOWS = "cp1252"


def to_quickbooks(journal: Journal, mapping: Targets) -> bytes:
    lines = ["Journal No.,Journal Date,Account Name,Description,Debits,Credits"]
    for entry in journal.entries:
        day = f"{entry.date:%m/%d/%Y}"
        memo = inert(one_line(_memo(entry, _ONLINE_MEMO_LENGTH)))[:_ONLINE_MEMO_LENGTH]
        for target, amount in _sides(entry, mapping):
            amounts = (f"{amount:f}", "") if amount > 0 else ("", f"{-amount:f}")
            lines.append(csv_line([entry.number, day, target.gl_account, memo, *amounts]))
    return _file_of(lines, "utf-8")


def to_iif(journal: Journal, mapping: Targets) -> bytes:
    fields = ["TRNSTYPE", "DATE", "ACCNT", "AMOUNT", "MEMO", "DOCNUM"]
    rows = [["!TRNS", *fields], ["!SPL", *fields], ["!ENDTRNS"]]
    for entry in journal.entries:
        shared = ["GENERAL JOURNAL", f"{entry.date:%m/%d/%Y}"]
        memo = inert(_for_windows(_memo(entry, _DESKTOP_MEMO_LENGTH)))[:_DESKTOP_MEMO_LENGTH]
        for kind, (target, amount) in zip(("TRNS", "SPL"), _sides(entry, mapping), strict=True):
            rows.append([kind, *shared, target.gl_account, f"{amount:f}", memo, entry.number])
        rows.append(["ENDTRNS"])
    lines = ("\t".join(f'"{field}"' if "," in field else field for field in row) for row in rows)
    return _file_of(lines, _WINDOWS)


def to_xero(journal: Journal, mapping: Targets) -> bytes:
    lines = ["*Narration,*Date,Description,*AccountCode,*TaxRate,*Amount"]
    for entry in journal.entries:
        day = f"{entry.date.day:02} {MONTH_NAMES[entry.date.month - 1][:3]} {entry.date.year}"
        # Xero joins the lines that share a narration and a date, so the number keeps them apart.
        narration = one_line(f"{entry.number} {entry.memo}")[:_ONLINE_MEMO_LENGTH]
        memo = inert(one_line(_memo(entry, _ONLINE_MEMO_LENGTH)))[:_ONLINE_MEMO_LENGTH]
        for target, amount in _sides(entry, mapping):
            tax_rate = target.tax_rate or "Tax Exempt"
            lines.append(
                csv_line([narration, day, memo, target.gl_account, tax_rate, f"{amount:f}"])
            )
    return _file_of(lines, "utf-8")


def to_sage50(journal: Journal, mapping: Targets) -> bytes:
    lines = []
    for entry in journal.entries:
        comment = _for_windows(_period_first(entry))[:_SAGE_COMMENT_LENGTH].rstrip()
        lines.append(f'{entry.date:%m-%d-%y},"{entry.number}","{comment}"')
        lines += [f"{target.gl_account},{amount:f}" for target, amount in _sides(entry, mapping)]
    return _file_of(lines, _WINDOWS)


def objection_of_iif(account: str) -> str | None:
    if _for_windows(account) == account:
        return None
    return "cannot go in an IIF file. Use Western European letters, and no quotes or semicolons."


def objection_of_xero(account: str) -> str | None:
    if len(account) <= _XERO_CODE_LENGTH:
        return None
    return f"is not a Xero account code. Give the code, of up to {_XERO_CODE_LENGTH} characters."


def objection_of_sage50(account: str) -> str | None:
    if re.fullmatch("[0-9]{4,8}", account):
        return None
    return "is not a Sage 50 account number. Give its 4 to 8 digits, such as 2310."


def _memo(entry: Entry, room: int) -> str:
    return entry.memo if len(one_line(entry.memo)) < room else _period_first(entry)


def _period_first(entry: Entry) -> str:
    """A catch-up's memo ends with its period, which is the last thing that should be cut off."""
    what = entry.memo.removesuffix(catch_up_ending(entry.period))
    return what if what == entry.memo else f"{entry.period} catch-up: {what}"


def _sides(entry: Entry, mapping: Targets) -> Iterator[tuple[MappedAccount, Decimal]]:
    """The debit as a positive amount, then the credit as a negative one."""
    yield mapping[entry.debit.number], to_cents(entry.amount)
    yield mapping[entry.credit.number], to_cents(-entry.amount)


def _for_windows(text: str) -> str:
    """The desktop layouts cannot escape a character, so those with a meaning are swapped."""
    text = encodable(unicodedata.normalize("NFC", one_line(text)), _WINDOWS)
    return text.replace('"', "'").replace(";", ",")


def _file_of(lines: Iterable[str], encoding: str) -> bytes:
    return "".join(f"{line}\r\n" for line in lines).encode(encoding)
