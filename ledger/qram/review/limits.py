"""Why the price changes, whether supply meets demand, and whether either passes its limit."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from ledger.model.money import ZERO, rounded, trimmed
from ledger.qram.application import Application
from ledger.qram.forecast.supply import unit_cost


class PriceChange(NamedTuple):
    """The parts of the change in the reference price, in $/m³. They add up to it exactly."""

    market_cost: Decimal
    """The forecast cost per m³, less the current price."""
    clearing: Decimal
    """The solved price, less the forecast cost."""
    departure: Decimal
    """The proposed price, less the solved one."""


class Imbalance(NamedTuple):
    fiscal_year: int
    purchases_m3: Decimal
    inventory_change_m3: Decimal
    percent: Decimal


def price_change(application: Application) -> PriceChange:
    cost = unit_cost(application.bought(application.span.forward)) or ZERO
    current, proposed = application.change("reference_price")
    solved = application.solved.reference_price or ZERO
    return PriceChange(cost - current, solved - cost, proposed - solved)


def imbalances(application: Application) -> Iterator[Imbalance]:
    """One for each whole fiscal year: part of a year shows the seasons, not a mismatch."""
    months = application.months
    for last in months:
        first = last.plus(-11)
        if last == application.inputs.fiscal_year_end(last) and first in months:
            change_m3 = months[last].closing.inventory_m3 - months[first].opening.inventory_m3
            if purchases_m3 := application.bought(list(first.through(last))).volume_m3:
                yield Imbalance(last.year, purchases_m3, change_m3, change_m3 / purchases_m3 * 100)


def limits_passed(application: Application) -> Iterator[str]:
    terms = application.scenario.terms
    percent = application.change("gas_supply_charge").percent or ZERO
    if abs(percent) > terms.supply_charge_warning_percent:
        yield (
            f"The gas supply charge {'rises' if percent > 0 else 'falls'} by "
            f"{rounded(abs(percent), 1)}%, which is more than "
            f"{trimmed(terms.supply_charge_warning_percent)}%."
        )
    for year in imbalances(application):
        if abs(year.percent) > terms.imbalance_warning_percent:
            yield (
                f"In fiscal {year.fiscal_year}, supply is "
                f"{'above' if year.percent > 0 else 'below'} demand by "
                f"{rounded(abs(year.percent), 1)}% of purchases, which is more than "
                f"{trimmed(terms.imbalance_warning_percent)}%."
            )
