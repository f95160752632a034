"""Source documents, and the pack that takes them to the auditor."""

from pathlib import Path
from typing import Annotated

import typer

from cli.options import DEFAULT_DB, Db, DryRun, FiscalYear, Format, Printed
from cli.output import deliver, emit, progress_bar, say, warn
from cli.parameters import argument, option
lazy from ledger.books import Books
lazy from projections.audit.pack.archive import write_pack
lazy from projections.audit.sources import sources

_WHICH = "A fact's place in the log, or the start of a file's SHA-256."


def source(
    which: Annotated[str | None, argument("POSITION", _WHICH)] = None,
    out: Annotated[Path | None, option("FILE", "Write the file here.")] = None,
    db: Db = DEFAULT_DB,
    format: Printed = "table",
) -> None:
    """Give back the file that a fact came from.

    Without --out, it lists the fact's documents, or else all of them.
    """
    if out and not which:
        raise typer.BadParameter("Name the position whose file you want.", param_hint="--out")
    if out and which:
        deliver(Books(db).source(which), out)
        say(f"Wrote {out}. It matches the hash in the log.")
        return
    with Books(db).read() as view:
        report = sources(view, which)
    emit(report, Format(format))


def attach(
    files: Annotated[list[Path], argument("FILE", "Of any kind.")],
    to: Annotated[
        int | None, typer.Option(min=1, metavar="POSITION", help="The fact that they support.")
    ] = None,
    reason: Annotated[str, option("TEXT", "A note, such as what they are.")] = "",
    db: Db = DEFAULT_DB,
    dry_run: DryRun = False,
) -> None:
    """Add an invoice or an order to a fact.

    Without --to, it supplies posted files of which the books have only the hash.
    """
    names, warnings = Books(db).attach(*files, to=to, reason=reason, dry_run=dry_run)
    done = f"{'Would attach' if dry_run else 'Attached'} {', '.join(names)}"
    say(f"{done}{f' to position {to}' if to else ''}." if names else "Nothing new to attach.")
    warn(*warnings)


def remove_source(
    which: Annotated[str, argument("POSITION", _WHICH)],
    reason: Annotated[str, option("TEXT", "Why.")],
    db: Db = DEFAULT_DB,
    dry_run: DryRun = False,
) -> None:
    """Delete a kept file. Its hash and its facts stay."""
    name = Books(db).remove_source(which, reason=reason, dry_run=dry_run)
    say(
        f"{'Would remove' if dry_run else 'Removed'} {name} from the books. Earlier copies, "
        "exports and audit packs still hold it."
    )


def audit_pack(
    fiscal_year: FiscalYear,
    out: Annotated[Path, option("FILE.zip", "The zip to write.")],
    db: Db = DEFAULT_DB,
) -> None:
    """Verify the books, and zip a year for the auditor."""
    if out.suffix.lower() != ".zip":
        raise typer.BadParameter("The pack is a zip. End its name in .zip.", param_hint="--out")
    with progress_bar() as progress:
        packed = write_pack(db, fiscal_year, out, progress)
    say(f"Wrote {out}. Unpack it and open index.html.\nSeal of the whole log: {packed.seal}")
    warn(*packed.warnings)
