"""The zip itself: each file with its hash in the manifest, the page and the script."""

import hashlib
import json
import os
import re
from collections.abc import Iterable
from datetime import timedelta
from importlib.resources import files
from itertools import groupby
from pathlib import Path, PurePosixPath
from typing import BinaryIO, NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from ledger.checks.invoices import records_doubles
from ledger.errors import Refusal
from ledger.host.files import replacing
from ledger.host.progress import Progress
from ledger.model.money import own_decimal_context
from ledger.proof.verification import read_verified
from ledger.reading.audit_trail import Command, history
from ledger.reading.documents import Document, content_of
from ledger.reading.scope import scope
from ledger.reading.view import View
from ledger.reading.years import audited_year
from ledger.store.backup import export_lines
from projections.audit.pack.changes import bearing_on
from projections.audit.pack.contents import Part, documents_of, parts
from projections.audit.pack.page import page
from projections.audit.sources import sources_table
from projections.render.plain import to_csv_file

_HERE = files(__package__)


class Packed(NamedTuple):
    seal: str
    warnings: list[str]


@own_decimal_context()
def write_pack(
    db: str | os.PathLike[str], fiscal_year: int, out: Path, progress: Progress
) -> Packed:
    """Verify the books, and write the zip from the very rows that were proved."""
    with read_verified(db, None, progress) as view, replacing(out) as stream:
        return _write(view, fiscal_year, stream, progress)


def _write(view: View, fiscal_year: int, stream: BinaryIO, progress: Progress) -> Packed:
    last_month = view.settings.last_month_of(fiscal_year)
    if not any(last_month.plus(-12) < month <= last_month for month in view.closes):
        raise Refusal(
            f"No month of fiscal {fiscal_year} is closed in these books, so there is nothing to "
            "audit. A fiscal year is named for the year in which it ends."
        )
    covered = scope(view, None, last_month.plus(-11), last_month)
    changes = bearing_on(view, covered)
    named = documents_of(view, covered, changes)
    sources = Part("documents.csv", "Source documents", sources_table(named))
    made = [*parts(view, fiscal_year, covered, changes), sources]
    paths = {each.sha256: _path_of(each) for each in named if each.is_kept}
    warnings = list(covered.warnings)
    if not audited_year(view, last_month):
        warnings.append(f"Fiscal {fiscal_year} is not closed, so its balances are as booked.")
    if absent := [each.name for each in named if not each.is_kept]:
        warnings.append(f"The books hold only the hash of {', '.join(absent)}.")
    if not records_doubles(view):
        warnings.append(
            "The release that last wrote to these books recorded no possible doubles, so "
            "findings.csv lists none. A check of the books looks for them."
        )
    waiting = ["Corrections are waiting for the next close."] if view.waiting else []
    index = page(view, fiscal_year, covered, made, paths, warnings + waiting)
    about = {
        "utility": view.settings.utility,
        "fiscal_year": fiscal_year,
        "position": view.position,
        "seal": view.last_command.seal,
        "utc_offsets": _utc_offsets(view),
    }
    with _Archive(stream, view) as archive:
        archive.add("index.html", [index])
        for part in made:
            archive.add(part.file, [to_csv_file(part.table)])
        for each in named:
            if each.is_kept:
                archive.add(paths[each.sha256], [content_of(view, each)])
        archive.add("books.jsonl", export_lines(view.connection, progress))
        for name, content in _script().items():
            archive.add(name, [content])
        manifest = json.dumps(about | {"files": archive.hashes}, indent=2)
        archive.add("manifest.json", [manifest.encode() + b"\n"])
    return Packed(view.last_command.seal, warnings)


class _Archive(ZipFile):
    """A zip that hashes its files. They bear the last command's date, so it is reproducible."""

    def __init__(self, stream: BinaryIO, view: View) -> None:
        super().__init__(stream, "w")
        self.hashes: dict[str, str] = {}
        when = view.settings.local(view.last_command.recorded_at)
        self._stamp = (min(max(when.year, 1980), 2107), *when.timetuple()[1:6])

    def add(self, name: str, chunks: Iterable[bytes]) -> None:
        entry, digest = ZipInfo(name, self._stamp), hashlib.sha256()
        entry.compress_type, entry.external_attr = ZIP_DEFLATED, 0o644 << 16
        with self.open(entry, "w", force_zip64=name.endswith(".jsonl")) as member:
            for chunk in chunks:
                member.write(chunk)
                digest.update(chunk)
        self.hashes[name] = digest.hexdigest()


def _path_of(document: Document) -> str:
    """A name that any system can unpack, and that no other file has."""
    name = PurePosixPath(re.sub(r"[^A-Za-z0-9._-]+", "_", document.name).rstrip(".") or "file")
    return f"documents/{document.sha256[:16]}-{name.stem[:60]}{name.suffix[:12]}"


def _script() -> dict[str, bytes]:
    parts = sorted(f"rechecking/{each.name}" for each in (_HERE / "rechecking").iterdir())
    names = ["recheck.py", *(name for name in parts if name.endswith((".py", ".html")))]
    return {name: (_HERE / name).read_bytes() for name in names}


def _utc_offsets(view: View) -> dict[int, int]:
    """In minutes, from each command at which it changes. Python on Windows has no time zones."""

    def minutes(command: Command) -> int:
        offset = view.settings.local(command.recorded_at).utcoffset() or timedelta()
        return offset // timedelta(minutes=1)

    return {next(run).position: each for each, run in groupby(history(view), minutes)}
