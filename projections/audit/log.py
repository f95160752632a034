"""The log: every event, with who recorded it, when and why."""

from collections.abc import Iterable, Sequence
from datetime import date

from ledger.model.chart import BOOKS, account_code
from ledger.model.months import Month
from ledger.reading import audit_trail
from ledger.reading.audit_trail import Recorded
from ledger.reading.view import View
from projections.audit.wording import describe
from projections.report import Column, Report, Row, Shown, Style, Table
from projections.statements.notes import provenance

POSITION = Column("position", "Position", Style.IDENTIFIER)
COLUMNS = (
    POSITION,
    Column("recorded_at", "Recorded", Style.TIME, Shown.TO_PROGRAMS),
    Column("author", "Author", shown=Shown.TO_PROGRAMS),
    Column("recorded_by", "Recorded", shown=Shown.TO_PEOPLE),
    Column("account", "Account", Style.CODE),
    Column("month", "Month", Style.MONTH),
    Column("story", "Event", shown=Shown.TO_PEOPLE),
    *(
        Column(key, heading, style, Shown.TO_PROGRAMS)
        for key, heading, style in (
            ("kind", "Kind", Style.CODE),
            ("description", "Description", Style.TEXT),
            ("reason", "Reason", Style.TEXT),
            ("file", "File", Style.TEXT),
            ("sheet", "Sheet", Style.TEXT),
            ("row", "Row", Style.IDENTIFIER),
            ("file_sha256", "File's SHA-256", Style.CODE),
            ("reversed_at", "Reversed at", Style.IDENTIFIER),
            ("replaced_by", "Replaced by", Style.IDENTIFIER),
            ("topic", "Topic", Style.CODE),
            ("hash", "Hash, as stored", Style.CODE),
            ("cells", "Cells", Style.TEXT),
            ("answers", "Read with", Style.TEXT),
        )
    ),
)


def log(
    view: View,
    account: str | None = None,
    month: str | None = None,
    kinds: Sequence[str] = (),
    author: str | None = None,
    as_of: date | None = None,
    last: int | None = None,
) -> Report:
    """The events that pass every filter given, oldest first; with `last`, only the newest."""
    wanted = event_filter(view, account, month, kinds, author, as_of)
    found = audit_trail.find(view, wanted, limit=last, newest_first=last is not None)
    events = sorted(found, key=lambda recorded: recorded.position)
    return Report(
        title="Log",
        subtitles=[view.settings.utility],
        tables=[events_table(view, events)],
        notes=provenance(view, restated=True),
    )


def event_filter(
    view: View,
    account: str | None = None,
    month: str | None = None,
    kinds: Sequence[str] = (),
    author: str | None = None,
    as_of: date | None = None,
) -> audit_trail.Filter:
    return audit_trail.Filter(
        account=account and account_code(account, [*view.chart, BOOKS]),
        kinds=[kind.lower() for kind in kinds],
        months=[Month.parse(month)] if month else (),
        author=author,
        through=Month.of(as_of) if as_of else None,
    )


def events_table(view: View, events: Iterable[Recorded], title: str = "") -> Table:
    rows = [event_row(view, recorded) for recorded in events]
    return Table("events", COLUMNS, rows, title, empty="No events.")


def event_row(view: View, recorded: Recorded) -> Row:
    event, command, source = recorded.event, recorded.command, recorded.source
    when, description = view.settings.local(command.recorded_at), describe(event)
    story = [description, recorded.place and f"From {recorded.place}", fate(recorded)]
    story.append(command.reason and f"Reason: {command.reason}")
    return {
        "position": recorded.position,
        "recorded_at": when,
        "author": command.author,
        "recorded_by": f"{when:%Y-%m-%d %H:%M:%S}\n{command.author}",
        "account": event.originator_id,
        "month": event.month,
        "story": ". ".join(filter(None, story)),
        "kind": str(event.kind),
        "description": description,
        "reason": command.reason or None,
        "file": source.name if source else None,
        "sheet": source.sheet if source else None,
        "row": getattr(event, "row", None),
        "file_sha256": source.sha256 if source else None,
        "reversed_at": recorded.reversed_at,
        "replaced_by": recorded.replaced_by,
        "topic": event.topic,
        "hash": recorded.hash,
        "cells": ", ".join(f"{name} {cell}" for name, cell in recorded.cells.items()) or None,
        "answers": " ".join(source.answers) or None if source else None,
    }


def fate(recorded: Recorded) -> str:
    if recorded.replaced_by:
        return f"Replaced by position {recorded.replaced_by}"
    return f"Reversed at position {recorded.reversed_at}" if recorded.reversed_at else ""
