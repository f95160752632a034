"""Correcting closed months."""

import pytest

from tests.notation import LATE, SETTINGS, Desk, balance


def test_a_late_repricing_is_caught_up_with_its_interest(sample):
    formats = ("table", "csv", "json", "beancount")
    journals = [sample(f"journal --to 2012-04 --format {f}").out for f in formats]
    sample("post --correct --reason Repriced", LATE / "repriced.csv")
    assert balance(sample, "PGCVA") == ("150340.56", "-44776.99", "105563.57")
    assert balance(sample, "PGCVA", "--restated") == ("107662.90", "-45044.29", "62618.61")

    sample("post", LATE / "may-purchases.csv", LATE / "may-sales.csv")
    sample("close-month 2012-05")
    may = sample("schedule pgcva --format csv").csv[-1]
    assert (may["catch_up_principal"], may["catch_up_interest"]) == ("-42677.66", "-267.30")
    assert (may["variance"], may["monthly_interest"]) == ("-8122.32", "131.89")
    for basis in ("", "--restated"):
        assert balance(sample, "PGCVA", basis) == ("99540.58", "-44912.40", "54628.18")
    assert [sample(f"journal --to 2012-04 --format {f}").out for f in formats] == journals
    may_entries = sample("journal --from 2012-05 --format csv").csv
    principal = [row["period"] for row in may_entries if row["account_number"] == "179-27"]
    assert principal == ["2011-10", "2011-11", "2011-12", "2012-05"]
    sample("verify")


def test_a_dry_run_shows_the_dollars_and_changes_nothing(sample, tmp_path):
    before = (tmp_path / "ledger.db").read_bytes()
    preview = sample("post --correct --dry-run --format json", LATE / "repriced.csv")
    assert preview.json["effects"] == [
        {
            "account": "PGCVA",
            "principal": "-42677.66",
            "interest": "-267.30",
            "balance": "-42944.96",
        }
    ]
    assert (tmp_path / "ledger.db").read_bytes() == before


def test_changing_a_closed_month_needs_a_reason(sample):
    refusal = sample("post --correct --reason ' '", LATE / "repriced.csv", code=1).err
    assert "October 2011, which is closed" in refusal
    assert sample("status --format json").json["corrections_waiting"] is False


def test_a_late_rate_order_changes_the_revaluation_of_the_month_before(desk):
    desk.close("2020-01", sales="2020-01,400,0")
    assert "January 2020, which is closed" in desk.post(rates="2020-02-01,0.25,,,", code=1).err
    desk.post("--reason Late", rates="2020-02-01,0.25,,,")
    desk.close("2020-02")
    assert desk.entries("2020-02", "catch-up for 2020-01") == ["Dr 623 Cr 179-35 30.00"]
    assert desk.month("gpra", "2020-02")["monthly_interest"] == "0.30"


def test_a_corrected_volume_moves_later_revaluations(desk):
    desk.close("2020-01", "2020-02", rates="2020-03-01,0.30,,,")
    desk.post("--correct --reason Meter", sales="2020-01,900,0")
    desk.close("2020-03")
    march = desk.month("gpra", "2020-03")
    shown = [march[k] for k in ("catch_up_inventory_m3", "inventory_m3", "catch_up_principal")]
    assert shown == ["100", "100", "10.00"]


def test_a_corrected_interest_rate_changes_every_account(desk):
    desk.close("2020-01", purchases="2020-01-15,A,1000,300.00", expenses="2020-01-05,EB-1,500.00")
    desk.close("2020-02")
    effects = desk.post("--correct --reason Typo --format json", interest="2020-01-01,6").json
    assert {e["account"]: e["interest"] for e in effects["effects"]} == {
        "PGCVA": "0.50",
        "REDA": "2.50",
    }


def test_a_corrected_opening_balance_is_caught_up_against_the_usual_offsets(ledger, tmp_path):
    desk = Desk(ledger, tmp_path).open("[opening.pgcva]\nprincipal = 1000\ninterest = 0\n")
    desk.close("2020-01")
    (tmp_path / "books.toml").write_text(
        SETTINGS + "[opening.pgcva]\nprincipal = 100\ninterest = 0"
    )
    assert "principal is 100.00 here and 1,000.00 there" in ledger("post books.toml", code=1).err
    ledger("post books.toml --correct --reason Typo")
    desk.close("2020-02")
    assert desk.entries("2020-02", "catch-up") == [
        "Dr 179-27 Cr 623 900.00",
        "Dr 179-28 Cr 323 9.00",
    ]
    assert desk.balance("PGCVA", "--as-of 2019-12-31")[0] == "1000.00"
    assert desk.balance("PGCVA", "--as-of 2019-12-31 --restated")[0] == "100.00"
    assert desk.balance("PGCVA") == ("100.00", "2.00", "102.00")


