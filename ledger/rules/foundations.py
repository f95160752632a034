"""What facts need behind them."""

from collections.abc import Iterator
from typing import NamedTuple

from ledger.errors import Message, did_you_mean
from ledger.model.chart import RIDERS
from ledger.model.kinds import (
    AdjustmentSum,
    CollectionSum,
    DispositionSum,
    ExpenseSum,
    OpeningSum,
    RateSum,
    Sum,
    TargetSum,
    TransportSum,
    VarianceSum,
)
from ledger.remedies import Remedy, Step
from ledger.rules.inputs import Inputs

_OF_ONE_ACCOUNT = (
    *(RateSum, TransportSum, ExpenseSum, VarianceSum),
    *(TargetSum, DispositionSum, AdjustmentSum, OpeningSum),
)


class Unfounded(NamedTuple):
    sum: Sum
    why: str
    cure: str


def unfounded(inputs: Inputs) -> Iterator[Unfounded]:
    """The facts that lack an order, or an account that can take them."""
    yield from _without_an_order(inputs)
    for each in (each for kind in _OF_ONE_ACCOUNT for each in inputs.every(kind) if each.moves):
        account = inputs.chart[each.moves]
        month = max(each.month, inputs.settings.first_month)
        if each.rules and account.rule not in each.rules:
            needs = " or ".join(each.rules)
            why = f"{account.code} takes no {each.kind}, as its rule is not {needs}."
            change = Remedy(Step.CHANGE_ACCOUNT, "To set its rule", account.code)
            yield Unfounded(each, why, Message("Name another account.", change))
        elif not (account.lives_in(month) or isinstance(each, RateSum)) and any(each.figures):
            is_early = month < (account.first_month or month)
            life = (
                f"starts in {account.first_month}" if is_early else f"ends in {account.last_month}"
            )
            why = f"{account.code} {life}, and takes nothing in {each.month.name}."
            change = Remedy(Step.CHANGE_ACCOUNT, "To move that month", account.code)
            yield Unfounded(each, why, Message("Check the date.", change))


def _without_an_order(inputs: Inputs) -> Iterator[Unfounded]:
    starts = inputs.rider_start_by_order()
    known = [*starts, *(target.order for target in inputs.every(TargetSum))]
    claims: list[tuple[Sum, str]] = [
        *((s, s.order) for s in inputs.every(CollectionSum)),
        *((s, s.order) for s in inputs.every(AdjustmentSum) if s.account == RIDERS),
        *((s, s.from_order) for s in inputs.every(DispositionSum) if s.account == RIDERS),
    ]
    for claim, order in claims:
        if not order or (order in starts and starts[order] <= claim.month):
            continue
        why = f'order "{order}" has no disposition in force in {claim.month.name}'
        if isinstance(claim, CollectionSum):
            if inputs.counts_toward_target(order, claim.month):
                continue
            why += f", and no target for fiscal {inputs.fiscal_year_end(claim.month).year}"
        why += f".{'' if order in known else did_you_mean(order, known)}"
        yield Unfounded(claim, why, "Post the order first, or along with this file.")
