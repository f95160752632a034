"""Accounts of the utility's own: their rules, their lives, and corrections to them."""

from itertools import count
from pathlib import Path

import pytest
from openpyxl import Workbook, load_workbook

from ledger.remedies import Step
from tests.notation import HEADERS

_numbers = count(1000)


def open_account(desk, code, options):
    numbers = f"--principal-number {next(_numbers)} --interest-number {next(_numbers)}"
    return desk.ledger(f"open-account '{code}' --name Own {numbers} {options}")


def test_two_transportation_accounts_share_a_carrier_and_an_invoice_date(desk):
    open_account(desk, "T6", "--rule unit-variance")
    desk.post("--correct", rates="2020-01-01,0.20,0,0,0.02")
    desk.post(own_rates="2020-01-01,0.01,T6", transport="2020-01-31,Pipe,1000,25.00")
    assert "transport for T6" in desk.ledger("status").text
    desk.close("2020-01", own_transport="2020-01-31,Pipe,2000,12.00,t6")
    assert [desk.balance(code)[0] for code in ("PGTVA", "T6")] == ["-5.00", "8.00"]
    assert desk.month("t6", "2020-01")["unit_cost"] == "0.006000"
    explained = desk.ledger("explain t6 2020-01").text
    assert "2,000 m³" in explained
    assert "1,000 m³" not in explained
    assert "Nothing new" in desk.post(own_transport="2020-01-31,Pipe,1000,25.00,PGTVA").out


@pytest.mark.parametrize(
    ("rule", "principal", "entry"),
    [("cost-variance", "-200.00", "Cr 623"), ("revenue-variance", "200.00", "Dr 520")],
)
def test_actual_against_approved_and_its_catch_up(desk, rule, principal, entry):
    open_account(desk, "O&M", f"--rule {rule}")
    desk.post(purchases="2020-01-15,A,1000,200.00", sales="2020-01,1000,0")
    assert "a row of variances for O&M" in desk.ledger("close-month 2020-01", code=1).err
    desk.close("2020-01", variances="2020-01,o&m,1200,1000")
    assert desk.balance("O&M")[0] == principal
    assert entry in desk.entries("2020-01", "O&M")[0]
    undone = desk.ledger(f"reverse {desk.position('variances')} --reason Slip", code=1)
    assert "January 2020, which is closed" in undone.err
    desk.post("--correct --reason Late", variances="2020-01,O&M,1300,1000")
    desk.close("2020-02", variances="2020-02,O&M,0,0")
    assert desk.balance("O&M")[:2] == (principal.replace("2", "3"), principal.replace("200", "3"))
    assert desk.balance("O&M", "--as-of 2020-01-31")[0] == principal
    desk.ledger("verify")


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ({"own_transport": "2020-02-01,Pipe,1,1,FEES"}, "FEES takes no transport"),
        ({"variances": "2020-02,REDA,1,1"}, "REDA takes no variances"),
        ({"own_rates": "2020-02-01,0.01,FEES"}, "FEES takes no rates"),
        ({"own_expenses": "2020-01-31,EB-1,5,FEES"}, "FEES starts in 2020-02"),
        ({"adjustments": "2020-04-01,FEES,1,0,Why"}, "FEES ends in 2020-03"),
        ({"own_expenses": "2020-02-01,EB-1,5,FEE"}, 'Did you mean "FEES"'),
    ],
)
def test_a_row_that_its_account_cannot_take(desk, rows, cause):
    open_account(desk, "FEES", "--rule cost --first-month 2020-02 --last-month 2020-03")
    refused = desk.post(code=1, **rows).err
    assert cause in refused
    assert "row 2" in refused


