"""A general ledger's trial balance, as accounting programs write it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from ledger.errors import BadInput, Problem
from ledger.intake import limits
from ledger.intake.by_words.formats import comments_on, settle_turned_figures
from ledger.intake.by_words.marks import FOREIGN, Mark, wording
from ledger.intake.by_words.qualifiers.statements import Setting, in_qualifier, in_text
from ledger.intake.by_words.shapes.titles import CURRENCY
from ledger.intake.by_words.trial.closing import closing_balances
from ledger.intake.by_words.trial.figures import Figures, figures_in, holds_sides
from ledger.intake.by_words.trial.header import (
    ColumnAnswers,
    Header,
    Meaning,
    find_header,
    likeness,
)
from ledger.intake.by_words.trial.outline import Listed, arranged
from ledger.intake.by_words.trial.titles import (
    Role,
    days_in,
    days_meant,
    has,
    is_an_account,
    is_no_name,
    words,
)
from ledger.intake.cells import Cell, Figure, Place, Row, Sheet, code_of, quoted, text_of
from ledger.intake.files.delimited import indents_in
from ledger.intake.files.documents import open_document, read_bytes
from ledger.intake.files.encodings import decode
from ledger.intake.layout import ReadOptions
from ledger.model.source_files import Contents, SourceFile
from ledger.remedies import Answer

_STATED = re.compile(r"\b(?:as (?:of|at)|end(?:ed|ing)|au)\b:? *(.+)", re.IGNORECASE)
_HLEDGER_LINE = re.compile(r" *(\S*\d\S*(?: [A-Z]{3})?) {2,}(\S.*)")
_HLEDGER_TABLE = re.compile(r" *(\S.*?) +\|\| +(\S+(?: [A-Z]{3})?)$")
_HLEDGER_PERIODS = re.compile(r"^ +\|\| +\S+ {2,}\S", re.MULTILINE)
_SEVERAL = "has several columns of balances. Keep only those of the one date."
_NOT_DOLLARS = FOREIGN | {Mark.THOUSANDS, Mark.THOUSAND_DOLLARS}
_IN_DOLLARS = "The books are in Canadian dollars, so export it in those."
_CREDITS_ARE_POSITIVE = (
    r"credits?( (?!debit)\w+){0,3} positive"
    r"|debits?( (?!credit)\w+){0,3} (negative|bracket|paren)\w*"
)
_OF_MOVEMENTS = r"^(?!.*\b(no|zero|without|with|balances)\b).*\b(activity|movements|net changes?)"


@dataclass(frozen=True, slots=True)
class TrialBalance:
    source: SourceFile
    lines: Sequence[Listed]
    dates: set[date]
    """What the date in its title can mean. Empty if it has none."""
    contents: Contents
    read_from: Sequence[str] = ()
    """The titles of the columns that were read, if there were others to choose from."""
    has_subaccounts: bool | None = None
    """Whether a line that only seems to be a part of another is one, if the user has said."""
    ways_to_say: tuple[Answer, ...] = ()
    """The answers that say so."""


def read_trial_balance(
    path: Path, options: ReadOptions, columns: ColumnAnswers = (), as_of: date | None = None
) -> TrialBalance | None:
    """Its lines and closing balances; or None if it is a table of balances by month instead."""
    document = open_document(path, lambda cells: likeness(cells, columns))
    text = decode(read_bytes(path, limits.FILE_BYTES)) if document.sheets[0].name is None else ""
    for each in document.sheets:
        settle_turned_figures(each)
    header = _header(document.sheets, columns) or _as_hledger_prints(text, document.sheets[0])
    header.take(columns)
    if any(re.fullmatch(r"month( end)?|mois|period|date", words(t)) for t in header.unanswered()):
        if not columns:
            return None
        message = "has balances by month, whose columns are known by their titles alone."
        raise BadInput([Problem(f"{message} Take back the answer about a column.", document.name)])
    sheet, every = header.sheet, figures_in(header, options)
    stated, alone = _dates(header.banner)
    closing = closing_balances(header, every, {as_of} if as_of else stated)
    if doubts := list(_doubts(header, closing, every)):
        raise BadInput(doubts)
    indents = indents_in(text, sheet.delimiter) if sheet.delimiter else sheet.formatting.indents
    names = _name_columns(header, every)
    said = {answer for own in header.answers.values() for answer in own}
    return TrialBalance(
        SourceFile(name=document.name, sha256=document.sha256, sheet=sheet.name),
        arranged(_lines(header, closing, every, names, indents), sheet),
        stated or days_in(closing.title) or alone,
        document.contents,
        [header.name(at) for at in closing.positions] if len(every) > 1 else [],
        Meaning.SUBACCOUNTS in said if said & {Meaning.SUBACCOUNTS, Meaning.SEPARATE} else None,
        (
            header.answer(names[0], Meaning.SUBACCOUNTS, "if such lines count in that account"),
            header.answer(names[0], Meaning.SEPARATE, "if they are to be left out of it"),
        ),
    )


def _header(sheets: Sequence[Sheet], columns: ColumnAnswers) -> Header | None:
    visible = (sheet for sheet in sheets if not sheet.hidden)
    found = [header for sheet in visible if (header := find_header(sheet, columns))]
    found = [header for header in found if header.is_sure] or found
    if len(found) > 1:
        names = " and ".join(f'"{header.sheet.name}"' for header in found)
        raise BadInput([Problem(f"{names} all have balances. Keep one sheet.", sheets[0].file)])
    return found[0] if found else None


def _as_hledger_prints(text: str, sheet: Sheet) -> Header:
    """A header for its plain report, whose lines are an amount, two spaces and an account."""
    if _HLEDGER_PERIODS.search(text):
        raise BadInput([Problem(_SEVERAL, sheet.file)])
    lines = (_HLEDGER_TABLE.sub(r"\2  \1", line.rstrip()) for line in text.splitlines())
    found = map(_HLEDGER_LINE.fullmatch, lines)
    if rows := [Row(n, (each[2], each[1])) for n, each in enumerate(found, 1) if each]:
        return Header(Sheet(sheet.file, None, rows), [], 0, {0: "account", 1: "balance"}, rows)
    message = (
        "no row is the header of a trial balance. It needs Debit and Credit, or Account and "
        "Balance. A table of month-end balances needs month, account and balance."
    )
    raise BadInput([Problem(message, sheet.file)])


def _dates(banner: Sequence[Row]) -> tuple[set[date], set[date]]:
    """The one after "as of", and the last that stands alone, which may be when it was printed."""
    cells = [cell for row in banner for _, cell in row.filled()]
    stated = (found[1] for cell in cells if (found := _STATED.search(text_of(cell))))
    return (
        next(filter(None, map(days_meant, stated)), set()),
        next(filter(None, map(days_meant, reversed(cells))), set()),
    )


def _doubts(header: Header, closing: Figures, every: list[Figures]) -> Iterator[Problem]:
    """What the titles and remarks say, if the figures may not be actual balances in dollars."""
    at, said = closing.positions[0], closing.said
    is_known = closing.role is Role.CLOSING or Meaning.BALANCE in said
    has_only_signs = not closing.has_sides and not said & {Meaning.BALANCE, Meaning.CREDIT}
    for row, text in _remarks(header, closing):
        statement = in_text(text, Setting.TITLE)
        marks = statement.marks if statement else frozenset()
        if text == closing.title:
            marks |= wording(text).marks
        if marks & _NOT_DOLLARS and not closing.is_in_dollars:
            yield _ask_currency(header, at, text, row)
        elif has_only_signs and has(_CREDITS_ARE_POSITIVE, text):
            yield header.question(
                f"{quoted(text)} suggests that a positive balance is a credit. Is it?",
                header.answer(at, Meaning.CREDIT, "if it is"),
                header.answer(at, Meaning.BALANCE, "if it is a debit"),
                row=row,
            )
        elif len(every) == 1 and not is_known and _names_another_report(text, marks):
            yield header.question(
                f"{quoted(text)} suggests that these are not the actual balances. Export those.",
                header.answer(at, Meaning.BALANCE, "if they are"),
                row=row,
            )


def _names_another_report(text: str, marks: frozenset[Mark]) -> bool:
    """Whether it names a budget, or activity. Of "Budget: None", only the value counts."""
    said = text if re.search(r"\d", text) else text.rpartition(":")[2]
    rest = wording(re.sub(r"(?i)trial|balances?", "", said))
    is_a_budget = Mark.FORECAST in marks & rest.marks and len(rest.other_words) < 2
    return Mark.ACTUAL not in rest.marks and (is_a_budget or has(_OF_MOVEMENTS, said))


def _remarks(header: Header, closing: Figures) -> Iterator[tuple[int | None, str]]:
    yield None, header.sheet.name or ""
    yield None, closing.title
    for place, comment in comments_on(header.sheet).items():
        if place.row <= header.number:
            yield place.row, comment
    for row in header.banner:
        yield from ((row.number, text_of(cell)) for _, cell in row.filled())
    last = max((row.number for row in header.rows if len(row.filled()) > 1), default=0)
    for row in header.rows:
        texts = [text_of(cell) for _, cell in row.filled()]
        is_a_remark = len(texts) == 1 and not texts[0][0].isdigit()
        if is_a_remark and (row.number > last or wording(texts[0]).is_plain):
            yield row.number, texts[0]


def _ask_currency(header: Header, at: int, text: str, row: int | None) -> Problem:
    return header.question(
        f"{quoted(text)} suggests that the amounts are in another currency or unit. {_IN_DOLLARS}",
        header.answer(at, Meaning.CAD, "if the amounts are in Canadian dollars as they stand"),
        row=row,
    )


def _name_columns(header: Header, every: list[Figures]) -> list[int]:
    """Those of the accounts' numbers and names. Failing any such title, the first column."""
    texts, first = _text_columns(header, every), min(each.positions[0] for each in every)
    answered = [at for at in texts if Meaning.ACCOUNT in header.said(at)]
    titled = [at for at in texts if is_an_account(header.title(at))]
    untitled = [at for at in texts if at < first and not header.title(at)]
    if found := answered or sorted({*titled, *untitled}) or texts[:1]:
        return found
    message = "no column holds the accounts. Add one, with the title Account."
    raise BadInput([header.problem(message)])


