"""The ranges by which posting questions a rate, for rates that are given elsewhere."""

from decimal import Decimal

from ledger.intake.facts.layouts import LAYOUTS
from ledger.intake.layout import Holds
from ledger.intake.values.figures import SMALLEST_LIKELY_PERCENT, is_likely
from ledger.model.money import trimmed

_FIELDS = {field.name: field for layout in LAYOUTS for field in layout.fields if field.likely}


def is_likely_rate(column: str, value: Decimal) -> bool:
    return is_likely(_FIELDS[column], value)


def likely_range(column: str) -> str:
    field = _FIELDS[column]
    assert field.likely is not None
    low, high = field.likely
    if field.holds is not Holds.PERCENT:
        return f"{low} to {high} dollars per m³"
    return f"0, or {SMALLEST_LIKELY_PERCENT}% to {high}%{' of either sign' if low < 0 else ''}"


def likely_rate(column: str, value: Decimal) -> Decimal:
    """The value, if the column takes it without question. Otherwise a ValueError has the cure."""
    if is_likely_rate(column, value):
        return value
    is_percent = _FIELDS[column].holds is Holds.PERCENT
    meant, slip = (value.scaleb(2), "a fraction") if is_percent else (value.scaleb(-2), "in cents")
    cure = "Correct it."
    if is_likely_rate(column, meant):
        cure = f"If it is {slip}, write {trimmed(meant):f}."
    raise ValueError(f"{value:f} is unlikely: the range is {likely_range(column)}. {cure}")
