"""What the database drivers raise, as one line that a person can act on."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy.exc import DBAPIError

from ledger.errors import Message, Refusal, StorageFailure
from ledger.remedies import Remedy, Step
from ledger.store.location import Location

_LOCKED = "is locked by another program. Nothing was changed; try again when it has finished."
_READ_ONLY = "is read-only, or its folder is. Nothing was changed; use a copy that you may write."
_FULL = "is on a full disk. Nothing was changed; free some space and run the command again."
_DAMAGED = Message(
    "is damaged.", Remedy(Step.REBUILD), "Failing that, restore it from a copy or an export."
)
_NO_TABLE = Message(
    "lacks a table or a column.", Remedy(Step.REBUILD), Remedy(Step.VERIFY, "After that")
)
NOT_A_LEDGER = Message(
    "is not a ledger.",
    Remedy(Step.NAME_BOOKS, "If the books are elsewhere"),
    Remedy(Step.OPEN_BOOKS, "To start"),
)

_BY_SQLITE_CODE = {
    sqlite3.SQLITE_BUSY: _LOCKED,
    sqlite3.SQLITE_LOCKED: _LOCKED,
    sqlite3.SQLITE_READONLY: _READ_ONLY,
    sqlite3.SQLITE_FULL: _FULL,
    sqlite3.SQLITE_IOERR: "could not be read or written. Nothing was changed; is the disk full?",
    sqlite3.SQLITE_CANTOPEN: "cannot be opened. Check that its folder exists and you may use it.",
    sqlite3.SQLITE_NOTADB: NOT_A_LEDGER,
    sqlite3.SQLITE_CORRUPT: _DAMAGED,
}
_BY_SQLSTATE = {
    "55P03": _LOCKED,
    "25006": "is read-only. Nothing was changed; connect to a server that takes writes.",
    "53100": _FULL,
    "42P01": _NO_TABLE,
    "42703": _NO_TABLE,
    "22P05": "has an encoding that lacks a letter of this text. Nothing was changed; do without "
    "the letter, or restore the books to a UTF8 database.",
    "42501": "does not let this role do that. Nothing was changed; use a role with the grants.",
}


@contextmanager
def explained(location: Location) -> Iterator[None]:
    try:
        yield
    except Refusal:
        raise
    except Exception as error:
        # The eventsourcing adapter wraps SQLAlchemy's errors in its own.
        cause: BaseException | None = error
        while cause and not isinstance(cause, DBAPIError):
            cause = cause.__cause__
        if not isinstance(cause, DBAPIError):
            raise
        raise StorageFailure(location.name, _explain(cause.orig)) from None


def _explain(error: BaseException | None) -> str:
    detail = next(iter(str(error).splitlines()), "")
    if isinstance(error, sqlite3.Error):
        if detail.startswith(("no such table", "no such column")):
            return _NO_TABLE
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        return _BY_SQLITE_CODE.get(code, f"refused the command: {detail}.")
    if state := getattr(error, "sqlstate", None):
        return _BY_SQLSTATE.get(state, f"refused the command: {detail}.")
    cause = detail.rpartition("failed: ")[2].removeprefix("FATAL:").strip()
    return f"cannot be reached: {cause}. Check the URL and that the server is running."
