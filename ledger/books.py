"""Everything that can be done to a set of books. Each call is one transaction.

Its imports are lazy, so that a command loads only the use case that it calls.
"""

import os
from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager
from copy import copy
from datetime import date
from decimal import Decimal
from functools import cached_property
from pathlib import Path

from ledger.host.progress import Progress, silently
from ledger.intake.layout import ReadOptions
from ledger.model.money import ZERO, own_decimal_context
from ledger.model.months import Month
lazy from ledger.bookkeeping import closing, documents, opening, rebuilding, reviews, year_end
lazy from ledger.bookkeeping.closing import CloseOutcome, MonthIncomplete
lazy from ledger.bookkeeping.posting import recording
lazy from ledger.bookkeeping.posting.files import post_files
lazy from ledger.bookkeeping.posting.outcome import Effect, PostOutcome
lazy from ledger.bookkeeping.posting.request import Request
lazy from ledger.bookkeeping.transaction import Transaction, Writer, locked, writing
lazy from ledger.checks.finding import Finding
lazy from ledger.intake.request import ReadRequest
lazy from ledger.model.chart import AccountDefinition
lazy from ledger.model.gl_mapping import GlMapping
lazy from ledger.model.policy import Policy
lazy from ledger.proof.replay import replay
lazy from ledger.proof.verification import Verification, check_documents, verify_books
lazy from ledger.qram.application import Application
lazy from ledger.qram.preparing import FilingRequest, prepare
lazy from ledger.qram.scenario.reading import read_scenario
lazy from ledger.qram.scenario.scenario import Scenario
lazy from ledger.rates.clearing import RiderDesign, RiderRequest, clear_by_rider
lazy from ledger.rates.price_cap import PriceCap, PriceCapRequest, apply_cap
lazy from ledger.rates.rider import Basis
lazy from ledger.reading.documents import content_of, only
lazy from ledger.reading.known_at import KnownAt
lazy from ledger.reading.view import View, read_books
lazy from ledger.reconciling.reconcile import reconcile
lazy from ledger.reconciling.request import Reconciliation
lazy from ledger.reconciling.request import Request as Reconciling
lazy from ledger.settings.books_file import read_books_file
lazy from ledger.store import backup, database, salvage
lazy from ledger.store.backup import Exported
lazy from ledger.store.database import Access
lazy from ledger.store.formats import FORMAT_VERSION
lazy from ledger.store.location import locate

FilePath = str | os.PathLike[str]


