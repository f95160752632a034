"""Remaking what is derived from the log, after damage or a restore."""

from sqlalchemy import Connection

from ledger.host.progress import Progress
from ledger.proof.replay import Replay, replay
from ledger.store import documents, formats, guards
from ledger.store.application import Ledger


def derive(
    ledger: Ledger, connection: Connection, version: int, name: str, progress: Progress
) -> Replay:
    guards.remake_derived_tables(connection)
    replayed = replay(connection, progress)
    version = max(version, replayed.format)
    formats.check_format(version, name)
    formats.bring_to(connection, version)
    replayed.projector.write(connection)
    ledger.keep_snapshots(connection, replayed.state, version)
    for stray in documents.stored(connection) - set(replayed.documents):
        documents.remove(connection, stray)
    return replayed
