"""Dates that read well, but that the rest of the sheet puts in another month."""

import re
from collections.abc import Collection
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from ledger.errors import Concern
from ledger.intake.by_words.shapes.calendar import stated_period
from ledger.intake.by_words.shapes.tidy import Table, title_of
from ledger.intake.by_words.shapes.titles import Column
from ledger.intake.cells import Cell, Row, cells_at, quoted, text_of
from ledger.intake.values.numbers import is_text
from ledger.model.chart import USUAL_TIME_ZONE
from ledger.model.months import Month, long_date
from ledger.remedies import Answer

_IN_FIGURES = re.compile(r"\d\d?[-/.]\d\d?[-/.]\d\d(\d\d)?\b")
_CLOCK = re.compile(r"(?<![\d+:-])(\d\d?):(\d\d)(?::\d\d(?:\.\d+)?)? ?([ap])?", re.IGNORECASE)
_OFFSET = re.compile(r"(?:(?:UTC|GMT) ?|^|(?<=:\d\d) ?)([-+])(\d\d?)(?::?(\d\d))?$")
_UNIVERSAL = re.compile(r"\b(UTC|GMT|Zulu|Universal Time)\b|(^|\d ?)Z$", re.IGNORECASE)
_OF_TIMES = re.compile(r"(\w+[ _])?(time|heure|hour|utc|gmt)(?!.?(zone|offset))", re.IGNORECASE)
_OF_ZONES = re.compile(r"time.?zone|\btz\b|fuseau|offset", re.IGNORECASE)
_NORTH_AMERICAN = re.compile(
    r"(?i)[ECMP][SDP]?T|H[NA]?E|(eastern|central|mountain|pacific|local).*"
)


def settle_day_and_month(table: Table, when: Column, days: dict[Row, date]) -> None:
    """Ask about dates whose day and month Excel may have swapped, expecting the other order.

    Those that it cannot swap it leaves as text. They, or the title, show where the rest belong.
    """
    cells = set(cells_at(table.rows, when.position))
    texts = {cell for cell in cells if isinstance(cell, str) and _IN_FIGURES.match(cell)}
    if not texts and not table.texts:
        return
    turned = {row: day for row, day in days.items() if row.at(when.position) not in texts}
    if not turned or any(day.day > 12 for day in turned.values()):
        return
    swapped = {row: date(day.year, day.day, day.month) for row, day in turned.items()}
    as_text = [day for row, day in days.items() if row not in turned]
    if not _fit_better(table, swapped.values(), turned.values(), as_text):
        return
    answer = table.answers.about("fill", "day_and_month")
    moved = [row for row in turned if swapped[row] != turned[row]]
    if answer == "swapped":
        days |= swapped
        for row in moved:
            message = f"{turned[row]} is read as {swapped[row]}, as was answered."
            table.remarks.warn(Concern.READING, message, row.number, kind="swapped")
    elif not answer:
        days |= swapped  # So that the title draws no second question.
        table.remarks.ask(
            f"is dated {long_date(turned[moved[0]])}, but {long_date(swapped[moved[0]])} fits the "
            "rest of the sheet better. Excel may have swapped the day and month of such dates.",
            moved[0].number,
            Answer("fill", "day_and_month=swapped", "if it has"),
            Answer("fill", "day_and_month=right", "if they are right as they stand"),
        )


def _fit_better(
    table: Table, swapped: Collection[date], turned: Collection[date], as_text: list[date]
) -> bool:
    if period := stated_period(table):
        fit, fitted = (set(map(Month.of, days)) <= set(period.months) for days in (swapped, turned))
        # Under a title that is out of date, the 1st of each month in turn is just that.
        are_months = len(turned) > 1 and not as_text and {day.day for day in turned} == {1}
        run_on = _span(turned) + 1 == len(set(map(Month.of, turned)))
        if fit != fitted and not (are_months and run_on):
            return fit
    return bool(as_text) and _span([*swapped, *as_text]) < _span([*turned, *as_text])


def _span(days: Collection[date]) -> int:
    first, last = min(days), max(days)
    return (last.year - first.year) * 12 + last.month - first.month


def move_to_local_time(table: Table, when: Column, days: dict[Row, date]) -> None:
    """Move back a row from early on the 1st in a zone that is ahead of Ontario's."""
    others = table.other_columns()
    timed = [when.position, *(at for at, title in others.items() if _OF_TIMES.match(title))]
    of_all = [when.title, *(others[at] for at in timed[1:]), *title_of(table.texts)]
    for row in [row for row, day in days.items() if day.day == 1]:
        bare = (cell for cell in map(row.at, others) if _CLOCK.match(text_of(cell)))
        if not (clock := next(filter(None, map(_clock, (*map(row.at, timed), *bare))), None)):
            continue
        titled = [text_of(row.at(p)) for p, title in others.items() if _OF_ZONES.search(title)]
        worded = filter(is_text, map(row.at, others))
        said = list(filter(None, titled)) or [*worded, *of_all]
        if zone := next(filter(None, map(_zone, said)), None):
            moment = datetime.combine(days[row], clock, zone).astimezone(ZoneInfo(USUAL_TIME_ZONE))
            if moment.date() < days[row]:
                days[row] = moment.date()
                message = f"is posted to {days[row]}, as it was then {moment:%H:%M} in Ontario."
                table.remarks.warn(Concern.READING, message, row.number, kind="time zone")
        elif unknown := [t for t in titled if t and not _NORTH_AMERICAN.fullmatch(t)]:
            message = (
                f"{quoted(unknown[0])} is not a known time zone, and in Ontario it may have been "
                "the month before. Write Ontario's date, and no time."
            )
            table.remarks.refuse(message, row.number)


def _clock(cell: Cell) -> time | None:
    """Its time of day, or None at midnight, which is how a date with no time is written."""
    found = _CLOCK.search(text_of(cell))
    if not found:
        return None
    hour, minute = int(found[1]), int(found[2])
    if found[3]:
        hour = hour % 12 + (12 if found[3] in "pP" else 0)
    return time(hour, minute) if (hour or minute) and hour < 24 and minute < 60 else None


def _zone(text: str) -> tzinfo | None:
    if found := _OFFSET.search(text):
        offset = timedelta(hours=int(found[2]) % 24, minutes=int(found[3] or 0) % 60)
        return timezone(-offset if found[1] == "-" else offset)
    if _UNIVERSAL.search(text):
        return UTC
    if re.fullmatch(r"[A-Z]\w+/[A-Z]\w+|[CEW]ET", text):
        with suppress(ZoneInfoNotFoundError):
            return ZoneInfo(text)
    return None