def test_an_account_starts_late_and_is_retired_only_at_nil(desk):
    desk.close("2020-01")
    assert "first month 2020-02" in open_account(desk, "OM", "--rule cost-variance").err
    desk.close("2020-02", variances="2020-02,OM,100,0")
    retire = "open-account OM --correct --last-month"
    assert "principal -100.00" in desk.ledger(f"{retire} 2020-02", code=1).err
    desk.ledger(f"{retire} 2020-03")
    desk.post(purchases="2020-03-15,A,1000,200.00", sales="2020-03,1000,0")
    desk.post(variances="2020-03,OM,0,0", dispositions="2020-03-01,OM,-100,0,12,EB-1")
    assert "interest -1.00" in desk.ledger("close-month 2020-03", code=1).err
    desk.close("2020-03", adjustments="2020-03-31,OM,0,1,Written off")
    desk.close("2020-04")
    months = [row["month"] for row in desk.ledger("schedule om --format csv").csv]
    assert months[:2] == ["2020-02", "2020-03"]
    assert "2020-04" not in months
    late = {"variances": "2020-02,OM,150,0"}
    assert "a nil balance in OM" in desk.post("--correct --reason Late", code=1, **late).err
    desk.ledger(f"{retire} none")
    desk.post("--correct --reason Late", **late)
    assert "in April 2020, a row of variances for OM" in desk.ledger("status").text
    desk.ledger("verify")


def test_terms_given_by_mistake_are_corrected_with_a_catch_up(desk):
    open_account(desk, "FEES", "--rule cost")
    desk.close("2020-01", own_expenses="2020-01-15,EB-1,1000,FEES")
    before = desk.position("command")
    change = "open-account fees --correct --interest-on average"
    assert desk.ledger(change, code=1).offers(Step.GIVE_REASON)
    assert "interest -5.00" in desk.ledger(f"{change} --reason Ordered").err
    assert desk.balance("FEES", "--restated")[1] == "-5.00"
    assert desk.balance("FEES", f"--restated --known-at {before}")[1] == "0.00"
    desk.close("2020-02")
    assert desk.balance("FEES")[1] == "-15.00"
    assert "strand" in desk.ledger("open-account fees --correct --rule none", code=1).err
    assert "has entries" in desk.ledger("open-account fees --correct --name X", code=1).err
    desk.ledger("verify")


@pytest.mark.parametrize(
    "change",
    ["PGCVA --last-month 2020-06", "GPRA --compounding monthly", "REDA --rule cost-variance"],
)
def test_the_standard_accounts_keep_the_boards_terms(desk, change):
    assert "is a standard account" in desk.ledger(f"open-account --correct {change}", code=1).err


def test_a_sheet_that_names_an_account_never_goes_silently_to_the_standard_one(desk):
    open_account(desk, "FEES", "--rule cost")
    book = Workbook()
    book.active.title = "Fees"
    for row in (HEADERS["expenses"].split(","), ["2020-01-15", "EB-1", 100]):
        book.active.append(row)
    book.save("costs.xlsx")
    desk.ledger("post costs.xlsx")
    Path("more.csv").write_text(f"Account: FEES\n{HEADERS['expenses']}\n2020-01-20,EB-2,20\n")
    assert "--fill account=FEES" in desk.ledger("post more.csv", code=1).err
    rate = desk.file("interest", "2020-01-01,12")
    assert "Posted 1 fact" in desk.ledger("post more.csv --fill account=FEES", rate).out
    desk.close("2020-01")
    assert desk.balance("FEES")[0] == "-120.00"


def test_a_code_with_an_ampersand_goes_everywhere(made_up):
    made_up("schedule 'om&a' --out om.xlsx")
    assert "om&a" in [name.lower() for name in load_workbook("om.xlsx").sheetnames]
    # 1,200.00 over, 1,350.00 under and 4,900.00 over what was approved.
    rows = made_up("continuity --fiscal-year 2024 --format csv").csv
    assert {r["account"]: r["closing_principal"] for r in rows}["OM&A"] == "-4750.00"
    Path("v.csv").write_text(f"{HEADERS['variances']}\n2024-10,179-44,1.00,2.00\n")
    assert "Posted 1" in made_up("post v.csv").out
    made_up("template blank.xlsx")
    assert "OM&A" in [row[0].value for row in load_workbook("blank.xlsx")["Help"]]
