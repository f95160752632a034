"""The rules about single invoices: those that may count twice, and those that no longer count.

No report reads every fact, so posting looks for doubles and records them. Only what an earlier
format recorded has to be searched here. The facts are slow to load, so their imports are lazy.
"""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from ledger.checks.finding import CheckedBooks, Found
from ledger.model.kinds import EstimateSum, Kind
from ledger.model.months import Month
from ledger.reading import registers
from ledger.reading.view import View, state_of
from ledger.rules.inputs import Inputs
from ledger.store.positional import unpacked
lazy from ledger.checks.doubles import find_doubles
lazy from ledger.model.facts import FACTS
lazy from ledger.reading.audit_trail import Filter, event_at, fact_at, find
lazy from ledger.reading.lines import Line, dollars, supply_of

POSSIBLE_DOUBLE = "possible-double"
_FIRST_FORMAT_TO_RECORD_DOUBLES = 3


class Suspicion(NamedTuple):
    """The fields of a `DoubleSuspected`."""

    account: str
    month: Month
    facts: tuple[int, ...]
    message: str

    def found(self) -> Found:
        return Found(self.account, self.month, self.message, self.facts)


def possible_double(books: CheckedBooks) -> Iterator[Found]:
    view = books.view
    suspicions = [*recorded_suspicions(view), *unrecorded_doubles(view, books.inputs)]
    if not suspicions:
        return
    gone = set(registers.reversals(view))
    offsets = map(state_of, view.links_of("books.double-offset.v1"))
    gone |= {each["suspect"] for each in offsets if each["by"] not in gone}
    for each in suspicions:
        if sum(position not in gone for position in each.facts) > 1:
            yield each.found()


def recorded_suspicions(view: View) -> list[Suspicion]:
    return [
        Suspicion(each["account"], Month(each["month"]), tuple(each["facts"]), each["message"])
        for each in map(state_of, view.links_of("books.double-suspected.v1"))
    ]


def records_doubles(view: View) -> bool:
    """Whether the books' last writer was one that records them."""
    return view.last_format >= _FIRST_FORMAT_TO_RECORD_DOUBLES


def unrecorded_doubles(view: View, inputs: Inputs) -> list[Suspicion]:
    """The doubles among all facts in force, if the last writer was one that looked for none."""
    if records_doubles(view):
        return []
    live, settled = [], set()
    for recorded in find(view, Filter(kinds=list(FACTS))):
        line = Line.of(recorded)
        if not recorded.reversed_at:
            live.append(line)
        elif line.is_estimate:
            settled.add(recorded.replaced_by)
    return [double.suspicion() for double in find_doubles(live, settled, inputs, after=0)]


def estimate_lost(books: CheckedBooks) -> Iterator[Found]:
    """An estimate gave way to an invoice, which has gone too, and nothing has taken its place."""
    successors = registers.reversals(books.view)
    for position, successor in successors.items():
        if successor and successor in successors:
            yield from _if_a_lost_estimate(books.view, position, successor)


def _if_a_lost_estimate(view: View, position: int, successor: int) -> Iterator[Found]:
    recorded = fact_at(view, successor)
    estimate, invoice = Line.of(fact_at(view, position)), Line.of(recorded)
    if not estimate.is_estimate or invoice.is_estimate:
        return
    came = recorded.command.first_position
    went = event_at(view, recorded.reversed_at or 0).command.first_position
    months, supplies = {estimate.month, invoice.month}, {supply_of(estimate), supply_of(invoice)}
    since = find(view, Filter(kinds=[estimate.fact.kind], months=months, after=came - 1))
    in_force = (Line.of(each) for each in since if not each.reversed_at)
    own = [line for line in in_force if supply_of(line) in supplies]
    # What came with the invoice may be the rest of it, or only a fee.
    is_covered = 2 * abs(dollars(own)) >= abs(dollars([estimate]))
    if not (is_covered or any((line.position or 0) >= went for line in own)):
        tally = EstimateSum.of(estimate.sums[0])
        message = (
            f"The invoice at position {successor} took the place of an estimate of "
            f"{tally.dollars:,.2f} for {tally.party}, and was reversed or moved, so the month has "
            f"neither. Post the right invoice, or reinstate position {position} to bring the "
            "estimate back."
        )
        yield Found(tally.account, estimate.month, message, (position, successor))


def reversal_stranded(books: CheckedBooks) -> Iterator[Found]:
    """A row negates an estimate that has since been reversed or replaced, so it leaves twice."""
    reversals = [each for each in books.inputs.estimates() if each.dollars < 0]
    if not reversals:
        return
    gone = list(_withdrawn_estimates(books.view))
    for each in reversals:
        if any(e.names == each.names and e.dollars > 0 and e.month <= each.month for e in gone):
            message = (
                f"The row of {each.dollars:,.2f} for {each.party} reverses an estimate that is no "
                "longer in force, so the estimate leaves twice. Reverse that row too."
            )
            yield Found(each.account, each.month, message, (each.party, each.dollars))


def _withdrawn_estimates(view: View) -> Iterator[EstimateSum]:
    for each in map(state_of, view.links_of("account.fact-reversed.v1")):
        if each.get("was_estimate"):
            ((names, first, second),) = each["shares"]
            kind, month = Kind(each["fact_kind"]), Month(each["month"])
            yield EstimateSum.of(unpacked(kind, month, names, Decimal(first), Decimal(second)))
