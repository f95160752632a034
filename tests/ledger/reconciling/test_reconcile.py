"""The sample's PGCVA principal is a credit of 150,340.56 at 30 April 2012."""

from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

from ledger.api import Books, Refusal
from ledger.remedies import Step
from tests.terminal import remedies_of


@pytest.fixture
def reconcile(sample):
    Path("tb.csv").write_text("Account,Debit,Credit\n179-27,,150340.00\n")
    books = Books("ledger.db")
    return lambda **options: books.reconcile("tb.csv", as_of=date(2012, 4, 30), **options)


def ties(sample):
    return sample("log --kind reconciliation --format csv").csv


def test_a_program_gets_the_figures_and_nothing_is_recorded(sample, reconcile):
    outcome = reconcile(tolerance=Decimal("0.56"))
    first = outcome.rows[0]
    assert (first.month, first.gl_account) == ("2012-04", "179-27")
    assert (first.books, first.difference) == (Decimal("150340.56"), Decimal("0.56"))
    assert [row.gl_account for row in outcome.differing] == ["179-28", "179-35", "179-36"]
    assert (outcome.agrees, outcome.position, ties(sample)) == (False, None, [])


@pytest.mark.parametrize("tolerance", ["-0.56", "0.005", "NaN", "1E9"])
def test_a_tolerance_is_dollars_and_cents_with_no_sign(reconcile, tolerance):
    with pytest.raises(Refusal, match=r"A tolerance of .* cannot be used"):
        reconcile(tolerance=Decimal(tolerance))


def test_a_tie_is_recorded_only_with_a_reason_for_each_difference(sample, reconcile):
    with pytest.raises(Refusal, match="none for 179-28, 179-35, 179-36") as refused:
        reconcile(record=True, reasons={"179-27": "Rounded"})
    assert remedies_of(refused.value) == [(Step.GIVE_REASON, "179-28=TEXT")]
    explained = {"record": True, "reasons": {"179-27": "Rounded"}, "reason": "Late"}
    assert (reconcile(**explained, dry_run=True).position, ties(sample)) == (158, [])
    assert reconcile(**explained).position == 158
    (tie,) = ties(sample)
    assert "179-27 differs by 0.56 (Rounded)" in tie["description"]
    assert tie["description"].count("(Late)") == 3


def test_an_earlier_state_of_the_books_is_never_tied(sample, reconcile):
    with pytest.raises(Refusal, match="as they now are"):
        reconcile(record=True, reason="Late", known_at=157)
    assert ties(sample) == []


def test_balances_by_month_are_refused_as_a_tie_before_a_report_is_written(sample):
    Path("old.csv").write_text("month,account,balance\n2012-04,PGCVA,-1.00\n")
    refused = sample("reconcile old.csv --record --out report.csv", code=1)
    assert "Only a trial balance" in refused.err
    assert not Path("report.csv").exists()
