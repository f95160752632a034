"""Rows of a general ledger's listing that are no invoices.

It may open with a balance, give both sides of an entry, or hold these books' own entries.
"""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal

from ledger.intake.by_words.marks import SIDES, Mark, wording
from ledger.intake.by_words.qualifiers.evidence import SAMPLE, has_gas
from ledger.intake.by_words.qualifiers.marked import Marked
from ledger.intake.by_words.qualifiers.statements import Statement
from ledger.intake.by_words.shapes.tidy import Table
from ledger.intake.cells import Cell, Figure, Row, cells_at, text_of
from ledger.intake.values.numbers import figure_in
from ledger.intake.values.texts import folded, has_letters

_OF_A_BALANCE = re.compile(
    r"\b(bal|balance|solde|opening|ouverture|closing|[bc]/?(f|fwd)|[bc]/d|brought|carr(y|ied)\w*"
    r"|arrears|outstanding|(prior|previous|last) (year|month|period))\b"
)
_WITH_A_BALANCE = frozenset([
    "account", "ap", "as", "au", "beg", "begin", "beginning", "down", "end", "ending", "entry",
    "exercice", "forward", "from", "fwd", "gl", "initial", "inventory", "l", "last", "ledger",
    "month", "nd", "on", "outstanding", "over", "owing", "payable", "payables", "per", "period",
    "precedent", "previous", "prior", "py", "rd", "reporte", "st", "start", "starting", "th", "to",
    "year",
])  # fmt: skip
_A_CHARGE = re.compile(r"\b(tolls?|fees?|charges?|load|adj\w*|true.?up|cash.?out)\b")
_ENTRY_NUMBER = re.compile(r"(?<![\w-])((19|2\d)\d\d(0[1-9]|1[0-2])|Y[ER]\d{4})-\d{3}(?![\w-])")
_MOVEMENTS = (
    "variance|revaluation|inventory|recovery|costs|disposition|collections|adjustment|interest"
    "|opening"
)
_A_JOURNAL = re.compile(r"\b(journal|je|gj|ecriture)\b", re.IGNORECASE)
OF_ACCOUNTS = re.compile(r"\b(g/?l|account|acct|ledger|compte|nominal)\b")
_TAKEN_BACK = re.compile(r"revers|cancel|annul|credit (note|memo)|return|refund|correct|reclass")
_OWN = "is an entry that these books exported."
_MAY_BE_OWN = "is numbered as these books number their entries, so it may be one of them."
_OTHER_SIDE = "brings its entry to nothing, so it may be the entry's other side, and no credit."


def find_balances(table: Table, marked: Marked) -> None:
    """Mark a row with no gas whose name says just "balance". Others like it are asked about."""
    party = table.party_at
    if party is None or not table.layout.is_invoiced:
        return
    for at in (party, *_other_words(table)):
        texts = {cell for cell in cells_at(table.rows, at) if isinstance(cell, str)}
        if not any(map(str.isalpha, set("".join(texts)))):
            continue
        found = {text for text in texts if _may_be_a_balance(text, is_name=at == party)}
        if not found:
            continue
        for row in table.rows:
            text = text_of(row.at(at))
            if text not in found:
                continue
            is_plain, is_dry = _says_only_a_balance(text), not has_gas(table, row)
            is_sure = is_plain and is_dry and at == party
            may_be = is_dry or (is_plain and at == party)
            if is_sure or (may_be and not marked.says(row, text)):
                marked.add(Statement(text, frozenset({Mark.BALANCE}), is_sure), row)


def _may_be_a_balance(text: str, is_name: bool) -> bool:
    if not _OF_A_BALANCE.search(text.casefold()):
        return False
    return _says_only_a_balance(text) or (is_name and not _A_CHARGE.search(folded(text)))


def _says_only_a_balance(text: str) -> bool:
    rest = wording(_OF_A_BALANCE.sub(" ", folded(text))).other_words
    is_of_a_time = re.fullmatch(r"(prior|previous|last) \w+|closing|outstanding", folded(text))
    return not is_of_a_time and _WITH_A_BALANCE.issuperset(rest)


def find_own_entries(table: Table, marked: Marked) -> None:
    """Mark rows numbered like these books' entries, where the rest of the row bears that out."""
    if not table.layout.is_invoiced or table.tidy.is_schedule:
        return
    accounts = table.options.accounts
    codes = "|".join(re.escape(account.code) for account in accounts)
    memo = re.compile(rf"\b({codes}) ({_MOVEMENTS})\b")
    offsets = [folded(account.offset_name) for account in accounts]
    for row, number in _numbered_like_entries(table).items():
        said = " ".join(map(text_of, row.cells))
        name = folded(text_of(table.cell(row, table.layout.party)))
        is_nameless = not name or number in name or any(each in name for each in offsets)
        is_journal = bool(_A_JOURNAL.search(said))
        is_sure = (is_nameless and is_journal) or bool(memo.search(said)) or number.startswith("Y")
        if (is_sure or is_nameless or is_journal) and not has_gas(table, row):
            why = _OWN if is_sure else _MAY_BE_OWN
            marked.add(Statement(number, frozenset({Mark.VOID}), is_sure, because=why), row)


