from datetime import date
from decimal import Decimal

import pytest

from ledger.errors import BadInput
from ledger.intake.exchange_rates import read_exchange_rates

DAILY = """\ufeff"TERMS AND CONDITIONS"
"Made up for a test"

"SERIES"
"id","label","description"
"FXEURCAD","EUR/CAD","Euro"
"FXUSDCAD","USD/CAD","US dollar"

"OBSERVATIONS"
"date","FXEURCAD","FXUSDCAD"
"2012-05-08","1.3000","0.9983"
"2012-05-21","1.3100",""
"""
NOON = """TERMS AND CONDITIONS
Made up for a test

SERIES
id,label,description
IEXE0101,USD_NOON,US dollar

OBSERVATIONS
date,IEXE0101
2012-05-08,0.9983
2012-05-21, Bank holiday

ERRORS
id,message
IEXE9999,No such series
"""


@pytest.mark.parametrize("download", [DAILY, NOON], ids=["daily", "noon"])
def test_both_forms_of_download_fill_blank_exchange_rates(case, download):
    path = case.write("bank.csv", download)
    assert read_exchange_rates(path) == {date(2012, 5, 8): Decimal("0.9983")}
    case.set('exchange_rates = "bank.csv"')
    case.edit("quotes.csv", ",0.9983,", ",,")
    assert case.prepare().scenario.strip("Dawn", "2012-09").price_per_gj == Decimal("2.770")


def test_a_rate_in_the_quotes_outranks_the_download(case):
    case.write("bank.csv", NOON.replace("0.9983", "1.5"))
    case.set('exchange_rates = "bank.csv"')
    assert case.prepare().scenario.strip("Dawn", "2012-09").price_per_gj == Decimal("2.770")


def test_a_holiday_is_named_and_never_guessed(case):
    case.write("bank.csv", NOON)
    case.set('exchange_rates = "bank.csv"')
    case.edit("quotes.csv", "2.73,0.17,1.0208", "2.73,0.17,")
    assert case.refusal() == (
        "quotes.csv, row 86, cad_per_usd: there is no exchange rate for 2012-05-21, "
        "here or in bank.csv. Fill it in."
    )


@pytest.mark.parametrize(
    ("download", "message"),
    [
        (DAILY.replace("FXUSDCAD", "FXGBPCAD"), "no header with date and FXUSDCAD or IEXE0101"),
        (NOON.replace("0.9983", "NaN"), 'row 10: "2012-05-08" and "NaN" are not'),
        (NOON.replace("2012-05-08", "5/8/2012"), 'row 10: "5/8/2012" and'),
    ],
    ids=["series", "rate", "date"],
)
def test_a_damaged_download_is_refused(case, download, message):
    with pytest.raises(BadInput, match=message):
        read_exchange_rates(case.write("bank.csv", download))
