"""Names and dates that are written once: merged, as headings, or beside the first row."""

import pytest

from tests.ledger.intake.desk import grid

ALL = ["2024-01-31 Wells 15 3", "2024-02-29 Wells 14 2", "2024-01-31 Parkway 120 21"]
BESIDE = """
    Supplier | Date       | Volume | Cost | Invoice
    Wells    | 2024-01-31 | 15     | 3    | N1
             | 2024-02-29 | 14     | 2
    Parkway  | 2024-01-31 | 120    | 21   | P1
"""


def merging(cells):
    return lambda sheet, book: sheet.merge_range(cells, "")


def test_a_name_beside_the_first_of_its_rows_is_carried_down_with_a_warning(desk):
    assert desk.lines(desk.sheet(BESIDE)) == ALL
    assert 'row 3, source: is blank, and is read as "Wells"' in desk.warning(desk.sheet(BESIDE))


def test_a_merged_cell_is_in_each_row_that_shows_it(desk):
    path = desk.sheet(BESIDE, extras=merging("E2:E3"))
    assert [fact.reference for fact in desk.facts(path)] == ["N1", "N1", "P1"]


@pytest.mark.parametrize(("under", "cause"), [("", "one amount is merged"), (2, "hides a value")])
def test_a_merged_amount_is_never_counted_twice(desk, under, cause):
    rows = grid(BESIDE)
    rows[2][3] = under
    assert cause in desk.problem(desk.workbook(Gas=rows, extras=merging("D2:D3")))


@pytest.mark.parametrize("title", ["Supplier", ""])
def test_a_name_above_its_rows_heads_them(desk, title):
    path = desk.sheet(f"""
        {title}       | Date       | Volume | Cost
        Wells
                      | 2024-01-31 | 15     | 3
                      | 2024-02-29 | 14     | 2
        Total Wells   |            | 29     | 5
        Parkway
                      | 2024-01-31 | 120    | 21
        Total Parkway |            | 120    | 21
    """)
    assert desk.lines(path) == ALL


def test_a_month_above_its_rows_dates_them(desk):
    path = desk.sheet(
        "Supplier | Volume | Cost\nJanuary 2024\nWells | 15 | 3\nFeb 2024\nWells | 14 | 2"
    )
    assert desk.lines(path) == ALL[:2]


def test_a_ditto_mark_repeats_the_name(desk):
    assert desk.lines(desk.sheet(BESIDE.replace("         | 2024-02", '"        | 2024-02'))) == ALL


def test_a_row_that_adds_up_the_others_is_not_given_a_date(desk):
    file = "date,source,volume_m3,cost\n2024-01-10,A,1,2.00\n2024-01-20,B,3,4.00\n,Check,4,6.00"
    assert "row 4, date: the cell is blank" in desk.problem(file)


LINES = "Date,Supplier,Invoice,Item,Volume,Cost,Status,Currency,FX\n"
FIRST = "2024-01-15,A,L-1,Firm,500,90.00,"


def test_a_further_line_has_its_invoices_number_and_marks(desk):
    file = f"{LINES}{FIRST}Void\n,,,Spot,5,1.00\n2024-01-20,A,L-2,Firm,50,9.00,,USD,1.5\n,,,,6,2.00"
    assert [(f.reference, str(f.cost)) for f in desk.facts(file)] == [
        ("L-2", "13.50"),
        ("L-2", "3.00"),
    ]


@pytest.mark.parametrize("figures", ["100,20.00", "590,108.00"])
def test_a_line_that_could_be_a_total_is_not_given_a_date(desk, figures):
    file = f"{LINES}{FIRST}\n2024-01-15,A,L-2,Firm,100,20.00\n,,,January,{figures}"
    assert "row 4, date: the cell is blank" in str(desk.read(file).problems[0])
