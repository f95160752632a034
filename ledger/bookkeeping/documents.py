"""Putting source documents in the books, and taking them out."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ledger.accounts.calendar import Calendar
from ledger.accounts.documents import DocumentAttached, DocumentRemoved
from ledger.bookkeeping.transaction import Transaction
from ledger.errors import BadInput, Message, Problem, Refusal
from ledger.intake import limits
from ledger.intake.files.documents import by_hash, file_name, read_bytes
from ledger.model.source_files import Contents, SourceFile
from ledger.reading import audit_trail, documents
from ledger.remedies import Remedy, Step
from ledger.store import documents as stored

_TOO_LARGE = (
    "Only the hash of {} is kept: one command keeps files up to "
    f"{limits.KEPT_BYTES // limits.MEGABYTE} MB in all. Keep the file yourself."
)


@dataclass(slots=True)
class Kept:
    """Which of a command's files go into the books."""

    contents: dict[str, bytes] = field(default_factory=dict)
    names: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @staticmethod
    def within_limit(files: Sequence[SourceFile], contents: Contents) -> Kept:
        kept, room = Kept(), limits.KEPT_BYTES
        for digest, name in {file.sha256: file.name for file in files}.items():
            content = contents[digest]
            if content is None or len(content) > room:
                kept.warnings.append(_TOO_LARGE.format(name))
            else:
                kept.contents[digest], room = content, room - len(content)
                kept.names.append(name)
        return kept


class Attached(NamedTuple):
    names: list[str]
    """Without those that were there already."""
    warnings: list[str]


def to_keep(calendar: Calendar, files: Sequence[SourceFile], contents: Contents) -> Kept:
    """Which of the files that a command read are kept. One that was removed stays out."""
    new = [f for f in files if f.sha256 in contents and f.sha256 not in calendar.documents]
    return Kept.within_limit(new if calendar.policy.keeps_files else [], contents)


def read_files(paths: Sequence[Path]) -> tuple[list[SourceFile], Contents]:
    files, contents = [], Contents()
    for path in paths:
        if not (content := read_bytes(path, limits.FILE_BYTES)):
            raise BadInput([Problem("the file is empty. Check that it was saved.", str(path))])
        (digest,) = own = by_hash(content)
        files.append(SourceFile(name=file_name(path), sha256=digest))
        contents |= own
    return files, contents


def attach(
    transaction: Transaction,
    files: Sequence[SourceFile],
    contents: Contents,
    to: int | None,
    reason: str,
) -> Attached:
    view = transaction.view()
    known = documents.register(view)
    linked = []
    if to is not None:
        linked = [each.sha256 for each in documents.behind(view, audit_trail.fact_at(view, to))]
    if strangers := [file for file in files if to is None and file.sha256 not in known]:
        message = Message(
            "no command read this very file; saving it again is enough to change its hash.",
            Remedy(Step.NAME_FACT, "To add it to a fact as a document"),
        )
        raise BadInput([Problem(message, file.name) for file in strangers], "Nothing was attached.")
    absent = [file for file in files if stored.content_of(view.connection, file.sha256) is None]
    kept = Kept.within_limit(absent, contents)
    news = {
        file.sha256: file
        for file in files
        if file.sha256 in kept.contents or (to and file.sha256 not in linked)
    }
    for digest, file in news.items():
        fields = {"name": file.name, "sha256": digest, "to": None if digest in linked else to}
        transaction.record(transaction.state.calendar.trigger(DocumentAttached, **fields))
    if news:
        transaction.complete("attach", reason, [*news.values()], kept.contents)
    return Attached([f.name for f in news.values()], [*transaction.warnings, *kept.warnings])


def remove(transaction: Transaction, which: int | str, reason: str) -> documents.Document:
    if not reason.strip():
        raise Refusal("Removing a file needs a reason.", Remedy(Step.GIVE_REASON))
    view, calendar = transaction.view(), transaction.state.calendar
    document = documents.only(view, which)
    if not calendar.documents.get(document.sha256):
        raise Refusal(f"The books hold only the hash of {document.name}. Nothing was changed.")
    transaction.record(
        calendar.trigger(DocumentRemoved, name=document.name, sha256=document.sha256)
    )
    stored.remove(view.connection, document.sha256)
    transaction.complete("remove-source", reason)
    return document
