import re

import pytest

from ledger.qram.review.passed_over import actuals_passed_over
from tests.terminal import SAMPLE

PURCHASES = "date,source,volume_m3,cost\n"


def warnings(case):
    return list(actuals_passed_over(case.prepare("0.185634", "-0.002812")))


def added_to(account, side, warning):
    return float(re.search(rf"{side} of \$(\S+) to the {account}", warning)[1].replace(",", ""))


def test_an_invoice_of_an_open_month_is_told_with_what_it_would_move(case):
    case.post(f"{PURCHASES}2012-05-31,local production (a),200000,148271.40\n")
    (warning,) = warnings(case)
    assert "uses the forecast for May 2012" in warning
    assert "cost $100,000.00 more" in warning
    # With 13 months of interest at 1.47%. The unit cost's rounding is worth up to $1.66.
    assert added_to("PGCVA", "debit", warning) == pytest.approx(101_592.50, abs=2)
    assert warning.endswith("or close May 2012.")


def test_sales_are_at_stake_in_the_gpra(case):
    case.post("month,throughput_m3,direct_purchase_m3\n2012-06,4133595,2638035\n")
    (warning,) = warnings(case)
    # 1,000,000 m³ more refund 0.003372 each and miss a revaluation of 0.001580, for a year.
    assert added_to("GPRA", "debit", warning) == pytest.approx(4952 * 1.0147, abs=0.1)


def test_closing_is_no_cure_for_a_month_of_the_new_rates(case):
    case.post(f"{PURCHASES}2012-07-31,Storage,0,5000.00\n")
    assert warnings(case)[0].endswith("Bring the scenario into line.")


def test_actuals_that_match_the_forecast_put_nothing_at_stake(case):
    case.books.post(*(SAMPLE / "late-correction").glob("may-*.csv"))
    assert warnings(case) == []
