"""Inputs that look left over from another quarter, or that the books or the tariff contradict."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import groupby

from ledger.errors import Caution, Problem, first_of, once_a_kind
from ledger.model.money import ZERO, to_cents
from ledger.model.months import long_date, period
from ledger.qram.scenario.reading import Scenario
from ledger.qram.scenario.span import Span
from ledger.rates.bill import riders_of
from ledger.rates.comparison import FlatSide, TariffSide, compare
from ledger.rates.figures import dollars

OLDEST_QUOTE_MONTHS = 6
_TYPED_ROUNDING = Decimal("0.00005")
"""In $/m³: the mean of several blocks may be typed to four places."""


def stale_inputs(scenario: Scenario, span: Span) -> Iterator[Problem]:
    yield from once_a_kind(_stale_quotes(scenario, span))
    yield from _doubts_of_tariff(scenario)
    for _, marks in groupby(scenario.marked, lambda mark: mark.sheet):
        yield first_of(
            [
                Problem(f"this is still marked to refresh: {m.message}.", m.file, m.sheet, m.row)
                for m in marks
            ]
        )


def _stale_quotes(scenario: Scenario, span: Span) -> Iterator[Caution]:
    most_days, file = scenario.terms.quote_span_warning_days, scenario.terms.quotes or ""
    for strip in scenario.strips:
        if strip.last <= span.last_actual or strip.first > span.last:
            continue
        quotes = sorted(strip.quotes, key=lambda quote: quote.quoted_on)
        first, last = quotes[0].quoted_on, quotes[-1].quoted_on
        dates = " to ".join(dict.fromkeys(map(long_date, (first, last))))
        subject = f"the {strip.market} quotes for {period(strip.first, strip.last)}"
        if last < span.effective.plus(-OLDEST_QUOTE_MONTHS).first_day:
            message = (
                f"{subject} date from {dates}, all more than {OLDEST_QUOTE_MONTHS} months before "
                "the new rates. Replace them with this quarter's."
            )
        elif (days := (last - first).days) > most_days:
            message = (
                f"{subject} run from {dates}, which is {days} days apart and more than "
                f"{most_days}, and all count in the mean. Delete the old ones, or set quotes_from."
            )
        else:
            continue
        yield Caution(message, file, None, quotes[0].row, "quoted_on", kind=dates)


def _doubts_of_tariff(scenario: Scenario) -> Iterator[Problem]:
    """Appendix A and Schedule 9 are filed together, and so should agree."""
    if not (tariff := scenario.tariff) or not scenario.terms.tariff:
        return
    own = scenario.appendix_side
    differences = list(_differences(scenario, own)) if own else []
    if own and not differences:
        return
    nearest = f" Rate {own.customer.rate} {' and '.join(differences)}." if own else ""
    yield scenario.file.problem(
        ("tariff",),
        f"no class of {tariff.order} has the proposed charges of the bill comparison, so "
        f"Appendix A disagrees with Schedule 9 and the notice.{nearest} Correct one.",
    )


def _differences(scenario: Scenario, own: TariffSide) -> Iterator[str]:
    """Both price the household's year. A typed rate may or may not hold all the charges per m³."""
    side, named = scenario.bill_sides["proposed"], scenario.terms.bill_tariffs
    year = compare(scenario.forward_use, side, own)
    per_m3 = year.delivery_charges.amount + year.standing_charges.amount
    if isinstance(side, FlatSide):
        transportation = own.tariff.rate_class(own.customer.rate).transportation_cents_per_m3
        blocks = year.delivery_charges.amount - dollars(transportation or ZERO) * year.volume_m3
        gap = min(per_m3, year.delivery_charges.amount, blocks, key=abs)
        per_m3 = gap if abs(gap) > _TYPED_ROUNDING * year.volume_m3 else ZERO
    for what, gap in (("monthly charges", year.monthly_charges.amount), ("delivery", per_m3)):
        if to_cents(gap):
            more = "more" if gap > 0 else "less"
            yield f"costs a household ${to_cents(abs(gap)):,} a year {more} in {what}"
    if isinstance(side, TariffSide) and named and named.proposed:
        theirs, ours = (set(riders_of(each.tariff, each.customer)) for each in (side, own))
        names = {rider.name for rider in theirs ^ ours if rider.through >= scenario.terms.effective}
        yield from (f'differs in the rider "{name}"' for name in sorted(names))
