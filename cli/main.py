"""The `ledger` command."""

import atexit
import gc
import os
import sys
from typing import Annotated
lazy from importlib.metadata import version

import typer
from typer.core import TyperGroup

from cli.command_list import MODULE_OF, CommandsByUser, function_of
from cli.output import allow_lookalikes, say
from ledger.errors import Refusal
from ledger.host import shell
lazy from cli.windows import expand_file_names


def _show_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"deferral-ledger {version('deferral-ledger')}")
        raise typer.Exit


def _ledger(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Regulatory deferral accounts for a gas utility, kept as a log of events.

    New here? `ledger demo` builds a real utility's books to explore.
    """


def command_group(wanted: str = "") -> TyperGroup:
    """The commands; or if one of them is wanted, only that, so that no other is loaded."""
    app = typer.Typer(
        callback=_ledger,
        cls=CommandsByUser,
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
    )
    names = [wanted] if wanted in MODULE_OF else list(MODULE_OF)
    for name in names:
        app.command(name)(function_of(name))
    return typer.main.get_group(app)


def main() -> None:
    # Most of a short command is imports, which the collector would scan again and again, and once
    # more on the way out.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    allow_lookalikes()
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # It would search every package.
    commands = command_group(*sys.argv[1:2])
    if shell.ON_WINDOWS:
        expand_file_names(commands)
    try:
        commands(windows_expand_args=False)
    except Refusal as refusal:
        say(str(refusal))
        sys.exit(1)
