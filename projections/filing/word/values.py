"""Figures as a template prints them. Each keeps its sign, for the template to choose words by."""

from collections.abc import Callable
from decimal import Decimal

from ledger.model.money import ZERO, rounded, to_cents, trimmed
from ledger.rates.comparison import Change
from projections.filing.word.sandbox import Value
from projections.filing.wording import dollars, per_m3, signed
from projections.render.cells import figure
from projections.report import Style


def amount(value: Decimal) -> Value:
    """Without its sign."""
    return Value(dollars(value), to_cents(value))


def balance(value: Decimal) -> Value:
    side = "credit" if value > 0 else "debit"
    return Value(f"a {side} of {dollars(value)}" if to_cents(value) else "nil", to_cents(value))


def whole(value: Decimal, unit: str = "") -> Value:
    value = rounded(value, 0)
    return Value(signed(value, f"{unit}{abs(value):,}"), value)


def size(value: Decimal) -> Value:
    """Whole, and without its sign."""
    return Value(whole(abs(value)), rounded(value, 0))


def percent(value: Decimal, places: int | None = None) -> Value:
    return Value(figure(value, Style.PERCENT, places).replace("-", "−"), value)


def number(value: Decimal) -> Value:
    return Value(f"{trimmed(value):,}", value)


def unit_price(value: Decimal | None) -> Value:
    return Value(per_m3(value), value or ZERO)


def rate(change: Change, shown: Callable[[Decimal], Value] = unit_price) -> dict[str, object]:
    """The change has no sign."""
    size = Value(shown(abs(change.amount)), change.amount)
    return {"before": shown(change.before), "after": shown(change.after), "change": size}
