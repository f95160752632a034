"""Files from a browser. A name is only ever a name: it is never followed as a path."""

import re
import shutil
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from http import HTTPStatus
from pathlib import Path
from tempfile import TemporaryDirectory

from fastapi import Request
from starlette.datastructures import UploadFile

from cli.web.problems import Denied
from ledger.errors import Refusal
from ledger.intake.limits import FILE_BYTES, MEGABYTE

MOST_FILES = 20
LIMITS = f"Up to {MOST_FILES} files, and {FILE_BYTES // MEGABYTE} MB in all."
_DEVICES = r"(?i)^(?=(con|prn|aux|nul|com\d|lpt\d) *(\.|$))"
"""Names that Windows keeps for itself."""


@contextmanager
def needing_room() -> Iterator[None]:
    """Explain a full disk, for work in the temporary folder."""
    try:
        yield
    except OSError as error:
        raise Denied(
            "The files could not be saved",
            f"The temporary folder cannot be used: {error.strerror}. Free some space where the "
            "workbench runs, and try again.",
            HTTPStatus.INSUFFICIENT_STORAGE,
        ) from None


def check_length(request: Request) -> None:
    """Before any of the body is read. The server holds a request to the length that it states."""
    length = request.headers.get("content-length", "")
    if not re.fullmatch(r"[0-9]{1,18}", length) or "transfer-encoding" in request.headers:
        raise Denied("The upload has no length", "Use a browser.", HTTPStatus.LENGTH_REQUIRED)
    if int(length) > FILE_BYTES + MEGABYTE:
        raise Denied("The upload is too large", LIMITS, HTTPStatus.REQUEST_ENTITY_TOO_LARGE)


def save(uploads: Iterable[UploadFile], folder: Path, files: Collection[Path]) -> list[Path]:
    """Save all of the files whole, or none. One replaces an earlier file of its name."""
    named = [(folder / safe_name(each.filename), each) for each in uploads if each.filename]
    if len({path.name.casefold() for path, _ in named}) < len(named):
        raise Refusal("Two of these files have the same name. Rename one.")
    sizes = {path: path.stat().st_size for path in files} | {p: u.size or 0 for p, u in named}
    if len(sizes) > MOST_FILES or sum(sizes.values()) > FILE_BYTES:
        raise Refusal(f"That is too much at once. {LIMITS}")
    with TemporaryDirectory(dir=folder.parent) as incoming:
        for path, upload in named:
            with Path(incoming, path.name).open("wb") as stream:
                shutil.copyfileobj(upload.file, stream)
        return [Path(incoming, path.name).replace(path) for path, _ in named]


def safe_name(sent: str) -> str:
    name = re.sub(r'[\x00-\x1f<>:"|?*]', "_", re.split(r"[/\\]", sent)[-1]).strip(" .")
    name = name.encode(errors="ignore")[-200:].decode(errors="ignore")
    return re.sub(_DEVICES, "_", name) or "upload"
