"""Opening a file. Its content tells the format, since exports are often misnamed."""

import hashlib
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from ledger.errors import BadInput, Problem
from ledger.host.progress import Progress, silently
from ledger.intake import limits
from ledger.intake.cells import BadFile, Sheet, too_large
from ledger.intake.files.delimited import HeaderScore, read_delimited
from ledger.intake.files.encodings import decode
from ledger.intake.files.workbooks import SAVE_AS
from ledger.intake.files.xlsx import read_xlsx
from ledger.model.source_files import Contents
lazy from ledger.intake.files.xls import read_xls  # Few files need its library.

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_OTHER_FORMATS = {
    rb"%PDF": "a PDF",
    rb"SQLite format 3": "a database",
    rb"\x1f\x8b|7z\xbc\xaf|Rar!": "a compressed archive",
    rb"\x89PNG|\xff\xd8\xff|GIF8": "a picture",
    rb"\{\\rtf": "a word-processor document",
}
_MARKUP = re.compile(r'\s*(<[?!a-z]|\[?\s*\{\s*"|MIME-Version:)', re.IGNORECASE)
_BINARY = re.compile(r"[\x00-\x08\x0e-\x19]")


@dataclass(frozen=True, slots=True)
class Document:
    name: str
    sha256: str
    sheets: list[Sheet]
    contents: Contents


def open_document(path: Path, score: HeaderScore, progress: Progress = silently) -> Document:
    content = read_bytes(path, limits.FILE_BYTES)
    with blaming(path):
        sheets = sheets_in(file_name(path), content, score, progress)
        if not any(sheet.rows for sheet in sheets):
            raise BadFile("the file is empty. Check that it was saved, or export it again.")
    (digest,) = contents = by_hash(content)
    return Document(file_name(path), digest, sheets, contents)


def by_hash(content: bytes) -> Contents:
    is_kept = len(content) <= limits.KEPT_BYTES
    return {hashlib.sha256(content).hexdigest(): content if is_kept else None}


def file_name(path: Path) -> str:
    """The name as it can be stored and printed, whatever bytes the file system allowed."""
    return path.name.encode(errors="replace").decode()


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        with blaming(path), path.open("rb") as stream:
            # A pipe has no size to ask for, so what is read is bounded too.
            if path.stat().st_size > limit or len(content := stream.read(limit + 1)) > limit:
                raise too_large("MB", limit // limits.MEGABYTE)
            return content
    except FileNotFoundError:
        message = "there is no such file. Check its name and folder."
    except IsADirectoryError:
        message = "this is a folder. Name the files in it."
    except OSError as error:
        message = f"cannot be read ({error.strerror}). Check its permissions and close it in Excel."
    raise BadInput([Problem(message, str(path))])


@contextmanager
def blaming(path: Path) -> Iterator[None]:
    """Give the file's name to what goes wrong while it is read."""
    try:
        yield
    except BadFile as error:
        raise BadInput([Problem(str(error), file_name(path), row=error.row)]) from error


def sheets_in(file: str, content: bytes, score: HeaderScore, progress: Progress) -> list[Sheet]:
    if content.startswith(_ZIP):
        return read_xlsx(file, content, progress)
    if content.startswith(_COMPOUND_FILE):
        return read_xls(file, content, progress)
    if file.startswith("~$"):
        raise BadFile("this is Excel's lock file. Close the workbook, or leave this file out.")
    for signature, name in _OTHER_FORMATS.items():
        if re.match(signature, content):
            raise BadFile(f"this is {name}, not a table. {SAVE_AS}")
    text = decode(content)
    if _MARKUP.match(text[:1000]):
        raise BadFile(f"this is a web page, XML or JSON, whatever its name says. {SAVE_AS}")
    if len(_BINARY.findall(text, 0, 1000)) > 10:
        raise BadFile(f"this is neither text nor an Excel workbook. {SAVE_AS}")
    return [read_delimited(file, text, score, progress)]
