import re
import zipfile
from datetime import date
from decimal import Decimal

import openpyxl
import pytest
import xlwt

from ledger.intake import limits
from ledger.intake.cells import BadCell, check_usable
from ledger.intake.files.documents import open_document
from tests.ledger.intake.desk import PURCHASES, warnings_of

HEADER = PURCHASES.split(",")
JULY = date(2011, 7, 31)
ROW = [JULY, "Parkway", 100, 20.5]
INTEREST = ["effective", "annual_rate_percent"]
STRICT = rb"purl.oclc.org/ooxml/\1"
NO_PRINT_TITLES = b'<definedName name="_xlnm.Print_Titles">#N/A</definedName>'


def rewrite(path, pattern, replacement):
    """The workbook as a program other than XlsxWriter would have saved it."""
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    assert any(re.search(pattern, content) for content in members.values())
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, re.sub(pattern, replacement, content))
    return path


def test_sheets_of_different_kinds_are_read_together(desk):
    path = desk.workbook(Gas=[["July"], [], HEADER, ROW], Rate=[INTEREST, ["2011-07-01", 1.47]])
    places = [(s.source.sheet, n, fact.kind) for s in desk.read(path).sheets for n, fact in s.rows]
    assert places == [("Gas", 4, "purchases"), ("Rate", 2, "interest")]


@pytest.mark.parametrize(("is_1904", "serial"), [(False, 40755), (True, 39293)])
@pytest.mark.parametrize("style", ["d-mmm-yy", "General"])
def test_dates_are_the_same_in_both_epochs(desk, is_1904, serial, style):
    path = desk.workbook({"date_1904": is_1904}, Gas=[HEADER, [(serial, style), "A", 1, 1]])
    assert desk.facts(path)[0].date == JULY


@pytest.mark.parametrize("cell", [(0.0147, "0.00%"), (1.47, '0.00"%"'), (1.47, "0.00\\%"), 1.47])
def test_a_percentage_is_what_the_cell_shows(desk, cell):
    (fact,) = desk.facts(desk.workbook(Rate=[INTEREST, [date(2011, 7, 1), cell]]))
    assert fact.annual_rate_percent == Decimal("1.47")


def test_binary_noise_is_dropped_without_a_warning(desk):
    batch = desk.read(desk.workbook(Gas=[HEADER, [JULY, "A", 1, 1.1 * 3]]))
    assert (str(batch.sheets[0].rows[0][1].cost), warnings_of(batch)) == ("3.30", [])


def test_a_formula_with_a_fraction_of_a_cent_is_rounded_with_a_warning(desk):
    path = desk.workbook(Gas=[HEADER, ROW, [JULY, "A", 5, ("=C3*0.201", "", 1.005)]])
    assert desk.facts(path)[1].cost == Decimal("1.01")
    assert 'row 3, cost: "1.005" is rounded to 2 places, as 1.01' in desk.warning(path)


def test_a_formula_that_was_never_calculated_is_not_zero(desk):
    path = desk.workbook(Gas=[HEADER, [JULY, "A", 5, "=C2*0.2"]])
    assert "row 2, cost: the cell is a formula with no saved value" in desk.problem(path)


def test_a_formula_with_no_value_does_not_leave_a_rate_unchanged(desk):
    book = openpyxl.Workbook()
    book.active.append(["effective", "reference_price", "gpra_rate"])
    book.active.append(["2011-07-01", 0.21, "=B2/100"])
    book.save(desk.folder / "rates.xlsx")
    assert "gpra_rate: the cell is a formula with no" in desk.problem(desk.folder / "rates.xlsx")


def test_a_calculated_zero_is_zero(desk):
    path = desk.workbook(Gas=[HEADER, [JULY, "A", 0, "=C2*0.2"]])
    assert desk.facts(rewrite(path, rb' fullCalcOnLoad="1"', b""))[0].cost == 0


@pytest.mark.parametrize(
    ("cell", "cause"), [(("=A9", "", "#REF!"), "#REF!"), (True, "not a number"), (JULY, "a date")]
)
def test_a_cell_of_another_type_is_no_amount(desk, cell, cause):
    assert cause in desk.problem(desk.workbook(Gas=[HEADER, [JULY, "A", 1, cell]]))


def test_a_month_typed_as_a_decimal_is_refused(desk):
    path = desk.workbook(Sales=[["month", "throughput", "direct purchase"], [2011.10, 2, 1]])
    assert '"2011.1" is not a month' in desk.problem(path)


@pytest.mark.parametrize(("cell", "meant"), [(1042.0, "1042"), ((42, "00000"), "00042")])
def test_a_numeric_invoice_number_reads_as_it_would_in_csv(desk, cell, meant):
    path = desk.workbook(Gas=[[*HEADER, "reference"], [*ROW, cell]])
    assert desk.facts(path)[0].reference == meant


