"""The month end's checks: findings, sign-off and the tie to the general ledger."""

import re
from datetime import date
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from cli.options import (
    DEFAULT_DB,
    AsOf,
    DateOrderOption,
    Db,
    DecimalMarkOption,
    DryRun,
    Format,
    KnownAt,
    Mapping,
    Out,
    OutputFormat,
    Restated,
    iso_date,
    pairs,
)
from cli.output import chosen_format, deliver, emit, refuse_to_overwrite, say
from cli.parameters import argument, flag, month_argument, month_option, option
from ledger.model.money import ZERO
from ledger.model.months import Month
from ledger.model.names import name_key
lazy from ledger.books import Books
lazy from ledger.reading import registers
lazy from ledger.reading.view import read_books
lazy from projections.audit.wording import describe_policy
lazy from projections.month_end.findings import check as check_report
lazy from projections.month_end.reconciliation import reconciled, verdict
lazy from projections.outcomes.writes import DRY_RUN


def _dollars(text: str) -> Decimal:
    if not re.fullmatch(r"[0-9]{0,9}(\.[0-9]{1,2})?", text) or not text:
        raise typer.BadParameter(f'"{text}" is not an amount in dollars, such as 0.01.')
    return Decimal(text)


def check(
    as_of: AsOf = None,
    known_at: KnownAt = None,
    db: Db = DEFAULT_DB,
    format: OutputFormat = None,
    out: Out = None,
) -> None:
    """List what looks wrong. The exit code is 1 while anything does."""
    with read_books(db, known_at) as view:
        report = check_report(view, as_of)
    emit(report, format, out)
    raise typer.Exit(1 if report.rows else 0)


def accept(
    rule: Annotated[str, argument("RULE", "As `ledger check` names it.")],
    reason: Annotated[str, option("TEXT", "Why it is right as it is.")],
    account: Annotated[str, option("CODE", "Only this account's.")] = "",
    month: Annotated[Month | None, month_option("Only this month's.")] = None,
    about: Annotated[str, option("TEXT", "Only those with these words, such as a position.")] = "",
    db: Db = DEFAULT_DB,
    dry_run: DryRun = False,
) -> None:
    """Accept a rule's findings, until their figures change."""
    for each in Books(db).accept(
        rule, reason=reason, account=account, month=month, about=about, dry_run=dry_run
    ):
        say(f"{'Would accept' if dry_run else 'Accepted'}, for {each.month}: {each.message}")


def sign_off(
    month: Annotated[Month, month_argument()],
    reason: Annotated[str, option("TEXT", "A note on the review.")] = "",
    known_at: Annotated[
        str | None, option("WHEN", "What you reviewed: refuse if it has changed since.")
    ] = None,
    db: Db = DEFAULT_DB,
    dry_run: DryRun = False,
) -> None:
    """Approve a month's facts, as someone who posted none."""
    signed = Books(db).sign_off(month, known_at=known_at, reason=reason, dry_run=dry_run)
    if not signed.is_new:
        say(f"{signed.author} has already signed off {month.name}. Nothing was changed.")
    else:
        say(
            f"{signed.author} {'would sign' if dry_run else 'signed'} off {month.name} at position "
            f"{signed.position}. A later change to its facts or amounts voids this."
        )


def policy(
    require_sign_off: Annotated[
        bool | None,
        flag("--require-sign-off/--no-require-sign-off", "Whether closing waits for a reviewer."),
    ] = None,
    keep_files: Annotated[
        bool | None, flag("--keep-files/--no-keep-files", "Whether posted files go in the books.")
    ] = None,
    reason: Annotated[str, option("TEXT", "Why. Needed to stop requiring sign-off.")] = "",
    db: Db = DEFAULT_DB,
    dry_run: DryRun = False,
) -> None:
    """Show or set the books' controls."""
    if require_sign_off is None and keep_files is None:
        with Books(db).read() as view:
            deliver(f"In these books, {describe_policy(registers.policy(view))}.\n".encode(), None)
        return
    now = Books(db).set_policy(
        keeps_files=keep_files, requires_sign_off=require_sign_off, reason=reason, dry_run=dry_run
    )
    said = f"From now on, {describe_policy(now)}."
    say(f"{said} {DRY_RUN}" if dry_run else said)


def reconcile(
    file: Annotated[Path, argument("FILE", "A trial balance, or month, account, balance.")],
    as_of: Annotated[
        date | None, option("DATE", "By default, that in its title.", read=iso_date)
    ] = None,
    mapping: Mapping = None,
    tolerance: Annotated[
        Decimal | None, option("DOLLARS", "Let differences up to this pass.", read=_dollars)
    ] = None,
    despite_title: Annotated[
        bool, flag("--despite-title", "The date in the file's title is wrong.")
    ] = False,
    record: Annotated[bool, flag("--record", "Keep the result in the log.")] = False,
    reasons: Annotated[
        list[str] | None, option("[ACCOUNT=]TEXT", "To record a difference.", "--reason")
    ] = None,
    column: Annotated[
        list[str] | None, option("TITLE=FIELD", "What a column is: balance, account, ignore...")
    ] = None,
    known_at: KnownAt = None,
    restated: Restated = False,
    date_order: DateOrderOption = None,
    decimal_mark: DecimalMarkOption = None,
    db: Db = DEFAULT_DB,
    format: OutputFormat = None,
    out: Out = None,
) -> None:
    """Compare the books with the general ledger, or with an old spreadsheet.

    The exit code is 1 if they differ.
    """
    if record and known_at:
        raise typer.BadParameter("Only the books as they now are can be tied. Drop --known-at.")
    if reasons and not record:
        raise typer.BadParameter("A reason is kept only in a recorded tie. Add --record.")
    refuse_to_overwrite("--out", out, [file, mapping] if mapping else [file])
    format, books = chosen_format(format, out), Books(db)
    compare = partial(
        books.reconcile,
        file,
        as_of=as_of,
        despite_title=despite_title,
        mapping=mapping,
        tolerance=tolerance or ZERO,
        columns=list(pairs("--column", column)),
        date_order=date_order,
        decimal_mark=decimal_mark,
        known_at=known_at,
        restated=restated,
    )
    # It is shown before it is recorded: a file that cannot be written must not follow a commit.
    outcome = compare()
    if record and outcome.as_of is None:
        compare(record=True)  # Not a trial balance: have it refused before a report is written.
    with books.read(outcome.known_at) as view:
        report = reconciled(view, outcome)
    emit(report, format, out)
    if format is not Format.TABLE or out:  # CSV holds only the figures.
        causes = (row for table in report.tables if table.name == "causes" for row in table.rows)
        said = [f"{row['gl_accounts']}: {row['cause']}" for row in causes]
        say("\n".join([f"{verdict(outcome)}.", *said]))
    if record:
        given = _by_account(reasons or [], [row.gl_account for row in outcome.rows])
        outcome = compare(record=True, reason=given.pop("", ""), reasons=given)
        say(f"Recorded at position {outcome.position} of the log.")
    raise typer.Exit(0 if outcome.agrees else 1)


def _by_account(reasons: list[str], accounts: list[str]) -> dict[str, str]:
    """The reasons typed as ACCOUNT=TEXT. Any other is for all, and goes under no name."""
    given = {}
    for reason in reasons:
        account, _, text = reason.partition("=")
        if name_key(account) in map(name_key, accounts):
            given[account] = text
        else:
            given[""] = reason
    return given
