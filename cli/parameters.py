"""The few shapes that a command's own options and arguments take."""

from typing import Any

import typer

from ledger.errors import Refusal
from ledger.model.months import Month


def argument(metavar: str, help: str) -> Any:
    return typer.Argument(metavar=metavar, help=help)


def option(metavar: str, help: str) -> Any:
    return typer.Option(metavar=metavar, help=help)


def flag(name: str, help: str) -> Any:
    return typer.Option(name, help=help)


def month_option(help: str) -> Any:
    return typer.Option(parser=parse_month, metavar="YYYY-MM", help=help)


def parse_month(text: str) -> Month:
    try:
        return Month.parse(text)
    except Refusal as refusal:
        raise typer.BadParameter(str(refusal)) from None
