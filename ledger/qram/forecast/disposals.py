"""The parts of the two gas accounts that a rider settles, in place of the proposed rates."""

from collections import defaultdict
from decimal import Decimal
from typing import NamedTuple

from ledger.model.chart import GPRA, PGCVA
from ledger.model.kinds import DispositionSum
from ledger.model.months import Month
from ledger.qram.scenario.span import Span
from ledger.reading.registers import rider_ends
from ledger.reading.view import View


class Disposal(NamedTuple):
    account: str
    order: str
    first: Month
    last: Month
    amount: Decimal
    """Principal and interest. Positive is a credit, which the rider refunds."""


def disposals(view: View, span: Span) -> list[Disposal]:
    """Those whose rider runs in the forward period."""
    amounts = defaultdict[tuple[str, str, Month], Decimal](Decimal)
    for each in view.inputs.every(DispositionSum):
        if each.account in (PGCVA, GPRA) and each.month <= span.last:
            amounts[each.account, each.order, each.month] += each.principal + each.interest
    ends = rider_ends(view) if amounts else {}
    return [
        Disposal(account, order, first, ends[order], amount)
        for (account, order, first), amount in amounts.items()
        if amount and ends[order] >= span.effective
    ]
