"""The API as a program meets it, even one that has its own ideas about decimals."""

import subprocess
import sys

import pytest

from ledger.api import Books, Refusal
from tests.terminal import SAMPLE

PROGRAM = """
import decimal, sys
from pathlib import Path
decimal.setcontext(decimal.Context(prec=3, rounding=decimal.ROUND_DOWN, traps=[decimal.Inexact]))
from ledger.api import Books
from projections.api import balances, continuity, journal, schedule

books, sample = Books(sys.argv[1]), Path(sys.argv[2])
books.init(sample / "books.toml")
books.post(*(sample / f"{name}.csv" for name in ("rates", "interest", "purchases", "sales")))
books.close_month(through="2012-04")
books.verify()
with books.read() as view:
    journal(view), schedule(view, "gpra", restated=True), continuity(view, 2011)
    print(balances(view, restated=True).rows[0]["balance"], decimal.getcontext().prec)
"""


def test_the_callers_precision_changes_nothing_and_is_left_alone(tmp_path):
    command = [sys.executable, "-c", PROGRAM, tmp_path / "books.db", SAMPLE]
    assert subprocess.check_output(command, text=True).split() == ["105563.57", "3"]


@pytest.mark.parametrize("db", ["", "mysql://host/books"])
def test_a_name_that_is_no_database_is_refused_before_any_call(db):
    with pytest.raises(Refusal):
        Books(db)
