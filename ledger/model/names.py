"""Names that people type: sources, orders, invoice numbers."""

import re
import unicodedata
from functools import lru_cache

_NO_NUMBER = re.compile(
    r"\W*|\W*(n\W?a|s\W?o|nil|null|none|aucune?|tb[acd]|x+|unknown|various|pending|blank"
    r"|not(applicable|available|given)|no(inv(oice)?|ref(erence)?)?(\W?(no|number))?)\W*"
)


@lru_cache(maxsize=4096)
def name_key(name: str) -> str:
    """What is left of a name when case and spacing are set aside."""
    return "".join(unicodedata.normalize("NFKC", name).casefold().split())


def reference_key(reference: str) -> str:
    """An invoice number without its leading zeros, which Excel drops.

    A placeholder, such as N/A, is no number at all.
    """
    key = name_key.__wrapped__(reference)  # Few repeat, and they would crowd out the names.
    key = reference if key == reference else key
    if key.isdecimal():
        return key.lstrip("0")
    return "" if _NO_NUMBER.fullmatch(key) else key


def is_numbered(reference: str) -> bool:
    """Whether it can be an invoice's own number. "Invoice" or "Accrual" is anybody's."""
    return any(map(str.isdigit, reference.strip("0")))
