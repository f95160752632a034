"""Closing months: which are due, whether each is complete, and what came of it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from ledger.accounts.calendar import MonthOutOfOrder
from ledger.bookkeeping.posting.warnings import is_far
from ledger.bookkeeping.transaction import Transaction
from ledger.checks.standing import in_brief, standing
from ledger.errors import Message, Refusal
from ledger.model.chart import AccountDefinition
from ledger.model.kinds import RateSum
from ledger.model.money import to_unit_price
from ledger.model.months import Month
from ledger.reading.bookings import Booking
from ledger.reading.sign_offs import Act, SignOffs
from ledger.remedies import Remedy, Step
from ledger.rules import closing, completeness
from ledger.rules.amounts import Position
from ledger.rules.inputs import Inputs


@dataclass(frozen=True, slots=True)
class CloseOutcome:
    open_month: Month
    """The next month to close, afterwards."""
    seals: Mapping[Month, str] = field(default_factory=dict)
    """Of each month that this run closed."""
    bookings: Sequence[Booking] = ()
    chart: Mapping[str, AccountDefinition] = field(default_factory=dict)
    warnings: Sequence[str] = ()
    sign_offs: Mapping[Month, Act] = field(default_factory=dict)
    balances: Position = field(default_factory=Position)
    """At the end of the last month that it closed."""


class MonthNotEnded(Refusal):
    pass


class MonthIncomplete(Refusal):
    """The complete months before it did close; `outcome` has them."""

    def __init__(self, missing: Sequence[str], outcome: CloseOutcome) -> None:
        self.outcome = outcome
        lines = [
            f"{outcome.open_month.name} cannot close. It lacks:",
            *(f"  - {m}" for m in missing),
        ]
        super().__init__("\n".join([*lines, "Supply what is missing, then close it again."]))


def close_months(
    transaction: Transaction, month: Month | None, through: Month | None
) -> tuple[CloseOutcome, list[str]]:
    """Close what is due, stopping at an incomplete month. Also returns what that one lacks."""
    inputs = transaction.state.restatement.inputs
    closed: list[Month] = []
    missing: list[str] = []
    for due in _due(transaction, month, through):
        missing = completeness.missing(transaction.state.restatement, due)
        if transaction.state.calendar.policy.requires_sign_off:
            missing += SignOffs(transaction.view()).missing(due)
        if missing:
            break
        for event in transaction.state.close(closing.RULES_VERSION):
            transaction.record(event)
        transaction.complete("close-month")
        closed.append(due)
    if not closed:
        return CloseOutcome(transaction.state.calendar.open_month), missing
    view = transaction.view()
    sign_offs = SignOffs(view)
    outcome = CloseOutcome(
        open_month=view.open_month,
        seals={month: view.closes[month].seal for month in closed},
        bookings=[booking for booking in view.bookings() if booking.month >= closed[0]],
        chart=view.chart,
        balances=transaction.state.restatement.position(closed[-1]),
        sign_offs={month: act for month in closed if (act := sign_offs.covering(month))},
        warnings=[
            *transaction.warnings,
            *(w for month in closed for w in warnings_of(inputs, month)),
            *in_brief(standing(view, transaction.state.restatement)),
        ],
    )
    return outcome, missing


def _due(transaction: Transaction, month: Month | None, through: Month | None) -> Iterator[Month]:
    if month and through:
        raise Refusal("Name one month to close, or the last of several, not both.")
    calendar = transaction.state.calendar
    settings, open_month = calendar.settings, calendar.open_month
    last_ended = Month.of(settings.date_at(transaction.now())).plus(-1)
    named = month or through
    if named and named < settings.first_month:
        raise Refusal(f"{named.name} is before the books open in {settings.first_month.name}.")
    if named and named > last_ended and named >= open_month:
        raise MonthNotEnded(
            f"{named.name} has not ended in {settings.time_zone}. "
            f"Close it on or after {named.plus(1).first_day}."
        )
    if month and month > open_month:
        raise MonthOutOfOrder(
            f"{month.name} cannot close before {open_month.name}.",
            Remedy(Step.CLOSE_THROUGH, "To close every month up to it", month),
        )
    return open_month.through(named or last_ended)


def warnings_of(inputs: Inputs, month: Month) -> Iterator[str]:
    facts, following = inputs.facts(month), month.plus(1)
    volume_m3, cost = facts.purchases
    # Posting warns of this too, but not if the purchases came before their reference price.
    if volume_m3 and is_far(cost / volume_m3, facts.reference_price):
        yield Message(
            f"The gas of {month.name} cost ${to_unit_price(cost / volume_m3):,f} per m³, far from "
            "the reference price.",
            Remedy(Step.SEE_GAS_COST, "To check its rows", month),
        )
    if month.number % 3 == 0 and all(each.account for each in inputs.of(RateSum, following)):
        yield (
            f"{month.name} ends a quarter, and no rate order is posted for {following.first_day}. "
            "If the price changes, post the order with a reason: the next close will book the "
            "inventory's revaluation as a catch-up."
        )
