"""Invoices that have only a month, which is its first day in a cell and its last day in text."""

from collections.abc import Callable, Iterable
from datetime import date
from functools import cache

from ledger.model.facts import Fact, Invoice
from ledger.model.months import Month
from ledger.model.names import reference_key
from ledger.model.source_files import FactSheet

_Dates = dict[tuple[object, ...], set[date]]


def date_as_before(
    sheets: Iterable[FactSheet], posted_in: Callable[[Month], Iterable[Invoice]]
) -> None:
    """Give each the end of its month that it was posted with, or has in an earlier sheet."""

    @cache
    def known_in(month: Month) -> _Dates:
        return _add({}, posted_in(month))

    for sheet in sheets:
        own = _add({}, (fact for _, fact in sheet.rows))
        for rows in (sheet.rows, sheet.voided):
            rows[:] = [(number, _as_before(fact, own, known_in)) for number, fact in rows]
        for _, fact in sheet.rows:
            _add(known_in(fact.month_in(year_end_month=12)), [fact])


def _as_before(fact: Fact, own: _Dates, known_in: Callable[[Month], _Dates]) -> Fact:
    if not isinstance(fact, Invoice):
        return fact
    month = Month.of(fact.date)
    ends = {month.first_day, month.last_day}
    known = known_in(month).get(_key(fact), set()) & ends
    if fact.date in ends and known and known.isdisjoint(own.get(_key(fact), {fact.date})):
        return fact.model_copy(update={"date": min(known)})
    return fact


def _add(known: _Dates, facts: Iterable[Fact]) -> _Dates:
    for fact in facts:
        if isinstance(fact, Invoice):
            known.setdefault(_key(fact), set()).add(fact.date)
    return known


def _key(invoice: Invoice) -> tuple[object, ...]:
    return invoice.kind, invoice.payee, reference_key(invoice.reference)
