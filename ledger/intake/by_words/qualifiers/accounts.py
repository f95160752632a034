"""Which account a row is for, where a blank would mean the standard one."""

import re
from collections.abc import Iterator
from itertools import pairwise

from ledger.errors import Message, did_you_mean
from ledger.intake.by_words.answers import ignoring
from ledger.intake.by_words.shapes.tidy import Label, Table
from ledger.intake.by_words.shapes.titles import ACCOUNT
from ledger.intake.cells import cells_at, text_of
from ledger.model.chart import STANDARD_CODES, AccountDefinition
from ledger.model.names import name_key
from ledger.remedies import Answer, Remedy, Step

_EVERY = ("", "all", "allaccounts", "tous")


def settle_accounts(table: Table) -> None:
    """Leave a code or a blank in each row, or ask."""
    field = table.titles.fields.get(ACCOUNT.name)
    if not field or field == ACCOUNT or (field.required and not table.layout.rules):
        return
    if field.name not in table.columns and (named := _named_for_all(table)):
        table.fill(field, Label(named, None))
    if (at := table.position(field.name)) is not None:
        _spell_as_codes(table, at)
        _refuse_unclear_blanks(table, at)


def is_the_general_ledgers(table: Table, at: int) -> bool:
    """Whether every row has one account number, which is none of these books'."""
    texts = set(map(text_of, cells_at(table.rows, at)))
    text = texts.pop().upper() if len(texts) == 1 else ""
    names = (
        name
        for each in table.options.accounts
        for name in (each.code, each.principal_number, each.interest_number, each.offset_number)
    )
    return re.match(r"\d{3}", text) is not None and not any(name in text for name in names)


def _spell_as_codes(table: Table, at: int) -> None:
    codes = {name_key(n): a.code for a in table.options.accounts for n in _names_of(table, a)}
    codes |= dict.fromkeys(_EVERY, "")
    column, known = table.columns[ACCOUNT.name], [each.code for each in table.options.accounts]
    for row in table.rows:
        if (key := name_key(text := text_of(row.at(at)))) in codes:
            row.put(at, codes[key], row.place(at))
            continue
        fault = f'"{text}" is not an account of these books.{did_you_mean(text, known)}'
        table.remarks.ask(
            Message(fault, "Write its code.", Remedy(Step.OPEN_ACCOUNT, "If it is a new one")),
            row.where(at),
            ignoring(column.title),
        )


def _names_of(table: Table, account: AccountDefinition) -> Iterator[str]:
    """Its code, number and name. The usual account is known by its offset's too."""
    pairs = [(account.code, account.name), (account.principal_number, account.name)]
    if account.code == table.layout.account and not _own_accounts(table):
        pairs.append((account.offset_number, account.offset_name))
    for number, name in pairs:
        yield from (number, name, f"{number} {name}", f"{number} - {name}")


def _refuse_unclear_blanks(table: Table, at: int) -> None:
    """Refuse a blank under an account, where that may be written once, as the rows' name is."""
    if (party := table.party_at) is None or party == at:
        return
    for above, row in pairwise(table.rows):
        if above.at(at) not in ("", table.layout.account) and not (row.at(at) or row.at(party)):
            message = f"is blank under {above.at(at)}. Write each row's account."
            table.remarks.refuse(message, row.where(at), ACCOUNT.name)


def _named_for_all(table: Table) -> str | None:
    """The account that the sheet is named for. Any other mention of one is asked about."""
    if not (own := _own_accounts(table)):
        return None
    if sheets := [code for code in own if name_key(code) == name_key(table.sheet.name or "")]:
        return sheets[0]
    for text in _texts(table):
        words = re.findall(r"[A-Z0-9]+(?:[&-][A-Z0-9]+)*", text.upper())
        if code := next((c for c in own for w in words if f"-{c}-" in f"-{w}-"), None):
            if answer := table.answers.about("fill", ACCOUNT.name):
                return answer
            usual = table.layout.account or "all"
            table.remarks.ask(
                f'"{text}" names {code}, but no column says which account each row is for. Add '
                "one called account, or say whose all the rows are.",
                None,
                Answer("fill", f"account={code}", "if they are its own"),
                Answer("fill", f"account={usual}", "if they are not"),
            )
            break
    return None


def _texts(table: Table) -> Iterator[str]:
    headings = (label for labels in table.headings.values() for label in labels)
    yield table.sheet.file
    yield from (text_of(label.cell) for label in (*table.texts, *headings))
    yield from map(table.title, table.tidy.titles)
    for at in (*table.other_columns(), *table.positions("note")):
        yield from (c for c in dict.fromkeys(cells_at(table.rows, at)) if isinstance(c, str))


def _own_accounts(table: Table) -> list[str]:
    """Those that could take the table's rows, the longest code first."""
    rules = table.layout.rules
    own = (a for a in table.options.accounts if a.code not in STANDARD_CODES)
    return sorted((a.code for a in own if not rules or a.rule in rules), key=len, reverse=True)
