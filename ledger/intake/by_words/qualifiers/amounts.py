"""Putting each amount in the books' own terms: before tax, signed, in Canadian dollars and m³."""

from collections.abc import Mapping
from decimal import Decimal

from ledger.intake.by_words.marks import SIDES, USUAL, Mark, union
from ledger.intake.by_words.qualifiers import currency, tax, units
from ledger.intake.by_words.qualifiers.marked import has_no_unit
from ledger.intake.by_words.qualifiers.terms import Terms
from ledger.intake.by_words.shapes.titles import CURRENCY, EXCHANGE_RATE, INCLUDED_TAX, Column
from ledger.intake.cells import BadCell, Figure, Row, cells_at
from ledger.intake.layout import Holds
from ledger.intake.values.numbers import sum_of
from ledger.remedies import Answer

_FOR_EVERY_ROW = {EXCHANGE_RATE.name, INCLUDED_TAX.name, CURRENCY.name, units.ENERGY}
TURNED = "side"
"""The kind of caution that says that a sign was turned."""
_ARE_INVOICES = "if they are the invoices; mark any debits as credit"


def apply_qualifiers(terms: Terms) -> None:
    """Rewrite the cells, which the column readers then read as any others."""
    table = terms.table
    holds = (Holds.MONEY, Holds.UNIT_PRICE, Holds.VOLUME)  # A credit's money turns its volume.
    columns = [column for each in holds for column in table.own_columns({each})]
    said = terms.of_sheet | union(column.marks for column in columns)
    given = {*table.columns, *table.constants, *table.answers.fill}
    is_for_all = said - USUAL or _FOR_EVERY_ROW & given
    rows = table.rows if is_for_all else filter(terms.marked.rows.__contains__, table.rows)
    credits: dict[Row, Column] = {}
    bad = set()
    for row in rows:
        is_estimate = Mark.ESTIMATE in terms.far(row).union(*(terms.near(row, c) for c in columns))
        if is_estimate and table.layout.is_invoiced:
            terms.extras[row]["estimate"] = True
        for column in [column for column in columns if row.at(column.position)]:
            try:
                _apply(terms, row, column, credits)
            except BadCell as fault:
                bad.add(row)
                where, name = row.where(column.position), column.field.name
                table.remarks.ask(str(fault), where, *fault.answers, column=name)
    table.drop(bad)
    if credits:
        _ask_if_swapped(terms, credits)


def _apply(terms: Terms, row: Row, column: Column, credits: dict[Row, Column]) -> None:
    if column.field.holds is Holds.UNIT_PRICE:
        currency.currency_of(terms, row, column)
        if Mark.CENTS in terms.far(row) and has_no_unit(column):
            units.in_cents(terms, row, column)
    elif column.field.holds is Holds.MONEY:
        net = tax.before_tax(terms, row, column, terms.whole(row, column, Mark.THOUSAND_DOLLARS))
        value = _signed(terms, row, column, net)
        if value < 0 and terms.one_of(SIDES, row, column) is Mark.CREDIT:
            credits[row] = column
        if (value := currency.in_dollars(terms, row, column, value)) != terms.written(row, column):
            row.put(column.position, Figure(value))
    elif column.field.name.endswith(("_m3", "_gj")):
        units.in_cubic_metres(terms, row, column, row in credits)


def _signed(terms: Terms, row: Row, column: Column, value: Decimal) -> Decimal:
    if not (side := terms.one_of(SIDES, row, column)):
        return -value if Mark.OPPOSITE in terms.far(row) else value
    if (side is Mark.CREDIT) != column.field.credit_is_positive:
        if value > 0:
            terms.warn(row, column, f"is a {side}, so it is read as {-value:,f}.", TURNED)
        return -abs(value)
    if value < 0 and side is Mark.CREDIT:
        raise BadCell("is both negative and a credit. Write it without its sign.")
    return value  # A negative debit is one that is taken back.


def _ask_if_swapped(terms: Terms, credits: Mapping[Row, Column]) -> None:
    """Ask whether this is a listing of payables, in which it is the invoices that are credits."""
    table, (row, column) = terms.table, next(iter(credits.items()))
    net = sum_of(cells_at(table.rows, column.position))
    is_turned = any(caution.kind == TURNED for caution in table.remarks.cautions)
    credit = next((s.text for s in terms.marked.rows.get(row, ()) if Mark.CREDIT in s.marks), "")
    if net < 0 and is_turned and credit and not table.answers.about("mark", credit):
        table.remarks.ask(
            "the credits outweigh the debits, as they would in a listing of payables. "
            "Do they lower the cost?",
            row.number,
            Answer("mark", f"{credit}=credit", "if they do"),
            Answer("mark", f"{credit}=debit", _ARE_INVOICES),
        )
