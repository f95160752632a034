"""Which database a user means, and how to name it without showing a password."""

import os
import re
import shlex
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path
from urllib.parse import quote

from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

from ledger.errors import StorageFailure
from ledger.remedies import Remedy, Step

_NOT_UNDERSTOOD = (
    "The database is neither a file's path nor a PostgreSQL URL. Write a URL as "
    "postgresql://user@host:5432/name, with any @ : / or ? in a password percent-encoded."
)
NO_DRIVER = "PostgreSQL needs its driver: install deferral-ledger with the `postgres` extra."
_KEYWORDS = re.compile(
    r"\s*(\w+\s*=.*\s)?(host|hostaddr|port|dbname|user|password|service|sslmode)\s*="
)
"""PostgreSQL's other way to name a database: host=db.example.org dbname=books."""
_PLAIN_URL = re.compile(r"postgres(ql)?://([^@/]*@)?[^@?]*(\?.*)?")
"""One whose password, if any, has no bare @ or /, at which libpq would cut it."""
_NOT_LIBPQS = re.compile(r'[?&]host=([\w.-]+:\d|.*&host=)|[?&]options=[^&]*\+|=\s*"')
"""SQLAlchemy's ways to write a port, several hosts and a space, and a shell's quotes."""


@dataclass(frozen=True, slots=True, repr=False)
class Location:
    name: str
    """Safe to print."""
    url: URL
    path: Path | None = None


def locate(db: str | os.PathLike[str]) -> Location:
    text = os.fspath(db).removeprefix("sqlite:///")
    if not text.strip():
        raise StorageFailure("The database's name is blank.", Remedy(Step.NAME_BOOKS))
    # Books that were once made in a file of such a name are still found.
    if _KEYWORDS.match(text) and not os.path.isfile(text):  # noqa: PTH113 (any text is taken)
        return _by_libpq(text) or _at(_from_keywords(text))
    if not any(mark in text for mark in ("://", "password=", "postgresql:", "postgres:")):
        # Unlike a Path's, this leaves ~name alone where there is no such user.
        return Location(text, URL.create("sqlite"), Path(os.path.expanduser(text)))  # noqa: PTH111
    if re.search(r"://[^/]*\?[^/]*password=[^/]*@", text):  # All before the @ would be the user.
        raise StorageFailure(_NOT_UNDERSTOOD)
    if _PLAIN_URL.fullmatch(text) and (location := _by_libpq(text)):
        return location
    try:
        url = make_url(text)
    except ArgumentError, ValueError:
        raise StorageFailure(_NOT_UNDERSTOOD) from None
    # With an unescaped @, the tail of a password would be taken for the host, and printed.
    is_cut = text.count("@") > 1 or "password=" in (url.password or "")
    if url.get_backend_name() not in ("postgresql", "postgres") or is_cut:
        raise StorageFailure(_NOT_UNDERSTOOD)
    return _at(url)


def _by_libpq(text: str) -> Location | None:
    """The database that `psql` would take this for, unless it is not written for `psql`."""
    try:
        from psycopg import ProgrammingError
        from psycopg.conninfo import conninfo_to_dict, make_conninfo
    except ImportError:
        raise StorageFailure(NO_DRIVER) from None
    if _NOT_LIBPQS.search(text):
        return None
    try:
        given = {key: str(value) for key, value in conninfo_to_dict(text).items()}
    except ProgrammingError, UnicodeError:  # Its message may quote the password.
        return None
    servers = {key: given.pop(key) for key in ("host", "port") if key in given}
    hosts, ports = (servers.get(key, "").split(",") for key in ("host", "port"))
    if not all(re.fullmatch("[0-9]*", port) for port in ports):  # It may be part of a password.
        raise StorageFailure(_NOT_UNDERSTOOD)
    user = f"{given['user']}@" if "user" in given else ""
    places = ",".join(_place(*each) for each in zip_longest(hosts, ports, fillvalue=""))
    name = f"postgresql://{user}{places}/{given.get('dbname', '')}".removesuffix("/")
    # SQLAlchemy has rules of its own for a host and a port, but passes a conninfo on.
    query = given | {"conninfo": make_conninfo(**servers)}
    return Location(name, URL.create("postgresql+psycopg", query=query))


def _place(host: str, port: str) -> str:
    shown = f"[{host}]" if ":" in host else quote(host, safe="")
    return f"{shown}:{port}" if port else shown


def _from_keywords(text: str) -> URL:
    try:
        given = dict(pair.split("=", 1) for pair in shlex.split(re.sub(r"\s*=\s*", "=", text)))
        port = int(given.pop("port")) if "port" in given else None
    except ValueError:
        raise StorageFailure(_NOT_UNDERSTOOD) from None
    user, password, host, name = (
        given.pop(k, None) for k in ("user", "password", "host", "dbname")
    )
    return URL.create("postgresql", user, password, host, port, name, given)


def _at(url: URL) -> Location:
    shown = URL.create("postgresql", url.username, None, url.host, url.port, url.database)
    return Location(shown.render_as_string(), url.set(drivername="postgresql+psycopg"))
