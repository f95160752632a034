"""The two commands that read the books: `rider`, and `bill --supply-from-books`."""

from pathlib import Path

import pytest

from ledger.host.command_line import how_to
from ledger.remedies import Step
from tests.terminal import SAMPLE

OPENING = """
[opening.pgtva]
principal = 3900.00
interest = 100.00

[opening.reda]
principal = -60000.00
interest = -1200.00
"""
CLASSES = "rate,customers,volume_m3,reda_percent\n1,700,900000,50\n3,3,300000,50\n"
RIDER = "rider classes.csv --account pgtva --account REDA --months 12"
WRITE = f"{RIDER} --dispositions approved.csv --order EB-2011-0001 --effective"


@pytest.fixture(autouse=True)
def _books(ledger):
    Path("books.toml").write_text((SAMPLE / "books.toml").read_text() + OPENING)
    Path("classes.csv").write_text(CLASSES)
    ledger("init books.toml")
    ledger(
        "post", *(SAMPLE / f"{kind}.csv" for kind in ("rates", "interest", "purchases", "sales"))
    )


def test_a_rider_clears_several_accounts_together(ledger):
    result = ledger(f"{RIDER} --format json").json
    assert [row["rider"] for row in result["riders"]] == ["3.29", "822.22"]
    assert (result["to_collect"], result["uncollected"]) == ("57200.00", "-35.92")
    assert [row["rider"] for row in ledger(f"{RIDER} --per m3 --format csv").csv] == [
        "0.030667",
        "0.098667",
    ]


def test_a_rider_takes_the_balances_at_its_date(ledger):
    ledger("close-month --through 2011-08")
    result = ledger(f"{RIDER} --as-of 2011-08-15 --format json").json
    # July's interest at 1.47% is 73.50 on the REDA, less 4.78 on the PGTVA.
    assert (result["as_of"], result["to_collect"]) == ("2011-07-31", "57268.72")


def test_the_dispositions_post_and_move_the_balances_to_riders(ledger):
    ledger(f"{WRITE} 2011-07")
    assert Path("approved.csv").read_text().splitlines() == [
        "effective,account,principal,interest,months,order",
        "2011-07-01,PGTVA,3900.00,100.00,12,EB-2011-0001",
        "2011-07-01,REDA,-60000.00,-1200.00,12,EB-2011-0001",
    ]
    ledger("post approved.csv")
    assert "Do not clear it twice" in ledger(RIDER).text
    ledger("close-month 2011-07")
    principal = {row["account"]: row["principal"] for row in ledger("balances --format csv").csv}
    assert [principal[code] for code in ("PGTVA", "REDA", "RIDERS")] == [
        "0.00",
        "0.00",
        "-56100.00",
    ]


def test_a_rider_that_cannot_be_made_writes_nothing(ledger):
    for command, code, message in (
        (f"{WRITE} 2011-06", 1, "Start it in 2011-07 or later"),
        (f"{WRITE} 2011-07 --account RIDERS", 1, how_to(Step.NAME_REMAINDER)),
        (f"{WRITE} 2011-07 --account READ", 1, 'no account "READ"'),
        (f"{WRITE} 2011-07 --dispositions classes.csv", 2, "a file of its own"),
        (f"{RIDER} --dispositions approved.csv", 2, "together"),
        ("rider classes.csv --account GCDRVA --months 6", 1, "nothing to clear in GCDRVA"),
    ):
        assert message in ledger(command, code=code).text
    assert not Path("approved.csv").exists()


def test_a_bill_can_take_its_supply_charge_from_the_books(ledger):
    bill = "bill --tariffs nrg --rate 1 --m3 100 --supply-from-books --format json --month"
    assert ledger(bill, "2012-04").json["gas_supply_charge"] == "0.181045"
    assert "no reference price for May 2011" in ledger(bill, "2011-05", code=1).text


def test_a_misspelt_column_of_shares_is_not_passed_over_in_silence(ledger):
    Path("classes.csv").write_text(CLASSES.replace("reda_percent", "read_percent"))
    assert "read_percent" in ledger(RIDER, code=None).err


def test_a_rider_warns_of_corrections_that_it_leaves_out(ledger):
    ledger("close-month 2011-07")
    Path("late.csv").write_text("date,proceeding,amount\n2011-07-15,EB-2011-0002,500.00\n")
    ledger("post late.csv --reason 'Late invoice'")
    booked = ledger(RIDER)
    assert "Corrections are waiting" in booked.text
    assert booked.offers(Step.RESTATE)
    restated = ledger(f"{RIDER} --restated --format json")
    assert (restated.json["to_collect"], restated.err) == ("57768.72", "")


def test_a_bill_names_the_books_order_and_warns_when_it_is_old(ledger):
    bill = "bill --tariffs nrg --rate 1 --m3 100 --supply-from-books --month"
    fresh = ledger(bill, "2012-06")
    assert "from the books: EB-2012-0069, effective 1 April 2012" in fresh.text
    assert "books" not in fresh.err
    stale = ledger(bill, "2012-07", "--format", "json")
    assert "the books' supply charge (EB-2012-0069) dates from April 2012" in stale.err
    keys = ("rate_class", "supply_order", "supply_effective")
    assert [stale.json[key] for key in keys] == ["1", "EB-2012-0069", "2012-04-01"]
    assert "rate" not in stale.json


