"""The audit trail: single events, each with who recorded it, when, why and from which file."""

import json
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Row, Select, func, select

from ledger.accounts.aggregate import Event, FactPosted
from ledger.accounts.calendar import AnswersRemembered
from ledger.accounts.registry import EVENTS
from ledger.errors import ReadTablesDamaged, Refusal, describe_place, did_you_mean
from ledger.model.chart import PGCVA
from ledger.model.facts import Fact
from ledger.model.kinds import Kind
from ledger.model.months import Month
from ledger.model.source_files import Remembered, SourceFile
from ledger.reading.view import View
from ledger.remedies import Remedy, Step
from ledger.store import chain
from ledger.store.codec import decode
from ledger.store.schema import commands, events, reversals

KINDS = tuple(dict.fromkeys(str(event.kind) for event in EVENTS.values()))


@dataclass(frozen=True, slots=True)
class Command:
    first_position: int
    position: int
    name: str
    author: str
    recorded_at: datetime
    reason: str
    files: tuple[SourceFile, ...]


class Recorded(NamedTuple):
    position: int
    event: Event
    hash: str
    command: Command
    reversed_at: int | None
    replaced_by: int | None

    @property
    def fact(self) -> Fact:
        """The fact that it posted, for an event that is known to have one."""
        assert isinstance(self.event, FactPosted)
        return self.event.fact

    @property
    def source(self) -> SourceFile | None:
        if not isinstance(self.event, FactPosted):
            return None
        if self.event.file >= len(self.command.files):
            raise ReadTablesDamaged
        return self.command.files[self.event.file]

    @property
    def place(self) -> str:
        """The file, sheet and row that a fact was read from; in a schedule, its cells."""
        if isinstance(self.event, FactPosted) and (source := self.source):
            if self.event.cells and not source.columns:
                cells = ", ".join(dict.fromkeys(self.cells.values()))
                return f"{describe_place(source.name, source.sheet, None)}, cells {cells}"
            return describe_place(source.name, source.sheet, self.event.row)
        return ""

    @property
    def cells(self) -> dict[str, str]:
        """The cell that each of a fact's values was read from. Format 1 kept only the row."""
        if isinstance(event := self.event, FactPosted) and (source := self.source):
            return source.cells_of(event.fact, event.row, event.cells)
        return {}


@dataclass(frozen=True, slots=True)
class Filter:
    """Which events are wanted. Whatever is left out does not narrow them."""

    account: str | None = None
    kinds: Collection[str] = ()
    months: Collection[Month] = ()
    through: Month | None = None
    """Leaves out the events of later months."""
    author: str | None = None
    positions: Collection[int] = ()
    after: int = 0
    before: int | None = None


Finder = Callable[[View, Filter], Iterator[Recorded]]
"""`find`, or something that finds only a page of the same events."""


def find(
    view: View, wanted: Filter, limit: int | None = None, newest_first: bool = False
) -> Iterator[Recorded]:
    for command, row in stored(view, wanted, limit, newest_first):
        yield decoded(command, row)


def stored(
    view: View, wanted: Filter, limit: int | None = None, newest_first: bool = False
) -> Iterator[tuple[Command, Row[Any]]]:
    """As `find`, with each event still a row: a link, its `reversed_at` and its `replaced_by`."""
    undone = (reversals.c.reverses == events.c.position) & (reversals.c.position <= view.position)
    query = (
        chain.with_previous_hash()
        .add_columns(reversals.c.position.label("reversed_at"), reversals.c.replaced_by)
        .outerjoin_from(events, reversals, undone)
        .where(*_conditions(view, wanted))
        .order_by(_position(wanted).desc() if newest_first else _position(wanted))
        .limit(limit)
    )
    command = None
    for row in view.links(query):
        if not (command and command.first_position <= row[0] <= command.position):
            command = _command_at(view, row[0])
        yield command, row


def decoded(command: Command, row: Row[Any]) -> Recorded:
    position, _, _, topic, _, state, hash, _, reversed_at, replaced_by = row
    return Recorded(position, decode(topic, state), hash, command, reversed_at, replaced_by)


def history(view: View) -> list[Command]:
    """Every command, oldest first."""
    query = select(commands).where(commands.c.position <= view.position)
    return view.tables.read(query.order_by(commands.c.position), _command)


