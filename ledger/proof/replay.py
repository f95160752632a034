"""The whole log from its first event, trusting nothing: each link is checked as it passes."""

from itertools import zip_longest

from sqlalchemy import Connection, select

from ledger.accounts.aggregate import AmountBooked, Event, FactPosted, FactReversed
from ledger.accounts.books_state import BooksState
from ledger.accounts.calendar import (
    BooksOpened,
    Calendar,
    CommandCompleted,
    MonthClosed,
    YearClosed,
)
from ledger.accounts.deferral import AccountOpened
from ledger.errors import Refusal
from ledger.host.progress import Progress
from ledger.model.chart import BOOKS
from ledger.rules.closing import RULES
from ledger.rules.inputs import Inputs
from ledger.store import chain
from ledger.store.codec import decode
from ledger.store.positional import packed
from ledger.store.projector import Projector
from ledger.store.schema import events


class BooksDoNotVerify(Refusal):
    def __init__(self, message: str, position: int | None = None) -> None:
        self.position = position
        super().__init__(message)


def _bad_event(position: int, why: str) -> BooksDoNotVerify:
    return BooksDoNotVerify(
        f"The first bad event is at position {position}: {why} "
        "Restore the books from a copy or an export that verifies.",
        position,
    )


def replay(connection: Connection, progress: Progress) -> Replay:
    replayed, (count, _) = Replay(connection), chain.head(connection)
    for link in chain.stream(connection):
        try:
            replayed.take(link)
        except BooksDoNotVerify:
            raise
        except Refusal as refusal:
            raise _bad_event(replayed.position, str(refusal)) from None
        if replayed.position % 5000 == 0:
            progress("Replaying", replayed.position, count)
    if replayed.position not in replayed.seals:
        raise _bad_event(replayed.position + 1, "it is missing, and the log ends inside a command.")
    return replayed


class Replay:
    state: BooksState

    def __init__(self, connection: Connection) -> None:
        self.position = 0
        self.amounts = 0
        self.format = 1
        self.seals: dict[int, str] = {}
        """The hash at the end of each command."""
        self.projector = Projector()
        self._connection = connection
        self._hash = chain.GENESIS
        self._close: list[Event] = []
        self._reversed: set[int] = set()

    @property
    def documents(self) -> list[str]:
        """The SHA-256 of each file that should be in the books."""
        return [digest for digest, is_kept in self.state.calendar.documents.items() if is_kept]

    def take(self, link: chain.Link) -> None:
        event = self._open(link)
        if isinstance(event, FactPosted) and not self._close:  # Nearly all are, so it comes first.
            self._apply(event)
        elif isinstance(event, AmountBooked | MonthClosed):
            self._close.append(event)
            if isinstance(event, MonthClosed):
                self._recompute(event)
        elif self._close:
            raise Refusal("it interrupts a close.")
        elif isinstance(event, YearClosed):
            self._check_rules(event)
            if event != self.state.close_year(event.month, event.rules_version):
                raise Refusal("its audited balances are not those of the facts known then.")
        else:
            self._prepare_for(event)
            self._apply(event)
        if sums := self.projector.take(self.position, event):
            self.state.add(sums)

    def _open(self, link: chain.Link) -> Event:
        position, stream, version, topic, month, state, stored_hash = link
        self.position += 1
        if position != self.position:
            raise _bad_event(self.position, f"it is missing; the next one is {position}.")
        if isinstance(state, bytes):
            self._hash = chain.link_hash(self._hash, position, stream, version, topic, month, state)
        if self._hash != stored_hash:
            raise Refusal("its hash does not match, so it was edited or moved.")
        event = decode(topic, state)
        if (event.originator_id, event.originator_version, event.month) != (stream, version, month):
            raise Refusal("its columns disagree with its content.")
        if (position == 1) != (topic == BooksOpened.topic):
            raise Refusal("the books must open with the first event, and only then.")
        return event

    def _apply(self, event: Event) -> None:
        try:
            aggregate = self.state.aggregate(event.originator_id)
        except KeyError:
            raise Refusal(f"the account {event.originator_id} was never opened.") from None
        aggregate.apply(event)

    def _prepare_for(self, event: Event) -> None:
        match event:
            case BooksOpened():
                calendar = Calendar(BOOKS)
                calendar.settings = event.settings
                self.state = BooksState(calendar, [], Inputs(event.settings))
            case AccountOpened():
                self.state.define(event.definition)
            case FactReversed():
                self._check_reversal(event)
            case CommandCompleted():
                self.seals[self.position] = self._hash
                self.format = max(self.format, event.format)

    def _check_reversal(self, reversal: FactReversed) -> None:
        original = None
        if 0 < reversal.reverses < self.position and reversal.reverses not in self._reversed:
            query = select(events.c.topic, events.c.state)
            row = self._connection.execute(query.where(events.c.position == reversal.reverses))
            original = decode(*row.one())
        if not (
            isinstance(original, FactPosted)
            and (original.fact.kind, original.month) == (reversal.fact_kind, reversal.month)
            and tuple(map(packed, original.fact.sums(original.month))) == reversal.shares
            and original.fact.is_marked_estimate == reversal.was_estimate
        ):
            raise Refusal(f"it does not cancel a fact in force at position {reversal.reverses}.")
        self._reversed.add(reversal.reverses)

    def _check_rules(self, closed: MonthClosed | YearClosed) -> None:
        if closed.rules_version not in RULES:
            raise BooksDoNotVerify(
                f"{closed.month.name} was closed by version {closed.rules_version} of the closing "
                "rules, which this release lacks. Install a newer deferral-ledger.",
                self.position,
            )

    def _recompute(self, closed: MonthClosed) -> None:
        """Close the month again from the facts known then, and expect the very same events."""
        self._check_rules(closed)
        try:
            expected = self.state.close(closed.rules_version)
        except KeyError as account:
            raise Refusal(f"it books to {account}, which was never opened.") from None
        first = self.position - len(self._close) + 1
        for position, (booked, due) in enumerate(zip_longest(self._close, expected), first):
            if type(booked) is not type(due) or vars(booked) != vars(due):
                why = f"the log has {_told(booked)}, but the facts known then give {_told(due)}."
                raise _bad_event(position, why)
        self.amounts += len(expected) - 1
        self._close = []


def _told(event: Event | None) -> str:
    if isinstance(event, AmountBooked):
        operands = ", ".join(f"{name} {value:f}" for name, value in event.operands.items())
        what = f"{event.originator_id} {event.movement} of {event.amount:,f} for {event.period}"
        return f"{what} ({operands})" if operands else what
    return f"the close of {event.month}" if event else "nothing"
