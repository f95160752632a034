"""The six-place rates that leave each account nearest zero after twelve months."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal

from ledger.errors import Refusal
from ledger.model.chart import GPRA, PGCVA
from ledger.model.money import ZERO, to_unit_price
from ledger.qram.forecast.outlook import Outlook
from ledger.rules.month import Rates

_STEP = Decimal("0.000001")
_WIDEST = Decimal("100.000000")
"""Dollars per m³, either way: far beyond any real rate."""


def solve(outlook: Outlook, rates: Rates) -> Rates:
    """Both rates. The reference price comes first, since it revalues the inventory."""
    price = _nearest_zero(
        lambda price: outlook.residual(PGCVA, replace(rates, reference_price=price)),
        "No reference price clears the PGCVA: the twelve months ahead buy too little gas for "
        "the amount to clear. Check the quantities, prices and units in the supply file.",
    )
    return with_clearing_gpra_rate(outlook, replace(rates, reference_price=price))


def with_clearing_gpra_rate(outlook: Outlook, rates: Rates) -> Rates:
    rate = _nearest_zero(
        lambda rate: outlook.residual(GPRA, replace(rates, gpra_rate=rate)),
        "No GPRA rate clears the GPRA: the twelve months ahead have little or no system sales. "
        "Check the sales forecast, in which throughput includes direct purchase.",
    )
    return replace(rates, gpra_rate=rate)


def _nearest_zero(residual: Callable[[Decimal], Decimal], hopeless: str) -> Decimal:
    """Search by interpolation: the residual rises in a line, but for rounding to the cent."""
    low, high = -_WIDEST, _WIDEST
    at_low, at_high = residual(low), residual(high)
    if not at_low < ZERO <= at_high:
        raise Refusal(hopeless)
    while high - low > _STEP:
        crossing = to_unit_price(low - at_low * (high - low) / (at_high - at_low))
        rate = min(max(crossing, low + _STEP), high - _STEP)
        if (at_rate := residual(rate)) < 0:
            low, at_low = rate, at_rate
        else:
            high, at_high = rate, at_rate
    return low if -at_low <= at_high else high
