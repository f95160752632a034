"""Rows that may be one delivery twice, each beside a near miss."""

import pytest

from projections.audit.pack import recheck

ESTIMATE = "2020-03-31,Lake Gas,1000,200.00,Accrual"
INVOICE = "2020-03-31,Lake Gas,1000,200.00,L-101"
DAILY = [f"2020-03-{day:02},Lake Gas,1000,200.00,D{day}" for day in range(1, 6)]


def found(desk, rule="possible-double", options=""):
    findings = desk.ledger(f"check --format csv {options}", code=None).csv
    return [each for each in findings if each["rule"] == rule]


@pytest.mark.parametrize(
    ("first", "second", "is_double"),
    [
        (ESTIMATE, "2020-03-31,LAKE GAS LTD.,1150,230.00,7", True),
        (ESTIMATE, "2020-03-31,LGL,1030,206.00,7", True),
        (ESTIMATE, "2020-03-31,Wells,1150,230.00,7", False),
        (ESTIMATE, "2020-04-09,Lake Gas,1150,230.00,7", True),
        (ESTIMATE, "2020-05-06,Lake Gas Ltd.,1150,230.00,7", True),
        (ESTIMATE, "2020-04-30,Lake Gas,1005,230.00,7", True),
        (ESTIMATE, "2020-04-30,Lake Gas,970,194.00,7", False),
        (ESTIMATE, "2020-04-29,Lake Gas,1100,220.00,7; 2020-04-30,Lake Gas,100,20.00,8", True),
        (ESTIMATE, "2020-04-09,Lake Gas,300,60.00,7", False),
        ("2020-02-29,Lake Gas,1000,200.00,7", ESTIMATE, False),
        ("2020-03-31,Lake Gas Ltd.,1100,220.00,7", ESTIMATE, True),
        ("2020-02-29,Lake Gas,1100,220.00,7", "2020-03-01,Lake Gas,1000,200.00,Accrual", True),
        (INVOICE, "2020-03-12,Lake Gas,1100,220.00,L-101 (rev. 2)", True),
        (INVOICE, "2020-06-12,Lake Gas,1100,220.00,L-101A", True),
        (INVOICE, "2020-03-12,Lake Gas,1100,220.00,L-1010", False),
        (INVOICE, "2020-03-31,Lake Gas,0,20.00,L-101T", False),
        (INVOICE, "2020-04-12,Lake Gas,-1000,-200.00,L-101C", False),
        (INVOICE, "2021-03-31,Lake Gas Ltd.,1000,201.00,l-101", True),
        (INVOICE, "2020-05-31,Wells,1000,200.00,L-101", False),
        (INVOICE, "2020-03-31,Lake Gas,1015,260.00,X-9", True),
        (INVOICE, "2020-03-31,Lake Gas,1030,206.00,X-9", False),
        (INVOICE, "2020-03-30,Lake Gas,1015,203.00,X-9", False),
        (INVOICE, "2020-03-30,Another Name,1000,200.00,X-9", True),
        ("; ".join(DAILY[:4]), DAILY[4], False),
    ],
)
def test_a_later_row(desk, first, second, is_double):
    desk.post(invoices=first)
    assert ("possible-double" in desk.post(invoices=second).err) == is_double
    assert len(found(desk)) == is_double


