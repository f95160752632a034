from decimal import Decimal

import pytest

from ledger.model.money import rounded, to_cents
from tests.ledger.qram.cases import LOCAL_CAP, figures

LOCAL = "localproduction(a)"


def test_market_prices_are_those_filed(filed):
    assert [strip.price_per_gj for strip in filed.scenario.strips] == figures(
        "2.050 2.134 2.722 2.789  2.730 2.780 3.575 3.596  2.770"
    )


@pytest.mark.parametrize(
    ("source", "prices"),
    [
        ("Western Delivery", "3.842 3.862 3.862 3.707" + " 3.661" * 5 + " 3.698" * 3),
        ("Parkway Delivery", " 4.536" * 4 + " 4.568" * 8),
        ("Local Production (A)", " 0.241357" * 12),
        ("TCPL Transportation", " 2.2429" * 12),
    ],
)
def test_source_prices_are_those_filed(filed, source, prices):
    forward = [lot for lot in filed.lots if lot.source == source and lot.month >= "2012-07"]
    assert [lot.price for lot in forward] == figures(prices)


@pytest.mark.parametrize(
    ("terms", "volume_m3", "cost"),
    [
        ("3775,GJ/month,4,CAD/GJ", "100000", "15100"),
        ("3775,GJ/month,0.15,CAD/m³", "100000", "15000"),
        ("1000,m3/day,4,cad/gj", "30000", "4530"),
        ("-3775,GJ/month,4,CAD/GJ", "-100000", "-15100"),
        ("0,GJ/day,4,CAD/GJ", "0", "0"),
    ],
)
def test_any_quantity_unit_goes_with_any_price_unit(case, terms, volume_m3, cost):
    case.append("supply.csv", f"Spot,gas,2012-09,2012-09,{terms},,")
    assert case.prepare().purchases("2012-09")["spot"] == (Decimal(volume_m3), Decimal(cost))


def test_gas_resold_is_not_averaged_with_gas_bought(case):
    case.append("supply.csv", "Spot,gas,2012-09,2012-09,100,GJ/day,4,CAD/GJ,,")
    case.append("supply.csv", "Spot,gas,2012-09,2012-09,-100,GJ/day,3,CAD/GJ,,")
    assert case.prepare().purchases("2012-09")["spot"] == (0, 3000)


def test_names_that_differ_in_case_or_spacing_are_one_source(case, filed):
    case.edit(
        "supply.csv",
        "Parkway Delivery,gas,2012-05,2012-10,600",
        "PARKWAYdelivery,gas,2012-05,2012-10,600",
    )
    case.edit("supply.csv", "Western Delivery", "western delivery")
    case.edit("supply.csv", "Empress", "EMPRESS")
    application = case.prepare()
    assert application.purchases("2012-08") == filed.purchases("2012-08")
    assert application.source_names == filed.source_names


def test_a_cap_counts_the_fiscal_years_actual_purchases_and_restarts_each_year(case):
    case.append("scenario.toml", LOCAL_CAP)
    application = case.prepare()
    # October 2011 to April 2012 bought 1,599,429 m³, which leaves 100,571 m³ for May.
    may = Decimal("0.241357") * 100_571 + Decimal("0.1") * 99_429
    # The next year passes 1,700,000 m³ halfway through its ninth month.
    wanted = [may, *[20_000] * 4, *figures("48271.40") * 8, Decimal("34135.70")]
    costs = [application.purchases(month)[LOCAL].cost for month in application.span.forecast]
    assert [rounded(cost, 6) for cost in costs] == wanted


def test_gas_above_a_cap_may_be_at_market_and_then_needs_quotes(case):
    cap = '[[caps]]\nsource = "Local Production (A)"\nannual_volume_m3 = 2_400_000\n'
    case.append("scenario.toml", cap + 'market_above = "Dawn"')
    # 1,599,429 + 5 × 200,000 passes the cap by 199,429 m³, in September only.
    wanted = 571 * Decimal("0.241357") + 199_429 * Decimal("2.770") * Decimal("0.03775")
    assert to_cents(case.prepare().purchases("2012-09")[LOCAL].cost) == to_cents(wanted)
    case.edit("scenario.toml", "2_400_000", "2_300_000")
    assert 'caps[1].market_above: there is no quote for "Dawn" in August 2012' in case.refusal()


def test_a_cap_on_books_that_open_within_its_year_draws_a_warning(case):
    case.open("2012-04").append("scenario.toml", LOCAL_CAP)
    (warning,) = case.warnings()
    assert "counts only what was bought from April 2012" in warning


def test_a_source_that_stops_draws_a_warning(case):
    case.edit("supply.csv", "toll,2012-10,2013-06", "toll,2012-10,2013-04")
    (warning,) = case.warnings()
    assert '"TCPL Transportation"' in warning
    assert "May 2013 to June 2013" in warning
