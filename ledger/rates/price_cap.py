"""Next year's rates under a price cap.

The cap applies to each class's revenue at last year's billed quantities, and the charges chosen
to carry it all rise by one percentage.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import reduce
from operator import getitem
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from ledger.errors import Problem, Refusal
from ledger.intake.layout import ReadOptions
from ledger.model.money import ZERO, rounded, to_cents
from ledger.model.months import Month, long_date
from ledger.rates.billed import Billed, read_billed
from ledger.rates.catalogue import find_tariff
from ledger.rates.charges import Charge
from ledger.rates.figures import order_name
from ledger.rates.tariff import Tariff
from ledger.rates.tariff_file import to_toml

HIGHEST_PERCENT = 25
"""Of any one factor, either way."""
_STEEP_PERCENT = 10


@dataclass(frozen=True, slots=True, kw_only=True)
class PriceCapRequest:
    billed: Path
    options: ReadOptions
    before: str
    tariffs: str | None
    """Where to look for `before`, if it is an order or a month."""
    inflation_percent: Decimal
    productivity_percent: Decimal
    stretch_percent: Decimal
    order: str
    effective: Month


@dataclass(frozen=True, slots=True)
class ClassProof:
    rate: str
    billed: Sequence[Billed]
    cap_percent: Decimal

    @property
    def revenue(self) -> Decimal:
        return sum((each.revenue for each in self.billed), ZERO)

    @property
    def allowed(self) -> Decimal:
        return self.revenue * (1 + self.cap_percent / 100)

    @property
    def proposed(self) -> Decimal:
        """The revenue at the new prices, which is what is allowed but for their rounding."""
        return sum((each.revenue_at(self.new_price(each)) for each in self.billed), ZERO)

    @property
    def carrying(self) -> Decimal:
        return sum((each.revenue for each in self.billed if each.rises), ZERO)

    @property
    def rise_percent(self) -> Decimal:
        """Of the chosen charges. In a class that billed nothing, it is the cap itself."""
        return self.cap_percent * (self.revenue / self.carrying if self.carrying else 1)

    def new_price(self, billed: Billed) -> Decimal:
        return self.raised(billed.charge) if billed.rises else billed.charge.price

    def raised(self, charge: Charge) -> Decimal:
        if not self.cap_percent:
            return charge.price
        return rounded(charge.price * (1 + self.rise_percent / 100), charge.unit.places)


@dataclass(frozen=True, slots=True)
class PriceCap:
    request: PriceCapRequest
    before: Tariff
    cap_percent: Decimal
    classes: Sequence[ClassProof]
    new_tariff: str
    """The text of its file."""
    warnings: Sequence[str]


def apply_cap(request: PriceCapRequest) -> PriceCap:
    factors = (request.inflation_percent, request.productivity_percent, request.stretch_percent)
    if abs(largest := max(factors, key=abs)) > HIGHEST_PERCENT:
        raise Refusal(f"{largest} is beyond {HIGHEST_PERCENT}%. Write 1.6 for 1.6%.")
    try:
        request = replace(request, order=order_name(request.order))
    except ValueError as fault:
        raise Refusal(f"The order: {fault}") from None
    cap_percent = request.inflation_percent - request.productivity_percent - request.stretch_percent
    tariff, effective = find_tariff(request.before, request.tariffs), request.effective
    noticed: list[Problem] = []
    billed = read_billed(request.billed, tariff, request.options, noticed)
    if effective.first_day <= tariff.effective:
        raise Refusal(
            f"{tariff.order} starts on {long_date(tariff.effective)}, so the new rates cannot "
            f"start in {effective.name}. Give a later month, or name the tariff before it."
        )
    classes = [ClassProof(rate, billed[rate], cap_percent) for rate in tariff.rates]
    after = _raised(tariff.as_from(effective.first_day, request.order), classes)
    new_tariff = to_toml(after, f"Worked out under a price cap of {cap_percent:f}%.")
    steep = [
        f"The chosen charges of Rate {proof.rate} move by {rounded(proof.rise_percent, 1)}%, "
        f"which is more than {_STEEP_PERCENT}%. Check its quantities, or let more charges rise."
        for proof in classes
        if abs(proof.rise_percent) > _STEEP_PERCENT
    ]
    return PriceCap(request, tariff, cap_percent, classes, new_tariff, [*steep, *map(str, noticed)])


def _raised(tariff: Tariff, classes: Sequence[ClassProof]) -> Tariff:
    values = tariff.model_dump()
    for proof in classes:
        _check(proof)
        for charge in (c for each in proof.billed if each.rises for c in each.moves):
            *path, name = charge.place
            table: Any = reduce(getitem, path, values["rates"][proof.rate])
            table[name] = proof.raised(charge)
    try:
        return Tariff.model_validate(values)
    except ValidationError as error:
        place = ".".join(map(str, error.errors()[0]["loc"]))
        raise Refusal(
            f"The new tariff would be refused at {place}. Check the percentages, the order and "
            "the billed quantities, or let more charges rise."
        ) from None


def _check(proof: ClassProof) -> None:
    if proof.cap_percent and proof.revenue and not proof.carrying:
        raise Refusal(
            f"Nothing carries the cap on Rate {proof.rate}'s revenue of "
            f"${to_cents(proof.revenue):,}. Write yes under rises for a charge that was billed."
        )
    if proof.rise_percent <= -100:
        raise Refusal(
            f"The charges chosen for Rate {proof.rate} bring in too little to carry a cut of "
            f"${to_cents(proof.revenue - proof.allowed):,}. Write yes under rises for more of them."
        )
