"""Posting files: read them, and only then take the lock and record what they hold."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from decimal import Decimal
from functools import cache

from ledger.bookkeeping.opening import read_opening
from ledger.bookkeeping.posting import recording
from ledger.bookkeeping.posting.outcome import PostOutcome
from ledger.bookkeeping.posting.request import Request
from ledger.bookkeeping.transaction import Writer, without_cycle_collection, writing
from ledger.errors import Refusal
from ledger.intake.request import ReadRequest
from ledger.model.facts import Invoice
from ledger.model.months import Month
from ledger.reading.audit_trail import remembered_answers
from ledger.reading.conversions import Converted, conversions, invoices
from ledger.reading.view import View
from ledger.remedies import Remedy, Step
from ledger.store import database
from ledger.store.location import Location
lazy from ledger.intake.by_words import read_facts  # Only posting pays for loading the reader.


def post_files(
    location: Location, writer: Writer, reading: ReadRequest, request: Request
) -> PostOutcome:
    books_files = [path for path in reading.files if path.suffix.lower() == ".toml"]
    tables = [path for path in reading.files if path not in books_files]
    reading = _with_the_books(replace(reading, files=tables), location, request.replaces)
    with without_cycle_collection():
        # Files are read before the lock is taken, so a long read keeps no one waiting.
        batch = read_facts(reading, request.progress)
        with writing(location, writer, request.dry_run) as transaction:
            if len(reading.remembered) != transaction.state.calendar.answers_remembered:
                raise Refusal(
                    "The remembered answers changed while the files were read. Post them again.",
                    Remedy(Step.VERIFY, "If this recurs"),
                )
            for path in books_files:
                opening = read_opening(path, transaction.view())
                batch.sheets += opening.sheets
                batch.problems += opening.problems
                batch.contents |= opening.contents
            if request.hash_only:
                batch.contents.clear()
            return recording.post(transaction, batch, request)


def _with_the_books(
    reading: ReadRequest, location: Location, leaving: Sequence[int]
) -> ReadRequest:
    """With what a reader needs to know of them. A month is read only if a file asks about it."""

    @cache
    def converted_in(month: Month) -> dict[Converted, Decimal]:
        with _latest(location) as view:
            return conversions(view, month, leaving)

    def posted_in(month: Month) -> list[Invoice]:
        with _latest(location) as view:
            return invoices(view, month)

    with _latest(location) as view:
        options = replace(
            reading.options,
            year_end_month=view.settings.fiscal_year_end_month,
            accounts=tuple(view.chart.values()),
            as_posted=lambda name, day, was: converted_in(Month.of(day)).get((name, day, was)),
            posted_in=posted_in,
        )
        return replace(reading, options=options, remembered=remembered_answers(view))


@contextmanager
def _latest(location: Location) -> Iterator[View]:
    with database.reading(location) as connection:
        yield View.latest(connection, checks_hashes=True)
