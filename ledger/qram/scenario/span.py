"""The months of a filing: which are actual, which are forecast, and which are shown."""

from dataclasses import dataclass

from ledger.model.months import Month
from ledger.reading.view import View


@dataclass(frozen=True, slots=True)
class Span:
    books_first_month: Month
    last_actual: Month
    """The last closed month before the effective date, or else the month before the books open."""
    effective: Month

    @staticmethod
    def of(view: View, effective: Month) -> Span:
        last_actual = min(view.last_period, effective.plus(-1))
        return Span(view.settings.first_month, last_actual, effective)

    @property
    def eve(self) -> Month:
        """The month before the new rates, in which the inventory is revalued."""
        return self.effective.plus(-1)

    @property
    def last(self) -> Month:
        return self.effective.plus(11)

    @property
    def past(self) -> list[Month]:
        """The year before the new rates, or as much of it as the books have."""
        return list(max(self.books_first_month, self.effective.plus(-12)).through(self.eve))

    @property
    def forward(self) -> list[Month]:
        return list(self.effective.through(self.last))

    @property
    def shown(self) -> list[Month]:
        return self.past + self.forward

    @property
    def forecast(self) -> list[Month]:
        return list(self.last_actual.plus(1).through(self.last))

    def is_actual(self, month: Month) -> bool:
        return month <= self.last_actual

    def forecasts_some_of(self, first: Month, last: Month) -> bool:
        return first <= self.last and not self.is_actual(last)