def tally(view: View, command: Command) -> list[tuple[type[Event], str, int]]:
    """How many events of each class a command recorded, by month."""
    own = events.c.position.between(command.first_position, command.position)
    query = select(events.c.topic, events.c.month, func.count()).where(own)
    rows = view.connection.execute(query.group_by("topic", "month").order_by("topic", "month"))
    return [(EVENTS[topic], month, count) for topic, month, count in rows]


def fact_at(view: View, position: int) -> Recorded:
    recorded = event_at(view, position)
    if not isinstance(recorded.event, FactPosted):
        raise Refusal(
            f"Position {position} is not a posted fact but an event of kind "
            f'"{recorded.event.kind}", which never changes. Correct the facts behind it.',
            Remedy(Step.SEE_LOG, "To find them"),
        )
    return recorded


def event_at(view: View, position: int) -> Recorded:
    if not 1 <= position <= view.position:
        raise Refusal(f"There is no position {position}: the log runs from 1 to {view.position}.")
    return next(find(view, Filter(positions=[position])))


def count_reversed(view: View, wanted: Filter) -> int:
    """Count the reversed facts of those kinds and months, using no index of the log."""
    query = select(events.c.topic, events.c.month).where(
        events.c.position.in_(select(reversals.c.reverses))
    )
    return sum(
        EVENTS[topic].kind in wanted.kinds and (not wanted.months or month in wanted.months)
        for topic, month in view.connection.execute(query)
    )


def remembered_answers(view: View) -> list[Remembered]:
    events = (recorded.event for recorded in find(view, Filter(kinds=[AnswersRemembered.kind])))
    return [event.answers for event in events if isinstance(event, AnswersRemembered)]


def replaced_by(view: View, position: int) -> list[int]:
    """The positions of the facts that the one at `position` replaced."""
    query = select(reversals.c.reverses).where(reversals.c.replaced_by == position)
    return sorted(view.connection.scalars(query))


def _position(wanted: Filter) -> ColumnElement[int]:
    # Adding zero stops SQLite from walking the whole log in order where the month's index serves.
    # For one kind in one month, that index is already in order.
    needs_sorting = wanted.months and not len(wanted.months) == len(wanted.kinds) == 1
    return events.c.position + 0 if needs_sorting else events.c.position


def _unindexed(column: ColumnElement[str], is_most_of_the_log: bool) -> ColumnElement[str]:
    """Hide a column from its index, where walking the log beats sorting most of it."""
    return column.concat("") if is_most_of_the_log else column


def _conditions(view: View, wanted: Filter) -> Iterator[ColumnElement[bool]]:
    last = view.position if wanted.before is None else min(view.position, wanted.before - 1)
    yield _position(wanted).between(wanted.after + 1, last)
    for kind in wanted.kinds:
        if kind not in KINDS:
            raise Refusal(
                f'There is no kind of event "{kind}".{did_you_mean(kind, KINDS)} '
                f"The kinds are {', '.join(KINDS)}."
            )
    if wanted.kinds or wanted.months:
        kinds = wanted.kinds or KINDS
        topics = _unindexed(events.c.topic, Kind.PURCHASES in kinds and not wanted.months)
        yield topics.in_([topic for topic, e in EVENTS.items() if e.kind in kinds])
    if wanted.months:
        yield events.c.month.in_(sorted(map(str, wanted.months)))
    if wanted.through:
        yield func.coalesce(events.c.month, "") <= str(wanted.through)
    if wanted.account:
        yield _unindexed(events.c.originator_id, wanted.account == PGCVA) == wanted.account
    if wanted.positions:
        yield events.c.position.in_(wanted.positions)
    if wanted.author:
        by = _commands_from(events.c.position).with_only_columns(func.lower(commands.c.author))
        yield by.scalar_subquery() == func.lower(wanted.author)


def _commands_from(position: Any) -> Select[Any]:
    return (
        select(commands)
        .where(commands.c.position >= position)
        .order_by(commands.c.position)
        .limit(1)
    )


def _command_at(view: View, position: int) -> Command:
    (found,) = view.tables.read(_commands_from(position), _command)
    if position < found.first_position:
        raise ReadTablesDamaged
    return found


def _command(
    last: int, first: int, when: str, name: str, author: str, why: str, files: str
) -> Command:
    sources = tuple(SourceFile(**file) for file in json.loads(files))
    return Command(first, last, name, author, datetime.fromisoformat(when), why, sources)
