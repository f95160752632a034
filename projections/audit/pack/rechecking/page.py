"""The page that shows the tables. It fills in the blanks of page.html, beside this file."""

import re
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from urllib.parse import quote

from .months import last_day_in_words, name_of, plus
from .tables import ZERO, Row, Table, in_its_places, spelt_out
from .year import Year

_MOST_ROWS = 300
_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&#34;", "'": "&#39;"})


def page(year: Year, tables: dict[str, Table]) -> str:
    last, contents, sections = year.books.log.commands[-1], [], []
    for number, (name, table) in enumerate(tables.items(), 1):
        title, link = _text(table.title), f'<a href="{quote(name)}">{_text(name)}</a>'
        contents.append(f'<li><a href="#part-{number}">{title}</a></li>')
        sections.append(f'<h2 id="part-{number}">{title} {link}</h2>')
        sections += _grid(table) if table.rows else ["<p>None.</p>"]
        sections += (f'<p class="note">{_text(note)}</p>' for note in table.notes)
    warnings = _warnings(year, tables["documents.csv"])
    blanks = {
        "fiscal_year": year.number,
        "utility": _text(year.books.log.settings["utility"]),
        "period": " to ".join(map(name_of, dict.fromkeys([year.first, year.last]))),
        "position": last.position,
        "time": f"{last.time:%Y-%m-%d %H:%M}",
        "seal": last.seal,
        "warnings": "".join(f'<p class="warning">{_text(each)}</p>\n' for each in warnings),
        "contents": "".join(f"{line}\n" for line in contents),
        "sections": "".join(f"{line}\n" for line in sections),
    }
    frame = Path(__file__).with_name("page.html").read_text(encoding="utf-8").rstrip()
    return re.sub(r"{{ (\w+) }}", lambda blank: str(blanks[blank[1]]), frame)


def _warnings(year: Year, documents: Table) -> Iterator[str]:
    if year.last < year.end:
        yield (
            f"{name_of(plus(year.last, 1))} and later months are not closed, so the figures stop "
            f"at {last_day_in_words(year.last)}."
        )
    if not year.audited:
        yield f"Fiscal {year.number} is not closed, so its balances are as booked."
    if absent := [row["file"] for row in documents.rows if "path" not in row]:
        yield f"The books hold only the hash of {', '.join(absent)}."
    if year.books.log.events[-1].state.get("format", 1) < 3:
        yield (
            "The release that last wrote to these books recorded no possible doubles, so "
            "findings.csv lists none. A check of the books looks for them."
        )
    if year.books.has_corrections_waiting():
        yield "Corrections are waiting for the next close."


def _grid(table: Table) -> Iterator[str]:
    rows = table.rows
    columns = [column for column in table.columns if any(row.get(column) for row in rows)]
    figures = [c for c in columns if any(isinstance(row.get(c), Decimal) for row in rows)]
    yield '<div class="wide" tabindex="0"><table><thead><tr>'
    for column in columns:
        style = "number" if column in figures else ""
        yield f'<th scope="col" class="{style}">{column.replace("_", " ")}</th>'
    yield "</tr></thead><tbody>"
    yield from (_line(row, columns) for row in rows[:_MOST_ROWS])
    yield "</tbody><tfoot>"
    if table.totalled:
        totalled = [column for column in columns if column in table.totalled.split()]
        totals = {c: sum((row.get(c, ZERO) for row in rows), ZERO) for c in totalled}
        yield _line({columns[0]: "Total", **totals}, columns)
    yield "</tfoot></table></div>"
    if len(rows) > _MOST_ROWS:
        yield f"<p>The first {_MOST_ROWS} of {len(rows)} rows. The file has them all.</p>"


def _line(row: Row, columns: list[str]) -> str:
    return f"<tr>{''.join(_cell(row, column) for column in columns)}</tr>"


def _cell(row: Row, column: str) -> str:
    value = row.get(column)
    if isinstance(value, Decimal):
        return f'<td class="number">{in_its_places(value, column):,f}</td>'
    if column == "file" and "path" in row:
        return f'<td><a href="{row["path"]}" download>{_text(value)}</a></td>'
    text = "" if value is None else str(value)
    return f'<td class="text">{_text(text)}</td>' if len(text) > 40 else f"<td>{_text(text)}</td>"


def _text(value: object) -> str:
    lines = re.split("\r\n|[\r\x85\u2028\u2029]", str(value).replace("\t", " "))
    return spelt_out("\n".join(lines)).translate(_ESCAPES)
