"""Mending a SQLite file that has damaged pages outside its log."""

from contextlib import suppress
from hashlib import sha256

from sqlalchemy import Connection
from sqlalchemy.exc import DatabaseError

from ledger.store import database, documents, guards, schema
from ledger.store.database import Access
from ledger.store.location import Location
from ledger.store.waiting import lock_timeout_seconds


def abandon_damaged_tables(connection: Connection, location: Location) -> bool:
    """If a page is damaged, start all but the log afresh, with each document that still reads.

    SQLite can neither drop a damaged table nor delete from it, so the tables are struck from its
    catalogue instead. That leaves their pages in the file, for `reclaim_pages`.
    """
    if location.path is None:
        return False
    # A transaction that has met a damaged page may no longer write, so another one looks.
    with database.engine_for(location, Access.READ) as engine, engine.connect() as reader:
        if not guards.damage_in(reader):
            return False
        contents = _readable_documents(reader)
    run = connection.exec_driver_sql
    version = run("PRAGMA schema_version").scalar_one()
    run("PRAGMA writable_schema = ON")
    for table in (schema.documents, *schema.DERIVED_TABLES):
        run("DELETE FROM sqlite_master WHERE tbl_name = ?", (table.name,))
    run(f"PRAGMA schema_version = {version + 1}")
    run("PRAGMA writable_schema = RESET")
    schema.documents.create(connection)
    documents.put(connection, contents)
    return True


def reclaim_pages(location: Location) -> None:
    """Rewrite the file with only the pages that it uses. Like a transaction, it is all or none."""
    with database.engine_for(location, Access.MEND) as engine, engine.begin() as connection:
        connection.exec_driver_sql("COMMIT")  # A vacuum takes the lock for itself.
        connection.exec_driver_sql(f"PRAGMA busy_timeout = {lock_timeout_seconds() * 1000}")
        connection.exec_driver_sql("VACUUM")


def _readable_documents(reader: Connection) -> dict[str, bytes]:
    """The documents that still read, each by the hash of what was read."""
    run, table = reader.exec_driver_sql, schema.documents.name
    rows: set[int] = set()
    for way in ("NOT INDEXED", "ORDER BY sha256"):  # The table or its index may be what is damaged.
        with suppress(DatabaseError):
            rows.update(run(f"SELECT rowid FROM {table} {way}").scalars())
    contents = {}
    for row in rows:
        with suppress(DatabaseError):
            content = run(f"SELECT content FROM {table} WHERE rowid = ?", (row,)).scalar()
            if isinstance(content, bytes):
                contents[sha256(content).hexdigest()] = content
    return contents
