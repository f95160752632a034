"""The source documents, each kept once under its SHA-256. The log says which should be here."""

from collections.abc import Mapping
from hashlib import sha256

from sqlalchemy import Connection, inspect, select

from ledger.store.schema import documents


def stored(connection: Connection) -> set[str]:
    if not inspect(connection).has_table(documents.name):  # Format 1 has none.
        return set()
    return set(connection.scalars(select(documents.c.sha256)))


def content_of(connection: Connection, digest: str) -> bytes | None:
    """The file, or None if it is not there or does not have this hash."""
    if not inspect(connection).has_table(documents.name):
        return None
    content = connection.scalar(select(documents.c.content).where(documents.c.sha256 == digest))
    return content if isinstance(content, bytes) and sha256(content).hexdigest() == digest else None


def put(connection: Connection, contents: Mapping[str, bytes]) -> None:
    for digest, content in contents.items():
        remove(connection, digest)
        connection.execute(documents.insert().values(sha256=digest, content=content))


def remove(connection: Connection, digest: str) -> None:
    connection.execute(documents.delete().where(documents.c.sha256 == digest))
