"""The months that a title says its sheet covers."""

import re
from typing import NamedTuple

from ledger.intake.values.dates import MONTH_BY_WORD
from ledger.intake.values.texts import folded
from ledger.model.months import Month

_NAME = "|".join(sorted(MONTH_BY_WORD, key=len, reverse=True))
_YEAR = r"(?:19[5-9]|2[01]\d)\d"
_DAY = r"[0-3]?\d(?:st|nd|rd|th|er)?"
_MONTH = re.compile(
    rf"\b(?P<iso_year>{_YEAR})-(?P<iso_month>0[1-9]|1[0-2])(?P<iso_day>-\d\d)?\b"
    rf"|(?P<before>\b{_DAY}[ -])?(?<![a-z])(?P<name>{_NAME})(?![a-z])\.?"
    rf"(?: ?['-](?P<short>\d\d)\b|(?P<after> {_DAY}\b)?(?P<days> ?[-–] ?{_DAY}\b)?"
    rf",?[ -]?(?P<year>{_YEAR}\b)?)"
)
_FISCAL = re.compile(
    rf"\b(?:fiscal(?: year)?|fy|f|exercice) ?(?P<from>{_YEAR}[-/])?(?P<named>{_YEAR}|\d\d)\b"
    rf"|\b(?P<first>{_YEAR})[-/](?:{_YEAR}|1[3-9]|[2-9]\d)\b"
)
_LONE_YEAR = re.compile(rf"(?<![\w#.,/-]){_YEAR}(?![\w/-]|[.,]\d)")
_STAMP = re.compile(
    r"\b(print|prepar|run\b|export|updat|revis|review|approv|generat|creat|as (of|at)|due\b"
    r"|imprim|mis a jour|since|effective|dated|received|paid|entered|recue?s?\b|payee?s?\b)"
)
_ENDED = {
    12: r"year|(twelve|12) months|exercice|annee",
    3: r"quarter|(three|3) months|trimestre",
    1: r"(?<!s )month|mois",
}


class Period(NamedTuple):
    first: Month
    last: Month
    is_fiscal: bool = False
    is_split: bool = False
    """Whether it is some twelve months of two years, such as 2024-25, and says not which."""

    @property
    def months(self) -> list[Month]:
        return list(self.first.through(self.last))


class _Mention(NamedTuple):
    number: int
    year: int | None
    is_one_day: bool


def period_in(text: str, year_end_month: int | None) -> Period | None:
    """The period that a text names, unless it only says when the sheet was made."""
    plain = folded(text[:300])
    if stamp := _STAMP.search(plain):
        plain = plain[: stamp.start()]
    mentions = [_mention(found) for found in _MONTH.finditer(plain)]
    fiscal = _FISCAL.search(plain)
    if mentions and (year := mentions[-1].year):
        first, last = mentions[0], Month.numbered(year, mentions[-1].number)
        if len(mentions) > 1:
            start = Month.numbered(first.year or year - (first.number > last.number), first.number)
            return Period(start, last) if start <= last else None
        for months, words in _ENDED.items():
            if re.search(rf"\b({words})\W+(end|termin|clos|se termin)", plain):
                return Period(last.plus(1 - months), last)
        if not fiscal:
            return None if first.is_one_day else Period(last, last)
    if fiscal:
        return _fiscal_year(fiscal, year_end_month)
    years = {int(year) for year in _LONE_YEAR.findall(plain)}
    return calendar_year(years.pop()) if len(years) == 1 else None


def calendar_year(year: int) -> Period:
    return Period(Month.numbered(year, 1), Month.numbered(year, 12))


def _fiscal_year(found: re.Match[str], year_end_month: int | None) -> Period | None:
    year = int(found["first"]) + 1 if found["first"] else int(f"20{found['named']}"[-4:])
    if found["first"] or (found["from"] and year_end_month in (12, None)):
        return Period(Month.numbered(year - 1, 1), Month.numbered(year, 12), is_split=True)
    end = Month.numbered(year, year_end_month) if year_end_month else None
    return Period(end.plus(-11), end, is_fiscal=True) if end else None


def _mention(found: re.Match[str]) -> _Mention:
    if found["iso_year"]:
        return _Mention(int(found["iso_month"]), int(found["iso_year"]), bool(found["iso_day"]))
    year = found["year"] or (found["short"] and f"20{found['short']}")
    is_one_day = bool(found["before"] or found["after"]) and not found["days"]
    return _Mention(MONTH_BY_WORD[found["name"]], int(year) if year else None, is_one_day)