def test_rows_beyond_a_sheets_stated_size_are_read(desk):
    path = rewrite(desk.workbook(Gas=[HEADER, ROW, ROW, ROW]), rb'ref="A1:D4"', b'ref="A1:B2"')
    assert len(desk.facts(path)) == 3


@pytest.mark.parametrize(
    ("limit", "cause"), [("UNPACKED_BYTES", "unpacked"), ("ROWS", "rows"), ("CELLS", "cells")]
)
def test_a_workbook_past_a_limit_is_refused(desk, monkeypatch, limit, cause):
    monkeypatch.setattr(limits, limit, 2)
    assert f"{cause}, the limit" in desk.problem(desk.workbook(Gas=[HEADER, ROW, ROW]))


@pytest.mark.parametrize("is_1904", [False, True])
def test_the_old_format_gives_dates_percentages_and_errors(desk, is_1904):
    book = xlwt.Workbook()
    book.dates_1904 = is_1904
    sheet = book.add_sheet("Rate")
    for column, title in enumerate(INTEREST):
        sheet.write(0, column, title)
    for row in (1, 2):
        sheet.write(row, 0, date(2011, 6 + row, 1), xlwt.easyxf(num_format_str="D-MMM-YY"))
    sheet.write(1, 1, 0.0147, xlwt.easyxf(num_format_str="0.00%"))
    sheet.row(2).set_cell_error(1, "#REF!")
    book.save(desk.folder / "rate.xls")

    batch = desk.read(desk.folder / "rate.xls")

    ((_, fact),) = batch.sheets[0].rows
    assert (fact.effective, fact.annual_rate_percent) == (date(2011, 7, 1), Decimal("1.47"))
    assert "row 3, annual_rate_percent: the cell shows the error #REF!" in str(batch.problems[0])


@pytest.mark.parametrize(
    ("pattern", "replacement"),
    [
        (rb"schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006", STRICT),
        (rb"<calcPr", b"<definedNames>" + NO_PRINT_TITLES + b"</definedNames><calcPr"),
        (rb'<fill><patternFill patternType="none"/></fill>', b"<fill/>"),
        (rb'Target="worksheets/sheet1.xml"', b'Target="/xl/Worksheets/SHEET1.xml"'),
        (rb'<c r="[A-D]\d"', b"<c"),
    ],
    ids=["strict", "print titles", "empty fill", "case of a part", "no references"],
)  # fmt: skip
def test_a_valid_workbook_is_read_whatever_program_saved_it(desk, pattern, replacement):
    path = rewrite(desk.workbook(Gas=[HEADER, ROW]), pattern, replacement)
    assert desk.lines(path) == ["2011-07-31 Parkway 100 20.5"]


def test_a_sheet_that_is_listed_but_missing_is_named(desk):
    path = rewrite(desk.workbook(Gas=[HEADER, ROW], Late=[HEADER, ROW]), rb'sheet2.xml"/>', b'x"/>')
    assert 'lists a sheet "Late" that it lacks' in desk.problem(path)


def test_an_escaped_line_break_in_a_name_is_a_space(desk):
    path = rewrite(desk.workbook(Gas=[HEADER, ROW]), b"Parkway", b"Union_x000A_Gas")
    assert desk.facts(path)[0].source == "Union Gas"


def test_a_sum_that_is_filled_across_is_a_total_in_each_column(desk):
    total = [JULY, "Gas", ("=SUM(C2:C3)", "", 200), ("=SUM(D2:D3)", "", 41)]
    path = desk.workbook(
        Gas=[[*HEADER[:2], "Days", HEADER[3], HEADER[2]], [*ROW, 1], [*ROW, 1], total]
    )
    rewrite(path, rb"<f>SUM\(C2", b'<f t="shared" ref="C4:D4" si="0">SUM(C2')
    rewrite(path, rb"<f>SUM\(D2:D3\)</f>", b'<f t="shared" si="0"/>')
    assert len(desk.facts(path)) == 2


def test_the_old_format_keeps_merges_strikes_and_currencies(desk):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Gas")
    for column, title in enumerate(HEADER):
        sheet.write(0, column, title)
    sheet.write_merge(1, 2, 1, 1, "Parkway")
    styles = (xlwt.easyxf("font: struck_out on"), xlwt.easyxf(num_format_str='"US$"0.00'))
    for row, style in enumerate(styles, start=1):
        sheet.write(row, 0, "2011-07-31")
        sheet.write(row, 2, 100)
        sheet.write(row, 3, 20, style)
    book.save(path := desk.folder / "gas.xls")
    answers = {"marks": {"struck": "skip"}, "fill": {"exchange_rate": "1.25"}}
    assert desk.lines(path, **answers) == ["2011-07-31 Parkway 100 25"]


