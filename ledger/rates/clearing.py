"""The balances that a rider is to clear."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from ledger.errors import Refusal, did_you_mean
from ledger.model.chart import RIDERS, account_code
from ledger.model.kinds import DispositionSum
from ledger.model.months import Month, long_date
from ledger.model.names import name_key
from ledger.reading.registers import rider_ends
from ledger.reading.scope import position_at, scope
from ledger.reading.view import View
from ledger.reading.years import audited_year
from ledger.rules import interest
from ledger.rules.amounts import Part, Position
from projections.report import Row
from projections.statements.balances import balance_row
from projections.statements.notes import basis


@dataclass(frozen=True, slots=True)
class Clearing:
    utility: str
    month: Month
    """The last one whose entries are in the balances."""
    basis: str
    """As booked, restated or audited."""
    rows: Sequence[Row]
    notes: Sequence[str]
    warnings: Sequence[str]


def balances_to_clear(
    view: View,
    accounts: Iterable[str],
    as_of: date | None,
    restated: bool,
    remainders: Iterable[str] = (),
    interest_until: Month | None = None,
) -> Clearing:
    """`remainders` are earlier orders. `interest_until` is the first month of the rider."""
    codes = {account_code(typed, view.chart) for typed in accounts}
    if RIDERS in codes:
        raise Refusal(
            f"{RIDERS} keeps each order's remainder apart, so it has no one balance to clear. "
            "Leave it out, and name the order with --remainder-of."
        )
    orders = list(dict.fromkeys(_order(view, typed) for typed in remainders))
    wanted = [(c, "") for c in view.chart if c in codes] + [(RIDERS, order) for order in orders]
    covered = scope(view, as_of)
    month = covered.last
    year = None if restated else audited_year(view, month)
    booked = position_at([*view.bookings(restated), *(year.adjustments if year else ())], month)
    later = _with_interest(view, booked, month, interest_until) if interest_until else None
    rows = [_row(code, order, booked, later) for code, order in wanted]
    left_out = list(_corrections_left_out(view, wanted, booked, month))
    if not any(row["principal"] or row["interest"] for row in rows):
        cure = " ".join(left_out) or "`ledger balances` shows which accounts have a balance."
        raise Refusal(
            f"There is nothing to clear in {' or '.join([*sorted(codes), *orders])} at "
            f"{long_date(month.last_day)}. {cure}"
        )
    notes = []
    if year:
        notes.append(
            f"Fiscal {month.year} is closed, so these are its audited balances, with the "
            "year-end adjusting entry."
        )
    if interest_until:
        notes.append(
            f"Interest is added through {interest_until.plus(-1).name}, at the rates posted so far "
            "and with no other movement."
        )
    warnings = [*covered.warnings, *_doubts(view, wanted, month), *left_out]
    basis_used = "audited" if year else basis(restated)
    return Clearing(view.settings.utility, month, basis_used, rows, notes, warnings)


def check_start(month: Month, effective: Month) -> None:
    if effective <= month:
        raise Refusal(
            f"A rider cannot start in {effective.name} on balances from the end of "
            f"{month.name}. Start it in {month.plus(1)} or later."
        )


def _order(view: View, typed: str) -> str:
    orders = [order for order in view.inputs.rider_start_by_order() if order]
    if found := next((order for order in orders if name_key(order) == name_key(typed)), None):
        return found
    raise Refusal(
        f'No rider has the order "{typed}".{did_you_mean(typed, orders)} '
        "`ledger schedule riders` lists them."
    )


def _with_interest(view: View, position: Position, month: Month, effective: Month) -> Position:
    check_start(month, effective)
    inputs, first = view.inputs, month.plus(1)
    if inputs.annual_rate_percent(first) is None or inputs.reference_price(first) is None:
        raise Refusal(f"Post the rates and the interest rate of {first.name} first.")
    for later in first.through(effective.plus(-1)):
        position = position.after(interest.accrue(position, [], inputs.facts(later)))
    return position


def _own(position: Position, code: str, order: str) -> Position:
    keys = ((code, part, order) for part in Part)
    return Position({key: position.balances[key] for key in keys if key in position.balances})


def _gap(before: Position, after: Position, code: str, order: str) -> Decimal:
    return _own(after, code, order).balance(code) - _own(before, code, order).balance(code)


def _row(code: str, order: str, booked: Position, later: Position | None) -> Row:
    row = dict(balance_row(_own(later or booked, code, order), code))
    if later:
        row["added_interest"] = _gap(booked, later, code, order)
    return row | ({"from_order": order} if order else {})


def _corrections_left_out(
    view: View, wanted: Sequence[tuple[str, str]], used: Position, month: Month
) -> Iterator[str]:
    """A correction is booked when it is found, so a balance at an earlier date never gains it."""
    restated = position_at(view.bookings(restated=True), month)
    when = "were booked later"
    if any(each.period <= month for each in view.waiting):
        when = "are waiting for the next close"
    for code, order in wanted:
        if gap := _gap(used, restated, code, order):
            yield (
                f"Corrections {when}, so the balance of {order or code} at "
                f"{long_date(month.last_day)} leaves out a {'credit' if gap > 0 else 'debit'} of "
                f"{abs(gap):,.2f}. --restated includes it."
            )


def _doubts(view: View, wanted: Sequence[tuple[str, str]], month: Month) -> Iterator[str]:
    for later in view.inputs.every(DispositionSum):
        if (later.account, later.from_order) in wanted and later.month > month:
            yield (
                f"{later.order} already clears some of {later.from_order or later.account} from "
                f"{later.month.name}, and this balance still includes that amount. Do not clear it "
                "twice."
            )
    orders = [order for _, order in wanted if order]
    for order, last in rider_ends(view).items() if orders else ():
        if order in orders and last > month:
            yield (
                f"The rider of {order} runs through {last.name}, and what it has still to collect "
                "is in this balance. Stop it when the new one starts, or wait until it has ended."
            )