@pytest.mark.parametrize(
    ("rows", "is_double"),
    [
        (f"{INVOICE}; {INVOICE}", True),
        (f"{INVOICE}; 2020-03-31,Lake Gas,1000,20.00,L-101", False),
        (f"{INVOICE}; 2020-04-30,Lake Gas,970,194.00,L-101", False),
        (f"{ESTIMATE}; 2020-03-31,Lake Gas,2000,400.00,7", True),
        (f"{ESTIMATE}; 2020-03-10,Lake Gas,2000,400.00,7", False),
        (f"{ESTIMATE}; 2020-03-20,Lake Gas,1000,210.00,7", True),
        ("2020-03-31,Well A,1000,200.00,; 2020-03-31,Well B,1000,200.00,", False),
        ("; ".join(f"2020-0{month}-28,Pipe,0,50.00,Contract 7" for month in (1, 2, 3)), False),
        (
            f"{ESTIMATE}; 2020-04-01,Lake Gas,-1000,-200.00,JE-1;"
            "2020-04-08,Lake Gas,1010,202.00,7; 2020-04-30,Lake Gas,1000,201.00,Accrual",
            False,
        ),
    ],
)
def test_in_one_file(desk, rows, is_double):
    desk.post(invoices=rows)
    assert len(found(desk)) == is_double


def test_two_parties_that_have_billed_side_by_side_are_not_one(desk):
    desk.post(purchases="2020-01-31,Lake Gas,500,100.00; 2020-01-31,Lake Wells,300,60.00")
    desk.post(invoices=ESTIMATE)
    desk.post(invoices="2020-03-31,Lake Wells,1000,200.00,7")
    assert not found(desk)


def test_of_three_copies_any_two_are_a_finding_and_the_past_keeps_it(desk):
    desk.post(invoices="; ".join([INVOICE] * 3))
    then = desk.position("command")
    for index, count in ((1, 1), (0, 0)):
        desk.ledger(f"reverse {desk.position('purchases', index)} --reason Pasted")
        assert len(found(desk)) == count
    assert len(found(desk, options=f"--known-at {then}")) == 1


def test_it_stands_until_every_line_of_one_invoice_has_gone(desk):
    desk.post(invoices="2020-03-10,Lake Gas,600,120.00,L-1; 2020-03-20,Lake Gas,400,80.00,L-1")
    desk.post(invoices="2020-03-31,Lake Gas,1000,201.00,L-1R")
    for index, count in ((0, 1), (1, 0)):
        desk.ledger(f"reverse {desk.position('purchases', index)} --reason Amended")
        assert len(found(desk)) == count


def test_an_estimate_that_a_later_row_negates_is_no_longer_doubled(desk):
    desk.close("2020-01", "2020-02")
    desk.post(invoices=ESTIMATE)
    desk.close("2020-03", purchases="2020-03-15,A,500,100.00")
    desk.post(invoices="2020-04-08,Lake Gas,1010,202.00,7")
    assert len(found(desk)) == 1
    desk.post(invoices="2020-04-01,Lake Gas,-1000,-200.00,JE-1")
    assert not found(desk)
    desk.ledger("audit-pack --fiscal-year 2020 --out pack.zip")
    assert "The pack checks" in recheck.main(["pack.zip"])


def test_an_acceptance_ends_it_until_one_of_them_is_corrected(desk):
    desk.post(invoices=f"{INVOICE}; 2020-03-31,Lake Gas,1000,201.00,X-9")
    desk.ledger("accept possible-double --reason 'Two deals'")
    assert not found(desk)
    desk.post("--correct", invoices="2020-03-31,Lake Gas,1000,202.00,X-9")
    assert len(found(desk)) == 1


def test_one_of_a_months_two_is_accepted_by_itself(desk):
    desk.post(invoices="; ".join([INVOICE] * 2 + ["2020-03-31,Wells,10,2.00,"] * 2))
    desk.ledger("accept possible-double --about Well --reason Partly", code=1)
    desk.ledger("accept possible-double --about wells --reason 'Two deliveries'")
    (standing,) = found(desk)
    assert "Lake Gas" in standing["message"]


def test_to_answer_that_both_count_is_to_accept_it_in_the_log(desk):
    desk.post(invoices=INVOICE)
    desk.post(f"--keeps {desk.position('purchases')}", invoices=INVOICE.replace("L-101", "X-9"))
    assert not found(desk)
    assert len(desk.ledger("log --kind acceptance --format csv").csv) == 1


