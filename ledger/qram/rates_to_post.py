"""The row that records the new rates, and what the books already hold for their date.

The row stands beside a posted one that sets other rates. Where the two clash, it repeats the rest
of the posted one, and so can replace it without loss.
"""

from decimal import Decimal
from typing import NamedTuple

from ledger.model.kinds import RATE_FIELDS, RateSum
from ledger.qram.application import Application
from ledger.rates.tariff import QUARTERLY_RATES


class RowToPost(NamedTuple):
    rates: dict[str, Decimal]
    """A rate that it leaves out stays as it is."""
    note: str
    """Which other order set the figures that are repeated."""
    clashes: bool


def row_to_post(application: Application) -> RowToPost:
    posted = posted_rates(application)
    held = {each.rate for each in posted}
    rates = {name: getattr(application.proposed, name) for name in QUARTERLY_RATES}
    rates |= application.scenario.terms.other_rate_changes
    note = ""
    if clashes := any(rates.get(each.rate, each.value) != each.value for each in posted):
        repeated = [each for each in posted if each.rate not in rates]
        rates |= {each.rate: each.value for each in repeated}
        if repeated and (order := repeated[0].set_by_order) not in ("", application.proposed.order):
            note = f"{' and '.join(each.rate for each in repeated)} as set by {order}"
    elif "reference_price" not in held:
        rates = {name: value for name, value in rates.items() if name not in held}
    return RowToPost({name: rates[name] for name in RATE_FIELDS if name in rates}, note, clashes)


def posted_rates(application: Application) -> list[RateSum]:
    rates = application.inputs.of(RateSum, application.span.effective)
    return [each for each in rates if not each.account]
