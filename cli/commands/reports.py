"""The everyday reports."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from cli.options import (
    DEFAULT_DB,
    AsOf,
    Db,
    DryRun,
    FiscalYear,
    Format,
    FromMonth,
    KnownAt,
    Mapping,
    Out,
    Restated,
    ToMonth,
)
from cli.output import deliver, emit, refuse_to_overwrite, say, warn
from cli.parameters import argument, flag, option
from cli.reporting import BooksView, on_the_books
from ledger.errors import Refusal
from ledger.host.files import write_together
from projections.general_ledger.formats import GeneralLedger
from projections.report import Report
lazy from ledger.books import Books
lazy from ledger.reading.scope import scope
lazy from ledger.reading.view import read_books
lazy from ledger.reconciling.mapping import read_mapping
lazy from projections.general_ledger.export import checked_mapping, journal_files
lazy from projections.general_ledger.mapped import mapped_balances, mapped_journal
lazy from projections.month_end.status import status as status_report
lazy from projections.schedules.schedule import schedule as schedule_report
lazy from projections.statements.balances import balances as balances_report
lazy from projections.statements.continuity import continuity as continuity_report
lazy from projections.statements.journal import journal as journal_report
lazy from projections.statements.year_end import year_end_journal

if TYPE_CHECKING:
    JournalFormat = str
else:
    JournalFormat = StrEnum("JournalFormat", [each.value for each in (*Format, *GeneralLedger)])


@on_the_books
def status(view: BooksView, as_of: AsOf = None) -> Report:
    """Show the last close and what the open month lacks.

    Also the rates in force, and corrections waiting to be booked.
    """
    return status_report(view, as_of)


@on_the_books
def balances(
    view: BooksView, as_of: AsOf = None, restated: Restated = False, mapping: Mapping = None
) -> Report:
    """Show each account's balance on a date."""
    if not mapping:
        return balances_report(view, as_of, restated)
    return mapped_balances(view, as_of, restated, read_mapping(mapping))


def journal(
    first: FromMonth = None,
    last: ToMonth = None,
    year_end: Annotated[
        int | None, option("YEAR", "A closed year's adjusting entries instead.")
    ] = None,
    as_of: AsOf = None,
    known_at: KnownAt = None,
    mapping: Mapping = None,
    db: Db = DEFAULT_DB,
    format: Annotated[
        JournalFormat | None, flag("--format", "A report, or a file to import.")
    ] = None,
    out: Out = None,
) -> None:
    """Show the entries, or export them to a general ledger."""
    if year_end is not None and (first or last or as_of):
        raise typer.BadParameter(
            "--year-end has its own dates. Leave out --from, --to and --as-of."
        )
    accounts = None
    if mapping:
        accounts = read_mapping(mapping)
    if format not in list(GeneralLedger):
        with read_books(db, known_at) as view:
            report = (
                journal_report(view, first, last, as_of)
                if year_end is None
                else year_end_journal(view, year_end)
            )
        if mapping and accounts:
            refuse_to_overwrite("--out", out, [mapping])
            report = mapped_journal(report, accounts)
        emit(report, Format(format) if format else None, out)
        return

    if out and mapping and out.resolve() == mapping.resolve():
        raise Refusal(f"{out} is the mapping file. Name another file with --out.")
    with read_books(db, known_at) as view:
        what = scope(view, as_of, first, last) if year_end is None else year_end
        files, warnings = journal_files(view, what, str(format), accounts, out)
    write_together({path: data for path, data in files.items() if path})
    for path, data in files.items():
        if path:
            say(f"Wrote {path}.")
        else:
            deliver(data, None)
    warn(*warnings)


def mapping(
    file: Annotated[Path, argument("FILE", "As for `journal --mapping`.")],
    format: Annotated[GeneralLedger, typer.Option(help="The general ledger that it is for.")],
    db: Db = DEFAULT_DB,
    dry_run: DryRun = False,
) -> None:
    """Remember your general ledger's accounts.

    Exports in that format, and `reconcile`, then need no --mapping.
    """
    given = read_mapping(file)
    checked = checked_mapping(given, format)
    if Books(db).remember_mapping(checked, dry_run=dry_run):
        say(
            f"{'Would map' if dry_run else 'Mapped'} {len(checked.accounts)} accounts for {format}."
        )
    else:
        say("The books have this mapping already.")
    warn(*given.warnings)


@on_the_books
def schedule(
    view: BooksView,
    name: Annotated[
        str, argument("NAME", "pgcva, gpra, pgtva, reda, gcdrva, riders, supply or your own.")
    ],
    first: FromMonth = None,
    last: ToMonth = None,
    as_of: AsOf = None,
    restated: Restated = False,
) -> Report:
    """Show an account, or the gas supply, month by month."""
    return schedule_report(view, name, first, last, as_of, restated)


@on_the_books
def continuity(
    view: BooksView, fiscal_year: FiscalYear, as_of: AsOf = None, restated: Restated = False
) -> Report:
    """Show a fiscal year from opening to closing."""
    return continuity_report(view, fiscal_year, as_of, restated)
