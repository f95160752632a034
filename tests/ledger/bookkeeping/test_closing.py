from tests.notation import SETTINGS


def test_a_month_already_closed_changes_nothing(sample, tmp_path):
    before = (tmp_path / "ledger.db").read_bytes()
    assert "already closed" in sample("close-month 2012-03").err
    assert "already closed" in sample("close-month --through 2012-04").err
    assert (tmp_path / "ledger.db").read_bytes() == before


def test_months_close_in_order(desk):
    refusal = desk.ledger("close-month 2020-02", code=1).err
    assert "February 2020 cannot close before January 2020" in refusal


def test_a_month_ends_at_midnight_in_the_books_time_zone(desk, set_clock):
    desk.post(purchases="2020-01-15,A,1000,200.00", sales="2020-01,1000,0")
    set_clock("2020-02-01T04:59:59+00:00")
    assert "has not ended" in desk.ledger("close-month 2020-01", code=1).err
    assert "Nothing is due" in desk.ledger("close-month").err
    set_clock("2020-02-01T05:00:00+00:00")
    assert "Closed January 2020" in desk.ledger("close-month").out


def test_an_incomplete_month_names_everything_it_lacks(ledger, tmp_path):
    (tmp_path / "books.toml").write_text(SETTINGS)
    ledger("init books.toml")
    refusal = ledger("close-month", code=1).err
    lacks = [line[4:] for line in refusal.splitlines() if line.startswith("  - ")]
    assert lacks == ["purchases", "sales", "a reference price", "an interest rate"]


def test_the_unattended_job_closes_what_it_can_and_then_fails(desk):
    desk.post(purchases="2020-01-15,A,1000,250.00", sales="2020-01,1000,0; 2020-02,1000,0")
    result = desk.ledger("close-month", code=1)
    assert "179-27" in result.out
    assert "February 2020 cannot close" in result.err
    assert desk.ledger("status --format json").json["last_closed"] == "2020-01"


def test_a_regular_source_needs_a_row_until_a_row_of_zeros_ends_it(desk):
    desk.close("2020-01", purchases="2020-01-15,A,1000,200.00; 2020-01-31,Toll,0,30.00")
    desk.post(purchases="2020-02-15,A,1000,200.00", sales="2020-02,1000,0")
    assert '"Toll", a regular source' in desk.ledger("close-month 2020-02", code=1).err
    assert '"Toll"' in desk.ledger("status").out
    desk.post(purchases="2020-02-29,toll,0,0")
    desk.ledger("close-month 2020-02")
    desk.close("2020-03")


def test_a_source_is_regular_after_three_months_running(desk):
    desk.close("2020-01")
    for month in ("2020-02", "2020-03", "2020-04"):
        assert '"B"' not in desk.ledger("status").out
        desk.close(month, purchases=f"{month}-15,A,1000,200.00; {month}-15,B,10,2.00")
    desk.post(purchases="2020-05-15,A,1000,200.00", sales="2020-05,1000,0")
    assert '"B", a regular source' in desk.ledger("close-month 2020-05", code=1).err


def test_transport_is_needed_once_its_reference_is_in_force(desk):
    desk.close("2020-01", rates="2020-02-01,,,,0.02")
    desk.post(purchases="2020-02-15,A,1000,200.00", sales="2020-02,1000,0")
    assert "- transport" in desk.ledger("close-month 2020-02", code=1).err


def test_transport_with_no_reference_is_never_dropped_in_silence(desk):
    desk.post(purchases="2020-01-15,A,1,0.20", sales="2020-01,1,0", transport="2020-01-31,U,9,1.00")
    assert "a transport reference rate" in desk.ledger("close-month 2020-01", code=1).err


def test_a_quarters_end_warns_if_the_next_order_is_not_posted(desk):
    desk.close("2020-01", "2020-02")
    desk.post(purchases="2020-03-15,A,1000,200.00", sales="2020-03,1000,0")
    assert (
        "no rate order is posted for 2020-04-01" in desk.ledger("close-month 2020-03 --dry-run").err
    )
    desk.post(rates="2020-04-01,0.21,,,")
    assert desk.ledger("close-month 2020-03").err == ""


def test_a_close_warns_of_a_unit_cost_far_from_the_reference_price(desk):
    desk.post(purchases="2020-01-15,A,1000,20000.00", sales="2020-01,1000,0")
    assert "cost $20.000000 per m³, far from" in desk.ledger("close-month 2020-01").err


def test_a_dry_run_prints_the_entries_and_books_nothing(desk):
    desk.post(purchases="2020-01-15,A,1000,250.00", sales="2020-01,1000,0")
    preview = desk.ledger("close-month 2020-01 --dry-run --format csv")
    assert desk.ledger("status --format json").json["last_closed"] is None
    assert "Seal" not in preview.text
    assert desk.ledger("close-month 2020-01 --format csv").out == preview.out
    assert preview.csv[0]["debit"] == "50.00"
