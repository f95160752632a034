"""The files that the log names, and whether the books hold each."""

from collections.abc import Iterable

from ledger.errors import Message
from ledger.reading import documents
from ledger.reading.documents import Document
from ledger.reading.view import View
from ledger.remedies import Remedy, Step
from projections.report import Column, Report, Row, Shown, Style, Table

_COLUMNS = (
    Column("position", "Position", Style.IDENTIFIER),
    Column("file", "File"),
    Column("sha256", "SHA-256", Style.CODE, Shown.TO_PROGRAMS),
    Column("short", "SHA-256 begins", Style.CODE, Shown.TO_PEOPLE),
    Column("state", "State"),
    Column("attached_to", "Attached to", shown=Shown.WHEN_USED),
)


def sources(view: View, which: str | None = None) -> Report:
    found = documents.named(view, which) if which else documents.register(view).values()
    return Report(
        title="Source documents",
        utility=view.settings.utility,
        tables=[sources_table(found)],
        notes=[Message(Remedy(Step.GET_SOURCE, "To get one back"))],
    )


def sources_table(found: Iterable[Document]) -> Table:
    rows: list[Row] = [
        {
            "position": each.commands[0].position,
            "file": each.name,
            "sha256": each.sha256,
            "short": each.sha256[:16],
            "state": _state(each),
            "attached_to": ", ".join(map(str, each.attached_to)) or None,
        }
        for each in found
    ]
    return Table("sources", _COLUMNS, rows, key_columns=2, empty="None.")


def _state(document: Document) -> str:
    if removal := document.removal:
        return f"removed by {removal.author}: {removal.reason}"
    return "kept" if document.is_kept else "hash only"
