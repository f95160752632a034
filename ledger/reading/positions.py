"""Finding the end of a command in the log: the latest, or the last by some time."""

from datetime import datetime, timedelta

from sqlalchemy import Connection, func, select

from ledger.errors import ReadTablesDamaged
from ledger.store import database
from ledger.store.schema import commands, events, sortable

SKEW = timedelta(minutes=1)
"""How far two clocks that are both right may differ."""


def latest(connection: Connection) -> int:
    position: int | None = connection.scalar(select(func.max(events.c.position)))
    if not position or position != connection.scalar(select(func.max(commands.c.position))):
        raise ReadTablesDamaged
    return position


def end_of_command(connection: Connection, when: int | datetime) -> int | None:
    """The end of the command that a position is in, or of the last one recorded by a time."""
    if isinstance(when, int):
        query = select(func.min(commands.c.position)).where(commands.c.position >= when)
    else:
        is_earlier = commands.c.recorded_at <= sortable(when)
        query = select(func.max(commands.c.position)).where(is_earlier)
    position: int | None = connection.scalar(query)
    return position


def first_dated_ahead(connection: Connection) -> int | None:
    """The first command whose time is still to come, so that its clock or this one is wrong."""
    limit = sortable(database.now(connection) + SKEW)
    query = select(func.min(commands.c.position)).where(commands.c.recorded_at > limit)
    position: int | None = connection.scalar(query)
    return position


def times_ahead(connection: Connection, now: datetime) -> list[datetime]:
    """The times of the latest commands, back to the last that was not after `now`."""
    query = select(commands.c.recorded_at).where(
        commands.c.position > (end_of_command(connection, now) or 0)
    )
    return [datetime.fromisoformat(text) for text in connection.scalars(query)]
