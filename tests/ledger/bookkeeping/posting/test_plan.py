"""What is new, what is skipped, and what would count twice."""

import pytest

from ledger.remedies import Step


def cost_of_january(desk):
    desk.post(sales="2020-01,1000,0")
    desk.ledger("close-month 2020-01")
    return desk.month("pgcva", "2020-01")["cost"]


def counts(result):
    return [(file["new"], file["skipped"]) for file in result.json["files"]]


def test_a_file_posted_twice_is_skipped_and_leaves_no_event(desk):
    rows = "2020-01-10,A,1000,200.00; 2020-01-20,B,500,100.00"
    assert counts(desk.post("--format json", purchases=rows)) == [(2, 0)]
    log = desk.ledger("log --format csv").out
    assert counts(desk.post("--format json", purchases=rows)) == [(0, 2)]
    assert desk.ledger("log --format csv").out == log


def test_two_identical_lines_in_one_file_both_count(desk):
    for _ in range(2):
        desk.post(purchases="2020-01-10,A,1000,200.00; 2020-01-10,A,1000,200.00")
    assert cost_of_january(desk) == "400.00"


def test_the_same_rows_in_two_files_of_one_command_count_once(desk):
    files = [desk.file("purchases", "2020-01-10,A,1000,200.00") for _ in range(2)]
    assert counts(desk.ledger("post --format json", *files)) == [(1, 0), (0, 1)]


def test_two_files_that_disagree_are_refused_even_with_correct(desk):
    files = [desk.file("purchases", f"2020-01-10,A,1000,{cost}") for cost in (200, 210)]
    assert "Post only the file that is right" in desk.ledger("post --correct", *files, code=1).err


def test_a_re_export_with_an_earlier_invoice_added_posts_just_that_one(desk):
    desk.post(invoices="2020-01-20,A,1000,200.00,7")
    again = desk.post("--format json", invoices="2020-01-05,A,10,2.00,6; 2020-01-20,A,1000,200,7")
    assert counts(again) == [(1, 1)]
    assert cost_of_january(desk) == "202.00"


def test_names_that_differ_in_case_or_spacing_are_one_name(desk):
    desk.post(invoices="2020-01-10,Local Production (A),1000,200.00,INV 7")
    rows = "2020-01-10,LOCAL  production(a),1000,200.00,inv7; 2020-01-11,local production (a),5,1,8"
    assert counts(desk.post("--format json", invoices=rows)) == [(1, 1)]
    cost_of_january(desk)
    supply = desk.ledger("schedule supply --format csv").csv
    assert [(row["source"], row["cost"]) for row in supply] == [("Local Production (A)", "201.00")]


def test_a_changed_row_is_refused_by_its_field_unless_corrected(desk):
    desk.post(purchases="2020-01-10,A,1000,200.00")
    refusal = desk.post(purchases="2020-01-10,A,1000,210.00", code=1).err
    assert "row 2: differs from position" in refusal
    assert "cost is 210.00 here and 200.00 there" in refusal
    desk.post("--correct", purchases="2020-01-10,A,1000,210.00")
    assert cost_of_january(desk) == "210.00"


def test_one_bad_row_stops_every_file_and_all_bad_rows_are_listed(desk):
    log = desk.ledger("log --format csv").out
    refusal = desk.post(
        sales="2020-01,1000,0",
        purchases="2020-01-10,A,1000,1.2.3; 2019-12-31,A,1,0.20; 2020-01-12,A,1000,200.00",
        interest="2020-01-01,11",
        adjustments="2020-01-31,PGCVAA,1.00,0,Why",
        collections="2020-01,EB-7,5.00",
        code=1,
    ).err
    for cause in ("1.2.3", "before the books open", "is 11 here", 'mean "PGCVA"', '"EB-7" has no'):
        assert cause in refusal
    assert refusal.endswith("Nothing was posted.\n")
    assert desk.ledger("log --format csv").out == log


def test_sales_take_one_row_a_month(desk):
    assert "row 3: repeats row 2" in desk.post(sales="2020-01,9,0; 2020-01,9,0", code=1).err


