from pathlib import Path

import pytest

from ledger.remedies import Step

ESTIMATE = "2020-01-31,A,1000,200.00,Accrual"
INVOICE = "2020-01-31,A,1000,210.00,P-88"


def january(desk):
    """The volume and cost in force."""
    facts = desk.ledger("log --kind purchases --month 2020-01 --format json").json
    return [
        fact["description"].split(": ")[1].split(";")[0]
        for fact in facts
        if not fact["reversed_at"]
    ]


@pytest.fixture
def closed(desk):
    desk.post(invoices=ESTIMATE, sales="2020-01,1000,0")
    desk.ledger("close-month 2020-01")
    return desk


def test_the_invoice_takes_its_place_with_no_flag_and_is_caught_up(closed):
    assert closed.month("pgcva", "2020-01")["estimated"] == "200.00"
    assert closed.month("supply", "2020-01")["estimated"] == "200.00"
    assert "still rests on an estimate" in closed.ledger("explain gpra 2020-01").text
    said = closed.post(invoices=f"{INVOICE}; 2020-02-29,A,1000,200.00,P-89").text
    assert "the invoice of 210.00 replaces the estimate of 200.00, and is 10.00 more" in said
    assert closed.month("pgcva", "2020-01")["estimated"] is None
    closed.post(sales="2020-02,1000,0")
    closed.ledger("close-month 2020-02")
    assert closed.balance("PGCVA")[:2] == ("-10.00", "-0.10")
    closed.ledger("verify")


def test_a_true_up_is_no_reason_for_another_change_to_a_closed_month(closed):
    assert closed.post(invoices=f"{INVOICE}; 2020-01-31,B,1,1.00,B-1", code=1).offers(
        Step.GIVE_REASON
    )


@pytest.mark.parametrize(("cost", "is_asked"), [("250.00", False), ("250.01", True)])
def test_past_a_quarter_it_is_asked(closed, cost, is_asked):
    invoice, position = f"2020-01-20,A,1100,{cost},P-88", closed.position("purchases")
    assert (
        f"--keeps {position}" in closed.post(invoices=invoice, code=int(is_asked)).err
    ) == is_asked
    closed.post(f"--replaces {position}", invoices=invoice)
    assert january(closed) == [f"1,100 m³ for {cost}"]


def test_both_can_be_kept(closed):
    closed.post(f"--keeps {closed.position('purchases')} --reason More", invoices=INVOICE)
    assert len(january(closed)) == 2


def test_an_estimate_left_in_the_workbook_never_comes_back(closed):
    for options in ("", "", "--correct"):
        closed.post(options, invoices=f"{ESTIMATE}; {INVOICE}")
        assert january(closed) == ["1,000 m³ for 210.00"]


@pytest.mark.parametrize(("day", "count"), [("31", 1), ("20", 2)])
def test_in_one_file_an_invoice_of_an_earlier_day_is_other_gas(desk, day, count):
    desk.post(invoices=f"{ESTIMATE}; 2020-01-{day},A,1000,210.00,P-88")
    assert len(january(desk)) == count
    desk.ledger("verify")


def test_an_estimate_after_its_invoice_is_asked_about(desk):
    desk.post(invoices=INVOICE)
    assert "If that is its invoice" in desk.post(invoices=ESTIMATE, code=1).err


@pytest.mark.parametrize("cost", ["200.00", "215.00"])
def test_an_estimate_column_that_is_typed_over(desk, cost):
    for row in ("200.00,yes", f"{cost},", f"{cost},"):
        Path("gas.csv").write_text(
            f"date,source,volume_m3,cost,estimate\n2020-01-31,A,1000,{row}\n"
        )
        desk.ledger("post gas.csv")
    assert january(desk) == [f"1,000 m³ for {cost}"]
    assert desk.ledger("log --kind purchases --format csv").out.count("an estimate") == 1


