"""One writer's transaction: lock, load, decide, save. All of it is kept, or none."""

import gc
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection

from ledger.accounts.aggregate import Event
from ledger.accounts.books_state import BooksState
from ledger.accounts.calendar import CommandCompleted
from ledger.accounts.reviews import DoubleSuspected
from ledger.bookkeeping.clock import stamp
from ledger.checks.invoices import unrecorded_doubles
from ledger.errors import ReadTablesDamaged, Refusal
from ledger.host.progress import silently
from ledger.model.chart import BOOKS
from ledger.model.money import own_decimal_context
from ledger.model.source_files import SourceFile
from ledger.proof.replay import replay
from ledger.proof.verification import check_derived
from ledger.reading.view import View
from ledger.store import database, documents, fingerprint, formats
from ledger.store.application import Ledger
from ledger.store.database import Access
from ledger.store.formats import FORMAT_VERSION
from ledger.store.location import Location
from ledger.store.projector import Projector

_EVENTS_PER_INSERT = 5000


class BooksChanged(Refusal):
    """The books are no longer as they were when the person looked."""


@dataclass(frozen=True, slots=True)
class Writer:
    """Who is writing, if not the login, and the position at which they last saw the books."""

    author: str = ""
    seen: int | None = None
    has_readers: bool = False
    """Whether others are waiting on pages, and must not wait for long work."""


@contextmanager
def locked(
    location: Location, access: Access, dry_run: bool = False
) -> Iterator[tuple[Ledger, Connection]]:
    """Hold the writers' lock. A dry run does all the work and rolls it back, so cannot differ."""
    with own_decimal_context(), database.engine_for(location, access) as engine:
        ledger = Ledger(engine)
        with ledger.recorder.transaction() as session:
            connection = session.connection()
            database.begin(connection, location, access)
            yield ledger, connection
            if dry_run:
                session.rollback()


@contextmanager
def writing(location: Location, writer: Writer, dry_run: bool = False) -> Iterator[Transaction]:
    with locked(location, Access.WRITE, dry_run) as (ledger, connection):
        if writer.has_readers:
            database.let_readers_in(connection)
        transaction = Transaction.resume(ledger, connection, writer.author)
        if writer.seen not in (None, transaction.position):
            raise BooksChanged("The books have changed since the preview. Nothing was recorded.")
        transaction.note_earlier_doubles()
        yield transaction
        transaction.save_snapshots()


@contextmanager
def without_cycle_collection() -> Iterator[None]:
    """Pause Python's collector, which would rescan a million live facts to free nothing."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class Transaction:
    """Records events in order, and keeps the read tables and snapshots in step with them."""

    def __init__(
        self, ledger: Ledger, connection: Connection, state: BooksState, position: int, author: str
    ) -> None:
        self.state = state
        self.position = position
        self._author = author
        self._ledger = ledger
        self._connection = connection
        self._projector = Projector(position)
        self._pending: list[Event] = []
        self._saved_position = position
        self._is_upgraded = False
        self._clock_warning = ""

    @staticmethod
    def resume(ledger: Ledger, connection: Connection, author: str) -> Transaction:
        """Load the books, once all that is derived is known to be as the last writer left it."""
        if formats.version_of(connection) != FORMAT_VERSION:  # It is proved before it is upgraded.
            check_derived(connection, replay(connection, silently))
        elif not fingerprint.are_tables_intact(connection):
            raise ReadTablesDamaged
        view = View.latest(connection)
        state = BooksState(ledger.load(BOOKS), map(ledger.load, view.chart), view.inputs)
        return Transaction(ledger, connection, state, view.position, author)

    @property
    def warnings(self) -> list[str]:
        return [self._clock_warning] if self._clock_warning else []

    def view(self) -> View:
        """The books as this transaction has them, after its last completed command."""
        return View.latest(self._connection, checks_hashes=True)

    def author(self) -> str:
        return storable(self._author or database.author(self._connection))

    def now(self) -> datetime:
        return database.now(self._connection)

    def record(self, event: Event) -> int:
        if self.position == self._saved_position:
            self.upgrade()
        self.position += 1
        self._pending.append(event)
        sums = self._projector.take(self.position, event)
        if sums:
            self.state.add(sums)
            labels = (name for each, _ in sums if each.names_entries for name in each.names)
            database.check_holdable(self._connection, labels)
        if len(self._pending) >= _EVENTS_PER_INSERT:
            self._flush()
        return self.position

    def upgrade(self) -> bool:
        """Bring the books to this release's format. Returns False if they were in it already."""
        if formats.version_of(self._connection) != FORMAT_VERSION:
            formats.bring_to(self._connection)
            self._is_upgraded = True
        return self._is_upgraded

    def note_earlier_doubles(self) -> None:
        """Record the doubles that an earlier format had no event for, in a command of their own."""
        if suspicions := unrecorded_doubles(self.view(), self.state.restatement.inputs):
            for each in suspicions:
                self.record(self.state.calendar.trigger(DoubleSuspected, **each._asdict()))
            self.complete("upgrade")

    def complete(
        self,
        command: str,
        reason: str = "",
        files: Sequence[SourceFile] = (),
        keep: Mapping[str, bytes] | None = None,
        prior_period: bool = False,
    ) -> None:
        """End a command. `keep` has the files to put in the books, by SHA-256."""
        calendar = self.state.calendar
        documents.put(self._connection, keep or {})
        recorded_at, clock, warning = stamp(self.now(), calendar, self._connection)
        self._clock_warning = self._clock_warning or warning
        self.record(
            calendar.trigger(
                CommandCompleted,
                command=command,
                author=self.author(),
                via=storable(database.author(self._connection)) if self._author else "",
                recorded_at=recorded_at,
                reason=storable(reason.strip()),
                files=tuple(files),
                format=FORMAT_VERSION,
                clock=clock,
                kept=tuple(keep or ()),
                prior_period=prior_period,
            )
        )
        self._flush()
        self._projector.write(self._connection)

    def save_snapshots(self) -> None:
        assert not self._pending
        if self.position > self._saved_position or self._is_upgraded:
            self._ledger.keep_snapshots(self._connection, self.state, FORMAT_VERSION)

    def _flush(self) -> None:
        if self._pending:
            self._ledger.append(self._pending, self.position)
        self._pending = []


def storable(text: str) -> str:
    """The text, less a terminal's stray bytes, which neither JSON nor PostgreSQL takes."""
    return text.encode(errors="replace").decode().replace("\0", "?")
