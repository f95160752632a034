"""The tables. The log and the documents are kept for good; a rebuild remakes the rest."""

from datetime import UTC, datetime
from decimal import Decimal

from sqlalchemy import (
    DDL,
    BigInteger,
    Column,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    event,
)

from ledger.errors import Refusal

metadata = MetaData()
_Whole = BigInteger().with_variant(Integer(), "sqlite")


def _position(*, unique: bool = True) -> Column[int]:
    return Column("position", _Whole, primary_key=unique, autoincrement=False, nullable=False)


def _texts(*names: str) -> list[Column[str]]:
    return [Column(name, Text, nullable=False) for name in names]


def _wholes(*names: str) -> list[Column[int]]:
    return [Column(name, _Whole, nullable=False) for name in names]


format_version = Table("ledger_format", metadata, *_wholes("version"))

events = Table(
    "ledger_events",
    metadata,
    _position(),
    *_texts("originator_id"),
    *_wholes("originator_version"),
    *_texts("topic"),
    Column("month", Text),
    Column("state", LargeBinary, nullable=False),
    *_texts("hash"),
    Index("ledger_events_by_stream", "originator_id", "originator_version", unique=True),
    Index("ledger_events_by_month", "topic", "month"),
)

documents = Table(
    "ledger_documents",
    metadata,
    Column("sha256", Text, primary_key=True),
    Column("content", LargeBinary, nullable=False),
)
# Format 1 lacks this table. Whoever could read or write those books still can after the upgrade.
_INHERIT_GRANTS = """DO $$ DECLARE each record; BEGIN
    FOR each IN SELECT privilege_type, grantee FROM pg_class, aclexplode(relacl)
        WHERE oid = to_regclass('ledger_commands') LOOP
        EXECUTE 'GRANT ' || each.privilege_type || ' ON ledger_documents TO '
            || CASE each.grantee WHEN 0 THEN 'PUBLIC' ELSE each.grantee::regrole::text END;
    END LOOP; END $$"""
event.listen(documents, "after_create", DDL(_INHERIT_GRANTS).execute_if(dialect="postgresql"))  # type: ignore[no-untyped-call]

snapshots = Table(
    "ledger_snapshots",
    metadata,
    Column("originator_id", Text, primary_key=True),
    Column("originator_version", _Whole, primary_key=True),
    *_texts("topic"),
    Column("state", LargeBinary, nullable=False),
)

# Each row of a read table has the position that made it, and rows are only ever added. So
# "as known at position N" is the same condition on all of them.
commands = Table(
    "ledger_commands",
    metadata,
    _position(),
    *_wholes("first_position"),
    *_texts("recorded_at", "command", "author", "reason", "files"),
)
definitions = Table("ledger_definitions", metadata, _position(), *_texts("code", "definition"))
closes = Table("ledger_closes", metadata, _position(), *_texts("month"))
totals = Table(
    "ledger_totals",
    metadata,
    _position(unique=False),
    *_texts("kind", "month", "names"),
    *_wholes("count_of_facts", "first_millionths", "second_millionths"),
)
bookings = Table(
    "ledger_bookings",
    metadata,
    _position(),
    *_texts("month", "period", "account", "movement", "part", "rider_order", "label"),
    *_texts("amount", "operands"),
)
reversals = Table(
    "ledger_reversals",
    metadata,
    _position(),
    Column("reverses", _Whole, nullable=False, unique=True),
    Column("replaced_by", _Whole, index=True),
)
READ_TABLES = (commands, definitions, closes, totals, bookings, reversals)
DERIVED_TABLES = (*READ_TABLES, snapshots)


def sortable(moment: datetime) -> str:
    """A time as it is stored, so that comparing the text compares the times."""
    return moment.astimezone(UTC).isoformat(timespec="microseconds")


def to_millionths(value: Decimal) -> int:
    """A figure as an integer, because SQLite sums anything else as floats."""
    scaled = value.scaleb(6)
    assert scaled == int(scaled)
    if abs(scaled) >= 10**18:
        raise Refusal(f"A month's total of {value:,f} is too large to keep. Check the units.")
    return int(scaled)


def from_millionths(millionths: int | Decimal) -> Decimal:
    """Exact, and with no trailing zeros."""
    return Decimal(millionths) / 1_000_000
