"""A command never writes over a file that it reads, or one that people may have edited."""

import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

import typer

from ledger.errors import Refusal


def refuse_to_overwrite(option: str, target: Path | None, inputs: Iterable[Path]) -> None:
    if target is None:
        return
    for path in inputs:
        with suppress(OSError):  # What does not exist cannot be lost.
            if target.samefile(path):
                raise typer.BadParameter(
                    f"{option} needs a file of its own, and this command reads {target}. "
                    "Choose another name."
                )


def check_new_file(path: Path, ending: str) -> None:
    """Refuse a file that exists, where it is one that people go on to edit."""
    if path.suffix.lower() != ending:
        raise Refusal(f"{path} does not end in {ending}. Name a file that does.")
    if os.path.lexists(path):
        raise Refusal(f"{path} already exists, and may have been edited. Name another file.")
