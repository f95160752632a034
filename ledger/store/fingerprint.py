"""What a writer leaves beside the log, with the digests by which the next one trusts it."""

import json
from hashlib import sha256

from sqlalchemy import Connection, select

from ledger.accounts.aggregate import Fingerprint, Snapshot
from ledger.accounts.books_state import BooksState
from ledger.store import chain, codec, guards, schema
from ledger.store.positional import packed

# Their places among the snapshots. No account's code is in lower case.
_OF_STATE, _OF_TABLES = "fingerprint", "read-tables"


def snapshots_of(state: BooksState, version: int) -> list[Snapshot]:
    aggregates = [state.calendar, *state.accounts.values()]
    return [*(each.snapshot() for each in aggregates), *([_of_state(state)] if version < 2 else [])]


def of_tables(connection: Connection) -> Fingerprint:
    """A digest of every derived row, and of the place in the log that they were derived at."""
    digest = sha256(repr(chain.head(connection)).encode())
    for table in schema.DERIVED_TABLES:
        rows = (tuple(row) for row in connection.execute(select(table)) if row[0] != _OF_TABLES)
        digest.update("\n".join([table.name, *sorted(map(ascii, rows))]).encode())
    return Fingerprint(originator_id=_OF_TABLES, originator_version=1, digest=digest.hexdigest())


def are_tables_intact(connection: Connection) -> bool:
    query = select(schema.snapshots.c.state).where(schema.snapshots.c.originator_id == _OF_TABLES)
    if guards.damage_in(connection, schema.DERIVED_TABLES):
        return False
    return connection.scalars(query).all() == [codec.encode(of_tables(connection))]


def _of_state(state: BooksState) -> Fingerprint:
    """Format 1's digest, which covers only the month totals and the amounts booked."""
    totals = []
    for each, facts in state.restatement.inputs.counted():
        names, first, second = packed(each)
        totals.append((each.kind, each.month, names, facts, first, second))
    booked = [(a.id, a.version, a.snapshot().booked) for a in state.accounts.values()]
    digested = (state.calendar.version, state.calendar.last_closed, totals, booked)
    # Equal decimals can be written with more or fewer zeros, so they go in as whole numbers.
    text = json.dumps(digested, default=lambda number: int(number.scaleb(6)))
    digest = sha256(text.encode()).hexdigest()
    return Fingerprint(originator_id=_OF_STATE, originator_version=1, digest=digest)
