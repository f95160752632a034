"""The files the product ships, and the one way it writes a file."""

import errno
import os
import shutil
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from ledger.errors import Refusal
from ledger.host.scratch import holding, scratch_path

_SQLITE_HEADER = b"SQLite format 3\0"
_EXPORT_HEADER = b'{"product":"deferral-ledger"'
_CURES = {
    **dict.fromkeys(
        (errno.ENOSPC, errno.EDQUOT, errno.EFBIG), "Free some space, or write elsewhere."
    ),
    **dict.fromkeys(
        (errno.EACCES, errno.EPERM),
        "If it is open in Excel or another program, close it. Otherwise check its permissions, or "
        "write elsewhere.",
    ),
}


def data_directory() -> Path:
    """The sample books and tariffs: `data/` in a checkout, renamed in the wheel."""
    root = Path(__file__).parents[2]
    installed = root / "deferral_ledger_data"
    return installed if installed.is_dir() else root / "data"


def is_among(path: Path, others: Iterable[Path]) -> bool:
    """Whether it is one of those files, under any name."""
    return path.exists() and any(other.exists() and path.samefile(other) for other in others)


def check_new_file(path: Path, ending: str) -> None:
    """Refuse a file that exists, where it is one that people go on to edit."""
    if path.suffix.lower() != ending:
        raise Refusal(f"{path} does not end in {ending}. Name a file that does.")
    if os.path.lexists(path):
        raise Refusal(f"{path} already exists, and may have been edited. Name another file.")


@contextmanager
def replacing(
    path: Path, is_export: bool = False, is_wanted: Callable[[], bool] | None = None
) -> Iterator[BinaryIO]:
    """Write a file whole or not at all: never over a database, nor a report over an export.

    `is_wanted` is asked just before the rename. Writers that give it take turns at those two steps.
    """
    try:
        if path.exists() and not path.is_file():  # A pipe or a device cannot be replaced.
            with path.open("wb") as stream:
                yield stream
        else:
            _refuse_books(path, is_export)
            with _draft_of(path.resolve(), is_wanted) as stream:
                yield stream
    except OSError as error:
        cure = _CURES.get(error.errno or 0, "Check the name and its folder.")
        raise Refusal(f"Cannot write {path}: {error.strerror or error}. {cure}") from error


def write_together(contents: Mapping[Path, bytes]) -> None:
    """Write several files. None is replaced until every one has been drafted."""
    with ExitStack() as drafts:
        for path, content in contents.items():
            draft = drafts.enter_context(replacing(path))
            draft.write(content)
            draft.flush()


@contextmanager
def _draft_of(path: Path, is_wanted: Callable[[], bool] | None) -> Iterator[BinaryIO]:
    with scratch_path(path.parent, ".ledger-draft") as draft, ExitStack() as turn:
        with draft.open("wb") as stream:
            _copy_permissions(path, draft)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if is_wanted:
            with suppress(PermissionError):  # Another user's lock file must not stop a backup.
                turn.enter_context(holding(path.with_name(".ledger-turn.lock")))
            if not is_wanted():
                return
        draft.replace(path)


def _copy_permissions(path: Path, draft: Path) -> None:
    """Give the draft the old file's permissions, as far as the user and the disk allow."""
    if hasattr(os, "chown"):
        with suppress(OSError):
            old = path.stat()
            os.chown(draft, -1, old.st_gid)
            os.chown(draft, old.st_uid, -1)  # Only root may, so it comes after the group.
    with suppress(OSError):
        shutil.copystat(path, draft)  # Unlike copymode, this brings Linux's access lists.
        draft.touch()


def _refuse_books(path: Path, is_export: bool) -> None:
    # Opening it to write also finds a file that is read-only, or that Excel holds on Windows.
    with suppress(FileNotFoundError), path.open("r+b") as existing:
        start = existing.read(len(_EXPORT_HEADER))
        if start.startswith(_SQLITE_HEADER):
            raise Refusal(f"{path} is a database, and is never overwritten. Name another file.")
        if start == _EXPORT_HEADER and not is_export:
            raise Refusal(f"{path} is a backup of the books, and is kept. Name another file.")
