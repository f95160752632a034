"""Exact amounts. Every rounding is half away from zero, as in the filings."""

from collections.abc import Callable
from decimal import (
    ROUND_HALF_EVEN,
    ROUND_HALF_UP,
    Context,
    Decimal,
    DivisionByZero,
    InvalidOperation,
    Overflow,
    localcontext,
)
from functools import cache, wraps
from typing import ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")

ZERO = Decimal(0)
_CONTEXT = Context(
    28, ROUND_HALF_EVEN, -999_999, 999_999, 1, 0, [], [InvalidOperation, DivisionByZero, Overflow]
)
"""Python's own default, spelled out since a program can change that too."""


def rounded(value: Decimal, places: int) -> Decimal:
    # Adding zero turns -0.00 into 0.00.
    return value.quantize(_last_place(places), ROUND_HALF_UP) + ZERO


@cache
def _last_place(places: int) -> Decimal:
    return Decimal((0, (1,), -places))


def to_cents(dollars: Decimal) -> Decimal:
    return rounded(dollars, 2)


def to_unit_price(dollars_per_m3: Decimal) -> Decimal:
    return rounded(dollars_per_m3, 6)


def trimmed(value: Decimal) -> Decimal:
    """The same number with no trailing zeros and no exponent: 1200.500 is 1200.5."""
    return Decimal(f"{value.normalize():f}") + ZERO


def in_own_decimal_context(function: Callable[P, T]) -> Callable[P, T]:
    """For the API, whose caller may have set another precision, rounding or traps."""

    @wraps(function)
    def in_our_context(*arguments: P.args, **options: P.kwargs) -> T:
        with localcontext(_CONTEXT):
            return function(*arguments, **options)

    return in_our_context
