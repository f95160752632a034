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


def _expanded(_context: object, parameter: Any, typed: Any) -> Any:
    if typed is None:
        return None
    if parameter.param_type_name == "option":
        return _from_home(typed)
    if parameter.nargs != 1:
        return [name for each in typed for name in _matches(each)]
    names = _matches(typed)
    if len(names) > 1:
        raise typer.BadParameter(f"{typed} matches {len(names)} files. Name one.")
    return names[0]


def _matches(typed: str) -> list[str]:
    name = _from_home(typed)
    if os.path.lexists(name):
        return [name]
    # Only * and ? are wildcards there: brackets are common in the names of downloads.
    return sorted(glob(name.replace("[", "[[]"), recursive=True)) or [name]  # noqa: PTH207


def _from_home(typed: str) -> str:
    if Path(typed).parts[:1] == ("~",):
        with suppress(RuntimeError):  # There may be no home.
            return str(Path(typed).expanduser())
    return str(typed)