class Books:
    """The books at a path or a PostgreSQL URL. Nothing is held open between calls."""

    def __init__(self, db: FilePath, *, progress: Progress = silently) -> None:
        self._db = db
        self._location = locate(db)
        self._progress = progress

    def by(self, author: str = "", seen: int | None = None) -> Books:
        """For a server: write in someone's name, and only if the log still ends at `seen`."""
        books = copy(self)
        books._writer = Writer(author, seen, has_readers=True)
        return books

    @property
    def name(self) -> str:
        """The path, or the URL without its password."""
        return self._location.name

    @own_decimal_context()
    def init(self, books_file: FilePath, *, dry_run: bool = False) -> None:
        """Open new books from their TOML file."""
        file = read_books_file(Path(books_file))
        with locked(self._location, Access.CREATE, dry_run) as (ledger, connection):
            opening.open_books(ledger, connection, file, self._writer.author).save_snapshots()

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

    @own_decimal_context()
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
        options = ReadOptions.of(date_order, decimal_mark, through)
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

    def reverse(
        self, *positions: int, reason: str, prior_period: bool = False, dry_run: bool = False
    ) -> PostOutcome:
        """Cancel posted facts with new events."""
        with self._writing(dry_run) as transaction:
            request = Request(reason=reason, prior_period=prior_period, dry_run=dry_run)
            return recording.reverse(transaction, positions, request)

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

    def close_year(
        self, fiscal_year: int, *, reason: str = "", dry_run: bool = False
    ) -> year_end.YearOutcome:
        """Fix the year's audited balances. Repeating it changes nothing."""
        with self._writing(dry_run) as transaction:
            return year_end.close_year(transaction, fiscal_year, reason)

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

    @own_decimal_context()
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
    ) -> Reconciliation:
        """Compare the books with a trial balance, or with a table of balances by month."""
        request = Reconciling(
            file=Path(file),
            options=ReadOptions.of(date_order, decimal_mark),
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
        return reconcile(self._db, self._writing, request)

    def remember_mapping(self, mapping: GlMapping, *, dry_run: bool = False) -> bool:
        """Keep it for exports and reconciliations that are given none. False if it is no change."""
        with self._writing(dry_run) as transaction:
            return reviews.remember_mapping(transaction, mapping)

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

    def remove_source(self, which: int | str, *, reason: str, dry_run: bool = False) -> str:
        """Delete a kept file, named as for `source`. Its hash stays. Returns its name."""
        with self._writing(dry_run) as transaction:
            return documents.remove(transaction, which, reason).name

    @own_decimal_context()
    def qram(
        self,
        scenario: FilePath | Scenario,
        *,
        reference_price: Decimal | None = None,
        gpra_rate: Decimal | None = None,
        known_at: KnownAt | None = None,
        date_order: str | None = None,
        decimal_mark: str | None = None,
    ) -> Application:
        """Verify the books and work out next quarter's rates. One not given is solved for."""
        if isinstance(scenario, str | os.PathLike):  # A page reads its uploads first, confined.
            scenario = read_scenario(Path(scenario), ReadOptions.of(date_order, decimal_mark))
        request = FilingRequest(scenario, reference_price, gpra_rate, known_at)
        return prepare(self._db, request, self._progress)

    @own_decimal_context()
    def rider(
        self,
        classes: FilePath,
        *,
        months: int,
        accounts: Sequence[str] = (),
        remainders_of: Sequence[str] = (),
        per: str = "customer",
        effective: str | None = None,
        add_interest: bool = False,
        as_of: date | None = None,
        known_at: KnownAt | None = None,
        restated: bool = False,
        date_order: str | None = None,
        decimal_mark: str | None = None,
    ) -> RiderDesign:
        """Work out the rider that clears these balances."""
        request = RiderRequest(
            classes=Path(classes),
            options=ReadOptions.of(date_order, decimal_mark),
            months=months,
            per=Basis(per),
            accounts=accounts,
            remainders_of=remainders_of,
            as_of=as_of,
            restated=restated,
            effective=Month.parse(effective) if effective else None,
            add_interest=add_interest,
        )
        with read_books(self._db, known_at) as view:
            return clear_by_rider(view, request)

    @staticmethod
    @own_decimal_context()
    def price_cap(
        billed: FilePath,
        *,
        before: FilePath,
        inflation: Decimal,
        productivity: Decimal,
        stretch: Decimal,
        order: str,
        effective: str,
        tariffs: FilePath | None = None,
        decimal_mark: str | None = None,
    ) -> PriceCap:
        """Work out next year's tariff. The books are not opened."""
        request = PriceCapRequest(
            billed=Path(billed),
            options=ReadOptions.of(None, decimal_mark),
            before=os.fspath(before),
            tariffs=None if tariffs is None else os.fspath(tariffs),
            inflation_percent=inflation,
            productivity_percent=productivity,
            stretch_percent=stretch,
            order=order,
            effective=Month.parse(effective),
        )
        return apply_cap(request)

    def read(self, known_at: KnownAt | None = None) -> AbstractContextManager[View]:
        """A read-only view for the reports in `projections.api`."""
        return read_books(self._db, known_at)

    @own_decimal_context()
    def verify(self, seal: str | None = None) -> Verification:
        """Re-prove the books from their first event, or raise `BooksDoNotVerify`."""
        return verify_books(self._db, seal, self._progress)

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

    def upgrade(self, *, dry_run: bool = False) -> bool:
        """Bring the books to this release's format, as a first write does. False if they are."""
        with self._writing(dry_run) as transaction:
            return transaction.upgrade()

    @own_decimal_context()
    def export(self, file: FilePath) -> Exported:
        """Prove the log and write it as JSON Lines. Returns the number of events and the seal."""
        with database.reading(self._location) as connection:
            check_documents(connection, replay(connection, self._progress))
            return backup.write_export(connection, Path(file), self._progress)

    def restore(self, file: FilePath, *, dry_run: bool = False) -> int:
        """Fill an empty database from an export, proving it on the way in."""
        with locked(self._location, Access.CREATE, dry_run) as (ledger, connection):
            version = backup.load_export(Path(file), connection, self._progress)
            replayed = rebuilding.derive(ledger, connection, version, self.name, self._progress)
            check_documents(connection, replayed)
            return replayed.position

    @cached_property
    def _writer(self) -> Writer:
        return Writer()

    def _writing(self, dry_run: bool) -> AbstractContextManager[Transaction]:
        return writing(self._location, self._writer, dry_run)
