"""Expected figures are worked from the system sales that Schedule 8 of EB-2012-0262 prints."""

from fractions import Fraction

import pytest

from ledger.qram.review.banked_gas import banked_months, gas_to_buy_or_shed
from tests.ledger.qram.cases import BANKED_GAS

SALES_M3 = (490_973, 606_391, 442_048, 1_338_349, 2_113_908, 2_626_238, 3_097_186, 2_614_133)
DAYS = (31, 31, 30, 31, 30, 31, 31, 28)


def gain_gj(months):
    taken = (round((m3 - 200_000) * Fraction("0.03775")) for m3 in SALES_M3[months])
    return (1991 - 180) * sum(DAYS[months]) - sum(taken)


def banked(case, old="", new=""):
    case.append("scenario.toml", BANKED_GAS.replace(old, new))
    application = case.prepare()
    return {each.month: each for each in banked_months(application)}, application


def test_gas_is_shed_at_the_years_end_and_then_bought_for_february(case):
    months, application = banked(case)
    september, february = months["2012-09"], months["2013-02"]
    assert (september.lowest_gj, september.highest_gj) == (-29_069, 29_069)
    assert september.balance_gj == -20_000 + gain_gj(slice(3))
    assert february.balance_gj == 29_069 + gain_gj(slice(3, 8))
    assert months["2013-03"].balance_gj == -25_000 + 1811 * 31 - 74_618
    shed, buy = gas_to_buy_or_shed(application)
    assert f"shed {september.balance_gj - 29_069:,} GJ by 30 September 2012" in shed
    assert f"buy {-25_000 - february.balance_gj:,} GJ by 28 February 2013" in buy


def test_a_position_within_its_limits_needs_nothing(case):
    case.append("scenario.toml", BANKED_GAS.replace("-20_000", "-140_000").replace("-25", "-250"))
    assert list(gas_to_buy_or_shed(case.prepare())) == []


def test_balancing_gas_is_delivered_on_top_of_the_daily_quantity(case):
    case.append("supply.csv", "Dawn,gas,2012-09,2012-09,5000,GJ/month,,,Dawn,")
    months, _ = banked(case, "local_", 'balancing_sources = ["Dawn"]\nlocal_')
    assert months["2012-09"].balance_gj == -20_000 + gain_gj(slice(3)) + 5000


def test_a_closed_month_uses_the_books_and_has_no_limit_left_to_meet(case):
    months, _ = banked(case, "local_", "opening_on = 2012-01-31\nlocal_")
    february = months["2012-02"]
    assert february.taken_gj == round((2_720_163 - 178_510) * Fraction("0.03791")) + 180 * 29
    assert (february.balance_gj < -25_000, february.to_buy_gj) == (True, 0)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("production (a)", "prodution (a)", 'Did you mean "Local Production (A)"?'),
        ("local_", "opening_on = 2012-07-31\nlocal_", "from 2011-06-30 to 2012-06-30"),
        ("local_", "opening_on = 2012-04-15\nlocal_", "Write 2012-04-30"),
        ("local_", "tolerance_percent = 0.04\nlocal_", "looks like a fraction. Write 4."),
        ("= 180", "= 18000", "more than daily_gj"),
    ],
)
def test_terms_that_cannot_be_right_are_refused(case, old, new, message):
    case.append("scenario.toml", BANKED_GAS.replace(old, new))
    assert message in case.refusal()
