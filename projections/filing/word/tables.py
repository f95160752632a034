"""A report's table as a Word table."""

from collections.abc import Sequence
from xml.sax.saxutils import escape, quoteattr

from docx.document import Document
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Emu
from docx.text.paragraph import Paragraph

from projections.filing.cells import cell_text
from projections.filing.word.styles import AFTER_TABLE, TABLE, TABLE_TEXT
from projections.filing.word.text import plain
from projections.render.cells import columns_for_people, is_numeric
from projections.render.characters import width_of
from projections.report import Column, Style, Table

IS_SUBTOTAL = "is_subtotal"
"""The key that sets a row in bold, as totals are. It has no column."""

_MOST_ROWS_KEPT_WHOLE = 24
_WIDEST_PROSE, _MARGINS = 42, 3
"""In characters."""
# Through python-docx's objects, the cells would take longer than the rest of the document.
_ROW = f"<w:tr {nsdecls('w')}><w:trPr><w:cantSplit/>{{}}</w:trPr>{{}}</w:tr>"
_CELL = (
    '<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/><w:vAlign w:val="{edge}"/></w:tcPr>'
    '<w:p><w:pPr><w:pStyle w:val={style}/><w:keepNext w:val="{is_kept}"/><w:jc w:val="{side}"/>'
    "</w:pPr><w:r><w:rPr>{weight}</w:rPr><w:t>{text}</w:t></w:r></w:p></w:tc>"
)


def put_table(document: Document, table: Table, place: Paragraph) -> None:
    """Draw it at the paragraph, which stays below, empty: Word joins two tables that touch."""
    columns, body = columns_for_people(table), [*table.rows, *table.totals]
    lines = [["\n".join(map(plain, column.heading.split("\n"))) for column in columns]]
    lines += [[plain(cell_text(row.get(c.key), c)) for c in columns] for row in body]
    not_bold = {at for at, row in enumerate(table.rows, start=1) if not row.get(IS_SUBTOTAL)}
    drawn = document.add_table(0, len(columns), TABLE)
    drawn.autofit = False
    widths = _widths(columns, lines, sum(column.width or 0 for column in drawn.columns))
    for each, width in zip(drawn.columns, widths, strict=True):
        each.width = width
    style = document.styles[TABLE_TEXT].style_id
    for number, line in enumerate(lines):
        is_kept = number < len(lines) - 1 and (len(lines) <= _MOST_ROWS_KEPT_WHOLE or not number)
        cells = (
            _CELL.format(
                width=width.twips,
                edge="top" if number else "bottom",
                style=quoteattr(style),
                is_kept=int(is_kept),
                side="right" if is_numeric(column) else "left",
                weight="" if number in not_bold else "<w:b/>",
                text=escape(text).replace("\n", "</w:t><w:br/><w:t>"),
            )
            for text, column, width in zip(line, columns, widths, strict=True)
        )
        drawn._tbl.append(
            parse_xml(_ROW.format("" if number else "<w:tblHeader/>", "".join(cells)))
        )
    if (above := place._p.getprevious()) is not None and above.tag == place._p.tag:
        Paragraph(above, document).paragraph_format.keep_with_next = True
    place._p.addprevious(drawn._tbl)
    place.text, place.style = "", AFTER_TABLE


def _widths(columns: Sequence[Column], lines: Sequence[Sequence[str]], room: int) -> list[Emu]:
    """Shared by need: figures never wrap, while headings and prose may."""
    needs = []
    for column, (heading, *cells) in zip(columns, zip(*lines, strict=True), strict=True):
        widest = max(map(width_of, cells), default=0)
        widest = min(widest, _WIDEST_PROSE) if column.style is Style.TEXT else widest
        words = heading.split("\n") if "\n" in heading else heading.split()
        needs.append(max(widest, *map(width_of, words), 1) + _MARGINS)
    return [Emu(room * need // sum(needs)) for need in needs]
