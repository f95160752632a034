"""Excel's format before 2007. Its reader gives a formula's value, and not the formula."""

import io
from collections.abc import Iterator
from datetime import date
from typing import Any

import xlrd

from ledger.host.progress import Progress
from ledger.intake.cells import BadFile, Cell, Formatting, Place, Row, Sheet, indent_of
from ledger.intake.files.workbooks import (
    EPOCH_1900,
    EPOCH_1904,
    comment_text,
    gather,
    number_cell,
    refusing_damage,
    words_in,
)


def read_xls(file: str, content: bytes, progress: Progress) -> list[Sheet]:
    if "EncryptedPackage".encode("utf-16-le") in content:
        raise BadFile("the workbook has a password. Save a copy without one.")
    with refusing_damage():
        book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
        epoch = EPOCH_1904 if book.datemode else EPOCH_1900
        return [
            Sheet(
                file,
                sheet.name,
                gather(file, _rows(sheet, epoch), progress),
                epoch=epoch,
                hidden=bool(sheet.visibility),
                formatting=_formatting(sheet),
            )
            for sheet in book.sheets()
        ]


def _rows(sheet: Any, epoch: date) -> Iterator[Row]:
    for number, cells in enumerate(sheet, start=1):
        yield Row(number, tuple(_cell(cell, sheet.book, epoch) for cell in cells))


def _cell(cell: Any, book: Any, epoch: date) -> Cell:
    match cell.ctype:
        case xlrd.XL_CELL_NUMBER:
            return number_cell(cell.value, _number_format(cell, book), epoch)
        case xlrd.XL_CELL_DATE:
            return number_cell(cell.value, "yyyy-mm-dd", epoch)
        case xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(cell.value, "#VALUE!"))
        case xlrd.XL_CELL_BOOLEAN:
            return "TRUE" if cell.value else "FALSE"
    return str(cell.value).strip()


def _number_format(cell: Any, book: Any) -> str:
    style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
    return (style and style.format_str) or ""


def _formatting(sheet: Any) -> Formatting:
    formatting = Formatting(
        merges=[
            (Place(top + 1, left), Place(bottom, right - 1))
            for top, bottom, left, right in sheet.merged_cells
        ],
        hidden_rows={index + 1 for index, row in sheet.rowinfo_map.items() if row.hidden},
        hidden_columns={index for index, column in sheet.colinfo_map.items() if column.hidden},
    )
    for (row, column), note in sheet.cell_note_map.items():
        formatting.comments[Place(row + 1, column)].append(comment_text(note.text))
    book = sheet.book
    struck = {index for index, font in enumerate(book.font_list) if font.struck_out}
    for (row, column), runs in sheet.rich_text_runlist_map.items():
        if any(font in struck for _, font in runs):
            formatting.struck.add(Place(row + 1, column))
    for number, cells in enumerate(sheet, start=1):
        for position, cell in enumerate(cells):
            style, place = book.xf_list[cell.xf_index], Place(number, position)
            if style.font_index in struck and cell.value != "":
                formatting.struck.add(place)
            if cell.ctype == xlrd.XL_CELL_DATE and (label := words_in(_number_format(cell, book))):
                formatting.comments[place].append(label)
            is_text = cell.ctype == xlrd.XL_CELL_TEXT
            if indent := style.alignment.indent_level + (indent_of(cell.value) if is_text else 0):
                formatting.indents[place] = indent
    return formatting
