"""The books as they were known at one place in the log. Every report reads through this.

It needs only the read tables and SQLAlchemy Core, so its cost does not grow with the purchases.
"""

import json
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import Any

from sqlalchemy import Connection, Row, Select

from ledger.errors import ReadTablesDamaged, Refusal, StorageFailure
from ledger.model.chart import AccountDefinition, Settings
from ledger.model.kinds import EstimateSum
from ledger.model.months import Month
from ledger.reading import bookings, positions
from ledger.reading.bookings import Booking
from ledger.reading.known_at import KnownAt, parse_known_at
from ledger.reading.moves import Move, moves
from ledger.reading.read_tables import CommandEnd, ReadTables
from ledger.remedies import Remedy, Step
from ledger.rules.inputs import Inputs
from ledger.rules.restatement import Difference, Restatement
from ledger.store import chain, database
from ledger.store.location import locate
from ledger.store.schema import events


class NothingRecordedYet(Refusal):
    pass


@contextmanager
def read_books(db: str | os.PathLike[str], known_at: KnownAt | None = None) -> Iterator[View]:
    """Open books read-only, as they stand or as they were known at a position, date or time."""
    with database.reading(locate(db)) as connection:
        latest = View.latest(connection)
        yield latest if known_at is None else latest.at(known_at)


def edition_of(db: str | os.PathLike[str]) -> object:
    """Whatever was read from the books is still true for as long as this stays the same."""
    with database.reading(location := locate(db)) as connection:
        return chain.head(connection), database.last_write(connection, location)


def state_of(link: Row[Any]) -> dict[str, Any]:
    """An event's fields as they are stored."""
    try:
        return dict(json.loads(link.state))
    except ValueError, TypeError:
        raise StorageFailure(
            f"The event at position {link.position} cannot be read.", Remedy(Step.VERIFY)
        ) from None


class View:
    """The books up to one position. Each part is read when it is first wanted, and then kept."""

    def __init__(self, connection: Connection, position: int, checks_hashes: bool = False) -> None:
        self.connection = connection
        self.position = position
        self.checks_hashes = checks_hashes
        """Whether each event read is checked. A writer's is, since what it decides is sealed."""
        self.tables = ReadTables(connection, position)
        self.warnings: list[str] = []
        """About how the position was found."""

    @staticmethod
    def latest(connection: Connection, checks_hashes: bool = False) -> View:
        return View(connection, positions.latest(connection), checks_hashes)

    def links(self, query: Select[Any]) -> Sequence[Row[Any]]:
        """The rows of a query that was made from `chain.with_previous_hash`."""
        rows = self.connection.execute(query).all()
        if self.checks_hashes:
            for row in rows:
                chain.check(row)
        return rows

    def links_of(self, topic: str) -> Sequence[Row[Any]]:
        """The events of one topic, not decoded, for reports that do not load their classes."""
        query = chain.with_previous_hash().where(events.c.topic == topic)
        return sorted(row for row in self.links(query) if row.position <= self.position)

    def at(self, known_at: KnownAt) -> View:
        """An earlier view. A position inside a command means the end of that command."""
        when = parse_known_at(known_at, self.settings.time_zone)
        if isinstance(when, int) and not 1 <= when <= self.position:
            raise (Refusal if when else NothingRecordedYet)(
                f"There is no position {when}: the log runs from 1 to {self.position}."
            )
        warnings = [] if isinstance(when, int) else self._doubts_about_time()
        if (position := positions.end_of_command(self.connection, when)) is None:
            opened = self.settings.local(self.at(1).last_command.recorded_at)
            raise NothingRecordedYet(
                f"Nothing had been recorded by {known_at}: the first event is from "
                f"{opened:%Y-%m-%d %H:%M:%S}.",
                Remedy(Step.GIVE_DATE, "For an accounting date"),
            )
        earlier = View(self.connection, min(position, self.position), self.checks_hashes)
        earlier.warnings = warnings
        return earlier

    def _doubts_about_time(self) -> list[str]:
        if not (ahead := positions.first_dated_ahead(self.connection)):
            return []
        when = self.settings.local(View(self.connection, ahead).last_command.recorded_at)
        return [
            f"The command at position {ahead} is dated {when:%Y-%m-%d}, which is still to come. A "
            "time finds it, and any others so dated, only by a later command. To be sure, give a "
            "position in the log."
        ]

    @cached_property
    def last_command(self) -> CommandEnd:
        return self.tables.last_command()

    @cached_property
    def last_format(self) -> int:
        """The stored format that the last command was written in."""
        (link,) = self.links(chain.with_previous_hash().where(events.c.position == self.position))
        return int(state_of(link).get("format", 1))

    @cached_property
    def settings(self) -> Settings:
        return self.tables.settings()

    @cached_property
    def chart(self) -> dict[str, AccountDefinition]:
        return self.tables.chart()

    @cached_property
    def closes(self) -> dict[Month, CommandEnd]:
        return self.tables.closes(self.settings.first_month)

    @cached_property
    def sign_offs(self) -> list[tuple[int, Month]]:
        """Each one's month, after the position that ends its command."""
        links = self.links_of("books.month-signed-off.v1")
        return [(link.position + 1, Month(link.month)) for link in links]

    @cached_property
    def moves(self) -> list[Move]:
        return list(moves(self.settings, self.tables.changes(), self.closes, self.sign_offs))

    @property
    def last_closed(self) -> Month | None:
        return next(reversed(self.closes), None)

    @property
    def last_period(self) -> Month:
        """The latest month with a balance at its end: the last close, or else the opening."""
        return self.last_closed or self.settings.opening_month

    @property
    def open_month(self) -> Month:
        return self.last_period.plus(1)

    @cached_property
    def inputs(self) -> Inputs:
        """The facts in force, summed by month."""
        return Inputs(self.settings, self.tables.sums(), self.chart.values())

    @cached_property
    def restatement(self) -> Restatement:
        return Restatement(self.inputs)

    @cached_property
    def _without_sources(self) -> Restatement:
        """The same amounts, for less work."""
        if "restatement" in vars(self):
            return self.restatement
        sums = self.tables.sums(by_source=False)
        return Restatement(Inputs(self.settings, sums, self.chart.values()))

    @property
    def estimates(self) -> list[EstimateSum]:
        return self._without_sources.inputs.estimates()

    def bookings(self, restated: bool = False) -> list[Booking]:
        """Every amount through the last close, starting with the opening balances."""
        return self._booked if self.closes and not restated else self._restated

    @cached_property
    def waiting(self) -> list[Difference]:
        """The catch-up that the next close will book."""
        return bookings.waiting(self._without_sources, self._periods, self.bookings())

    @property
    def _periods(self) -> Iterator[Month]:
        return self.settings.opening_month.through(self.last_period)

    @cached_property
    def _restated(self) -> list[Booking]:
        return bookings.restated(self._without_sources, self._periods)

    @cached_property
    def _booked(self) -> list[Booking]:
        booked = self.tables.bookings()
        if any(booking.item.account not in self.chart for booking in booked):
            raise ReadTablesDamaged
        return booked
