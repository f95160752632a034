"""Columns that no field reads."""

import pytest

from tests.ledger.intake.desk import PURCHASES

BOTH = ["2024-01-31 A 150 30", "2024-01-31 B 1200 216"]


def two_rows(title, first, second):
    return f"{PURCHASES},{title}\n2024-01-31,A,150,30,{first}\n2024-01-31,B,1200,216,{second}"


@pytest.mark.parametrize(
    ("title", "first", "second"),
    [
        ("Entered by", "CR", "DR"),
        ("Payment method", "Credit", "Debit"),
        ("Duplicate check", "OK", "OK"),
        ("Time zone", "EST", "EST"),
        ("Notes", "", "Credit terms net 30"),
        ("Account", "5010 Gas purchases", "5010 Gas purchases"),
        ("Rate", "0.2", "0.18"),
        ("Price rate per GJ", "1.35", "1.4"),
        ("Discount", "0", ""),
        ("Correction factor", "1.02", "1.01"),
        ("Recoverable", "100%", "100%"),
        ("Contract start", "2023-12-01", "2023-12-01"),
    ],
)
def test_a_column_that_is_about_no_amount_changes_nothing(desk, title, first, second):
    file = two_rows(title, first, second)
    assert desk.lines(file) == BOTH
    assert not any(fact.estimate for fact in desk.facts(file))


@pytest.mark.parametrize(
    ("title", "cell", "question"),
    [
        ("Cheque #", "VOID", '"VOID", under "Cheque #", may mean void for the whole row'),
        ("Approved by", "Cancelled", "may mean void for the whole row"),
        ("Funding", "Budget", "may mean forecast for the whole row"),
        ("Buy/Sell", "Sell", "may mean credit"),
        ("Include in PGCVA?", "N", '"Include in PGCVA? N" is not a known mark'),
        ("BoC rate", "1.35", '"BoC rate" may be an exchange rate'),
        ("Change", "1.35", '"Change" may be an exchange rate'),
        ("Discount", "2", 'the figures of "Discount" may change those of "cost"'),
        ("Recoverable %", "50%", 'the figures of "Recoverable %" may change'),
    ],
)
def test_a_column_that_may_change_the_amount_is_asked_about(desk, title, cell, question):
    file = two_rows(title, "", cell)
    assert question in desk.problem(file)
    assert desk.lines(file, columns={title: "ignore"}) == BOTH


def test_a_column_whose_marks_were_applied_is_not_called_unread(desk):
    assert 'not posted, as it is marked "Void"' in desk.warning(two_rows("Type", "", "Void"))


def test_one_account_for_every_row_is_still_asked_about_if_it_is_a_deferral_account(desk):
    assert '"179-29"' in desk.problem(two_rows("Account", "179-29", "179-29"))


def test_a_period_that_ended_before_the_date_is_asked_about(desk):
    file = f"{PURCHASES},Service from,Service to\n2024-02-12,A,150,30,2024-01-01,2024-01-31"
    assert "Which one says when the gas was delivered?" in desk.problem(file)
    assert desk.lines(file, columns={"Service from": "delivery_month"}) == BOTH[:1]


def test_a_source_that_is_a_kind_of_document_is_asked_about(desk):
    file = "Date,Contact,Source,Quantity,Cost\n2024-01-31,A,Payable Invoice,150,30"
    assert "--column Contact=source" in desk.problem(file)
    assert desk.lines(file, columns={"Contact": "source"}) == BOTH[:1]


def test_a_share_that_is_deferred_is_asked_about(desk):
    text = "date,proceeding,amount,% deferred\n2024-01-15,EB-1,10000.00,50%\n"
    assert '"% deferred" may change' in desk.problem(text)


def test_an_adjustment_for_the_prior_month_is_asked_about(desk):
    text = "date,source,volume_m3,cost,Prior month adj.\n2024-02-29,A,280,42.00,-7.50\n"
    assert '"Prior month adj." may change' in desk.problem(text)
