"""The row that records the new rates, and what the books already hold for their date.

The row stands beside a posted one that sets other rates. Where the two clash, it repeats the rest
of the posted one, and so can replace it without loss.
"""

from decimal import Decimal

from ledger.model.kinds import RATE_FIELDS, RateSum
from ledger.qram.application import Application
from ledger.rates.tariff import QUARTERLY_RATES


def rates_to_post(application: Application) -> dict[str, Decimal]:
    """The row's figures. A rate that it leaves out stays as it is."""
    rates, posted = _own(application), posted_rates(application)
    if clashes_with_posted(application):
        rates = {each.rate: each.value for each in posted} | rates
    elif all(each.rate != "reference_price" for each in posted):
        rates = {name: rates[name] for name in rates.keys() - {each.rate for each in posted}}
    return {name: rates[name] for name in RATE_FIELDS if name in rates}


def note_to_post(application: Application) -> str:
    """Which other order set the figures that are repeated."""
    repeated = rates_to_post(application).keys() - _own(application).keys()
    kept = [each for each in posted_rates(application) if each.rate in repeated]
    if not kept or kept[0].set_by_order in ("", application.proposed.order):
        return ""
    return f"{' and '.join(each.rate for each in kept)} as set by {kept[0].set_by_order}"


def posted_rates(application: Application) -> list[RateSum]:
    rates = application.inputs.of(RateSum, application.span.effective)
    return [each for each in rates if not each.account]


def _own(application: Application) -> dict[str, Decimal]:
    solved = {name: getattr(application.proposed, name) for name in QUARTERLY_RATES}
    return solved | application.scenario.terms.other_rate_changes


def clashes_with_posted(application: Application) -> bool:
    own = _own(application)
    return any(own.get(each.rate, each.value) != each.value for each in posted_rates(application))
