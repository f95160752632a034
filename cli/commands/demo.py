"""`ledger demo`."""

from pathlib import Path
from typing import Annotated

import typer

from cli.output import emit, say
from ledger.host.shell import quoted
lazy from ledger.sample import build_sample
lazy from projections.statements.sample import beside_the_filing


def demo(directory: Annotated[Path, typer.Argument(metavar="DIR")] = Path("demo")) -> None:
    """Build a real utility's books, to explore.

    They go in DIR/ledger.db, with their input files beside them.
    """
    books, sample = build_sample(directory)
    with books.read() as view:
        emit(beside_the_filing(view, sample))
    commands = [f"cd {quoted(directory)}", *(f"ledger {c}" for c in sample.try_next)]
    say(f"\nThe books are in {books.name}, with their input files. Try:\n")
    say("\n".join(f"    {command}" for command in commands))
