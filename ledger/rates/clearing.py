"""Clearing balances by a rider: the amounts that the books hold, and what each class pays."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from ledger.errors import Message, Problem, Refusal, did_you_mean
from ledger.intake.layout import ReadOptions
from ledger.model.chart import RIDERS, account_code
from ledger.model.kinds import DispositionSum
from ledger.model.money import ZERO
from ledger.model.months import Month, long_date
from ledger.model.names import name_key
from ledger.rates.rider import MOST_MONTHS, Basis, ClassRider, design_riders
from ledger.rates.volumes import read_classes
from ledger.reading.registers import rider_ends
from ledger.reading.scope import position_at, scope
from ledger.reading.view import View
from ledger.reading.years import audited_year
from ledger.remedies import Remedy, Step
from ledger.rules import interest
from ledger.rules.amounts import MONEY_PARTS, Position


@dataclass(frozen=True, slots=True, kw_only=True)
class RiderRequest:
    classes: Path
    options: ReadOptions
    months: int
    per: Basis
    accounts: Sequence[str]
    remainders_of: Sequence[str]
    """Earlier orders, whose riders left something in RIDERS."""
    as_of: date | None
    restated: bool
    effective: Month | None
    add_interest: bool
    """Whether to add what the balances will earn until the rider starts."""


class Balance(NamedTuple):
    account: str
    from_order: str
    """In RIDERS, the order that left it."""
    principal: Decimal
    interest: Decimal
    added_interest: Decimal
    """The part of the interest that is still to accrue."""

    @property
    def total(self) -> Decimal:
        return self.principal + self.interest


@dataclass(frozen=True, slots=True)
class RiderDesign:
    request: RiderRequest
    utility: str
    month: Month
    """The last one whose entries are in the balances."""
    is_audited: bool
    balances: Sequence[Balance]
    shared_by_volume: Sequence[str]
    riders: Sequence[ClassRider]
    warnings: Sequence[str]


def clear_by_rider(view: View, request: RiderRequest) -> RiderDesign:
    wanted = _wanted(view, request)
    covered = scope(view, request.as_of)
    month = covered.last
    _check_terms(request, month)
    year = None if request.restated else audited_year(view, month)
    adjustments = year.adjustments if year else ()
    booked = position_at([*view.bookings(request.restated), *adjustments], month)
    due = booked
    if request.add_interest and request.effective:
        due = _with_interest(view, booked, month, request.effective)
    balances = [_balance(booked, due, code, order) for code, order in wanted]
    left_out = list(_corrections_left_out(view, wanted, booked, month))
    if not any(each.principal or each.interest for each in balances):
        names = " or ".join(order or code for code, order in wanted)
        cause = f"There is nothing to clear in {names} at {long_date(month.last_day)}."
        see = Remedy(Step.SEE_BALANCES, "To see which accounts have a balance")
        raise Refusal(cause, *left_out) if left_out else Refusal(cause, see)
    noticed: list[Problem] = []
    classes = read_classes(request.classes, view.chart, request.options, noticed)
    by_account: dict[str, Decimal] = defaultdict(Decimal)
    for each in balances:
        by_account[each.account] += each.total
    return RiderDesign(
        request=request,
        utility=view.settings.utility,
        month=month,
        is_audited=bool(year),
        balances=balances,
        shared_by_volume=[code for code in by_account if code not in classes[0].percent_by_account],
        riders=design_riders(by_account, classes, request.months, request.per),
        warnings=[*covered.warnings, *_doubts(view, wanted, month), *left_out, *map(str, noticed)],
    )


def _wanted(view: View, request: RiderRequest) -> list[tuple[str, str]]:
    """The account of each balance to clear, and in RIDERS its order."""
    codes = {account_code(typed, view.chart) for typed in request.accounts}
    if RIDERS in codes:
        raise Refusal(
            f"{RIDERS} keeps each order's remainder apart, so it has no one balance to clear.",
            Remedy(Step.NAME_REMAINDER, "In its place"),
        )
    orders = dict.fromkeys(_order(view, typed) for typed in request.remainders_of)
    if not (codes or orders):
        raise Refusal("Name what to clear: an account, or the remainder of an earlier order.")
    return [(code, "") for code in view.chart if code in codes] + [(RIDERS, o) for o in orders]


def _order(view: View, typed: str) -> str:
    orders = [order for order in view.inputs.rider_start_by_order() if order]
    if found := next((order for order in orders if name_key(order) == name_key(typed)), None):
        return found
    raise Refusal(
        f'No rider has the order "{typed}".{did_you_mean(typed, orders)}',
        Remedy(Step.SEE_RIDERS, "To list them"),
    )


def _check_terms(request: RiderRequest, month: Month) -> None:
    if request.months not in range(1, MOST_MONTHS + 1):
        raise Refusal(f"A rider runs for 1 to {MOST_MONTHS} months, and not {request.months}.")
    if request.add_interest and not request.effective:
        raise Refusal("Interest is added until the rider starts. Give its first month.")
    if request.effective and request.effective <= month:
        raise Refusal(
            f"A rider cannot start in {request.effective.name} on balances from the end of "
            f"{month.name}. Start it in {month.plus(1)} or later."
        )


def _with_interest(view: View, position: Position, month: Month, effective: Month) -> Position:
    inputs, first = view.inputs, month.plus(1)
    if inputs.annual_rate_percent(first) is None or inputs.reference_price(first) is None:
        raise Refusal(f"Post the rates and the interest rate of {first.name} first.")
    for later in first.through(effective.plus(-1)):
        position = position.after(interest.accrue(position, [], inputs.facts(later)))
    return position


def _balance(booked: Position, due: Position, code: str, order: str) -> Balance:
    principal, accrued = (due.balances.get((code, part, order), ZERO) for part in MONEY_PARTS)
    return Balance(code, order, principal, accrued, _gap(booked, due, code, order))


def _gap(before: Position, after: Position, code: str, order: str) -> Decimal:
    keys = [(code, part, order) for part in MONEY_PARTS]
    return sum((after.balances.get(k, ZERO) - before.balances.get(k, ZERO) for k in keys), ZERO)


def _corrections_left_out(
    view: View, wanted: Sequence[tuple[str, str]], used: Position, month: Month
) -> Iterator[str]:
    """Warns of each. One is booked when it is found, so an earlier balance never gains it."""
    restated = position_at(view.bookings(restated=True), month)
    when = "were booked later"
    if any(each.period <= month for each in view.waiting):
        when = "are waiting for the next close"
    for code, order in wanted:
        if gap := _gap(used, restated, code, order):
            yield Message(
                f"Corrections {when}, so the balance of {order or code} at "
                f"{long_date(month.last_day)} leaves out a {'credit' if gap > 0 else 'debit'} of "
                f"{abs(gap):,.2f}.",
                Remedy(Step.RESTATE, "To include it"),
            )


def _doubts(view: View, wanted: Sequence[tuple[str, str]], month: Month) -> Iterator[str]:
    for later in view.inputs.every(DispositionSum):
        if (later.account, later.from_order) in wanted and later.month > month:
            yield (
                f"{later.order} already clears some of {later.from_order or later.account} from "
                f"{later.month.name}, and this balance still includes that amount. Do not clear it "
                "twice."
            )
    if not (orders := [order for _, order in wanted if order]):  # The ends are slow to read.
        return
    for order, last in rider_ends(view).items():
        if order in orders and last > month:
            yield (
                f"The rider of {order} runs through {last.name}, and what it has still to collect "
                "is in this balance. Stop it when the new one starts, or wait until it has ended."
            )
