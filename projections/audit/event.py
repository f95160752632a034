"""One event in full: what it says, where it came from, and what became of it."""

from collections.abc import Iterable
from dataclasses import asdict
from decimal import Decimal

from ledger.accounts.aggregate import AmountBooked, FactPosted, FactReversed
from ledger.accounts.calendar import (
    AnswersRemembered,
    BooksOpened,
    CommandCompleted,
    PolicySet,
    YearClosed,
)
from ledger.accounts.deferral import AccountOpened
from ledger.accounts.reviews import MappingRemembered, Reconciled
from ledger.reading import audit_trail
from ledger.reading.audit_trail import Recorded
from ledger.reading.view import View
from projections.audit import log
from projections.audit.wording import (
    amount_in_words,
    describe,
    field_label,
    named_figure,
    qualifications,
    working,
)
from projections.render.cells import figure
from projections.report import Cell, Column, Report, Row, Shown, Style, Table
from projections.statements.entries import describe_item
from projections.statements.notes import provenance

_COLUMNS = (
    Column("item", "Item", shown=Shown.TO_PROGRAMS),
    Column("label", "Item", shown=Shown.TO_PEOPLE),
    Column("value", "Value", shown=Shown.TO_PROGRAMS),
    Column("reading", "Value", shown=Shown.TO_PEOPLE),
)
_RELATED_COLUMNS = (Column("relation", "Relation", Style.CODE), *log.COLUMNS)
_RECORD = (
    *("account", "month", "author", "via", "recorded_at", "command", "reason", "prior_period"),
    *("file", "sheet", "row", "cells", "answers", "file_sha256", "topic", "hash"),
)
_LABELS = {column.key: column.heading for column in log.COLUMNS} | {
    "via": "Through the login",
    "prior_period": "Acknowledged as prior-period",
    "sha256": "SHA-256",
    "to": "Attached to",
}


def event(view: View, position: int) -> Report:
    recorded = audit_trail.event_at(view, position)
    logged = {**log.event_row(view, recorded), "command": recorded.command.name}
    end = audit_trail.event_at(view, recorded.command.position).event
    assert isinstance(end, CommandCompleted)
    logged |= {"via": end.via, "prior_period": end.prior_period or None}
    cancelled = log.cancellation(recorded)
    cells = ", ".join(f"{field_label(name)} {cell}" for name, cell in recorded.cells.items())
    record = [
        {**row, "reading": cells} if row["item"] == "cells" else row
        for row in _rows((key, logged[key]) for key in _RECORD)
    ]
    return Report(
        title=f"Event at position {position}",
        utility=view.settings.utility,
        subtitles=[describe(recorded.event)],
        tables=[
            Table("fields", _COLUMNS, _fields(recorded), "What it says"),
            Table("record", _COLUMNS, record, "Its record"),
            _related(view, recorded),
        ],
        fields={key: logged[key] for key in ("position", "account", "month")},
        notes=provenance(view, restated=True),
        warnings=[f"This fact is no longer in force. {cancelled}."] if cancelled else [],
    )


def _fields(recorded: Recorded) -> list[Row]:
    match recorded.event:
        case AmountBooked() as booked:
            return _booked(booked)
        case FactPosted(fact=fact):
            own = [(k, v) for k, v in fact if k not in ("conversion", "estimate")]
            return _rows([*own, ("qualifications", "; ".join(qualifications(fact)))])
        case AnswersRemembered(answers=answers):
            return _rows([("sheet", answers.sheet), ("titles", " | ".join(answers.titles))])
        case Reconciled(accounts=accounts, as_of=as_of):
            both = (
                (a.gl_account, f"{a.books:,.2f} against {a.general_ledger:,.2f}") for a in accounts
            )
            return _rows([("as_of", as_of), *both])
        case MappingRemembered(mapping=mapping):
            return _rows((each.account_number, each.gl_account) for each in mapping.accounts)
        case YearClosed(audited=audited):
            return [
                {**_row("audited", a.amount), "label": f"{a.account} {describe_item(a.item)}"}
                for a in audited
            ]
        case (
            BooksOpened(settings=whole) | AccountOpened(definition=whole) | PolicySet(policy=whole)
        ):
            return _rows(asdict(whole).items())
        case CommandCompleted(files=files):
            named = (pair for f in files for pair in (("file", f.name), ("file_sha256", f.sha256)))
            return _rows([("first_position", recorded.command.first_position), *named])
    own = [(name, value) for name, value in recorded.event if not name.startswith("originator")]
    return _rows((name, value) for name, value in own if not isinstance(value, tuple))


def _booked(booked: AmountBooked) -> list[Row]:
    def amount(name: str, value: Decimal) -> Row:
        return {**_row(name, value), "reading": amount_in_words(booked.item, value)}

    formula = working(booked.item, booked.operands, booked.already_booked + booked.amount)
    return [
        *_rows((name, getattr(booked, name)) for name in ("period", "part", "order", "label")),
        _row("working", formula),
        amount("already_booked", booked.already_booked),
        amount("amount", booked.amount),
    ]


def _rows(items: Iterable[tuple[str, Cell]]) -> list[Row]:
    return [_row(name, value) for name, value in items if value not in (None, "")]


def _row(name: str, value: Cell) -> Row:
    words = field_label(name)
    is_figure = isinstance(value, Decimal)
    reading = named_figure(name, value) if is_figure else figure(value, Style.CODE)
    return {"item": name, "label": _LABELS.get(name, words), "value": value, "reading": reading}


def _related(view: View, recorded: Recorded) -> Table:
    relations = [
        *(("Replaces", earlier) for earlier in audit_trail.replaced_by(view, recorded.position)),
        ("Reversed at", recorded.reversed_at),
        ("Replaced by", recorded.replaced_by),
    ]
    if isinstance(reversal := recorded.event, FactReversed):
        relations += [("Reverses", reversal.reverses), ("In its place", reversal.replaced_by)]
    rows: list[Row] = [
        {"relation": relation, **log.event_row(view, audit_trail.event_at(view, position))}
        for relation, position in relations
        if position
    ]
    return Table("corrections", _RELATED_COLUMNS, rows, "Corrections", empty="None.")
