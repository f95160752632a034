"""Reports for programs: CSV and JSON."""

import json
import re
from collections.abc import Iterable

from projections.render.cells import columns_for_programs, for_programs
from projections.render.characters import defused
from projections.report import Cell, Column, Report, Style, Table

_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@]")
# A spreadsheet may be set to split on semicolons or tabs too.
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')
_HEADLINE = Column("", "", Style.NUMBER)


def to_csv(table: Table) -> str:
    columns = columns_for_programs(table)
    lines = [csv_line(column.key for column in columns)]
    for row in table.rows:
        lines.append(csv_line(_csv_field(row.get(column.key), column) for column in columns))
    return "\n".join(lines) + "\n"


def to_csv_file(table: Table) -> bytes:
    """CSV as bytes, with a byte-order mark unless it is all ASCII.

    Excel misreads accents without the mark, and some programs trip on it.
    """
    text = to_csv(table)
    return text.encode("ascii" if text.isascii() else "utf-8-sig", "backslashreplace")


def to_json(report: Report) -> str:
    document: object
    if len(report.tables) == 1 and not report.fields:
        document = _records(report.tables[0])
    else:
        fields = {key: for_programs(value, _HEADLINE) for key, value in report.fields.items()}
        document = {**fields, **{table.name: _records(table) for table in report.tables}}
    return defused(json.dumps(document, indent=2, ensure_ascii=False), json.dumps) + "\n"


def looks_like_formula(text: str) -> bool:
    return _FORMULA.match(text) is not None


def inert(text: str) -> str:
    """Text that a spreadsheet shows, where it might otherwise have run it."""
    return f"'{text}" if looks_like_formula(text) else text


def csv_line(fields: Iterable[str]) -> str:
    """A line of CSV. The csv module would not quote for another spreadsheet's delimiter."""
    quoted = (
        '"' + field.replace('"', '""') + '"' if _NEEDS_QUOTES.search(field) else field
        for field in fields
    )
    return ",".join(quoted) or '""'


def _csv_field(value: Cell, column: Column) -> str:
    match value:
        case None:
            return ""
        case str():
            return inert(defused(value))
        case bool():
            return "true" if value else "false"
        case _:
            return str(for_programs(value, column))


def _records(table: Table) -> list[dict[str, object]]:
    columns = columns_for_programs(table)
    return [
        {column.key: for_programs(row.get(column.key), column) for column in columns}
        for row in table.rows
    ]
