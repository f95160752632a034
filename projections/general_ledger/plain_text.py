"""Journals for beancount and hledger, with assertions by which those tools check every balance."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping
from datetime import timedelta
from decimal import Decimal

from ledger.errors import Refusal
from ledger.model.money import ZERO, to_cents
from ledger.reading.general_accounts import GeneralAccount
from ledger.reconciling.mapping import Targets
from projections.render.characters import one_line
from projections.statements.postings import Balances, Entry, Journal

_Names = Mapping[GeneralAccount, str]

_CURRENCY = "CAD"
_EQUITY = "Equity:Opening-Balances"
_ROOTS = ("Assets", "Liabilities", "Equity", "Income", "Expenses")
_ROOT_BY_FIRST_DIGIT = {"1": "Assets", "2": "Liabilities", "5": "Income"}


def to_beancount(journal: Journal, mapping: Targets) -> bytes:
    names = _names(journal, mapping, _beancount_name)
    opened = journal.opening.date
    blocks = [
        [
            f'option "title" {_quoted(journal.utility)}',
            f'option "operating_currency" "{_CURRENCY}"',
        ],
        [f"{opened} open {name} {_CURRENCY}" for name in sorted({*names.values(), _EQUITY})],
        _opening(f'{opened} * "Opening balances"', journal.opening, names),
    ]
    for item in _in_order(journal):
        if isinstance(item, Entry):
            heading = f"{item.date} * {_quoted(item.memo)}"
            details = [f'  entry: "{item.number}"', f'  period: "{item.period}"']
            blocks.append([heading, *details, *_postings(item, names)])
        else:
            # Beancount asserts at the start of a day, and forgives a cent unless told not to.
            morning = item.date + timedelta(days=1)
            blocks.append(
                [
                    f"{morning} balance {name}  {to_cents(amount):f} ~ 0 {_CURRENCY}"
                    for name, amount in _asserted(item, names, _is_within)
                ]
            )
    return _file_of(blocks)


def to_hledger(journal: Journal, mapping: Targets) -> bytes:
    names = _names(journal, mapping, lambda account, mapped: mapped)
    blocks = [
        [f"; {_description(journal.utility)}", f"commodity 1000.00 {_CURRENCY}"],
        [f"account {name}" for name in sorted({*names.values(), _EQUITY})],
        _opening(f"{journal.opening.date} * Opening balances", journal.opening, names),
    ]
    for item in _in_order(journal):
        if isinstance(item, Entry):
            heading = f"{item.date} * ({item.number}) {_description(item.memo)}"
            blocks.append([f"{heading}  ; period:{item.period}", *_postings(item, names)])
        else:
            assertions = [
                f"{_posting(name, ZERO)} = {to_cents(amount):f} {_CURRENCY}"
                for name, amount in _asserted(item, names, str.__eq__)
            ]
            blocks.append([f"{item.date} * Balances at the end of the month", *assertions])
    return _file_of(blocks)


def objection_of_hledger(account: str) -> str | None:
    if account[0].isalnum() and ";" not in account and all(account.split(":")):
        return None
    return (
        "is not an hledger account name. Start with a letter or a digit, put a name on both "
        "sides of each colon, and use no semicolons."
    )


def accounts_in(journal: Journal) -> list[GeneralAccount]:
    """The accounts that have a balance or an entry."""
    balances = (journal.opening, *journal.closings)
    held = [account for each in balances for account, _ in each.amounts]
    moved = [account for entry in journal.entries for account in (entry.debit, entry.credit)]
    return list(dict.fromkeys(held + moved))


def _names(
    journal: Journal, mapping: Targets, spell: Callable[[GeneralAccount, str], str]
) -> _Names:
    by_number: dict[str, str] = {}
    names = {}
    for account in accounts_in(journal):
        if mapping:
            name = spell(account, mapping[account.number].gl_account)
        else:
            name = f"{_parent_of(account)}:{_component(f'{account.number} {account.name}')}"
        # Two deferral accounts may call the same offset by different names.
        names[account] = by_number.setdefault(account.number, name)
    _refuse_mixed_balances(names)
    return names


def _beancount_name(account: GeneralAccount, mapped: str) -> str:
    components = [_component(part) for part in mapped.split(":")]
    is_rooted = len(components) > 1 and components[0] in _ROOTS
    return ":".join(components if is_rooted else [_parent_of(account), *components])


def _parent_of(account: GeneralAccount) -> str:
    if account.is_deferral:
        return "Liabilities:Deferral"
    return _ROOT_BY_FIRST_DIGIT.get(account.number[0], "Expenses")


def _component(text: str) -> str:
    """A name as beancount takes it: letters, digits and hyphens, from a capital or a digit."""
    text = unicodedata.normalize("NFKC", text)
    kept = "".join(each if each.isalpha() or each.isdecimal() else " " for each in text)
    word = "-".join(kept.split())
    word = unicodedata.normalize("NFC", word[:1].upper()) + word[1:]
    return word if word and unicodedata.category(word[0]) in ("Lu", "Nd") else f"X{word}"


def _refuse_mixed_balances(names: _Names) -> None:
    others = {account.number: name for account, name in names.items() if not account.is_deferral}
    for account, name in names.items():
        for number, other in {**others, "the opening balances": _EQUITY}.items():
            if account.is_deferral and _is_within(other, name):
                raise Refusal(
                    f"The balance of {account.number} cannot be asserted, because its account "
                    f'"{name}" also takes in {number}. Map the two to separate accounts.'
                )


def _is_within(name: str, parent: str) -> bool:
    return f"{name}:".startswith(f"{parent}:")


def _in_order(journal: Journal) -> list[Entry | Balances]:
    """The sort is stable, so that a day's balances follow its entries."""
    items: list[Entry | Balances] = [*journal.entries, *journal.closings]
    return sorted(items, key=lambda item: item.date)


def _opening(heading: str, opening: Balances, names: _Names) -> list[str]:
    postings = [_posting(names[account], -credit) for account, credit in opening.amounts if credit]
    equity = sum((credit for _, credit in opening.amounts), ZERO)
    return [heading, *postings, _posting(_EQUITY, equity)] if postings else []


def _asserted(
    closing: Balances, names: _Names, counts_toward: Callable[[str, str], bool]
) -> Iterator[tuple[str, Decimal]]:
    """Each deferral account's balance with debits positive, as both tools sign it."""
    for name in sorted({name for account, name in names.items() if account.is_deferral}):
        credits = (credit for each, credit in closing.amounts if counts_toward(names[each], name))
        yield name, -sum(credits, ZERO)


def _postings(entry: Entry, names: _Names) -> list[str]:
    return [
        _posting(names[entry.debit], entry.amount),
        _posting(names[entry.credit], -entry.amount),
    ]


def _posting(name: str, debit: Decimal) -> str:
    return f"  {name:<60}  {to_cents(debit):>14f} {_CURRENCY}"


def _quoted(text: str) -> str:
    return '"' + re.sub(r'(["\\])', r"\\\1", one_line(text)) + '"'


def _description(text: str) -> str:
    """A semicolon would start a comment. m³ becomes m3, which hledger reads in any locale."""
    return one_line(unicodedata.normalize("NFKC", text)).replace(";", ",")


def _file_of(blocks: list[list[str]]) -> bytes:
    return ("\n\n".join("\n".join(block) for block in blocks if block) + "\n").encode()
