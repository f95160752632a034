"""Sales tax, which is no part of the cost of gas."""

import re
from decimal import Decimal

from ledger.intake.by_words.answers import ignoring
from ledger.intake.by_words.marks import Mark, wording
from ledger.intake.by_words.qualifiers.evidence import always, figures_in, is_close
from ledger.intake.by_words.qualifiers.terms import Terms
from ledger.intake.by_words.shapes.tidy import Table
from ledger.intake.by_words.shapes.titles import INCLUDED_TAX, Column
from ledger.intake.cells import BadCell, Row, quoted
from ledger.intake.values.numbers import figure_in, number_in, sum_of
from ledger.model.money import ZERO
from ledger.remedies import Answer

_RATES = [Decimal(rate) / 100 for rate in ("5", "12", "13", "14", "14.975", "15")]
"""GST, each province's HST, and GST with Quebec's tax."""


def find_tax(table: Table, main: Column) -> None:
    """Read the amount before tax if a column has it; or else take a column of tax off."""
    titles = table.other_columns()
    for at, title in titles.items():
        if Mark.BEFORE_TAX in wording(title).marks and always(table, _is_taxed, at, main.position):
            marks = main.marks - {Mark.WITH_TAX} | {Mark.BEFORE_TAX}
            table.columns[main.field.name] = main._replace(position=at, title=title, marks=marks)
            return
    taxes = [at for at, title in titles.items() if _is_tax(title) and any(figures_in(table, at))]
    if not taxes or INCLUDED_TAX.name in table.columns or Mark.BEFORE_TAX in main.marks:
        return
    amounts = table.costs_at
    others = [at for at in titles if at not in taxes]
    votes = {_is_included(row, amounts, taxes, others) for row in table.rows} - {None}
    if votes == {True} or Mark.WITH_TAX in main.marks:
        first, *more = (Column(at, titles[at], INCLUDED_TAX) for at in taxes)
        table.columns[INCLUDED_TAX.name] = first
        table.also_read += more
    elif votes != {False}:
        title = titles[taxes[0]]
        table.ask_about_header(
            f"the figures do not show whether {quoted(main.title)} includes {quoted(title)}. "
            "What is posted must be before tax.",
            ignoring(title, "if it is before tax"),
            Answer("column", f"{title}={INCLUDED_TAX.name}", "to take the tax off"),
        )


def before_tax(terms: Terms, row: Row, column: Column, value: Decimal) -> Decimal:
    if not (taxes := terms.table.columns_of(INCLUDED_TAX)):
        if terms.one_of({Mark.WITH_TAX, Mark.BEFORE_TAX}, row, column) is Mark.WITH_TAX:
            fault = "includes tax. Add a column of the tax, titled HST, or give it before tax."
            if Mark.WITH_TAX not in column.marks:
                raise BadCell(fault)
            untrue = f"{column.title}={column.field.name} before tax"
            raise BadCell(fault, Answer("column", untrue, "if it has none"))
        return value
    filled = [each for each in taxes if row.at(each.position)]
    tax = abs(sum((terms.whole(row, each, Mark.THOUSAND_DOLLARS) for each in filled), ZERO))
    if tax:
        terms.warn(row, column, f"{tax:,f} of tax is taken off {value:,f}.", "tax")
        terms.cells[row][INCLUDED_TAX.name] = "+".join(str(row.place(c.position)) for c in filled)
    return value - tax.copy_sign(value)


def is_tax_on(net: Decimal, tax: Decimal) -> bool:
    return bool(tax) and any(abs(net * rate - tax) <= Decimal("0.01") for rate in _RATES)


def _is_tax(title: str) -> bool:
    """Whether it titles the dollars of tax, as opposed to its rate or a registration number."""
    is_dollars = not re.search(r"#|(?<!\d)(?<!\d )%", title)
    return wording(title).plain_marks - {Mark.CAD} == {Mark.TAX} and is_dollars


def _is_taxed(net: Decimal, gross: Decimal) -> bool:
    return net == gross or any(is_close(net * (1 + rate), gross) for rate in _RATES)


def _is_included(row: Row, amounts: list[int], taxes: list[int], others: list[int]) -> bool | None:
    """Whether the row's amount includes its tax. None where it does not show that."""
    amount = abs(next(filter(None, (number_in(row.at(at)) for at in amounts)), ZERO))
    tax = abs(sum_of(map(row.at, taxes)))
    beside = {abs(figure_in(row.at(at))) for at in others} - {ZERO}
    if not tax:
        return None
    if (amount + tax in beside) != (amount - tax in beside):
        return amount - tax in beside
    on_top, inside = (
        min((net * r for r in _RATES), key=lambda t: abs(t - tax)) for net in (amount, amount - tax)
    )
    is_inside = abs(inside - tax) < abs(on_top - tax)
    return is_inside if is_close(inside if is_inside else on_top, tax) else None
