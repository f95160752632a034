"""What the workbench can do is a list of actions. Each is a form, a preview and a confirmation."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from pathlib import Path
from typing import Any, Literal, NamedTuple

from cli.web.workbench.access import Role
from ledger.books import Books
from ledger.errors import Problem, Refusal
from ledger.host.progress import Progress
from ledger.intake.cells import BadCell
from ledger.intake.layout import ReadOptions
from ledger.intake.values.numbers import read_typed
from ledger.intake.values.texts import read_name
from ledger.model.money import ZERO
from ledger.reading.view import View
from ledger.remedies import Answer
from projections.outcomes.sheets import ShownSheet
from projections.report import Report

Values = Mapping[str, str]
ASKED = "confirm:"
"""Before the name of what is asked on confirming, where the form has a field of that name too."""


@dataclass(frozen=True, slots=True)
class Field:
    name: str
    label: str
    kind: Literal["text", "date", "choice", "tick", "hidden"] = "text"
    hint: str = ""
    default: str = ""
    required: bool = False
    options: Mapping[str, str] = field(default_factory=dict)
    """A choice's values, with their labels."""
    row: str = ""
    """Fields with the same one stand side by side under it."""
    is_rare: bool = False

    def check(self, value: str) -> None:
        name = ": ".join(filter(None, (self.row, self.label)))
        if self.required and not value:
            raise Refusal(f"{name}: this is needed.")
        if self.kind == "choice" and value and value not in self.options:
            raise Refusal(f"{name}: choose one from the list.")

    def on_confirming(self, beside: Collection[str]) -> Field:
        """As it is asked on confirming: told apart from the fields whose names are given."""
        if self.name not in beside:
            return self
        return replace(self, name=ASKED + self.name, label=f"{self.label} for recording it")


def choice(
    name: str,
    label: str,
    options: Iterable[str] | Mapping[str, str],
    default: str = "",
    **more: Any,
) -> Field:
    """A list to choose from. With no default, it starts blank."""
    labelled = dict(options) if isinstance(options, Mapping) else {each: each for each in options}
    blank = {} if default else {"": ""}
    return Field(name, label, "choice", default=default, options=blank | labelled, **more)


def tick(name: str, label: str, is_ticked: bool = False, **more: Any) -> Field:
    return Field(name, label, "tick", default="on" if is_ticked else "", **more)


def hidden(name: str, values: Values) -> Field:
    return Field(name, name.capitalize(), "hidden", default=values.get(name, ""))


REASON = Field("reason", "Reason", hint="Kept in the log for the auditor.", required=True)
NOTE = Field("reason", "Reason", hint="Optional. Kept in the log.")
PRIOR_PERIOD = Field(
    "prior_period",
    "I acknowledge that this changes an audited year, and will be a prior-period amount",
    "tick",
    required=True,
)
_DATE_ORDERS = {"dmy": "dmy: day first", "mdy": "mdy: month first", "ymd": "ymd: year first"}
READING = (
    choice(
        "date_order",
        "Date order",
        _DATE_ORDERS,
        hint="Where the file leaves it open.",
        is_rare=True,
    ),
    choice(
        "decimal_mark",
        "Decimal mark",
        ("point", "comma"),
        hint="Where the file leaves it open.",
        is_rare=True,
    ),
)


@dataclass(frozen=True, slots=True)
class Task:
    """One run of an action."""

    books: Books
    db: str
    values: Values
    asked: Values
    """What was given on confirming, under the names in `Outcome.asks`."""
    answers: Sequence[Answer]
    files: Sequence[Path]
    """The uploads."""
    drops: Mapping[Path, int]
    """When each upload came. Those that came together have one number, and later ones a higher."""
    folder: Path
    """For files of its own."""
    dry_run: bool
    progress: Progress

    def __getitem__(self, name: str) -> str:
        """A field of the form. If it has none of that name, what was asked on confirming."""
        return self.values.get(name, self.asked.get(name, ""))

    @property
    def note(self) -> str:
        """The reason that was given on confirming, if any. A fact may have a reason of its own."""
        return self.asked.get(REASON.name, "")

    @property
    def reason(self) -> str:
        """The note; or in a preview, which comes before one is asked for, a stand-in."""
        return self.note or ("To be given" if self.dry_run else "")

    @property
    def read_options(self) -> ReadOptions:
        """As chosen in the fields of `READING`."""
        return ReadOptions.of(self["date_order"], self["decimal_mark"])

    def number(self, name: str, label: str) -> Decimal:
        """A field that holds a figure, typed as in Excel. A blank is nil."""
        try:
            return read_typed(self[name]) if self[name] else ZERO
        except BadCell as fault:
            raise Refusal(f"{label}:", str(fault)) from None

    def name(self, field: str) -> str:
        """A field that holds a name, cleaned as a cell's would be."""
        try:
            return read_name(self[field])
        except BadCell as fault:
            raise Refusal(str(fault)) from None

    def write(self, name: str, content: bytes) -> Path:
        (path := self.folder / name).write_bytes(content)
        return path


class Link(NamedTuple):
    label: str
    path: str


@dataclass(frozen=True, slots=True)
class Outcome:
    report: Report | None = None
    problems: Sequence[Problem] = ()
    asks: Sequence[Field] = ()
    """To fill in on confirming. None of them can change what was previewed."""
    can_confirm: bool = True
    sheets: Sequence[ShownSheet] = ()
    downloads: Sequence[Path] = ()
    links: Sequence[Link] = ()
    """Offered beside the preview."""
    onward: Sequence[Link] = ()
    """Offered once it is done."""
    exported: Sequence[str] = ()
    """The months whose entries the downloads hold."""


def plain_report(title: str, *sentences: str, warnings: Sequence[str] = ()) -> Report:
    return Report(title, [], subtitles=sentences, warnings=warnings)


@dataclass(frozen=True, slots=True, kw_only=True)
class Action:
    """A task in the browser. It decorates the function that runs it."""

    name: str
    title: str
    about: str
    role: Role
    run: Callable[[Task], Outcome] = lambda task: Outcome()
    fields: Callable[[View, Values], Iterable[Field]] = lambda view, values: ()
    first_fields: Sequence[Field] | None = None
    """In place of `fields`, for an action that makes the books."""
    uploads: str = ""
    """What to ask for, if it takes files."""
    takes_one_file: bool = False
    see_also: Sequence[Link] = ()
    button: str = "Preview"
    confirm: str = ""
    """The button that records it. Without one, it changes nothing."""

    def __call__(self, run: Callable[[Task], Outcome]) -> Action:
        return replace(self, run=run)
