"""Banked gas: what is delivered to the upstream distributor, less what is taken from it.

It is not the GPRA's inventory. docs/quarterly-filing.md gives the method.
"""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import NamedTuple

from ledger.model.money import ZERO, rounded
from ledger.model.months import Month, long_date
from ledger.model.names import name_key
from ledger.qram.application import Application
from ledger.qram.scenario.terms import BankedGas

_FEBRUARY, _DAYS_IN_A_CONTRACT_YEAR = 2, 365


class BankedMonth(NamedTuple):
    """In whole GJ."""

    month: Month
    delivered_gj: Decimal
    taken_gj: Decimal
    balance_gj: Decimal
    """With the gas that earlier months had to buy or shed, and without this month's."""
    lowest_gj: Decimal | None
    highest_gj: Decimal | None

    @property
    def to_buy_gj(self) -> Decimal:
        return ZERO if self.lowest_gj is None else max(self.lowest_gj - self.balance_gj, ZERO)

    @property
    def to_shed_gj(self) -> Decimal:
        return ZERO if self.highest_gj is None else max(self.balance_gj - self.highest_gj, ZERO)


def tolerance_gj(terms: BankedGas) -> Decimal:
    return rounded(terms.daily_gj * _DAYS_IN_A_CONTRACT_YEAR * terms.tolerance_percent / 100, 0)


def banked_months(application: Application) -> Iterator[BankedMonth]:
    """The position month by month, if the scenario gives the terms."""
    if not (terms := application.scenario.terms.banked_gas):
        return
    span, balance_gj = application.span, rounded(terms.opening_gj, 0)
    for month in terms.first_month(span.effective).through(span.last):
        delivered_gj, taken_gj = _flows(application, terms, month)
        balance_gj += delivered_gj - taken_gj
        limits = _limits(application, terms, month)
        banked = BankedMonth(month, delivered_gj, taken_gj, balance_gj, *limits)
        balance_gj += banked.to_buy_gj - banked.to_shed_gj
        yield banked


def gas_to_buy_or_shed(application: Application) -> Iterator[str]:
    for each in banked_months(application):
        for verb, energy_gj in (("buy", each.to_buy_gj), ("shed", each.to_shed_gj)):
            if energy_gj:
                yield (
                    f"To keep banked gas within its limit, {verb} {energy_gj:,} GJ by "
                    f"{long_date(each.month.last_day)}. The proposed rates leave that gas out."
                )


def _flows(application: Application, terms: BankedGas, month: Month) -> tuple[Decimal, Decimal]:
    forecast_heat_value = application.scenario.terms.heat_value_gj_per_1000m3

    def bought_m3(sources: Iterable[str]) -> Decimal:
        keys = set(map(name_key, sources))
        return sum((application.bought([month], key).volume_m3 for key in keys), ZERO)

    opening, _, closing = application.months[month]
    # System sales and unaccounted-for gas, as the closing rules counted them.
    used_m3 = application.bought([month]).volume_m3 - (closing.inventory_m3 - opening.inventory_m3)
    days = month.last_day.day
    gj_per_m3 = (application.heat_value(month) or forecast_heat_value) / 1000
    delivered_gj = terms.daily_gj * days + bought_m3(terms.balancing_sources) * gj_per_m3
    taken_gj = (used_m3 - bought_m3(terms.local_sources)) * gj_per_m3
    return rounded(delivered_gj, 0), rounded(taken_gj + terms.direct_purchase_daily_gj * days, 0)


def _limits(
    application: Application, terms: BankedGas, month: Month
) -> tuple[Decimal | None, Decimal | None]:
    """The lowest and highest balance allowed. For a month that has closed, it is too late."""
    if application.span.is_actual(month):
        return None, None
    year_end = terms.year_end_month or application.inputs.settings.fiscal_year_end_month
    highest = tolerance_gj(terms) if month.number == year_end else None
    floors = [] if highest is None else [-highest]
    if month.number == _FEBRUARY:
        floors.append(rounded(terms.february_checkpoint_gj, 0))
    return max(floors, default=None), highest
