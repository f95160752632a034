"""What tariff and rate-case files are made of."""

from decimal import Decimal
from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field

from ledger.intake.values.texts import read_name
from ledger.model.facts import LARGEST
from ledger.model.money import trimmed

Signed = Annotated[Decimal, Field(gt=-LARGEST, lt=LARGEST, decimal_places=6)]
Unsigned = Annotated[Signed, Field(ge=0)]
Percent = Annotated[Unsigned, Field(le=100)]


class Section(BaseModel):
    """A table of a TOML file. Not strict, so that 1000 is read as readily as 1000.0."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


def dollars(cents: Decimal) -> Decimal:
    """Orders print cents per m³, and so do tariff files; every calculation is in dollars."""
    return cents.scaleb(-2)


def in_cents(typed: Decimal) -> str:
    """The cure for dollars typed into a key that holds cents."""
    return f"If it is in dollars, write {trimmed(typed.scaleb(2)):f}."


def order_name(text: str) -> str:
    """The name as posting would read it. Otherwise a ValueError has the cure."""
    if name := read_name(text):
        return name
    raise ValueError("give the Board's file number, such as EB-2013-0183.")
