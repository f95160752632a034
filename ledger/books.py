"""Everything that can be done to a set of books. Each call is one transaction."""

from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager
from copy import copy
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING

from ledger.bookkeeping import closing, documents, opening, rebuilding, reviews, year_end
from ledger.bookkeeping.closing import CloseOutcome, MonthIncomplete
from ledger.bookkeeping.posting import recording
from ledger.bookkeeping.posting.files import post_files
from ledger.bookkeeping.posting.outcome import Effect, PostOutcome
from ledger.bookkeeping.posting.request import Request
from ledger.bookkeeping.transaction import (
    Transaction,
    Writer,
    locked,
    writing,
)
from ledger.calculator import Calculator, FilePath
from ledger.checks.finding import Finding
from ledger.host.progress import Progress, silently
from ledger.intake.layout import DateOrder, DecimalMark, ReadOptions
from ledger.intake.request import ReadRequest
from ledger.model.chart import AccountDefinition
from ledger.model.gl_mapping import GlMapping
from ledger.model.money import ZERO, in_own_decimal_context
from ledger.model.months import Month
from ledger.model.policy import Policy
from ledger.proof.replay import replay
from ledger.proof.verification import Verification, check_documents, verify_books
from ledger.reading.documents import content_of, only
from ledger.reading.known_at import KnownAt
from ledger.reading.view import View, read_books
from ledger.settings.books_file import read_books_file
from ledger.store import backup, database, salvage
from ledger.store.backup import Exported
from ledger.store.database import Access
from ledger.store.formats import FORMAT_VERSION
from ledger.store.location import locate

if TYPE_CHECKING:
    from ledger.reconciling.request import Reconciliation


