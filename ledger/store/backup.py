"""The whole log as JSON Lines: a header, then one event a line, byte for byte."""

import json
import os
import shutil
from base64 import b64decode, b64encode
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import partial
from hashlib import sha256
from pathlib import Path
from typing import Any, BinaryIO

from sqlalchemy import Connection, func, select

from ledger.accounts.calendar import CommandCompleted
from ledger.errors import BadInput, Problem, Refusal
from ledger.host.files import replacing
from ledger.host.progress import Progress
from ledger.store import chain, documents, formats
from ledger.store.schema import events

_PRODUCT = "deferral-ledger"
_TYPES = (int, str, int, str, str | None, str, str)
_HEADER_BYTES = 4096
_LINE_BYTES = 40_000_000
"""Room for the largest event, and one command's documents in base 64."""
_ESCAPED = 6
"""The most bytes that JSON makes of one."""
_BATCH_BYTES = 2_000_000


class Exported(tuple[int, str]):
    """The number of events and the last seal."""

    kept: Path | None = None
    """Where the file that was there before is now, if these books do not continue it."""


def write_export(connection: Connection, path: Path, progress: Progress) -> Exported:
    """Write the export. If a later one gets there first, that stays, and is returned."""
    _existing_header(path)
    exported = Exported(chain.head(connection))

    def is_wanted() -> bool:
        nonlocal exported
        old = _existing_header(path)
        if not old or _continues(connection, old):
            return True
        if _continues_by_now(connection, old):
            exported = Exported((old["events"], old["seal"]))
            return False
        exported.kept = _keep(path)
        return True

    with replacing(path, is_export=True, is_wanted=is_wanted) as stream:
        stream.writelines(export_lines(connection, progress))
    return exported


def export_lines(connection: Connection, progress: Progress) -> Iterator[bytes]:
    """The lines of books that verify. A document goes with the command that first kept it."""
    (count, seal), version = chain.head(connection), formats.version_of(connection)
    header = {"product": _PRODUCT, "format": version, "events": count, "seal": seal}
    largest = connection.scalar(select(func.max(func.length(events.c.state))))
    if largest and largest > chain.LARGEST_EVENT_BYTES:  # Earlier formats set no limit.
        header["largest_event"] = largest
    yield _line(header)
    unwritten = documents.stored(connection)
    for link in chain.stream(connection):
        # The state stays a string: parsed and written again, it might not hash the same.
        fields: dict[str, Any] = link._asdict() | {"state": link.state.decode()}
        is_command = link.topic == CommandCompleted.topic
        kept = json.loads(link.state).get("kept", ()) if is_command else ()
        for digest in kept:
            if digest in unwritten:
                unwritten.remove(digest)
                content = b64encode(documents.content_of(connection, digest) or b"")
                fields.setdefault("documents", {})[digest] = content.decode()
        yield _line(fields)
        if link.position % 5000 == 0:
            progress("Exporting", link.position, count)


def _existing_header(path: Path) -> dict[str, Any]:
    """The header of the export that is there. Any other file is refused, not overwritten."""
    with suppress(OSError):
        if path.is_file() and path.stat().st_size:
            with path.open("rb") as existing:
                if (header := _parse(existing.readline(_HEADER_BYTES))).get("product") != _PRODUCT:
                    raise Refusal(f"{path} exists and is not an export. Name a new .jsonl file.")
                return header
    return {}


def _continues(connection: Connection, header: Mapping[str, Any]) -> bool:
    count = header.get("events")
    if not isinstance(count, int) or not 0 < count < 2**63:
        return False
    query = select(events.c.hash).where(events.c.position == count)
    return (connection.scalar(query) or "") == header.get("seal")


def _continues_by_now(connection: Connection, header: Mapping[str, Any]) -> bool:
    """Whether the log continues that export, once the reader has moved on to its present."""
    if connection.dialect.name == "postgresql":
        connection.exec_driver_sql("COMMIT AND CHAIN")
    return _continues(connection, header)


