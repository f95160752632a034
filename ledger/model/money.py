"""Exact amounts. Every rounding is half away from zero, as in the filings."""

from collections.abc import Iterator
from contextlib import contextmanager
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
from functools import cache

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


@contextmanager
def own_decimal_context() -> Iterator[None]:
    """Calculate as Python does by default, whatever precision or traps the API's caller has set."""
    with localcontext(_CONTEXT):
        yield
