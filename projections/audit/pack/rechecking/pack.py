"""The pack's files against what its log makes of them. None may differ, be missing or be extra."""

import csv
import hashlib
import io
import json
import re
import zipfile
from collections import Counter
from collections.abc import Collection, Iterable
from datetime import timedelta
from itertools import groupby, zip_longest
from pathlib import Path
from typing import Any

from .books import Books
from .continuity import continuity
from .findings import findings
from .journal import journal
from .log import Log
from .page import page
from .records import corrections, documents, reconciliations, sign_offs
from .schedules import schedules
from .tables import Table, written
from .verdict import Wrong, expect
from .year import Year

_LITTER = re.compile(r"(.*/)?(\.DS_Store|Thumbs\.db|desktop\.ini|__pycache__/[^/]*\.pyc)")
"""What a file manager or Python leaves in a folder."""


class Files:
    """Those of a zip, or of the folder that it was unpacked in."""

    def __init__(self, root: Path | zipfile.ZipFile, given: Collection[Path]) -> None:
        """Any that were `given` on the command line, such as a file of seals, are left out."""
        self._root = root
        if isinstance(root, Path):
            aside = {path.resolve() for path in given}
            paths = (p for p in root.rglob("*") if p.is_file() and p.resolve() not in aside)
            names = (path.relative_to(root).as_posix() for path in paths)
            self.names = [name for name in names if not _LITTER.fullmatch(name)]
        else:
            self.names = [name for name in root.namelist() if not name.endswith("/")]

    def open(self, name: str) -> Any:
        expect(name in self.names, f"{name} is missing.")
        if isinstance(self._root, Path):
            return (self._root / name).open("rb")
        return self._root.open(name)

    def read(self, name: str) -> bytes:
        with self.open(name) as stream:
            return bytes(stream.read())

    def sha256(self, name: str) -> str:
        with self.open(name) as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()


class Pack:
    """What the pack must hold. Of the manifest, it takes only the year and the clock's offsets."""

    def __init__(self, files: Files) -> None:
        manifest = json.loads(files.read("manifest.json"))
        for name, digest in manifest["files"].items():
            expect(files.sha256(name) == digest, f"{name} is not the file that the manifest lists.")
        with files.open("books.jsonl") as lines:
            self.log = Log(iter(lines), manifest["utc_offsets"])
        year = self.year = Year(Books(self.log), int(manifest["fiscal_year"]))
        self.tables = {
            "continuity.csv": continuity(year),
            **{f"schedules/{code.lower()}.csv": table for code, table in schedules(year)},
            "journal.csv": journal(year),
            "corrections.csv": corrections(year),
            "findings.csv": findings(year),
            "sign-offs.csv": sign_offs(year),
            "reconciliations.csv": reconciliations(year),
            "documents.csv": documents(year),
        }
        held = (row for row in self.tables["documents.csv"].rows if "path" in row)
        self.documents: dict[str, str] = {row["path"]: row["sha256"] for row in held}
        """Each one's SHA-256, by its path."""

    def compare(self, files: Files) -> None:
        script = _this_script()
        due = [*self.tables, *self.documents, *script, "index.html", "books.jsonl"]
        _compare_names(files.names, [*due, "manifest.json"])
        for name, table in self.tables.items():
            _compare_table(name, files.read(name).decode("utf-8-sig"), table)
        for name, digest in self.documents.items():
            expect(files.sha256(name) == digest, f"{name} is not the file that the log names.")
        _compare_page(files.read("index.html").decode(), page(self.year, self.tables))
        for name, path in script.items():
            is_same = files.read(name) == path.read_bytes()
            expect(is_same, f"{name} is not that of the script that you are running.")
        self._compare_manifest(files, due)

    def _compare_manifest(self, files: Files, names: list[str]) -> None:
        stated, last = json.loads(files.read("manifest.json")), self.log.commands[-1]
        due = {
            "utility": self.log.settings["utility"],
            "fiscal_year": self.year.number,
            "position": last.position,
            "seal": last.seal,
            "utc_offsets": _utc_offsets(self.log),
            "files": {name: files.sha256(name) for name in names},
        }
        for key in [*due, *stated]:
            is_same = key in due and stated.get(key) == due[key]
            expect(is_same, f"manifest.json misstates its {key}.")


def _utc_offsets(log: Log) -> dict[str, int]:
    """In minutes, by the position of the first command to have each."""
    runs = groupby(log.commands, lambda command: command.time.utcoffset() or timedelta())
    return {str(next(run).position): offset // timedelta(minutes=1) for offset, run in runs}


def _this_script() -> dict[str, Path]:
    folder = Path(__file__).parent
    parts = [path for path in folder.iterdir() if path.suffix in (".py", ".html")]
    paths = [folder.with_name("recheck.py"), *parts]
    return {path.relative_to(folder.parent).as_posix(): path for path in paths}


def _compare_names(found: Iterable[str], due: Iterable[str]) -> None:
    surplus = Counter(found)
    surplus.subtract(due)
    for name, count in sorted(surplus.items()):
        expect(count >= 0, f"{name} is missing.")
        expect(count == 0, f"{name} is no part of the pack. If it is yours, move it elsewhere.")


def _compare_table(name: str, text: str, table: Table) -> None:
    csv.field_size_limit(max(len(text), csv.field_size_limit()))
    found = csv.reader(io.StringIO(text, newline=""), strict=True)
    columns = table.columns
    due = [columns, *([written(row, column) for column in columns] for row in table.rows)]
    for number, (theirs, ours) in enumerate(zip_longest(found, due), 1):
        place = f"{name}, row {number}"
        if theirs is None or ours is None:
            raise Wrong(f"{place}, is {'missing' if ours else 'not in the log'}.")
        expect(len(theirs) == len(ours), f"{place}, has {len(theirs)} cells, not {len(ours)}.")
        for column, stated, logged in zip(columns, theirs, ours, strict=True):
            if stated != logged:
                raise Wrong(f"{place}, {column}, says {stated!r}. The log gives {logged!r}.")


def _compare_page(found: str, due: str) -> None:
    for number, (theirs, ours) in enumerate(zip_longest(found.split("\n"), due.split("\n")), 1):
        if theirs != ours:
            raise Wrong(f"index.html, line {number}, says {theirs!r}. The log gives {ours!r}.")
