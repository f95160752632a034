"""Options that several commands share, so that each is spelled and explained once."""

from collections.abc import Iterator
from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Literal

import typer

from cli.parameters import flag, month_option, option
from ledger.errors import Refusal
from ledger.intake.layout import DateOrder, DecimalMark
from ledger.model.months import Month

DEFAULT_DB = "ledger.db"


class Format(StrEnum):
    TABLE = "table"
    CSV = "csv"
    JSON = "json"
    XLSX = "xlsx"


def iso_date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise Refusal(
            f'"{text}" is not a date. Write it as YYYY-MM-DD, such as 2012-04-30.'
        ) from None


Db = Annotated[
    str,
    typer.Option(
        "--db", envvar="LEDGER_DB", metavar="PATH|URL", help="The books: a file or PostgreSQL URL."
    ),
]
OutputFormat = Annotated[
    Format | None, flag("--format", "By default a table, or what the --out file's ending says.")
]
Out = Annotated[Path | None, option("FILE", "Write to this file instead.")]
AsOf = Annotated[
    date | None,
    option("DATE", "The accounting date, included. By default the last close.", read=iso_date),
]
KnownAt = Annotated[
    str | None,
    option("WHEN", "Use only what had been recorded by a log position, a date or a time."),
]
Restated = Annotated[bool, flag("--restated", "As if every correction had been known on time.")]
FromMonth = Annotated[Month | None, month_option("First month.", "--from")]
ToMonth = Annotated[Month | None, month_option("Last month.", "--to")]
DryRun = Annotated[bool, flag("--dry-run", "Show what would happen, and change nothing.")]
DateOrderOption = Annotated[
    DateOrder | None,
    flag("--date-order", "How to read 01/02/2012, where the file does not settle it."),
]
DecimalMarkOption = Annotated[
    DecimalMark | None,
    flag("--decimal-mark", "How to read 1,000, where the file does not settle it."),
]
Mapping = Annotated[
    Path | None, option("FILE", "Your general ledger's account for each account number.")
]
PriorPeriod = Annotated[
    bool, flag("--prior-period", "Acknowledge that this changes an audited year.")
]
FiscalYear = Annotated[int, option("YEAR", "The year in which it ends.")]
Printed = Annotated[
    Literal["table", "csv", "json"], flag("--format", "How to print what was done.")
]
"""A writer takes no --out: a file that cannot be written must not follow a commit."""


def pairs(option: str, answers: list[str] | None) -> Iterator[tuple[str, str]]:
    for answer in answers or ():
        text, _, meaning = (part.strip() for part in answer.rpartition("="))
        if not text or not meaning:
            raise typer.BadParameter(
                f'"{answer}" needs a word on each side of =.', param_hint=option
            )
        yield text, meaning
