"""Which of the posted facts with a row's identity are the ones that it restates.

Facts can share an identity and yet stand apart: two orders' rates for one date, or two invoices
of one day that have no numbers. A correction of one must leave the other alone.
"""

from ledger.model.chart import RIDERS
from ledger.model.facts import Adjustment, RateOrder
from ledger.model.kinds import RATE_FIELDS
from ledger.model.names import reference_key
from ledger.reading.lines import Line, Lines, without


def rivals_of(group: Lines, live: Lines, restates: bool, rates_given: set[str]) -> Lines:
    """The facts that the rows restate. With `restates`, all of their order or invoice."""
    row = group[0]
    if not isinstance(row.fact, RateOrder):
        is_whole = restates and reference_key(row.fact.reference)
        return live if is_whole else _of_the_same_files(group, live)
    rivals = [old for old in live if share_a_rate(old, row)]
    if rivals or not restates:
        return rivals
    return [
        old
        for old in live
        if isinstance(old.fact, RateOrder)
        and old.fact.order == row.fact.order
        and rates_of(old).isdisjoint(rates_given)
    ]


def rates_of(line: Line) -> set[str]:
    return {rate for rate in RATE_FIELDS if getattr(line.fact, rate, None) is not None}


def share_a_rate(first: Line, second: Line) -> bool:
    """Whether two facts of one identity clash. Those that are not rates always do."""
    return not isinstance(first.fact, RateOrder) or bool(rates_of(first) & rates_of(second))


def is_open_to_doubt(group: Lines, rivals: Lines, rates_given: set[str]) -> bool:
    """Whether to replace them all might take out a fact that the rows are not about."""
    fact, lacking = group[0].fact, without(rivals, group)
    if isinstance(fact, RateOrder | Adjustment):
        orders = {"", *map(_order_of, group)}
        others = [old for old in lacking if _order_of(old) not in orders]
        if isinstance(fact, RateOrder):  # Another order's row may go if its rates are given again.
            return bool(fact.order) and any(not rates_of(old) <= rates_given for old in others)
        if others and fact.account == RIDERS:
            return True
    is_one_of_several = len({old.sheet for old in lacking}) > len(without(group, rivals)) > 0
    return is_one_of_several and not reference_key(fact.reference)


def _order_of(line: Line) -> str:
    return line.fact.order if isinstance(line.fact, RateOrder | Adjustment) else ""


def _of_the_same_files(group: Lines, live: Lines) -> Lines:
    """The lines of this sheet, and of any that the rows repeat. Failing those, they may be any."""
    sheets = {line.sheet for line in live}
    if len(sheets) == 1:
        return live
    unmatched = set(without(live, group))
    own = {line.sheet for line in live if line not in unmatched} | (sheets & {group[0].sheet})
    lines = [line for line in live if line.sheet in own]
    is_explained = unmatched.intersection(lines) or not without(group, lines)
    return lines if is_explained else live
