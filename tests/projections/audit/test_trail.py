"""`log`, `explain` and `changes`."""

import getpass
from hashlib import sha256

import pytest

from ledger.remedies import Step
from tests.notation import LATE
from tests.terminal import SAMPLE


@pytest.fixture
def repriced(sample):
    sample.before = sample("status --format json").json["position"]
    sample("post --correct --reason 'Board letter'", LATE / "repriced.csv")
    return sample


def test_a_fact_carries_who_why_and_where_from(repriced):
    rows = repriced("log --account pgcva --month 2011-10 --kind purchases --format json").json
    old, new = rows[0], rows[-1]
    assert (old["file"], old["row"], old["replaced_by"]) == ("purchases.csv", 15, new["position"])
    assert old["file_sha256"] == sha256((SAMPLE / "purchases.csv").read_bytes()).hexdigest()
    assert (new["author"], new["reason"], new["row"]) == (getpass.getuser(), "Board letter", 2)


def test_the_log_filters_by_person(sample, monkeypatch):
    monkeypatch.setenv("LOGNAME", "night-job")
    sample("post", LATE / "may-sales.csv")
    rows = sample("log --author Night-Job --format csv").csv
    assert [row["kind"] for row in rows] == ["sales", "command"]


def test_a_misspelt_filter_is_refused_rather_than_matching_nothing(sample):
    assert 'Did you mean "purchases"?' in sample("log --kind purchase", code=1).err
    assert 'Did you mean "PGCVA"?' in sample("log --account pgcv", code=1).err


def test_explain_gives_each_formula_with_its_operands(sample):
    result = sample("explain pgcva 2011-07 --format json").json
    workings = [step["working"] for step in result["steps"]]
    assert workings[1].endswith("(reference price 0.210990 − 0.218442) × 1,680,108 m³ = -12,520.16")
    assert workings[2] == "opening principal -144,869.93 × 1.47% ÷ 12 = -177.47"
    places = {(fact["file"], fact["row"]) for fact in result["facts"] if fact["kind"] != "opening"}
    purchases = {("purchases.csv", row) for row in (2, 3, 4, 5)}
    assert places == {("rates.csv", 2), ("interest.csv", 2), *purchases}


def test_explain_traces_a_revaluation_to_both_rate_orders(sample):
    result = sample("explain gpra 2012-03 --format json").json
    working = (
        "(next month's price 0.184054 − 0.201212) × closing inventory -1,851,031 m³ = 31,759.99"
    )
    assert working in [step["working"] for step in result["steps"]]
    assert [fact["row"] for fact in result["facts"] if fact["kind"] == "rates"] == [4, 5]


def test_explain_follows_a_correction_from_waiting_to_booked(repriced):
    # 407,731.02 for 1,820,197 m³ is 0.224004; (0.206383 - 0.224004) × 1,820,197 = -32,073.69.
    def correction():
        (row,) = repriced("explain pgcva 2011-10 --format json").json["corrections"]
        assert row["working"].endswith("= -32,073.69, less -14,588.88 already booked")
        return row["step"]

    assert "waiting for the next close" in correction()
    repriced("post", LATE / "may-purchases.csv", LATE / "may-sales.csv")
    repriced("close-month 2012-05")
    assert "caught up in 2012-05" in correction()


@pytest.mark.parametrize(
    ("account", "month", "kind"),
    [
        ("pgtva", "2024-01", "transport"),
        ("reda", "2024-02", "expenses"),
        ("gcdrva", "2024-09", "targets"),
        ("gcdrva", "2024-09", "collections"),
        ("riders", "2024-04", "dispositions"),
        ("riders", "2024-05", "collections"),
        ("ufgva", "2023-12", "adjustments"),
    ],
)
def test_every_account_explains_itself(made_up, account, month, kind):
    result = made_up(f"explain {account} {month} --format json").json
    assert f"{kind}.csv" in [fact["file"] for fact in result["facts"]]


def test_an_open_month_has_nothing_to_explain(sample):
    result = sample("explain pgcva 2012-05", code=1)
    assert "not among the closed months" in result.err
    assert result.offers(Step.PREVIEW_CLOSE)


def test_changes_tell_what_was_posted_and_what_it_moved(repriced):
    result = repriced(f"changes --since {repriced.before} --format json").json
    assert [event["kind"] for event in result["events"]] == ["purchases"] * 3 + ["reversal"] * 3
    assert {event["reason"] for event in result["events"]} == {"Board letter"}
    assert result["balances"] == [
        {
            "account": "PGCVA",
            "before": "105563.57",
            "corrections": "-42944.96",
            "later_months": "0.00",
            "after": "62618.61",
            "not_yet_booked": "-42944.96",
        }
    ]


def test_changes_since_before_the_log_began_are_everything(sample):
    events = sample("changes --since 2000-01-01 --format csv").csv
    assert sum(event["kind"] == "purchases" for event in events) == 42


def test_status_shows_the_waiting_catch_up(repriced):
    status = repriced("status --format json").json
    assert (status["last_closed"], status["gas_supply_charge"]) == ("2012-04", "0.181045")
    assert [(row["principal"], row["interest"]) for row in status["waiting"]] == [
        ("-42677.66", "-267.30")
    ]


def test_each_catch_up_is_less_what_its_own_order_and_period_had_booked(desk):
    orders = "2020-01-01,PGCVA,-1200.00,0,12,EB-1; 2020-01-01,GPRA,-2400.00,0,12,EB-2"
    desk.close("2020-01", dispositions=orders)
    desk.close("2020-02")
    for month, percent in (("2020-03", 6), ("2020-04", 3)):
        desk.post("--correct --reason Misread", interest=f"2020-01-01,{percent}")
        desk.close(month)
    later = desk.ledger("explain riders 2020-02 --format json").json["corrections"]
    assert [row["working"].split(" = ")[1] for row in later] == [
        "-6.00, less -12.00 already booked",
        "-12.00, less -24.00 already booked",
        "-3.00, less -6.00 already booked",
        "-6.00, less -12.00 already booked",
    ]


def test_status_says_that_its_seal_is_not_verified(sample):
    assert "as stored, and not verified" in sample("status").text
    assert sample("status --format json").json["is_verified"] is False
