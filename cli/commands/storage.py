"""Moving, rebuilding and upgrading the stored books."""

from pathlib import Path
from typing import Annotated

import typer

from cli.options import DEFAULT_DB, Db, DryRun
from cli.output import progress_bar, say, warn
lazy from ledger.books import Books

ExportFile = Annotated[Path, typer.Argument(metavar="FILE.jsonl")]


def export(file: ExportFile, db: Db = DEFAULT_DB) -> None:
    """Verify the log, and write it as JSON Lines."""
    with progress_bar() as progress:
        count, seal = exported = Books(db, progress=progress).export(file)
    say(f"Exported {count:,} events to {file}. The log verifies.\nSeal of the whole log: {seal}")
    if exported.kept:
        warn(f"These books do not continue the export that was there. It is now {exported.kept}.")


def restore(file: ExportFile, db: Db = DEFAULT_DB, dry_run: DryRun = False) -> None:
    """Fill an empty database from an export."""
    with progress_bar() as progress:
        books = Books(db, progress=progress)
        count = books.restore(file, dry_run=dry_run)
    say(f"{'Would restore' if dry_run else 'Restored'} {count:,} verified events to {books.name}.")


def rebuild(db: Db = DEFAULT_DB, dry_run: DryRun = False) -> None:
    """Remake all that is derived from the log."""
    with progress_bar() as progress:
        count = Books(db, progress=progress).rebuild(dry_run=dry_run)
    say(f"{'Would rebuild' if dry_run else 'Rebuilt'} the read tables from {count:,} events.")


def upgrade(db: Db = DEFAULT_DB, dry_run: DryRun = False) -> None:
    """Bring books to this release's format.

    The first write does this too, unless its role on PostgreSQL may not.
    """
    books = Books(db)
    if books.upgrade(dry_run=dry_run):
        say(f"{'Would upgrade' if dry_run else 'Upgraded'} {books.name}. Its seals are unchanged.")
    else:
        say(f"{books.name} is already in this release's format.")
