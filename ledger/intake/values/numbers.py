"""Numbers as people and spreadsheets write them."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from decimal import Context, Decimal
from enum import Enum, auto
from typing import NamedTuple, TypeGuard

from ledger.errors import Message
from ledger.intake.cells import BadCell, Cell, Figure, Unsettled, quoted
from ledger.intake.layout import DecimalMark
from ledger.model.money import ZERO
from ledger.remedies import Remedy, Step

_PLAIN = re.compile(r"-?[0-9]{1,15}(\.([0-9]{1,2}|[0-9]{4,6}))?")
_DASHES = str.maketrans(dict.fromkeys("−–\u2010\u2011\u2012\u2014", "-") | {"’": "'"})
_PARTS = re.compile(
    r"(?P<before>[^0-9.,]*)(?P<digits>[.,]?[0-9](?:[0-9.,' ]*[0-9])?\.?)"
    r"(?P<exponent>e[-+]?[0-9]{1,3})?(?P<after>.*)"
)
_DECORATION = re.compile(
    r"(?P<currency>(?:cad?|cdn|c)?\$(?:cad?)?|cad)|(?P<cents>¢|cents?)|(?P<percent>%)"
    r"|(?P<per_m3>/m3)|(?P<m3>m3)"
)
_BARE = re.compile(r"[0-9]{1,20}(?:\.[0-9]{1,20})?")
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_GRAMMARS = {
    mark: re.compile(
        rf"(?P<whole>[0-9]*|[1-9][0-9]{{0,2}}(?P<gap>[ '{gap}])[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*)"
        rf"(?:[{decimal}](?P<fraction>[0-9]*|(?:[0-9]{{3}} )+[0-9]{{1,3}}))?"
    )
    for mark, decimal, gap in ((DecimalMark.POINT, ".", ","), (DecimalMark.COMMA, ",", "."))
}
_EXCEL_DIGITS = Context(prec=15)


class Unit(Enum):
    NONE = auto()
    DOLLARS = auto()
    DOLLARS_PER_M3 = auto()
    CENTS = auto()
    PERCENT = auto()
    M3 = auto()


_UNITS: dict[frozenset[str | None], Unit] = {
    frozenset(): Unit.NONE,
    frozenset({"currency"}): Unit.DOLLARS,
    frozenset({"currency", "per_m3"}): Unit.DOLLARS_PER_M3,
    frozenset({"cents"}): Unit.CENTS,
    frozenset({"cents", "per_m3"}): Unit.CENTS,
    frozenset({"percent"}): Unit.PERCENT,
    frozenset({"m3"}): Unit.M3,
}


class DecimalMarks(NamedTuple):
    """The decimal mark by which to read each sort of cell in a column; None if unknown."""

    usual: DecimalMark | None
    """The mark of the column's cells that read only one way."""
    for_comma: DecimalMark | None
    """For a cell like 1,000."""
    for_point: DecimalMark | None
    """For a cell like 1.000."""


class _Written(NamedTuple):
    digits: str
    exponent: str
    negative: bool
    unit: Unit


def marks_shown(cells: Iterable[Cell]) -> Counter[DecimalMark]:
    """How many cells can be read with only one decimal mark, by mark."""
    shown: Counter[DecimalMark] = Counter()
    for cell in cells:
        if not isinstance(cell, str) or not ("." in cell or "," in cell):
            continue
        if _PLAIN.fullmatch(cell):
            shown[DecimalMark.POINT] += 1
        elif (written := _take_apart(cell)) and len(marks := _possible(written.digits)) == 1:
            shown[marks[0]] += 1
    return shown


def read_number(text: str, marks: DecimalMarks) -> tuple[Decimal, Unit]:
    if marks.usual is not DecimalMark.COMMA and _PLAIN.fullmatch(text):
        return Decimal(text), Unit.NONE
    written = _take_apart(text)
    if not written or not _possible(written.digits):
        raise BadCell(f"{quoted(text)} is not a number. Write it like 1234.56 or -1,234.56.")
    value = _value(written.digits, _mark_for(text, written.digits, marks)) + written.exponent
    number = Decimal(value)
    if len(value.partition(".")[2]) > 6:
        # Digits past the fifteenth are a program's binary noise, as in 0.30000000000000004.
        number = _EXCEL_DIGITS.plus(number)
    return -number if written.negative else number, written.unit


