"""Proving the books: the chain, every booked amount, and all that is made from the log."""

import os
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from sqlalchemy import Connection, select

from ledger.errors import Message
from ledger.host.progress import Progress, silently
from ledger.model.months import Month
from ledger.proof.replay import BooksDoNotVerify, Replay, replay
from ledger.proof.seals import seals_in
from ledger.reading.known_at import KnownAt
from ledger.reading.view import View
from ledger.remedies import Remedy, Step
from ledger.store import database, documents, fingerprint, formats, guards, schema
from ledger.store.codec import UnreadableEvent, decode
from ledger.store.location import locate

_REBUILD = Message(
    "The log itself is sound.", Remedy(Step.REBUILD, "To remake what is derived from it")
)


@dataclass(frozen=True, slots=True)
class Verification:
    events: int
    seal: str
    """The hash of the last event, which covers all before it."""
    amounts_recomputed: int
    closes: dict[Month, tuple[int, str]]
    """Each closed month's position and seal."""
    seal_position: int | None = None
    """Where the seal that was asked about stands in the log; of several, the latest."""
    documents: int = 0


def verify_books(
    db: str | os.PathLike[str], seal: str | None = None, progress: Progress = silently
) -> Verification:
    """Re-prove the books, or raise `BooksDoNotVerify` at the first thing that is wrong."""
    with database.reading(locate(db)) as connection:
        return _verify(connection, seal, progress)


@contextmanager
def read_verified(
    db: str | os.PathLike[str], known_at: KnownAt | None, progress: Progress
) -> Iterator[View]:
    """Verify the books, and give a view of the very rows that were proved."""
    with database.reading(locate(db)) as connection:
        _verify(connection, None, progress)
        latest = View.latest(connection)
        yield latest if known_at is None else latest.at(known_at)


def check_derived(connection: Connection, replayed: Replay) -> None:
    version = formats.version_of(connection) or 0
    if (
        version < replayed.format
        or len(connection.scalars(select(schema.format_version)).all()) > 1
    ):
        raise BooksDoNotVerify(
            Message("The books' format version is not that of their log.", _REBUILD)
        )
    _compare_read_tables(connection, replayed)
    _compare_snapshots(connection, replayed, version)


def check_documents(connection: Connection, replayed: Replay) -> int:
    """Check that each file that the log says is kept is there, unaltered. Returns how many."""
    for digest in replayed.documents:
        if documents.content_of(connection, digest) is None:
            raise BooksDoNotVerify(
                Message(
                    f"The document {digest} is missing or was altered. The log itself is sound.",
                    Remedy(Step.ATTACH, "To put the file back"),
                    Remedy(Step.REMOVE_SOURCE, "To give it up", digest[:16]),
                )
            )
    if strays := documents.stored(connection) - set(replayed.documents):
        said = f"The books hold a document, {min(map(str, strays))}, that the log does not name."
        raise BooksDoNotVerify(Message(said, _REBUILD, "That deletes the document."))
    return len(replayed.documents)


def _verify(connection: Connection, seal: str | None, progress: Progress) -> Verification:
    wanted = [] if seal is None else seals_in(seal)
    replayed = replay(connection, progress)
    found = max((_position_of(each, replayed) for each in wanted), default=None)
    check_derived(connection, replayed)
    if fault := next(guards.faults(connection, formats.version_of(connection) or 0), None):
        raise BooksDoNotVerify(Message(fault, _REBUILD))
    closes = {Month(m): (p, replayed.seals[p]) for p, m in replayed.projector.rows[schema.closes]}
    last_seal = replayed.seals[replayed.position]
    kept = check_documents(connection, replayed)
    return Verification(replayed.position, last_seal, replayed.amounts, closes, found, kept)


def _position_of(seal: str, replayed: Replay) -> int:
    for position, each in replayed.seals.items():
        if each.startswith(seal):
            return position
    raise BooksDoNotVerify(
        f"The seal {seal} is not in this log, which ends at position {replayed.position}. "
        "The log was cut short or rewritten since that seal was made, or these are other books."
    )


def _compare_read_tables(connection: Connection, replayed: Replay) -> None:
    for table, rows in replayed.projector.rows.items():
        surplus = Counter(map(tuple, connection.execute(select(table))))
        surplus.subtract(rows)
        if positions := [row[0] for row, count in surplus.items() if count]:
            first = min((p for p in positions if isinstance(p, int)), default=None)
            said = f"The read table {table.name} differs from a replay of the log, first at"
            raise BooksDoNotVerify(Message(said, f"position {first}.", _REBUILD), first)


def _compare_snapshots(connection: Connection, replayed: Replay, version: int) -> None:
    due = fingerprint.snapshots_of(replayed.state, version)
    if version > 1:
        due.append(fingerprint.of_tables(connection))
    expected = {(s.originator_id, s.originator_version): vars(s) for s in due}
    stored: dict[tuple[str, int], object] = {}
    for code, number, topic, state in connection.execute(select(schema.snapshots)):
        try:
            stored[code, number] = vars(decode(topic, state))
        except UnreadableEvent:
            stored[code, number] = "unreadable"
    for key in [*expected, *stored]:
        if expected.get(key) != stored.get(key):
            said = f"The snapshot {key[0]} differs from a replay of the log."
            raise BooksDoNotVerify(Message(said, _REBUILD))
