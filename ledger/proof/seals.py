"""Seals as people keep them: bare, or in lines such as "Seal of 2012-05: ..." from a close."""

import re
from textwrap import shorten

from ledger.errors import Refusal
from ledger.intake.cells import BadFile
from ledger.intake.files.encodings import decode


def seals_in(text: str) -> list[str]:
    """The seals in a text. It must hold nothing else, so a damaged one is never passed over."""
    first, *labelled = re.split("seal[^:]*:", "".join(text.lower().split()))
    seals = labelled if labelled and not first else [first, *labelled]
    if not all(re.fullmatch("[0-9a-f]{16,64}", seal) for seal in seals):
        raise Refusal(
            f'"{shorten(text, 200)}" is not a seal. Give its 64 characters, or at least the first '
            "16, or the file that the close gave you."
        )
    return seals


def seals_in_file(name: str, content: bytes) -> str:
    """A file's seals on one line, as `seals_in` takes them."""
    try:
        return " ".join(f"Seal: {seal}" for seal in seals_in(decode(content)))
    except BadFile, Refusal:
        raise Refusal(
            f'{name} is not a file of seals. Each line should be such as "Seal of 2012-05: " '
            "and 64 characters, as the close gave it."
        ) from None
