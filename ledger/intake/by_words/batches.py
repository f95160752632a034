"""The files people post. Bad input never raises: one run lists all that is wrong."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ledger.errors import BadInput, Caution, Concern, Message, Problem, describe_place, once_a_kind
from ledger.host.progress import Progress, silently
from ledger.intake.by_words import recognition
from ledger.intake.by_words.answers import IGNORE, Answers
from ledger.intake.by_words.instructions import Instructions
from ledger.intake.by_words.records import Reading, read_records
from ledger.intake.by_words.shapes.choosing import tidy_up
from ledger.intake.by_words.shapes.headers import Header, Vocabulary
from ledger.intake.by_words.shapes.tidy import Table, Tidy
from ledger.intake.by_words.sheets import ReadSheet, facts_of
from ledger.intake.by_words.workbook_checks import ask_about_forecasts, notes_in, without_summaries
from ledger.intake.cells import Cell, Sheet
from ledger.intake.exchange_rates import exchange_rates_in
from ledger.intake.facts.layouts import HELP_SHEET_TITLE, LAYOUTS
from ledger.intake.facts.month_ends import date_as_before
from ledger.intake.files.documents import Document, open_document
from ledger.intake.layout import Field, Holds, Layout, ReadOptions
from ledger.intake.remarks import Remarks
from ledger.intake.request import ReadRequest
from ledger.model.months import Month
from ledger.model.source_files import Batch, Remembered, SourceFile

_MONTHS = Layout("months", [Field("month", Holds.MONTH, aliases=("mois", "date"))], is_actual=True)
"""Enough of a sheet that is left out to see which months it calls forecasts."""
_FACT_TITLES = Vocabulary.of(LAYOUTS)


def score_as_header(cells: Sequence[Cell]) -> int:
    """How much a row looks like the header of some kind of fact."""
    return _FACT_TITLES.score(cells)


def read_facts(request: ReadRequest, progress: Progress = silently) -> Batch:
    batch, options, documents = Batch(), request.options, []
    instructions = Instructions(request)
    instructions.check(_FACT_TITLES)
    for path in request.files:
        try:
            document = open_document(path, score_as_header, progress)
            rates = exchange_rates_in(document.sheets[0])
        except BadInput as refusal:
            batch.problems += refusal.problems
            continue
        batch.contents |= document.contents
        if rates is None:
            documents.append(document)
        else:  # A Bank of Canada download gives its rates to all the other files.
            options = replace(options, exchange_rates={**options.exchange_rates, **rates})
            batch.rates_files.append(SourceFile(name=document.name, sha256=document.sha256))
    read: list[ReadSheet] = []
    for document in documents:
        read += _DocumentReader(document, options, instructions, progress).read_into(batch)
    date_as_before((sheet.facts for sheet in read if sheet.is_by_month), options.posted_in)
    batch.problems = list(map(instructions.for_its_sheet, batch.problems))
    if documents:
        batch.problems += instructions.misspelt(documents)
        batch.cautions += instructions.idle()
    else:
        message = "has exchange rates alone. Post it along with the file that needs them."
        batch.problems += [Problem(message, file.name) for file in batch.rates_files]
    return batch


class _DocumentReader:
    def __init__(
        self,
        document: Document,
        options: ReadOptions,
        instructions: Instructions,
        progress: Progress,
    ) -> None:
        self._document, self._options = document, options
        self._instructions, self._progress = instructions, progress
        self._notes = list(notes_in(document.sheets))
        self._remarks: list[Remarks] = []
        self._forecasts: list[tuple[Month, str]] = []

    def read_into(self, batch: Batch) -> list[ReadSheet]:
        read: list[ReadSheet] = []
        for sheet in self._document.sheets:
            if sheet.rows and sheet.rows[0].at(0) != HELP_SHEET_TITLE:
                read += self._read_sheet(sheet, batch.to_remember)
        if self._forecasts and not self._options.through:
            ask_about_forecasts(read, *min(self._forecasts))
        kept = without_summaries(read)
        batch.sheets += [sheet.facts for sheet in kept]
        problems = [problem for remarks in self._remarks for problem in remarks.problems]
        cautions = [caution for remarks in self._remarks for caution in remarks.cautions]
        batch.problems += problems if read or problems else [self._nothing_to_post(cautions)]
        batch.cautions += cautions
        return kept

    def _read_sheet(self, sheet: Sheet, to_remember: list[Remembered]) -> Iterator[ReadSheet]:
        tidy = tidy_up(sheet, _FACT_TITLES)
        titles, names = tidy.signature, [s.name for s in self._document.sheets if s.name]
        given = self._instructions.for_sheet(sheet, titles, names)
        vocabulary = _FACT_TITLES.answered(given)
        if given.column or given.kinds:
            tidy = tidy_up(sheet, vocabulary)
        sheet.rows.clear()  # A million rows of text need not outlive their values.
        if IGNORE in given.kinds:
            months = Vocabulary.of([_MONTHS]).headers(tidy.titles)[0]
            self._records(Table(tidy.copy(), months, self._options, Answers()))
        headers = self._headers(tidy, vocabulary, given)
        for header in headers:
            is_guess = not given.kinds and recognition.is_guess(tidy, header)
            own = tidy.copy() if len(headers) > 1 else tidy
            table = Table(own, header, self._options, given)
            others = (each for each in headers if each is not header)
            table.read_otherwise = {column.position for each in others for column in each.columns}
            table.notes = self._notes
            self._remarks.append(table.remarks)
            reading = self._records(table)
            if read := facts_of(table, reading, self._document.sha256, is_guess, self._progress):
                yield read
        to_remember += self._instructions.worth_remembering(sheet.known_as, titles, given)

    def _headers(self, tidy: Tidy, vocabulary: Vocabulary, given: Answers) -> list[Header]:
        """One for each kind that the sheet is to be read as."""
        self._remarks.append(remarks := Remarks(tidy.sheet))
        headers = vocabulary.headers(tidy.titles, by_letter=not tidy.is_schedule)
        if IGNORE in given.kinds:
            recognition.leave_out(remarks, "an answer leaves it out", recognition.TO_READ_IT)
            return []
        if not given.is_named and recognition.leave_out_if_set_apart(remarks):
            return []
        if given.kinds:
            return [header for header in headers if header.layout.name in given.kinds]
        only_named = self._instructions.request.only_named_sheets
        header = recognition.recognise(tidy, headers, remarks, only_named)
        return [header] if header else []

    def _records(self, table: Table) -> Reading:
        reading = read_records(table, self._progress)
        if reading.first_forecast:
            month, row = reading.first_forecast
            self._forecasts.append((month, describe_place(table.sheet.file, table.sheet.name, row)))
        return reading

    def _nothing_to_post(self, cautions: Sequence[Caution]) -> Problem:
        left_out = once_a_kind(each for each in cautions if each.concern is Concern.LEFT_OUT)
        cure = "Fill some in under a header, or leave it out."
        if left_out:
            cure = Message("All that it has is left out:", *map(str, left_out), between="\n")
        return Problem(Message("there are no rows to post.", cure), self._document.name)