def test_the_next_months_own_invoice_draws_no_advice_to_reverse_it(desk):
    desk.post(invoices=ESTIMATE)
    assert "reverse" not in desk.post(invoices="2020-04-30,Lake Gas,1000,200.00,7").err


@pytest.mark.parametrize("is_corrected_first", [False, True])
def test_a_reversed_invoice_offers_its_estimate_back(desk, is_corrected_first):
    desk.post(invoices=f"{ESTIMATE}; 2020-03-05,Lake Gas,100,20.00,6")
    estimate = desk.position("purchases", 0)
    desk.post(invoices=INVOICE.replace("200.00", "210.00"))
    if is_corrected_first:
        desk.post("--correct", invoices=INVOICE.replace("200.00", "211.00"))
    invoice = desk.position("purchases")
    assert f"--replaces {invoice}" in desk.ledger(f"reinstate {estimate} --reason No", code=1).err
    said = desk.ledger(f"reverse {invoice} --reason 'Not ours'").err
    assert f"reinstate position {estimate} " in said
    assert len(found(desk, "estimate-lost")) == 1
    for _ in range(2):
        desk.ledger(f"reinstate {estimate} --reason 'Still to come'")
    assert not found(desk, "estimate-lost")
    desk.close("2020-01", "2020-02", "2020-03", purchases="2020-01-15,A,1000,200.00;"
        "2020-02-15,A,1000,200.00; 2020-03-15,A,1000,200.00")  # fmt: skip
    march = desk.month("pgcva", "2020-03")
    assert (march["cost"], march["estimated"]) == ("420.00", "200.00")
    desk.ledger("verify")


def packs(desk):
    for month in ("2020-01", "2020-02", "2020-03"):
        desk.close(month, purchases=f"{month}-15,A,500,100.00")
    desk.ledger("audit-pack --fiscal-year 2020 --out pack.zip")
    return "The pack checks" in recheck.main(["pack.zip"])


@pytest.mark.parametrize("how", ["fee", "source", "month"])
def test_an_estimate_is_lost_too_if_only_a_fee_is_left_or_its_invoice_moves(desk, how):
    desk.post(invoices=ESTIMATE)
    desk.post(invoices=f"{INVOICE}; 2020-03-31,Lake Gas,0,5.00,F-1")
    invoice = desk.position("purchases", 1)
    if how == "fee":
        desk.ledger(f"reverse {invoice} --reason 'Not ours'")
    else:
        moved = INVOICE.replace(*(("Lake Gas", "Wells") if how == "source" else ("03-31", "07-31")))
        desk.post(f"--replaces {invoice}", invoices=moved)
    assert len(found(desk, "estimate-lost")) == 1
    assert packs(desk)


@pytest.mark.parametrize("credit_first", [True, False])
def test_a_credit_and_a_new_bill_are_no_double(desk, credit_first):
    credit = "2020-03-31,Lake Gas,-1000,-200.00,L-101-CR"
    rows = [credit, "2020-03-31,Lake Gas,1000,205.00,L-101-R"]
    for row in (INVOICE, *(rows if credit_first else rows[::-1])):
        desk.post(invoices=row)
    assert not found(desk)
    assert packs(desk)
    if not credit_first:
        desk.ledger(f"reverse {desk.position('purchases', 2)} --reason 'Never issued'")
        assert len(found(desk)) == 1


def test_a_reversal_that_outlives_its_estimate_is_found(desk):
    desk.post(invoices="2020-02-29,Lake Gas,1000,200.00,Accrual; 2020-03-01,Lake Gas,-1000,-200,JE")
    estimate, reversal = (desk.position("purchases", index) for index in (0, 1))
    invoice = "2020-02-29,Lake Gas,1010,202.00,7"
    assert "reversal-stranded" in desk.post(f"--replaces {estimate}", invoices=invoice).err
    assert packs(desk)
    desk.ledger(f"reverse {reversal} --reason 'Its estimate is out'")
    assert not found(desk, "reversal-stranded")
