"""Checks of the supply table and the quotes, for slips and for last quarter's figures."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from difflib import SequenceMatcher
from statistics import median

from ledger.errors import Caution, Problem, once_a_kind
from ledger.model.kinds import PurchaseSum
from ledger.model.money import ZERO, rounded
from ledger.model.months import long_date, period
from ledger.model.names import name_key
from ledger.qram.application import Application
from ledger.qram.scenario.contracts import M3_PER_MCF, Contract, PriceUnit, SupplyKind
from ledger.qram.scenario.markets import Strip

OLDEST_QUOTE_MONTHS = 6
FURTHEST_FROM_MEDIAN_PERCENT = 50
LIKELY_PRICES_PER_GJ = (Decimal(1), Decimal(50))
"""A price per m³ is below these, and one in cents above. A toll may be as low as zero."""
NEAR_MISS = 0.85
"""How alike two names are, from 0 to 1, when one is the other misspelt."""

_LABEL = re.compile(r"\b(?:\w{1,2}|\w*\d\w*)\b")


def unlikely_prices(application: Application) -> Iterator[Problem]:
    terms = application.scenario.terms
    gj_per_m3 = terms.heat_value_gj_per_1000m3 / 1000
    gj_in = {PriceUnit.PER_M3: gj_per_m3, PriceUnit.PER_MCF: gj_per_m3 * M3_PER_MCF}
    for contract in _open_contracts(application):
        price, unit = contract.pricing.price, contract.pricing.unit
        if price is None or not contract.quantity:
            continue
        if fault := _out_of_range(price / gj_in.get(unit, 1), contract.kind):
            cure = "Check the figure and its price_unit."
            if price < 0:
                cure = "For gas resold or a toll refunded, make the quantity negative instead."
            message = f"at {price} {unit}, {fault}. {cure}"
            yield Problem(message, terms.supply, row=contract.row, column="price")


def misspelt_names(application: Application) -> Iterator[Problem]:
    terms = application.scenario.terms
    sources = [(contract.row, contract.source) for contract in _open_contracts(application)]
    posted = {each.source for each in application.inputs.every(PurchaseSum)}
    yield from _misspelt(sources, posted, terms.supply, "source")
    markets = [(q.row, strip.market) for strip in _open_strips(application) for q in strip.quotes]
    yield from _misspelt(markets, (), terms.quotes or "", "market")


def stray_quotes(application: Application) -> Iterator[Problem]:
    file = application.scenario.terms.quotes or ""
    for strip in _open_strips(application):
        middle = median(quote.price_per_gj for quote in strip.quotes)
        if fault := _out_of_range(middle, SupplyKind.GAS):
            cause = f"at the median of this period's {strip.market} quotes, {fault}."
            yield Problem(f"{cause} Check the unit.", file, row=strip.quotes[0].row, column="price")
        for quote in strip.quotes:
            if abs(quote.price_per_gj - middle) * 100 > abs(middle) * FURTHEST_FROM_MEDIAN_PERCENT:
                message = (
                    f"{rounded(quote.price_per_gj, 3)} $/GJ is more than "
                    f"{FURTHEST_FROM_MEDIAN_PERCENT}% from its period's median of "
                    f"{rounded(middle, 3)}, and counts in the mean. Correct it, or delete the row."
                )
                yield Problem(message, file, row=quote.row, column="price")


def late_quotes(application: Application) -> Iterator[Problem]:
    terms, start = application.scenario.terms, application.span.effective.first_day
    quotes = (quote for strip in _open_strips(application) for quote in strip.quotes)
    if late := sorted((q.row, q.quoted_on) for q in quotes if q.quoted_on >= start):
        (row, day), *others = late
        more = f" Other rows as late: {len(others):,}." if others else ""
        message = f"{day} is not before the effective date, {start}. Check both dates.{more}"
        yield Problem(message, terms.quotes or "", row=row, column="quoted_on")


def stale_quotes(application: Application) -> list[Caution]:
    terms, cautions = application.scenario.terms, []
    most_days, file = terms.quote_span_warning_days, terms.quotes or ""
    for strip in application.strips:
        quotes = sorted(strip.quotes, key=lambda quote: quote.quoted_on)
        first, last = quotes[0].quoted_on, quotes[-1].quoted_on
        dates = " to ".join(dict.fromkeys(map(long_date, (first, last))))
        which = f"the {strip.market} quotes for {period(strip.first, strip.last)}"
        if last < application.span.effective.plus(-OLDEST_QUOTE_MONTHS).first_day:
            message = (
                f"{which} date from {dates}, all more than {OLDEST_QUOTE_MONTHS} months before "
                "the new rates. Replace them with this quarter's."
            )
        elif (days := (last - first).days) > most_days:
            message = (
                f"{which} run from {dates}, which is {days} days apart and more than "
                f"{most_days}, and all count in the mean. Delete the old ones, or set quotes_from."
            )
        else:
            continue
        cautions.append(Caution(message, file, None, quotes[0].row, "quoted_on", kind=dates))
    return once_a_kind(cautions)


def _open_contracts(application: Application) -> list[Contract]:
    """Rows for months that are over are not used, and so not questioned."""
    return [c for c in application.scenario.contracts if not application.span.is_actual(c.last)]


def _open_strips(application: Application) -> list[Strip]:
    return [s for s in application.scenario.strips if not application.span.is_actual(s.last)]


def _out_of_range(per_gj: Decimal, kind: SupplyKind) -> str:
    low, high = LIKELY_PRICES_PER_GJ
    low = ZERO if kind is SupplyKind.TOLL else low
    if low <= per_gj <= high:
        return ""
    return f"the {kind} costs {rounded(per_gj, 3)} $/GJ, outside the likely {low} to {high}"


def _misspelt(
    named: Sequence[tuple[int, str]], posted: Iterable[str], file: str, column: str
) -> Iterator[Problem]:
    """Names nearly like another. One in the books is taken to be right, then the commoner."""
    trusted = {name_key(name): name for name in sorted(posted)}
    counts = Counter(name_key(name) for _, name in named)
    for key, _ in counts.most_common():
        row, name = min(pair for pair in named if name_key(pair[1]) == key)
        alike = (other for other in trusted.values() if _is_near_miss(name, other))
        if key not in trusted and (meant := next(alike, None)):
            message = (
                f'"{name}" is counted apart from "{meant}". If they are one {column}, '
                "spell them alike."
            )
            yield Problem(message, file, row=row, column=column)
        else:
            trusted.setdefault(key, name)


def _is_near_miss(name: str, other: str) -> bool:
    """Names such as "Well (A)" and "Well (B)" differ on purpose."""
    if _LABEL.findall(name.casefold()) != _LABEL.findall(other.casefold()):
        return False
    one, two = name_key(name), name_key(other)
    return sorted(one) == sorted(two) or SequenceMatcher(None, one, two).ratio() >= NEAR_MISS
