"""What looks wrong in the books through the year's last closed month, and what was accepted.

The rule `far-future` is not here, because it never finds anything in a month that is closed.
"""

import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from .facts import PARTS, row_of
from .months import name_of, plus, through
from .records import WHO, who
from .tables import ZERO, Row, Table, rounded, trimmed
from .year import Year

_LEEWAY = Decimal("1.1")
_ESTIMATES = ("estimate", "estimated", "est", "est.", "accrual", "accrued")
"""The references by which format 1 marked one."""


class Found(NamedTuple):
    account: str
    month: str
    message: str
    figures: list[object]
    """An acceptance holds only while these stay the same."""


def findings(year: Year) -> Table:
    acceptances = year.books.log.named("finding-accepted")
    accepted = {
        (a.state["rule"], a.state["account"], a.month, a.state["figures"]) for a in acceptances
    }
    rows: list[Row] = []
    for rule, find in _RULES.items():
        for found in find(year):
            key = (rule, found.account, found.month, "; ".join(map(_as_accepted, found.figures)))
            if found.month <= year.last and key not in accepted:
                rows.append({"rule": rule, "state": "stands", **found._asdict()})
    for each in acceptances:
        if each.month in year.months:
            why = {"state": "accepted", "reason": each.command.reason}
            rows.append(each.state | why | who(each))
    note = "Those that stand, and those accepted with a reason."
    return Table("Findings", f"rule account month message state reason {WHO}", rows, [note])


def _as_accepted(figure: object) -> str:
    return format(trimmed(figure), "f") if isinstance(figure, Decimal) else str(figure)


def _possible_double(year: Year) -> Iterator[Found]:
    """A suspicion that posting recorded, while two of its facts count."""
    log, reversals = year.books.log, year.books.reversals
    offsets = (event.state for event in log.named("double-offset"))
    negated = {each["suspect"] for each in offsets if each["by"] not in reversals}
    for event in log.named("double-suspected"):
        facts = event.state["facts"]
        if len(set(facts) - reversals.keys() - negated) > 1:
            yield Found(event.state["account"], event.month, event.state["message"], facts)


def _estimate_outstanding(year: Year) -> Iterator[Found]:
    for each in year.books.facts.estimates():
        if plus(each["month"], 2) <= year.last:
            message = "The estimate of {dollars:,.2f} for {party} has no invoice yet."
            figures = [each["party"], each["dollars"]]
            yield Found(each["account"], each["month"], message.format_map(each), figures)


def _estimate_lost(year: Year) -> Iterator[Found]:
    """An estimate gave way to an invoice, which has gone too, and nothing has taken its place."""
    log, reversals = year.books.log, year.books.reversals
    for position, reversal in reversals.items():
        if (successor := reversal.state["replaced_by"]) not in reversals:
            continue
        estimate, invoice = row_of(log.at(position)), log.at(successor)
        if not _is_estimate(estimate) or _is_estimate(row_of(invoice)):
            continue
        since = (e for e in log.events if e.command.position >= invoice.command.position)
        in_force = (e for e in since if e.name == invoice.name and e.position not in reversals)
        supplies = (_supply(estimate), _supply(row_of(invoice)))
        own = [e for e in in_force if _supply(row_of(e)) in supplies]
        is_covered = 2 * abs(sum(row_of(e)["dollars"] for e in own)) >= abs(estimate["dollars"])
        went = reversals[successor].command.position
        if not (is_covered or any(e.command.position >= went for e in own)):
            message = (
                f"The invoice at position {successor} took the place of an estimate of "
                f"{estimate['dollars']:,.2f} for {estimate['party']}, and was reversed or moved, "
                "so the month has neither. Post the right invoice, or reinstate position "
                f"{position} to bring the estimate back."
            )
            yield Found(estimate["account"], estimate["month"], message, [position, successor])


def _is_estimate(fact: Row) -> bool:
    is_marked = fact.get("estimate") or fact.get("reference", "").lower() in _ESTIMATES
    return "party" in fact and bool(is_marked)


