"""Columns that no field reads, but whose few words part the rows into sorts that may not all count.

A column is known by what it holds. If one of its words is Invoice or Posted, the others are kinds
of document or states too, whatever its title. A kind that is not known is asked about if the title
bears that out, or if its supplier has another kind too, as a credit goes with an invoice.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping

from ledger.intake.by_words.marks import Mark, wording
from ledger.intake.by_words.qualifiers.in_rows import NO, YES, is_tick_box
from ledger.intake.by_words.qualifiers.ledger_listings import OF_ACCOUNTS
from ledger.intake.by_words.qualifiers.marked import Marked
from ledger.intake.by_words.qualifiers.statements import BLANK, IN_FORCE, Statement
from ledger.intake.by_words.shapes.tidy import Table
from ledger.intake.cells import Cell, Row, cells_at, quoted, text_of
from ledger.intake.values.numbers import figure_in
from ledger.intake.values.texts import folded

_FEW, _SHORT = 12, 40
"""The most different cells of such a column, and the most characters in one."""
_A_BILL = re.compile(
    r"((purchase|vendor|supplier|payable|a/?p|standard|tax) )?"
    r"(invoices?|inv|in|bills?|factures?|purchases?|achats?|buy|receipts?)( d'achat| fournisseur)?"
)
_ORDINARY = re.compile(
    r"firm|spot|interruptible|commodity|supply|local|contract|term|fixed|index|peaking|baseload"
    r"|swing|tolls?|fees?|pipeline|transport\w*|delivery|storage|fuel|demand|balancing|charges?"
    r"|ft|it|sts|[lrc]ng|peages?|frais|expenses?|check|cheque|spend|money|journal|general"
    r"|manual|entry|je|gj|adj|adjustment|true|up|regular|normal|standard|recurring|payable"
)
"""The words of a cost like any other."""
_NOT_YET = (
    r"drafts?|brouillon|un(posted|approved|confirmed|released|booked)|(on )?hold|held|parked|test$"
    r"|(not|non) (yet )?(post|approv|approuv|book|ours|comptab)\w*"
    r"|(pending|awaiting) (appro|rev)\w+"
    r"|disputed?|conteste\w*|declined|denied|proposed|tentative|purchase orders?|p\.?o\.?$"
    r"|(bon de )?commande|quot(e|ation)|devis|requisition|commitment|encumbrance|order(ed)?$"
    r"|pending$|submitted"
)
_GIVEN_BACK = (
    r"((purchase|vendor|supplier|gas|goods) )?(returns?|returned|credits?|rebates?)|retours?|rtn"
    r"|revers(ed|al)|storno|(re)?sales?$|ventes?$|pre-?payment|deposit|\w+credit$"
)
_NOT_A_COST = re.compile(rf"\b((?P<not_yet>{_NOT_YET})|{_GIVEN_BACK})\b")
_SORTS = re.compile(
    r"((doc(ument)?|trans(action)?|t[rx]n|trx|entry|record|voucher|invoice|posting|approval"
    r"|workflow)\.? ?(type|kind|status|state|stage)|type (de|d') ?(document|piece|transaction))"
)
"""A title under which every word is a kind of document, or a state."""
_OF_KINDS = re.compile(r"\b(type|kind|class|doc(ument)?|transaction)\b")
_OF_NO_SORT = re.compile(
    r"\b(by|par|init\w*|approver|reviewer|preparer|buyer|method|terms|zone|tz|pa(id|y\w*|ie\w*)"
    r"|regle\w*|settled|cleared|clr|reconcil\w+|rapproch\w+|match\w*|check\w*|verifi\w+|reviewed"
    r"|attach\w*|filed?|copy|tax\w*|(over)?due|split|contract\w*|invoiced|billed|invoice rec\w+)\b"
)
"""A title under which any word leaves a cost a cost: it is owed, whether or not it is paid."""
_DONE = (IN_FORCE | {"done", "live", "released", "processed", "accepted"}) - {*YES, "ok"}
_GOES_ON = re.compile(r"$| (of|to|for|de|du)\b| ?[-–:(,]")
"""In free text, what may follow a word that says what the row is."""
_ON_CREDIT = re.compile(r"credit (card|terms|limit)")
_REMARKS = re.compile(r"note|memo|comment|remar|descri|detail|particular")
_STATE, _KIND = frozenset({Mark.VOID}), frozenset({Mark.VOID, Mark.CREDIT})
"""What a word may mean, by what its column is of."""
_WHY = {_STATE: "that its row does not count", _KIND: "a credit, or a row that does not count"}


def find_in_splits(table: Table, marked: Marked) -> None:
    if table.tidy.is_schedule or not table.layout.is_actual:
        return
    notes = [(c.position, c.title) for c in table.own_columns() if c.field.name == "note"]
    for at, title in (*table.other_columns().items(), *notes):
        if _OF_NO_SORT.search(folded(title)):
            continue
        cells = set(cells_at(table.rows, at))
        # Among sales or rates, Sale and Order are ordinary words, so only states are looked for.
        words = (folded(text_of(cell)) for cell in (title, *cells))
        may_split = table.layout.is_invoiced or _DONE.intersection(words)
        if may_split and (doubts := _doubts(title, cells)):
            table.read_otherwise.add(at)
            _mark(table, marked, at, doubts)


def _mark(table: Table, marked: Marked, at: int, doubts: Mapping[Cell, Statement]) -> None:
    names = {row: table.cell(row, table.layout.party) for row in table.rows}
    unsigned = {row for row in table.rows if not _is_signed(table, marked, row)}
    kinds = defaultdict[Cell, set[Cell]](set)
    for row in unsigned:
        kinds[names[row]].add(row.at(at))
    heading = _spelt_out(table.title(at))
    words = (_spelt_out(text_of(cell)) for cell in set(cells_at(table.rows, at)))
    are_documents = _OF_KINDS.search(heading) and any(map(_A_BILL.fullmatch, words))
    for row in table.rows:
        doubt = doubts.get(row.at(at))
        if not doubt or marked.says(row, doubt.text):
            continue
        is_known = _NOT_A_COST.search(_spelt_out(doubt.text)) or wording(doubt.text).marks
        is_in_doubt = row in unsigned and (is_known or are_documents or len(kinds[names[row]]) > 1)
        if Mark.CREDIT not in doubt.marks or is_in_doubt or marked.answered(doubt.text):
            marked.add(doubt, row)


def _is_signed(table: Table, marked: Marked, row: Row) -> bool:
    """Whether its figures, or another mark, make it a credit already."""
    if not (money := table.layout.money):
        return False
    figures = ((figure_in(row.at(c.position)), c.marks) for c in table.columns_of(money))
    is_negative = any(figure < 0 or (figure and Mark.CREDIT in marks) for figure, marks in figures)
    return is_negative or Mark.CREDIT in marked.sure(row) | marked.sure(row, money.name)


def _doubts(title: str, cells: Collection[Cell]) -> dict[Cell, Statement]:
    def doubt(text: str, marks: frozenset[Mark]) -> Statement:
        under = f", under {quoted(title)}," if title else ""
        return Statement(text, marks, under=title, because=f"may{under} mean {_WHY[marks]}.")

    is_few, heading = len(cells) <= _FEW, _spelt_out(title)
    short = (cell for cell in cells if (is_few or isinstance(cell, str)))
    words = {cell: _spelt_out(text) for cell in short if len(text := text_of(cell)) <= _SHORT}
    if len(words) == len(cells) and {*YES, *NO, ""}.issuperset(words.values()):
        if is_tick_box(folded(title).rstrip("?")):
            return {}
        found = _NOT_A_COST.search(heading)
        marks = _meaning(found) if found else _STATE
        return {
            cell: doubt(f"{title} {text_of(cell) or 'blank'}", marks)
            for cell in _doubted_ticks(heading, words)
        }
    words = {cell: each for cell, each in words.items() if each and each not in BLANK}
    is_free_text = not is_few or _REMARKS.search(heading)
    of_column = None if is_free_text else _sort_of(heading, words.values())
    doubts = {}
    for cell, each in words.items():
        found = _NOT_A_COST.match(each)
        is_whole = found and (not is_free_text or _GOES_ON.match(each, found.end()))
        if found and is_whole and not _ON_CREDIT.match(each):
            doubts[cell] = doubt(text_of(cell), _meaning(found))
        elif of_column and not _is_ordinary(each):
            doubts[cell] = doubt(text_of(cell), of_column)
    return doubts


def _meaning(found: re.Match[str]) -> frozenset[Mark]:
    return _STATE if found["not_yet"] else _KIND


def _doubted_ticks(title: str, words: dict[Cell, str]) -> list[Cell]:
    """The cells in doubt: the ticks under Reversed, and the others under Posted."""
    ticked = [cell for cell, each in words.items() if each in YES]
    if _NOT_A_COST.search(title) or Mark.VOID in wording(title).marks:
        return ticked
    is_done = _DONE.intersection(re.findall("[a-z]+", title)) or OF_ACCOUNTS.search(title)
    return [cell for cell in words if cell not in ticked] if ticked and is_done else []


def _sort_of(title: str, words: Collection[str]) -> frozenset[Mark] | None:
    """Whether they are kinds of document, or states, or neither."""
    if len(words) < 2:
        return None
    are_codes = _OF_KINDS.fullmatch(title) and all(len(each) <= 3 for each in words)
    if are_codes or any(map(_A_BILL.fullmatch, words)):
        return _KIND
    if _DONE.intersection(words):
        return _STATE
    has_digits = any(map(str.isdigit, "".join(words)))
    are_documents = title in ("document", "transaction") and not has_digits
    return _KIND if are_documents or _SORTS.fullmatch(title) else None


def _is_ordinary(words: str) -> bool:
    """Whether they name a cost like any other. A debit note, from its buyer, is a credit."""
    if words in _DONE or _A_BILL.fullmatch(words):
        return True
    said = wording(words)
    is_known = Mark.PAYMENT not in said.marks and all(map(_ORDINARY.fullmatch, said.other_words))
    return is_known and any(map(str.isalpha, words)) and not words.endswith((" note", " memo"))


def _spelt_out(text: str) -> str:
    """Folded, with a program's CreditNote as two words."""
    return folded(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text)).rstrip("?")
