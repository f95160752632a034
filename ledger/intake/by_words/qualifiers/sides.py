"""Debits and credits, as signs."""

import re
from collections.abc import Mapping
from decimal import Decimal

from ledger.intake.by_words.marks import SIDES, Mark
from ledger.intake.by_words.qualifiers.statements import Statement
from ledger.intake.by_words.qualifiers.terms import Terms
from ledger.intake.by_words.shapes.tidy import Table
from ledger.intake.by_words.shapes.titles import Column
from ledger.intake.cells import BadCell, Row, cells_at
from ledger.intake.layout import Holds
from ledger.intake.values.numbers import sum_of
from ledger.intake.values.texts import folded
from ledger.remedies import Answer

_KIND = "side"
_NEGATIVE = r"[^.,;]*(bracket|parenth|negati)"
_OF_BALANCES = re.compile(
    rf"(debit|refund|rembours)[^.,;]*positi|positi\w+\W+(\w+ ){{0,3}}debit|from \(to\)"
    rf"|(credit|recoveries|collections){_NEGATIVE}"
)
_OF_COSTS = re.compile(
    r"(payments|costs|purchases|expenses|paiements|couts|achats) (are|shown|in|sont|en|entre)\b"
    + _NEGATIVE
)
_ARE_INVOICES = "if they are the invoices; mark any debits as credit"
_WHY = "suggests that its signs are the opposite of the books', in which {} is positive."


def opposite_signs_in(table: Table, text: str) -> Statement | None:
    """The doubt that a text such as "Debit balances are positive" raises."""
    money = [field for field in table.layout.fields if field.holds is Holds.MONEY]
    is_of_balances = any(field.credit_is_positive for field in money)
    pattern, positive = (_OF_BALANCES, "a credit") if is_of_balances else (_OF_COSTS, "a cost")
    if money and pattern.search(folded(text[:500])):
        return Statement(text, frozenset({Mark.OPPOSITE}), because=_WHY.format(positive))
    return None


def signed(terms: Terms, row: Row, column: Column, value: Decimal) -> Decimal:
    if not (side := terms.one_of(SIDES, row, column)):
        return -value if Mark.OPPOSITE in terms.far(row) else value
    if (side is Mark.CREDIT) != column.field.credit_is_positive:
        if value > 0:
            terms.warn(row, column, f"is a {side}, so it is read as {-value:,f}.", _KIND)
        return -abs(value)
    if value < 0 and side is Mark.CREDIT:
        raise BadCell("is both negative and a credit. Write it without its sign.")
    return value  # A negative debit is one that is taken back.


def ask_if_swapped(terms: Terms, credits: Mapping[Row, Column]) -> None:
    """Ask whether this is a listing of payables, in which it is the invoices that are credits."""
    table, (row, column) = terms.table, next(iter(credits.items()))
    net = sum_of(cells_at(table.rows, column.position))
    is_turned = any(caution.kind == _KIND for caution in table.remarks.cautions)
    credit = next((s.text for s in terms.marked.rows.get(row, ()) if Mark.CREDIT in s.marks), "")
    if net < 0 and is_turned and credit and not table.answers.about("mark", credit):
        table.remarks.ask(
            "the credits outweigh the debits, as they would in a listing of payables. "
            "Do they lower the cost?",
            row.number,
            Answer("mark", f"{credit}=credit", "if they do"),
            Answer("mark", f"{credit}=debit", _ARE_INVOICES),
        )
