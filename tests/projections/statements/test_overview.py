import csv
from datetime import date
from decimal import Decimal

import pytest

from ledger.sample import build_sample
from projections.statements.overview import overview
from tests.terminal import SAMPLE

CENT = Decimal("0.01")


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    """The real books, with a correction waiting."""
    books, _ = build_sample(tmp_path_factory.mktemp("overview"))
    books.post(SAMPLE / "late-correction" / "repriced.csv", correct=True, reason="Repriced")
    return books


def read(books, **options):
    with books.read() as view:
        report = overview(view, **options)
    return report.fields, {table.name: table.rows for table in report.tables}


def filed(account, column):
    rows = csv.DictReader((SAMPLE / "expected" / f"{account}.csv").read_text().splitlines())
    return [Decimal(row[column]) for row in rows if row["month"] <= "2012-04"]


@pytest.mark.parametrize("account", ["PGCVA", "GPRA"])
def test_the_trend_is_the_filed_balances(books, account):
    trend = [row[account] for row in read(books)[1]["trend"]]
    assert trend == pytest.approx(filed(account.lower(), "balance"), abs=CENT)


@pytest.mark.parametrize("column", ["unit_cost", "reference_price"])
def test_the_prices_are_those_filed(books, column):
    assert [row[column] for row in read(books)[1]["prices"]] == filed("pgcva", column)


def test_the_figures_stop_at_the_as_of_date_but_the_last_close_does_not(books):
    fields, tables = read(books, as_of=date(2011, 10, 15))
    assert fields["net_balance"] == filed("pgcva", "balance")[2] + filed("gpra", "balance")[2]
    assert tables["trend"][-1]["month"] == tables["prices"][-1]["month"] == "2011-09"
    assert fields["last_closed"] == "2012-04"


def test_a_waiting_correction_is_listed_and_is_in_the_restated_figures(books):
    _, tables = read(books, restated=True)
    (waiting,) = tables["waiting"]
    assert (waiting["principal"], waiting["interest"]) == (Decimal("-42677.66"), Decimal("-267.30"))
    assert tables["balances"][0]["balance"] == tables["trend"][-1]["PGCVA"] == Decimal("62618.61")


def test_it_lists_what_the_open_month_lacks(books):
    assert [row["missing"] for row in read(books)[1]["missing"]] == ["purchases", "sales"]
