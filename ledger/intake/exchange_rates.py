"""Canadian dollars per US dollar, from a Bank of Canada download."""

import re
from datetime import date
from decimal import Decimal
from itertools import takewhile
from pathlib import Path

from ledger.errors import BadInput, Problem
from ledger.intake import limits
from ledger.intake.cells import Row, Sheet, quoted, text_of
from ledger.intake.files.documents import open_document

_SERIES = ("FXUSDCAD", "IEXE0101")
"""The daily rate, and the noon rate that it replaced in 2017."""
_NO_RATE = ("", "bank holiday", "not available", "n/a", "na")


def read_exchange_rates(path: Path) -> dict[date, Decimal]:
    """The rate of each day on which the Bank published one."""
    sheet = next(s for s in open_document(path, score=lambda cells: 0).sheets if s.rows)
    if (rates := exchange_rates_in(sheet)) is None:
        message = (
            f"there is no header with date and {' or '.join(_SERIES)}. "
            "Download the US dollar's daily rates from the Bank of Canada as CSV."
        )
        raise BadInput([Problem(message, path.name)])
    return rates


def exchange_rates_in(sheet: Sheet) -> dict[date, Decimal] | None:
    """The rates in a sheet, or None if it is no such download."""
    if not (start := next(filter(_is_header, sheet.rows[: 2 * limits.ROWS_ABOVE_HEADER]), None)):
        return None
    columns = [start.cells.index(series) for series in _SERIES if series in start.cells]
    rates, problems = {}, []
    below = sheet.rows[sheet.rows.index(start) + 1 :]
    for row in takewhile(lambda row: row.at(0) != "ERRORS", below):
        day, texts = text_of(row.at(0)), (text_of(row.at(at)) for at in columns)
        if text := next((text for text in texts if text.casefold() not in _NO_RATE), None):
            try:
                rates[date.fromisoformat(day)] = _rate(text)
            except ValueError:
                message = (
                    f"{quoted(day)} and {quoted(text)} are not a date and a rate, such as "
                    "2017-01-03 and 1.3435. Use the file as it was downloaded."
                )
                problems.append(Problem(message, sheet.file, row=row.number))
    if problems:
        raise BadInput(problems)
    return rates


def _is_header(row: Row) -> bool:
    return text_of(row.at(0)).casefold() == "date" and any(s in row.cells for s in _SERIES)


def _rate(text: str) -> Decimal:
    if not re.fullmatch(r"[0-9](\.[0-9]+)?", text) or not Decimal(text):
        raise ValueError(text)
    return Decimal(text)
