"""Which facts may be one delivery twice. Each rule is a kind of evidence; none reverses a fact."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence
from decimal import Decimal
from enum import StrEnum
from itertools import combinations, zip_longest
from typing import NamedTuple

from ledger.checks.invoices import Suspicion
from ledger.checks.likeness import AMENDMENT, Parties, are_alike, are_within, family_of, offsets
from ledger.grouping import grouped_by
from ledger.model.chart import PGCVA, RIDERS
from ledger.model.facts import Invoice
from ledger.model.kinds import Kind
from ledger.model.names import is_numbered, reference_key
from ledger.reading.lines import (
    ByDollars,
    Line,
    Lines,
    dollars,
    estimates_and_invoices,
    grouped,
    is_near,
    party_of,
    supply_of,
    volume_m3,
)
from ledger.rules.inputs import Inputs

MONTHS_FOR_AN_INVOICE = 2
MONTHS_FOR_A_REPEAT = 13
_ALIKE = Decimal("0.02")
_ALIKE_UNDER_ANY_NAME = Decimal("0.05")
_DAYS_APART = 7
_BUSY_DAYS = 3
"""A party with several deliveries on more days of a month than this has like ones by chance."""


class Why(StrEnum):
    """What is said of the later fact, before the place of the earlier."""

    ESTIMATE = "is like the estimate at"
    LAST_MONTHS_ESTIMATE = "is like last month's estimate at"
    PASTED = "is the same as"
    REPEATED = "repeats the figures of"
    SAME_NUMBER = "has the invoice number of"
    AMENDED = "looks like another version of"
    SAME_DAY = "has the day, and about the size, of"


class Double(NamedTuple):
    why: Why
    lines: Lines
    """The estimate first, or else in the order of the log."""

    def likeness(self, row: Line, other: Line) -> str:
        """What is said of one of them, beside another."""
        if row.is_estimate and not other.is_estimate:
            return f"is an estimate, and is like the invoice at {_in_full(other)}"
        if self.why is Why.PASTED and row.source == other.source:
            return f"{self.why} row {other.row} (position {other.position}) in every cell"
        return f"{self.why} {_in_full(other)}"

    def suspicion(self) -> Suspicion:
        first, second, *others = self.lines
        said = f"The fact at {_in_full(second)}, {self.likeness(second, first)}."
        if others:
            said += f" So are {len(others):,} more." if others[1:] else " So is one more."
        if not first.is_estimate or second.is_estimate:
            cure = "If they are one fact, reverse the one that is wrong."
        elif first.month == second.month:
            cure = "If it is that estimate's invoice, reverse the estimate."
        else:
            cure = f"If it is that estimate's invoice, correct its date to {first.month.name}."
        usual = PGCVA if first.fact.kind is Kind.PURCHASES else RIDERS
        return Suspicion(
            account=first.sums[0].moves or usual,
            month=min(line.month for line in self.lines),
            facts=tuple(sorted(map(_position, self.lines))),
            message=f"{said} {cure} If each counts, accept this finding.",
        )


def find_doubles(
    live: Sequence[Line], settled: Collection[int | None], inputs: Inputs, after: int
) -> list[Double]:
    """The doubles with a fact later than `after`. `settled` invoices replaced an estimate."""
    negated = offsets(live)
    cancelled = {*negated, *negated.values()}
    reversing = {supply_of(row) for line, row in negated.items() if line.is_estimate}
    lines = [line for line in live if not line.fact.one_row and line not in cancelled]
    invoices = [line for line in lines if isinstance(line.fact, Invoice)]
    parties = Parties(inputs)
    found = [*_estimates(invoices, settled, reversing, parties)]
    for month in _sharing(lambda line: (line.fact.kind, line.month), lines):
        found += _equal_figures(month, parties)
    for family in _sharing(family_of, invoices):
        found += _by_number(family, parties)
        found += _on_one_day(family, parties)
    doubles: dict[frozenset[Line], Double] = {}
    for double in found:
        if any(_position(line) > after for line in double.lines):
            doubles.setdefault(frozenset(double.lines), double)
    return list(doubles.values())


def _estimates(
    lines: Lines, settled: Collection[int | None], reversing: Collection[object], parties: Parties
) -> Iterator[Double]:
    """An estimate that stands, and its likeliest invoice in each month that could have it."""
    months = {line.month for line in lines if line.is_estimate}
    steps = range(-1, MONTHS_FOR_AN_INVOICE + 1)
    months = {month.plus(step) for month in months for step in steps}
    estimates, invoices = estimates_and_invoices(line for line in lines if line.month in months)
    groups: defaultdict[object, list[Lines]] = defaultdict(list)
    for each in invoices:
        if not any(line.position in settled for line in each):
            groups[family_of(each[0]), each[0].month].append(each)
            groups[each[0].fact.kind, each[0].month].append(each)
    by_dollars = {key: ByDollars(own) for key, own in groups.items()}
    counts = Counter(supply_of(each[0]) for each in invoices)
    for estimate in estimates:
        first = estimate[0]
        for step in steps:
            keys = (
                (among, first.month.plus(step)) for among in (family_of(first), first.fact.kind)
            )
            likely = [
                invoice
                for key in keys
                if key in by_dollars
                for invoice in by_dollars[key].around(estimate)
                if _is_its_party(estimate, invoice, parties)
                and _is_its_time(estimate, invoice, counts[supply_of(invoice[0])] > 1, reversing)
            ]
            if likely:
                nearest = min(likely, key=lambda each: abs(dollars(each) - dollars(estimate)))
                why = Why.LAST_MONTHS_ESTIMATE if step == 1 else Why.ESTIMATE
                yield from (Double(why, [line, nearest[0]]) for line in estimate)


def _is_its_party(estimate: Lines, invoice: Lines, parties: Parties) -> bool:
    """Whether one party may have both. Under unlike names, the figures must be alike."""
    if family_of(estimate[0]) != family_of(invoice[0]):
        pairs = ((figure(estimate), figure(invoice)) for figure in (volume_m3, dollars))
        if not all(are_within(_ALIKE_UNDER_ANY_NAME, *pair) for pair in pairs):
            return False
    return dollars(estimate) * dollars(invoice) > 0 and parties.may_be_one(estimate[0], invoice[0])


def _is_its_time(
    estimate: Lines, invoice: Lines, has_another: bool, reversing: Collection[object]
) -> bool:
    """Whether the date allows it, for figures as alike as these.

    A later month has its own invoice, of a like size, which falls about the estimate's day.
    """
    first, second = estimate[0], invoice[0]
    is_alike = are_alike(estimate, invoice, _ALIKE)
    is_close = is_alike or is_near(invoice, estimate)
    days = (second.invoice.date - first.invoice.date).days
    if second.month > first.month:
        is_early = second.invoice.date.day <= first.invoice.date.day - _DAYS_APART
        return is_alike or (is_close and (is_early or has_another))
    if days < 0:  # Where last month's accrual is reversed in this one, that one's invoice is here.
        is_in_time = second.month == first.month or -days <= _DAYS_APART
        return is_close and is_in_time and supply_of(first) not in reversing
    is_of_a_kind = bool(volume_m3(estimate)) == bool(volume_m3(invoice))
    return is_close or (is_of_a_kind and party_of(first) == party_of(second))


def _equal_figures(month: Lines, parties: Parties) -> Iterator[Double]:
    """A row that was pasted twice, or that came again in another file with another day or name."""
    for same in _sharing(_last_figure, month):
        for equal in _sharing(lambda line: line.figures, same):
            if not any(map(any, equal[0].figures)):
                continue
            for pasted in _sharing(lambda line: tuple(vars(line.fact).values()), equal):
                yield Double(Why.PASTED, pasted)
            first, second, *others = equal  # More of them are a fixed daily quantity.
            if not others and first.source != second.source and parties.may_be_one(first, second):
                yield Double(Why.REPEATED, equal)


def _by_number(family: Lines, parties: Parties) -> Iterator[Double]:
    """An invoice's number in another month or under another spelling, or with an amendment's."""
    invoices = (ln for ln in family if is_numbered(ln.fact.reference) and not ln.is_estimate)
    numbered = grouped_by(lambda line: reference_key(line.fact.reference), invoices)
    for key, lines in numbered.items():
        amended = AMENDMENT.fullmatch(key)
        originals = numbered.get(reference_key(amended[1]), []) if amended else []
        if (len(lines) == 1 and not originals) or _is_a_contract([*lines, *originals]):
            continue
        own = list(grouped(lines).values())
        for first, second in combinations(own, 2):
            is_equal = (volume_m3(first), dollars(first)) == (volume_m3(second), dollars(second))
            # In one file, those that differ are one invoice's months.
            is_again = is_equal or first[0].source != second[0].source
            if is_again and _may_be_versions(first, second, parties):
                yield from _pairs(Why.REPEATED if is_equal else Why.SAME_NUMBER, first, second)
        for first in grouped(originals).values():
            for second in own:
                if _may_be_versions(first, second, parties):
                    yield from _pairs(Why.AMENDED, first, second)


def _is_a_contract(lines: Lines) -> bool:
    """Whether the number comes three months running, and so is no invoice's."""
    months = {line.month for line in lines}
    return any({month.plus(1), month.plus(2)} <= months for month in months)


