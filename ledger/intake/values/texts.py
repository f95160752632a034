"""Names and notes, made fit to compare and to store."""

import re
import unicodedata
from collections.abc import Iterable
from typing import TypeGuard

from ledger.intake import limits
from ledger.intake.cells import BadCell, Cell, quoted, text_of

_PLAIN = re.compile(r"[A-Za-z0-9/-]{1,50}")
_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]")
_CONTROL = re.compile("[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\ud800-\udfff\ufffe\uffff]")
_KEPT_AS_TEXT = re.compile(r'="(.*)"')
_SHORTENED_BY_EXCEL = re.compile(r"[0-9][.,][0-9]+E\+[0-9]{2}")


def plain_names(cells: Iterable[Cell]) -> dict[Cell, object]:
    """The cells that need no cleaning, as most invoice numbers do not."""
    return {cell: cell for cell in cells if isinstance(cell, str) and _PLAIN.fullmatch(cell)}


def read_name(cell: Cell) -> str:
    name = " ".join(_clean(text_of(cell)).split())
    if len(name) > limits.NAME_CHARACTERS:
        raise BadCell(
            f"{quoted(name)} has {len(name):,} characters, and the limit is "
            f"{limits.NAME_CHARACTERS}. Shorten it; a note column takes more."
        )
    if _SHORTENED_BY_EXCEL.fullmatch(name):
        raise BadCell(
            f"{quoted(name)} is a long number that Excel has shortened. "
            "Format the column as text and enter it again."
        )
    return wrapped[1].strip() if (wrapped := _KEPT_AS_TEXT.fullmatch(name)) else name


def read_note(cell: Cell) -> str:
    return "\n".join(_clean(text_of(cell)).strip().splitlines())


def _clean(text: str) -> str:
    if text.isascii() and text.isprintable():
        return text
    if control := _CONTROL.search(text):
        raise BadCell(
            f"{quoted(text)} has an invisible control character (U+{ord(control[0]):04X}). "
            "Type it again."
        )
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", text))


def folded(text: str) -> str:
    """In lower case, without accents, and with one way to write a power."""
    plain = unicodedata.normalize("NFKD", text).casefold().replace("’", "'").replace("_", " ")
    if not plain.isascii():
        plain = "".join(c for c in plain if unicodedata.category(c) not in ("Mn", "Cf"))
    return re.sub(r"(?<=m|0)[*^](?=[36])", "", " ".join(plain.split()))


def has_letters(cell: Cell) -> TypeGuard[str]:
    return isinstance(cell, str) and any(map(str.isalpha, cell))
