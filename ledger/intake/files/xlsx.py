"""Excel workbooks, read from their XML.

No library streams a large sheet and also tells its merges, hidden rows and strike-throughs, and
the usual one refuses or misreads valid files. Only the parts that bear on a cell are opened.
"""

import io
import re
from collections.abc import Iterator
from datetime import datetime
from itertools import islice
from typing import NamedTuple
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from ledger.host.progress import Progress
from ledger.intake import limits
from ledger.intake.cells import (
    BadFile,
    Cell,
    Fault,
    Figure,
    Formatting,
    Place,
    Row,
    Sheet,
    column_position,
    error_cell,
    indent_of,
    too_large,
)
from ledger.intake.files.formulas import ExcelTable, Formulas, constant_in
from ledger.intake.files.workbooks import (
    EPOCH_1900,
    EPOCH_1904,
    SAVE_AS,
    comment_text,
    gather,
    number_cell,
    refusing_damage,
    words_in,
)
from ledger.intake.files.xlsx_package import Package, main_part

UNSAVED = Fault(
    "the cell is a formula with no saved value. Open the workbook in Excel, let it calculate "
    "(F9) and save it."
)
_BUILT_IN_FORMATS = {
    **dict.fromkeys((2, 4, 7, 8, 39, 40, 43, 44), "0.00"),
    **dict.fromkeys((*range(14, 23), *range(27, 37), 45, 46, 47, *range(50, 59)), "yyyy-mm-dd"),
    9: "0%",
    10: "0.00%",
}
_ZEROS_TRIED = 100
_WITHOUT_CELLS = ("chartsheet", "dialogsheet", "xlMacrosheet", "xlIntlMacrosheet")
_TRUE = ("1", "true")
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")


class _Style(NamedTuple):
    number_format: str = ""
    is_struck: bool = False
    indent: int = 0


_Found = tuple[int, Cell, _Style, Element | None]
"""A cell with its position, style and formula. Naming the fields would slow a long sheet."""


class _Text(NamedTuple):
    text: str
    is_struck: bool
    indent: int


def read_xlsx(file: str, content: bytes, progress: Progress) -> list[Sheet]:
    with refusing_damage(), ZipFile(io.BytesIO(content)) as archive:
        return _Workbook(Package(archive)).sheets(file, progress)


class _Workbook:
    def __init__(self, package: Package) -> None:
        self.package = package
        self.epoch = EPOCH_1900
        self.is_calculated = True
        self._part = main_part(package)
        self._listed: list[dict[str, str]] = []
        self.names: dict[tuple[str | None, str], str] = {}
        """What each name stands for, by the index of its sheet if it is one sheet's own."""
        parts = ("sheet", "definedName", "workbookPr", "calcPr")
        for name, element in package.elements(self._part, *parts):
            if name == "sheet":
                self._listed.append({k.rpartition("}")[2]: v for k, v in element.attrib.items()})
            elif name == "definedName":
                key = element.get("localSheetId"), element.get("name", "").upper()
                self.names[key] = (element.text or "").upper()
            elif element.get("date1904") in _TRUE:
                self.epoch = EPOCH_1904
            elif element.get("fullCalcOnLoad") in _TRUE:
                self.is_calculated = False
        items = islice(self._elements("sharedStrings", "si"), limits.TEXTS + 1)
        self.texts = [_text(item) for _, item in items]
        if len(self.texts) > limits.TEXTS:
            raise too_large("different texts", limits.TEXTS)
        self.styles = self._styles()

    def sheets(self, file: str, progress: Progress) -> list[Sheet]:
        parts, sheets = self.package.related(self._part, "worksheet"), []
        # An old macro module is listed as a sheet with an empty id.
        others = {""}.union(*(self.package.related(self._part, sort) for sort in _WITHOUT_CELLS))
        for index, listed in enumerate(self._listed):
            name, part = _unescaped(listed["name"]), parts.get(listed.get("id", ""), "")
            formulas = Formulas(name, dict(self._tables(part)), self._names_on(str(index)))
            reader, rows = _SheetReader(self, formulas), []
            if part.lower() in self.package.names:
                rows = gather(file, reader.rows(part), progress)
                reader.mark_uncalculated(rows)
            elif listed.get("id", "") not in others:
                raise BadFile(f'the workbook lists a sheet "{name}" that it lacks. {SAVE_AS}')
            is_hidden = listed.get("state", "visible") != "visible"
            sheets.append(Sheet(file, name, rows, None, self.epoch, is_hidden, reader.formatting))
        return sheets

    def _names_on(self, sheet: str) -> dict[str, str]:
        shared = {name: text for (on, name), text in self.names.items() if on is None}
        return shared | {name: text for (on, name), text in self.names.items() if on == sheet}

    def _tables(self, part: str) -> Iterator[tuple[str, ExcelTable]]:
        for _, table in self._elements("table", "table", of=part):
            first, last = _corners(table.attrib["ref"])
            titles = (_unescaped(each.get("name", "")) for each in table.iter("tableColumn"))
            columns = {title.upper(): at for at, title in enumerate(titles, first.column)}
            top = first.row + int(table.get("headerRowCount", 1))
            rows = range(top, last.row + 1 - int(table.get("totalsRowCount", 0)))
            yield table.get("displayName", "").upper(), ExcelTable(columns, rows)

    def _elements(self, sort: str, *names: str, of: str = "") -> Iterator[tuple[str, Element]]:
        for part in self.package.related(of or self._part, sort).values():
            if part.lower() in self.package.names:
                yield from self.package.elements(part, *names)

    def _styles(self) -> dict[str, _Style]:
        formats, struck_fonts, styles = dict(_BUILT_IN_FORMATS), set[int](), {}
        for name, group in self._elements("styles", "numFmts", "fonts", "cellXfs"):
            for index, item in enumerate(group):
                format_id = int(item.get("numFmtId", 0))
                if name == "numFmts":
                    formats[format_id] = item.get("formatCode", "")
                elif name == "cellXfs":
                    is_struck = int(item.get("fontId", 0)) in struck_fonts
                    indent = sum(int(each.get("indent", 0)) for each in item.iter("alignment"))
                    styles[str(index)] = _Style(formats.get(format_id, ""), is_struck, indent)
                elif _is_struck(item):
                    struck_fonts.add(index)
        return styles


