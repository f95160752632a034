"""A page's address: what its parameters ask for, and links from it that keep the clocks."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any
from urllib.parse import urlencode

from fastapi import Request

from cli.options import iso_date
from ledger.errors import Refusal, did_you_mean

CLOCKS = ("as-of", "known-at", "restated")
DOWNLOAD = ("format", "table")
PAGING = ("after", "before")
_REPEATABLE = ("kind",)

Parameters = Sequence[tuple[str, str]]


@dataclass(frozen=True, slots=True)
class Address:
    path: str
    """As it was sent, without the leading slash."""
    parameters: Parameters
    state: Any = None
    """In the workbench, who is asking: its `person`, and whether it `is_sample`."""

    @staticmethod
    def of(request: Request) -> Address:
        # A form sends its blank fields too.
        typed = ((name, value.strip()) for name, value in request.query_params.multi_items())
        path = request.scope["raw_path"].decode("latin-1").removeprefix("/")
        state = request.state if hasattr(request.state, "person") else None
        return Address(path, [(name, value) for name, value in typed if value], state)

    def check(self, own: Sequence[str]) -> None:
        """A misspelt parameter is refused: ignored, it would show other figures than were meant."""
        known = (*CLOCKS, *own, *DOWNLOAD)
        for name, value in self.parameters:
            if name not in known:
                raise Refusal(
                    f'This page has no parameter "{name}".{did_you_mean(name, known)} '
                    f"It takes {', '.join(known)}."
                )
            if name not in _REPEATABLE and len(self.every(name)) > 1:
                raise Refusal(f'"{name}" is given more than once. Keep one.')
            if re.search(r"[\x00-\x1f]", value):
                raise Refusal(f'"{name}" holds a control character. Type it again.')
        # Even a page that ignores a clock hands it on in every link.
        _ = self.as_of, self.restated

    def every(self, name: str) -> list[str]:
        return [value for given, value in self.parameters if given == name]

    def text(self, name: str) -> str | None:
        return next(iter(self.every(name)), None)

    def number(self, name: str) -> int | None:
        text = self.text(name)
        return None if text is None else whole_number(text, f'"{name}"')

    def choice(self, name: str, choices: Sequence[str]) -> str | None:
        text = self.text(name)
        if text is not None and text not in choices:
            raise Refusal(f'"{name}" cannot be "{text}". Choose from {", ".join(choices)}.')
        return text

    @property
    def as_of(self) -> date | None:
        text = self.text("as-of")
        return None if text is None else iso_date(text)

    @property
    def restated(self) -> bool:
        return self.choice("restated", ("true", "false")) == "true"

    def bare(self, path: str) -> str:
        """A link with no clocks. It is relative, so a proxy may serve it under any path."""
        return ("../" * self.path.count("/") or "./") + path

    def to(self, path: str, **own: object) -> str:
        """Another page, under the same clocks."""
        clocks = [pair for pair in self.parameters if pair[0] in CLOCKS]
        return self._link(path, [*clocks, *((name, str(value)) for name, value in own.items())])

    def changed(self, changes: Mapping[str, object]) -> str:
        """This page with some parameters set, or removed by None."""
        added = [(name, str(value)) for name, value in changes.items() if value is not None]
        return self._link(self.path, [*self.without(*changes), *added])

    def without(self, *names: str) -> Parameters:
        return [pair for pair in self.parameters if pair[0] not in names]

    def _link(self, path: str, parameters: Parameters) -> str:
        return self.bare(path) + (f"?{urlencode(parameters)}" if parameters else "")


def whole_number(text: str, name: str) -> int:
    if not re.fullmatch(r"[0-9]{1,18}", text):
        raise Refusal(f'{name} must be a whole number, not "{text}".')
    return int(text)
