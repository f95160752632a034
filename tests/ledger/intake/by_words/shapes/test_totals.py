import pytest

from tests.ledger.intake.desk import PURCHASES

JULY = f"{PURCHASES}\n2011-07-31,A,100,20.00\n2011-07-31,B,50,10.25\n"


@pytest.mark.parametrize(
    "total",
    [
        "Total,,150,30.25",
        ",Grand Total,150,$30.25",
        "2011-07-31,TOTAL:,150,30.25",
        "2011-07-31,Total for July,150,30.25",
        "Sous-total,,,30.25",
        ",,150,30.25",
    ],
)
def test_a_totals_row_is_never_a_fact(desk, total):
    assert [fact.source for fact in desk.facts(JULY + total)] == ["A", "B"]


def test_a_total_without_a_plain_label_is_mentioned(desk):
    assert "row 4: the row adds up those above it" in desk.warning(JULY + ",,150,30.25")


def test_a_total_further_out_than_rounding_can_hide_is_refused(desk):
    message = desk.problem(JULY + "Total,,150,30.27")
    assert "row 4, cost: the total says 30.27, but the rows above add up to 30.25" in message
    assert "volume_m3: the total says 152" in desk.problem(JULY + "Total,,152,30.25")


def test_a_total_that_rounding_can_explain_is_taken_with_a_warning(desk):
    # 20.004 + 10.254 shows as 20.00 + 10.25 = 30.26.
    assert "cost: the total is 0.01 off, which rounding" in desk.warning(JULY + "Total,,150,30.26")


def test_places_that_a_cell_shows_are_not_hidden(desk):
    rows = [["2011-07-31", name, 1, (20, "0.00")] for name in "AB"]
    path = desk.workbook(Gas=[PURCHASES.split(","), *rows, ["Total", "", 2, (41, "0.00")]])
    assert "the total says 41" in desk.problem(path)


@pytest.mark.parametrize(
    "formula", ["SUM(D2:D3)", "D2+D3", "ROUND(SUM($D$2:D3),5)", "SUBTOTAL(9,D2:D3)"]
)
def test_a_formula_that_sums_the_rows_above_is_a_total_whatever_its_label(desk, formula):
    def workbook(saved):
        rows = [line.split(",") for line in JULY.splitlines()]
        return desk.workbook(Gas=[*rows, ["2011-07-31", "Gas", 150, (f"={formula}", "", saved)]])

    assert [fact.source for fact in desk.facts(workbook(30.25))] == ["A", "B"]
    assert "the total says 35" in desk.problem(workbook(35))


@pytest.mark.parametrize("formula", ["=D3", "=C4*0.2", "=SUM(E4:F4)", "=SUM(Other!D2:D3)"])
def test_other_formulas_are_data(desk, formula):
    rows = [line.split(",") for line in JULY.splitlines()]
    path = desk.workbook(Gas=[*rows, ["2011-07-31", "C", 150, (formula, "", 30.25)]])
    assert "Is it their total?" in desk.problem(path)
    assert len(desk.facts(path, marks={"C": "post"})) == 3


@pytest.mark.parametrize("total", ["175,35.25", "150,30.25"])
def test_a_total_may_have_or_lack_the_void_rows(desk, total):
    file = JULY.replace("cost", "cost,status") + f"2011-07-31,C,25,5.00,Void\nTotal,,{total}"
    assert len(desk.facts(file)) == 2


def test_tax_and_the_sum_payable_under_a_subtotal_are_not_facts(desk):
    rest = ",Subtotal,150,30.25\n,HST 13%,,3.93\n,Total payable,,34.18"
    assert [fact.source for fact in desk.facts(JULY + rest)] == ["A", "B"]


def test_subtotals_and_a_grand_total_each_cover_their_own_rows(desk):
    rest = "July total,,150,30.25\n2011-08-31,A,7,1.00\nAugust total,,7,1.00\nTotal,,157,31.25"
    assert len(desk.facts(JULY + rest)) == 3


def test_a_supplier_may_have_total_in_its_name(desk):
    assert desk.facts(JULY + "2011-07-31,Total Energy,70,14.00")[2].source == "Total Energy"


def test_a_row_that_lost_its_date_is_not_dropped_as_a_total(desk):
    assert "row 4, date: the cell is blank" in desk.problem(JULY + ",C,150,30.25")


def test_a_bad_amount_is_reported_once_and_not_again_as_a_wrong_total(desk):
    assert "row 4, cost" in desk.problem(JULY + "2011-07-31,C,0,1.2.3\nTotal,,150,42.55")


def test_a_workbooks_total_is_compared_before_rounding(desk):
    row = ["2011-07-31", "A", 1, 0.104]
    path = desk.workbook(Gas=[PURCHASES.split(","), row, row, row, ["Total", "", 3, 0.312]])
    assert len(desk.facts(path)) == 3


@pytest.mark.parametrize("label", ["Total for July", "July total"])
def test_a_dated_total_that_is_wrong_is_not_taken_for_a_supplier(desk, label):
    assert "the total says 99.00" in desk.problem(f"{JULY}2011-07-31,{label},150,99.00")


def test_a_total_of_volumes_takes_off_those_of_the_credits(desk):
    rows = "2024-01-31,A,1200,216,\n2024-01-20,A,100,,18\nTotal,,1100,216,18\nPrepared by,JM"
    lines = desk.lines(f"Date,Supplier,Volume,Debit,Credit\n{rows}")
    assert lines == ["2024-01-31 A 1200 216", "2024-01-20 A -100 -18"]


def test_a_quarter_that_adds_up_its_months_is_their_total(desk):
    text = "month,throughput,direct purchase\n2024-01,5,1\n2024-02,4,1\nQ1,9,2\n"
    assert desk.lines(text) == ["2024-01 5 1", "2024-02 4 1"]
