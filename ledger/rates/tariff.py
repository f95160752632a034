"""One order's rates, as a tariff file holds them. docs/rates.md describes every key."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Annotated, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from ledger.errors import Refusal, did_you_mean
from ledger.intake.facts.likely import is_likely_rate, likely_range
from ledger.model.facts import Name
from ledger.model.money import ZERO
from ledger.model.months import Month
from ledger.model.names import name_key
from ledger.rates.blocks import Blocks
from ledger.rates.figures import Percent, Section, Signed, Unsigned, dollars, in_cents
from ledger.rates.seasons import Seasons
from ledger.rules.month import Rates

QUARTERLY_RATES = ("reference_price", "gpra_rate")
"""The parts of the supply charge that every quarter's order sets, and a filing solves for."""


def _start_a_month(day: date) -> date:
    if day.day != 1:
        raise ValueError(f"rates start on the first of a month. Write {day.replace(day=1)}.")
    return day


def _end_a_month(day: date) -> date:
    if day != Month.of(day).last_day:
        raise ValueError(f"this must be the end of a month. Write {Month.of(day).last_day}.")
    return day


def _is_not_a_number(value: object) -> object:
    if isinstance(value, int | Decimal):  # Pydantic would read it as seconds since 1970.
        raise ValueError(f"{value} is not a date. Write one such as 2012-07-01.")
    return value


def _is_a_likely_price(cents: Decimal) -> Decimal:
    """Likely, or else zero, as in a tariff of delivery alone."""
    if cents and not is_likely_rate("reference_price", dollars(cents)):
        cure = in_cents(cents) if is_likely_rate("reference_price", cents) else "Correct it."
        raise ValueError(
            f"{cents:f} cents is unlikely: the range is {likely_range('reference_price')}. {cure}"
        )
    return cents


Day = Annotated[
    date, Field(ge=date(1900, 1, 1), le=date(2999, 12, 31)), BeforeValidator(_is_not_a_number)
]
FirstOfMonth = Annotated[Day, AfterValidator(_start_a_month)]
LastOfMonth = Annotated[Day, AfterValidator(_end_a_month)]


class Rider(Section):
    name: Name
    per_month: Signed | None = None
    cents_per_m3: Signed | None = None
    through: LastOfMonth
    system_gas_only: bool = False

    @model_validator(mode="after")
    def _has_one_price(self) -> Self:
        if (self.per_month is None) == (self.cents_per_m3 is None):
            raise ValueError(f'the rider "{self.name}" needs either per_month or cents_per_m3.')
        return self


class StandingCharge(Section):
    """A charge per m³ that is neither delivery nor a rider, and has no end."""

    name: Name
    cents_per_m3: Signed
    system_gas_only: bool = False


class Wording(Section):
    """What a rate schedule says besides its prices. No bill depends on it."""

    eligibility: str = ""
    conditions: tuple[Name, ...] = ()


class OtherSchedule(Wording):
    name: Name


class FirmService(Section):
    demand_cents_per_m3: Unsigned
    delivery_cents_per_m3: Unsigned
    transition_cents_per_m3: Unsigned | None = None
    shortfall_cents_per_m3: Unsigned | None = None


class InterruptibleService(Section):
    lowest_cents_per_m3: Unsigned
    highest_cents_per_m3: Unsigned
    shortfall_cents_per_m3: Unsigned | None = None
    overrun_rate: Name | None = None
    """The rate class whose blocks price gas taken without authority."""

    @model_validator(mode="after")
    def _has_a_range(self) -> Self:
        if self.lowest_cents_per_m3 > self.highest_cents_per_m3:
            raise ValueError("lowest_cents_per_m3 is above highest_cents_per_m3. Swap them.")
        return self


class RateClass(Wording):
    name: Name
    monthly_charge: Unsigned
    combined_monthly_charge: Unsigned | None = None
    blocks: Blocks | None = None
    seasons: Seasons | None = None
    firm: FirmService | None = None
    interruptible: InterruptibleService | None = None
    transportation_cents_per_m3: Unsigned | None = None
    standing_charges: tuple[StandingCharge, ...] = ()
    riders: tuple[Rider, ...] = ()

    @model_validator(mode="after")
    def _prices_delivery_one_way(self) -> Self:
        if [bool(self.blocks), bool(self.seasons), self.by_contract].count(True) != 1:
            raise ValueError(
                "delivery must be priced in one way. Give blocks, or seasons, or a contract's "
                "firm and interruptible tables (either or both)."
            )
        return self

    @property
    def by_contract(self) -> bool:
        return bool(self.firm or self.interruptible)