def test_an_estimate_and_its_invoice_never_both_count(desk):
    desk.post(purchases="2020-01-31,A,1000,200.00")
    estimate = desk.position("purchases")
    refusal = desk.post(invoices="2020-01-31,A,1010,205.00,7", code=1).err
    assert f"--replaces {estimate}" in refusal
    for _ in range(2):  # The second is a rerun, as after a crash.
        desk.post(f"--replaces {estimate}", invoices="2020-01-31,A,1010,205.00,7")
    assert (
        "already reversed"
        in desk.post(f"--replaces {estimate}", invoices="2020-01-30,A,1,1,8", code=1).err
    )
    assert cost_of_january(desk) == "205.00"


def test_one_line_of_an_invoice_can_be_replaced(desk):
    desk.post(invoices="2020-01-31,A,1000,200.00,7; 2020-01-31,A,0,30.00,7")
    desk.post(f"--replaces {desk.position('purchases')}", invoices="2020-01-31,A,0,33.00,7")
    assert cost_of_january(desk) == "233.00"


def test_replacing_needs_a_new_row_of_the_same_kind(desk):
    desk.post(purchases="2020-01-31,A,1000,200.00")
    refusal = desk.post(f"--replaces {desk.position('purchases')}", sales="2020-01,1,0", code=1)
    assert "no new row of purchases" in refusal.err


@pytest.mark.parametrize("withdraw", ["reverse", "correct"])
def test_an_old_file_revives_nothing_unless_asked(desk, withdraw):
    old = "2020-01-10,A,1000,200.00; 2020-01-20,B,500,100.00"
    desk.post(purchases=old)
    if withdraw == "reverse":
        desk.ledger(f"reverse {desk.position('purchases')} --reason Wrong")
    else:
        desk.post("--correct", purchases="2020-01-20,B,500,111.00")
    again = desk.post(purchases=old).text
    assert "Nothing new to post" in again
    assert "Skipped 1 row posted before and since reversed or replaced" in again
    assert "row 3: had been reversed or replaced" in desk.post("--correct", purchases=old).err
    assert cost_of_january(desk) == "300.00"


def test_correcting_one_row_of_an_old_file_never_undoes_another_correction(desk):
    desk.post(purchases="2020-01-10,A,1000,200.00; 2020-01-20,B,500,100.00")
    desk.post("--correct", purchases="2020-01-20,B,500,111.00")
    old_file = "2020-01-10,A,1000,200.50; 2020-01-20,B,500,100.00"
    assert (
        "row 3: was reversed or replaced" in desk.post("--correct", purchases=old_file, code=1).err
    )
    assert cost_of_january(desk) == "311.00"


def test_a_row_that_has_left_its_file_is_pointed_out(desk):
    book = desk.file("purchases", "2020-01-10,A,1000,200.00; 2020-01-20,B,500,100.00")
    desk.ledger("post", book)
    moved = desk.position("purchases")
    book.write_text(book.read_text().replace("20,B,500,100", "21,C,400,85"))
    assert desk.ledger("post", book).offers(Step.REVERSE, moved)
    said = desk.ledger(f"reverse {moved} --reason Moved").text
    assert "Purchase from B on 2020-01-20: 500 m³ for 100.00" in said
    assert desk.ledger("post", book).err == ""


def test_an_invoice_moved_to_the_next_month_is_pointed_out(desk):
    desk.post(invoices="2020-01-31,A,1000,200.00,INV-7")
    assert "repeats the figures" in desk.post(invoices="2020-02-01,A,1000,200.00,inv-7").err
    assert desk.post(invoices="2020-03-01,A,1000,200.00,INV-8").err == ""


def test_a_fact_cannot_be_replaced_by_itself(desk):
    desk.post(purchases="2020-01-10,A,1000,200.00")
    rows = "2020-01-10,A,1000,200.00; 2020-01-11,B,5,1.00"
    refusal = desk.post(f"--replaces {desk.position('purchases')}", purchases=rows, code=1)
    assert "Check the position" in refusal.err


def test_a_collection_needs_its_order_in_force(desk):
    desk.post(dispositions="2020-02-01,REDA,-90.00,0,12,EB-1", targets="2020,EB-2,50.00")
    early = desk.post(collections="2020-01,EB-1,5.00", code=1).err
    assert 'row 2: order "EB-1" has no disposition in force in January 2020' in early
    assert "no target for fiscal 2021" in desk.post(collections="2020-04,EB-2,5.00", code=1).err
    desk.post(collections="2020-02,eb-1,5.00; 2020-03,EB-2,5.00")
    stranding = desk.ledger(f"reverse {desk.position('dispositions')} --reason Oops", code=1)
    assert "strand the collections of February 2020" in stranding.err


