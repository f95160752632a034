import io
from datetime import date, datetime
from decimal import Decimal
from zoneinfo import ZoneInfo

import openpyxl
import pytest

from ledger.errors import Refusal
from ledger.model.months import Month
from projections.render.xlsx import to_xlsx
from projections.report import Column, Report, Shown, Style, Table


def workbook_of(*tables, **report):
    return openpyxl.load_workbook(io.BytesIO(to_xlsx(Report("Title", tables, **report))))


def cell_of(value, style):
    return workbook_of(Table("t", [Column("a", "A", style)], [{"a": value}])).active["A4"]


@pytest.mark.parametrize(
    ("style", "value", "stored", "shown_as"),
    [
        (Style.MONEY, Decimal("-12520.155"), -12520.16, "#,##0.00_);(#,##0.00)"),
        (Style.VOLUME, Decimal("1680107.5"), 1680107.5, "#,##0_);(#,##0)"),
        (Style.PRICE, Decimal("0.21099"), 0.21099, "#,##0.000000_);(#,##0.000000)"),
        (Style.PERCENT, Decimal("1.47"), 0.0147, "#,##0.00%_);(#,##0.00%)"),
        (Style.IDENTIFIER, 2012, 2012, "0"),
        (Style.CODE, "623", "623", "General"),
        (Style.MONEY, "Total", "Total", "General"),
        (Style.TEXT, True, True, "General"),
    ],
)
def test_numbers_are_numbers_in_accounting_formats(style, value, stored, shown_as):
    cell = cell_of(value, style)
    assert (cell.value, cell.number_format) == (stored, shown_as)


def test_a_balance_is_signed_and_reads_in_words():
    cell = cell_of(Decimal("-44776.99"), Style.BALANCE)
    positive, negative, _ = cell.number_format.split(";")
    assert cell.value == -44776.99
    assert "credit" in positive
    assert "debit" in negative


@pytest.mark.parametrize(
    ("style", "value", "stored"),
    [
        (Style.DATE, date(2012, 4, 30), "2012-04-30T00:00:00"),
        (Style.MONTH, Month("2012-04"), "2012-04-01T00:00:00"),
        (Style.TIME, datetime(2012, 5, 1, 9, tzinfo=ZoneInfo("Asia/Tokyo")), "2012-05-01T09:00:00"),
    ],
)
def test_dates_are_dates_and_times_are_local(style, value, stored):
    assert cell_of(value, style).value.isoformat() == stored


@pytest.mark.parametrize("text", ["=1+1", "{=A1}", "-5", "@x", "http://a.ca", "<r>&</r>", "a\nb"])
def test_text_is_always_text(text):
    cell = cell_of(text, Style.TEXT)
    assert (cell.value, cell.data_type, cell.hyperlink) == (text, "s", None)


def test_a_sheet_has_the_data_with_its_totals_and_is_ready_to_print():
    columns = [
        Column("name", "Account"),
        Column("story", "Other columns, retold", shown=Shown.TO_PEOPLE),
        Column("amount", "Amount", Style.BALANCE, Shown.TO_PROGRAMS),
    ]
    rows = [{"name": "PGCVA", "amount": 123456789}]
    table = Table("balances", columns, rows, totals=[{"name": "Total", "amount": 123456789}])
    sheet = workbook_of(table, subtitles=["April"], notes=["Note."], warnings=["Open."])["balances"]
    assert list(sheet.values) == [
        ("Title", None),
        ("April", None),
        (None, None),
        ("Account", "Amount"),
        ("PGCVA", 123456789),
        ("Total", 123456789),
        (None, None),
        ("Warning: Open.", None),
        ("Note.", None),
    ]
    assert (sheet.freeze_panes, sheet.print_title_rows) == ("B5", "$4:$4")
    assert sheet.sheet_properties.pageSetUpPr.fitToPage
    assert sheet["B6"].border.top.style == "thin"
    assert sheet.column_dimensions["B"].width > len("123,456,789.00 credit")


def test_sheet_names_are_made_legal():
    names = ["a/b:[c]", "x" * 40, "X" * 35, "'", "History"]
    workbook = workbook_of(*(Table(name, [Column("a", "A")], []) for name in names))
    assert workbook.sheetnames == ["a b c", "x" * 31, "X" * 29 + " 2", "Sheet", "History 2"]


def test_more_rows_than_a_sheet_holds_are_refused():
    with pytest.raises(Refusal, match=r"1,048,576 rows.*for CSV"):
        workbook_of(Table("t", [Column("a", "A")], [{}] * 1_048_576))
