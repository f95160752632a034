"""The few shapes that options and arguments take."""

from collections.abc import Callable
from typing import Any

import typer

from ledger.errors import Refusal
from ledger.model.months import Month


def argument(metavar: str, help: str) -> Any:
    return typer.Argument(metavar=metavar, help=help)


def flag(name: str, help: str) -> Any:
    return typer.Option(name, help=help)


def option(metavar: str, help: str, *name: str, read: Callable[[str], Any] | None = None) -> Any:
    """An option with a value. Its name is its parameter's, unless another is given."""
    return typer.Option(*name, metavar=metavar, help=help, parser=read and _parser(read))


def month_option(help: str, *name: str) -> Any:
    return option("YYYY-MM", help, *name, read=Month.parse)


def month_argument() -> Any:
    return typer.Argument(metavar="YYYY-MM", parser=_parser(Month.parse))


def _parser(read: Callable[[str], Any]) -> Callable[[str], Any]:
    """The same reader, with what it refuses made an error of usage."""

    def parse(text: str) -> Any:
        try:
            return read(text)
        except (Refusal, ValueError) as fault:
            raise typer.BadParameter(str(fault)) from None

    return parse
