"""The sample through April 2012, then a forgotten toll of $9,000.00 for 31 August 2011."""

import subprocess
from pathlib import Path

import pytest
from openpyxl import load_workbook

from ledger.remedies import Step
from tests.notation import LATE, balance
from tests.terminal import SAMPLE
from tests.tools import bean_check, require

MAPPING = SAMPLE / "general-ledger/mapping.csv"
MAY = (LATE / "may-purchases.csv", LATE / "may-sales.csv")


def toll(day="2011-08-31", cost="9000.00"):
    Path("toll.csv").write_text(f"date,source,volume_m3,cost\n{day},Forgotten toll,0,{cost}\n")
    return "toll.csv"


@pytest.fixture
def audited(sample):
    sample(f"post {toll()} --reason 'Found in the audit'")
    sample("close-year 2011")
    return sample


def pgcva(ledger, year, *columns, options=""):
    row = ledger(f"continuity --fiscal-year {year} --format csv {options}").csv[0]
    return [(row[f"{column}_principal"], row[f"{column}_interest"]) for column in columns]


def test_the_worked_example_comes_out_and_the_monthly_journal_is_untouched(sample):
    journal = sample("journal --format csv").out
    sample(f"post {toll()} --reason 'Found in the audit'")
    sample("close-year 2011")
    assert sample("journal --format csv").out == journal
    assert pgcva(sample, 2011, "closing", "year_end", "audited") == [
        ("-17158.92", "-45207.74"),
        ("-8999.53", "-11.03"),
        ("-26158.45", "-45218.77"),
    ]
    rows = sample("journal --year-end 2011 --format csv").csv
    assert [(r["entry"], r["date"], r["account_number"], r["debit"]) for r in rows[::2]] == [
        ("YE2011-001", "2011-09-30", "179-27", "8999.53"),
        ("YE2011-002", "2011-09-30", "179-28", "11.03"),
        ("YR2011-001", "2011-10-01", "623", "8999.53"),
        ("YR2011-002", "2011-10-01", "323", "11.03"),
    ]
    sample("post", *MAY)
    sample("close-month 2012-05")
    may = sample("schedule pgcva --from 2012-05 --format csv").csv[0]
    assert (may["catch_up_principal"], may["catch_up_interest"]) == ("-8999.53", "-88.18")
    assert pgcva(sample, 2012, "opening", "prior_period", "closing") == [
        ("-26158.45", "-45218.77"),
        ("0.00", "-77.15"),
        balance(sample, "PGCVA")[:2],
    ]
    sample("verify")


def test_a_year_closes_once_in_order_and_only_after_its_last_month(sample):
    assert "not closed" in sample("journal --year-end 2011", code=1).err
    assert "September 2012, which is not closed" in sample("close-year 2012", code=1).err
    assert "no fiscal year" in sample("close-year 2010", code=1).err
    assert "not a year" in sample("close-year 11", code=1).err
    sample("close-year 2011 --dry-run")
    assert pgcva(sample, 2011, "audited") == [("", "")]
    assert "No entries" in sample("close-year 2011").out
    before = Path("ledger.db").read_bytes()
    assert "already closed" in sample("close-year 2011").out
    assert Path("ledger.db").read_bytes() == before


def test_a_later_change_must_be_acknowledged_and_leaves_the_audited_year_alone(audited):
    year_end = audited("journal --year-end 2011 --format csv").out
    change = f"post {toll(cost='9100.00')} --correct --reason Again"
    assert audited(f"{change} --dry-run").offers(Step.ACKNOWLEDGE_PRIOR_PERIOD)
    assert "fiscal 2011" in audited(change, code=1).err
    audited(f"{change} --prior-period")
    position = audited("log --kind purchases --last 1 --format json").json[0]["position"]
    audited(f"reverse {position} --reason No", code=1)
    audited(f"reverse {position} --reason No --prior-period")
    audited(f"post {toll('2011-10-31')} --reason 'Of the next year'")
    assert audited("journal --year-end 2011 --format csv").out == year_end
    assert pgcva(audited, 2011, "audited") == [("-26158.45", "-45218.77")]
    audited("verify")


@pytest.mark.parametrize("format", ["quickbooks", "iif", "xero", "sage50", "xlsx", "json"])
def test_every_format_carries_the_entry_and_its_reversal(audited, format):
    audited(f"journal --year-end 2011 --format {format} --out entries --mapping", MAPPING)
    if format == "xlsx":
        with Path("entries").open("rb") as file:
            text = str(list(load_workbook(file).active.values))
    else:
        text = Path("entries").read_text()
    assert ("YE2011-002" in text, "YR2011-002" in text) == (True, True)
    assert text.count("8999.53") == 4


def test_beancount_proves_the_audited_balances(audited):
    text = audited("journal --year-end 2011 --format beancount").out
    assert "26158.45 ~ 0" in text
    Path("end.beancount").write_text(text)
    subprocess.run([bean_check(), "end.beancount"], check=True)


def test_hledger_proves_the_audited_balances(audited):
    audited("journal --year-end 2011 --format hledger --out end.journal")
    assert "= 26158.45" in Path("end.journal").read_text()
    subprocess.run([require("hledger"), "-f", "end.journal", "check"], check=True)


def test_reconciling_takes_the_audited_balances_on_the_years_last_day_alone(audited):
    gpra = balance(audited, "GPRA", "--as-of 2011-09-30")

    def reconcile(day, principal, interest, code):
        credits = {"179-27": principal, "179-28": interest, "179-35": gpra[0], "179-36": gpra[1]}
        rows = "".join(f"{number},0,{credit}\n" for number, credit in credits.items())
        Path("trial.csv").write_text(f"Account,Debit,Credit\n{rows}")
        return audited(f"reconcile trial.csv --as-of {day}", code=code).text

    reconcile("2011-09-30", "-26158.45", "-45218.77", 0)
    reconcile("2011-10-01", "-17158.92", "-45207.74", 0)
    assert "year-end entry was never" in reconcile("2011-09-30", "-17158.92", "-45207.74", 1)
    assert "YR2011-001 to YR2011-002" in reconcile("2011-10-01", "-26158.45", "-45218.77", 1)


def test_each_rider_says_how_many_months_it_has_left(desk):
    desk.close("2020-01")
    desk.close("2020-02", "2020-03", dispositions="2020-02-01,PGCVA,-1200.00,0,12,EB-1")
    assert "10 months left, to January 2021" in desk.ledger("close-year 2020").text
    assert "10 months left" in desk.ledger("continuity --fiscal-year 2020").text
    assert desk.month("riders", "2020-03")["months_left"] == 10


def test_closing_a_year_warns_of_an_estimate_and_a_missing_order(desk):
    desk.close("2020-01", "2020-02")
    desk.post(invoices="2020-03-31,A,1000,200.00,Accrual", sales="2020-03,1000,0")
    desk.ledger("close-month 2020-03")
    warned = desk.ledger("close-year 2020 --dry-run").err
    assert "March 2020 rests on an estimate of 200.00 for A" in warned
    assert "no rate order is posted for 2020-04-01" in warned
