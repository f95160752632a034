"""The usual reasons for a difference: what was imported no times, twice or backwards."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from ledger.grouping import grouped_by
from ledger.model.money import ZERO
from ledger.model.months import Month, period
from projections.statements.postings import Entry

Differences = Mapping[str, Decimal]
"""Books less general ledger, by account, without the nil ones."""
_MISHAPS = {
    1: "{what} never imported. Import {entries}.",
    -1: "{what} imported twice. Remove one copy of {entries}.",
    2: "{what} imported with debits and credits swapped. Remove {entries}, and import again.",
}
"""By how many times its own amount each leaves as a difference."""
_AT_YEAR_END = {"YE": "The year-end entry", "YR": "The reversal of the year-end entry"}


class Cause(NamedTuple):
    differences: Differences
    text: str
    batches: Collection[str] = ()
    """Those that it says something of. Two causes never speak of the same whole batch."""


def causes(
    differences: Differences,
    opening: Differences,
    entries: Sequence[Entry],
    names: Mapping[str, str],
    pairs: Iterable[tuple[str, str]],
) -> list[Cause]:
    """Explain the differences. `names` maps numbers; `pairs` are principal and interest."""
    possible = list(_possible(opening, entries, names))
    by_effect = grouped_by(lambda each: _key(each.differences), possible)
    found, left = [], dict(differences)
    # Those that account for several differences exactly are the least likely to be chance.
    for each in sorted(possible, key=lambda each: -len(each.differences)):
        if each.differences.items() <= left.items():
            text = each.text
            if len(by_effect[_key(each.differences)]) > 1:
                text += " Other entries have the same amounts, and may be the ones."
            found.append(each._replace(text=text))
            left = _net(left, each.differences, -1)
    for principal, interest in pairs:
        if principal != interest and left.get(principal) == -left.get(interest, ZERO):
            amount = f"{abs(left[principal]):,.2f}"
            text = f"Principal and interest are in each other's account, by {amount}."
            found.append(Cause({each: left.pop(each) for each in (principal, interest)}, text))
    if not left:
        return found
    for each in possible:
        for other in by_effect.get(_key(_net(left, each.differences, -1)), ()):
            if set(each.batches).isdisjoint(other.batches):
                return [*found, each, other]
    return found + [
        Cause({a: d}, "None of the usual causes gives this amount.") for a, d in left.items()
    ]


def _possible(
    opening: Differences, entries: Sequence[Entry], names: Mapping[str, str]
) -> Iterator[Cause]:
    """Months before single entries, and the latest first."""
    batches = [list(own) for _, own in groupby(entries, lambda entry: entry.batch)][::-1]
    for own in batches:
        what = _AT_YEAR_END.get(own[0].batch[:2], Month.of(own[0].date).name)
        for each in _mishaps(f"{what} was", own, _effect(own, names)):
            yield each._replace(batches=[own[0].batch])
    yield from _runs([own for own in batches if own[0].batch[:2] not in _AT_YEAR_END], names)
    if opening:
        yield Cause(opening, "The opening balances were never entered.")
    for entry in (entry for own in batches if len(own) > 1 for entry in own):
        yield from _mishaps(f"One entry ({entry.memo}) was", [entry], _effect([entry], names))


def _runs(months: Sequence[Sequence[Entry]], names: Mapping[str, str]) -> Iterator[Cause]:
    """Months in a row that were never imported: the latest of any length, and others to a year."""
    effects = [_effect(own, names) for own in months]
    for start, latest in enumerate(months):
        total = effects[start]
        for end in range(start + 1, min(len(months), start + 12) if start else len(months)):
            if total := _net(total, effects[end]):
                ends = [months[end][0], latest[-1]]
                what = period(*(Month.of(each.date) for each in ends))
                text = _MISHAPS[1].format(what=f"{what} were", entries=_numbers(ends))
                yield Cause(total, text, [own[0].batch for own in months[start : end + 1]])


def _mishaps(what: str, entries: Sequence[Entry], effect: Differences) -> Iterator[Cause]:
    if not effect:
        return
    for times, text in _MISHAPS.items():
        yield Cause(_net({}, effect, times), text.format(what=what, entries=_numbers(entries)))


def _numbers(entries: Sequence[Entry]) -> str:
    first, last = entries[0].number, entries[-1].number
    return f"entry {first}" if first == last else f"entries {first} to {last}"


def _effect(entries: Iterable[Entry], names: Mapping[str, str]) -> Differences:
    effect: Differences = {}
    for entry in entries:
        for side, sign in ((entry.credit, 1), (entry.debit, -1)):
            if side.is_deferral:
                effect = _net(effect, {names[side.number]: entry.amount}, sign)
    return effect


def _net(first: Differences, second: Differences, times: int = 1) -> dict[str, Decimal]:
    sums = ((a, first.get(a, ZERO) + second.get(a, ZERO) * times) for a in {**first, **second})
    return {account: amount for account, amount in sums if amount}


def _key(differences: Differences) -> object:
    return frozenset(differences.items())
