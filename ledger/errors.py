"""Refusals: what the user can put right. Any other exception is a bug, and crashes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from enum import IntEnum, auto
from itertools import groupby
from typing import Self

from ledger.grouping import grouped_by
from ledger.host.command_line import answer_as_flag, remedy_as_command
from ledger.remedies import Answer, Remedy, Step

_MOST_PLACES = 12


class Message(str):
    """Sentences and remedies, in order. A page words its `parts` for itself.

    It is also text, worded for the command line, since the API gives every message as text.
    Formatting one into other text loses its remedies: make it a part of another instead.
    """

    parts: tuple[str | Remedy, ...]

    def __new__(cls, *parts: str | Remedy, between: str = " ") -> Self:
        given = tuple(part for part in parts if part)
        texts = [remedy_as_command(part) if isinstance(part, Remedy) else part for part in given]
        message = super().__new__(cls, between.join(texts))
        message.parts = given
        return message

    def __str__(self) -> Self:
        """Itself, so that `str` of a refusal or a problem keeps the remedies."""
        return self


class Refusal(Exception):
    """The request was not carried out. The message gives the cause and the cure."""

    def __init__(self, *parts: str | Remedy) -> None:
        super().__init__(Message(*parts))


@dataclass(frozen=True, slots=True)
class Problem:
    """Something wrong, or worth a warning, at a place in a file."""

    message: str
    file: str
    sheet: str | None = None
    row: int | None = None
    column: str | None = None
    cell: str | None = None
    """Such as B7, where the row and the column's name do not lead to it."""

    @property
    def with_place(self) -> Message:
        within = [self.cell and f"cell {self.cell}", self.column]
        place = ", ".join(filter(None, [describe_place(self.file, self.sheet, self.row), *within]))
        return Message(place and f"{place}:", self.message)

    def __str__(self) -> str:
        return self.with_place


@dataclass(frozen=True, slots=True)
class Question(Problem):
    """Something that only the user knows. Nothing is posted until it is answered."""

    answers: tuple[Answer, ...] = ()

    def __str__(self) -> str:
        return Message(self.with_place, *map(answer_as_flag, self.answers), between="\n")


class Concern(IntEnum):
    """Why a warning is given, from what matters most to what matters least."""

    MONEY = auto()
    """A figure may be wrong, or count twice."""
    LEFT_OUT = auto()
    """A row or a sheet with figures is not posted."""
    READING = auto()
    """How a cell was understood."""
    UNREAD = auto()
    """A column or a remark holds nothing that is posted."""
    ROUTINE = auto()
    """A title or a total, which only a preview mentions."""

    @property
    def is_set_aside(self) -> bool:
        return self not in (Concern.MONEY, Concern.READING)


@dataclass(frozen=True, slots=True)
class Caution(Problem):
    """A warning. Those of one kind are given as one."""

    concern: Concern = Concern.MONEY
    kind: str = ""
    """By default, cautions are of one kind when they have the same message."""


def once_a_kind(cautions: Iterable[Caution]) -> list[Caution]:
    """The first of each kind, naming the places of the others; money first."""
    kinds = grouped_by(lambda each: (each.concern, each.kind or each.message), cautions)
    firsts = [first_of(same) for same in kinds.values()]
    return sorted(firsts, key=lambda caution: caution.concern)


def first_of[P: Problem](problems: Sequence[P]) -> P:
    """The first, with a sentence that names the places of the others."""
    return replace(problems[0], message=Message(problems[0].message, _other_places(problems)))


def _other_places(problems: Sequence[Problem]) -> str:
    first, *others = dict.fromkeys((p.file, p.sheet, p.cell or p.row) for p in problems)
    named = []
    for (file, sheet), places in grouped_by(lambda place: place[:2], others).items():
        where = [file if file != first[0] else "", f'sheet "{sheet}"' if sheet else ""]
        rows = _runs(sorted(spot for _, _, spot in places if isinstance(spot, int)))
        cells = [spot for _, _, spot in places if isinstance(spot, str)]
        within = [_listed("row", rows), _listed("cell", cells)]
        named.append(
            ", ".join(filter(None, within if (file, sheet) == first[:2] else where + within))
        )
    return f"Likewise {_listed('', named, '; ')}." if named else ""


def _runs(numbers: Sequence[int]) -> list[str]:
    runs = ([n for _, n in run] for _, run in groupby(enumerate(numbers), lambda e: e[1] - e[0]))
    return [f"{run[0]} to {run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]


def _listed(noun: str, items: Sequence[str], between: str = ", ") -> str:
    more = f" and {len(items) - _MOST_PLACES:,} more" if len(items) > _MOST_PLACES else ""
    plural = "s" if noun and (len(items) > 1 or any(" to " in item for item in items)) else ""
    return f"{noun}{plural} {between.join(items[:_MOST_PLACES])}{more}".strip() if items else ""


class BadInput(Refusal):
    """Every problem found in the files of one run."""

    def __init__(self, problems: Iterable[Problem], outcome: str = "") -> None:
        self.problems = tuple(problems)
        super().__init__(Message(*map(str, self.problems), outcome, between="\n"))


class StorageFailure(Refusal):
    """The database is missing, unreachable, locked, full, damaged or not a ledger."""


class NoBooks(StorageFailure):
    pass


class ReadTablesDamaged(StorageFailure):
    def __init__(self) -> None:
        super().__init__(
            "The read tables do not match the log.",
            Remedy(Step.VERIFY),
            Remedy(Step.REBUILD, "After that"),
        )


def describe_place(file: str, sheet: str | None, row: int | None) -> str:
    return file + (f', sheet "{sheet}"' if sheet else "") + (f", row {row}" if row else "")


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """A sentence to append to a message, with its leading space, or nothing."""
    by_folded = {choice.casefold(): choice for choice in choices}
    matches = get_close_matches(word.casefold(), by_folded, n=1)
    return f' Did you mean "{by_folded[matches[0]]}"?' if matches else ""
