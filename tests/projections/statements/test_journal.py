import subprocess
from decimal import Decimal
from pathlib import Path

import pytest

from ledger.remedies import Step
from tests.terminal import SAMPLE
from tests.tools import bean_check, beancount_postings, require

NUMBERS = {
    "PGCVA": ("179-27", "179-28"),
    "GPRA": ("179-35", "179-36"),
    "PGTVA": ("179-29", "179-30"),
    "REDA": ("179-21", "179-22"),
    "GCDRVA": ("179-37", "179-38"),
    "RIDERS": ("179-90", "179-91"),
    "UFGVA": ("179-40", "179-41"),
    "PGTVA-6": ("179-42", "179-43"),
    "OM&A": ("179-44", "179-45"),
}


def test_july_2011_has_the_boards_entries(sample):
    result = sample("journal --from 2011-07 --to 2011-07 --format csv")
    assert result.out.startswith("entry,date,period,account_number,account_name,debit,credit,memo")
    assert [(row["account_number"], row["debit"], row["credit"]) for row in result.csv] == [
        *(("179-27", "12520.16", ""), ("623", "", "12520.16")),
        *(("179-35", "2681.71", ""), ("623", "", "2681.71")),
        *(("179-28", "177.47", ""), ("323", "", "177.47")),
        *(("323", "110.95", ""), ("179-36", "", "110.95")),
    ]
    assert {row["date"] for row in result.csv} == {"2011-07-31"}


def test_an_entrys_number_does_not_depend_on_the_range(sample):
    whole = sample("journal --format csv").csv
    march = sample("journal --from 2012-03 --as-of 2012-04-29 --format csv").csv
    assert march == [row for row in whole if row["period"] == "2012-03"]


def test_a_backward_range_is_refused(sample):
    assert "Swap the two months" in sample("journal --from 2012-03 --to 2012-01", code=1).err


@pytest.mark.parametrize("layout", ["quickbooks", "iif", "xero", "sage50"])
def test_a_vendors_layout_needs_the_mapping_and_carries_the_entries(sample, layout):
    assert sample(f"journal --format {layout}", code=1).offers(Step.GIVE_MAPPING)
    exported = sample(
        f"journal --format {layout} --mapping", SAMPLE / "general-ledger/mapping.csv"
    ).out
    assert exported.count("12520.16") == 2
    assert "201107-001" in exported


@pytest.fixture
def corrected(made_up):
    """The made-up year, then a month that catches up an adjustment with an awkward reason."""
    files = {
        "a.csv": 'date,account,principal,interest,reason\n2024-01-31,GPRA,9.99,1,"=""a""\t;b\n c"',
        "p.csv": "date,source,volume_m3,cost\n2024-10-31,Hub Supply,900,150\n"
        "2024-10-31,Local Wells,0,0\n2024-10-31,Pipeline Toll,0,0",
        "s.csv": "month,throughput_m3,direct_purchase_m3\n2024-10,800,0",
        "t.csv": "date,carrier,volume_m3,cost,account\n2024-10-31,Upstream Pipeline,800,17,\n"
        "2024-10-31,Upstream Pipeline,0,0,PGTVA-6",
        "v.csv": "month,account,actual,approved\n2024-10,OM&A,5,0",
    }
    for name, text in files.items():
        Path(name).write_text(text)
    made_up("post --reason Late", *files)
    made_up("close-month 2024-10")
    return made_up


def debit_balances(ledger):
    return {
        number: -Decimal(row[part])
        for row in ledger("balances --format csv").csv
        for number, part in zip(NUMBERS[row["account"]], ("principal", "interest"), strict=True)
    }


def by_number(totals):
    numbers = [number for pair in NUMBERS.values() for number in pair]
    return {n: sum(value for name, value in totals if n in name) for n in numbers}


@pytest.mark.parametrize("months", ["", "--from 2024-05"])
def test_beancount_accepts_the_export_and_agrees_to_the_cent(corrected, months):
    corrected(f"journal --format beancount --out books.beancount {months}")
    subprocess.run([bean_check(), "books.beancount"], check=True)
    postings = [posting for _, posting in beancount_postings("books.beancount")]
    assert by_number([(p.account, p.units.number) for p in postings]) == debit_balances(corrected)


@pytest.mark.parametrize("months", ["", "--from 2024-05"])
def test_hledger_accepts_the_export_and_agrees_to_the_cent(corrected, months):
    hledger = [require("hledger"), "-f", "books.journal"]
    corrected(f"journal --format hledger --out books.journal {months}")
    subprocess.run([*hledger, "check", "--strict"], check=True)
    table = subprocess.check_output([*hledger, "balance", "-N", "-O", "csv"], text=True)
    rows = [line.strip('"').split('","') for line in table.splitlines()[1:]]
    totals = [(name, Decimal(amount.replace("CAD", "").replace(",", ""))) for name, amount in rows]
    assert by_number(totals) == debit_balances(corrected)


def test_an_export_that_credits_the_bank_says_where_to_map_it(desk):
    desk.close("2020-01")
    desk.close("2020-02", expenses="2020-02-15,EB-1,900.00")
    command = f"journal --format sage50 --mapping '{SAMPLE}/general-ledger/mapping.csv'"
    assert desk.ledger(f"{command} --to 2020-01").err == ""
    exported = desk.ledger(command)
    (warning,) = exported.err.splitlines()
    assert "mapping.csv, row 2, gl_account" in warning
    assert "map 130 to the expense account" in warning
    assert "5610,-900.00" in exported.out


def test_sage_keeps_the_period_of_a_real_catch_up(corrected):
    rows = corrected("journal --from 2024-10 --format csv").csv
    accounts = "".join(f"{number},1000\n" for number in {row["account_number"] for row in rows})
    Path("map.csv").write_text(f"account_number,gl_account\n{accounts}")
    exported = corrected("journal --from 2024-10 --format sage50 --mapping map.csv").out
    assert '"2024-02 catch-up: GPRA interest"' in exported
