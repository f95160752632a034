"""The log: every event, with who recorded it, when and why."""

from collections.abc import Iterable, Sequence
from datetime import date

from ledger.model.chart import BOOKS, account_code
from ledger.model.months import Month
from ledger.reading import audit_trail
from ledger.reading.audit_trail import Filter, Recorded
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
    Column("kind", "Kind", Style.CODE, Shown.TO_PROGRAMS),
    Column("description", "Description", shown=Shown.TO_PROGRAMS),
    Column("reason", "Reason", shown=Shown.TO_PROGRAMS),
    Column("file", "File", shown=Shown.TO_PROGRAMS),
    Column("sheet", "Sheet", shown=Shown.TO_PROGRAMS),
    Column("row", "Row", Style.IDENTIFIER, Shown.TO_PROGRAMS),
    Column("file_sha256", "File's SHA-256", Style.CODE, Shown.TO_PROGRAMS),
    Column("reversed_at", "Reversed at", Style.IDENTIFIER, Shown.TO_PROGRAMS),
    Column("replaced_by", "Replaced by", Style.IDENTIFIER, Shown.TO_PROGRAMS),
    Column("topic", "Topic", Style.CODE, Shown.TO_PROGRAMS),
    Column("hash", "Hash, as stored", Style.CODE, Shown.TO_PROGRAMS),
    Column("cells", "Cells", shown=Shown.TO_PROGRAMS),
    Column("answers", "Read with", shown=Shown.TO_PROGRAMS),
)


def log(
    view: View, wanted: Filter, last: int | None = None, find: audit_trail.Finder = audit_trail.find
) -> Report:
    """The events that pass the filter, oldest first; with `last`, only the newest."""
    found = audit_trail.find(view, wanted, last, newest_first=True) if last else find(view, wanted)
    events = sorted(found, key=lambda recorded: recorded.position)
    return Report(
        title="Log",
        utility=view.settings.utility,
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
) -> Filter:
    return Filter(
        account=account and account_code(account, [*view.chart, BOOKS]),
        kinds=[kind.lower() for kind in kinds],
        months=[Month.parse(month)] if month else (),
        author=author,
        through=Month.of(as_of) if as_of else None,
    )


def events_table(view: View, events: Iterable[Recorded]) -> Table:
    rows = [event_row(view, recorded) for recorded in events]
    return Table("events", COLUMNS, rows, empty="No events.")


def event_row(view: View, recorded: Recorded) -> Row:
    event, command, source = recorded.event, recorded.command, recorded.source
    when, description = view.settings.local(command.recorded_at), describe(event)
    story = [description, recorded.place and f"From {recorded.place}", cancellation(recorded)]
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
        "answers": " ".join(source.answers) if source and source.answers else None,
    }


def cancellation(recorded: Recorded) -> str:
    """What ended a fact that is no longer in force; else nothing."""
    if recorded.replaced_by:
        return f"Replaced by position {recorded.replaced_by}"
    return f"Reversed at position {recorded.reversed_at}" if recorded.reversed_at else ""
