from decimal import Decimal

from tests.ledger.qram.cases import FILED_PRICE


def test_tariffs_give_the_same_year_as_the_rates_typed_out(case, filed):
    case.use_tariffs()
    assert case.prepare(FILED_PRICE).household.year == filed.household.year


def test_a_tariffs_blocks_apply_month_by_month(case):
    case.use_tariffs()
    case.edit("residential-use.csv", "355.2", "1355.2")
    wanted = Decimal("2654.2") * Decimal("0.154014") + Decimal("355.2") * Decimal("0.105303")
    assert case.prepare().household.year.delivery_charges.after == wanted


def test_young_books_take_last_years_supply_charge_from_its_tariff_or_do_without(case):
    assert case.open("2012-04").prepare().household.quarter is None
    case.use_tariffs()
    household = case.prepare().household
    tariff = household.year_ago.side.tariff
    assert household.year_ago.order == "EB-2011-0059"
    assert household.quarter.commodity_charges.before == Decimal("142.2") * tariff.gas_supply_charge
