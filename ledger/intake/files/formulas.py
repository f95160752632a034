"""What a formula tells of its cell: that it is a total, a product, or was never calculated.

Excel stores one formula in many ways: filled down, or by the names of a table's columns or of
cells. Each is first spelt out in plain references, so that one rule serves them all.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from typing import NamedTuple

from ledger.intake.cells import Cell, Figure, Place, column_letters, column_position

_WRAPPED = re.compile(r"ROUND\((.*),\d+\)")
_FUNCTION = re.compile(r"SUM\(|(?:SUBTOTAL|AGGREGATE)\((\d+),(?:\d+,)*")
_ADDING = ("", "9", "109")
"""The functions of SUBTOTAL that add. The others average, count and so on."""
_CELL = re.compile(r"(?<![\w!])([A-Z]{1,3})(\d+)\b")
_MOVABLE = re.compile(r"(?<![\w.])(\$?)([A-Z]{1,3})(\$?)(\d+)\b")
_OPERAND = re.compile(r"(/?)(?<![\w!.:])(?:([A-Z]{1,3})(\d+)(?::([A-Z]{1,3})(\d+))?|(\d+\.\d+))\b")
_IN_BRACKETS = r"\[((?:'.|[^\[\]'])*)\]"
_OF_A_TABLE = re.compile(r"((?<![\w.])[\w.]+)?(\[(?:'.|[^\[\]']|\[(?:'.|[^\[\]'])*\])*\])")
_NAME = re.compile(r"(?<![\w.!$])[^\W\d][\w.]*")
_CONSTANT = re.compile(r"[=+( ]*(-?\d{1,20}(?:\.\d*)?(?:E[-+]?\d{1,2})?)[) ]*")
_ELSEWHERE = "ELSEWHERE!"
_STEPS_FOLLOWED = 2
_MOST_OPERANDS = 20


class ExcelTable(NamedTuple):
    columns: Mapping[str, int]
    """The position of each, by its title in capitals."""
    rows: range


class Formulas:
    def __init__(
        self, sheet: str, tables: Mapping[str, ExcelTable], names: Mapping[str, str]
    ) -> None:
        name = re.escape(sheet.upper().replace("'", "''"))
        self._own_sheet = re.compile(rf"(?<![\w.:\]])(?:{name}|'{name}')!")
        self._tables, self._names = tables, names
        self.written: dict[Place, tuple[str, Place]] = {}
        """Each cell's formula, with the cell that it was written for and filled from."""

    def column_sum(self, place: Place) -> bool | None:
        """Whether it just adds rows above. None unless it sums up cells of its own column."""
        if "*" in (written := self.written[place][0]) and "SUMIF" not in written.upper():
            return None
        text = self._spelt_out(place)
        text = wrapped[1] if (wrapped := _WRAPPED.fullmatch(text)) else text
        own = column_letters(place.column)
        span = rf"{own}\d+:{own}\d+"
        if re.fullmatch(rf"SUMIF\([^!]*,{span}\)|SUMIFS\({span},[^!]*\)", text):
            return False
        cells = _CELL.findall(text)
        is_sum = re.fullmatch(r"[+:,)]*", _CELL.sub("", _FUNCTION.sub("", text)))
        if not is_sum or {letters for letters, _ in cells} != {own}:
            return None
        if len(cells) == 1 and not _FUNCTION.match(text):  # It copies a cell.
            return None
        adds = all(function in _ADDING for function in _FUNCTION.findall(text))
        return adds and all(int(row) < place.row for _, row in cells)

    def skips_hidden_rows(self, place: Place) -> bool:
        return any(_FUNCTION.findall(self._spelt_out(place)))

    def cannot_be_zero(self, place: Place, cell_at: Callable[[Place], Cell]) -> bool:
        """Whether it only adds and multiplies figures that are above zero."""
        text = self._spelt_out(place)
        cells = (cell_at(Place(int(row), column_position(at))) for at, row in _CELL.findall(text))
        rest = _CELL.sub("1", text)
        return (
            bool(re.fullmatch(r"[\d.+*/()]+", rest))
            and all(number.strip("0.") for number in re.findall(r"[\d.]+", rest))
            and all(isinstance(cell, Figure) and cell.value > 0 for cell in cells)
        )

    def factors(self, place: Place, steps: int = _STEPS_FOLLOWED) -> set[str]:
        """What it and the cells that it is made from multiply, less what it divides by."""
        if place not in self.written:
            return set()
        text, factors, divisors = self._spelt_out(place), set[str](), set[str]()
        multiplies = "*" in text or "PRODUCT(" in text
        for divides, operand in list(_operands(text, place))[:_MOST_OPERANDS]:
            if divides:
                divisors.add(str(operand))
            elif multiplies:
                factors.add(str(operand))
            if steps and not divides and isinstance(operand, Place):
                factors |= self.factors(operand, steps - 1)
        return factors - divisors

    def _spelt_out(self, place: Place) -> str:
        written, origin = self.written[place]
        text = written.upper()
        if "[" in text:
            text = _OF_A_TABLE.sub(lambda found: self._in_table(found, origin), text)
        if place != origin:
            text = _MOVABLE.sub(lambda found: _moved(found, origin, place), text)
        if self._names:
            text = _NAME.sub(lambda found: self._names.get(found[0], found[0]), text)
        if "!" in text:
            text = self._own_sheet.sub("", text)
        return re.sub(r"[$\s]|^=?\+?", "", text)

    def _in_table(self, found: re.Match[str], place: Place) -> str:
        """The cells of Deals[Cost], or of Deals[[#This Row],[Cost]], shown as [@Cost]."""
        around = (t for t in self._tables.values() if place.column in t.columns.values())
        nearest = min(around, key=lambda t: abs(t.rows.stop - place.row), default=None)
        table = self._tables.get(found[1]) if found[1] else nearest
        parts = [re.sub("'(.)", r"\1", p).lstrip("@") for p in re.findall(_IN_BRACKETS, found[2])]
        if not table or not (columns := [table.columns[p] for p in parts if p in table.columns]):
            return _ELSEWHERE
        first, last = column_letters(columns[0]), column_letters(columns[-1])
        if "#THIS ROW" not in parts and not found[2].startswith("[@"):
            return f"${first}${table.rows.start}:${last}${table.rows.stop - 1}"
        return f"${first}{place.row}" + (f":${last}{place.row}" if last != first else "")


def constant_in(formula: str) -> Decimal | None:
    """The amount in a formula such as =150340.56, for which some programs save no value."""
    return Decimal(found[1]) if (found := _CONSTANT.fullmatch(formula)) else None


def _moved(found: re.Match[str], origin: Place, place: Place) -> str:
    column = column_position(found[2]) + (0 if found[1] else place.column - origin.column)
    row = int(found[4]) + (0 if found[3] else place.row - origin.row)
    return f"{column_letters(column)}{row}" if column >= 0 else _ELSEWHERE


def _operands(text: str, place: Place) -> Iterator[tuple[bool, Place | str]]:
    """Each operand, after whether it is a divisor. A range gives its cells in the same row."""
    for divides, left, top, right, bottom, decimal in _OPERAND.findall(text):
        if decimal:
            yield bool(divides), decimal
        elif not right:
            yield bool(divides), Place(int(top), column_position(left))
        elif int(top) <= place.row <= int(bottom):
            for column in range(column_position(left), column_position(right) + 1)[:_MOST_OPERANDS]:
                yield bool(divides), Place(place.row, column)
