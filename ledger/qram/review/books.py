"""Checks of a filing against what the books hold, or lack."""

from collections.abc import Iterator

from ledger.errors import Message, Problem
from ledger.model.chart import PGCVA
from ledger.model.kinds import InterestSum, RateSum
from ledger.model.money import trimmed
from ledger.model.months import long_date
from ledger.model.names import name_key
from ledger.qram.application import Application
from ledger.qram.rates_to_post import posted_rates, row_to_post
from ledger.qram.scenario.coverage import listed
from ledger.qram.scenario.terms import OTHER_RATES
from ledger.rates.posted import price_order
from ledger.remedies import Remedy, Step


def doubtful_orders(application: Application) -> Iterator[str | Problem]:
    inputs, span, order = application.inputs, application.span, application.proposed.order
    if (last := price_order(inputs, span.eve)) and last.is_stale_in(span.eve):
        yield Message(
            f"The books' reference price for {span.eve.name} dates from {last.month.name} "
            f"({last.name}), more than a quarter before the new rates.",
            Remedy(Step.POST, "If a later order set one"),
        )
    posted = (r.month for r in inputs.every(RateSum) if name_key(r.set_by_order) == name_key(order))
    if (month := next(posted, span.effective)) < span.effective:
        message = f"{order} is already posted for {month.name}. Give this filing's own number."
        yield application.scenario.file.problem(("order",), message)


def missing_sources(application: Application) -> Iterator[str]:
    scenario, span = application.scenario, application.span
    for source, delivery in application.inputs.purchases_by_source(span.last_actual).items():
        rows = [c for c in scenario.contracts if name_key(c.source) == name_key(source)]
        gaps = [m for m in span.forecast if not any(c.covers(m) for c in rows)]
        if any(delivery) and gaps:
            yield (
                f'"{source}" supplied {span.last_actual.name}, but {scenario.terms.supply} has no '
                f"row for it in {listed(gaps)}. If that is meant, add one with a quantity of 0."
            )


def standing_estimates(application: Application) -> Iterator[str]:
    for each in application.inputs.estimates():
        if each.account == PGCVA and application.span.is_actual(each.month):
            yield f"{each.month.name} still rests on an estimate for {each.party}."


def caps_on_part_of_a_year(application: Application) -> Iterator[str]:
    opens = application.span.books_first_month
    if application.inputs.fiscal_year_end(application.span.forecast[0]).plus(-11) < opens:
        for cap in application.scenario.terms.caps:
            yield (
                f'The cap on "{cap.source}" counts only what was bought from {opens.name}, when '
                "the books begin, which is partway through a fiscal year."
            )


def posted_rates_left_out(application: Application) -> Iterator[str]:
    terms, posted = application.scenario.terms, posted_rates(application)
    holds = f"For {long_date(terms.effective)} the books hold"
    for each in posted:
        used = getattr(application.proposed, each.rate)
        if each.rate in OTHER_RATES and each.value != used:
            yield (
                f"{holds} a {each.rate} of {trimmed(each.value)}, but this filing uses "
                f"{trimmed(used)}. To include it, set {each.rate} to {trimmed(each.value)} in the "
                "scenario."
            )
    for rate in application.inputs.of(InterestSum, application.span.effective):
        if not rate.account and rate.annual_rate_percent != terms.annual_interest_percent:
            yield (
                f"{holds} an interest rate of {trimmed(rate.annual_rate_percent)}%, but this "
                f"filing uses {trimmed(terms.annual_interest_percent)}%. Check "
                "annual_interest_percent in the scenario."
            )
    if row_to_post(application).clashes and all(each.rate != "reference_price" for each in posted):
        yield Message(
            f"{holds} another figure for one of these rates. proposed-rates.csv repeats the rest "
            "of that row.",
            Remedy(Step.CORRECT, "To put it in that row's place"),
        )
