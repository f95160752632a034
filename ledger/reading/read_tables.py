"""The rows of the read tables up to one position, as values. One that makes no sense is damage."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

from sqlalchemy import Connection, Select, case, func, select

from ledger.errors import ReadTablesDamaged
from ledger.model.chart import BOOKS, GPRA, PGCVA, AccountDefinition, Settings
from ledger.model.kinds import Kind
from ledger.model.months import Month
from ledger.reading.bookings import Booking
from ledger.rules.amounts import Item, Movement, Part
from ledger.rules.inputs import Counted
from ledger.store import schema
from ledger.store.positional import unpacked
from ledger.store.schema import commands, definitions, events, from_millionths, totals


class CommandEnd(NamedTuple):
    position: int
    recorded_at: datetime
    author: str
    seal: str


class Change(NamedTuple):
    """What one command gave the closing rules."""

    position: int
    accounts: list[AccountDefinition]
    sums: list[Counted]


@dataclass(frozen=True, slots=True)
class ReadTables:
    connection: Connection
    position: int

    def read[T](self, query: Select[Any], make: Callable[..., T]) -> list[T]:
        """Make something of each row."""
        rows = self.connection.execute(query).all()
        try:
            return [make(*row) for row in rows]
        except ValueError, TypeError, ArithmeticError, KeyError:
            raise ReadTablesDamaged from None

    def last_command(self) -> CommandEnd:
        return self.read(_ends().where(commands.c.position == self.position), _end)[0]

    def settings(self) -> Settings:
        query = select(definitions.c.definition).where(definitions.c.code == BOOKS)
        if not (found := self.read(query, _settings)):
            raise ReadTablesDamaged
        return found[0]

    def chart(self) -> dict[str, AccountDefinition]:
        chart = {account.code: account for _, account in self._definitions()}
        if PGCVA not in chart or GPRA not in chart:
            raise ReadTablesDamaged
        return chart

    def closes(self, first_month: Month) -> dict[Month, CommandEnd]:
        table = schema.closes
        query = (
            _ends()
            .add_columns(table.c.month)
            .join(table, table.c.position == commands.c.position)
            .where(table.c.position <= self.position)
            .order_by(table.c.position)
        )
        closes = dict(self.read(query, lambda *row: (Month(row[-1]), _end(*row[:-1]))))
        if list(closes) != [first_month.plus(n) for n in range(len(closes))]:
            raise ReadTablesDamaged
        return closes

    def sums(self, by_source: bool = True) -> list[Counted]:
        """The facts in force. Without sources, the database adds each month's purchases up."""
        return self.read(self._added_up(by_source), _counted)

    def changes(self) -> list[Change]:
        """Each command that defined an account or changed a sum, in order, without the sources."""
        changes: dict[int, Change] = {}
        for position, account in self._definitions():
            changes.setdefault(position, Change(position, [], [])).accounts.append(account)
        query = self._added_up(by_source=False).add_columns(totals.c.position).group_by("position")
        for position, counted in self.read(query, lambda *row: (row[-1], _counted(*row[:-1]))):
            changes.setdefault(position, Change(position, [], [])).sums.append(counted)
        return [changes[position] for position in sorted(changes)]

    def sums_at_close(self, kind: Kind) -> list[Counted]:
        """Each closed month's facts as its own close knew them, in parts still to be added."""
        closes = schema.closes
        query = (
            select(*totals.columns[1:])
            .join(closes, closes.c.month == totals.c.month)
            .where(totals.c.kind == kind, totals.c.position <= closes.c.position)
            .where(closes.c.position <= self.position)
        )
        return self.read(query, _counted)

    def bookings(self) -> list[Booking]:
        table = schema.bookings
        query = select(table).where(table.c.position <= self.position).order_by(table.c.position)
        return self.read(query, _booking)

    def _definitions(self) -> list[tuple[int, AccountDefinition]]:
        """Every definition of an account, in order, after the position that ends its command."""
        later = commands.c.position > definitions.c.position
        end = select(func.min(commands.c.position)).where(later).scalar_subquery()
        query = (
            select(end, definitions.c.definition)
            .where(definitions.c.code != BOOKS, definitions.c.position <= self.position)
            .order_by(definitions.c.position)
        )
        return self.read(query, lambda at, text: (at, AccountDefinition(**json.loads(text))))

    def _added_up(self, by_source: bool) -> Select[Any]:
        as_one = case((totals.c.kind == Kind.PURCHASES.value, '[""]'), else_=totals.c.names)
        names = (totals.c.names if by_source else as_one).label("under")
        added = (totals.c.count_of_facts, totals.c.first_millionths, totals.c.second_millionths)
        query = select(totals.c.kind, totals.c.month, names, *map(func.sum, added))
        return query.where(totals.c.position <= self.position).group_by("kind", "month", "under")


def _ends() -> Select[Any]:
    columns = (commands.c.position, commands.c.recorded_at, commands.c.author, events.c.hash)
    return select(*columns).join_from(commands, events, events.c.position == commands.c.position)


def _end(position: int, recorded_at: str, author: str, seal: str) -> CommandEnd:
    return CommandEnd(position, datetime.fromisoformat(recorded_at), author, seal)


def _settings(text: str) -> Settings:
    fields = json.loads(text)
    return Settings(**fields | {"first_month": Month(fields["first_month"])})


def _counted(kind: str, month: str, names: str, count: int, first: int, second: int) -> Counted:
    figures = (from_millionths(first), from_millionths(second))
    return Counted(unpacked(Kind(kind), Month(month), _names(names), *figures), int(count))


@lru_cache(maxsize=1024)
def _names(text: str) -> tuple[str, ...]:
    return tuple(json.loads(text))


def _booking(position: int, month: str, period: str, *rest: str) -> Booking:
    account, movement, part, order, label, amount, operands = rest
    return Booking(
        Month(month),
        Month(period),
        Item(account, Movement(movement), Part(part), order, label),
        Decimal(amount),
        {name: Decimal(value) for name, value in json.loads(operands).items()},
        position,
    )
