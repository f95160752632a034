"""The workbook to fill in, drawn from the layouts that read it back."""

from collections.abc import Sequence
from datetime import date
from typing import Any, BinaryIO

from xlsxwriter import Workbook

from ledger.intake import limits
from ledger.intake.facts.layouts import HELP_SHEET_TITLE, LAYOUTS
from ledger.intake.facts.rows import FISCAL_YEARS, RIDER_MONTHS
from ledger.intake.layout import DATES, TEXTS, Field, Holds, Layout
from ledger.intake.values.energy import HEAT_VALUE_FIELD, HEAT_VALUES
from ledger.model.chart import AccountDefinition
from ledger.model.facts import LARGEST

_LAST_ROW = 1_048_575
_DARK, _LIGHT = "#1F3A5F", "#DDE6F0"
_INSTRUCTIONS = (
    "Fill in the sheets you need, one fact to a row, and leave the others empty.",
    "Dark headings are required and light ones optional. A purchase needs volume_m3, or else "
    "volume_gj and a heat value.",
    "Write dates as 2011-07-31 and months as 2011-07. Write 0 for none: a blank is not a zero.",
    "A totals row is checked and not posted. To keep a sheet of your own, start its name with #.",
    "Save it, look at a preview of what it would post, and then post it.",
    "You can add rows and post the workbook again: rows already posted are skipped.",
)
# Each shows every place that is kept, so that the screen never hides a figure's last digits.
_NUMBER_FORMATS = {
    **dict.fromkeys(TEXTS, "@"),
    **dict.fromkeys(DATES, "yyyy-mm-dd"),
    Holds.MONTH: "yyyy-mm",
    Holds.MONEY: "#,##0.00",
    Holds.UNIT_PRICE: "0.000000",
}
_RANGES = {"months": RIDER_MONTHS, "fiscal_year": FISCAL_YEARS, HEAT_VALUE_FIELD: HEAT_VALUES}
_WIDE_COLUMNS = ("source", "carrier", "proceeding", "reason", "note")


def write_template(stream: BinaryIO, accounts: Sequence[AccountDefinition]) -> None:
    with Workbook(stream, {"in_memory": True}) as book:
        codes = _write_help(book, accounts)
        for layout in LAYOUTS:
            _write_sheet(book, layout, codes)


def _write_help(book: Any, accounts: Sequence[AccountDefinition]) -> str:
    """Write the help sheet, and return the cells that list the accounts' codes."""
    sheet = book.add_worksheet("Help")
    sheet.hide_gridlines(2)
    _fit_to_page(sheet)
    for position, width in enumerate((28, 11, 85)):
        sheet.set_column(position, position, width)
    sheet.write_string(0, 0, HELP_SHEET_TITLE, book.add_format({"bold": True, "font_size": 15}))
    sheet.write_column(2, 0, _INSTRUCTIONS)
    # LibreOffice draws links in blue whatever their format says, so the fill is the light one.
    heading = book.add_format({"bold": True, "bg_color": _LIGHT, "font_color": _DARK})
    row = len(_INSTRUCTIONS) + 3
    for layout in LAYOUTS:
        sheet.write_row(row, 0, ("", "", ""), heading)
        sheet.write_url(row, 0, f"internal:{layout.name}!A2", heading, layout.name)
        for field in layout.fields:
            row += 1
            need = "required" if _is_required(layout, field) else "optional"
            sheet.write_row(row, 0, (field.name, need, field.meaning))
        row += 2
    sheet.write_row(row, 0, ("Accounts", "", ""), heading)
    for at, account in enumerate(accounts, row + 1):
        rule = "" if account.rule == "none" else f" (rule {account.rule})"
        sheet.write_string(at, 0, account.code)
        sheet.write_string(at, 2, account.name + rule)
    return f"=Help!$A${row + 2}:$A${row + 1 + len(accounts)}"


def _write_sheet(book: Any, layout: Layout, codes: str) -> None:
    sheet = book.add_worksheet(layout.name)
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    _fit_to_page(sheet)
    for position, field in enumerate(layout.fields):
        align = "left" if field.holds in TEXTS | DATES else "right"
        number_format = _NUMBER_FORMATS.get(field.holds, "General")
        style = book.add_format({"num_format": number_format, "align": align, "indent": 1})
        width = 32 if field.name in _WIDE_COLUMNS else max(17, len(field.name) + 5)
        sheet.set_column(position, position, width, style)
        heading = _heading_format(book, _is_required(layout, field), align)
        sheet.write_string(0, position, field.name, heading)
        prompt = {"input_title": field.name, "input_message": field.meaning}
        sheet.data_validation(1, position, _LAST_ROW, position, _validation(field, codes) | prompt)


def _is_required(layout: Layout, field: Field) -> bool:
    return field.required or (field.name == "volume_m3" and field.name in layout.one_of)


def _heading_format(book: Any, required: bool, align: str) -> Any:
    fill, ink = (_DARK, "white") if required else (_LIGHT, _DARK)
    return book.add_format(
        {"bold": True, "bg_color": fill, "font_color": ink, "align": align, "indent": 1}
    )


def _fit_to_page(sheet: Any) -> None:
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)


def _validation(field: Field, codes: str) -> dict[str, Any]:
    """What Excel checks as a cell is typed. Where posting would only question, Excel only warns."""
    if field.name == "account":
        message = "The Help sheet lists no such account. Keep it only if your books have it."
        choices = {"validate": "list", "source": codes}
        return choices | {"error_type": "warning", "error_message": message}
    if field.holds in TEXTS:
        most = limits.NAME_CHARACTERS if field.holds is Holds.TEXT else limits.CELL_CHARACTERS
        return _between("length", 0, most, f"Write at most {most:,} characters.")
    if field.holds in DATES:
        first, last = date(FISCAL_YEARS[0], 1, 1), date(FISCAL_YEARS[1], 12, 31)
        return _between("date", first, last, "Write a date, such as 2011-07-01.")
    if field.likely:
        low, high = field.likely
        message = f"This is usually from {low} to {high}. {field.meaning}"
        return _between("decimal", low, high, message) | {"error_type": "warning"}
    if field.name in _RANGES:
        least, most = _RANGES[field.name]
        sort = "integer" if field.holds is Holds.INTEGER else "decimal"
        return _between(sort, least, most, f"Write a number from {least} to {most}.")
    return _between("decimal", -LARGEST, LARGEST, "Write a number, or 0 for none.")


def _between(sort: str, low: object, high: object, message: str) -> dict[str, Any]:
    bounds = {"criteria": "between", "minimum": low, "maximum": high}
    return {"validate": sort, **bounds, "error_message": message}
