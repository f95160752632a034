"""The eventsourcing application, fitted to our tables, our engine and the hash chain."""

from collections.abc import Sequence
from typing import Any, cast

from eventsourcing.application import Application
from eventsourcing.persistence import JSONTranscoder, StoredEvent
from eventsourcing.utils import Environment, EnvType
from eventsourcing_sqlalchemy.datastore import SQLAlchemyDatastore
from eventsourcing_sqlalchemy.factory import SQLAlchemyFactory
from eventsourcing_sqlalchemy.recorders import SQLAlchemyApplicationRecorder
from sqlalchemy import Connection, Engine
from sqlalchemy.orm import Session, registry, sessionmaker

from ledger.accounts.aggregate import Event
from ledger.accounts.books_state import BooksState
from ledger.accounts.registry import project
from ledger.store import chain, fingerprint, schema
from ledger.store.mapper import DatedEvent, EventMapper


class _EventRecord:
    __table__ = schema.events


class _SnapshotRecord:
    __table__ = schema.snapshots


_UNCHAINED = (
    "eventsourcing-sqlalchemy does not pass events to the hash chain, so nothing was recorded. "
    "Install the version of it that deferral-ledger requires."
)
_records = registry()
_records.map_imperatively(_EventRecord, schema.events, properties={"id": schema.events.c.position})
_records.map_imperatively(_SnapshotRecord, schema.snapshots)


class _Datastore(SQLAlchemyDatastore):
    @classmethod
    def define_record_class(cls, cls_name: str, table_name: str, *args: Any, **kwargs: Any) -> Any:
        return _EventRecord if table_name == schema.events.name else _SnapshotRecord


class _ChainedRecorder(SQLAlchemyApplicationRecorder):
    """Numbers events itself, as PostgreSQL's sequences leave gaps, and hashes each one.

    The method that it overrides is private to the adapter, whose version is therefore pinned.
    """

    position = 0

    def _insert_stored_events(
        self, session: Session, stored_events: Sequence[StoredEvent], **kwargs: Any
    ) -> Sequence[int]:
        connection = session.connection()
        position, seal = chain.head(connection)
        links = []
        for event in cast(Sequence[DatedEvent], stored_events):
            chain.check_size(event.state)
            position += 1
            stream = str(event.originator_id)
            row = (
                position,
                stream,
                event.originator_version,
                event.topic,
                event.month,
                event.state,
            )
            seal = chain.link_hash(seal, *row)
            links.append(chain.Link(*row, seal))
        chain.append(connection, links)
        self.position = position
        return []  # Nothing follows the notification log, so nothing needs the ids.


class _Factory(SQLAlchemyFactory):
    application_recorder_class = _ChainedRecorder


class Ledger(Application[str]):
    """One command's use of the database. Never nest two: the adapter shares their transaction."""

    recorder: _ChainedRecorder

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        super().__init__()

    def construct_env(self, name: str, env: EnvType | None = None) -> Environment:
        # Left to itself, the library lets environment variables redirect or re-encode the log.
        return Environment(name, {"CREATE_TABLE": "no", "IS_SNAPSHOTTING_ENABLED": "yes"})

    def construct_factory(self, env: Environment) -> Any:
        factory = _Factory(env)
        # Given sessions rather than a URL, the adapter leaves SQLite's journal mode alone.
        factory.datastore = _Datastore(session_maker=sessionmaker(self._engine))
        return factory

    def construct_mapper(self) -> EventMapper:
        return EventMapper(JSONTranscoder())

    def load(self, code: str) -> Any:
        return self.repository.get(code, projector_func=project)

    def append(self, events: Sequence[Event], last_position: int) -> None:
        self.events.put(events)
        if self.recorder.position != last_position:
            raise RuntimeError(_UNCHAINED)

    def keep_snapshots(self, connection: Connection, state: BooksState, version: int) -> None:
        """Save the snapshots in place of the last. Reports of the past use the read tables."""
        assert self.snapshots is not None
        connection.execute(schema.snapshots.delete())
        self.snapshots.put(fingerprint.snapshots_of(state, version))
        if version > 1:
            with self.recorder.transaction() as session:
                session.flush()  # The digest covers the snapshots too.
            self.snapshots.put([fingerprint.of_tables(connection)])