class GasSupply(Section):
    """Schedule A of an order."""

    reference_price_cents_per_m3: Annotated[Unsigned, AfterValidator(_is_a_likely_price)]
    gpra_rate_cents_per_m3: Signed = ZERO
    commodity_recovery_cents_per_m3: Signed = ZERO
    system_gas_fee_cents_per_m3: Unsigned = ZERO
    reference_price_order: Name | None = None
    """The order that set the reference price and the GPRA rate, if it is not the tariff's own."""
    system_gas_fee_order: Name | None = None
    total_cents_per_m3: Unsigned | None = None
    """The order's own total, which catches a mistyped part."""
    riders: tuple[Rider, ...] = ()

    @model_validator(mode="after")
    def _adds_up(self) -> Self:
        sum_cents = self.rates.gas_supply_charge.scaleb(2)
        if self.total_cents_per_m3 not in (None, sum_cents):
            raise ValueError(
                f"the parts add up to {sum_cents:f}, but total_cents_per_m3 is "
                f"{self.total_cents_per_m3:f}. Check each against the order."
            )
        return self

    def at(self, rates: Rates, fee_order: str | None) -> GasSupply:
        """With these rates in place of its own, and the same riders."""
        parts = (*QUARTERLY_RATES, "commodity_recovery", "system_gas_fee")
        cents = {f"{part}_cents_per_m3": getattr(rates, part).scaleb(2) for part in parts}
        orders = {"reference_price_order": None, "system_gas_fee_order": fee_order}
        return self.model_copy(update=cents | orders | {"total_cents_per_m3": None})

    @property
    def rates(self) -> Rates:
        return Rates(
            reference_price=dollars(self.reference_price_cents_per_m3),
            gpra_rate=dollars(self.gpra_rate_cents_per_m3),
            commodity_recovery=dollars(self.commodity_recovery_cents_per_m3),
            system_gas_fee=dollars(self.system_gas_fee_cents_per_m3),
        )


class LatePayment(Section):
    monthly_percent: Percent
    minimum: Unsigned = ZERO


class Transmission(Wording):
    monthly_charge: Unsigned
    per_mcf: Unsigned


class Tariff(Section):
    utility: Name
    order: Name
    effective: FirstOfMonth
    note: str = ""
    conditions: tuple[Name, ...] = ()
    """Printed in the schedule of every class."""
    gas_supply: GasSupply
    late_payment: LatePayment | None = None
    transmission: Transmission | None = None
    rates: Annotated[Mapping[str, RateClass], Field(min_length=1)]
    other_schedules: tuple[OtherSchedule, ...] = ()

    @model_validator(mode="after")
    def _prices_overrun(self) -> Self:
        with_blocks = [code for code, rate in self.rates.items() if not rate.by_contract]
        for code, rate in self.rates.items():
            overrun_rate = rate.interruptible and rate.interruptible.overrun_rate
            if overrun_rate and overrun_rate not in with_blocks:
                raise ValueError(
                    f'rates.{code}.interruptible.overrun_rate is "{overrun_rate}". Name a class '
                    f"that has blocks or seasons: {', '.join(with_blocks) or 'there is none'}."
                )
        return self

    @model_validator(mode="after")
    def _has_no_spent_rider(self) -> Self:
        places = {f"rates.{code}": rate.riders for code, rate in self.rates.items()}
        for place, riders in {"gas_supply": self.gas_supply.riders, **places}.items():
            for rider in riders:
                if rider.through < self.effective:
                    raise ValueError(
                        f'the rider "{rider.name}" of {place} ends on {rider.through}, before '
                        "the tariff takes effect. Correct the date, or remove the rider."
                    )
        return self

    @property
    def gas_supply_charge(self) -> Decimal:
        return self.gas_supply.rates.gas_supply_charge

    @property
    def supply_order(self) -> str:
        return self.gas_supply.reference_price_order or self.order

    def as_from(self, effective: date, order: str) -> Tariff:
        """The same prices under a later order, without the riders that have ended by then."""

        def running[S: (RateClass, GasSupply)](section: S) -> S:
            riders = tuple(rider for rider in section.riders if rider.through >= effective)
            return section.model_copy(update={"riders": riders})

        rates = {code: running(rate_class) for code, rate_class in self.rates.items()}
        supply = self.gas_supply.model_copy(update={"reference_price_order": self.supply_order})
        changes = {"gas_supply": running(supply), "rates": rates}
        return self.model_copy(
            update={"order": order, "effective": effective, "note": "", **changes}
        )

    def rate_class(self, code: str) -> RateClass:
        for known, rate_class in self.rates.items():
            if name_key(known) == name_key(code):
                return rate_class
        raise Refusal(
            f'{self.order} has no rate "{code}".{did_you_mean(code, self.rates)} '
            f"Its rates are {', '.join(self.rates)}."
        )
