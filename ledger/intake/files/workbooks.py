"""What both of Excel's formats share: number formats, dates, comments and limits."""

import math
import re
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache

from ledger.host.progress import Progress
from ledger.intake import limits
from ledger.intake.cells import (
    SHOWN_NEGATIVE,
    US_LOCALE,
    BadFile,
    Cell,
    Fault,
    Figure,
    Row,
    too_large,
)
from ledger.intake.files.delimited import ROWS_PER_REPORT
from ledger.model.money import ZERO

SAVE_AS = "In Excel, use Save As and choose Excel Workbook (.xlsx) or CSV UTF-8."
EPOCH_1900 = date(1899, 12, 30)
EPOCH_1904 = date(1904, 1, 1)
_OUT_OF_RANGE = Fault("the cell's number is out of range. Type the value again.")
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^-\]]*)[^\]]*\]|([€£¢$])|[_*].|\[[^\]]*\]')
_AUTHOR = re.compile(r"^[^:\n]{1,60}:\s*\n")
_NOTICE = re.compile(r"\[[^\]\n]+\]\r?\n\r?\n[^\n]+\n\r?\n(?=[^:\n]+:\r?\n {4})")
"""What Excel puts before a threaded comment, in any language, for its older versions to show."""
_MINUS = re.compile(r"[-−](?!\w)|[$ ]*[-−][$ ]*$")


def number_cell(number: float, number_format: str, epoch: date) -> Cell:
    """A stored number as its format shows it, which may be as a date."""
    if not math.isfinite(number):
        return _OUT_OF_RANGE
    is_date, shown = _read_format(number_format, number < 0)
    if is_date:
        try:
            return datetime.combine(epoch, time()) + timedelta(seconds=round(number * 86_400))
        except OverflowError:
            return _OUT_OF_RANGE
    # Excel shows 15 digits, and what lies beyond them is binary noise.
    value = Decimal(number if isinstance(number, int) else f"{number:.15g}")
    return Figure(value.scaleb(2) if shown.percent else value, *shown[1:])


@lru_cache(maxsize=512)
def words_in(number_format: str) -> str:
    """The words that a date's format puts beside it, such as Forecast."""
    _, shown = _read_format(number_format, False)
    return shown.label if any(map(str.isalpha, shown.label)) else ""


@lru_cache(maxsize=512)
def _read_format(number_format: str, is_negative: bool) -> tuple[bool, Figure]:
    """Whether it shows a date, and a zero as it shows a figure. A quoted % is only a word."""
    sections = re.findall(r'(?:"[^"]*"|\\.|[^;])+', number_format) or [""]
    if re.search(r"\[<=?0\]", sections[0]):
        sections[:2] = reversed(sections[:2])
    has_own_format = is_negative and len(sections) > 1
    section = sections[1] if has_own_format else sections[0]
    codes = _LITERAL.sub("", section)
    literals = "".join("".join(found) for found in _LITERAL.findall(section))
    decimals, thousands = re.search(r"\.(0*)", codes), re.search(r"[0#](,+)(?![0#,])", codes)
    label = " ".join(re.sub(r"[-()]", " ", literals).split())
    # As it is shown: without colours and padding, and with any digit among its words made a letter.
    shown = _LITERAL.sub(lambda found: re.sub(r"[\d#?]", "x", "".join(found.groups(""))), section)
    is_turned = not is_negative and _shows_a_negative(shown)
    if is_turned and not label.strip("$ "):
        label, is_turned = SHOWN_NEGATIVE, False
    elif not is_turned and re.search(r"\[\$\$-(0?409|en-US)\]", section):
        label = US_LOCALE
    return bool(re.search("[dmyhs]", codes, re.IGNORECASE)), Figure(
        ZERO,
        percent="%" in codes,
        digits=len(codes) if set(codes) == {"0"} else 0,
        places=(len(decimals[1]) if decimals else 0) - 3 * (len(thousands[1]) if thousands else 0),
        label=label,
        has_own_format=has_own_format,
        is_turned=is_turned,
    )


def _shows_a_negative(shown: str) -> bool:
    """Whether it has brackets around the digits, or a minus at either end of them."""
    before, after = re.split(r"(?:[#0?].*)?[#0?]|General|$", shown, maxsplit=1)
    if before == shown:
        return False
    is_bracketed = before.count("(") > before.count(")")
    return is_bracketed or bool(re.search(r"^[$ ]*[-−]|\$ ?[-−]$", before) or _MINUS.match(after))


def comment_text(comment: str) -> str:
    """Without what Excel adds to it."""
    notice = _NOTICE.match(comment)
    return " ".join(comment[notice.end() :].split()) if notice else _AUTHOR.sub("", comment)


@contextmanager
def refusing_damage() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # They are about features that hold no data.
            yield
    except BadFile:
        raise
    except Exception as error:  # No one exception stands for a damaged file.
        raise BadFile(
            f"the file is damaged, has a password or is not an Excel workbook. {SAVE_AS}"
        ) from error


def gather(file: str, rows: Iterable[Row], progress: Progress) -> list[Row]:
    """The rows that are not blank."""
    gathered: list[Row] = []
    count_of_cells = 0
    for count, row in enumerate(rows, start=1):
        count_of_cells += len(row.cells)
        if max(count, row.number) > limits.ROWS:
            raise too_large("rows", limits.ROWS)
        if count_of_cells > limits.CELLS:
            raise too_large("cells", limits.CELLS)
        if any(row.cells):
            gathered.append(row)
        if row.number % ROWS_PER_REPORT == 0:
            progress(f"Reading {file}", row.number, None)
    return gathered