def _supply(invoice: Row) -> tuple[str, str, str]:
    """Its party, whatever the case and spacing, with its account and month."""
    party = unicodedata.normalize("NFKC", invoice["party"])
    return "".join(party.casefold().split()), invoice["account"], invoice["month"]


def _reversal_stranded(year: Year) -> Iterator[Found]:
    """A row negates an estimate that has since been reversed or replaced, so it leaves twice."""
    log, reversals = year.books.log, year.books.reversals
    gone = [row_of(log.at(at)) for at, each in reversals.items() if each.state.get("was_estimate")]
    for each in year.books.facts.estimates():
        account, month, party, dollars = (each[k] for k in ("account", "month", "party", "dollars"))
        earlier = [(e["account"], e["party"], e["dollars"]) for e in gone if e["month"] <= month]
        if dollars < 0 and (account, party, Decimal(each["size"])) in earlier:
            message = (
                f"The row of {dollars:,.2f} for {party} reverses an estimate that is no longer in "
                "force, so the estimate leaves twice. Reverse that row too."
            )
            yield Found(account, month, message, [party, dollars])


def _rider_expired(year: Year) -> Iterator[Found]:
    ends = year.books.facts.rider_ends()
    for each in year.books.facts.rider_collections():
        order, collected = each["order"], each["collected"]
        if order in ends and collected and each["month"] > plus(ends[order], 1):
            message = f"{order} collected {collected:,.2f}, but ended in {name_of(ends[order])}."
            yield Found("RIDERS", each["month"], message, [order, collected, ends[order]])


def _approvals(year: Year) -> list[Row]:
    """What the riders opened with, and then each disposition."""
    facts = year.books.facts
    opening = [each for each in facts.sums("opening") if each["account"] == "RIDERS"]
    return opening + facts.sums("dispositions")


def _rider_starts(year: Year) -> dict[str, str]:
    starts: dict[str, str] = {}
    for each in _approvals(year):
        starts.setdefault(each["order"], each["month"])
    return starts


def _rider_idle(year: Year) -> Iterator[Found]:
    facts = year.books.facts
    collected = {(each["order"], each["month"]) for each in facts.sums("collections")}
    ends = facts.rider_ends()
    taken_over = {each["from_order"]: each["month"] for each in facts.sums("dispositions")}
    for order, start in _rider_starts(year).items():
        end = ends.get(order, plus(start, -1))
        if order in taken_over:
            end = min(end, plus(taken_over[order], -1))
        for month in through(max(start, year.books.first_month), end):
            if (order, month) not in collected:
                message = f"The rider of {order} was running, and has no collection."
                yield Found("RIDERS", month, message, [order])


def _rider_overcollected(year: Year) -> Iterator[Found]:
    due, so_far = defaultdict[str, Decimal](Decimal), defaultdict[str, Decimal](Decimal)
    for each in _approvals(year):
        due[each["order"]] -= each["principal"] + each["interest"]
    latest = {}
    for each in year.books.facts.rider_collections():
        order, collected = each["order"], each["collected"]
        so_far[order] += collected
        latest[order] = each["month"]
        if collected * due[order] < 0:
            message = f"{order} collected {collected:,.2f}, but is to collect {due[order]:,.2f}."
            message += " A refund is negative."
            yield Found("RIDERS", each["month"], message, [order, collected])
    for order, collected in so_far.items():
        if collected * due[order] >= 0 and abs(collected) > abs(due[order]) * _LEEWAY:
            message = f"{order} has collected {collected:,.2f}, against {due[order]:,.2f} approved."
            yield Found("RIDERS", latest[order], message, [order, collected, due[order]])


