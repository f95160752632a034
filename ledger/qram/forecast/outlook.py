"""The actual and forecast months, closed one after another at any proposed rates."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple

from ledger.model.months import Month
from ledger.qram.forecast.supply import Lot, delivered
from ledger.qram.scenario.scenario import Scenario
from ledger.qram.scenario.span import Span
from ledger.rules.amounts import Amount, Position
from ledger.rules.closing import close_month
from ledger.rules.month import MonthFacts, Rates
from ledger.rules.restatement import Restatement


class Closed(NamedTuple):
    opening: Position
    amounts: Sequence[Amount]
    closing: Position


@dataclass(frozen=True, slots=True)
class Outlook:
    span: Span
    opening: Position
    facts: Sequence[MonthFacts]
    """Whatever rates these hold from the effective date on, `run` replaces."""

    @staticmethod
    def of(actual: Restatement, scenario: Scenario, span: Span, lots: Sequence[Lot]) -> Outlook:
        """The filing's months. A forecast one keeps its posted adjustments and dispositions."""
        first = min(span.past[0], span.forecast[0])
        months = []
        for month in first.through(span.last):
            facts = actual.inputs.facts(month)
            if not span.is_actual(month):
                purchases = delivered(lot for lot in lots if lot.month == month)
                facts = replace(facts, purchases=purchases, sales=scenario.sales[month])
            if month >= span.effective:
                facts = replace(facts, annual_rate_percent=scenario.terms.annual_interest_percent)
            months.append(facts)
        return Outlook(span, actual.position(first.plus(-1)), months)

    def run(self, proposed: Rates) -> Mapping[Month, Closed]:
        position, months = self.opening, {}
        for facts in self.facts:
            amounts = close_month(position, self._at(proposed, facts))
            months[facts.month] = Closed(position, amounts, position.after(amounts))
            position = months[facts.month].closing
        return months

    def residual(self, account: str, proposed: Rates) -> Decimal:
        """The balance that these rates leave after twelve months."""
        return self.run(proposed)[self.span.last].closing.balance(account)

    def _at(self, proposed: Rates, facts: MonthFacts) -> MonthFacts:
        price = proposed.reference_price
        assert price is not None
        if facts.month < self.span.eve:
            return facts
        if facts.month == self.span.eve:
            return replace(facts, next_reference_price=price)
        return replace(
            facts,
            reference_price=price,
            next_reference_price=price,
            gpra_rate=proposed.gpra_rate,
            ufg_percent=proposed.ufg_percent,
        )
