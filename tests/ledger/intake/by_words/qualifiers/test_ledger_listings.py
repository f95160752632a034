"""Balances, other sides, and the books' own entries, in a general ledger's listing."""

import pytest

from tests.ledger.intake.desk import PURCHASES

GAS = "2024-01-15 A 500 90"
LISTING = "Date,Type,Num,Name,Memo,Qty,Amount\n5020 Cost of Gas\n2024-01-15,Bill,7,A,,500,90.00\n"


def opening(name, volume=0):
    return f"{PURCHASES}\n2024-01-01,{name},{volume},64\n2024-01-15,A,500,90"


@pytest.mark.parametrize(
    "name", ["Opening", "Bal. b/d", "Balance at 31 Dec 2023", "Solde au 31 décembre 2023"]
)
def test_a_dated_balance_is_left_out(desk, name):
    assert desk.lines(opening(name)) == [GAS]


@pytest.mark.parametrize(("name", "volume"), [("Balance owing Shell", 0), ("Opening inventory", 9)])
def test_what_may_be_a_balance_is_asked_about(desk, name, volume):
    assert "may mean balance forward" in desk.problem(opening(name, volume))
    assert desk.lines(opening(name, volume), marks={name: "skip"}) == [GAS]


@pytest.mark.parametrize(("name", "volume"), [("Balance Energy", 300), ("Load balance fee", 0)])
def test_a_firm_or_a_fee_is_no_balance(desk, name, volume):
    assert len(desk.lines(opening(name, volume))) == 2


@pytest.mark.parametrize(
    ("columns", "debit", "credit", "word"),
    [
        ("Line,Volume,Amount", "Gas,500,90", "Trade creditors,0,-90", "Trade creditors"),
        ("GL,Volume,Debit,Credit", "5010,500,90,", "2100,,,90", "2100"),
        ("Volume,Debit,Credit", "500,90,", "500,,90", "Credit"),
    ],
)
def test_the_other_side_of_an_entry_is_asked_about(desk, columns, debit, credit, word):
    file = f"Date,Supplier,{columns}\n2024-01-15,A,{debit}\n2024-01-15,A,{credit}"
    assert "may be the entry's other side" in desk.problem(file)
    assert desk.lines(file, marks={word: "skip"}) == [GAS]


@pytest.mark.parametrize("credit", ["2024-01-25,A,,500,,90", "2024-01-15,A,Reversal,500,,90"])
def test_an_invoice_may_be_taken_back_whole(desk, credit):
    file = f"Date,Supplier,Memo,Volume,Debit,Credit\n2024-01-15,A,,500,90,\n{credit}"
    assert [fact.cost for fact in desk.facts(file)] == [90, -90]


def test_a_days_debit_and_credit_may_cancel_in_a_listing_of_one_side(desk):
    rows = "2024-01-10,A,500,90,\n2024-01-15,B,20,4,\n2024-01-15,B,20,,4"
    facts = desk.facts(f"Date,Supplier,Volume,Debit,Credit\n{rows}")
    assert [fact.cost for fact in facts] == [90, 4, -4]


@pytest.mark.parametrize(
    "entry",
    [
        "Journal Entry,202401-001,,",
        ",202401-002,,GPRA recovery",
        ",,,202401-003 PGCVA variance",
        ",YE2023-001,,",
    ],
)
def test_an_entry_that_the_books_exported_is_left_out(desk, entry):
    batch = desk.read(file := f"{LISTING}2024-01-31,{entry},,-12.00\nTotal,,,,,500,78.00")
    assert desk.lines(file) == [GAS]
    assert any(c.row == 4 and "these books exported" in c.message for c in batch.cautions)


def test_a_suppliers_invoice_may_be_numbered_like_an_entry(desk):
    assert desk.lines(f"{LISTING}2024-01-31,Bill,202401-001,B,,0,7")[1] == "2024-01-31 B 0 7"
    assert "202401-001=skip" in desk.problem(f"{LISTING}2024-01-31,,202401-001,,,0,7")
