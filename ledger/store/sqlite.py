"""SQLite's connections. Locks are waited for here, since SQLite's own waiting ignores Ctrl+C."""

import os
import sqlite3
import time
from collections.abc import Callable
from contextlib import closing
from functools import lru_cache
from pathlib import Path, PurePath
from urllib.parse import quote

from sqlalchemy import Connection, Engine, NullPool, create_engine, event
from sqlalchemy.exc import DBAPIError

from ledger.store.waiting import announced, lock_timeout_seconds

_SECONDS_A_TRY = 0.2
_FIRST_READ = "PRAGMA schema_version"


@lru_cache(maxsize=8)
def engine_for(path: Path, mode: str) -> Engine:
    """The file's engine, kept for its compiled statements. It holds no connection."""
    is_reader = mode == "ro"

    def connect(mode: str = mode) -> sqlite3.Connection:
        uri = f"{uri_of(path.resolve())}?mode={mode}"
        return sqlite3.connect(
            uri, timeout=_SECONDS_A_TRY, isolation_level=None, factory=_Patient, uri=True
        )

    def take_shared_lock(connection: Connection) -> None:
        # SQLAlchemy rolls back when the read fails, so each try must begin again.
        connection.exec_driver_sql("BEGIN")
        try:
            connection.exec_driver_sql(_FIRST_READ).all()
        except DBAPIError as error:
            if _code(error) != sqlite3.SQLITE_READONLY_ROLLBACK:
                raise
            # A writer was killed, and only a writable connection can roll its journal back.
            try:
                with closing(connect("rw")) as writable:
                    writable.execute(_FIRST_READ)
            except sqlite3.Error as failure:
                raise DBAPIError(None, None, failure) from None
            take_shared_lock(connection)

    def begin(connection: Connection) -> None:
        run = connection.exec_driver_sql
        if is_reader:
            _patiently(lambda: take_shared_lock(connection))
        else:
            # Deleting the journal is the commit, and only EXTRA makes that outlast a power cut.
            _patiently(lambda: run("PRAGMA synchronous = EXTRA"))
            run("PRAGMA secure_delete = ON")  # A removed document must leave nothing in the file.
            _patiently(lambda: run("BEGIN IMMEDIATE"))

    # The rollback journal is kept, not WAL, so that the one file is always the whole books.
    engine = create_engine("sqlite://", creator=connect, poolclass=NullPool)
    event.listen(engine, "begin", begin)
    return engine


def uri_of(path: PurePath) -> str:
    """The file's URI. SQLite takes no host there, so a Windows share's goes in the path."""
    quoted = quote(os.fsencode(path.as_posix()), safe="/:")
    return f"file:///{quoted.removeprefix('/')}"


class _Patient(sqlite3.Connection):
    def commit(self) -> None:
        """Commit, waiting for the readers to finish."""
        _patiently(super().commit)


def _patiently(attempt: Callable[[], object]) -> None:
    deadline = time.monotonic() + lock_timeout_seconds()
    with announced():
        while True:
            try:
                attempt()
                return
            except Exception as error:
                if _code(error) & 0xFF != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                    raise


def _code(error: Exception) -> int:
    return getattr(getattr(error, "orig", error), "sqlite_errorcode", 0)
