"""The format's version: reading it, and bringing books to it."""

from sqlalchemy import Connection, inspect, select
from sqlalchemy.exc import DBAPIError

from ledger.errors import Refusal
from ledger.remedies import Remedy, Step
from ledger.store import guards, schema
from ledger.store.schema import format_version

FORMAT_VERSION = 3
"""Of the books and of their exports."""
_NOT_PERMITTED = "42501"


def version_of(connection: Connection) -> int | None:
    """The books' format, or None if it was lost. Of several, the newest counts."""
    if not inspect(connection).has_table(format_version.name):
        return None
    versions = [v for v in connection.scalars(select(format_version)) if isinstance(v, int)]
    return max(versions) if versions and max(versions) > 0 else None


def check_format(version: int, holder: str) -> None:
    if version > FORMAT_VERSION:
        raise Refusal(
            f"{holder} is in format {version}, and this release reads up to format "
            f"{FORMAT_VERSION}. Install a newer deferral-ledger."
        )


def bring_to(connection: Connection, version: int = FORMAT_VERSION) -> None:
    """Make what the format has and the database lacks. No event, hash or seal changes."""
    try:
        schema.metadata.create_all(connection)
        guards.put_triggers_in_place(connection, version)
        if connection.scalars(select(format_version)).all() != [version]:
            connection.execute(format_version.delete())
            connection.execute(format_version.insert().values(version=version))
    except DBAPIError as error:
        if getattr(error.orig, "sqlstate", None) != _NOT_PERMITTED:
            raise
        raise Refusal(
            "This role may not make or upgrade the books' tables. Nothing was changed. Have their "
            "owner do this.",
            Remedy(Step.UPGRADE, "If they are of an earlier release, as their owner"),
        ) from None
