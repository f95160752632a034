"""Calendar months, the unit in which the books are kept."""

from __future__ import annotations

import re
from collections.abc import Iterator
from datetime import date, timedelta
from functools import cache

lazy from pydantic_core import core_schema

from ledger.errors import Refusal

_PATTERN = r"^(19|2[0-9])[0-9]{2}-(0[1-9]|1[0-2])$"
# Spelled out because the calendar module's names follow the machine's locale.
MONTH_NAMES = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip


class Month(str):
    """A month written YYYY-MM. Being text, it sorts, stores and serialises as it reads."""

    __slots__ = ()

    @staticmethod
    def parse(text: str) -> Month:
        if not re.fullmatch(_PATTERN, text):
            raise Refusal(f'"{text}" is not a month. Write it as YYYY-MM, such as 2012-04.')
        return Month(text)

    @staticmethod
    @cache
    def of(day: date) -> Month:
        return Month.numbered(day.year, day.month)

    @staticmethod
    def numbered(year: int, number: int) -> Month:
        return Month(f"{year:04}-{number:02}")

    @property
    def year(self) -> int:
        return int(self[:4])

    @property
    def number(self) -> int:
        return int(self[5:])

    @property
    def name(self) -> str:
        return f"{MONTH_NAMES[self.number - 1]} {self.year}"

    @property
    def first_day(self) -> date:
        return date(self.year, self.number, 1)

    @property
    def last_day(self) -> date:
        return self.plus(1).first_day - timedelta(days=1)

    @property
    def quarter_start(self) -> Month:
        return self.plus(-((self.number - 1) % 3))

    def plus(self, months: int) -> Month:
        return _plus(self, months)

    def through(self, last: Month) -> Iterator[Month]:
        """This month up to and including `last`; nothing if `last` is earlier."""
        month = self
        while month <= last:
            yield month
            month = month.plus(1)

    def fiscal_year(self, year_end_month: int) -> int:
        """A fiscal year is named for the calendar year in which it ends."""
        return self.year + (self.number > year_end_month)

    @classmethod
    def __get_pydantic_core_schema__(cls, source: object, handler: object) -> object:
        return core_schema.no_info_after_validator_function(
            cls, core_schema.str_schema(pattern=_PATTERN)
        )


@cache
def _plus(month: Month, months: int) -> Month:
    year, index = divmod(month.year * 12 + month.number - 1 + months, 12)
    return Month.numbered(year, index + 1)


def long_date(day: date) -> str:
    return f"{day.day} {Month.of(day).name}"


def period(first: Month, last: Month) -> str:
    return first.name if first == last else f"{first.name} to {last.name}"
