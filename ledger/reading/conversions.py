"""The exchange rates and heat values that posted facts were converted at."""

from collections.abc import Collection, Iterator
from datetime import date
from decimal import Decimal

from ledger.model.facts import FACTS, Fact, Invoice, Purchase
from ledger.model.months import Month
from ledger.reading.audit_trail import Filter, Recorded, find
from ledger.reading.view import View

Converted = tuple[str, date, Decimal]
"""What it was converted by, its day, and the amount before."""


def conversions(view: View, month: Month, leaving: Collection[int]) -> dict[Converted, Decimal]:
    """A month's, even of reversed facts: at another rate, a row would come back as a new one."""
    staying = (each.fact for each in _invoiced(view, month) if each.position not in leaving)
    return {converted: factor for fact in staying for converted, factor in _of(fact)}


def invoices(view: View, month: Month) -> list[Invoice]:
    """A month's invoices, even reversed ones, whose rows must not come back as new."""
    return [each.fact for each in _invoiced(view, month) if isinstance(each.fact, Invoice)]


def _invoiced(view: View, month: Month) -> Iterator[Recorded]:
    kinds = [kind for kind, fact in FACTS.items() if issubclass(fact, Invoice)]
    return find(view, Filter(kinds=kinds, months=[month]))


def _of(fact: Fact) -> Iterator[tuple[Converted, Decimal]]:
    if isinstance(fact, Invoice) and fact.conversion and fact.conversion.exchange_rate:
        yield ("exchange_rate", fact.date, fact.conversion.amount), fact.conversion.exchange_rate
    if isinstance(fact, Purchase) and fact.volume_gj and fact.heat_value_gj_per_1000m3:
        yield ("heat_value", fact.date, fact.volume_gj), fact.heat_value_gj_per_1000m3
