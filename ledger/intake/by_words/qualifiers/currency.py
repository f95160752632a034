"""Amounts in another currency. The fact keeps the amount and the rate beside its dollars."""

from datetime import timedelta
from decimal import Decimal

from ledger.intake.by_words.marks import CURRENCIES, FOREIGN, Mark
from ledger.intake.by_words.qualifiers.evidence import always, figures_in, multiplies
from ledger.intake.by_words.qualifiers.marked import meaning_of
from ledger.intake.by_words.qualifiers.terms import Terms, figure_of
from ledger.intake.by_words.shapes.tidy import Table
from ledger.intake.by_words.shapes.titles import CURRENCY, EXCHANGE_RATE, INCLUDED_TAX, Column
from ledger.intake.cells import BadCell, Row
from ledger.intake.layout import Field, Holds
from ledger.model.facts import Conversion
from ledger.model.money import to_cents
from ledger.remedies import Answer

FOREIGN_AMOUNT = Field("foreign_amount", Holds.MONEY, required=False)
"""Where a sheet gives an amount twice, the one that is not in Canadian dollars."""
_LIKELY_RATES = (Decimal("0.9"), Decimal(3))
"""Canadian dollars for one of the other. Below this, the rate is likely upside down."""
_NO_RATE = (0, 1)
_LONGEST_HOLIDAY = 5


def find_other_currency(table: Table, main: Column) -> None:
    """Find a column that is the amount times the exchange rate, or shows that it is already."""
    rates, in_dollars = table.position(EXCHANGE_RATE.name), frozenset({Mark.CAD})
    if rates is None or len(table.columns_of(main.field)) > 1:
        return
    for at, title in table.other_columns().items():
        if all(rate == 1 for rate, _ in figures_in(table, rates, at)):
            continue
        if always(table, multiplies, main.position, rates, at):
            table.also_read.append(Column(at, title, main.field, marks=in_dollars))
            return
        if always(table, multiplies, at, rates, main.position):
            table.columns[main.field.name] = main._replace(marks=main.marks | in_dollars)
            table.also_read.append(Column(at, title, main.field))
            return
        if any(always(table, _prices, v, at, rates, main.position) for v in table.volumes_at):
            table.columns[main.field.name] = main._replace(marks=main.marks | in_dollars)
            return


def in_dollars(terms: Terms, row: Row, column: Column, value: Decimal) -> Decimal:
    currency = currency_of(terms, row, column)
    foreign = terms.table.columns.get(FOREIGN_AMOUNT.name)
    if foreign and row.at(foreign.position):
        _keep_original(terms, row, foreign, value)
    elif currency and currency is not Mark.CAD and value:
        amount = to_cents(value)
        rate = _exchange_rate(terms, row, currency, amount)
        if _is_in_its_formula(terms, row, column, rate):
            amount, value = to_cents(value / rate), amount
        else:
            value = to_cents(amount * rate)
        conversion = Conversion(amount=amount, currency=str(currency), exchange_rate=rate)
        terms.extras[row]["conversion"] = conversion
        terms.warn(row, column, f"{currency} {amount:,f} at {rate:f} is ${value:,f}.", "conversion")
    elif not currency and value and _has_an_idle_rate(terms, row):
        raise BadCell(
            "has an exchange rate, but no currency. Add a Currency column.",
            Answer("fill", "currency=USD", "if such amounts are to be converted"),
            Answer("fill", "currency=CAD", "if they are in Canadian dollars"),
        )
    return value


def currency_of(terms: Terms, row: Row, column: Column) -> Mark | None:
    currency = terms.one_of(CURRENCIES, row, column)
    if not currency and (answer := terms.table.answers.about("fill", CURRENCY.name)):
        currency = next(iter(meaning_of(answer) & CURRENCIES), None)
    if currency in FOREIGN and not terms.table.layout.is_invoiced:
        raise BadCell(f"is in {currency}. Give it in Canadian dollars.")
    return currency


def _is_in_its_formula(terms: Terms, row: Row, column: Column, rate: Decimal) -> bool:
    """Whether the sheet has converted it already, as in =160000*F3."""
    factors = terms.table.sheet.formatting.factors(row.place(column.position))
    return f"{rate:f}" in factors or terms.cells.get(row, {}).get(EXCHANGE_RATE.name) in factors


def _prices(volume: Decimal, price: Decimal, rate: Decimal, dollars: Decimal) -> bool:
    return abs(volume * price * rate - dollars) <= abs(dollars) / 1000


def _has_an_idle_rate(terms: Terms, row: Row) -> bool:
    """Whether the row has a rate, or the sheet has one that no row is marked as needing."""
    label = terms.stated(row, EXCHANGE_RATE, _NO_RATE)
    if not label or not terms.table.layout.is_invoiced:
        return False
    is_own = label.place == row.place(terms.table.position(EXCHANGE_RATE.name) or 0)
    return (is_own and not terms.table.tidy.is_schedule) or not terms.of_any_row & FOREIGN


def _keep_original(terms: Terms, row: Row, foreign: Column, dollars: Decimal) -> None:
    """Keep the foreign amount of a row that the sheet has converted already."""
    amount = to_cents(terms.whole(row, foreign, Mark.THOUSAND_DOLLARS)).copy_sign(dollars)
    if amount in (0, to_cents(dollars)) or INCLUDED_TAX.name in terms.table.columns:
        return
    if not _LIKELY_RATES[0] <= dollars / amount <= _LIKELY_RATES[1]:
        raise BadCell(
            f"{dollars:,f} cannot be {amount:,f} in Canadian dollars. If both count, give each "
            "its own row."
        )
    label = terms.stated(row, EXCHANGE_RATE)
    rate = figure_of(label) if label else None
    is_its_rate = rate and abs(amount * rate - dollars) <= abs(dollars) / 100
    terms.cells[row][FOREIGN_AMOUNT.name] = str(row.place(foreign.position))
    terms.extras[row]["conversion"] = Conversion(
        amount=amount,
        currency=str(terms.one_of(FOREIGN, row, foreign) or ""),
        exchange_rate=rate if is_its_rate else None,
    )


def _exchange_rate(terms: Terms, row: Row, currency: Mark, amount: Decimal) -> Decimal:
    """The sheet's rate, or else the last one that was published by the row's day."""
    rate = terms.needed(row, EXCHANGE_RATE, amount, _NO_RATE)
    published = terms.table.options.exchange_rates
    if rate is None and currency is Mark.USD and row in terms.days:
        days = (terms.days[row] - timedelta(days=back) for back in range(_LONGEST_HOLIDAY))
        rate = next((published[day] for day in days if day in published), None)
    if rate is None:
        cure = "Add a column of rates"
        if currency is Mark.USD:
            download = "that covers its date" if published else "along with it"
            cure += f", or post a Bank of Canada download {download}"
        raise BadCell(
            f"is in {currency}, and has no exchange rate. {cure}.",
            Answer("fill", "exchange_rate=RATE", "gives one, such as 1.35, to all that lack one"),
        )
    if not _LIKELY_RATES[0] <= rate <= _LIKELY_RATES[1]:
        raise BadCell(
            f"{rate:f} is an unlikely exchange rate. Give the Canadian dollars for one {currency}, "
            "such as 1.35."
        )
    return rate
