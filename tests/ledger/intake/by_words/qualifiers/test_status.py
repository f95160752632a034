"""Rows that do not count, and the month and the account that a row belongs to."""

import pytest

from ledger.model.months import Month
from tests.ledger.intake.desk import PURCHASES, grid

GOOD = "2024-01-31 A 1200 215"


def two_rows(title, first, second=""):
    return f"{PURCHASES},{title}\n2024-01-31,A,1190,216,{first}\n2024-01-31,A,1200,215,{second}"


@pytest.mark.parametrize(
    ("title", "first", "second"),
    [
        ("Status", "Void", "Posted"),
        ("État", "Annulée", "Payée"),
        ("Act/Fcst", "F", "A"),
        ("Category", "Budget", "Firm"),
        ("Void?", "x", "no"),
        ("Notes", "Cancelled", "Replaces the void invoice"),
        ("reference", "VOID", "CR-1042"),
        ("Memo", "Solde reporté", "Higher than forecast"),
    ],
)
def test_a_row_that_does_not_count_is_named_and_left_out(desk, title, first, second):
    file = two_rows(title, first, second)
    assert desk.lines(file) == [GOOD]
    assert any(
        c.row == 2 and "not posted, as it is marked" in c.message for c in desk.read(file).cautions
    )


def test_a_balance_forward_is_no_purchase(desk):
    file = f"{PURCHASES}\n2024-01-01,Balance forward,0,500\n2024-01-31,A,1200,215"
    assert desk.lines(file) == [GOOD]
    assert 'row 2: not posted, as it is marked "Balance forward"' in desk.warning(file)


@pytest.mark.parametrize(
    ("title", "mark"),
    [("Status", "On hold"), ("Notes", "They cancelled this"), ("Account", "5010")],
)
def test_a_mark_that_is_not_known_is_asked_about(desk, title, mark):
    file = two_rows(title, mark)
    assert f"{mark}=skip" in desk.problem(file)
    assert desk.lines(file, marks={mark: "skip"}) == [GOOD]
    assert len(desk.lines(file, marks={mark: "post"})) == 2


def test_a_code_is_asked_about_once_a_legend_explains_it(desk):
    assert len(desk.lines(two_rows("St", "X", "P"))) == 2
    assert '"X" may mean void' in desk.problem(two_rows("St", "X", "P") + "\nSt: X = cancelled")


def test_an_account_column_is_never_dropped(desk):
    assert len(desk.facts(two_rows("Account", "PGCVA", "179-27 PGCVA"))) == 2
    assert '"PGTVA"' in desk.problem(two_rows("Charge to", "PGTVA", "PGCVA"))
    rates = "effective,annual_rate_percent,account\n2024-01-01,5,"
    for written, code in (("reda", "REDA"), ("179-21", "REDA"), ("All accounts", "")):
        assert [fact.account for fact in desk.facts(rates + written)] == [code]
    assert "--column account=ignore" in desk.problem(rates + "Savings")


def test_a_struck_row_is_asked_about(desk):
    header, first, second = grid(two_rows("note", "").replace(",", "|"))
    path = desk.workbook(Gas=[header, [*first[:3], (216, {"font_strikeout": True})], second])
    assert "row 2: is struck out" in desk.problem(path)
    assert desk.lines(path, marks={"struck": "skip"}) == [GOOD]


def test_a_hidden_row_counts_and_is_named(desk):
    text = two_rows("note", "").replace(",", "|")
    path = desk.sheet(text, extras=lambda sheet, _: sheet.set_row(1, options={"hidden": True}))
    assert len(desk.facts(path)) == 2
    assert "row 2: is hidden, and is posted" in desk.warning(path)


def test_an_estimate_is_posted_as_one(desk):
    facts = desk.facts(two_rows("Estimate", "yes", "no"))
    assert [fact.estimate for fact in facts] == [True, False]


def test_a_heading_marks_the_rows_under_it(desk):
    file = (
        f"{PURCHASES}\nActual\n2024-01-31,A,1200,215\nForecast\n2024-02-29,A,1,1\n2024-03-31,A,1,1"
    )
    assert desk.lines(file) == [GOOD]


def test_unmarked_months_after_a_forecast_are_asked_about(desk):
    file = "month,throughput,direct purchase\n2024-01,2,1\n2024-02 (f),2,1\n2024-03,2,1"
    assert "--through 2024-01" in desk.problem(file)


@pytest.mark.parametrize("title", ["Budget 2024", "Gas supply forecast for the Board"])
def test_a_sheet_that_its_title_calls_a_forecast_is_asked_about(desk, title):
    assert "may mean forecast" in desk.problem(f"{title}\n{PURCHASES}\n2024-01-31,A,1,1")


def test_running_totals_are_asked_about_only_if_they_could_be(desk):
    file = "Sales year to date\nmonth,throughput,direct purchase\n2024-01,20,1\n2024-02,{},2"
    assert "running totals" in desk.problem(file.format(39))
    assert len(desk.facts(file.format(19))) == 2


