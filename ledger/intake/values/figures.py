"""What a number means in its column: its unit, its places and whether it is believable."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from datetime import datetime
from decimal import Decimal

from ledger.intake.cells import BadCell, Cell, Figure, Sheet, quoted
from ledger.intake.layout import DecimalMark, Field, Holds
from ledger.intake.values.numbers import (
    DecimalMarks,
    Unit,
    marks_shown,
    may_be_thousands,
    read_number,
)
from ledger.model.facts import LARGEST
from ledger.model.money import ZERO, rounded, trimmed

_UNITS = {
    Holds.MONEY: ("dollars", {Unit.DOLLARS}),
    Holds.VOLUME: ("a volume", {Unit.M3}),
    Holds.UNIT_PRICE: ("a price per m³", {Unit.DOLLARS, Unit.DOLLARS_PER_M3, Unit.CENTS}),
    Holds.PERCENT: ("a percentage", {Unit.PERCENT}),
    Holds.INTEGER: ("a whole number", set()),
    Holds.NUMBER: ("a plain number", {Unit.DOLLARS}),
}
_AS_KEPT = {
    Holds.MONEY: re.compile(r"-?[1-9][0-9]{0,9}\.[0-9]{2}").fullmatch,
    Holds.VOLUME: re.compile(r"-?[1-9][0-9]{0,9}").fullmatch,
}
_LIKELY_PRICE = (Decimal(-2), Decimal(2))
_LIKELY_PERCENT = (Decimal(-100), Decimal(100))
SMALLEST_LIKELY_PERCENT = Decimal("0.1")
"""Prescribed rates have been as low as 0.55%, and written as fractions they stay below this."""


def is_likely(field: Field, value: Decimal) -> bool:
    """Whether a percentage, or a price in dollars per m³, is taken without its unit."""
    is_percent = field.holds is Holds.PERCENT
    low, high = field.likely or (_LIKELY_PERCENT if is_percent else _LIKELY_PRICE)
    return low <= value <= high and not (is_percent and _is_a_fraction(value))


def _is_a_fraction(percent: Decimal) -> bool:
    return ZERO < abs(percent) < SMALLEST_LIKELY_PERCENT


class FigureColumns:
    """A sheet's columns of figures, which together settle the decimal mark of each."""

    def __init__(
        self, cells: Mapping[int, Iterable[Cell]], sheet: Sheet, option: DecimalMark | None
    ) -> None:
        self._shown = {position: marks_shown(each) for position, each in cells.items()}
        self._delimiter, self._option = sheet.delimiter, option

    def reader(self, position: int, field: Field, in_cents: bool = False) -> FigureReader:
        return FigureReader(field, self._marks(position, field), in_cents)

    def _marks(self, position: int, field: Field) -> DecimalMarks:
        """The column decides, then the other columns, then the user. A guess never does."""
        shown, option = self._shown, self._option
        usual = next((mark for mark, _ in shown[position].most_common(1)), None)
        in_sheet = {mark for marks in shown.values() for mark in marks}
        if self._delimiter == "," and len(in_sheet) > 1:
            # Here "315,79" among whole numbers is likelier a dropped digit than a decimal.
            ((usual, _),) = sum(shown.values(), Counter[DecimalMark]()).most_common(1)
        agreed = next(iter(in_sheet)) if len(in_sheet) == 1 else None
        if not field.is_amount:
            # A price such as 4.960 is in doubt only in a file that has decimal commas.
            for_point = option if DecimalMark.COMMA in in_sheet else DecimalMark.POINT
            return DecimalMarks(usual, usual or agreed or option, usual or for_point)
        # Another column's decimal comma is too little reason to read 1,000 m³ as one.
        for_comma = agreed if agreed is DecimalMark.POINT or usual else None
        # Whoever separates columns with commas writes decimals with points.
        customary = DecimalMark.POINT if not in_sheet and self._delimiter != ";" else None
        return DecimalMarks(usual, for_comma or option, agreed or option or customary)


