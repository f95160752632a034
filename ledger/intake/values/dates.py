"""Dates and months, in English or French, whatever the machine's locale and time zone."""

import re
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

from ledger.errors import Message
from ledger.intake.cells import BadCell, Cell, Figure, Unsettled, quoted, text_of
from ledger.intake.layout import DateOrder, Holds
from ledger.intake.values.texts import folded
from ledger.model.months import MONTH_NAMES, Month, long_date
from ledger.remedies import Remedy, Step

_FRENCH_MONTHS = (
    "janvier", "fevrier", "mars", "avril", "mai", "juin",
    "juillet", "aout", "septembre", "octobre", "novembre", "decembre",
)  # fmt: skip
MONTH_BY_WORD = {
    name.casefold()[:length]: number
    for names in (MONTH_NAMES, _FRENCH_MONTHS)
    for number, name in enumerate(names, start=1)
    for length in range(3, 10)
    if name[:length] != "jui"  # It begins both juin and juillet.
}
_WEEKDAY = re.compile(
    r"^((mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?"
    r"|(lun|mar|mercre|jeu|vendre|same)di|dimanche)\b[., ]*"
)
_TIME = re.compile(
    r"(?:t|,? +)(?P<hour>[0-9]{1,2})(?P<rest>(?::[0-9]{2}){1,2}(?:[.,][0-9]+)?) ?"
    r"(?:[ap]\.?m\.?)? ?(?P<zone>z|utc|gmt|[-+][0-9]{2}(?::?[0-9]{2})?)?$"
)
_QUARTER = re.compile(
    r"(?:q|t|qtr\.? ?|quarter )([1-4])\b|\b([1-4])e? ?(?:q|qtr|quarter|trimestre)\b"
)
_ONTARIO_OFFSETS = ("-04", "-05", "-06")
_SERIALS = range(20_000, 80_000)
"""Excel's day numbers from the 1950s to the 2110s."""
_EXAMPLES = {Holds.DATE: "2011-07-31", Holds.MONTH: "2011-07", Holds.FIRST_OF_MONTH: "2011-07-01"}


class _Reading(NamedTuple):
    day: date
    months: int = 0
    """How many it spans, if it names no day."""
    may_be_a_day: bool = False
    """Jul-11 is July 2011, or else 11 July."""


_Readings = dict[DateOrder, _Reading]
"""What a cell means under each order that can read it."""


class DateReader:
    """Reads the cells of one column, all in the one order that suits them all."""

    def __init__(
        self,
        holds: Holds,
        cells: Iterable[Cell],
        epoch: date | None,
        option: DateOrder | None,
        is_titled_month: bool = False,
    ) -> None:
        self._holds = holds
        self._is_titled_month = is_titled_month
        self._epoch = epoch
        readable = []
        for cell in cells:
            with suppress(BadCell):
                readable.append(self._readings(cell))
        self._orders = self._settle(readable, option)

    def __call__(self, cell: Cell) -> date | Month:
        readings = self._readings(cell)
        meant = {order: readings[order] for order in self._orders if order in readings}
        if not meant:
            raise BadCell(
                f"{quoted(cell)} has its day and month in another order than the rest of the "
                "column. Write them all as YYYY-MM-DD."
            )
        if len(set(meant.values())) > 1:
            cause = f"{quoted(cell)} reads more than one way, and the column does not settle which."
            choices = (
                Remedy(Step.CHOOSE_DATE_ORDER, f"For {long_date(reading.day)}", order)
                for order, reading in meant.items()
            )
            raise Unsettled(Message(cause, *choices))
        return self._value(cell, next(iter(meant.values())))

    def _settle(self, cells: list[_Readings], option: DateOrder | None) -> list[DateOrder]:
        votes = Counter(order for readings in cells for order in readings)
        most = max(votes.values(), default=0)
        orders = [order for order in DateOrder if votes[order] == most]
        if option in orders:
            return [option]
        fitting = [o for o in orders if all(self._fits(c[o].day) for c in cells if o in c)]
        return fitting or orders

    def _fits(self, day: date) -> bool:
        if self._holds is Holds.DATE or day.day == 1:
            return True
        return self._holds is Holds.MONTH and day == Month.of(day).last_day

    def _value(self, cell: Cell, reading: _Reading) -> date | Month:
        month = Month.of(reading.day)
        if reading.months > 1 and self._holds is not Holds.FIRST_OF_MONTH:
            raise BadCell(f"{quoted(cell)} is several months. Give each month its own row.")
        if self._holds is Holds.DATE and reading.months:
            if reading.may_be_a_day and not self._is_titled_month:
                raise BadCell(
                    f"{quoted(cell)} has no day, or no year. Write {month} if it is that month, "
                    "or else a full date."
                )
            return month.last_day
        if self._fits(reading.day):
            return month if self._holds is Holds.MONTH else reading.day
        if self._holds is Holds.MONTH:  # Excel turns a typed Jul-11 into 11 July of this year.
            raise BadCell(
                f"{quoted(cell)} is a day in the middle of {month.name}. "
                f"If that is the month you mean, write {month}."
            )
        raise BadCell(
            f"{quoted(cell)} is not the first of a month, which is when changes take effect. "
            f"Write {month.first_day} or {month.plus(1).first_day}."
        )

    def _readings(self, cell: Cell) -> _Readings:
        if isinstance(cell, datetime):
            readings = _any_order(_reading(cell.year, cell.month, cell.day))
        elif isinstance(cell, Figure) and self._epoch and int(cell.value) in _SERIALS:
            readings = _any_order(_Reading(self._epoch + timedelta(days=int(cell.value))))
        else:
            # As a number, 2011.10 has lost the zero that tells October from January.
            is_fraction = isinstance(cell, Figure) and cell.value != int(cell.value)
            readings = {} if is_fraction else _read_text(text_of(cell))
        if not readings:
            is_serial = re.fullmatch(r"[2-7][0-9]{4}(\.[0-9]+)?", text_of(cell))
            hint = " It may be Excel's day number: format the column as dates." if is_serial else ""
            raise BadCell(
                f"{quoted(cell)} is not a {'month' if self._holds is Holds.MONTH else 'date'}."
                f"{hint} Write it like {_EXAMPLES[self._holds]}."
            )
        return readings


