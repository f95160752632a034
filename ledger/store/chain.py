"""The log as stored, and the SHA-256 chain that ties each event to all before it."""

from collections.abc import Iterator, Sequence
from hashlib import sha256
from typing import Any, NamedTuple, cast

from sqlalchemy import Connection, Select, column, func, select

from ledger.errors import Refusal, StorageFailure
from ledger.remedies import Remedy, Step
from ledger.store.schema import events

GENESIS = "0" * 64
LARGEST_EVENT_BYTES = 1_000_000
"""Escaped to six times this, and with its command's documents, it fits a line of an export."""


class Link(NamedTuple):
    """A row of the log."""

    position: int
    originator_id: str
    originator_version: int
    topic: str
    month: str | None
    state: bytes
    hash: str


def link_hash(
    previous: str,
    position: int,
    originator_id: str,
    originator_version: int,
    topic: str,
    month: str | None,
    state: bytes,
) -> str:
    """Hashes the stored bytes, never a re-serialised event, so upgrades cannot break the chain."""
    head = (
        f"{previous}\n{position}\n{originator_id}\n{originator_version}\n{topic}\n{month or ''}\n"
    )
    return sha256(head.encode() + state).hexdigest()


def with_previous_hash() -> Select[Any]:
    """A query of links, each followed by the hash that it must continue."""
    before = events.alias("previous")
    previous = select(before.c.hash).where(before.c.position == events.c.position - 1)
    columns = (events.c[name] for name in Link._fields)
    return select(*columns, func.coalesce(previous.scalar_subquery(), GENESIS))


def check(row: Sequence[Any]) -> None:
    """Refuse a row of `with_previous_hash` whose content is not what was hashed."""
    position, stream, version, topic, month, state, stored, previous = row[:8]
    if not isinstance(state, bytes) or stored != link_hash(
        previous, position, stream, version, topic, month, state
    ):
        raise StorageFailure(
            f"The event at position {position} does not match its hash, so the log was edited or "
            "damaged. Nothing was changed.",
            Remedy(Step.VERIFY),
        )


def check_size(state: bytes) -> None:
    if len(state) > LARGEST_EVENT_BYTES:
        raise Refusal(
            f"This would record {len(state):,} bytes of text in one event, and a backup can hold "
            f"only {LARGEST_EVENT_BYTES:,}. Nothing was changed. Shorten the titles, names, notes "
            "or reason that it has."
        )


def head(connection: Connection) -> tuple[int, str]:
    """The last position and its hash."""
    query = select(events.c.position, events.c.hash).order_by(events.c.position.desc()).limit(1)
    last = connection.execute(query).first()
    return (last.position, last.hash) if last else (0, GENESIS)


def append(connection: Connection, links: Sequence[Link]) -> None:
    if links:
        # Straight to the driver: the values need no converting, and a long file has very many.
        marks = ", ".join("?" if connection.dialect.positional else "%s" for _ in Link._fields)
        insert = f"INSERT INTO {events.name} ({', '.join(Link._fields)}) VALUES ({marks})"
        connection.exec_driver_sql(insert, [*map(tuple, links)])


def stream(connection: Connection) -> Iterator[Link]:
    """The whole log in order, in constant memory."""
    # The drivers' own values need no converting.
    untyped: Iterator[Any] = map(column, Link._fields)
    query = select(*untyped).select_from(events).order_by(events.c.position)
    query = query.execution_options(yield_per=2000)
    with connection.execute(query) as result:
        for rows in result.partitions():
            yield from cast(Sequence[Link], rows)  # A row is already a named tuple.
