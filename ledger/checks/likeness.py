"""What makes two facts alike: their parties, their invoice numbers and their figures."""

import re
from collections import defaultdict
from collections.abc import Hashable, Sequence
from decimal import Decimal
from functools import cached_property, lru_cache

from ledger.grouping import grouped_by
from ledger.model.facts import Invoice
from ledger.model.kinds import EstimateSum, Kind
from ledger.model.months import Month
from ledger.model.names import is_numbered, name_key, reference_key
from ledger.reading.lines import Line, Lines, dollars, negated_estimates, party_of, volume_m3
from ledger.rules.inputs import Inputs

AMENDMENT = re.compile(r"(.*\d)(?:\W*[^\W\d]+\W?\d{0,2}|[\W_]+\d{1,2})\W?")
"""An invoice number, and what follows it in L-101-1, L-101R or L-101 (rev. 2)."""


class Parties:
    """Whether two names may be one party's. Two that billed side by side before are not."""

    def __init__(self, inputs: Inputs) -> None:
        self._inputs = inputs

    def may_be_one(self, first: Line, second: Line) -> bool:
        if party_of(first) == party_of(second) or not isinstance(first.fact, Invoice):
            return True
        one, other = ((line.fact.kind, line.invoice.payee[0]) for line in (first, second))
        return not (self._billed[one] & self._billed[other]) - {first.month, second.month}

    @cached_property
    def _billed(self) -> defaultdict[tuple[Kind, str], set[Month]]:
        """The months in which each party has invoices, and no estimate."""
        estimated = {(name_key(e.party), e.month) for e in self._inputs.every(EstimateSum)}
        months = defaultdict(set)
        for each, _ in self._inputs.counted():
            party = name_key(each.known_as)
            if (party, each.month) not in estimated:
                months[each.kind, party].add(each.month)
        return months


def family_of(line: Line) -> Hashable:
    """What the spellings of one party share."""
    return line.fact.kind, _first_word(line.invoice.party)


@lru_cache(maxsize=4096)
def _first_word(name: str) -> str:
    return name_key(next(iter(re.findall(r"\w+", name)), name))


def stem_of(reference: str) -> str:
    """What an invoice's number shares with that of any amendment. Blank if it is no number."""
    key = reference_key(reference) if is_numbered(reference) else ""
    while amended := AMENDMENT.fullmatch(key):
        key = reference_key(amended[1])
    return key


def are_alike(first: Lines, second: Lines, share: Decimal) -> bool:
    """Whether their volumes are alike, or with none, their dollars. Zeros are like nothing."""
    figure = volume_m3 if volume_m3(first) or volume_m3(second) else dollars
    return bool(figure(first)) and are_within(share, figure(first), figure(second))


def are_within(share: Decimal, first: Decimal, second: Decimal) -> bool:
    return abs(first - second) <= abs(first) * share


def offsets(live: Sequence[Line]) -> dict[Line, Line]:
    """Each estimate or invoice that a later row negates in full, with that row."""
    pairs = negated_estimates(live)
    paired = {*pairs, *pairs.values()}
    invoices = (line for line in live if isinstance(line.fact, Invoice) and line not in paired)
    credits = [line for line in invoices if line.invoice.dollars < 0]
    sizes = {-line.invoice.dollars for line in credits}
    of_a_size = (ln for ln in live if sizes and dollars([ln]) in sizes and ln not in paired)
    billed = grouped_by(lambda ln: (party_of(ln), ln.volume_m3, ln.invoice.dollars), of_a_size)
    for credit in credits:
        same = billed[party_of(credit), -credit.volume_m3, -credit.invoice.dollars]
        earlier = [line for line in same if line.invoice.date <= credit.invoice.date]
        stem = stem_of(credit.fact.reference)
        named = [line for line in earlier if stem_of(line.fact.reference) == stem]
        if invoice := max(named or earlier, key=lambda line: line.invoice.date, default=None):
            same.remove(invoice)
            pairs[invoice] = credit
    return pairs
