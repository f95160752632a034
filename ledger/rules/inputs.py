"""The facts in force, summed by month. However many invoices there are, this stays small."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal
from operator import add
from typing import NamedTuple, cast

from ledger.errors import Refusal
from ledger.grouping import grouped_by
from ledger.model.chart import GPRA, PGTVA, RIDERS, AccountDefinition, Settings
from ledger.model.kinds import (
    RATE_FIELDS,
    SUMS,
    AdjustmentSum,
    CollectionSum,
    DispositionSum,
    EstimateSum,
    ExpenseSum,
    InterestSum,
    InventorySum,
    OpeningSum,
    PurchaseSum,
    RateSum,
    SalesSum,
    Sum,
    TargetSum,
    TransportSum,
    VarianceSum,
)
from ledger.model.money import ZERO
from ledger.model.months import Month
from ledger.remedies import Remedy, Step
from ledger.rules.amounts import Amount, Item, Movement, Part, in_parts
from ledger.rules.month import Delivery, MonthFacts, Rates, Throughput, YearEnd


class Counted(NamedTuple):
    sum: Sum
    facts: int
    """How many it stands for. Reversed ones are taken away by a negative count and figures."""


class Inputs:
    def __init__(
        self,
        settings: Settings,
        counted: Iterable[Counted] = (),
        accounts: Iterable[AccountDefinition] = (),
    ) -> None:
        self.settings = settings
        self.chart = {account.code: account for account in accounts}
        self._sums: defaultdict[type[Sum], dict[Month, dict[tuple[str, ...], Counted]]]
        self._sums = defaultdict(dict)
        self._timelines: dict[type[Sum], dict[tuple[str, str], list[Sum]]] = {}
        for each in counted:
            self.add(each)

    def add(self, counted: Counted) -> None:
        new, facts = counted
        kind, names = type(new), new.names
        sums = self._sums[kind].setdefault(new.month, {})
        if old := sums.pop(names, None):
            figures = map(add, new.figures, old.sum.figures, strict=True)
            new, facts = kind(new.month, *names, *figures), facts + old.facts
        if facts:
            sums[names] = Counted(new, facts)
        self._timelines.pop(kind, None)

    def of[S: Sum](self, kind: type[S], month: Month) -> list[S]:
        """A month's sums, sorted by name, so that no result depends on the order of posting."""
        sums = self._sums[kind].get(month, {})
        return cast("list[S]", [sums[names].sum for names in sorted(sums)])

    def months_with(self, kind: type[Sum]) -> list[Month]:
        return sorted(month for month, sums in self._sums[kind].items() if sums)

    def every[S: Sum](self, kind: type[S]) -> Iterator[S]:
        for month in self.months_with(kind):
            yield from self.of(kind, month)

    def counted(self) -> Iterator[Counted]:
        for kind in SUMS.values():
            yield from (self._sums[kind][each.month][each.names] for each in self.every(kind))

    def purchases_by_source(self, month: Month) -> dict[str, Delivery]:
        return {s.source: Delivery(s.volume_m3, s.cost) for s in self.of(PurchaseSum, month)}

    def estimates(self) -> list[EstimateSum]:
        """The estimates in force that no row has negated."""
        standing: list[EstimateSum] = []
        for each in self.every(EstimateSum):
            opposite = (e for e in standing if (e.names, e.dollars) == (each.names, -each.dollars))
            if negated := next(opposite, None):
                standing.remove(negated)
            elif each.dollars:
                standing.append(each)
        return standing

    def rates(self, month: Month) -> Rates:
        in_force = filter(None, (self._in_force(RateSum, rate, month) for rate in RATE_FIELDS))
        price = self.price_in_force(month)
        values = {each.rate: each.value for each in in_force}
        return Rates(order=price.set_by_order if price else "", **values)

    def reference_price(self, month: Month) -> Decimal | None:
        price = self.price_in_force(month)
        return price.value if price else None

    def price_in_force(self, month: Month) -> RateSum | None:
        return self._in_force(RateSum, "reference_price", month)

    def annual_rate_percent(self, month: Month) -> Decimal | None:
        interest = self._in_force(InterestSum, "", month)
        return interest.annual_rate_percent if interest else None

    @property
    def has_first_rates(self) -> bool:
        """Whether the first month has a price and an interest rate, and so every month has."""
        first = self.settings.first_month
        return None not in (self.reference_price(first), self.annual_rate_percent(first))

    def own_rates_percent(self, month: Month) -> dict[str, Decimal]:
        """Interest rates by account, where it is not the Board's rate that holds."""
        own = self._by_account(InterestSum, "", month)
        return {each.account: each.annual_rate_percent for each in own if each.account}

    def transport_references(self, month: Month) -> dict[str, Decimal]:
        own = self._by_account(RateSum, "transport_reference", month)
        return {each.account or PGTVA: each.value for each in own}

    def fiscal_year_end(self, month: Month) -> Month:
        end = self.settings.fiscal_year_end_month
        return Month.numbered(month.fiscal_year(end), end)

    def counts_toward_target(self, order: str, month: Month) -> bool:
        """Whether the order set the GCDRVA target of the month's fiscal year."""
        return any(each.order == order for each in self.of(TargetSum, self.fiscal_year_end(month)))

    def toward_target(self, month: Month) -> YearEnd | None:
        """The fiscal year's target, if it has one, and its collections through this month."""
        year_end = self.fiscal_year_end(month)
        for target in self.of(TargetSum, year_end):
            collected = (
                collection.collected
                for earlier in year_end.plus(-11).through(month)
                for collection in self.of(CollectionSum, earlier)
                if collection.order == target.order
            )
            return YearEnd(target.order, target.target, sum(collected, ZERO))
        return None

    def rider_start_by_order(self) -> dict[str, Month]:
        """The first month in which each order has a balance in RIDERS."""
        starts = {s.order: s.month for s in self.every(OpeningSum) if s.account == RIDERS}
        for disposition in self.every(DispositionSum):
            starts.setdefault(disposition.order, disposition.month)
        return starts

    def opening(self) -> list[Amount]:
        amounts = [
            Amount(Item(GPRA, Movement.OPENING, Part.INVENTORY), each.inventory_m3, {})
            for each in self.every(InventorySum)
        ]
        for balance in self.every(OpeningSum):
            item = Item(balance.account, Movement.OPENING, order=balance.order)
            amounts += in_parts(item, balance.principal, balance.interest)
        return amounts

    def facts(self, month: Month) -> MonthFacts:
        """The month as the closing rules take it. Its prices must be in force."""
        rates, sales = self.rates(month), self.of(SalesSum, month)
        next_price = self.reference_price(month.plus(1))
        annual_rate_percent = self.annual_rate_percent(month)
        if rates.reference_price is None or next_price is None or annual_rate_percent is None:
            # Posting and closing both refuse this, so only altered books get here.
            raise Refusal(f"{month.name} has no price or interest rate.", Remedy(Step.VERIFY))
        return MonthFacts(
            month=month,
            purchases=Delivery.of(self.of(PurchaseSum, month)),
            sales=Throughput(
                sum((each.throughput_m3 for each in sales), ZERO),
                sum((each.direct_purchase_m3 for each in sales), ZERO),
            ),
            reference_price=rates.reference_price,
            next_reference_price=next_price,
            gpra_rate=rates.gpra_rate,
            ufg_percent=rates.ufg_percent,
            annual_rate_percent=annual_rate_percent,
            chart=self.chart,
            own_rates_percent=self.own_rates_percent(month),
            transport_references=self.transport_references(month),
            transport=self.of(TransportSum, month),
            expenses=self.of(ExpenseSum, month),
            variances=self.of(VarianceSum, month),
            year_end=self.toward_target(month) if self.of(TargetSum, month) else None,
            dispositions=self.of(DispositionSum, month),
            rider_collections=[
                collection
                for collection in self.of(CollectionSum, month)
                if not self.counts_toward_target(collection.order, month)
            ],
            adjustments=self.of(AdjustmentSum, month),
        )

    def _by_account[S: Sum](self, kind: type[S], rate: str, month: Month) -> Iterator[S]:
        accounts = [account for each, account in self._timelines_of(kind) if each == rate]
        return filter(None, (self._in_force(kind, rate, month, account) for account in accounts))

    def _in_force[S: Sum](
        self, kind: type[S], rate: str, month: Month, account: str = ""
    ) -> S | None:
        timeline = self._timelines_of(kind).get((rate, account), ())
        index = bisect_right(timeline, month, key=lambda change: change.month)
        return cast(S, timeline[index - 1]) if index else None

    def _timelines_of(self, kind: type[Sum]) -> dict[tuple[str, str], list[Sum]]:
        """The changes to each rate, by its name and its account."""
        if kind not in self._timelines:
            changes = grouped_by(lambda s: (getattr(s, "rate", ""), s.moves), self.every(kind))
            self._timelines[kind] = changes
        return self._timelines[kind]
