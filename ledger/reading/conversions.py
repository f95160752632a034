"""The exchange rates and heat values that posted facts were converted at."""

from collections.abc import Collection, Iterator
from datetime import date
from decimal import Decimal

from ledger.accounts.aggregate import FactPosted
from ledger.model.facts import FACTS, Fact, Invoice, Purchase
from ledger.model.months import Month
from ledger.reading.audit_trail import Filter, find
from ledger.reading.view import View

Converted = tuple[str, date, Decimal]
"""What it was converted by, its day, and the amount before."""


def conversions(view: View, month: Month, leaving: Collection[int]) -> dict[Converted, Decimal]:
    """A reversed fact counts too: at another rate, its row would come back as a new one."""
    kinds = [kind for kind, fact in FACTS.items() if issubclass(fact, Invoice)]
    return {
        converted: factor
        for each in find(view, Filter(kinds=kinds, months=[month]))
        if isinstance(each.event, FactPosted) and each.position not in leaving
        for converted, factor in _of(each.event.fact)
    }


def invoices(view: View, month: Month) -> list[Invoice]:
    """A month's invoices, even reversed ones, whose rows must not come back as new."""
    kinds = [kind for kind, fact in FACTS.items() if issubclass(fact, Invoice)]
    events = (each.event for each in find(view, Filter(kinds=kinds, months=[month])))
    return [e.fact for e in events if isinstance(e, FactPosted) and isinstance(e.fact, Invoice)]


def _of(fact: Fact) -> Iterator[tuple[Converted, Decimal]]:
    if isinstance(fact, Invoice) and fact.conversion and fact.conversion.exchange_rate:
        yield ("exchange_rate", fact.date, fact.conversion.amount), fact.conversion.exchange_rate
    if isinstance(fact, Purchase) and fact.volume_gj and fact.heat_value_gj_per_1000m3:
        yield ("heat_value", fact.date, fact.volume_gj), fact.heat_value_gj_per_1000m3
