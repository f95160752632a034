import re

import pytest

from tests.ledger.qram.cases import LOCAL_CAP, TARIFFS
from tests.terminal import ROOT

SUPPLY, QUOTES, SALES, TOML = "supply.csv", "quotes.csv", "sales-forecast.csv", "scenario.toml"
USE, HEAT = "residential-use.csv", "heat-values.csv"
# fmt: off
FAULTS = [
    (SUPPLY, "m3/month", "m3/week", 'row 2, quantity_unit: "m3/week" is not known. Write GJ/day'),
    (SUPPLY, "6.80,CAD/mcf", "6.80,", "row 2, price_unit: the cell is blank"),
    (SUPPLY, "6.80,CAD/mcf,", ",,", "row 2, price: the row has neither a price nor a market"),
    (SUPPLY, "CAD/mcf,", "CAD/mcf,Dawn", "row 2, price: the row has both"),
    (SUPPLY, "toll,2012-05", "fee,2012-05", 'row 17, kind: "fee" is not known'),
    (SUPPLY, "2012-05,2013-06", "2013-06,2012-05", "row 2, to: 2012-05 is before 2013-06"),
    (SUPPLY, "2013-06", "2013-05", "there is no gas for June 2013"),
    (SUPPLY, "113,GJ/day,,,Empress", "113,GJ/day,,,Empres", 'Did you mean "Empress"?'),
    (SUPPLY, "203,GJ/day,,,Empress", "203,GJ/day,,,Dawn",
     'row 16, market: there is no quote for "Dawn" in November 2012 to June 2013'),
    (QUOTES, "0.19,0.9983", "0.19,",
     "row 42, cad_per_usd: there is no exchange rate for 2012-05-08"),
    (QUOTES, "0.19,0.9983", "0.19,99.83", "row 42, cad_per_usd: 99.83 is not an exchange rate"),
    (QUOTES, "1.81,,,", "1.81,,1.01,", "row 2, cad_per_usd: a quote in CAD/GJ takes no"),
    (QUOTES, "02-06,1.92", "02-03,1.92", "row 3, quoted_on: row 2 has the same quote"),
    (QUOTES, "Empress,2012-08", "Empress,2012-07", "row 12, from: Empress is also quoted for July"),
    (SALES, "2012-08,3245595,2639204\n", "", "there is no row for August 2012"),
    (SALES, "2012-08", "2012-07", "row 5: repeats row 4, which has the same month"),
    (SALES, "3245595", "245595", "row 5, direct_purchase_m3: this is more than throughput_m3"),
    (USE, "2011-08,33.6\n", "", "there is no row for August 2011"),
    (USE, "33.6", "-33.6", "row 3, volume_m3: -33.6 is negative"),
    (HEAT, "2011-08,37.88,1.84\n", "", "there is no row for August 2011"),
    (HEAT, "37.88", "0", "row 3, heat_value_gj_per_1000m3: 0 is not between 25 and 50"),
    (TOML, "2012-07-01", "2012-07-15", "row 2, effective: rates start on the first"),
    (TOML, "2012-07-01", "2011-07-01", "row 2, effective: these books begin in July 2011"),
    (TOML, "= 37.75", "= 0.03775", "row 4, heat_value_gj_per_1000m3"),
    (TOML, "0.152693", "15.2693", "year_ago.delivery_per_m3: 15.2693 looks like cents"),
    (TOML, "= 1.47", "= 0.0147", "0.1% to 25%. If it is a fraction, write 1.47."),
    (TOML, "supply =", "system_gas_fee = 0.0363\nsupply =", "in cents, write 0.000363."),
    (TOML, "supply =", "commodity_recovery = 0.823\nsupply =", "in cents, write 0.00823."),
    (TOML, "supply =", "ufg_percent = 0.005\nsupply =", "ufg_percent: 0.005 is unlikely"),
    (TOML, "EB-2012", "EB\\u0007", "row 1, order: "),
    (QUOTES, "USD/MMBtu", "$/MMBtu", 'row 42, unit: "$/MMBtu" is not known'),
    (TOML, "heat_values =", "heat_value =", "heat_value: this key is not known"),
]
# fmt: on


@pytest.mark.parametrize(("file", "old", "new", "message"), FAULTS)
def test_a_fault_is_named_with_its_file_and_place(case, file, old, new, message):
    case.edit(file, old, new)
    refusal = case.refusal()
    assert refusal.startswith(file)
    assert message in refusal


def test_one_run_lists_the_faults_of_every_file(case):
    case.edit(SUPPLY, "m3/month", "m3")
    case.edit(TOML, SALES, "absent.csv")
    supply, sales = case.refusal().splitlines()
    assert supply.startswith("supply.csv, row 2")
    assert "absent.csv: there is no such file" in sales


@pytest.mark.parametrize(
    ("addition", "message"),
    [
        (LOCAL_CAP.replace("(a)", "(b)"), 'Did you mean "Local Production (A)"?'),
        (LOCAL_CAP * 2, "already has a cap"),
        (LOCAL_CAP + 'market_above = "Dawn"', "gas above the cap needs one price"),
        (TARIFFS, "and not both"),
    ],
    ids=["unknown source", "two caps", "two prices", "two sets of rates"],
)
def test_tables_that_contradict_are_refused(case, addition, message):
    case.append(TOML, addition)
    assert message in case.refusal()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("EB-2011-0059", "EB-1", "nrg has no order"),
        ("rate = 1", "rate = 3", "Rate 3 is a contract"),
    ],
)
def test_a_tariff_that_cannot_serve_is_named_by_its_key(case, old, new, message):
    case.use_tariffs()
    case.edit(TOML, old, new)
    assert f"bill_tariffs.year_ago: {message}" in case.refusal()


def test_units_and_titles_are_read_as_the_filing_prints_them(case, sample):
    case.edit(SUPPLY, "CAD/", "$/")
    case.edit(SUPPLY, "price_unit,market,fuel_percent", "Unit,market,Fuel ratio\n,,,,-,,$,,,%")
    case.edit(QUOTES, "CAD/GJ", "$/GJ")
    case.edit(QUOTES, "USD/MMBtu", "US$/MMBtu")
    case.edit(QUOTES, ",unit", ",price_unit")
    application = case.prepare()
    assert (application.solved, application.scenario.warnings) == (sample.prepare().solved, [])


def test_a_caps_unit_is_read_as_the_filing_prints_it(case):
    case.append(TOML, LOCAL_CAP.replace("CAD/m3", "$/m³"))
    assert case.prepare().scenario.terms.caps[0].price_unit == "CAD/m3"


def test_the_guides_cap_works_on_the_sample(case, sample):
    guide = (ROOT / "docs/quarterly-filing.md").read_text(encoding="utf-8")
    case.append(TOML, re.search(r"```toml\n(\[\[caps.*?)```", guide, re.DOTALL)[1])
    assert case.prepare().solved.reference_price < sample.prepare().solved.reference_price
