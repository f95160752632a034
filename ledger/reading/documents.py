"""The files that the log names: which facts they belong to, and whether the books hold them."""

import re
from dataclasses import dataclass, field

from ledger.accounts.documents import DocumentAttached, DocumentRemoved
from ledger.errors import Refusal
from ledger.reading import audit_trail
from ledger.reading.audit_trail import Command, Recorded
from ledger.reading.view import View
from ledger.remedies import Remedy, Step
from ledger.store import documents


@dataclass(slots=True)
class Document:
    sha256: str
    name: str
    """The first that it had."""
    is_kept: bool
    commands: list[Command] = field(default_factory=list)
    """Those that read it."""
    attached_to: list[int] = field(default_factory=list)
    removal: Command | None = None


def register(view: View) -> dict[str, Document]:
    """Every file that the log names, by SHA-256, in the order in which they came."""
    stored, found = documents.stored(view.connection), dict[str, Document]()
    for command in audit_trail.history(view):
        for digest, name in {file.sha256: file.name for file in command.files}.items():
            found.setdefault(digest, Document(digest, name, digest in stored))
            found[digest].commands.append(command)
    kinds = [DocumentAttached.kind, DocumentRemoved.kind]
    for recorded in audit_trail.find(view, audit_trail.Filter(kinds=kinds)):
        match recorded.event:
            case DocumentAttached(sha256=digest, to=int(position)) if position:  # 2.0 took a 0.
                found[digest].attached_to.append(position)
            case DocumentRemoved(sha256=digest) if digest not in stored:
                found[digest].removal = recorded.command
    return found


def behind(view: View, recorded: Recorded) -> list[Document]:
    """The file that an event came from, and then any attached to it or to what it replaced."""
    event, known = recorded.event, register(view)
    if isinstance(event, DocumentAttached | DocumentRemoved):
        return [known[event.sha256]]
    files = [recorded.source] if recorded.source else recorded.command.files
    versions = [recorded.position]
    for position in versions:
        versions += audit_trail.replaced_by(view, position)
    attached = [each.sha256 for each in known.values() if set(versions) & set(each.attached_to)]
    return [known[digest] for digest in dict.fromkeys([*(f.sha256 for f in files), *attached])]


def named(view: View, which: int | str) -> list[Document]:
    """The files behind a position in the log, or those whose SHA-256 starts so."""
    text = str(which).strip().lower()
    if re.fullmatch(r"[0-9]{1,15}", text):
        if found := behind(view, audit_trail.event_at(view, int(text))):
            return found
        raise Refusal(f"Position {text} came from no file.", Remedy(Step.SEE_LOG, "To find a fact"))
    found = [each for digest, each in register(view).items() if digest.startswith(text)]
    if len(text) < 16 or not found:
        raise Refusal(
            f'"{which}" is neither a position nor the SHA-256 of a file that the log names (its '
            "first 16 characters will do).",
            Remedy(Step.SEE_SOURCES, "To list the files"),
        )
    return found


def only(view: View, which: int | str) -> Document:
    """The one file that is meant. A fact's is the file that it came from."""
    first, *others = named(view, which)
    if others and not audit_trail.event_at(view, int(which)).source:
        raise Refusal(
            f"The command at position {which} read several files. Name one of its facts, or a "
            "SHA-256.",
            Remedy(Step.SEE_SOURCES, "To list those", which),
        )
    return first


def kept_content(view: View, document: Document) -> bytes | None:
    return documents.content_of(view.connection, document.sha256)


def content_of(view: View, document: Document) -> bytes:
    if (content := kept_content(view, document)) is not None:
        return content
    if removal := document.removal:
        why = f"was removed by {removal.author}, at position {removal.position}: {removal.reason}"
    else:
        why = "was altered" if document.is_kept else "is not in the books"
    raise Refusal(
        f"{document.name} {why.rstrip('.')}. Its SHA-256 is {document.sha256}.",
        Remedy(Step.ATTACH, "If you have the file"),
    )
