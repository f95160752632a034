from decimal import Decimal

import pytest

from ledger.remedies import Step
from projections.filing.package import to_rates_file
from tests.ledger.qram.cases import FILED_PRICE

POSTED = "effective,order,system_gas_fee,ufg_percent\n2012-07-01,EB-FEE,0.000500,1.5\n"


def test_rates_posted_for_the_date_are_warned_of_until_the_scenario_has_them(case):
    case.post(POSTED)
    fee, percent = case.warnings()
    assert "a system_gas_fee of 0.0005, but this filing uses 0.000363" in fee
    assert "a ufg_percent of 1.5, but this filing uses 0." in percent
    case.set("system_gas_fee = 0.0005\nufg_percent = 1.5")
    assert case.warnings() == []


@pytest.mark.parametrize("scenario", ["", "system_gas_fee = 0.0005"])
def test_the_proposed_rates_post_beside_the_posted_row(case, scenario):
    case.post(POSTED)
    if scenario:
        case.set(scenario)
    file = case.write("proposed.csv", to_rates_file(case.prepare(FILED_PRICE)).decode())
    assert [len(case.books.post(file).positions) for _ in range(2)] == [1, 0]
    with case.books.read() as view:
        rates = view.inputs.rates("2012-07")
    assert (rates.reference_price, rates.system_gas_fee) == (FILED_PRICE, Decimal("0.0005"))


def test_where_they_clash_they_replace_the_posted_row_without_losing_the_rest(case):
    case.post(POSTED.replace("0.000500", "0.000400"))
    case.set("system_gas_fee = 0.0005")
    assert case.warnings()[-1].parts[-1].step is Step.CORRECT
    file = case.write("proposed.csv", to_rates_file(case.prepare(FILED_PRICE)).decode())
    assert "as set by EB-FEE" in case.read("proposed.csv")
    case.books.post(file, correct=True, reason="Approved")
    with case.books.read() as view:
        rates = view.inputs.rates("2012-07")
    assert (rates.reference_price, rates.gpra_rate) == (FILED_PRICE, Decimal("-0.002812"))
    assert (rates.system_gas_fee, rates.ufg_percent) == (Decimal("0.0005"), Decimal("1.5"))


def test_another_interest_rate_for_the_date_is_warned_of(case):
    case.post("effective,annual_rate_percent\n2012-07-01,1.60\n")
    (warning,) = case.warnings()
    assert "an interest rate of 1.6%, but this filing uses 1.47%" in warning