def test_clearing_riders_names_the_earlier_order(desk):
    assert "from_order" in desk.post(dispositions="2020-01-01,RIDERS,5,0,12,EB-2", code=1).err


@pytest.mark.parametrize(
    ("rows", "warning"),
    [
        ({"purchases": "2020-01-11,Parkway,1000,20000.00"}, "far from the reference price"),
        ({"purchases": "2020-01-11,Parkway,1000,2.00"}, "far from the reference price"),
        ({"purchases": "2020-01-11,Parkway,1000,200.00"}, "repeats the figures of position"),
        ({"purchases": "2020-01-11,Parkwya,10,2.00"}, 'supplied before. Did you mean "Parkway"?'),
        ({"purchases": "2099-01-11,Parkway,10,2.00"}, "January 2099 has not begun"),
        ({"purchases": "2020-01-11,Parkway,10,-2.00"}, "opposite signs"),
        ({"purchases": "2020-01-11,Parkway,10,2; 2020-01-11,Parkway,10,2"}, "same as row 2"),
        ({"purchases": "2020-01-11,Parkway,10,2.00"}, "there was no posted row to replace"),
        ({"sales": "2020-01,3141595,0; 2020-02,3142,0"}, "not thousands"),
        ({"rates": "2020-01-01,,,,0.02"}, "reference_price: is blank"),
    ],
)
def test_a_likely_mistake_draws_a_warning(desk, rows, warning):
    assert desk.post(purchases="2020-01-10,Parkway,1000,200.00").err == ""
    assert warning in desk.post("--correct", **rows).err


def test_a_disposition_with_the_wrong_sign_draws_a_warning(desk):
    desk.close("2020-01", expenses="2020-01-05,EB-1,300.00")
    assert "opposite sign" in desk.post(dispositions="2020-02-01,REDA,300,0,12,EB-2").err


def test_the_largest_figure_that_the_limit_names_is_taken(desk):
    desk.post(purchases="2020-01-15,A,99999999999,99999999999")
    refused = desk.post(purchases="2020-01-16,A,100000000000,1", code=1)
    assert "must be under 100,000,000,000" in refused.text


def test_a_month_too_large_to_add_up_is_refused(desk):
    rows = "; ".join(f"2020-01-10,Source {number},90000000000,1.00" for number in range(12))
    assert "Check the units" in desk.post(purchases=rows, code=1).err


def test_post_shows_what_it_understood(desk):
    result = desk.post("--format csv", purchases="2020-01-10,A,1000,200.00; 2020-03-02,A,50,9.50")
    shown = [result.csv[0][k] for k in ("kind", "first_month", "last_month", "volume_m3", "amount")]
    assert shown == ["purchases", "2020-01", "2020-03", "1050", "209.50"]


def test_a_line_deleted_from_a_corrected_invoice_in_a_workbook_that_grows(desk):
    def post(*lines, options="", code=0):
        desk.file("invoices", ";".join(lines)).replace("workbook.csv")
        return desk.ledger(f"post workbook.csv {options}", code=code)

    first, second = "2020-01-15,A,1000,200.00,INV-1", "2020-01-15,A,0,30.00,INV-1"
    later = "2020-01-20,B,500,100.00,INV-2"
    post(first, second)
    post(first, second.replace("30.00", "40.00"), options="--correct")
    assert post(first, later, code=1).offers(Step.CORRECT)
    post(first, later, options="--correct")
    desk.post(sales="2020-01,1500,0")
    desk.ledger("close-month 2020-01")
    assert desk.balance("PGCVA")[0] == "0.00"  # 1,500 m³ at 0.20 is the 300.00 paid.


def test_two_orders_may_set_different_rates_for_one_date_and_each_is_corrected_alone(desk):
    price, percent = "2020-04-01,0.25,,,", "2020-04-01,,,1.5,"
    for row in (price, percent, price, percent):
        desk.post(rates=row)
    desk.post(rates="2020-04-01,0.26,,,", code=1)
    desk.post("--correct", rates="2020-04-01,0.26,,,")
    status = desk.ledger("status --as-of 2020-04-01 --format json").json
    assert (status["reference_price"], status["ufg_percent"]) == ("0.260000", "1.5")
