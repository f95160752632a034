"""Designing a rider: sharing balances among rate classes, then spreading them over bills."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from ledger.errors import Refusal
from ledger.model.money import ZERO, rounded, to_cents

MOST_MONTHS = 600


class Basis(StrEnum):
    CUSTOMER = "customer"
    M3 = "m3"


@dataclass(frozen=True, slots=True)
class ClassForecast:
    rate: str
    customers: int
    volume_m3: Decimal
    """Over all the rider's months."""
    percent_by_account: Mapping[str, Decimal]
    """An account left out is shared by volume."""


class ClassRider(NamedTuple):
    """Signed like a bill, and so against the balances: a debit balance is a positive charge."""

    rate: str
    customers: int
    volume_m3: Decimal
    to_collect: Decimal
    rider: Decimal
    collected: Decimal
    uncollected: Decimal


def design_riders(
    balance_by_account: Mapping[str, Decimal],
    classes: Sequence[ClassForecast],
    months: int,
    basis: Basis,
) -> list[ClassRider]:
    shares = [_share(account, balance, classes) for account, balance in balance_by_account.items()]
    return [
        _spread(forecast, ZERO - sum(own_shares, ZERO), months, basis)
        for forecast, *own_shares in zip(classes, *shares, strict=True)
    ]


def _share(account: str, balance: Decimal, classes: Sequence[ClassForecast]) -> list[Decimal]:
    """Whole cents that add up to the balance: the largest share takes the odd ones."""
    weights = [each.percent_by_account.get(account, each.volume_m3) for each in classes]
    whole = sum(weights, ZERO)
    if not whole:
        raise Refusal(
            f"{account} cannot be shared by volume, as no class has any. "
            "Give the classes volumes, or shares."
        )
    shares = [to_cents(balance * weight / whole) for weight in weights]
    shares[weights.index(max(weights))] += balance - sum(shares, ZERO)
    return shares


def _spread(forecast: ClassForecast, to_collect: Decimal, months: int, basis: Basis) -> ClassRider:
    if basis is Basis.CUSTOMER:
        units, unit_name, places = Decimal(forecast.customers * months), "customers", 2
    else:
        units, unit_name, places = forecast.volume_m3, "volume", 6
    if to_collect and not units:
        raise Refusal(
            f"Rate {forecast.rate} has a share of {abs(to_collect):,} but no {unit_name} to "
            f"spread it over. Give it {unit_name}, or a share of 0."
        )
    rider = rounded(to_collect / units if units else ZERO, places)
    collected = to_cents(rider * units)
    figures = (to_collect, rider, collected, to_collect - collected)
    return ClassRider(forecast.rate, forecast.customers, forecast.volume_m3, *figures)
