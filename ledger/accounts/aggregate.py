"""What all events and aggregates share.

These meet the eventsourcing library's protocols directly, because its own base classes make
dataclass events named by import path, and ours are Pydantic events with names that never move.
"""

from abc import ABC, abstractmethod
from decimal import Decimal
from typing import Any, ClassVar

from ledger.errors import Refusal
from ledger.model.facts import Fact, Model
from ledger.model.kinds import Kind
from ledger.model.months import Month
from ledger.model.source_files import unless_empty
from ledger.rules.amounts import Item, Movement, Part


class EventOutOfSequence(Refusal):
    pass


class Event(Model):
    topic: ClassVar[str]
    kind: ClassVar[str]
    """The word for it in the log."""

    originator_id: str
    """The account's code, or BOOKS."""
    originator_version: int
    month: Month | None = None


class FactPosted(Event):
    """A row that someone posted. Who, when and why are in its command's last event."""

    month: Month
    fact: Fact
    file: int
    """Which of its command's files, counting from zero."""
    row: int
    cells: dict[str, str] | None = None
    """By field, the cells that are not in that row and in the column that the file records."""

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        cls.kind = cls.__annotations__["fact"].kind


class FactReversed(Event):
    topic = "account.fact-reversed.v1"
    kind = "reversal"

    month: Month
    reverses: int
    """The fact's position in the log."""
    replaced_by: int | None = None
    fact_kind: Kind
    shares: tuple[tuple[tuple[str, ...], Decimal, Decimal], ...]
    """The fact's sums as they are stored, so that a replay need not look back for it."""
    was_estimate: bool = unless_empty(bool)


class AmountBooked(Event):
    """An amount booked in `month` for `period`. If the two differ, it is a catch-up."""

    movement: ClassVar[Movement]

    month: Month
    period: Month
    part: Part
    order: str = ""
    label: str = ""
    amount: Decimal
    already_booked: Decimal
    """For the same item and period. With `amount`, it makes what the operands give."""
    operands: dict[str, Decimal]

    @property
    def item(self) -> Item:
        return Item(self.originator_id, self.movement, self.part, self.order, self.label)


class Snapshot(Event):
    """An aggregate's state, kept outside the log so that loading it replays nothing."""

    kind = "snapshot"


class Fingerprint(Snapshot):
    """A digest of what is derived from the log, saved along with it."""

    topic = "state.fingerprint.v1"

    digest: str


class Aggregate(ABC):
    def __init__(self, id: str) -> None:
        self.id = id
        self.version = 0

    def trigger[E: Event](self, event_class: type[E], **fields: Any) -> E:
        event = event_class(originator_id=self.id, originator_version=self.version + 1, **fields)
        self.apply(event)
        return event

    def apply(self, event: Event) -> None:
        if event.originator_version != self.version + 1:
            raise EventOutOfSequence(
                f"{self.id} goes from its event {self.version} to {event.originator_version}."
            )
        self.version += 1
        self._when(event)

    @abstractmethod
    def _when(self, event: Event) -> None: ...

    @abstractmethod
    def snapshot(self) -> Snapshot: ...

    @abstractmethod
    def restore(self, snapshot: Snapshot) -> None: ...
