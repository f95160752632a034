"""The audit trail."""

import os
from pathlib import Path
from typing import Annotated

import typer

from cli.options import DEFAULT_DB, AsOf, Db, Out, OutputFormat, Restated
from cli.output import emit, progress_bar
from cli.parameters import argument, month_argument, month_option, option
from cli.reporting import BooksView, on_the_books
from ledger.model.months import Month
from projections.report import Report
lazy from ledger.intake.files.documents import read_bytes
lazy from ledger.intake.limits import FILE_BYTES
lazy from ledger.proof.seals import seals_in_file
lazy from ledger.proof.verification import verify_books
lazy from projections.audit.changes import changes as changes_report
lazy from projections.audit.explanation import explain as explain_report
lazy from projections.audit.log import event_filter
lazy from projections.audit.log import log as log_report
lazy from projections.audit.proof import proof


@on_the_books
def log(
    view: BooksView,
    account: Annotated[str | None, option("CODE", "Only this account.")] = None,
    month: Annotated[Month | None, month_option("Only this month.")] = None,
    kind: Annotated[
        list[str] | None, option("KIND", "Such as purchases, reversal or close. May be repeated.")
    ] = None,
    author: Annotated[str | None, option("PERSON", "Only what this person recorded.")] = None,
    last: Annotated[
        int | None, typer.Option(min=1, max=10**9, metavar="N", help="Only the newest N.")
    ] = None,
    as_of: AsOf = None,
) -> Report:
    """List events, with who recorded each, when and why."""
    return log_report(view, event_filter(view, account, month, kind or (), author, as_of), last)


@on_the_books
def explain(
    view: BooksView,
    account: Annotated[str, argument("ACCOUNT", "Such as pgcva.")],
    month: Annotated[Month, month_argument()],
    as_of: AsOf = None,
    restated: Restated = False,
) -> Report:
    """Work out an account's month, down to file and row."""
    return explain_report(view, account, month, as_of, restated)


@on_the_books
def changes(
    view: BooksView,
    since: Annotated[str, option("WHEN", "A log position, a date or a time.")],
    as_of: AsOf = None,
) -> Report:
    """Show what was posted since, and what it moved."""
    return changes_report(view, since, as_of)


def verify(
    seal: Annotated[
        str | None, option("HASH", "A seal kept elsewhere, or its file, to find in the log.")
    ] = None,
    db: Db = DEFAULT_DB,
    format: OutputFormat = None,
    out: Out = None,
) -> None:
    """Re-prove the books from their first event."""
    if seal and os.path.exists(seal):  # noqa: PTH110 - A Path raises if the text is too long.
        seal = seals_in_file(seal, read_bytes(Path(seal), FILE_BYTES))
    with progress_bar() as progress:
        verified = verify_books(db, seal, progress)
    emit(proof(verified), format, out)
