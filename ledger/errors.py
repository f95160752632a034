"""Refusals: what the user can put right. Any other exception is a bug, and crashes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from enum import IntEnum, auto
from itertools import groupby
from typing import NamedTuple

from ledger.host.shell import quoted

_MOST_PLACES = 12


class Refusal(Exception):
    """The request was not carried out. The message gives the cause and the cure."""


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

    def __str__(self) -> str:
        place = describe_place(self.file, self.sheet, self.row)
        within = [self.cell and f"cell {self.cell}", self.column]
        return f"{', '.join([place, *filter(None, within)])}: {self.message}".removeprefix(": ")


class Answer(NamedTuple):
    """One way to answer a question: an option of `post`, its value, and when it is right."""

    option: str
    value: str
    when: str


@dataclass(frozen=True, slots=True)
class Question(Problem):
    """Something that only the user knows. Nothing is posted until it is answered."""

    answers: tuple[Answer, ...] = ()

    @property
    def told(self) -> str:
        """Without its answers."""
        return Problem.__str__(self)

    def __str__(self) -> str:
        ways = (f"  --{a.option} {quoted(a.value)}  {a.when}" for a in self.answers)
        return "\n".join([self.told, *ways])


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
    """A warning. Those of one kind are told as one."""

    concern: Concern = Concern.MONEY
    kind: str = ""
    """By default, cautions are of one kind when they have the same message."""


def once_a_kind(cautions: Iterable[Caution]) -> list[Caution]:
    """The first of each kind, naming the places of the others; money first."""
    kinds: dict[tuple[Concern, str], list[Caution]] = {}
    for caution in cautions:
        kinds.setdefault((caution.concern, caution.kind or caution.message), []).append(caution)
    told = [
        replace(same[0], message=same[0].message + other_places(same)) for same in kinds.values()
    ]
    return sorted(told, key=lambda caution: caution.concern)


def other_places(problems: Sequence[Problem]) -> str:
    """A sentence that names the places after the first, with its leading space, or nothing."""
    first, *others = dict.fromkeys((p.file, p.sheet, p.cell or p.row) for p in problems)
    sheets: dict[tuple[str, str | None], list[str | int | None]] = {}
    for file, sheet, spot in others:
        sheets.setdefault((file, sheet), []).append(spot)
    named = []
    for (file, sheet), spots in sheets.items():
        where = [file if file != first[0] else "", f'sheet "{sheet}"' if sheet else ""]
        rows = _runs(sorted(spot for spot in spots if isinstance(spot, int)))
        cells = [spot for spot in spots if isinstance(spot, str)]
        within = [_listed("row", rows), _listed("cell", cells)]
        named.append(
            ", ".join(filter(None, within if (file, sheet) == first[:2] else where + within))
        )
    return f" Likewise {_listed('', named, '; ')}." if named else ""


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
        super().__init__("\n".join([*map(str, self.problems), outcome]).rstrip())


class StorageFailure(Refusal):
    """The database is missing, unreachable, locked, full, damaged or not a ledger."""


class NoBooks(StorageFailure):
    pass


class ReadTablesDamaged(StorageFailure):
    def __init__(self) -> None:
        super().__init__(
            "The read tables do not match the log. Run `ledger verify`, then `ledger rebuild`."
        )


def describe_place(file: str, sheet: str | None, row: int | None) -> str:
    return file + (f', sheet "{sheet}"' if sheet else "") + (f", row {row}" if row else "")


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """A sentence to append to a message, with its leading space, or nothing."""
    by_folded = {choice.casefold(): choice for choice in choices}
    matches = get_close_matches(word.casefold(), by_folded, n=1)
    return f' Did you mean "{by_folded[matches[0]]}"?' if matches else ""
