from decimal import Decimal

import pytest

from ledger.qram.review.limits import imbalances, limits_passed, price_change
from tests.ledger.qram.cases import figures


def test_the_change_in_price_splits_at_the_filed_forecast_cost(filed):
    current, cost, solved, proposed = figures("0.184054 0.190106 0.185612 0.185634")
    assert price_change(filed) == (cost - current, solved - cost, proposed - solved)


def test_a_market_change_moves_only_uncontracted_gas(filed):
    days_gj_and_price = [
        (31, 77, "2.050"), (61, 77, "2.134"), (31, 113, "2.134"),
        (151, 203, "2.722"), (91, 203, "2.789"),
    ]  # fmt: skip
    exposure = Decimal("1.04") * sum(d * gj * Decimal(price) for d, gj, price in days_gj_and_price)
    rounding = Decimal("0.001") * 383 * 365
    cases = {case.market_change_percent: case for case in filed.sensitivities}
    assert list(cases) == [-25, -10, 0, 10, 25]
    for percent, case in cases.items():
        extra = case.forward_cost - cases[0].forward_cost
        assert extra == pytest.approx(exposure * percent / 100, abs=rounding)
        price = Decimal("0.185612") + extra / 19_822_596
        assert case.reference_price == pytest.approx(price, abs=Decimal("0.000005"))


def test_only_whole_fiscal_years_are_balanced(filed):
    (year,) = imbalances(filed)
    assert (year.fiscal_year, round(year.inventory_change_m3)) == (2012, 3_918_437 - 1_333_215)
    assert list(limits_passed(filed)) == [
        "In fiscal 2012, supply is above demand by 12.1% of purchases, which is more than 4%."
    ]


@pytest.mark.parametrize(
    ("price", "limit", "warnings"),
    [
        ("0.229315", "", []),
        ("0.229316", "", ["The gas supply charge rises by 25.0%, which is more than 25%."]),
        (
            "0.16",
            "supply_charge_warning_percent = 10",
            ["The gas supply charge falls by 13.3%, which is more than 10%."],
        ),
    ],
)
def test_a_large_change_in_the_supply_charge_draws_a_warning(case, price, limit, warnings):
    case.set(f"imbalance_warning_percent = 13\n{limit}")
    assert list(limits_passed(case.prepare(price, "-0.003372"))) == warnings
