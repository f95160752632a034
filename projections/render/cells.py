"""How one cell is written: for people to read, or for programs to parse."""

from collections.abc import Sequence
from datetime import date, datetime
from decimal import Decimal

from ledger.model.money import rounded, trimmed
from projections.report import Cell, Column, Shown, Style, Table

_EXACT_PLACES = {Style.MONEY: 2, Style.BALANCE: 2, Style.PRICE: 6}
_USUAL_PLACES = {**_EXACT_PLACES, Style.VOLUME: 0, Style.COUNT: 0, Style.IDENTIFIER: 0}
_KEPT_IN_FULL = (Style.VOLUME, Style.PERCENT)
_WORDS = (Style.TEXT, Style.CODE, Style.DATE, Style.MONTH, Style.TIME)


def columns_for_people(table: Table) -> Sequence[Column]:
    return [
        column
        for column in table.columns
        if column.shown is not Shown.TO_PROGRAMS
        and (column.shown is not Shown.WHEN_USED or _is_used(column, table))
    ]


def columns_for_programs(table: Table) -> Sequence[Column]:
    return [column for column in table.columns if column.shown is not Shown.TO_PEOPLE]


def is_numeric(column: Column) -> bool:
    """Numeric columns align to the right, and the rest to the left."""
    return column.style not in _WORDS


def for_people(value: Cell, column: Column) -> str:
    """A cell as text. A balance's word is padded, so that right-aligned digits line up."""
    match value:
        case None:
            return ""
        case str():
            return str(value)
        case bool():
            return "yes" if value else "no"
        case datetime():
            return f"{value:%Y-%m-%d %H:%M:%S %Z}".rstrip()
        case date():
            return value.isoformat()
        case _:
            return _number_for_people(Decimal(value), column)


def figure(value: Cell, style: Style, places: int | None = None) -> str:
    """A value as it reads in a sentence: 44,776.99 debit."""
    return for_people(value, Column("", "", style, places=places)).rstrip()


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def capitalized(text: str) -> str:
    """With a capital first, and unlike `str.capitalize`, with the rest as it is."""
    return text[:1].upper() + text[1:]


def for_programs(value: Cell, column: Column) -> str | int | bool | None:
    """A cell for CSV or JSON. Decimals are text, since most JSON readers would make floats."""
    match value:
        case None | str() | bool():
            return value
        case datetime():
            return value.isoformat(timespec="seconds")
        case date():
            return value.isoformat()
        case int() if column.style not in (*_EXACT_PLACES, *_KEPT_IN_FULL):
            return value
        case _:
            return f"{exact_number(Decimal(value), column.style):f}"


def exact_number(value: Decimal, style: Style) -> Decimal:
    """The number that programs and workbooks are given."""
    if style in _EXACT_PLACES:
        return rounded(value, _EXACT_PLACES[style])
    if style in _KEPT_IN_FULL:
        return trimmed(value)
    return value if value else abs(value)


def places_shown(style: Style, places: int | None = None, value: Decimal = Decimal(0)) -> int:
    """The decimal places that people see. For percents and bare numbers, the value decides."""
    if places is not None:
        return places
    if style is Style.PERCENT:
        return min(max(_places_in(trimmed(value)), 2), 4)
    return _USUAL_PLACES[style] if style in _USUAL_PLACES else _places_in(value)


def _number_for_people(value: Decimal, column: Column) -> str:
    number = rounded(value, places_shown(column.style, column.places, value))
    match column.style:
        case Style.BALANCE:
            side = "credit" if number > 0 else "debit" if number < 0 else ""
            return f"{abs(number):,f} {side:<6}"
        case Style.PERCENT:
            return f"{number:,f}%"
        case Style.IDENTIFIER | Style.CODE:
            return f"{number:f}"
        case _:
            return f"{number:,f}"


def _places_in(value: Decimal) -> int:
    return len(f"{value:f}".partition(".")[2])


def _is_used(column: Column, table: Table) -> bool:
    return any(row.get(column.key) for rows in (table.rows, table.totals) for row in rows)
