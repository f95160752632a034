"""What the user has said about a sheet, and what of it has been needed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ledger.model.names import name_key

IGNORE = "ignore"
"""For a sheet or a column: it is not read."""
ANY_KIND = "KIND"
"""In an offered answer about a sheet: the kind that its user is to name."""
POST, SKIP = "post", "skip"
"""For a mark: it changes nothing, or its rows are left out."""


@dataclass(slots=True)
class Answers:
    """The options `--column`, `--mark` and `--fill`, each as texts and what they mean."""

    column: Mapping[str, str] = field(default_factory=dict)
    mark: Mapping[str, str] = field(default_factory=dict)
    fill: Mapping[str, str] = field(default_factory=dict)
    used: dict[tuple[str, str], str] = field(default_factory=dict)
    """By option and text."""

    def about(self, option: str, texts: Sequence[str]) -> str | None:
        """The answer for the first of the texts that has one."""
        given: Mapping[str, str] = getattr(self, option)
        for text in texts if given else ():
            for key in given:
                if name_key(key) == name_key(text):
                    self.used[option, key] = given[key]
                    return given[key]
        return None
