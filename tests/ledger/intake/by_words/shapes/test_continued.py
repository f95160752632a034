"""An invoice's further lines."""

import pytest

HEADER = "Date,Supplier,Invoice,Item,Volume,Cost,Status,Currency,FX\n"
FIRST = "2024-01-15,A,L-1,Firm,500,90.00,"


def test_a_further_line_has_its_invoices_number_and_marks(desk):
    file = (
        f"{HEADER}{FIRST}Void\n,,,Spot,5,1.00\n2024-01-20,A,L-2,Firm,50,9.00,,USD,1.5\n,,,,6,2.00"
    )
    assert [(f.reference, str(f.cost)) for f in desk.facts(file)] == [
        ("L-2", "13.50"),
        ("L-2", "3.00"),
    ]


@pytest.mark.parametrize("figures", ["100,20.00", "590,108.00"])
def test_a_line_that_could_be_a_total_is_not_given_a_date(desk, figures):
    file = f"{HEADER}{FIRST}\n2024-01-15,A,L-2,Firm,100,20.00\n,,,January,{figures}"
    assert "row 4, date: the cell is blank" in str(desk.read(file).problems[0])