def _over_disposed(year: Year) -> Iterator[Found]:
    """A disposition clears neither what its month opened with, nor what it ended with."""
    together = defaultdict[tuple[str, str, str], list[Row]](list)
    for each in year.books.facts.sums("dispositions"):
        if each["month"] <= year.last:
            together[each["month"], each["account"], each["from_order"]].append(each)
    for (month, account, earlier), own in together.items():
        orders = " and ".join(each["order"] for each in own)
        for part in PARTS:
            cleared = sum((each[part] for each in own), ZERO)
            held = year.books.method.balances(plus(month, -1))[account, earlier, part]
            left = year.books.method.balances(month)[account, earlier, part]
            limits = [held] if left == held else [held, left + cleared]
            if all(cleared * each < 0 or abs(cleared) > abs(each) * _LEEWAY for each in limits):
                message = f"{orders} clears {part} of {cleared:,.2f}, but there is {held:,.2f}."
                yield Found(account, month, message, [orders, part, cleared, held])


def _order_twice(year: Year) -> Iterator[Found]:
    starts = _rider_starts(year)
    for each in year.books.facts.sums("targets"):
        order, end = each["order"], each["month"]
        if order in starts:
            message = (
                f"{order} has both a target and a rider, and its collections in fiscal {end[:4]} "
                "reach only the target. Give one of them another name."
            )
            yield Found("GCDRVA", starts[order], message, [order, end, each["target"]])


def _interest_rate_stale(year: Year) -> Iterator[Found]:
    facts, quarter = year.books.facts, plus(year.last, -((int(year.last[5:]) - 1) % 3))
    dated = {each["month"] for each in facts.rows("interest") if not each["account"]}
    if dated.isdisjoint(through(quarter, plus(quarter, 2))):
        message = (
            f"No interest rate is dated in the quarter from {quarter}-01. "
            "Post the Board's rate for it, even if it is unchanged."
        )
        yield Found("BOOKS", quarter, message, [facts.rate("annual_rate_percent", year.last)])


def _swing(year: Year) -> Iterator[Found]:
    """A source's price moved by over 40%, or system sales by over 50% in a year."""
    facts, prices = year.books.facts, dict[str, Decimal]()
    netted = {
        (each["month"], each["party"]) for each in facts.estimate_sums() if each["dollars"] < 0
    }
    for each in facts.sums("purchases"):
        source, month = each["source"], each["month"]
        if each["volume_m3"] and (month, source) not in netted:
            price = rounded(each["cost"] / each["volume_m3"], 6)
            before, prices[source] = prices.get(source, price), price
            if abs(price - before) > abs(before) * Decimal("0.4"):
                message = f"{source} cost ${price:,f} per m³, against ${before:,f} the last time."
                yield Found("PGCVA", month, message, [source, price, before])
    sold = {s["month"]: s["throughput_m3"] - s["direct_purchase_m3"] for s in facts.sums("sales")}
    for month, volume in sold.items():
        before = sold.get(plus(month, -12), volume)
        if abs(volume - before) > before / 2:
            message = f"System sales are {volume:,.0f} m³, against {before:,.0f} a year before."
            yield Found("GPRA", month, message, [volume, before])


def _sign_off_void(year: Year) -> Iterator[Found]:
    signs = year.books.sign_offs
    for month, (*_, signed) in sorted(signs.signed.items()):
        if since := signs.voiding(month, signed.position):
            what = "an earlier month, which moves its amounts"
            if since[-1] in signs.changed(month):
                what = "facts that it rests on"
            cure = "the earlier month signed off"
            if signs.needs_renewal(month):
                cure = "it signed off again"
            message = (
                f"{signed.author} signed off {name_of(month)}, and {since[-1].author} has since "
                f"changed {what}. Have {cure}."
            )
            yield Found("BOOKS", month, message, [since[-1].position])


_RULES = {
    "possible-double": _possible_double,
    "estimate-outstanding": _estimate_outstanding,
    "estimate-lost": _estimate_lost,
    "reversal-stranded": _reversal_stranded,
    "rider-expired": _rider_expired,
    "rider-idle": _rider_idle,
    "rider-overcollected": _rider_overcollected,
    "over-disposed": _over_disposed,
    "order-twice": _order_twice,
    "interest-rate-stale": _interest_rate_stale,
    "swing": _swing,
    "sign-off-void": _sign_off_void,
}
