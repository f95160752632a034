"""The sample books, built by the same calls as anyone's."""

import csv
import os
import shutil
from pathlib import Path

from pydantic import BaseModel

from ledger.books import Books
from ledger.errors import Refusal
from ledger.host.files import data_directory
from ledger.reading.audit_trail import event_at
from ledger.settings.books_file import read_books_file
from ledger.settings.toml_files import read_toml


class Sample(BaseModel):
    sample: str
    post: list[str]
    through: str
    filing: str
    scenario: str
    also_copy: list[str]
    try_next: list[str]

    @staticmethod
    def read() -> Sample:
        return read_toml(data_directory() / "demo.toml", Sample)

    @property
    def folder(self) -> Path:
        return data_directory() / self.sample

    def as_filed(self, code: str) -> dict[str, dict[str, str]]:
        """An account's schedule as the utility filed it, by month."""
        with (self.folder / "expected" / f"{code.lower()}.csv").open(encoding="utf-8") as file:
            return {row["month"]: row for row in csv.DictReader(file)}


def build_sample(directory: Path) -> tuple[Books, Sample]:
    """Build the sample. It keeps files that are there, and never posts into other books."""
    sample = Sample.read()
    db, books_file = directory / "ledger.db", sample.folder / "books.toml"
    books = Books(db)
    is_new = not (os.path.isfile(db) and db.stat().st_size)  # noqa: PTH113 (it never raises)
    if not is_new:
        with books.read() as view:
            if event_at(view, 1).command.files != (read_books_file(books_file).opening.source,):
                raise Refusal(f"{db} holds other books. Name another folder.")
    try:
        _copy(sample.folder, directory)
        for name in sample.also_copy:
            _copy(data_directory() / name, directory / name)
    except OSError as error:
        raise Refusal(
            f"Cannot write to {directory}: {error.strerror}. Name another folder."
        ) from None
    if is_new:
        books.init(books_file)
    books.post(*(sample.folder / name for name in sample.post))
    books.close_month(through=sample.through)
    return books, sample


def _copy(source: Path, target: Path) -> None:
    target.mkdir(parents=True, exist_ok=True)
    for path in source.iterdir():
        if path.is_dir():
            _copy(path, target / path.name)
        elif not (target / path.name).exists():
            shutil.copyfile(path, target / path.name)