@pytest.mark.parametrize("month", ["2024-01", "Jan", "2024-01-01", "Jan 1 - Jan 31 2024"])
def test_gas_is_posted_to_its_month_of_delivery(desk, month):
    assert desk.lines(f"{PURCHASES},Delivery month\n2024-02-12,A,1200,215,{month}") == [GOOD]


@pytest.mark.parametrize(("title", "cell"), [("Period", "2024-01"), ("Memo", "January gas")])
def test_another_month_beside_the_date_is_asked_about(desk, title, cell):
    file = f"{PURCHASES},{title}\n2024-02-12,A,1200,215,{cell}"
    assert "Which one says when the gas was delivered?" in desk.problem(file)
    assert desk.lines(file, columns={title: "delivery_month"}) == [GOOD]
    assert desk.lines(file, columns={"date": "date"}) == ["2024-02-12 A 1200 215"]
    assert desk.lines(file.replace("02-12", "01-31")) == [GOOD]


def test_harmless_columns_change_nothing(desk):
    extras = (
        "Approved by,GL account,Terms,Due date,Unit price,Status,Currency,Tax code,Budget,Units"
    )
    cells = "Jo,5010,Net 30,2024-03-01,0.179,Paid,CAD,HST,200,3"
    assert desk.lines(f"{PURCHASES},{extras}\n2024-01-31,A,1200,215,{cells}") == [GOOD]


@pytest.mark.parametrize(
    "title",
    [
        "Actual purchases (not budget)",
        "Gas Supply Plan",
        "Voided invoices excluded",
        "Voided invoices are excluded from this listing",
        "Net of credits",
    ],
)
def test_a_title_that_only_mentions_a_mark_changes_nothing(desk, title):
    assert desk.lines(f"{title}\n{PURCHASES},Account\n2024-01-31,A,1200,215,623") == [GOOD]


def test_a_title_that_says_where_the_forecast_starts_is_answered_by_through(desk):
    file = f"Actuals to January and forecast after\n{PURCHASES}\n"
    file += "2024-01-31,A,1200,215\n2024-02-29,A,1,1"
    assert "--through" in desk.problem(file)
    assert desk.lines(file, through=Month("2024-01")) == [GOOD]


def test_a_delivery_month_that_is_written_once_is_not_lost(desk):
    file = f"{PURCHASES},Delivery month\n2024-02-12,A,1,1,Jan 2024\n2024-02-14,B,1,1,"
    assert "row 3, delivery_month: the cell is blank" in desk.problem(file)


@pytest.mark.parametrize("delivered", ["2024-02", "February 2024", "2024-02-01"])
def test_an_accrual_with_a_delivery_month_needs_no_invoice_date(desk, delivered):
    text = f"""
Delivery month | Supplier | Invoice # | Invoice date | Volume | Cost
2024-01 | A | 71 | 2024-02-12 | 1200 | 216
{delivered} | A | Accrual | | 900 | 170
"""
    for file in (desk.sheet(text), text.replace("|", ",")):
        assert desk.lines(file) == ["2024-01-31 A 1200 216", "2024-02-29 A 900 170"]


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("Credit notes received", "credit"),
        ("American suppliers (in their dollars)", "USD"),
        ("All of these have 13% HST added", "including tax"),
        ("Keyed twice last week", "void"),
    ],
)
def test_a_heading_that_hints_at_a_mark_is_asked_about(desk, text, meaning):
    file = f"{PURCHASES}\n2024-01-31,A,1200,215\n{text}\n2024-01-30,B,10,2"
    assert f"may mean {meaning}" in desk.problem(file)


@pytest.mark.parametrize("name", ["Brought forward from January", "Report de janvier"])
def test_what_is_brought_forward_from_a_month_is_left_out(desk, name):
    text = f"date,source,volume_m3,cost\n2024-02-01,{name},9,9.00\n2024-02-29,Shell,38,6.00\n"
    assert desk.lines(text) == ["2024-02-29 Shell 38 6"]


@pytest.mark.parametrize(("reference", "note"), [("JE-14", "Accrue January gas"), ("Jan est", "")])
def test_an_estimate_may_be_marked_along_with_its_month(desk, reference, note):
    text = f"date,source,volume_m3,cost,reference,note\n2024-01-31,A,38,6.00,{reference},{note}\n"
    assert desk.facts(text)[0].estimate


@pytest.mark.parametrize(
    ("note", "cost", "meaning"),
    [("Chq 4471", -9, "a payment"), ("EFT remittance", -9, "a payment"), ("CRN", 9, "credit")],
)
def test_a_cheque_or_a_credit_note_in_a_statement_is_asked_about(desk, note, cost, meaning):
    text = f"date,source,volume_m3,cost,note\n2024-01-31,A,0,{cost},{note}\n"
    assert f"may mean {meaning}" in desk.problem(text)
