"""What the user has said about a sheet, and what of it has been needed."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import product

from ledger.model.names import name_key
from ledger.remedies import Answer

IGNORE = "ignore"
"""For a sheet or a column: it is not read."""
ANY_KIND = "KIND"
"""In an offered answer about a sheet: the kind that its user is to name."""
POST, SKIP = "post", "skip"
"""For a mark: it changes nothing, or its rows are left out."""


@dataclass(slots=True)
class Answers:
    """Its kinds; and its columns, marks and blanks to fill, each as texts and what they mean."""

    column: Mapping[str, str] = field(default_factory=dict)
    mark: Mapping[str, str] = field(default_factory=dict)
    fill: Mapping[str, str] = field(default_factory=dict)
    kinds: tuple[str, ...] = ()
    """Empty if the sheet's header is to tell."""
    is_named: bool = False
    """Whether the kinds were given for a sheet of this very name."""
    used: dict[tuple[str, str], str] = field(default_factory=dict)
    """By option and text."""

    def about(self, option: str, *texts: str) -> str | None:
        """The answer for the first of the texts that has one."""
        given: Mapping[str, str] = getattr(self, option)
        for text, key in product(texts, given):
            if name_key(key) == name_key(text):
                self.used[option, key] = given[key]
                return given[key]
        return None

    def needed(self, option: str, given: Mapping[str, str]) -> dict[str, str]:
        return {text: meant for text, meant in given.items() if (option, text) in self.used}


def ignoring(column: str, when: str = "if that column changes nothing") -> Answer:
    return Answer("column", f"{column}={IGNORE}", when)
