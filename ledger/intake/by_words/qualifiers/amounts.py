"""Putting each amount in the books' own terms: before tax, signed, in Canadian dollars and m³."""

from ledger.intake.by_words.marks import SIDES, USUAL, Mark, union
from ledger.intake.by_words.qualifiers import currency, sides, tax, units
from ledger.intake.by_words.qualifiers.marked import has_no_unit
from ledger.intake.by_words.qualifiers.terms import Terms
from ledger.intake.by_words.shapes.titles import CURRENCY, EXCHANGE_RATE, INCLUDED_TAX, Column
from ledger.intake.cells import BadCell, Figure, Row
from ledger.intake.layout import Holds

_FOR_EVERY_ROW = {EXCHANGE_RATE.name, INCLUDED_TAX.name, CURRENCY.name, units.ENERGY}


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
        sides.ask_if_swapped(terms, credits)


def _apply(terms: Terms, row: Row, column: Column, credits: dict[Row, Column]) -> None:
    if column.field.holds is Holds.UNIT_PRICE:
        currency.currency_of(terms, row, column)
        if Mark.CENTS in terms.far(row) and has_no_unit(column):
            units.in_cents(terms, row, column)
    elif column.field.holds is Holds.MONEY:
        net = tax.before_tax(terms, row, column, terms.whole(row, column, Mark.THOUSAND_DOLLARS))
        value = sides.signed(terms, row, column, net)
        if value < 0 and terms.one_of(SIDES, row, column) is Mark.CREDIT:
            credits[row] = column
        if (value := currency.in_dollars(terms, row, column, value)) != terms.written(row, column):
            row.put(column.position, Figure(value))
    elif column.field.name.endswith(("_m3", "_gj")):
        units.in_cubic_metres(terms, row, column, row in credits)
