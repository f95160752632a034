"""A month's interest. The Board's rule is opening principal × annual rate ÷ 12."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from ledger.model.chart import GPRA, PGCVA, STANDARD_CODES, AccountDefinition
from ledger.model.money import ZERO, to_cents
from ledger.rules.amounts import MONEY_PARTS, Amount, Item, Movement, Part, Position
from ledger.rules.month import MonthFacts

_ALWAYS_SHOWN = {(PGCVA, ""), (GPRA, "")}
"""The two gas accounts show their interest every month, even when it is nil."""


def accrue(opening: Position, moved: Sequence[Amount], facts: MonthFacts) -> Iterator[Amount]:
    """Each account's interest. `moved` is all that the month books before it."""
    balances = {(account, order) for account, _, order in opening.balances}
    balances |= {(item.account, item.order) for item, _, _ in moved} | _ALWAYS_SHOWN
    for code, order in sorted(balances, key=_in_chart_order):
        terms = facts.chart[code]
        operands = _earning(terms, order, opening, moved)
        if not any(operands.values()) and (code, order) not in _ALWAYS_SHOWN:
            continue
        earning = sum(operands.values(), ZERO) - operands.get("movement", ZERO) / 2
        percent = facts.own_rates_percent.get(code, facts.annual_rate_percent)
        operands["annual_rate_percent"] = percent
        if terms.day_count == "actual/365":
            operands["days"] = Decimal(facts.month.last_day.day)
            value = earning * percent * operands["days"] / 36500
        else:
            value = earning * percent / 1200
        yield Amount(Item(code, Movement.INTEREST, Part.INTEREST, order), to_cents(value), operands)


def _earning(
    terms: AccountDefinition, order: str, opening: Position, moved: Sequence[Amount]
) -> dict[str, Decimal]:
    """What earns interest. Of the month's movement, half does."""
    parts = MONEY_PARTS if terms.compounding == "monthly" else (Part.PRINCIPAL,)
    earning = {f"opening_{p}": opening.balances.get((terms.code, p, order)) or ZERO for p in parts}
    if terms.interest_on == "average":
        own = (v for item, v, _ in moved if item.account == terms.code and item.part in parts)
        earning["movement"] = sum(own, ZERO)
    return earning


def _in_chart_order(balance: tuple[str, str]) -> tuple[int, str, str]:
    account, order = balance
    return (*STANDARD_CODES, account).index(account), account, order
