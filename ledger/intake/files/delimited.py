"""CSV and its relatives."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import islice

from ledger.host.progress import Progress
from ledger.intake import limits
from ledger.intake.cells import BadFile, Cell, Place, Row, Sheet, indent_of, too_large

HeaderScore = Callable[[Sequence[Cell]], int]
"""How much a row looks like the header that the caller wants."""

_DELIMITERS = "\t;|,"
_DECLARED = re.compile(r'\s*"?sep=([^\w\r\n"])"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)
_SAMPLE_CHARACTERS = 200_000
_STRAY_QUOTE = (
    'a quotation mark (") opens a cell here {}. '
    "Close it or remove it; a quotation mark inside a quoted cell is written twice."
)
_SWALLOWED = _STRAY_QUOTE.format("that takes in the cells or rows after it")
ROWS_PER_REPORT = 5_000


class _BadQuote(BadFile):
    pass


def read_delimited(file: str, text: str, score: HeaderScore, progress: Progress) -> Sheet:
    lines = max(text.count("\n"), text.count("\r\n") or text.count("\r"))
    if lines > limits.ROWS:
        raise too_large("rows", limits.ROWS)
    if declared := _DECLARED.match(text):
        delimiter = declared[1]
        text = "\n" * declared[0].count("\n") + text[declared.end() :]
    else:
        sample = text[:_SAMPLE_CHARACTERS]
        delimiter = max(_DELIMITERS, key=lambda candidate: _fit(sample, candidate, score))
    if text.count(delimiter) > limits.CELLS:
        raise too_large("cells", limits.CELLS)

    def report(done: int) -> None:
        progress(f"Reading {file}", done, max(done, lines))

    # The strict parser, which catches an unclosed quote, also objects to padding and ditto marks.
    for repair in (_unpadded, _with_dittos_quoted):
        with suppress(_BadQuote):
            return Sheet(file, None, _split(text, delimiter, report), delimiter)
        text = repair(text, re.escape(delimiter))
    return Sheet(file, None, _split(text, delimiter, report), delimiter)


def indents_in(text: str, delimiter: str) -> dict[Place, int]:
    """How far each cell is set in. Reading trims that away, and few readers need it."""
    indents = {}
    for number, line in enumerate(io.StringIO(text, newline=""), start=1):
        with suppress(csv.Error):
            for position, cell in enumerate(next(csv.reader([line], delimiter=delimiter))):
                indents[Place(number, position)] = indent_of(cell)
    return indents


def _unpadded(text: str, delimiter: str) -> str:
    return re.sub(rf'" +(?=[{delimiter}\r\n]|\Z)', '"', text)


def _with_dittos_quoted(text: str, delimiter: str) -> str:
    """Quote each quotation mark that is a whole cell, stepping over the cells in quotes."""
    cell = rf'(?<![^{delimiter}\r\n]) *"(?:(?![^{delimiter}\r\n])|((?:[^"]|"")*+"))'
    return re.sub(cell, lambda found: found[0] if found[1] else '""""', text)


def _fit(sample: str, delimiter: str, score: HeaderScore) -> tuple[int, int]:
    """The right delimiter reveals a header, or failing that makes many rows equally wide."""
    reader = csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter, skipinitialspace=True)
    rows: list[list[str]] = []
    with suppress(csv.Error):
        rows.extend(islice(reader, 2 * limits.ROWS_ABOVE_HEADER))
    widths = Counter(len(row) for row in rows if len(row) > 1)
    return max(map(score, rows), default=0), max(widths.values(), default=0)


def _split(text: str, delimiter: str, report: Callable[[int], None]) -> list[Row]:
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    rows: list[Row] = []
    line, width = 1, 0
    stripped = lru_cache(maxsize=4096)(str.strip)  # Cells that repeat share one text.
    try:
        for record in reader:
            last = reader.line_num
            if last != line or len(record) != width:
                if len(record) > limits.COLUMNS:
                    raise too_large("columns", limits.COLUMNS)
                if _has_swallowed(record, delimiter, width):
                    raise _BadQuote(_SWALLOWED, row=line)
                width = max(width, len(record))
            cells = tuple(map(stripped, record))
            if any(cells):
                rows.append(Row(line, cells))
            if line % ROWS_PER_REPORT == 0:
                report(line)
            line = last + 1
    except csv.Error as error:
        raise _BadQuote(_explain(error), row=line) from None
    return rows


def _has_swallowed(record: list[str], delimiter: str, width: int) -> bool:
    """Whether two stray quotation marks have made one cell of several cells, or of whole rows."""
    if delimiter not in "".join(record):
        return False
    edges = (delimiter, "\r", "\n")
    are_dittos = any(cell.startswith(edges) and cell.endswith(edges) for cell in record)
    if are_dittos and len(record) < width:
        return True
    # Outside the cells that span lines, a delimiter is part of a cell that was rightly quoted.
    cells = (c if "\n" in c or "\r" in c else c.replace(delimiter, "") for c in record)
    first, *others = (line.split(delimiter) for line in re.split("[\r\n]+", delimiter.join(cells)))
    return any(
        min(len(first), len(other)) >= len(record)
        and (are_dittos or len(_with_digits(first) & _with_digits(other)) > 1)
        for other in others
    )


def _with_digits(cells: list[str]) -> set[int]:
    return {position for position, cell in enumerate(cells) if re.search(r"\d", cell)}


def _explain(error: csv.Error) -> str:
    if "field limit" in str(error):
        return (
            f"a cell runs past the limit of {limits.CELL_CHARACTERS:,} characters. "
            'Shorten it, or look for a quotation mark (") that is never closed.'
        )
    return _STRAY_QUOTE.format("and is not closed at the end of it")