class _SheetReader:
    def __init__(self, book: _Workbook, formulas: Formulas) -> None:
        self.formatting = Formatting(factors=formulas.factors)
        self._book, self._formulas = book, formulas
        self._is_calculated = book.is_calculated
        self._filled: dict[str | None, tuple[str, Place]] = {}
        self._arrays: list[tuple[Place, Place]] = []
        self._zeros: list[Place] = []
        """The formulas whose saved value is zero."""

    def rows(self, part: str) -> Iterator[Row]:
        package, formatting = self._book.package, self.formatting
        number, position, cells = 0, -1, list[_Found]()
        for name, element in package.elements(part, "c", "row", "col", "mergeCell", "sheetCalcPr"):
            if name == "c":
                letters = element.get("r", "").rstrip("0123456789")
                position = column_position(letters) if letters else position + 1
                if max(position, len(cells)) >= limits.COLUMNS:
                    raise too_large("columns", limits.COLUMNS)
                formula = element.find("f")
                cell, style = self._cell(element, formula)
                cells.append((position, cell, style, formula))
            elif name == "row":
                number = int(element.get("r", number + 1))
                if element.get("hidden") in _TRUE:
                    formatting.hidden_rows.add(number)
                yield self._row(number, cells)
                position, cells = -1, []
            elif name == "mergeCell":
                formatting.merges.append(_corners(element.attrib["ref"]))
            elif name == "sheetCalcPr":
                self._is_calculated &= element.get("fullCalcOnLoad") not in _TRUE
            elif element.get("hidden") in _TRUE:
                last = min(int(element.attrib["max"]), limits.COLUMNS)
                formatting.hidden_columns.update(range(int(element.attrib["min"]) - 1, last))
        for comments in package.related(part, "comments").values():
            for _, comment in package.elements(comments, "comment"):
                text = comment_text(_text(comment[0]).text)
                formatting.comments[_place(comment.attrib["ref"])].append(text)

    def mark_uncalculated(self, rows: list[Row]) -> None:
        """Fault the zeros that a program saves for formulas that it has not calculated."""
        if not self._zeros:
            return
        by_number = {row.number: row for row in rows}

        def cell_at(place: Place) -> Cell:
            return by_number[place.row].at(place.column) if place.row in by_number else ""

        tried = self._zeros[:_ZEROS_TRIED]
        if not self._is_calculated or any(self._formulas.cannot_be_zero(p, cell_at) for p in tried):
            for place in self._zeros:
                by_number[place.row].put(place.column, UNSAVED)

    def _row(self, number: int, found: list[_Found]) -> Row:
        cells: list[Cell] = [""] * (max([at for at, cell, _, _ in found if cell], default=-1) + 1)
        for position, cell, style, formula in found:
            if formula is not None:
                self._note_formula(formula, Place(number, position), cell)
            if not cell:
                continue
            cells[position] = cell
            if isinstance(cell, datetime) and (label := words_in(style.number_format)):
                self.formatting.comments[Place(number, position)].append(label)
            if style.is_struck:
                self.formatting.struck.add(Place(number, position))
            if style.indent:
                self.formatting.indents[Place(number, position)] = style.indent
        if self._arrays:
            self._note_arrays(number)
        return Row(number, tuple(cells))

    def _note_formula(self, formula: Element, place: Place, cell: Cell) -> None:
        """Keep a cell's formula. One that is filled across or down is written only once."""
        if formula.text:
            self._filled[formula.get("si")] = formula.text, place
            if formula.get("t") == "array" and ":" in formula.get("ref", ""):
                self._arrays.append((place, _corners(formula.attrib["ref"])[1]))
        _, origin = self._formulas.written[place] = self._filled.get(formula.get("si"), ("", place))
        may_be_a_sum = origin == place or origin in self.formatting.sums
        if may_be_a_sum and (is_plain := self._formulas.column_sum(place)) is not None:
            self.formatting.sums[place] = is_plain
            if self._formulas.skips_hidden_rows(place):
                self.formatting.subtotals.add(place)
        if isinstance(cell, Figure) and not cell.value and constant_in(formula.text or "") is None:
            self._zeros.append(place)

    def _note_arrays(self, number: int) -> None:
        """Give a formula to the cells down which it spills, of which only the first has it."""
        self._arrays = [(first, last) for first, last in self._arrays if number <= last.row]
        for first, _ in self._arrays:
            place = Place(number, first.column)
            self._formulas.written[place] = self._formulas.written[first][0], place

    def _cell(self, element: Element, formula: Element | None) -> tuple[Cell, _Style]:
        book, sort, value = self._book, element.get("t", "n"), element.findtext("v")
        style = book.styles.get(element.get("s", "0")) or _Style()
        if sort == "inlineStr" or (sort == "s" and value):
            text = book.texts[int(value)] if sort == "s" and value else _text(element.find("is"))
            if text.is_struck or text.indent:
                is_struck, indent = style.is_struck or text.is_struck, style.indent + text.indent
                style = _Style(style.number_format, is_struck, indent)
            return text.text, style
        is_formula = formula is not None
        is_unsaved = is_formula and value in (None, "", "0", "0.0", "0.00")
        if is_unsaved and (constant := constant_in(element.findtext("f", ""))) is not None:
            self._is_calculated &= not (constant and value)
            sort, value = "n", str(constant)
        if not value:
            return UNSAVED if is_formula and sort != "str" else "", style
        cell: Cell
        match sort:
            case "n":
                number = int(value) if value.isdigit() and len(value) < 99 else float(value)
                cell = number_cell(number, style.number_format, book.epoch)
            case "e":
                cell = error_cell(value)
            case "b":
                cell = "TRUE" if value in _TRUE else "FALSE"
            case "d" if "-" in value:
                cell = datetime.fromisoformat(value).replace(tzinfo=None)
            case _:
                cell = _unescaped(value).strip()
        return cell, style


def _place(reference: str) -> Place:
    letters = reference.rstrip("0123456789")
    return Place(int(reference[len(letters) :]), column_position(letters))


def _corners(reference: str) -> tuple[Place, Place]:
    corners = reference.replace("$", "").split(":")
    return _place(corners[0]), _place(corners[-1])


def _text(item: Element | None) -> _Text:
    """Plain text, or runs that each have a font. Phonetic guides are left out."""
    runs = [] if item is None else [item, *item.findall("r")]
    text = _unescaped("".join(run.findtext("t", "") for run in runs))
    return _Text(text.strip(), any(_is_struck(run.find("rPr")) for run in runs), indent_of(text))


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text) if "_x" in text else text


def _is_struck(font: Element | None) -> bool:
    strike = None if font is None else font.find("strike")
    return strike is not None and strike.get("val", "1") in _TRUE
