"""New rows whose figures are allowed but look like mistakes."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cache
from itertools import islice
from statistics import median

from ledger.errors import Caution, did_you_mean
from ledger.model.chart import PGCVA, PGTVA
from ledger.model.facts import Disposition, Invoice, Purchase, Sales, Transport
from ledger.model.kinds import SUMS, Kind, PurchaseSum, SalesSum
from ledger.model.money import ZERO, to_unit_price
from ledger.model.months import Month
from ledger.reading.lines import Line
from ledger.rules.amounts import Part, Position
from ledger.rules.inputs import Inputs

FAR_FROM_REFERENCE = 3
"""A unit price this many times above or below the reference price draws a warning."""
FAR_FROM_LAST_MONTH = 20
"""Heating makes throughput swing, but not this many times over in a month."""
_ABOUT_TWICE = (Decimal("1.6"), Decimal("2.5"))
_MOST_NAMED = 20


def is_far(price: Decimal, reference: Decimal) -> bool:
    return price * FAR_FROM_REFERENCE < reference or price > reference * FAR_FROM_REFERENCE


def unknown_sources(new: Sequence[Line], before: Inputs) -> Iterator[Caution]:
    known = {each.source for each in before.every(PurchaseSum)}
    if not known:
        return
    firsts: dict[str, Line] = {}
    for line in new:
        if isinstance(line.fact, Purchase) and line.fact.source not in known:
            firsts.setdefault(line.fact.source, line)
    said = (
        f'"{name}" has never supplied before.{did_you_mean(name, sorted(known))}' for name in firsts
    )
    if firsts:
        yield next(iter(firsts.values())).caution(" ".join(islice(said, _MOST_NAMED)), "source")


def odd_unit_prices(new: Sequence[Line], after: Inputs) -> Iterator[Caution]:
    references = {
        month: {PGCVA: after.reference_price(month), **after.transport_references(month)}
        for month in {line.month for line in new}
    }
    for line in new:
        fact = line.fact
        if isinstance(fact, Purchase | Transport) and fact.volume_m3:
            account = (fact.account or PGTVA) if isinstance(fact, Transport) else PGCVA
            price, reference = fact.cost / fact.volume_m3, references[line.month].get(account)
            if price < 0:
                yield line.caution(
                    "has a volume and a cost of opposite signs. In a credit note, make both "
                    "negative, or the volume 0."
                )
            elif reference and is_far(price, reference):
                yield line.caution(
                    f"comes to ${to_unit_price(price):,f} per m³, far from the reference price of "
                    f"${to_unit_price(reference)}. Check that the cost is in dollars and the "
                    "volume in m³.",
                    kind="unit price",
                )


def doubled_months(new: Sequence[Line], after: Inputs) -> Iterator[Caution]:
    """An invoice on top of an estimate that nothing marks as one."""

    @cache
    def by_party(kind: Kind, month: Month) -> dict[tuple[str, ...], Decimal]:
        return {each.names: each.figures[-1] for each in after.of(SUMS[kind], month)}

    @cache
    def doubled(kind: Kind, month: Month) -> dict[tuple[str, ...], Decimal]:
        """The usual cost of each party whose month is about twice that."""
        past = [by_party(kind, month.plus(-back)) for back in (1, 2, 3)]
        found = {}
        for names, cost in by_party(kind, month).items():
            usual = median([each[names] for each in past if each.get(names)] or [ZERO])
            if _ABOUT_TWICE[0] * usual <= cost <= _ABOUT_TWICE[1] * usual > 0:
                found[names] = usual
        return found

    for line in new:
        fact = line.fact
        if isinstance(fact, Invoice) and (parties := doubled(fact.kind, line.month)):
            usual = parties.get(line.sums[0].names)
            if usual and abs(fact.dollars - usual) <= usual / 4 and not line.is_estimate:
                yield line.caution(
                    f"about doubles {fact.party}'s usual month of {usual:,.2f}. If an estimate of "
                    "it was posted without being marked as one, reverse that.",
                    kind="doubled",
                )


def odd_sales(new: Sequence[Line], after: Inputs) -> Iterator[Caution]:
    for line in new:
        if isinstance(line.fact, Sales):
            for before in after.of(SalesSum, line.month.plus(-1)):
                low, high = sorted((before.throughput_m3, line.fact.throughput_m3))
                if high > low * FAR_FROM_LAST_MONTH:
                    yield line.caution(
                        f"{line.fact.throughput_m3:,f} m³ is far from the month before's "
                        f"{before.throughput_m3:,f}. Check that both are in m³, not thousands.",
                        "throughput_m3",
                        kind="sales",
                    )


def future_actuals(new: Sequence[Line], this_month: Month) -> Iterator[Caution]:
    for line in new:
        if line.month > this_month and line.fact.is_actual:
            yield line.caution(f"{line.month.name} has not begun. Check the date.", kind="future")


def backward_dispositions(new: Sequence[Line], position: Position) -> Iterator[Caution]:
    for line in new:
        fact = line.fact
        if isinstance(fact, Disposition) and not fact.from_order:
            principal = position.of(fact.account, Part.PRINCIPAL)
            if fact.principal * principal < 0:
                yield line.caution(
                    f"has the opposite sign to the principal of {fact.account}, {principal:,.2f}, "
                    "so it enlarges the balance. An amount to recover from customers is negative.",
                    "principal",
                    kind="backward",
                )
