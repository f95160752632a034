"""The rules about a month's facts and rates."""

from collections.abc import Iterator
from decimal import Decimal

from ledger.checks.finding import CheckedBooks, Found
from ledger.model.chart import BOOKS, GPRA, PGCVA
from ledger.model.kinds import SUMS, EstimateSum, InterestSum, PurchaseSum, SalesSum
from ledger.model.money import to_unit_price
from ledger.model.months import Month
from ledger.rules.inputs import Inputs

_MONTHS_FOR_AN_INVOICE = 2
_MONTHS_AHEAD = 18
_UNIT_COST_SWING = Decimal("0.4")
_SALES_SWING = Decimal("0.5")


def estimate_outstanding(books: CheckedBooks) -> Iterator[Found]:
    for each in books.inputs.estimates():
        if each.month.plus(_MONTHS_FOR_AN_INVOICE) <= books.last_period:
            message = f"The estimate of {each.dollars:,.2f} for {each.party} has no invoice yet."
            yield Found(each.account, each.month, message, (each.party, each.dollars))


def has_interest_rate(inputs: Inputs, month: Month) -> bool:
    """Whether a rate of the Board's is dated in the month's quarter."""
    quarter = month.quarter_start.through(month.quarter_start.plus(2))
    return any(not rate.account for each in quarter for rate in inputs.of(InterestSum, each))


def interest_rate_stale(books: CheckedBooks) -> Iterator[Found]:
    last, quarter = books.last_period, books.last_period.quarter_start
    if last >= books.inputs.settings.first_month and not has_interest_rate(books.inputs, last):
        percent = books.inputs.annual_rate_percent(last)
        message = (
            f"No interest rate is dated in the quarter from {quarter.first_day}. Post the Board's "
            "rate for it, even if it is unchanged."
        )
        yield Found(BOOKS, quarter, message, (percent,))


def far_future(books: CheckedBooks) -> Iterator[Found]:
    latest = books.inputs.settings.first_month
    for month in books.inputs.months_with(PurchaseSum):
        if month <= latest.plus(_MONTHS_AHEAD):  # A stray purchase does not vouch for itself.
            latest = month
    limit = latest.plus(_MONTHS_AHEAD)
    for kind in (kind for kind in SUMS.values() if kind is not EstimateSum):
        later = (month for month in books.inputs.months_with(kind) if month > limit)
        for each in (each for month in later for each in books.inputs.of(kind, month)):
            what = f"{each.kind} {each.known_as}".rstrip()
            named = f" ({each.known_as.replace('_', ' ')})" if each.known_as else ""
            message = (
                f"A row of {each.kind}{named} is dated {each.month.name}, long after the latest "
                "purchases."
            )
            yield Found(each.moves or BOOKS, each.month, message, (what, *each.figures))


def swing(books: CheckedBooks) -> Iterator[Found]:
    costs: dict[str, Decimal] = {}
    # An accrual's reversal leaves small differences, whose ratio is no price.
    netted = {
        (each.month, each.party) for each in books.inputs.every(EstimateSum) if each.dollars < 0
    }
    for each in books.inputs.every(PurchaseSum):
        if not each.volume_m3 or (each.month, each.source) in netted:
            continue
        cost = to_unit_price(each.cost / each.volume_m3)
        before, costs[each.source] = costs.get(each.source, cost), cost
        if abs(cost - before) > abs(before) * _UNIT_COST_SWING:
            message = f"{each.source} cost ${cost:,f} per m³, against ${before:,f} the last time."
            yield Found(PGCVA, each.month, message, (each.source, cost, before))
    sold = {s.month: s.throughput_m3 - s.direct_purchase_m3 for s in books.inputs.every(SalesSum)}
    for month, now in sold.items():
        before = sold.get(month.plus(-12), now)
        if abs(now - before) > before * _SALES_SWING:
            message = f"System sales are {now:,.0f} m³, against {before:,.0f} a year before."
            yield Found(GPRA, month, message, (now, before))


def sign_off_void(books: CheckedBooks) -> Iterator[Found]:
    for month, (signed, change) in books.sign_offs.void().items():
        if change in books.sign_offs.changes[month]:
            what = "changed facts that it rests on"
        else:
            what = "changed an earlier month, which moves its amounts"
        cure = "it signed off again"
        if not books.sign_offs.needs_renewal(month):
            cure = "the earlier month signed off"
        message = (
            f"{signed.author} signed off {month.name}, and {change.author} has since {what}. "
            f"Have {cure}."
        )
        yield Found(BOOKS, month, message, (change.position,))
