"""The `ledger` command."""

import atexit
import gc
import os
import sys
from copy import copy
from typing import Annotated
lazy from importlib.metadata import version

import typer

from cli.commands import (
    accounts,
    audit,
    bookkeeping,
    demo,
    documents,
    qram,
    rates,
    reports,
    review,
    serve,
    storage,
    template,
)
from cli.help import CommandsByUser
from cli.output import allow_lookalikes, say
from ledger.errors import Refusal
from ledger.host import shell
lazy from cli.windows import expand_file_names

app = typer.Typer(
    cls=CommandsByUser,
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
_GROUPS = (
    demo,
    template,
    bookkeeping,
    accounts,
    reports,
    review,
    audit,
    documents,
    serve,
    qram,
    rates,
    storage,
)
for group in _GROUPS:
    app.add_typer(group.app)


def _show_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"deferral-ledger {version('deferral-ledger')}")
        raise typer.Exit


@app.callback()
def _ledger(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Regulatory deferral accounts for a gas utility, kept as a log of events.

    New here? `ledger demo` builds a real utility's books to explore.
    """


def _narrowed_to(words: list[str]) -> typer.Typer:
    """The app with only the command that was asked for, or Typer would build every one."""
    narrowed = copy(app)
    narrowed.registered_groups = []
    narrowed.registered_commands = [
        command
        for group in _GROUPS
        for command in group.app.registered_commands
        if command.callback
        and [command.name or typer.main.get_command_name(command.callback.__name__)] == words
    ]
    return narrowed if narrowed.registered_commands else app


def main() -> None:
    # Most of a short command is imports, which the collector would scan again and again, and once
    # more on the way out.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    allow_lookalikes()
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # It would search every package.
    commands = typer.main.get_group(_narrowed_to(sys.argv[1:2]))
    if shell.ON_WINDOWS:
        expand_file_names(commands)
    try:
        commands(windows_expand_args=False)
    except Refusal as refusal:
        say(str(refusal))
        sys.exit(1)
