"""What a Unix shell would have done to file names, which Windows leaves to the program.

Typer's own version rewrites every argument, even a reason or the name of a file that exists.
"""

import os
from contextlib import suppress
from glob import glob
from pathlib import Path
from typing import Any

import typer
from typer.core import TyperArgument, TyperGroup, TyperOption


def expand_file_names(group: TyperGroup) -> None:
    for command in group.commands.values():
        for parameter in command.params:
            assert isinstance(parameter, TyperArgument | TyperOption)
            if parameter.type_descriptor.is_path:
                parameter.callback = _expanded


def _expanded(_context: object, parameter: Any, typed: Any) -> Path | list[Path] | None:
    if typed is None:
        return None
    if parameter.param_type_name == "option":
        return _from_home(typed)
    if parameter.nargs != 1:
        return [path for each in typed for path in _matches(each)]
    match, *others = _matches(typed)
    if others:
        raise typer.BadParameter(f"{typed} matches {len(others) + 1} files. Name one.")
    return match


def _matches(typed: Path) -> list[Path]:
    path = _from_home(typed)
    if os.path.lexists(path):
        return [path]
    # Only * and ? are wildcards there: brackets are common in the names of downloads.
    found = glob(str(path).replace("[", "[[]"), recursive=True)  # noqa: PTH207
    return [Path(name) for name in sorted(found)] or [path]


def _from_home(typed: Path) -> Path:
    if typed.parts[:1] == ("~",):
        with suppress(RuntimeError):  # There may be no home.
            return typed.expanduser()
    return typed
