"""Temporary files and folders. What a killed process leaves is cleared by the next to make one.

Beside each is a lock file, which the system unlocks when its process ends, however it ends.
"""

import os
import secrets
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

if sys.platform == "win32":
    import msvcrt

    def _lock(descriptor: int, wait: bool) -> None:
        msvcrt.locking(descriptor, msvcrt.LK_LOCK if wait else msvcrt.LK_NBLCK, 1)

else:
    import fcntl

    def _lock(descriptor: int, wait: bool) -> None:
        fcntl.flock(descriptor, fcntl.LOCK_EX if wait else fcntl.LOCK_EX | fcntl.LOCK_NB)


_RANDOM_BYTES = 8
_LOCK_FILES = f"*ledger-*-{'[0-9a-f]' * 2 * _RANDOM_BYTES}.lock"
_OPEN_OR_MAKE = os.O_RDWR | os.O_CREAT | getattr(os, "O_NOFOLLOW", 0)


@contextmanager
def scratch_folder(purpose: str) -> Iterator[Path]:
    """A new temporary folder that only this user can open."""
    with scratch_path(Path(tempfile.gettempdir()), f"ledger-{purpose}") as folder:
        folder.mkdir(0o700)
        yield folder


@contextmanager
def scratch_path(folder: Path, prefix: str) -> Iterator[Path]:
    """An unused name in the folder. Whatever has that name at the end is removed."""
    for left in folder.glob(_LOCK_FILES):
        with suppress(OSError), holding(left, wait=False):
            _remove(left.with_suffix(""))
    path = folder / f"{prefix}-{secrets.token_hex(_RANDOM_BYTES)}"
    with holding(path.with_suffix(".lock")):
        try:
            yield path
        finally:
            _remove(path)


@contextmanager
def holding(lock_file: Path, wait: bool = True) -> Iterator[None]:
    """Hold a lock, one at a time. On a disk that has no locks, one that would wait goes ahead."""
    descriptor = _take(lock_file, wait)
    try:
        yield
    finally:
        # Windows removes no open file. Elsewhere it must go before another can take it.
        if sys.platform == "win32":
            os.close(descriptor)
        with suppress(OSError):
            lock_file.unlink()
        if sys.platform != "win32":
            os.close(descriptor)


def _take(lock_file: Path, wait: bool) -> int:
    while True:
        descriptor = os.open(lock_file, _OPEN_OR_MAKE, 0o666)
        try:
            _lock(descriptor, wait)
        except OSError:
            if not wait:
                os.close(descriptor)
                raise
        with suppress(FileNotFoundError):  # The last holder may have removed it meanwhile.
            if os.path.samestat(os.fstat(descriptor), lock_file.stat()):
                return descriptor
        os.close(descriptor)


def _remove(path: Path) -> None:
    shutil.rmtree(path, ignore_errors=True)
    with suppress(OSError):
        path.unlink()
