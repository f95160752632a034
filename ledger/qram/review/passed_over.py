"""Purchases and sales that the books hold for months which a filing forecasts."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from ledger.model.chart import GPRA, PGCVA
from ledger.model.kinds import PurchaseSum, SalesSum
from ledger.model.money import ZERO, to_cents
from ledger.model.names import name_key
from ledger.qram.application import Application
from ledger.qram.forecast.outlook import Outlook
from ledger.qram.forecast.supply import delivered
from ledger.qram.scenario.coverage import listed
from ledger.rules.month import MonthFacts

_LEAST_AT_STAKE = Decimal(10)
"""In dollars. Rounding a unit cost moves a month by a few."""


def actuals_passed_over(application: Application) -> Iterator[str]:
    """Warns of what is at stake, which it finds by closing the months again as posted."""
    inputs, span = application.inputs, application.span
    posted = {*inputs.months_with(PurchaseSum), *inputs.months_with(SalesSum)}
    months = [month for month in span.forecast if month in posted]
    if not months:
        return
    outlook = Outlook.of(application.restatement, application.scenario, span, application.lots)
    facts = [_as_posted(application, f) if f.month in months else f for f in outlook.facts]
    closing = replace(outlook, facts=facts).run(application.proposed)[span.last].closing
    gaps = {a: closing.balance(a) - application.balance(a, span.last) for a in (PGCVA, GPRA)}
    cost = sum((each.purchases.cost for each in facts if each.month in months), ZERO)
    dearer = cost - application.bought(months).cost
    if max(map(abs, (dearer, *gaps.values()))) < _LEAST_AT_STAKE:
        return
    effects = [
        f"add a {'credit' if gap > 0 else 'debit'} of ${abs(gap):,.2f} to the {account}"
        for account, gap in gaps.items()
        if gap
    ]
    if to_cents(dearer):
        effects.insert(0, f"cost ${to_cents(abs(dearer)):,} {'more' if dearer > 0 else 'less'}")
    close = f", or close {months[-1].name}" if months[-1] < span.effective else ""
    yield (
        f"This filing uses the forecast for {listed(months)}, and passes over the actuals posted "
        "so far. In place of the forecast for the same sources and sales, they would "
        f"{' and '.join(effects)} by {span.last.name}. Bring the scenario into line{close}."
    )


def _as_posted(application: Application, forecast: MonthFacts) -> MonthFacts:
    """The month with what is posted. Sales and sources that are not keep their forecast."""
    inputs, month = application.inputs, forecast.month
    posted = inputs.purchases_by_source(month)
    invoiced = set(map(name_key, posted))
    awaited = (part for key, part in application.purchases(month).items() if key not in invoiced)
    sales = inputs.facts(month).sales if inputs.of(SalesSum, month) else forecast.sales
    return replace(forecast, purchases=delivered([*posted.values(), *awaited]), sales=sales)