def read_typed(text: str) -> Decimal:
    """A number on its own, as in a form. With nothing to compare it to, 1,000 is a thousand."""
    value, unit = read_number(text, DecimalMarks(None, DecimalMark.POINT, DecimalMark.POINT))
    if unit in (Unit.CENTS, Unit.PERCENT):
        raise BadCell(f"{quoted(text)} has a unit. Write the number alone.")
    return value


def _take_apart(text: str) -> _Written | None:
    if len(text) > 80 or re.search(r"(?<![mM])[²³¹]", text):  # A footnote mark is not a digit.
        return None
    plain = unicodedata.normalize("NFKC", text).translate(_DASHES).casefold()
    plain = "".join(c for c in plain if unicodedata.category(c) != "Cf")
    plain = re.sub(r'^\'|^="(.*)"$', r"\1", plain)  # Two ways of making Excel keep text as text.
    if re.fullmatch(r"[$ ]*-[$ ]*", plain):  # Excel's accounting format shows zero as a dash.
        return _Written("0", "", False, Unit.NONE)
    if not (parts := _PARTS.fullmatch(plain)):
        return None
    frame = f"{parts['before']}0{parts['after']}".replace(" ", "")
    unit = _UNITS.get(frozenset(found.lastgroup for found in _DECORATION.finditer(frame)))
    signs = _DECORATION.sub("", frame)
    if unit is None or signs not in ("0", "+0", "-0", "0-", "(0)"):
        return None
    return _Written(parts["digits"], parts["exponent"] or "", signs not in ("0", "+0"), unit)


def _possible(digits: str) -> list[DecimalMark]:
    return [mark for mark, grammar in _GRAMMARS.items() if grammar.fullmatch(digits)]


def _mark_for(text: str, digits: str, marks: DecimalMarks) -> DecimalMark:
    if _EITHER_WAY.fullmatch(digits):
        if mark := marks.for_comma if "," in digits else marks.for_point:
            return mark
        point, comma = (_value(digits, mark) for mark in DecimalMark)
        raise Unsettled(
            Message(
                f"{quoted(text)} reads two ways, and the file does not settle which.",
                Remedy(Step.CHOOSE_DECIMAL_MARK, f"To read it as {point}", DecimalMark.POINT),
                Remedy(Step.CHOOSE_DECIMAL_MARK, f"To read it as {comma}", DecimalMark.COMMA),
            )
        )
    possible = _possible(digits)
    if marks.usual and marks.usual not in possible:
        raise BadCell(
            f"{quoted(text)} does not fit the other numbers, whose decimal mark is a "
            f"{marks.usual}. Write them all the same way."
        )
    return possible[0]


def _value(digits: str, mark: DecimalMark) -> str:
    parts = _GRAMMARS[mark].fullmatch(digits)
    assert parts is not None
    whole = re.sub(r"[^0-9]", "", parts["whole"]) or "0"
    return f"{whole}.{parts['fraction'].replace(' ', '')}" if parts["fraction"] else whole


def number_in(cell: Cell) -> Decimal | None:
    """What a cell most likely says, to tell what its column is. Nothing is posted from this."""
    if isinstance(cell, Figure):
        return None if cell.percent else cell.value
    if isinstance(cell, str) and _BARE.fullmatch(cell):
        return Decimal(cell)
    written = _take_apart(cell) if isinstance(cell, str) else None
    if not written or written.exponent or written.unit is Unit.PERCENT:
        return None
    values = [Decimal(_value(written.digits, mark)) for mark in _possible(written.digits)]
    return (-values[0] if written.negative else values[0]) if values else None


def may_be_thousands(text: str) -> bool:
    """Whether what is taken for its decimal mark could as well part thousands, as in 1.234."""
    return bool((written := _take_apart(text)) and _EITHER_WAY.fullmatch(written.digits))


def is_number(cell: Cell) -> bool:
    return isinstance(cell, Figure) or (isinstance(cell, str) and _take_apart(cell) is not None)


def is_text(cell: Cell) -> TypeGuard[str]:
    """Whether it is text that is neither blank nor a number."""
    return isinstance(cell, str) and bool(cell) and not is_number(cell)


def figure_in(cell: Cell) -> Decimal:
    """Its `number_in`, or zero."""
    return number_in(cell) or ZERO


def sum_of(cells: Iterable[Cell]) -> Decimal:
    return sum(map(figure_in, cells), ZERO)
