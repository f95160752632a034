"""Columns that no field reads, and whose words part the rows."""

import pytest

from tests.ledger.intake.desk import PURCHASES


def two_rows(case, figures="20,4"):
    title, first, second = case.split("|")
    return f"{PURCHASES},{title}\n2024-01-15,A,500,90,{first}\n2024-01-29,B,{figures},{second}"


@pytest.mark.parametrize(
    "case",
    [
        "Pièce|Facture|Retour",
        "Class|Invoice|Chargeback",
        "Doc|Invoice|Debit note",
        "Type|ACCPAY|ACCPAYCREDIT",
        "Type|Gas|Order",
        "Workflow|Complete|In review",
        "Phase|Live|Scrapped",
        "Description|Gas|Return of gas",
        "Booked|TRUE|FALSE",
        "Is Posted|1|0",
        "Comptabilisé|Oui|",
        "Reversed|No|Yes",
        "IsVoided|0|1",
        "In GL|Y|N",
        "Transaction Type|Bill|Bill Pmt -Cheque",
    ],
)
def test_a_row_that_its_column_sets_apart_is_asked_about(desk, case):
    (question,) = desk.read(file := two_rows(case)).problems
    text = question.answers[0].value.rpartition("=")[0]
    assert question.row == 3
    assert desk.lines(file, marks={text: "skip"}) == ["2024-01-15 A 500 90"]
    assert len(desk.lines(file, marks={text: "post"})) == 2
    assert len(desk.lines(file, columns={case.split("|")[0]: "ignore"})) == 2


def test_unknown_codes_are_asked_about_where_they_part_one_suppliers_unsigned_rows(desk):
    file = two_rows("Type|RE|KG").replace(",B,", ",A,")
    assert [question.row for question in desk.read(file).problems] == [2, 3]
    assert desk.lines(file.replace("20,4", "-20,-4"))[1] == "2024-01-29 A -20 -4"


@pytest.mark.parametrize(
    "case",
    [
        "Paid|Yes|No",
        "EFT|TRUE|FALSE",
        "Type|KR|RE",
        "Backup|Invoice|Statement",
        "HST applies|Y|N",
        "Payment status|Paid|Pending",
        "Type|Firm|Spot",
        "Type|FT|IT",
        "Point|Dawn|Parkway",
        "State|MI|OH",
        "State|Posted|Paid",
        "Transaction Type|Bill|Journal Entry",
        "Notes|OK|see email",
    ],
)
def test_a_column_that_only_describes_its_rows_is_not(desk, case):
    assert len(desk.lines(two_rows(case))) == 2


def test_a_sign_tells_a_credit_but_not_whether_it_is_posted(desk):
    assert desk.lines(two_rows("Doc|Invoice|Return", "-20,-4"))[1] == "2024-01-29 B -20 -4"
    assert "Draft=skip" in desk.problem(two_rows("State|Posted|Draft", "-20,-4"))


def test_among_other_kinds_only_a_state_is_asked_about(desk):
    sales = "month,throughput,direct purchase,Type\n2024-01,9,1,{}\n2024-02,8,1,{}"
    assert len(desk.lines(sales.format("Sales", "Sales"))) == 2
    assert "Draft=skip" in desk.problem(sales.format("Final", "Draft"))
