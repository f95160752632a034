"""The keys of a scenario file. docs/quarterly-filing.md describes each."""

from datetime import date
from decimal import Decimal
from functools import partial
from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from ledger.intake.facts.likely import likely_rate
from ledger.intake.values.energy import HEAT_VALUES
from ledger.intake.values.figures import SMALLEST_LIKELY_PERCENT
from ledger.model.facts import Name
from ledger.model.months import Month, long_date
from ledger.model.names import name_key
from ledger.qram.scenario.contracts import PriceUnit, Pricing
from ledger.rates.figures import Percent, Section, Signed, Unsigned, order_name
from ledger.rates.tariff import Day, FirstOfMonth, LastOfMonth

OTHER_RATES = ("system_gas_fee", "commodity_recovery", "ufg_percent")
"""What an order may change besides the two rates that are solved for."""


def _is_in_dollars(price: Decimal) -> Decimal:
    if abs(price) >= 2:
        raise ValueError(f"{price} looks like cents. Give dollars per m³, such as 0.154014.")
    return price


def _is_not_a_fraction(percent: Decimal) -> Decimal:
    if 0 < percent < SMALLEST_LIKELY_PERCENT:
        raise ValueError(f"{percent} looks like a fraction. Write {percent.scaleb(2):f}.")
    return percent


def _as_posted(column: str) -> AfterValidator:
    return AfterValidator(partial(likely_rate, column))


PerM3 = Annotated[Signed, AfterValidator(_is_in_dollars)]


class FlatRates(Section):
    monthly_charge: Unsigned
    delivery_per_m3: Annotated[PerM3, Field(ge=0)]


class BillRates(Section):
    year_ago: FlatRates | None = None
    current: FlatRates
    proposed: FlatRates | None = None


class BillTariffs(Section):
    """Each tariff is a .toml file, or an order or a month to look up in `tariffs`."""

    rate: Annotated[str, Field(min_length=1, coerce_numbers_to_str=True)]
    tariffs: Name | None = None
    year_ago: Name | None = None
    current: Name
    proposed: Name | None = None


class Cap(Section):
    """The volume of a fiscal year that earns a source's own price, and the price of the rest."""

    source: Name
    annual_volume_m3: Unsigned
    price_above: Unsigned | None = None
    price_unit: PriceUnit | None = None
    market_above: Name | None = None

    @model_validator(mode="after")
    def _has_one_price(self) -> Self:
        is_fixed = not self.market_above
        if (self.price_above is not None, self.price_unit is not None) != (is_fixed, is_fixed):
            raise ValueError(
                "gas above the cap needs one price. Give price_above with price_unit, "
                "or else market_above."
            )
        return self

    @property
    def above(self) -> Pricing:
        unit = self.price_unit or PriceUnit.PER_GJ
        return Pricing(self.price_above, unit, self.market_above or "")


class BankedGas(Section):
    daily_gj: Annotated[Signed, Field(gt=0)]
    opening_gj: Signed
    opening_on: LastOfMonth | None = None
    february_checkpoint_gj: Signed
    tolerance_percent: Annotated[Percent, AfterValidator(_is_not_a_fraction)] = Decimal(4)
    year_end_month: Annotated[int, Field(ge=1, le=12)] | None = None
    direct_purchase_daily_gj: Unsigned = Decimal(0)
    local_sources: tuple[Name, ...] = ()
    balancing_sources: tuple[Name, ...] = ()

    @model_validator(mode="after")
    def _has_parts_that_fit(self) -> Self:
        if self.direct_purchase_daily_gj > self.daily_gj:
            raise ValueError(
                "direct_purchase_daily_gj is more than daily_gj, which includes it. Correct one."
            )
        if set(map(name_key, self.local_sources)) & set(map(name_key, self.balancing_sources)):
            raise ValueError("a source is in local_sources and balancing_sources. Keep it in one.")
        return self

    def first_month(self, effective: Month) -> Month:
        return Month.of(self.opening_on).plus(1) if self.opening_on else effective


class Terms(Section):
    order: Annotated[Name, AfterValidator(order_name)]
    effective: FirstOfMonth
    annual_interest_percent: Annotated[Signed, _as_posted("annual_rate_percent")]
    heat_value_gj_per_1000m3: Annotated[Signed, Field(ge=HEAT_VALUES[0], le=HEAT_VALUES[1])]

    supply: Name
    sales: Name
    residential_use: Name
    quotes: Name | None = None
    exchange_rates: Name | None = None
    heat_values: Name | None = None
    quotes_from: Day | None = None
    quotes_to: Day | None = None

    tariff: Name | None = None
    tariffs: Name | None = None
    template: Name | None = None

    system_gas_fee: Annotated[Signed, _as_posted("system_gas_fee")] | None = None
    commodity_recovery: Annotated[Signed, _as_posted("commodity_recovery")] | None = None
    ufg_percent: Annotated[Signed, _as_posted("ufg_percent")] | None = None

    supply_charge_warning_percent: Unsigned = Decimal(25)
    imbalance_warning_percent: Unsigned = Decimal(4)
    quote_span_warning_days: Annotated[int, Field(ge=0)] = 31
    contact: Name | None = None

    bill_rates: BillRates | None = None
    bill_tariffs: BillTariffs | None = None
    caps: tuple[Cap, ...] = ()
    banked_gas: BankedGas | None = None

    @model_validator(mode="after")
    def _has_a_window(self) -> Self:
        if self.quotes_from and self.quotes_to and self.quotes_from > self.quotes_to:
            raise ValueError("quotes_from is after quotes_to. Swap them.")
        return self

    @model_validator(mode="after")
    def _prices_bills_one_way(self) -> Self:
        if (self.bill_rates is None) == (self.bill_tariffs is None):
            raise ValueError(
                "the bill comparison needs one set of rates. Give a [bill_rates] table or a "
                "[bill_tariffs] table, and not both."
            )
        return self

    def counts(self, quoted_on: date) -> bool:
        return (self.quotes_from or date.min) <= quoted_on <= (self.quotes_to or date.max)

    @property
    def window(self) -> str:
        """Such as "from 8 May 2012 up to 29 May 2012"; empty if every quote counts."""
        ends = {"from": self.quotes_from, "up to": self.quotes_to}
        return " ".join(f"{word} {long_date(day)}" for word, day in ends.items() if day)

    @property
    def tariff_source(self) -> str | None:
        return self.tariffs or (self.bill_tariffs.tariffs if self.bill_tariffs else None)

    @property
    def other_rate_changes(self) -> dict[str, Decimal]:
        return {name: value for name in OTHER_RATES if (value := getattr(self, name)) is not None}