def _may_be_versions(first: Lines, second: Lines, parties: Parties) -> bool:
    earlier, later = sorted((first[0].month, second[0].month))
    return (
        later <= earlier.plus(MONTHS_FOR_A_REPEAT)
        and dollars(first) * dollars(second) > 0
        and (is_near(second, first) or are_alike(first, second, _ALIKE))
        and parties.may_be_one(first[0], second[0])
    )


def _on_one_day(family: Lines, parties: Parties) -> Iterator[Double]:
    """Deliveries of one day with a like volume; or with none, and like dollars."""
    days = list(_sharing(lambda line: line.invoice.date, family))
    busy_days = Counter(day[0].month for day in days)
    for day in days:
        share = _ALIKE if busy_days[day[0].month] <= _BUSY_DAYS else Decimal(0)
        day.sort(key=lambda line: (line.volume_m3, line.invoice.dollars))
        runs = [[day[0]]]
        for line in day[1:]:
            if are_alike(runs[-1][-1:], [line], share) and _are_two(runs[-1][-1], line, parties):
                runs[-1].append(line)
            else:
                runs.append([line])
        for run in runs:
            if len(run) > 1:
                yield Double(Why.SAME_DAY, sorted(run, key=_estimate_first))


def _are_two(first: Line, second: Line, parties: Parties) -> bool:
    """Whether they are two papers that may be one party's, rather than the lines of one."""
    if party_of(first) != party_of(second):
        return first.source != second.source and parties.may_be_one(first, second)
    keys = {reference_key(line.fact.reference) for line in (first, second)}
    return len(keys) > 1 or keys == {""}


def _sharing(key: Callable[[Line], Hashable], lines: Iterable[Line]) -> Iterator[Lines]:
    """The lines that share a key, wherever there are two or more."""
    return (each for each in grouped_by(key, lines).values() if len(each) > 1)


def _last_figure(line: Line) -> Hashable:
    """A key that lines with equal figures share, and that is quicker to find."""
    return line.fact.dollars if isinstance(line.fact, Invoice) else None


def _pairs(why: Why, first: Lines, second: Lines) -> Iterator[Double]:
    """A double for each line, so that a finding stands until all of one invoice has gone."""
    shorter, longer = sorted((first, second), key=len)
    for pair in zip_longest(shorter, longer, fillvalue=shorter[-1]):
        yield Double(why, sorted(pair, key=_position))


def _estimate_first(line: Line) -> tuple[bool, int]:
    return not line.is_estimate, _position(line)


def _position(line: Line) -> int:
    assert line.position
    return line.position


def _in_full(line: Line) -> str:
    if not isinstance(fact := line.fact, Invoice):
        return line.place
    return f"{line.place}, {fact.party} on {fact.date} for {fact.dollars:,.2f}"
