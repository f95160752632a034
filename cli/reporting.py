"""What every report on the books does: take the shared options, open, project and print."""

from collections.abc import Callable
from dataclasses import replace
from inspect import Parameter, Signature, signature
from pathlib import Path
from typing import Any, Concatenate

from cli.options import DEFAULT_DB, Db, KnownAt, Out, OutputFormat
from cli.output import emit, refuse_to_overwrite
from projections.report import Report
lazy from ledger.reading.view import View, read_books

type BooksView = View
"""For a command's first parameter. Typer reads its annotations, and this one loads nothing."""
_LAST_IN_HELP = ("as_of", "known_at", "restated", "db", "format", "out")


def on_the_books(project: Callable[Concatenate[View, ...], Report]) -> Callable[..., None]:
    """Make a command of a function from the books, and options of its own, to a report."""

    def command(
        known_at: KnownAt = None,
        db: Db = DEFAULT_DB,
        format: OutputFormat = None,
        out: Out = None,
        **own: Any,
    ) -> None:
        refuse_to_overwrite("--out", out, [path for path in own.values() if isinstance(path, Path)])
        with read_books(db, known_at) as view:
            report = project(view, **own)
        warnings = dict.fromkeys([*view.warnings, *report.warnings])
        emit(replace(report, warnings=[*warnings]), format, out)

    # Typer reads a command's name, help and options from these attributes.
    _view, *own = signature(project).parameters.values()
    *shared, _own = signature(command).parameters.values()
    parameters = sorted([*own, *shared], key=_place_in_help)
    command.__name__, command.__doc__ = project.__name__, project.__doc__
    vars(command)["__signature__"] = Signature(parameters)
    return command


def _place_in_help(parameter: Parameter) -> int:
    return _LAST_IN_HELP.index(parameter.name) if parameter.name in _LAST_IN_HELP else -1
