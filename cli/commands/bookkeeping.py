"""The commands that change the books."""

from pathlib import Path
from typing import Annotated

import typer

from cli.options import (
    DEFAULT_DB,
    DateOrderOption,
    Db,
    DecimalMarkOption,
    DryRun,
    Format,
    Printed,
    PriorPeriod,
    pairs,
)
from cli.output import already_done, emit, emit_outcome, progress_bar, say
from cli.parameters import argument, flag, month_argument, month_option, option
from ledger.model.months import Month
lazy from ledger.bookkeeping.closing import MonthIncomplete
lazy from ledger.books import Books
lazy from projections.outcomes.writes import DRY_RUN, closed, posted, year_closed
lazy from projections.statements.balances import balances

Replaces = Annotated[
    list[int] | None, option("POSITION", "A fact to swap out for a new row. May be repeated.")
]
Keeps = Annotated[
    list[int] | None, option("POSITION", "A fact that stays, though a new row is like it.")
]


def init(
    books_file: Annotated[Path, typer.Argument(metavar="BOOKS.toml")],
    db: Db = DEFAULT_DB,
    dry_run: DryRun = False,
) -> None:
    """Open new books with their opening balances."""
    books = Books(db)
    books.init(books_file, dry_run=dry_run)
    if dry_run:
        say(f"Would open books in {books.name}. {DRY_RUN}")
        return
    opened = f"Opened books in {books.name}."
    with already_done(opened), books.read() as view:
        emit(balances(view))
    say(f"{opened} `ledger template` writes a workbook to fill in and post.")


def post(
    files: Annotated[list[Path], argument("FILE", "CSV, TSV, XLSX or XLS.")],
    correct: Annotated[
        bool, flag("--correct", "Replace posted rows that these differ from.")
    ] = False,
    replaces: Replaces = None,
    keeps: Keeps = None,
    reason: Annotated[str, option("TEXT", "Why. Needed to change a closed month.")] = "",
    prior_period: PriorPeriod = False,
    hash_only: Annotated[
        bool, flag("--hash-only", "Keep no copy of these files in the books.")
    ] = False,
    sheet: Annotated[
        list[str] | None, option("NAME=KIND", "What a sheet holds. The others are then left out.")
    ] = None,
    column: Annotated[
        list[str] | None, option("TITLE=FIELD", "What a column is, or ignore.")
    ] = None,
    mark: Annotated[
        list[str] | None, option("TEXT=MEANING", "What a word means: post, skip, USD, credit...")
    ] = None,
    fill: Annotated[
        list[str] | None, option("FIELD=VALUE", "What a sheet leaves out: exchange_rate=1.35.")
    ] = None,
    through: Annotated[Month | None, month_option("The last month of actuals.")] = None,
    remember: Annotated[
        bool, flag("--remember", "Keep --sheet, --column and --mark for next time.")
    ] = False,
    date_order: DateOrderOption = None,
    decimal_mark: DecimalMarkOption = None,
    db: Db = DEFAULT_DB,
    dry_run: DryRun = False,
    format: Printed = "table",
) -> None:
    """Record facts: all of the files, or nothing.

    The header tells each file's kind, and rows already posted are skipped. Where a file leaves
    something open, nothing is posted, and the question shows the option that answers it.

    To correct an opening balance, edit the books' TOML file and post it with --correct.
    """
    sheets: dict[str, list[str]] = {}
    for name, kind in pairs("--sheet", sheet):
        sheets.setdefault(name, []).append(kind)
    with progress_bar() as progress:
        outcome = Books(db, progress=progress).post(
            *files,
            correct=correct,
            replaces=replaces or (),
            reason=reason,
            date_order=date_order,
            decimal_mark=decimal_mark,
            sheets=sheets,
            columns=dict(pairs("--column", column)),
            marks=dict(pairs("--mark", mark)),
            fill=dict(pairs("--fill", fill)),
            through=through,
            keeps=keeps or (),
            remember=remember,
            prior_period=prior_period,
            hash_only=hash_only,
            dry_run=dry_run,
        )
    emit_outcome(posted(outcome, dry_run), Format(format))


def reverse(
    positions: Annotated[list[int], argument("POSITION", "From the log.")],
    reason: Annotated[str, option("TEXT", "Why.")],
    prior_period: PriorPeriod = False,
    db: Db = DEFAULT_DB,
    dry_run: DryRun = False,
    format: Printed = "table",
) -> None:
    """Cancel posted facts with new events."""
    outcome = Books(db).reverse(
        *positions, reason=reason, prior_period=prior_period, dry_run=dry_run
    )
    emit_outcome(posted(outcome, dry_run), Format(format))


def reinstate(
    position: Annotated[int, argument("POSITION", "Of the reversed fact.")],
    reason: Annotated[str, option("TEXT", "Why.")],
    replaces: Replaces = None,
    keeps: Keeps = None,
    prior_period: PriorPeriod = False,
    db: Db = DEFAULT_DB,
    dry_run: DryRun = False,
    format: Printed = "table",
) -> None:
    """Put a reversed fact back in force."""
    outcome = Books(db).reinstate(
        position,
        reason=reason,
        replaces=replaces or (),
        keeps=keeps or (),
        prior_period=prior_period,
        dry_run=dry_run,
    )
    emit_outcome(posted(outcome, dry_run), Format(format))


def close_month(
    month: Annotated[Month | None, month_argument()] = None,
    through: Annotated[Month | None, month_option("Close every month up to this.")] = None,
    db: Db = DEFAULT_DB,
    dry_run: DryRun = False,
    format: Printed = "table",
) -> None:
    """Book a month's variances and interest.

    With no month named, it closes every month that has ended, in order, and stops with exit code 1
    at an incomplete one. It is safe to kill, to repeat and to run twice at once.
    """
    if month and through:
        raise typer.BadParameter("Name a month or use --through, not both.")
    incomplete = None
    try:
        outcome = Books(db).close_month(month, through=through, dry_run=dry_run)
    except MonthIncomplete as refusal:
        incomplete, outcome = refusal, refusal.outcome
    report = closed(outcome, dry_run)
    if outcome.seals:
        emit_outcome(report, Format(format))
    elif format != "table":
        emit(report, Format(format))
    if outcome.seals and format != "table":
        say("\n".join(report.notes))
    if incomplete:
        raise incomplete
    if not outcome.seals and (named := month or through):
        say(f"{named.name} is already closed. Nothing was changed.")
    elif not outcome.seals:
        say(f"Nothing is due: the open month, {outcome.open_month.name}, has not ended.")


def close_year(
    year: Annotated[int, argument("YEAR", "The year in which it ends.")],
    reason: Annotated[str, option("TEXT", "A note, such as the audit report's date.")] = "",
    db: Db = DEFAULT_DB,
    dry_run: DryRun = False,
    format: Printed = "table",
) -> None:
    """Fix a fiscal year's audited balances.

    They are its restated balances, as known now. A year closes once, so wait for the audit's last
    adjustment, and try --dry-run first.
    """
    outcome = Books(db).close_year(year, reason=reason, dry_run=dry_run)
    emit_outcome(year_closed(outcome, dry_run), Format(format))
