import csv
import subprocess
import sys
from decimal import Decimal

import pytest

from tests.notation import balance
from tests.terminal import SAMPLE

CENT = Decimal("0.01")


def filed(account):
    with (SAMPLE / "expected" / f"{account}.csv").open() as file:
        return {row["month"]: row for row in csv.DictReader(file)}


@pytest.mark.parametrize("account", ["pgcva", "gpra"])
def test_every_figure_of_the_schedules_is_within_a_cent_of_the_filing(sample, account):
    ours = sample(f"schedule {account} --format csv").csv
    assert len(ours) == 10
    for row in ours:
        for column, printed in filed(account)[row["month"]].items():
            if column != "month":
                # The filing prints costs in whole dollars; volumes and prices must be exact.
                is_exact = column.endswith(("_m3", "_price", "_rate", "unit_cost"))
                allowed = 0 if is_exact else 1 if column == "cost" else CENT
                assert abs(Decimal(row[column]) - Decimal(printed)) <= allowed, (
                    row["month"],
                    column,
                )


@pytest.mark.parametrize(
    ("as_of", "month"),
    [("2012-01-15", "2011-12"), ("2012-01-30", "2011-12"), ("2012-01-31", "2012-01")],
)
def test_as_of_includes_the_day_named(sample, as_of, month):
    assert balance(sample, "GPRA", f"--as-of {as_of}")[2] == filed("gpra")[month]["balance"]


def test_the_books_begin_with_their_opening_balances(sample):
    assert balance(sample, "PGCVA", "--as-of 2011-06-30") == (
        "-144869.93",
        "-44624.66",
        "-189494.59",
    )
    assert "before these books open" in sample("balances --as-of 2011-06-29", code=1).err


def test_a_date_past_the_last_close_says_so(sample):
    assert sample("balances --as-of 2012-04-30").err == ""
    later = sample("balances --as-of 2012-05-01")
    assert "May 2012 and later months are not closed" in later.err
    assert "Balances at 30 April 2012" in later.out


def test_the_table_says_debit_or_credit_in_words(sample):
    assert "PGCVA 150,340.56 credit 44,776.99 debit 105,563.57 credit" in sample("balances").text


def test_csv_has_the_promised_columns_and_only_accounts_in_use(sample):
    lines = sample("balances --format csv").out.splitlines()
    assert lines[0] == "account,principal,interest,balance"
    assert [line.split(",")[0] for line in lines[1:]] == ["PGCVA", "GPRA"]


@pytest.mark.parametrize("command", ["balances --restated", "journal", "schedule gpra", "status"])
def test_everyday_reports_leave_the_write_side_unloaded(sample, command):
    script = (
        "import atexit, sys; from cli.main import main;"
        "atexit.register(lambda: print(*sys.modules, file=sys.stderr)); main()"
    )
    run = subprocess.run(
        [sys.executable, "-c", script, *command.split()], capture_output=True, text=True, check=True
    )
    loaded = set(run.stderr.split())
    assert "sqlalchemy" in loaded
    assert not loaded & {
        "ledger.model.facts",
        "eventsourcing",
        "sqlalchemy.orm",
        "openpyxl",
        "rich",
    }
