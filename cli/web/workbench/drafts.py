"""A piece of work between its form and its result. It is confirmed at most once, as previewed."""

import logging
import secrets
import shutil
import threading
import time
from collections.abc import Iterable
from contextlib import ExitStack
from dataclasses import dataclass, field
from hashlib import file_digest
from pathlib import Path
from typing import Any

from cli.web.workbench.access import Person
from cli.web.workbench.forms import ASKED, Action, Field, Outcome, Task, Values
from cli.web.workbench.uploads import needing_room
from ledger.bookkeeping.transaction import BooksChanged
from ledger.books import Books
from ledger.errors import BadInput, Problem, Refusal
from ledger.host.scratch import scratch_folder
from ledger.remedies import Answer

_IDLE_SECONDS = 2 * 60 * 60
_MOST_A_PERSON = 10
_CHANGED = "The books changed after your preview, so nothing was recorded. This is the new preview."
_OUTDATED = "The books changed after this was made, so nothing was downloaded. This is the new one."
_EDITED = "You changed something after the preview, so nothing was done. This is the new one."
_FAILED = (
    "This failed unexpectedly; the details are in the terminal that runs the workbench. Look at "
    "the history before you try it again."
)


@dataclass(slots=True)
class Draft:
    id: str
    action: Action
    person: Person
    db: str
    folder: Path
    values: dict[str, str] = field(default_factory=dict)
    """Those of its form's fields."""
    asked: dict[str, str] = field(default_factory=dict)
    """Those of `asks`."""
    answers: list[Answer] = field(default_factory=list)
    files: dict[Path, int] = field(default_factory=dict)
    """Each upload, and the number of the preview after which it came."""
    outcome: Outcome = field(default_factory=Outcome)
    notice: str = ""
    preview: int = 0
    """Counts the previews, so that a confirmation can say which it is for."""
    seen: int | None = None
    """The end of the log before the last preview."""
    is_done: bool = False
    progress: tuple[str, int, int | None] = ("Working", 0, None)
    touched: float = field(default_factory=time.monotonic)
    lock: threading.Lock = field(default_factory=threading.Lock)
    _worker: threading.Thread | None = None
    _previewed: object = None

    @property
    def is_busy(self) -> bool:
        return bool(self._worker and self._worker.is_alive())

    @property
    def can_confirm(self) -> bool:
        return bool(self.action.confirm) and self.outcome.can_confirm and not self.outcome.problems

    @property
    def asks(self) -> list[Field]:
        return [each.on_confirming(self.values) for each in self.outcome.asks]

    def fields(self, values: Values) -> list[Field]:
        return fields_of(self.action, self.db, values)

    def staleness(self) -> str:
        """Why the preview no longer shows what the work would do, if it does not."""
        if self._inputs() != self._previewed:
            return _EDITED
        # A confirmation checks this for itself, once it has locked the books.
        if self.outcome.downloads and self._position() != self.seen:
            return _OUTDATED
        return ""

    def start(self, confirm: bool) -> None:
        self.progress = ("Working", 0, None)
        self._worker = threading.Thread(target=self._work, args=(confirm,))
        self._worker.start()

    def wait(self, seconds: float | None = None) -> None:
        if self._worker:
            self._worker.join(seconds)

    def _work(self, confirm: bool) -> None:
        try:
            if not (confirm and self._confirm()):
                self._preview()
        except Exception:
            logging.getLogger("ledger").exception("%s failed", self.action.title)
            self.outcome = Outcome(problems=[Problem(_FAILED, "")])

    def _confirm(self) -> bool:
        try:
            _check(self.asks, self.asked)
            outcome = self._run(self.seen, dry_run=False)
        except Refusal as refusal:
            self.notice = _CHANGED if isinstance(refusal, BooksChanged) else str(refusal)
            return False
        self.outcome, self.is_done = outcome, not outcome.problems
        if self.is_done:
            shutil.rmtree(self.folder / "uploads")
        return self.is_done

    def _preview(self) -> None:
        self.preview += 1
        try:
            with needing_room():
                self._previewed, self.seen = self._inputs(), self._position()
                _check(self.fields(self.values), self.values)
                if self.action.uploads and not self.files:
                    raise Refusal("Choose a file first.")
                self.outcome = self._run(None, dry_run=True)
        except BadInput as bad:
            self.outcome = Outcome(problems=bad.problems)
        except Refusal as refusal:
            self.outcome = Outcome(problems=[Problem(str(refusal), "")])

    def _inputs(self) -> object:
        """All that a preview rests on but the books, down to the bytes of the uploads."""
        values = {name: value for name, value in self.values.items() if value}
        files = [(path, drop, _digest(path)) for path, drop in self.files.items()]
        return values, set(self.answers), files

    def _position(self) -> int | None:
        if self.action.first_fields is not None:
            return None
        with Books(self.db).read() as view:
            return view.position

    def _run(self, seen: int | None, dry_run: bool) -> Outcome:
        def report(*where: Any) -> None:
            self.progress = where

        made = self.folder / "made"
        shutil.rmtree(made, ignore_errors=True)
        made.mkdir()
        books = Books(self.db, progress=report).by(self.person.name, seen)
        asked = {name.removeprefix(ASKED): value for name, value in self.asked.items()}
        given = (self.values, asked, self.answers, list(self.files), self.files)
        return self.action.run(Task(books, self.db, *given, made, dry_run, report))


def _check(fields: Iterable[Field], values: Values) -> None:
    for each in fields:
        each.check(values.get(each.name, ""))


def _digest(path: Path) -> bytes:
    with path.open("rb") as stream:
        return file_digest(stream, "sha256").digest()


def fields_of(action: Action, db: str, values: Values) -> list[Field]:
    if action.first_fields is not None:
        return list(action.first_fields)
    with Books(db).read() as view:
        return list(action.fields(view, values))


class Drafts:
    """The work in hand. Each draft has a private folder, which goes when it does."""

    def __init__(self) -> None:
        self._open = ExitStack()
        self.folder = self._open.enter_context(scratch_folder("workbench"))
        self._drafts: dict[str, Draft] = {}
        self._lock = threading.Lock()

    def new(self, action: Action, person: Person, db: str) -> Draft:
        id = secrets.token_urlsafe(16)
        draft = Draft(id, action, person, db, self.folder / id)
        (draft.folder / "uploads").mkdir(parents=True)
        with self._lock:
            own = [each for each in self._drafts.values() if each.person == person]
            self._discard(sorted(own, key=lambda each: -each.touched)[_MOST_A_PERSON - 1 :])
            self._drafts[id] = draft
        return draft

    def get(self, id: str, person: Person, db: str) -> Draft | None:
        draft = self._drafts.get(id)
        if draft and (draft.person, draft.db) == (person, db):
            draft.touched = time.monotonic()
            return draft
        return None

    def sweep(self) -> None:
        with self._lock:
            limit = time.monotonic() - _IDLE_SECONDS
            self._discard([each for each in self._drafts.values() if each.touched < limit])

    def close(self) -> None:
        for draft in list(self._drafts.values()):
            draft.wait()
        self._open.close()

    def _discard(self, drafts: Iterable[Draft]) -> None:
        for draft in (each for each in drafts if not each.is_busy):
            del self._drafts[draft.id]
            shutil.rmtree(draft.folder, ignore_errors=True)
