"""What looks like a slip of the hand in a scenario. Each may be meant, and so only warns."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from difflib import SequenceMatcher
from statistics import median

from ledger.errors import Problem
from ledger.model.kinds import PurchaseSum
from ledger.model.money import ZERO, rounded
from ledger.model.names import name_key
from ledger.qram.scenario.contracts import M3_PER_MCF, Contract, PriceUnit, SupplyKind
from ledger.qram.scenario.markets import Strip
from ledger.qram.scenario.reading import Scenario
from ledger.qram.scenario.span import Span
from ledger.rules.inputs import Inputs

FURTHEST_FROM_MEDIAN_PERCENT = 50
LIKELY_PRICES_PER_GJ = (Decimal(1), Decimal(50))
"""A price per m³ is below these, and one in cents above. A toll may be as low as zero."""
NEAR_MISS = 0.85
"""How alike two names are, from 0 to 1, when one is the other misspelt."""

_LABEL = re.compile(r"\b(?:\w{1,2}|\w*\d\w*)\b")


def slips(scenario: Scenario, inputs: Inputs, span: Span) -> Iterator[Problem]:
    """Rows for months that are over are not used, and so not questioned."""
    contracts = [contract for contract in scenario.contracts if contract.last > span.last_actual]
    strips = [strip for strip in scenario.strips if strip.last > span.last_actual]
    supply, quotes = scenario.terms.supply, scenario.terms.quotes or ""
    yield from scenario.warnings
    yield from _unlikely_prices(contracts, scenario.terms.heat_value_gj_per_1000m3, supply)
    posted = {each.source for each in inputs.every(PurchaseSum)}
    yield from _misspelt([(c.row, c.source) for c in contracts], posted, supply, "source")
    markets = [(quote.row, strip.market) for strip in strips for quote in strip.quotes]
    yield from _misspelt(markets, (), quotes, "market")
    for strip in strips:
        yield from _stray_quotes(strip, quotes)
    yield from _late_quotes(strips, span, quotes)


def _unlikely_prices(
    contracts: Sequence[Contract], heat_value_gj_per_1000m3: Decimal, file: str
) -> Iterator[Problem]:
    gj_per_m3 = heat_value_gj_per_1000m3 / 1000
    gj_in = {PriceUnit.PER_M3: gj_per_m3, PriceUnit.PER_MCF: gj_per_m3 * M3_PER_MCF}
    for contract in contracts:
        price, unit = contract.pricing.price, contract.pricing.unit
        if price is None or not contract.quantity:
            continue
        per_gj = price / gj_in.get(unit, 1)
        if fault := _out_of_range(per_gj, contract.kind):
            cure = (
                "For gas resold or a toll refunded, make the quantity negative instead."
                if price < 0
                else "Check the figure and its price_unit."
            )
            yield Problem(f"at {price} {unit}, {fault}. {cure}", file, None, contract.row, "price")


def _out_of_range(per_gj: Decimal, kind: SupplyKind = SupplyKind.GAS) -> str:
    low, high = LIKELY_PRICES_PER_GJ
    low = ZERO if kind is SupplyKind.TOLL else low
    if low <= per_gj <= high:
        return ""
    return f"the {kind} costs {rounded(per_gj, 3)} $/GJ, outside the likely {low} to {high}"


def _stray_quotes(strip: Strip, file: str) -> Iterator[Problem]:
    middle = median(quote.price_per_gj for quote in strip.quotes)
    if fault := _out_of_range(middle):
        message = f"at the median of this period's {strip.market} quotes, {fault}. Check the unit."
        yield Problem(message, file, row=strip.quotes[0].row, column="price")
    for quote in strip.quotes:
        if abs(quote.price_per_gj - middle) * 100 > abs(middle) * FURTHEST_FROM_MEDIAN_PERCENT:
            message = (
                f"{rounded(quote.price_per_gj, 3)} $/GJ is more than "
                f"{FURTHEST_FROM_MEDIAN_PERCENT}% from its period's median of "
                f"{rounded(middle, 3)}, and counts in the mean. Correct it, or delete the row."
            )
            yield Problem(message, file, row=quote.row, column="price")


def _late_quotes(strips: Sequence[Strip], span: Span, file: str) -> Iterator[Problem]:
    start = span.effective.first_day
    late = sorted((q.row, q.quoted_on) for s in strips for q in s.quotes if q.quoted_on >= start)
    if late:
        (row, day), *others = late
        more = f" Other rows as late: {len(others):,}." if others else ""
        message = f"{day} is not before the effective date, {start}. Check both dates.{more}"
        yield Problem(message, file, row=row, column="quoted_on")


def _misspelt(
    named: Sequence[tuple[int, str]], posted: Iterable[str], file: str, column: str
) -> Iterator[Problem]:
    """A name in the books is taken to be right, and then the commoner of two."""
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
