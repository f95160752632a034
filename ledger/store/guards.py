"""What protects the log in the database itself: its triggers, its indexes and its pages."""

import sqlite3
from collections.abc import Iterable, Iterator

from sqlalchemy import Connection, Table, inspect
from sqlalchemy.exc import DatabaseError

from ledger.store import schema

_REFUSAL = "the event log is append-only"
_ABORT = f"BEGIN SELECT RAISE(ABORT, '{_REFUSAL}'); END"
_SQLITE_TRIGGERS = {
    "ledger_events_no_update": (1, f"BEFORE UPDATE ON ledger_events {_ABORT}"),
    "ledger_events_no_delete": (1, f"BEFORE DELETE ON ledger_events {_ABORT}"),
    # REPLACE deletes the rows in its way without firing the trigger above.
    "ledger_events_no_replace": (
        2,
        "BEFORE INSERT ON ledger_events WHEN EXISTS (SELECT 1 FROM ledger_events WHERE position = "
        "NEW.position) OR EXISTS (SELECT 1 FROM ledger_events WHERE originator_id = "
        f"NEW.originator_id AND originator_version = NEW.originator_version) {_ABORT}",
    ),
}
"""Each with the first format that has it."""
_FUNCTION_BODY = f" BEGIN RAISE EXCEPTION '{_REFUSAL}'; END "
_POSTGRESQL_TRIGGER = "ledger_events_append_only"
_BEFORE_UPDATE_DELETE_TRUNCATE = 2 | 16 | 8 | 32


def faults(connection: Connection, version: int) -> Iterator[str]:
    if damage := damage_in(connection):
        yield f"The database is damaged: {damage}."
    for name in _lacking_triggers(connection, version):
        yield f"The trigger {name}, which keeps the log append-only, is missing or was changed."
    for table in (table for table in schema.metadata.tables.values() if table.indexes):
        there = {index["name"] for index in inspect(connection).get_indexes(table.name)}
        for index in table.indexes:
            if index.name not in there:
                yield f"The index {index.name} is missing."


def damage_in(connection: Connection, tables: Iterable[Table] = ()) -> str | None:
    """SQLite's first complaint about these tables or the whole file. A server minds its own."""
    if connection.dialect.name != "sqlite":
        return None
    checks = [f"integrity_check({table.name})" for table in tables] or ["integrity_check(1)"]
    for check in checks:
        try:
            found = str(connection.exec_driver_sql(f"PRAGMA {check}").scalar())
        except DatabaseError as error:
            if getattr(error.orig, "sqlite_errorcode", 0) & 0xFF != sqlite3.SQLITE_CORRUPT:
                raise
            found = str(error.orig)
        if found != "ok":
            return " ".join(found.split())
    return None


def put_triggers_in_place(connection: Connection, version: int) -> None:
    """Make only those that are lacking, so that a role that owns no table may call this."""
    run = connection.exec_driver_sql
    for name in _lacking_triggers(connection, version):
        if connection.dialect.name == "sqlite":
            run(f"DROP TRIGGER IF EXISTS {name}")
            run(f"CREATE TRIGGER {name} {_SQLITE_TRIGGERS[name][1]}")
            continue
        run(
            "CREATE OR REPLACE FUNCTION ledger_refuse_change() RETURNS trigger LANGUAGE plpgsql "
            f"AS $${_FUNCTION_BODY}$$"
        )
        run(f"DROP TRIGGER IF EXISTS {name} ON ledger_events")
        run(
            f"CREATE TRIGGER {name} BEFORE UPDATE OR DELETE OR TRUNCATE ON ledger_events "
            "EXECUTE FUNCTION ledger_refuse_change()"
        )


def remake_derived_tables(connection: Connection) -> None:
    """Empty, with every index sound. On PostgreSQL a table is kept, for the sake of its grants."""
    is_sqlite = connection.dialect.name == "sqlite"
    if is_sqlite:
        schema.metadata.drop_all(connection, schema.DERIVED_TABLES)
        connection.exec_driver_sql(f"REINDEX {schema.events.name}")
    schema.metadata.create_all(connection)
    for table in schema.metadata.tables.values():
        for index in table.indexes:
            index.create(connection, checkfirst=True)
    for table in schema.DERIVED_TABLES:
        connection.execute(table.delete())


def _lacking_triggers(connection: Connection, version: int) -> list[str]:
    if connection.dialect.name == "sqlite":
        query = "SELECT sql FROM sqlite_master WHERE type = 'trigger'"
        there = set(connection.exec_driver_sql(query).scalars())
        return [
            name
            for name, (since, body) in _SQLITE_TRIGGERS.items()
            if since <= version and f"CREATE TRIGGER {name} {body}" not in there
        ]
    found = connection.exec_driver_sql(
        "SELECT tgtype, prosrc FROM pg_trigger JOIN pg_proc ON pg_proc.oid = tgfoid "
        f"WHERE tgrelid = 'ledger_events'::regclass AND tgname = '{_POSTGRESQL_TRIGGER}' "
        "AND tgenabled IN ('O', 'A') AND tgqual IS NULL AND tgattr = ''::int2vector"
    ).first()
    is_sound = found and tuple(found) == (_BEFORE_UPDATE_DELETE_TRUNCATE, _FUNCTION_BODY)
    return [] if is_sound else [_POSTGRESQL_TRIGGER]
