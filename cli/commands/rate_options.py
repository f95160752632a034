"""Figures typed on the command line, and what the rates commands share."""

import re
from decimal import Decimal
from typing import Annotated, Any

import typer

from cli.parameters import flag, option
from ledger.model.money import rounded

# Gas has never cost this much, so such a price is an order's cents typed as they are printed.
_SURELY_CENTS = 2


def _parse_figure(text: str, places: int, example: str) -> Decimal:
    if not re.fullmatch(rf"[0-9]{{1,10}}(\.[0-9]{{0,{places}}})?|\.[0-9]{{1,{places}}}", text):
        raise typer.BadParameter(
            f'"{text}" is not a figure such as {example}. Write up to 10 digits and {places} '
            "decimal places, with no sign, unit or comma."
        )
    return Decimal(text)


def _parse_price(text: str) -> Decimal:
    price = _parse_figure(text, 6, "0.183185")
    if price >= _SURELY_CENTS:
        raise typer.BadParameter(
            f"{text} looks like cents. Give dollars per m³: {price.scaleb(-2):f}."
        )
    return rounded(price, 6)


def volume_option(help: str) -> Any:
    return option("VOLUME", help, read=lambda text: _parse_figure(text, 6, "1250.5"))


def dollars_option(help: str) -> Any:
    return option("DOLLARS", help, read=lambda text: rounded(_parse_figure(text, 2, "125.50"), 2))


def price_option(help: str) -> Any:
    return option("PRICE", help, read=_parse_price)


Figure = Decimal | None
Tariffs = Annotated[str | None, option("nrg|DIR", "Where to look for an order or a month.")]
DirectPurchase = Annotated[bool, flag("--direct-purchase", "The customer buys its gas elsewhere.")]
ContractDemand = Annotated[Figure, volume_option("Firm service: the daily demand.")]
NegotiatedRate = Annotated[
    Figure, price_option("Interruptible service: the delivery rate, in $/m³.")
]
