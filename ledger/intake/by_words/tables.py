"""Tables that are not facts, such as a forecast's, read by the same rules."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ledger.errors import BadInput, Concern, Problem, once_a_kind
from ledger.intake.by_words.records import read_records
from ledger.intake.by_words.shapes.choosing import tidy_up
from ledger.intake.by_words.shapes.headers import Vocabulary
from ledger.intake.by_words.shapes.tidy import Table
from ledger.intake.cells import Sheet
from ledger.intake.files.documents import open_document
from ledger.intake.layout import NO_OPTIONS, Layout, ReadOptions

Rows = list[tuple[int, dict[str, Any]]]
"""Each row's number and values."""


def read_table(
    path: Path,
    layout: Layout,
    options: ReadOptions = NO_OPTIONS,
    warnings: list[Problem] | None = None,
) -> Rows:
    """The sheet that best fits the layout. `warnings` gains what was rounded or left unread."""
    sheets = open_document(path, Vocabulary.of([layout]).score).sheets
    table, *others = sorted(
        (_table_on(sheet, layout, options) for sheet in sheets if sheet.rows),
        key=lambda table: (table.sheet.hidden, len(table.header.missing)),
    )
    for other in others:
        if other.sheet.hidden or other.header.missing:
            other.remarks.warn(Concern.UNREAD, "this sheet is not read.")
        else:
            message = f'sheet "{table.sheet.name}" is also a table of {layout.name}. Keep only one.'
            other.remarks.refuse(message)
    return _rows_of(table, warnings, others)


def read_sheet(
    sheet: Sheet,
    layout: Layout,
    options: ReadOptions,
    warnings: list[Problem],
    unless_blank: Sequence[str] = (),
) -> Rows:
    """A sheet's rows, but for those that are blank in all of the fields `unless_blank`."""
    table = _table_on(sheet, layout, options)
    is_lacking = any(need[0] in unless_blank for need in table.header.missing)
    if (positions := table.positions(*unless_blank)) and not is_lacking:
        table.drop({row for row in table.rows if not any(map(row.at, positions))})
    return _rows_of(table, warnings)


def _table_on(sheet: Sheet, layout: Layout, options: ReadOptions) -> Table:
    vocabulary = Vocabulary.of([layout])
    tidy = tidy_up(sheet, vocabulary)
    return Table(tidy, vocabulary.headers(tidy.titles)[0], options, vocabulary.answers)


def _rows_of(table: Table, warnings: list[Problem] | None, unread: Sequence[Table] = ()) -> Rows:
    blank = dict.fromkeys(field.name for field in table.layout.fields)
    rows = [(row.number, blank | values) for row, values, _ in read_records(table).records]
    remarks = [each.remarks for each in (table, *unread)]
    # The commands that read these take no answers, so a question is settled in the file.
    if problems := [problem for each in remarks for problem in each.problems]:
        raise BadInput(
            Problem(p.message, p.file, p.sheet, p.row, p.column, p.cell) for p in problems
        )
    if warnings is not None:
        cautions = (c for each in remarks for c in each.cautions if c.concern < Concern.ROUTINE)
        warnings += once_a_kind(cautions)
    return rows