def test_dispositions_replace_only_earlier_dispositions(ledger):
    ledger(f"{WRITE} 2011-07")
    ledger(f"{WRITE} 2011-08")
    assert "2011-08-01" in Path("approved.csv").read_text()
    Path("approved.csv").write_text(CLASSES)
    assert "not a dispositions file" in ledger(f"{WRITE} 2011-07", code=1).text
    assert Path("approved.csv").read_text() == CLASSES


def test_a_rider_never_replaces_its_table_of_classes(ledger):
    assert "a file of its own" in ledger(f"{RIDER} --out classes.csv", code=2).text
    assert Path("classes.csv").read_text() == CLASSES


def test_interest_until_the_effective_date_can_be_added(ledger):
    options = "--add-interest --effective 2011-10 --format json"
    result = ledger(f"{RIDER} {options}").json
    # July to September at 1.47%: 73.50 a month on the REDA, less 4.78 on the PGTVA.
    assert [row["added_interest"] for row in result["balances"]] == ["14.34", "-220.50"]
    assert result["to_collect"] == "57406.16"
    ledger(f"{WRITE} 2011-10 --add-interest")
    ledger("close-month --through 2011-09")
    standing = {row["account"]: row["interest"] for row in ledger("balances --format csv").csv}
    assert f"REDA,-60000.00,{standing['REDA']}," in Path("approved.csv").read_text()
    assert "needs --effective" in ledger(f"{RIDER} --add-interest", code=2).err


def test_what_an_earlier_rider_left_can_be_cleared(ledger):
    ledger(f"{WRITE} 2011-07")
    Path("collected.csv").write_text("month,order,collected\n2011-07,EB-2011-0001,50000\n")
    ledger("post approved.csv collected.csv")
    ledger("close-month 2011-07")
    again = "rider classes.csv --months 6 --remainder-of eb-2011-0001"
    designed = ledger(f"{again} --format json")
    assert designed.json["to_collect"] == "7200.00"
    assert "runs through June 2012" in designed.err
    ledger(f"{again} --dispositions approved.csv --order EB-2 --effective 2011-08")
    ledger("post approved.csv")
    assert "Do not clear it twice" in ledger(again).err
    ledger("close-month 2011-08")
    august = ledger("schedule riders --from 2011-08 --format csv").csv
    assert [(row["order"], row["principal"]) for row in august] == [
        ("EB-2011-0001", "0.00"),
        ("EB-2", "-6100.00"),
    ]
    assert "No rider has the order" in ledger(f"{again}9", code=1).err


def test_a_closed_years_end_has_its_audited_balances(ledger):
    ledger("close-month --through 2012-04")
    Path("toll.csv").write_text("date,source,volume_m3,cost\n2011-08-31,Storage,0,9000.00\n")
    ledger("post toll.csv --reason 'Found in the audit'")
    ledger("close-year 2011")
    rider = "rider classes.csv --account PGCVA --months 12 --as-of"
    assert "Balances at 30 September 2011, audited" in ledger(f"{rider} 2011-09-30").text
    audited = ledger(f"{rider} 2011-09-30 --format json")
    assert (audited.json["to_collect"], audited.err) == ("71377.22", "")
    # 26,158.45 of principal earns 32.04 a month at 1.47%.
    ledger(f"{rider} 2011-09-30 --add-interest --effective 2011-12 --dispositions d.csv --order E")
    assert "PGCVA,-26158.45,-45282.85," in Path("d.csv").read_text()

    # The adjusting entry is reversed on 1 October. It is 9,010.56, and October adds 32.04 − 21.02.
    left_out = "PGCVA at 31 October 2011 leaves out a debit of 9,021.58"
    assert left_out in ledger(f"{rider} 2011-10-31").text
    ledger("post", *(SAMPLE / "late-correction" / f"may-{x}.csv" for x in ("purchases", "sales")))
    ledger("close-month 2012-05")
    assert f"booked later, so the balance of {left_out}" in ledger(f"{rider} 2011-10-31").text
    assert ledger(f"{rider} 2012-05-31").err == ""
    assert ledger(f"{rider} 2011-09-30 --format json").json["to_collect"] == "71377.22"


def test_a_remainder_is_audited_too(ledger):
    ledger(f"{WRITE} 2011-07")
    ledger("post approved.csv")
    ledger("close-month --through 2011-09")
    Path("late.csv").write_text("month,order,collected\n2011-09,EB-2011-0001,50000\n")
    ledger("post late.csv --reason 'Found in the audit'")
    ledger("close-year 2011")
    again = ledger("rider classes.csv --months 6 --remainder-of EB-2011-0001 --format json").json
    assert (again["basis"], again["balances"][0]["principal"]) == ("audited", "-6100.00")