def test_a_row_that_negates_an_estimate_is_its_reversal(closed):
    reversal = "2020-02-01,A,-1000,-200.00,JE-7"
    for _ in range(2):
        assert not closed.post(
            "--format json", invoices=f"{reversal}; 2020-02-05,A,1000,210.00,P-88"
        ).json["reversed"]
    assert january(closed) == ["1,000 m³ for 200.00"]
    assert closed.month("pgcva", "2020-01")["estimated"] is None


def test_of_two_estimates_the_nearer_is_replaced(desk):
    desk.post(invoices=f"{ESTIMATE}; 2020-01-31,A,0,20.00,Toll accrual")
    desk.post(invoices=INVOICE)
    assert january(desk) == ["0 m³ for 20.00", "1,000 m³ for 210.00"]


@pytest.mark.parametrize(("cost", "is_warned"), [("205.00", True), ("60.00", False)])
def test_an_unmarked_row_that_doubles_the_usual_month(desk, cost, is_warned):
    desk.close("2020-01", "2020-02")
    desk.post(purchases="2020-03-15,A,1000,200.00")
    said = desk.post(purchases=f"2020-03-31,A,900,{cost}").err
    assert ("about doubles A's usual month" in said) == is_warned


def test_the_reversal_of_an_estimate_that_is_out_already_is_skipped(closed):
    closed.post(invoices=INVOICE)
    rows = "2020-02-01,A,-1000,-200.00,Accrual; 2020-02-29,A,900,180.00,Accrual"
    for _ in range(2):
        assert "is out already" in closed.post(invoices=f"{ESTIMATE}; {INVOICE}; {rows}").err
    closed.post(sales="2020-02,900,0")
    closed.ledger("close-month 2020-02")
    assert closed.month("pgcva", "2020-02")["cost"] == "180.00"


@pytest.mark.parametrize(
    ("rows", "question"),
    [
        (f"2020-01-31,A,0,-200.00,JE-7; {INVOICE}", "but not its volume"),
        ("2020-01-31,A,1000,205.00,Revised estimate", "Does it revise that?"),
    ],
)
def test_what_would_leave_the_month_wrong_is_asked_about(closed, rows, question):
    assert question in closed.post("--reason Late", invoices=rows, code=1).err


def test_last_months_invoice_does_not_replace_this_months_accrual(closed):
    closed.post(invoices="2020-02-01,A,-1000,-200.00,Accrual; 2020-02-29,A,990,198.00,Accrual")
    closed.post(invoices="2020-02-08,A,1000,204.00,P-88", sales="2020-02,990,0")
    closed.ledger("close-month 2020-02")
    assert closed.month("pgcva", "2020-02")["cost"] == "202.00"


@pytest.mark.parametrize("figures", ["1000,204.00", "1000,300.00", "1010,204.00"])
def test_an_invoice_dated_in_the_next_month_draws_a_warning(closed, figures):
    assert "like last month's estimate" in closed.post(invoices=f"2020-02-08,A,{figures},P-88").err


def test_an_accrual_that_is_reversed_in_the_next_month_is_no_swing(closed):
    rows = "2020-02-01,A,-1000,-200.00,Accrual Jan 2020; 2020-02-08,A,1010,210.00,P-88"
    assert "swing" not in closed.post(invoices=rows).err


def test_last_months_reversal_does_not_cancel_this_months_equal_estimate(closed):
    closed.post(invoices=INVOICE)
    rows = "2020-02-01,A,-1000,-200.00,JE-7; 2020-02-29,A,1000,200.00,Accrual"
    assert "is out already" in closed.post(invoices=rows, sales="2020-02,1000,0").err
    closed.ledger("close-month 2020-02")
    assert closed.month("pgcva", "2020-02")["cost"] == "200.00"


def test_an_invoice_of_its_accruals_reversal_day_leaves_the_new_accrual(closed):
    rows = ("-1000,-200.00,JE-7", "1010,202.00,P-88", "980,196.00,Accrual")
    closed.post(invoices=";".join(f"2020-02-29,A,{row}" for row in rows), sales="2020-02,990,0")
    closed.ledger("close-month 2020-02")
    assert closed.month("pgcva", "2020-02")["cost"] == "198.00"
