"""Connections and transactions. Readers see one state; writers lock first, then look."""

import getpass
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from enum import Enum, auto
from pathlib import Path
from stat import S_ISDIR

from sqlalchemy import (
    Connection,
    Engine,
    NullPool,
    create_engine,
    event,
    extract,
    func,
    inspect,
    literal,
    select,
)

from ledger.errors import NoBooks, StorageFailure
from ledger.remedies import Remedy, Step
from ledger.store import formats, schema, sqlite
from ledger.store.failures import NOT_A_LEDGER, explained
from ledger.store.location import NO_DRIVER, Location
from ledger.store.waiting import announced, lock_timeout_seconds

_CREATION_LOCK = 179_27


class Access(Enum):
    READ = auto()
    WRITE = auto()
    MEND = auto()
    """To write, though anything but the log may be lost."""
    CREATE = auto()
    """The only one that can make a file."""


_SQLITE_MODES = {Access.READ: "ro", Access.CREATE: "rwc"}


@contextmanager
def engine_for(location: Location, access: Access) -> Iterator[Engine]:
    path = location.path
    existed = path is None or _is_there(path, location, access)
    mode = _SQLITE_MODES.get(access, "rw")
    engine = sqlite.engine_for(path, mode) if path else _postgresql_engine(location, access)
    try:
        with explained(location):
            yield engine
    finally:
        engine.dispose()
        if path and not existed:
            with suppress(OSError):
                if path.stat().st_size == 0:
                    path.unlink()


@contextmanager
def reading(location: Location) -> Iterator[Connection]:
    with engine_for(location, Access.READ) as engine, engine.begin() as connection:
        begin(connection, location, Access.READ)
        yield connection


def begin(connection: Connection, location: Location, access: Access) -> None:
    """Check what the database holds, and take the lock that makes writers wait their turn."""
    is_postgresql = location.path is None
    if access is Access.CREATE and is_postgresql:
        connection.execute(select(func.pg_advisory_xact_lock(_CREATION_LOCK)))
    tables = inspect(connection).get_table_names()
    is_ledger = schema.events.name in tables
    if access is Access.CREATE:
        if is_ledger or (tables and not is_postgresql):
            holds = "books" if is_ledger else "other data"
            raise StorageFailure(
                f"{location.name} already holds {holds}.",
                Remedy(Step.NAME_BOOKS, "To use another place"),
            )
        formats.bring_to(connection)
        return
    if not is_ledger:
        hidden = "If it has books, the role needs USAGE on their schema." if is_postgresql else ""
        raise NoBooks(location.name, NOT_A_LEDGER, hidden)
    if access is not Access.READ and is_postgresql:
        with announced():
            connection.exec_driver_sql(f"LOCK TABLE {schema.events.name} IN EXCLUSIVE MODE")
    if version := formats.version_of(connection):
        formats.check_format(version, location.name)
    elif access is not Access.MEND:
        raise StorageFailure(f"{location.name} has lost its format version.", Remedy(Step.REBUILD))


def let_readers_in(connection: Connection) -> None:
    """Hold the pages until the commit, as SQLite locks readers out once it writes to the file."""
    if connection.dialect.name == "sqlite":
        connection.exec_driver_sql("PRAGMA cache_spill = 1000000")


def last_write(connection: Connection, location: Location) -> object:
    """A value that changes with any write, even a rebuild or an edit, which no seal shows."""
    if location.path:
        return (status := location.path.stat()).st_mtime_ns, status.st_size
    return connection.exec_driver_sql("SELECT txid_current_snapshot()::text").scalar()


def author(connection: Connection) -> str:
    if connection.dialect.name == "postgresql":
        return str(connection.scalar(select(func.session_user())))
    try:
        return getpass.getuser()
    except KeyError, OSError, ImportError:  # A container's user may have no name.
        return f"user {os.getuid()}" if hasattr(os, "getuid") else "unknown user"


def now(connection: Connection) -> datetime:
    """A team shares its server's clock. As a number, it does not depend on the DateStyle."""
    if connection.dialect.name == "postgresql":
        seconds = connection.execute(select(extract("epoch", func.clock_timestamp()))).scalar_one()
        return datetime.fromtimestamp(float(seconds), UTC)
    return datetime.now(UTC)


def check_holdable(connection: Connection, texts: Iterable[str]) -> None:
    """Fail now if the server's encoding lacks a letter, not at the close that first needs it."""
    unusual = {letter for text in texts if not text.isascii() for letter in text}
    if unusual and connection.dialect.name == "postgresql":
        connection.execute(select(literal("".join(unusual))))


def _is_there(path: Path, location: Location, access: Access) -> bool:
    try:
        # From Python 3.14, exists() and is_dir() hide a permission error.
        if S_ISDIR(path.stat().st_mode):
            raise StorageFailure(f"{location.name} is a folder. Name the file, such as ledger.db.")
        exists = True
    except FileNotFoundError, NotADirectoryError, ValueError:
        exists = False
    except OSError as error:
        raise StorageFailure(f"{location.name} cannot be opened: {error.strerror}.") from None
    if not exists and access is not Access.CREATE:
        raise NoBooks(
            f"There are no books at {location.name}.",
            Remedy(Step.NAME_BOOKS, "If they are elsewhere"),
            Remedy(Step.OPEN_BOOKS, "To start"),
        )
    return exists


def _postgresql_engine(location: Location, access: Access) -> Engine:
    is_reader = access is Access.READ
    try:
        engine = create_engine(
            location.url.set(query={"connect_timeout": "10", **location.url.query}),
            # A pooler may pass a transaction to a server that never saw a prepared statement.
            connect_args={"prepare_threshold": None, "client_encoding": "utf8"},
            poolclass=NullPool,
            isolation_level="REPEATABLE READ" if is_reader else "READ COMMITTED",
            execution_options={"postgresql_readonly": is_reader},
        )
    except ImportError:
        raise StorageFailure(NO_DRIVER) from None
    statement = f"SET LOCAL lock_timeout = '{lock_timeout_seconds()}s'"
    event.listen(engine, "begin", lambda connection: connection.exec_driver_sql(statement))
    return engine
