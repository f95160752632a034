from decimal import Decimal

import pytest

from ledger.errors import BadInput
from ledger.intake.by_words import read_table
from ledger.intake.layout import Field, Holds, Layout
from tests.ledger.intake.desk import EITHER_MARK, remedies_in

USE = Layout(
    "household use",
    [
        Field("month", Holds.MONTH),
        Field("volume_m3", Holds.VOLUME, aliases=["consumption"]),
        Field("fuel_percent", Holds.PERCENT, required=False),
    ],
)
ROWS = [["month", "volume_m3"], ["2011-07", 32]]


def test_a_table_gives_numbered_rows_and_none_for_what_is_absent(desk):
    path = desk.save("Typical home\nMonth;Consumption (m³)\nJul-11;32,5\nTotal;32,5")
    values = {"month": "2011-07", "volume_m3": Decimal("32.5"), "fuel_percent": None}
    assert read_table(path, USE) == [(3, values)]


def test_every_problem_is_raised_at_once_in_row_order(desk):
    with pytest.raises(BadInput) as refusal:
        read_table(desk.save("month,volume_m3\n2011-07,x\n2011-13,1"), USE)
    assert [(p.row, p.column) for p in refusal.value.problems] == [(2, "volume_m3"), (3, "month")]


def test_a_wrong_file_is_told_the_columns_needed(desk):
    with pytest.raises(BadInput, match="A table of household use needs month, volume_m3"):
        read_table(desk.save("a,b\n1,2"), USE)


def test_the_sheet_that_fits_is_read_and_the_others_are_named(desk):
    warnings = []
    rows = read_table(desk.workbook(Notes=[["Ask Jo"]], Use=ROWS), USE, warnings=warnings)
    assert rows[0][1]["volume_m3"] == 32
    assert [warning.sheet for warning in warnings] == ["Notes"]


def test_two_sheets_that_fit_are_refused(desk):
    with pytest.raises(BadInput, match="Keep only one"):
        read_table(desk.workbook(Old=ROWS, New=ROWS), USE)


def test_a_point_before_three_digits_is_in_doubt_beside_decimal_commas(desk):
    layout = Layout("supply", [Field("quantity", Holds.NUMBER), Field("price", Holds.NUMBER)])
    assert read_table(desk.save("quantity;price\n200;4.960"), layout)[0][1]["price"] < 5
    with pytest.raises(BadInput) as refusal:
        read_table(desk.save("quantity;price\n200.000;6,80"), layout)
    assert remedies_in(str(refusal.value)) == EITHER_MARK


def test_a_table_may_have_its_months_across_and_its_year_in_the_title(desk):
    path = desk.sheet("Typical home, 2011\n | Jul | Aug | Total\nConsumption (m³) | 32 | 34 | 66")
    read = [(values["month"], values["volume_m3"]) for _, values in read_table(path, USE)]
    assert read == [("2011-07", 32), ("2011-08", 34)]


def test_a_forecast_keeps_its_forecasts_and_loses_its_void_rows(desk):
    path = desk.save("month,volume_m3,status\n2011-07,32,Forecast\n2011-08,34,Void")
    assert [values["month"] for _, values in read_table(path, USE)] == ["2011-07"]


def test_a_question_names_no_option_that_its_command_lacks(desk):
    with pytest.raises(BadInput, match="is not a known mark") as refusal:
        read_table(desk.save("month,volume_m3,status\n2011-07,32,On hold"), USE)
    assert "--mark" not in str(refusal.value)