def test_an_entity_that_expands_without_end_is_refused(desk):
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
    declared = f'<!DOCTYPE sst [<!ENTITY e0 "ha">{entities}]><sst'.encode()
    path = rewrite(
        rewrite(desk.workbook(Gas=[HEADER, ROW]), b"<sst", declared), b"Parkway", b"&e9;"
    )
    assert "the file is damaged" in desk.problem(path)


@pytest.mark.parametrize(
    "style",
    ["[Red](0.00)", "_(* (#,##0.00)", "0.00-", '0.00" -"_)', '"$"-0.00', "[Red]-0", "(General)"],
)
def test_a_positive_that_is_shown_as_a_negative_is_asked_about(desk, style):
    path = desk.workbook(Gas=[HEADER, ROW, [JULY, "A", 10, (2, style)]])
    assert "may mean credit" in desk.problem(path)
    lines = desk.lines(path, marks={"formatted as a negative": "credit"})
    assert lines[1] == "2011-07-31 A -10 -2"


@pytest.mark.parametrize(
    "style",
    [
        '_("$"* #,##0.00_);_("$"* (#,##0.00);_("$"* "-"??_)',
        "_-* #,##0.00_-;-* #,##0.00_-",
        "[<0](0.00);0.00",
        '"(CAD) "0.00',
        '0.00" - CAD"',
        "[$$-1009]#,##0.00",
    ],
)
def test_padding_and_the_format_of_negatives_do_not_turn_a_positive(desk, style):
    assert desk.facts(desk.workbook(Gas=[HEADER, [JULY, "A", 10, (2, style)]]))[0].cost == 2


def test_brackets_do_not_hide_a_currency(desk):
    path = desk.workbook(Gas=[HEADER, [JULY, "A", 10, (2, '[Red]("US$"0.00)')]])
    assert "shows as a negative in a currency" in desk.problem(path)
    with pytest.raises(BadCell, match="in a currency"):  # For a reader that knows no words, too.
        check_usable(open_document(path, len).sheets[0].rows[1].at(3))


@pytest.mark.parametrize("opening", ["", "[Commentaire à thread]\n\nAvis.\n\nCommentaire :\n    "])
def test_a_mark_is_found_however_far_into_a_comment(desk, opening):
    def commented(text):
        note = opening + "Checked against the statement. " * 100 + text
        return desk.workbook(Gas=[HEADER, ROW], extras=lambda s, _: s.write_comment("D2", note))

    assert desk.lines(commented("Agreed.")) == ["2011-07-31 Parkway 100 20.5"]
    (question,) = desk.read(path := commented("It is in US dollars.")).problems
    text, _, meaning = question.answers[0].value.rpartition("=")
    lines = desk.lines(path, marks={text: meaning}, fill={"exchange_rate": "2"})
    assert lines == ["2011-07-31 Parkway 100 41"]


@pytest.mark.parametrize("error", [b"#ERROR!", b"#GETTING_DATA"])
def test_any_error_is_no_name(desk, error):
    path = desk.workbook(Gas=[HEADER, [JULY, ("=A9", "", "#REF!"), 1, 1]])
    assert "source: the cell shows the error" in desk.problem(rewrite(path, b"#REF!", error))


def test_an_old_macro_module_is_no_missing_sheet(desk):
    module = b'<sheet name="Module1" sheetId="9" state="veryHidden" r:id=""/></sheets>'
    path = rewrite(desk.workbook(Gas=[HEADER, ROW]), b"</sheets>", module)
    assert desk.lines(path) == ["2011-07-31 Parkway 100 20.5"]


def test_the_old_format_keeps_a_dates_mark_and_a_strike_inside_a_cell(desk):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Gas")
    for row, cells in enumerate([HEADER, ["2011-07-31", *ROW[1:]], ["", *ROW[1:]]]):
        for column, cell in enumerate(cells):
            if cell:
                sheet.write(row, column, cell)
    sheet.write(2, 0, JULY, xlwt.easyxf(num_format_str='d-mmm-yy" Forecast"'))
    for column, cell in ((0, "2011-07-31"), (2, 1), (3, 1)):
        sheet.write(3, column, cell)
    sheet.write_rich_text(3, 1, ["Dawn ", ("Hub", xlwt.easyfont("struck_out on"))])
    book.save(path := desk.folder / "gas.xls")
    assert "row 4: is struck out" in desk.problem(path)
    assert desk.lines(path, marks={"struck": "skip"}) == ["2011-07-31 Parkway 100 20.5"]
