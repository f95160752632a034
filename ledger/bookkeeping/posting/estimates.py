"""An invoice takes the place of its estimate: that of the same party, account and month."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import date, timedelta
from decimal import Decimal

from ledger.bookkeeping.posting.negations import cancelling_out, half_negations
from ledger.bookkeeping.posting.outcome import TrueUp
from ledger.bookkeeping.posting.plan import Plan
from ledger.bookkeeping.posting.questions import ask_which_counts, both_count
from ledger.errors import Problem, Question
from ledger.grouping import grouped_by
from ledger.reading.lines import (
    ByDollars,
    Line,
    Lines,
    dollars,
    estimates_and_invoices,
    is_near,
    party_of,
    successors,
    supply_of,
    volume_m3,
)


def true_up(plan: Plan, replaced: Sequence[Line], keeps: Collection[int]) -> Iterator[Problem]:
    """Add to the plan's reversals, and yield the questions that are left."""
    lines = [*plan.staying(), *plan.new]
    parties = {party_of(line) for line in lines if line.is_estimate}
    if not parties:
        return
    lines = [line for line in lines if party_of(line) in parties]
    cancelling, corrections = cancelling_out(lines), set(plan.reversals.values())
    lines = [line for line in lines if line not in cancelling and line.position not in keeps]
    named = grouped_by(supply_of, replaced)
    fresh = [line for line in lines if not line.position and line not in corrections]
    unanswered = [line for line in fresh if supply_of(line) not in named]
    yield from half_negations(unanswered, [line for line in lines if line.is_estimate], keeps)
    # Where last month's accrual is reversed in this one, its invoice is booked here too.
    reversals = sorted(
        (line for line in cancelling if dollars([line]) < 0), key=lambda line: line.invoice.date
    )
    reversed_on = {supply_of(line): line.invoice.date for line in reversals}
    for supply, own in grouped_by(supply_of, lines).items():
        estimates, invoices = estimates_and_invoices(own)
        new = [each for each in invoices if not each[0].position and corrections.isdisjoint(each)]
        if supply in named:
            yield from _also_covered(_lines_of(new), named[supply], estimates)
            continue
        yield from _pair_off(plan, estimates, new, reversed_on.get(supply))
        left = [each for each in estimates if each[0] not in plan.reversals]
        posted = ByDollars(each for each in (*left, *invoices) if each[0].position)
        for estimate in left:
            if not estimate[0].position and corrections.isdisjoint(estimate):
                yield from _ask_about_estimate(estimate, posted)


def true_ups(plan: Plan) -> list[TrueUp]:
    """The estimates that invoices replace, one for each party and month."""
    settled = (old for old, new in plan.reversals.items() if not new.is_estimate)
    estimates = grouped_by(supply_of, (line for line in settled if line.is_estimate))
    if not estimates:
        return []
    invoices = grouped_by(supply_of, (line for line in plan.new if not line.is_estimate))
    return [
        TrueUp(own, invoices.get(supply) or [plan.reversals[own[0]]])
        for supply, own in estimates.items()
    ]


def _pair_off(
    plan: Plan, estimates: list[Lines], invoices: list[Lines], reversed_on: date | None
) -> Iterator[Problem]:
    """Pair estimates with invoices: the nearest first, then all that are left as one."""
    if not (estimates and invoices):
        return

    def opens_on(estimate: Lines) -> date:
        """An invoice of an earlier day is of other gas, unless it came after the estimate.

        One of the day of a reversal may be the reversed accrual's.
        """
        if reversed_on:
            return max(_day(estimate), reversed_on + timedelta(days=1))
        return date.min if estimate[0].position else _day(estimate)

    near = [(e, i) for e, i in _near_pairs(estimates, invoices) if _day(i) >= opens_on(e)]
    is_plain = len({e[0] for e, _ in near}) <= len({i[0] for _, i in near})
    paired: dict[Line, Line] = {}
    taken: set[Line] = set()
    if is_plain:
        for estimate, invoice in near:
            if estimate[0] not in paired and invoice[0] not in taken:
                paired |= dict.fromkeys(estimate, invoice[0])
                taken.update(invoice)
    unpaired = [each for each in estimates if each[0] not in paired]
    first_day = min(map(opens_on, unpaired), default=date.max)
    new = _lines_of(each for each in invoices if each[0] not in taken and _day(each) >= first_day)
    last_day = max((line.invoice.date for line in new), default=None)
    old = _lines_of(each for each in unpaired if last_day and opens_on(each) <= last_day)
    if old and is_plain and is_near(new, old):
        paired |= successors(old, new)
    elif old:
        yield from _ask_about_each(new, old)
    elif paired:
        settling = [line for each in invoices for line in each if line in taken]
        if doubts := list(_also_covered(settling, list(paired), unpaired)):
            yield from _ask_about_each(settling, list(paired))
            yield from doubts
    plan.reversals |= paired


def _near_pairs(estimates: list[Lines], invoices: list[Lines]) -> list[tuple[Lines, Lines]]:
    """Each estimate with each invoice that is near it, the nearest first."""
    among_estimates, among_invoices = ByDollars(estimates), ByDollars(invoices)
    pairs = {(e[0], i[0]): (e, i) for e in estimates for i in among_invoices.around(e)}
    pairs |= {(e[0], i[0]): (e, i) for i in invoices for e in among_estimates.around(i)}
    near = (pair for pair in pairs.values() if is_near(pair[1], pair[0]))
    return sorted(near, key=lambda pair: abs(dollars(pair[0]) - dollars(pair[1])))


def _also_covered(new: Lines, going: Lines, others: list[Lines]) -> Iterator[Question]:
    """Ask about each posted estimate that would account for what the invoices have left over."""
    left_dollars, left_m3 = dollars(new) - dollars(going), volume_m3(new) - volume_m3(going)
    has_volume = bool(volume_m3(new))
    for estimate in others:
        is_in_its_volume = not has_volume or _narrows(left_m3, volume_m3(estimate))
        is_covered = _narrows(left_dollars, dollars(estimate)) and is_in_its_volume
        if new and estimate[0].position and is_covered:
            yield from _ask_about_each(new, estimate)


def _narrows(gap: Decimal, part: Decimal) -> bool:
    return abs(gap - part) < abs(gap)


def _ask_about_each(new: Lines, estimates: Lines) -> Iterator[Question]:
    """Ask about each posted estimate. Others have no position, and are left to a finding."""
    invoiced = dollars(new)
    for old in estimates:
        if old.position:
            message = (
                f"is for {invoiced:,f}, and the same party has an estimate at {old.place}, for "
                f"{dollars([old]):,f}. Does it replace that?"
            )
            yield ask_which_counts(new[0], message, [old])


def _ask_about_estimate(new: Lines, posted: ByDollars) -> Iterator[Question]:
    for old in posted.around(new):
        if not is_near(old, new):
            continue
        if old[0].is_estimate:
            message = f"is like the estimate at {old[0].place}. Does it revise that?"
            yield ask_which_counts(new[0], message, old[:1])
        elif _day(old) >= _day(new):
            said = f"is an estimate, and the invoice at {old[0].place} is like it."
            cure = "If that is its invoice, delete this row."
            yield new[0].question(f"{said} {cure}", both_count(old[0]))


def _lines_of(invoices: Iterable[Lines]) -> Lines:
    return [line for each in invoices for line in each]


def _day(lines: Lines) -> date:
    return lines[0].invoice.date