class FigureReader:
    """Reads the cells of one column, and remembers those it had to round."""

    def __init__(self, field: Field, marks: DecimalMarks, in_cents: bool) -> None:
        self._field, self._holds, self._marks, self._in_cents = field, field.holds, marks, in_cents
        self.places = 2 if self._holds is Holds.MONEY else 6
        self.rounded_cells: set[Cell] = set()

    def __call__(self, cell: Cell) -> Decimal | int:
        value, unit = self.exact(cell)
        if self._holds is Holds.INTEGER:
            if value != int(value):
                raise BadCell(f"{quoted(cell)} is not a whole number. Write one, such as 12.")
            return int(value)
        if self._holds is Holds.PERCENT and unit is Unit.NONE:
            self._question_percent(cell, value)
        elif self._holds is Holds.UNIT_PRICE:
            value = self._price(cell, value, unit)
        kept = rounded(value, self.places)
        if kept != value:
            if self._holds is Holds.MONEY and isinstance(cell, str) and may_be_thousands(cell):
                raise BadCell(f"{quoted(cell)} has a fraction of a cent. Round it to the cent.")
            self.rounded_cells.add(cell)
        return kept if self._holds in (Holds.MONEY, Holds.UNIT_PRICE) else trimmed(kept)

    def plain(self, cells: Iterable[Cell]) -> dict[Cell, object]:
        """Amounts already written as they are kept, which make up most of any long file."""
        form = _AS_KEPT.get(self._holds)
        if not form or self._marks.usual is DecimalMark.COMMA:
            return {}
        return {cell: Decimal(cell) for cell in cells if isinstance(cell, str) and form(cell)}

    def exact(self, cell: Cell) -> tuple[Decimal, Unit]:
        if isinstance(cell, str):
            value, unit = read_number(cell, self._marks)
        elif isinstance(cell, Figure):
            in_cents = self._holds is Holds.UNIT_PRICE and "¢" in cell.label
            unit = Unit.PERCENT if cell.percent else Unit.CENTS if in_cents else Unit.NONE
            value = cell.value
        else:
            what = "a date" if isinstance(cell, datetime) else "an error"
            raise BadCell(f"{quoted(cell)} is {what}. Format the cell as a number and retype it.")
        if not abs(value) < LARGEST or abs(rounded(value, self.places)) == LARGEST:
            raise BadCell(f"{quoted(cell)} is too large: it must be under {LARGEST:,}. Check it.")
        if unit is not Unit.NONE:
            expected, units = _UNITS[self._holds]
            if unit not in units or (unit is Unit.M3 and self._field.name.endswith("_gj")):
                raise BadCell(
                    f"{quoted(cell)} has the wrong unit for this column, which holds {expected}. "
                    "Check that it is in the right column, and write the number alone."
                )
        return value, unit

    def _question_percent(self, cell: Cell, value: Decimal) -> None:
        if not is_likely(self._field, value):
            cure = f"Correct it, or write {value:f}% to confirm it."
            if _is_a_fraction(value):
                meant = trimmed(value * 100)
                cure = f"Write {meant}% if it is a fraction, or {value:f}% to confirm it."
            raise BadCell(f"{quoted(cell)} would mean {value:f}%, which is unlikely. {cure}")

    def _price(self, cell: Cell, value: Decimal, unit: Unit) -> Decimal:
        if self._in_cents and unit is Unit.DOLLARS:
            raise BadCell(f"{quoted(cell)} is in dollars, but the header says cents. Change one.")
        in_cents = unit is Unit.CENTS or (self._in_cents and unit is Unit.NONE)
        dollars = value.scaleb(-2) if in_cents else value
        # A bare $ confirms nothing: a currency format puts one on any number.
        if unit in (Unit.NONE, Unit.DOLLARS) and not is_likely(self._field, dollars):
            raise BadCell(
                f"{quoted(cell)} would mean {dollars:f} dollars per m³, which is unlikely. "
                f'Correct it, or write its unit: "{value:f} ¢/m3" for cents, '
                f'"{value:f} $/m3" for dollars.'
            )
        return dollars