def _numbered_like_entries(table: Table) -> dict[Row, str]:
    numbered = {}
    for at in (*table.positions(table.layout.party), *_other_words(table)):
        for row, cell in zip(table.rows, cells_at(table.rows, at), strict=True):
            if isinstance(cell, str) and (found := _ENTRY_NUMBER.search(cell)):
                numbered[row] = found[0]
    return numbered


def _other_words(table: Table) -> list[int]:
    """The columns that may say what a row is, besides its name."""
    return [*table.positions("reference", "note"), *table.other_columns()]


def find_other_sides(table: Table, marked: Marked) -> None:
    """Doubt the credits of an invoice, a day or the whole sheet that come to just its debits."""
    money = table.layout.money
    if table.layout.is_invoiced and money and money.name in table.columns and table.when:
        _Entries(table, marked, money.name, table.when.position).find()


class _Entries:
    def __init__(self, table: Table, marked: Marked, money: str, dates: int) -> None:
        self._table, self._marked, self._money, self._dates = table, marked, money, dates
        self._at = table.columns[money].position
        cells = zip(table.rows, cells_at(table.rows, self._at), strict=True)
        negative = {row for row, cell in cells if _is_negative(cell)}
        with_marks = filter(marked.rows.__contains__, table.rows)
        self._credits = negative | {row for row in with_marks if Mark.CREDIT in self._sides(row)}

    def find(self) -> None:
        if not self._credits:
            return
        seen = set[Row]()
        is_balanced = not sum(self._signed(row, self._at) for row in self._table.rows)
        for entry in self._candidates():
            if len(entry) > SAMPLE or self._credits.issuperset(entry):
                continue
            if seen.isdisjoint(entry) and not sum(self._signed(row, self._at) for row in entry):
                seen.update(entry)
                self._doubt(entry, is_balanced)

    def _candidates(self) -> Iterator[list[Row]]:
        """The groups of rows that may be one entry, the narrowest first."""
        rows = self._table.rows
        for at in (*self._table.positions("reference"), self._dates):
            groups: dict[Cell, list[Row]] = {row.at(at): [] for row in self._credits}
            for row, key in zip(rows, cells_at(rows, at), strict=True):
                if key in groups:
                    groups[key].append(row)
            yield from groups.values()
        yield rows

    def _doubt(self, entry: Sequence[Row], is_balanced: bool) -> None:
        credits = [row for row in entry if row in self._credits]
        debits = [row for row in entry if row not in self._credits]
        if _TAKEN_BACK.search(folded(" ".join(text_of(c) for row in credits for c in row.cells))):
            return
        telling = self._telling_columns(debits, credits)
        of_accounts = [at for at, title in telling.items() if OF_ACCOUNTS.search(folded(title))]
        is_one_day = len(set(cells_at(entry, self._dates))) == 1
        # A listing that gives both sides gives them for every entry, and so is balanced.
        has_sides = is_balanced and is_one_day and all(map(self._sides, entry))
        if not (of_accounts or has_sides or self._leaves_gas(entry)):
            return
        at = next(iter([*of_accounts, *telling]), None)
        for row in credits:
            sides = (s.text for s in self._marked.rows.get(row, ()) if Mark.CREDIT in s.marks)
            if text := next(sides, "") if at is None else text_of(row.at(at)):
                doubt = Statement(text, frozenset({Mark.VOID}), because=_OTHER_SIDE)
                self._marked.add(doubt, row)

    def _telling_columns(self, debits: list[Row], credits: list[Row]) -> dict[int, str]:
        """Those in which every credit has a word that no debit has."""
        table = self._table
        names = ("note", table.layout.party)
        own = {c.position: c.title for c in table.own_columns() if c.field.name in names}
        return {
            at: title
            for at, title in (table.other_columns() | own).items()
            if {"", *cells_at(debits, at)}.isdisjoint(cells_at(credits, at))
            and (OF_ACCOUNTS.search(folded(title)) or all(map(has_letters, cells_at(credits, at))))
        }

    def _leaves_gas(self, entry: Sequence[Row]) -> bool:
        """Whether it would post a volume that cost nothing."""
        return any(sum(self._signed(row, at) for row in entry) for at in self._table.volumes_at)

    def _sides(self, row: Row) -> frozenset[Mark]:
        if row not in self._marked.rows:
            return frozenset()
        return (self._marked.sure(row) | self._marked.sure(row, self._money)) & SIDES

    def _signed(self, row: Row, at: int) -> Decimal:
        figure = figure_in(row.at(at))
        return -abs(figure) if Mark.CREDIT in self._sides(row) else figure


def _is_negative(cell: Cell) -> bool:
    if isinstance(cell, str):
        return not cell.replace(".", "").isdigit() and figure_in(cell) < 0
    return isinstance(cell, Figure) and cell.value < 0