def month_of(cell: Cell) -> Month | None:
    """The month that a cell names, or of which it is the first or last day."""
    try:
        month = DateReader(Holds.MONTH, [cell], None, None)(cell)
    except BadCell:
        return None
    return month if isinstance(month, Month) and not isinstance(cell, Figure) else None


def month_number(cell: Cell) -> int | None:
    """The number of a month that is named with no year."""
    plain = folded(cell).rstrip(".") if isinstance(cell, str) and len(cell) < 20 else ""
    return MONTH_BY_WORD.get(plain)


def is_month(cell: Cell) -> bool:
    return bool(cell and (month_number(cell) or month_of(cell)))


def is_date(cell: Cell) -> bool:
    """Whether it is a day or a month, and could not as well be a plain number."""
    if not isinstance(cell, str) or re.fullmatch(r"[\d.,]*", cell):
        return isinstance(cell, datetime)
    try:
        return bool(month_number(cell) or _read_text(cell))
    except BadCell:  # Only its time zone is in doubt.
        return True


def is_bare_month(cell: Cell) -> bool:
    """Whether it is text that names a month and no day."""
    readings = _read_text(cell) if isinstance(cell, str) and month_of(cell) else {}
    return any(reading.months for reading in readings.values())


def is_quarter(cell: Cell) -> bool:
    return isinstance(cell, str) and _QUARTER.match(folded(cell[:80])) is not None


@lru_cache(maxsize=16_384)
def _read_text(text: str) -> _Readings:
    plain = _without_time(text, _WEEKDAY.sub("", folded(text[:80]).strip("'=\" ")))
    plain = re.sub(r"(?<=[0-9])(st|nd|rd|th|er)\b", "", plain)
    if quarter := _QUARTER.search(plain):
        year = re.fullmatch(r"\W*(\d{4}|\d\d)\W*", _QUARTER.sub("", plain, 1))
        first = year and _reading(_year(year[1]), 3 * int(quarter[1] or quarter[2]) - 2, None)
        return _any_order(first._replace(months=3) if first else None)
    if compact := re.fullmatch(r"([0-9]{4})([0-9]{2})([0-9]{2})?", plain):
        plain = "-".join(filter(None, compact.groups()))
    if not re.fullmatch(r"[a-z0-9][-−–\u2010\u2011/.,' a-z0-9]*", plain):
        return {}
    parts = re.findall(r"[a-z]+|[0-9]+", plain)
    if any(part.isalpha() for part in parts):
        return _any_order(_with_month_name(parts))
    return _all_digits(parts)


def _without_time(text: str, plain: str) -> str:
    if not (time := _TIME.search(plain)):
        return plain
    is_midnight = not (time["hour"] + time["rest"]).strip("0:.,")
    if time["zone"] and not is_midnight and not time["zone"].startswith(_ONTARIO_OFFSETS):
        raise BadCell(
            f"{quoted(text)} has a time zone, and may be another day in Ontario. "
            "Write the date alone."
        )
    return plain[: time.start()]


def _with_month_name(parts: list[str]) -> _Reading | None:
    shape = "".join("M" if p in MONTH_BY_WORD else "9" if p.isdigit() else "?" for p in parts)
    match shape:
        case "M9":
            year, name, day = parts[1], parts[0], None
        case "9M" if len(parts[0]) == 4:
            year, name, day = parts[0], parts[1], None
        case "9M9" if len(parts[0]) == 4:
            year, name, day = parts
        case "9M9":
            day, name, year = parts
        case "M99":
            name, day, year = parts
        case "MM9" if (months := MONTH_BY_WORD[parts[1]] - MONTH_BY_WORD[parts[0]] + 1) > 1:
            first = _with_month_name([parts[0], parts[2]])
            return first and first._replace(months=months)
        case _:
            return None
    reading = _reading(_year(year), MONTH_BY_WORD[name], None if day is None else int(day))
    return reading and reading._replace(may_be_a_day=day is None and len(year) == 2)


def _all_digits(parts: list[str]) -> _Readings:
    if len(parts) == 2:
        month, year = sorted(parts, key=len)
        return _any_order(_reading(int(year), int(month), None))
    if len(parts) != 3:
        return {}
    first, second, third = parts
    year_first = _reading(_year(first), int(second), int(third))
    if len(first) == 4:
        return _any_order(year_first)
    readings = {
        DateOrder.DMY: _reading(_year(third), int(second), int(first)),
        DateOrder.MDY: _reading(_year(third), int(first), int(second)),
        DateOrder.YMD: year_first,
    }
    return {order: reading for order, reading in readings.items() if reading}


def _year(digits: str) -> int:
    if len(digits) != 2:
        return int(digits)
    return int(digits) + (1900 if int(digits) >= 70 else 2000)


def _reading(year: int, month: int, day: int | None) -> _Reading | None:
    """None if it is no date, or so far out as to be a slip or a number formatted as one."""
    if 1950 <= year <= 2199:
        with suppress(ValueError, OverflowError):
            return _Reading(date(year, month, 1 if day is None else day), int(day is None))
    return None


def _any_order(reading: _Reading | None) -> _Readings:
    return dict.fromkeys(DateOrder, reading) if reading else {}