def _text_columns(header: Header, every: list[Figures]) -> list[int]:
    figures = {at for each in every for at in each.positions}
    return [at for at in header.positions() if at not in figures and not holds_sides(header, at)]


def _lines(
    header: Header,
    closing: Figures,
    every: list[Figures],
    names: list[int],
    indents: Mapping[Place, int],
) -> Iterator[Listed]:
    texts, first = _text_columns(header, every), min(closing.positions)
    naming = [p for p in texts if p in names or (p < first and not is_no_name(header.title(p)))]
    details = [at for at in texts if at not in names and at > names[0] and header.title(at)]
    currencies = [at for at in texts if has("currency|curr|ccy|devise", header.title(at))]
    for row, amount in zip(header.rows, closing.amounts, strict=True):
        start = next((at for at in names if row.at(at)), names[0])
        figures = [row.at(at) for at in closing.positions]
        if (
            amount
            and not closing.is_in_dollars
            and (foreign := _currency(row, figures, currencies))
        ):
            amount = _ask_currency(header, closing.positions[0], foreign, row.number)
        yield Listed(
            row=row.number,
            labels=[code_of(row.at(at)) for at in names if row.at(at)],
            details={at: text_of(row.at(at)) for at in details if row.at(at)},
            aliases=[code_of(row.at(at)) for at in naming if row.at(at)],
            depth=(start, indents.get(Place(row.number, start), 0)),
            amount=amount,
            is_heading=not any(figures),
        )


def _currency(row: Row, figures: Sequence[Cell], columns: Sequence[int]) -> str:
    """What a row's cells or their formats say, if that is not Canadian dollars."""
    for text in (text_of(row.at(at)) for at in columns if row.at(at)):
        if (statement := in_qualifier(text, CURRENCY.name)) and statement.marks != {Mark.CAD}:
            return text
    labels = (cell.label for cell in figures if isinstance(cell, Figure))
    return next((label for label in labels if wording(label).marks & FOREIGN), "")