class Books(Calculator):
    """The books at a path or a PostgreSQL URL. Nothing is held open between calls."""

    def __init__(self, db: FilePath, *, progress: Progress = silently) -> None:
        super().__init__(db, progress=progress)
        self._location = locate(db)
        self._writer = Writer()

    def by(self, author: str = "", seen: int | None = None) -> "Books":
        """For a server: write in someone's name, and only if the log still ends at `seen`."""
        books = copy(self)
        books._writer = Writer(author, seen, has_readers=True)
        return books

    @property
    def name(self) -> str:
        """The path, or the URL without its password."""
        return self._location.name

    @in_own_decimal_context
    def init(self, books_file: FilePath, *, dry_run: bool = False) -> None:
        """Open new books from their TOML file."""
        file = read_books_file(Path(books_file))
        with locked(self._location, Access.CREATE, dry_run) as (ledger, connection):
            opening.open_books(ledger, connection, file, self._writer.author).save_snapshots()

    @in_own_decimal_context
    def open_account(
        self,
        account: AccountDefinition,
        *,
        correct: bool = False,
        reason: str = "",
        prior_period: bool = False,
        dry_run: bool = False,
    ) -> list[Effect]:
        """With `correct`, change one that is there. Returns what the next close will catch up."""
        with self._writing(dry_run) as transaction:
            return opening.open_account(transaction, account, correct, reason, prior_period)

    @in_own_decimal_context
    def post(
        self,
        *files: FilePath,
        correct: bool = False,
        replaces: Sequence[int] = (),
        reason: str = "",
        date_order: str | None = None,
        decimal_mark: str | None = None,
        sheets: Mapping[str, str | Sequence[str]] | None = None,
        only_named_sheets: bool = True,
        columns: Mapping[str, str] | None = None,
        marks: Mapping[str, str] | None = None,
        fill: Mapping[str, str] | None = None,
        through: str | None = None,
        keeps: Sequence[int] = (),
        remember: bool = False,
        prior_period: bool = False,
        hash_only: bool = False,
        ask_about_doubles: bool = False,
        dry_run: bool = False,
    ) -> PostOutcome:
        """Record the facts in all of the files, or in none. What is already posted is skipped."""
        options = ReadOptions(
            DateOrder(date_order) if date_order else None,
            DecimalMark(decimal_mark) if decimal_mark else None,
            Month.parse(through) if through else None,
        )
        reading = ReadRequest(
            [Path(file) for file in files],
            options,
            sheets=sheets or {},
            only_named_sheets=only_named_sheets,
            columns=columns or {},
            marks=marks or {},
            fill=fill or {},
        )
        request = Request(
            correct=correct,
            replaces=replaces,
            keeps=frozenset(keeps),
            asks_about_doubles=ask_about_doubles,
            remember=remember,
            hash_only=hash_only,
            reason=reason,
            prior_period=prior_period,
            dry_run=dry_run,
            progress=self._progress,
        )
        return post_files(self._location, self._writer, reading, request)

    @in_own_decimal_context
    def reverse(
        self, *positions: int, reason: str, prior_period: bool = False, dry_run: bool = False
    ) -> PostOutcome:
        """Cancel posted facts with new events."""
        with self._writing(dry_run) as transaction:
            request = Request(reason=reason, prior_period=prior_period, dry_run=dry_run)
            return recording.reverse(transaction, positions, request)

    @in_own_decimal_context
    def reinstate(
        self,
        position: int,
        *,
        reason: str,
        replaces: Sequence[int] = (),
        keeps: Sequence[int] = (),
        prior_period: bool = False,
        dry_run: bool = False,
    ) -> PostOutcome:
        """Put a reversed fact back in force. Repeating it changes nothing."""
        request = Request(
            reinstates=True,
            replaces=replaces,
            keeps=keeps,
            reason=reason,
            prior_period=prior_period,
            dry_run=dry_run,
        )
        with self._writing(dry_run) as transaction:
            return recording.reinstate(transaction, position, request)

    @in_own_decimal_context
    def close_month(
        self, month: str | None = None, *, through: str | None = None, dry_run: bool = False
    ) -> CloseOutcome:
        """Close the month named, all up to `through`, or else every month that has ended."""
        months = [None if text is None else Month.parse(text) for text in (month, through)]
        with self._writing(dry_run) as transaction:
            outcome, missing = closing.close_months(transaction, *months)
        if missing:
            raise MonthIncomplete(missing, outcome)
        return outcome

    @in_own_decimal_context
    def close_year(
        self, fiscal_year: int, *, reason: str = "", dry_run: bool = False
    ) -> year_end.YearOutcome:
        """Fix the year's audited balances. Repeating it changes nothing."""
        with self._writing(dry_run) as transaction:
            return year_end.close_year(transaction, fiscal_year, reason)

    @in_own_decimal_context
    def sign_off(
        self,
        month: str,
        *,
        known_at: KnownAt | None = None,
        reason: str = "",
        dry_run: bool = False,
    ) -> reviews.SignedOff:
        """With `known_at`, only if the month's facts are still as they were known then."""
        with self._writing(dry_run) as transaction:
            return reviews.sign_off(transaction, Month.parse(month), known_at, reason)

    @in_own_decimal_context
    def accept(
        self,
        rule: str,
        *,
        reason: str,
        account: str = "",
        month: str | None = None,
        about: str = "",
        dry_run: bool = False,
    ) -> list[Finding]:
        """Accept a rule's findings, until their figures change."""
        with self._writing(dry_run) as transaction:
            named = Month.parse(month) if month else None
            return reviews.accept(transaction, rule, account, named, about, reason)

    @in_own_decimal_context
    def reconcile(
        self,
        file: FilePath,
        *,
        as_of: date | None = None,
        despite_title: bool = False,
        mapping: FilePath | None = None,
        tolerance: Decimal = ZERO,
        columns: Sequence[tuple[str, str]] = (),
        date_order: str | None = None,
        decimal_mark: str | None = None,
        known_at: KnownAt | None = None,
        restated: bool = False,
        record: bool = False,
        reason: str = "",
        reasons: Mapping[str, str] | None = None,
        dry_run: bool = False,
    ) -> "Reconciliation":
        """Compare the books with a trial balance, or with a table of balances by month."""
        from ledger.reconciling.reconcile import reconcile
        from ledger.reconciling.request import Request

        request = Request(
            file=Path(file),
            options=ReadOptions(
                DateOrder(date_order) if date_order else None,
                DecimalMark(decimal_mark) if decimal_mark else None,
            ),
            columns=columns,
            as_of=as_of,
            despite_title=despite_title,
            mapping=Path(mapping) if mapping else None,
            tolerance=Decimal(tolerance),
            known_at=known_at,
            restated=restated,
            record=record,
            reasons=reasons or {},
            reason=reason,
            dry_run=dry_run,
        )
        return reconcile(self._db, self._writer, request)

    @in_own_decimal_context
    def remember_mapping(self, mapping: GlMapping, *, dry_run: bool = False) -> bool:
        """Keep it for exports and reconciliations that are given none. False if it is no change."""
        with self._writing(dry_run) as transaction:
            return reviews.remember_mapping(transaction, mapping)

    @in_own_decimal_context
    def set_policy(
        self,
        *,
        keeps_files: bool | None = None,
        requires_sign_off: bool | None = None,
        reason: str = "",
        dry_run: bool = False,
    ) -> Policy:
        """Change what is given. Returns the whole policy."""
        changes = {"keeps_files": keeps_files, "requires_sign_off": requires_sign_off}
        with self._writing(dry_run) as transaction:
            return reviews.set_policy(transaction, changes, reason)

    @in_own_decimal_context
    def attach(
        self, *files: FilePath, to: int | None = None, reason: str = "", dry_run: bool = False
    ) -> documents.Attached:
        """Add documents to the fact at `to`; or else supply files whose hashes the log has."""
        sources, contents = documents.read_files([Path(file) for file in files])
        with self._writing(dry_run) as transaction:
            return documents.attach(transaction, sources, contents, to, reason)

    def source(self, which: int | str) -> bytes:
        """The file that the fact at a position came from, or the file with a SHA-256."""
        with self.read() as view:
            return content_of(view, only(view, which))

    @in_own_decimal_context
    def remove_source(self, which: int | str, *, reason: str, dry_run: bool = False) -> str:
        """Delete a kept file, named as for `source`. Its hash stays. Returns its name."""
        with self._writing(dry_run) as transaction:
            return documents.remove(transaction, which, reason).name

    def read(self, known_at: KnownAt | None = None) -> AbstractContextManager[View]:
        """A read-only view for the reports in `projections.api`."""
        return read_books(self._db, known_at)

    @in_own_decimal_context
    def verify(self, seal: str | None = None) -> Verification:
        """Re-prove the books from their first event, or raise `BooksDoNotVerify`."""
        return verify_books(self._db, seal, self._progress)

    @in_own_decimal_context
    def rebuild(self, *, dry_run: bool = False) -> int:
        """Remake all that is derived from the log. Returns the number of events."""
        with locked(self._location, Access.MEND, dry_run) as (ledger, connection):
            is_damaged = salvage.abandon_damaged_tables(connection, self._location)
            replayed = rebuilding.derive(
                ledger, connection, FORMAT_VERSION, self.name, self._progress
            )
        if is_damaged and not dry_run:
            salvage.reclaim_pages(self._location)
        return replayed.position

    @in_own_decimal_context
    def upgrade(self, *, dry_run: bool = False) -> bool:
        """Bring the books to this release's format, as a first write does. False if they are."""
        with self._writing(dry_run) as transaction:
            return transaction.upgrade()

    @in_own_decimal_context
    def export(self, file: FilePath) -> Exported:
        """Prove the log and write it as JSON Lines. Returns the number of events and the seal."""
        with database.reading(self._location) as connection:
            check_documents(connection, replay(connection, self._progress))
            return backup.write_export(connection, Path(file), self._progress)

    @in_own_decimal_context
    def restore(self, file: FilePath, *, dry_run: bool = False) -> int:
        """Fill an empty database from an export, proving it on the way in."""
        with locked(self._location, Access.CREATE, dry_run) as (ledger, connection):
            version = backup.load_export(Path(file), connection, self._progress)
            replayed = rebuilding.derive(ledger, connection, version, self.name, self._progress)
            check_documents(connection, replayed)
            return replayed.position

    def _writing(self, dry_run: bool) -> AbstractContextManager[Transaction]:
        return writing(self._location, self._writer, dry_run)
