"""A workbook is known by its rows, whatever it is saved as."""

import pytest

from ledger.remedies import Step

WELLS = "2020-01-31,Wells,150,30.00,N1"
ACCRUAL, INVOICE = "2020-01-31,Parkway,1190,214.00,To come", "2020-01-31,Parkway,1200,216.00,P-88"


def january(desk):
    desk.post(sales="2020-01,1000,0")
    desk.ledger("close-month 2020-01")
    month = desk.month("pgcva", "2020-01")
    return month["volume_m3"], month["cost"]


def test_a_row_that_was_overtyped_is_asked_about_and_replaced(desk):
    desk.post(invoices=f"{WELLS}; {ACCRUAL}")
    accrual, later = desk.position("purchases"), f"{WELLS}; {INVOICE}; 2020-02-29,Wells,140,28,N2"
    question = desk.post(invoices=later, code=1).err
    assert f"row 3: is new, and is like position {accrual}" in question
    desk.post(f"--replaces {accrual}", invoices=later)
    assert january(desk) == ("1350", "246.00")


def test_both_may_count_and_it_is_then_not_asked_again(desk):
    desk.post(invoices=f"{WELLS}; {ACCRUAL}")
    desk.post(f"--keeps {desk.position('purchases')}", invoices=f"{WELLS}; {INVOICE}")
    desk.post(invoices=f"{WELLS}; {INVOICE}")
    assert january(desk) == ("2540", "460.00")


def test_a_further_invoice_or_an_export_that_starts_later_is_not_asked_about(desk):
    desk.post(invoices="; ".join(f"2020-01-0{day},A,100,2{day}.00,{day}" for day in (1, 2, 3)))
    assert desk.post(invoices="2020-01-03,A,100,23.00,3; 2020-01-04,A,100,24.00,4").err == ""
    assert desk.post(invoices="2020-01-05,A,100,25.00,5").err == ""


def test_a_deleted_row_is_pointed_out_under_any_name(desk):
    desk.post(invoices=f"{WELLS}; {ACCRUAL}")
    assert desk.post(invoices=WELLS).offers(Step.REVERSE, desk.position("purchases"))


def test_a_posted_row_that_is_now_marked_void_is_asked_about(desk, tmp_path):
    desk.post(invoices=f"{WELLS}; {INVOICE}")
    (file := tmp_path / "later.csv").write_text(
        f"date,source,volume_m3,cost,reference,status\n{WELLS},Paid\n{INVOICE},Void\n"
    )
    position = desk.position("purchases")
    assert desk.ledger("post", file, code=1).offers(Step.REVERSE, position)
    desk.ledger(f"reverse {position} --reason Void")
    desk.ledger("post", file)
    assert january(desk) == ("150", "30.00")


def test_zeros_in_front_of_an_invoice_number_do_not_make_another_invoice(desk):
    for reference in ("004417", "4417"):
        desk.post(invoices=f"2020-01-31,A,1000,200.00,{reference}")
    assert january(desk) == ("1000", "200.00")


def test_a_row_that_corrects_its_own_invoice_is_not_taken_for_another(desk):
    desk.post(invoices=f"{WELLS}; 2020-01-31,Wells,160,32.00,N2")
    desk.post("--correct", invoices="2020-01-31,Wells,150,31.00,N1")
    assert january(desk) == ("310", "63.00")


def test_a_month_that_is_unchanged_is_still_looked_at_for_repeats(desk):
    desk.post(invoices=WELLS)
    later = desk.post(invoices=f"{WELLS}; {WELLS.replace('2020-01', '2020-05')}")
    assert "repeats the figures of position" in later.err


def test_a_file_of_corrections_alone_has_lost_no_rows(desk):
    desk.post(invoices=f"{WELLS}; {INVOICE}")
    assert desk.post("--correct", invoices=INVOICE.replace("216", "215")).err == ""


@pytest.mark.parametrize(
    ("title", "fill", "first", "second", "figure", "expected"),
    [
        ("volume,cost USD", "exchange_rate", "1.35", "1.34", "cost", ["135.00", "134.00"]),
        ("GJ,cost", "heat_value", "40", "32", "volume_m3", ["20000", "25000"]),
    ],
)
def test_this_months_answer_does_not_reprice_a_posted_row(
    desk, title, fill, first, second, figure, expected
):
    path = desk.folder / "growing.csv"
    path.write_text(f"date,source,{title}\n2020-01-31,A,800,100\n")
    desk.ledger(f"post growing.csv --fill {fill}={first}")
    desk.ledger("post growing.csv")
    path.write_text(f"{path.read_text()}2020-02-29,A,800,100\n")
    desk.ledger(f"post growing.csv --correct --fill {fill}={second}")
    desk.post(sales="2020-01,1000,0; 2020-02,1000,0")
    desk.ledger("close-month --through 2020-02")
    assert [desk.month("pgcva", month)[figure] for month in ("2020-01", "2020-02")] == expected
