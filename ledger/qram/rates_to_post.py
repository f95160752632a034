"""The row that records the new rates, and what the books already hold for their date.

The row stands beside a posted one that sets other rates. Where the two clash, it repeats the rest
of the posted one, and so can replace it without loss.
"""

from collections.abc import Iterator
from decimal import Decimal

from ledger.model.kinds import RATE_FIELDS, InterestSum, RateSum
from ledger.model.money import trimmed
from ledger.model.months import long_date
from ledger.qram.application import Application
from ledger.qram.scenario.terms import OTHER_RATES
from ledger.rates.tariff import QUARTERLY_RATES


def rates_to_post(application: Application) -> dict[str, Decimal]:
    """A rate that it leaves out stays as it is."""
    rates, posted = _own(application), _posted(application)
    if _clash(application):
        rates = {each.rate: each.value for each in posted} | rates
    elif all(each.rate != "reference_price" for each in posted):
        rates = {name: rates[name] for name in rates.keys() - {each.rate for each in posted}}
    return {name: rates[name] for name in RATE_FIELDS if name in rates}


def note_to_post(application: Application) -> str:
    """Which other order set the figures that are repeated."""
    repeated = rates_to_post(application).keys() - _own(application).keys()
    kept = [each for each in _posted(application) if each.rate in repeated]
    if not kept or kept[0].set_by_order in ("", application.proposed.order):
        return ""
    return f"{' and '.join(each.rate for each in kept)} as set by {kept[0].set_by_order}"


def left_out(application: Application) -> Iterator[str]:
    terms, posted = application.scenario.terms, _posted(application)
    holds = f"For {long_date(terms.effective)} the books hold"
    for each in posted:
        if each.rate in OTHER_RATES and each.value != (
            used := getattr(application.proposed, each.rate)
        ):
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
    if _clash(application) and not any(each.rate == "reference_price" for each in posted):
        yield (
            f"{holds} another figure for one of these rates. proposed-rates.csv repeats the rest "
            "of that row, and takes its place: post it with --correct."
        )


def _posted(application: Application) -> list[RateSum]:
    rates = application.inputs.of(RateSum, application.span.effective)
    return [each for each in rates if not each.account]


def _own(application: Application) -> dict[str, Decimal]:
    solved = {name: getattr(application.proposed, name) for name in QUARTERLY_RATES}
    return solved | application.scenario.terms.other_rate_changes


def _clash(application: Application) -> bool:
    own = _own(application)
    return any(own.get(each.rate, each.value) != each.value for each in _posted(application))
