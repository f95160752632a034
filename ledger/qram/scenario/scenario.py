"""A scenario: all that a filing assumes about the months which the books have not closed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from ledger.errors import Caution, Problem, Refusal
from ledger.model.money import ZERO
from ledger.model.months import Month
from ledger.model.names import name_key
from ledger.qram.scenario.contracts import Contract
from ledger.qram.scenario.markets import Strip
from ledger.qram.scenario.tables import Cells
from ledger.qram.scenario.terms import Cap, Terms
from ledger.rates.comparison import Side, TariffSide, compare
from ledger.rates.customer import Customer, Usage
from ledger.rates.tariff import Tariff
from ledger.rules.month import Throughput
from ledger.settings.toml_files import TomlFile


class Template(NamedTuple):
    name: str
    content: bytes


class HeatValue(NamedTuple):
    gj_per_1000m3: Decimal
    fuel_percent: Decimal | None


@dataclass(frozen=True, slots=True)
class Scenario:
    file: TomlFile
    terms: Terms
    warnings: Sequence[Problem]
    contracts: Sequence[Contract]
    strips: Sequence[Strip]
    sales: Mapping[Month, Throughput]
    residential_use_m3: Mapping[Month, Decimal]
    heat_values: Mapping[Month, HeatValue]
    bill_sides: Mapping[str, Side]
    """By year_ago, current and proposed. Their supply charges come later, from the books."""
    tariff: Tariff | None
    """The distribution rates that go with the new supply charge."""
    template: Template | None
    records: Mapping[str, Sequence[Cells]]
    """Each table's rows as they were read, by its key."""
    marked: Sequence[Caution]
    """The rows of a workbook that are still to be refreshed. A sheet's are of one kind."""
    files: Sequence[Path]
    """Its own, and then those that it names."""

    @property
    def effective(self) -> Month:
        return Month.of(self.terms.effective)

    @property
    def forward_months(self) -> list[Month]:
        return list(self.effective.through(self.effective.plus(11)))

    @property
    def forward_use(self) -> dict[Month, Usage]:
        return {month: Usage(self.residential_use_m3[month]) for month in self.forward_months}

    @property
    def appendix_side(self) -> TariffSide | None:
        """The households' class in Appendix A. Typed rates name none, so it is the nearest."""
        if not (tariff := self.tariff):
            return None
        named, proposed = self.terms.bill_tariffs, self.bill_sides["proposed"]
        sides = [
            TariffSide(tariff, Customer(code), ZERO, with_riders=False)
            for code, rate_class in tariff.rates.items()
            if not rate_class.by_contract and (not named or name_key(code) == name_key(named.rate))
        ]

        def distance(side: TariffSide) -> Decimal:
            year = compare(self.forward_use, proposed, side)
            return abs(year.monthly_charges.amount) + abs(year.delivery_charges.amount)

        return min(sides, key=distance, default=None)

    @property
    def caps(self) -> dict[str, Cap]:
        """By the key of each source's name."""
        return {name_key(cap.source): cap for cap in self.terms.caps}

    def strip(self, market: str, month: Month) -> Strip | None:
        quoted = (strip for strip in self.strips if name_key(strip.market) == name_key(market))
        return next((strip for strip in quoted if strip.first <= month <= strip.last), None)

    def check_fit_to_file(self) -> None:
        """No filing is made from figures that are still marked as guesses."""
        if sheets := ", ".join(dict.fromkeys(f'"{mark.sheet}"' for mark in self.marked)):
            raise Refusal(
                f"{self.file.name} still has rows marked to refresh, on {sheets}. See to each, "
                "then empty its refresh cell. No package was written."
            )
