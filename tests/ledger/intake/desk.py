"""Files as a user would save them, and what intake makes of them."""

import csv
import io
import re
from datetime import date
from textwrap import dedent

import pytest
import xlsxwriter

from ledger.errors import BadInput, Concern, once_a_kind
from ledger.intake.by_words import read_facts, read_table
from ledger.intake.layout import DecimalMark, Field, Layout, ReadOptions
from ledger.intake.request import ReadRequest
from ledger.remedies import Remedy, Step
from ledger.store.positional import packed

PURCHASES = "date,source,volume_m3,cost"
EITHER_MARK = [(Step.CHOOSE_DECIMAL_MARK, mark) for mark in DecimalMark]


def warnings_of(batch):
    return once_a_kind(c for c in batch.cautions if c.concern is not Concern.ROUTINE)


def remedies_in(message):
    """The step and value of each."""
    if isinstance(message, Remedy):
        return [(message.step, message.value)]
    return [each for part in getattr(message, "parts", ()) for each in remedies_in(part)]


def line_of(fact):
    when = next(vars(fact)[name] for name in ("date", "month", "effective") if name in vars(fact))
    ((names, *figures),) = map(packed, fact.sums(None))
    return " ".join([str(when), *names[:1], *(f"{figure.normalize():f}" for figure in figures)])


def grid(text):
    """Numbers and full dates become what Excel makes of them when they are typed."""

    def typed(cell):
        if re.fullmatch(r"-?\d+(\.\d+)?", cell):
            return float(cell)
        return date.fromisoformat(cell) if re.fullmatch(r"\d{4}-\d\d-\d\d", cell) else cell

    return [
        [typed(cell.strip()) for cell in line.split("|")] for line in text.strip("\n").split("\n")
    ]


class Desk:
    def __init__(self, folder):
        self.folder = folder

    def save(self, content, name="july.csv"):
        path = self.folder / name
        is_text = isinstance(content, str)
        path.write_bytes(dedent(content).lstrip("\n").encode() if is_text else content)
        return path

    def workbook(self, options=None, hidden=(), name="july.xlsx", extras=None, **sheets):
        """A cell is a value, or a value and its number format, or those and a formula's result.

        `extras` is called with each XlsxWriter sheet and its workbook, to merge, hide or strike.
        """
        path = self.folder / name
        with xlsxwriter.Workbook(path, options) as book:
            for title, rows in sheets.items():
                sheet = book.add_worksheet(title)
                if title in hidden:
                    sheet.hide()
                if extras:
                    extras(sheet, book)
                for row, cells in enumerate(rows):
                    for column, cell in enumerate(cells):
                        value, style, *result = cell if isinstance(cell, tuple) else (cell, "")
                        style = style or ("d-mmm-yy" if isinstance(value, date) else "General")
                        shown = style if isinstance(style, dict) else {"num_format": style}
                        sheet.write(row, column, value, book.add_format(shown), *result)
        return path

    def sheet(self, text, title="Gas", **more):
        """A workbook of one sheet, written as rows of cells parted by bars."""
        return self.workbook(**{title: grid(text)}, **more)

    def read(self, content, *others, **options):
        path = self.save(content) if isinstance(content, str | bytes) else content
        answers = {
            k: options.pop(k) for k in ("sheets", "columns", "marks", "fill") if k in options
        }
        return read_facts(ReadRequest([path, *others], ReadOptions(**options), **answers))

    def facts(self, content, *others, **options):
        batch = self.read(content, *others, **options)
        assert not batch.problems, "\n".join(map(str, batch.problems))
        return [fact for sheet in batch.sheets for _, fact in sheet.rows]

    def lines(self, content, *others, **options):
        """Each fact as its date or month, its name and its figures."""
        return [line_of(fact) for fact in self.facts(content, *others, **options)]

    def problem(self, content, **options):
        (problem,) = self.read(content, **options).problems
        return str(problem)

    def warning(self, content, **options):
        batch = self.read(content, **options)
        assert not batch.problems
        (warning,) = warnings_of(batch)
        return str(warning)

    def column(self, holds, *cells, title="value", delimiter=",", **options):
        """The values of one column of a text file."""
        text = io.StringIO()
        rows = [("name", title), *(("a", cell) for cell in cells)]
        csv.writer(text, delimiter=delimiter).writerows(rows)
        path = self.save(text.getvalue().encode())
        layout = Layout("values", [Field("value", holds)])
        return [row["value"] for _, row in read_table(path, layout, ReadOptions(**options))]

    def refusal(self, holds, *cells, **options):
        with pytest.raises(BadInput) as refusal:
            self.column(holds, *cells, **options)
        (problem,) = refusal.value.problems
        return str(problem)
