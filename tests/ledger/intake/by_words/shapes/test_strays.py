"""Figures above the header, and beside a schedule's months."""

import pytest

from tests.ledger.intake.desk import PURCHASES

TABLE = f"\n\n{PURCHASES}\n2024-01-15,A,5000,900.00\n2024-01-15,B,600,150.00"
SCHEDULE = """| Jan 2024 | {} | Mar 2024
Volumes
A | 1000 | {} | 1400
Cost
A | 200 | {} | 280"""


@pytest.mark.parametrize(
    "above", ["Carrier,Period,Billed\nTCPL,Jan 2024,12000.00", "Storage fee,12000.00"]
)
def test_an_amount_above_the_header_is_asked_about(desk, above):
    assert "If it counts, move it under that header" in desk.problem(above + TABLE)


@pytest.mark.parametrize(
    "above",
    [
        "Supplier,Amount\nA,900.00\nB,150.00\nTotal,1050.00",
        "Prepared by,Date,Account\nAP,2024-02-05,5010",
        "Month,Heat value,FX\nJan 2024,38.9,1.35",
    ],
)
def test_a_summary_or_a_cover_above_the_header_is_not(desk, above):
    assert len(desk.facts(above + TABLE)) == 2


@pytest.mark.parametrize("title", ["", "Febuary 2024"])
def test_a_column_whose_month_is_missing_or_mistyped_is_asked_about(desk, title):
    path = desk.sheet(SCHEDULE.format(title, 1100, 230))
    assert "column C has figures like those beside it" in desk.problem(path)


@pytest.mark.parametrize("column", [("", 2400, 480), ("", 1200, 240), ("Contract", 1100, 230)])
def test_a_total_an_average_or_another_title_is_not(desk, column):
    assert len(desk.facts(desk.sheet(SCHEDULE.format(*column)))) == 2