def _keep(path: Path) -> Path:
    """A copy beside it, under a name that no file has."""
    number = 1
    while os.path.lexists(kept := path.with_name(f"{path.stem}.kept-{number}{path.suffix}")):
        number += 1
    with path.open("rb") as old, replacing(kept) as copy:
        shutil.copyfileobj(old, copy)
    with suppress(OSError):
        shutil.copystat(path, kept)
    return kept


def load_export(path: Path, connection: Connection, progress: Progress) -> int:
    """Fill an empty log, and return its format. The caller replays it, which checks every hash."""
    try:
        with path.open("rb") as stream:
            version, count, seal, longest = _read_header(path, stream.readline(_HEADER_BYTES))
            for batch in _in_batches(_read_links(path, stream, connection, longest)):
                chain.append(connection, batch)
                progress("Loading", batch[-1].position, count)
    except OSError as error:
        raise _bad(path, None, f"cannot be read: {error.strerror}.") from None
    last = chain.head(connection)
    if last != (count, seal):
        message = f"its header promises {count:,} events ending in {seal}, but it holds {last[0]:,}"
        raise _bad(path, None, f"{message} ending in {last[1]}. Export the books again.")
    return version


def _read_header(path: Path, line: bytes) -> tuple[int, int, str, int]:
    """The format, the number of events, the seal, and the length that a line may have."""
    match _parse(line):
        case {"product": product, "format": int(version)} as header if product == _PRODUCT:
            formats.check_format(version, str(path))
            if isinstance(header.get("events"), int) and isinstance(header.get("seal"), str):
                largest = header.get("largest_event")
                room = largest if isinstance(largest, int) and 0 < largest < 2**31 else 0
                return version, header["events"], header["seal"], _LINE_BYTES + _ESCAPED * room
    raise _bad(
        path, 1, "is not the header of an export. Give a backup of the books, a .jsonl file."
    )


def _read_links(
    path: Path, stream: BinaryIO, connection: Connection, longest: int
) -> Iterator[chain.Link]:
    """The documents that it meets are stored on the way."""
    position = 0
    for row, line in enumerate(iter(partial(stream.readline, longest + 1), b""), 2):
        if len(line) > longest:
            message = f"is over {longest:,} bytes, as no event is. Export the books again."
            raise _bad(path, row, message)
        if not line.strip():
            continue
        position += 1
        fields = _parse(line)
        values: list[Any] = [fields.get(name) for name in chain.Link._fields]
        if not all(map(isinstance, values, _TYPES, strict=True)) or not 0 < values[2] <= position:
            raise _bad(path, row, "is not a whole event. Export the books again.")
        link = chain.Link._make(values)
        if link.position != position:
            raise _bad(path, row, f"holds position {link.position} where {position} belongs.")
        if "documents" in fields:
            documents.put(connection, _documents_in(path, row, fields["documents"]))
        yield link._replace(state=fields["state"].encode(errors="replace"))


def _documents_in(path: Path, row: int, encoded: Any) -> dict[str, bytes]:
    with suppress(AttributeError, TypeError, ValueError):
        contents = {digest: b64decode(text) for digest, text in encoded.items()}
        if all(sha256(content).hexdigest() == digest for digest, content in contents.items()):
            return contents
    raise _bad(path, row, "holds a document that does not match its hash. Export the books again.")


def _in_batches(links: Iterator[chain.Link]) -> Iterator[list[chain.Link]]:
    batch, size = [], 0
    for link in links:
        batch.append(link)
        if (size := size + len(link.state) + len(link.hash) + len(link.topic)) > _BATCH_BYTES:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _parse(line: bytes) -> dict[str, Any]:
    try:
        value = json.loads(line)
    except ValueError, RecursionError:
        return {}
    return value if isinstance(value, dict) else {}


def _line(fields: Mapping[str, object]) -> bytes:
    return json.dumps(fields, separators=(",", ":")).encode() + b"\n"


def _bad(path: Path, row: int | None, message: str) -> BadInput:
    return BadInput([Problem(message, path.name, row=row)], "Nothing was restored.")