def test_before_any_close_a_corrected_opening_balance_makes_no_entry(desk, tmp_path):
    (tmp_path / "books.toml").write_text(SETTINGS + "[opening.gpra]\nprincipal = 0\ninterest = 7")
    desk.ledger("post books.toml --correct")
    desk.close("2020-01")
    assert desk.entries("2020-01") == []
    assert desk.balance("GPRA") == ("0.00", "7.00", "7.00")


def test_an_opening_balance_moved_to_the_right_account_leaves_the_wrong_one(ledger, tmp_path):
    desk = Desk(ledger, tmp_path).open("[opening.reda]\nprincipal = -100\ninterest = 0\n")
    desk.close("2020-01")
    (tmp_path / "books.toml").write_text(
        SETTINGS + "[opening.gpra]\nprincipal = -100\ninterest = 0"
    )
    ledger("post books.toml --correct --reason 'Wrong account'")
    assert [desk.balance(code, "--restated")[2] for code in ("REDA", "GPRA")] == ["0.00", "-101.00"]


def test_only_opening_balances_can_change_in_the_books_file(desk, tmp_path):
    (tmp_path / "books.toml").write_text(SETTINGS.replace("= 3", "= 9"))
    assert (
        'fiscal_year_end_month is "9" here' in desk.ledger("post books.toml --correct", code=1).err
    )


@pytest.mark.parametrize(
    ("kind", "lack"),
    [
        ("purchases", "purchases"),
        ("sales", "sales"),
        ("rates", "a reference price"),
        ("interest", "an interest rate"),
    ],
)
def test_a_reversal_cannot_leave_a_closed_month_incomplete(desk, kind, lack):
    desk.close("2020-01")
    refusal = desk.ledger(f"reverse {desk.position(kind)} --reason Oops", code=1).err
    assert f"January 2020, which is closed, without {lack}" in refusal


def test_a_reversed_expense_is_taken_back_with_its_interest(desk):
    desk.close("2020-01", expenses="2020-01-05,EB-1,500.00")
    desk.close("2020-02")
    desk.ledger(f"reverse {desk.position('expenses')} --reason 'Not ours'")
    desk.close("2020-03")
    assert desk.entries("2020-03") == ["Dr 130 Cr 179-21 500.00", "Dr 323 Cr 179-22 5.00"]
    assert desk.balance("REDA") == ("0.00", "0.00", "0.00")


def test_only_a_fact_in_force_can_be_reversed(desk):
    desk.close("2020-01", expenses="2020-01-05,EB-1,500.00")
    expense, accrual = desk.position("expenses"), desk.position("accrual")
    desk.ledger(f"reverse {expense} --reason Once")
    for position, cause in (
        (expense, "already reversed"),
        (accrual, "not a posted fact"),
        (999, "no position"),
    ):
        assert cause in desk.ledger(f"reverse {position} --reason Again", code=1).err


def test_a_transport_reference_posted_by_mistake_has_a_way_back(desk):
    desk.post("--correct", rates="2020-01-01,0.20,0,0,0.02")
    desk.post(purchases="2020-01-15,A,1000,200.00", sales="2020-01,1000,0")
    assert "correct its row to leave that out" in desk.ledger("close-month 2020-01", code=1).text
    desk.post(transport="2020-01-15,Pipe,1000,25.00")
    desk.ledger("close-month 2020-01")
    without = {"rates": "2020-01-01,0.20,0,0,"}
    assert "correct it to zeros" in desk.post("--correct --reason Slip", code=1, **without).text
    desk.post("--correct --reason Slip", transport="2020-01-15,Pipe,0,0")
    desk.post("--correct --reason Slip", **without)
    desk.close("2020-02")
    assert desk.balance("PGTVA") == ("0.00", "0.00", "0.00")
