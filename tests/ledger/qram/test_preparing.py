"""`Books.qram`, as a program calls it."""

import decimal
from decimal import Decimal

import pytest

from ledger.api import BooksDoNotVerify, Refusal
from tests.ledger.qram.cases import BANKED_GAS, FILED_PRICE, figures
from tests.notation import sql


def test_a_program_gets_the_filed_figures_whatever_its_own_precision(sample):
    with decimal.localcontext(decimal.Context(prec=3, traps=[decimal.Inexact])):
        filed = sample.books.qram(str(sample.folder / "scenario.toml"), reference_price=FILED_PRICE)
        rates = [filed.reference_price, filed.gpra_rate, filed.gas_supply_charge]
        assert [*rates, filed.annual_bill_impact] == figures("0.185634 -0.002812 0.183185 4.30")


def test_books_that_do_not_verify_give_no_filing(case):
    sql(case.db, "UPDATE ledger_totals SET second_millionths = 1 WHERE kind = 'purchases'")
    with pytest.raises(BooksDoNotVerify):
        case.prepare()


@pytest.mark.parametrize(
    ("rate", "value", "message"),
    [
        ("reference_price", "18.5634", "If it is in cents, write 0.185634"),
        ("gpra_rate", "-0.0028125", "more than 6 decimal places"),
    ],
)
def test_a_rate_that_could_not_be_posted_is_not_proposed(sample, rate, value, message):
    with pytest.raises(Refusal, match=message):
        sample.books.qram(sample.folder / "scenario.toml", **{rate: Decimal(value)})


def test_the_warnings_come_in_one_order(case):
    case.append("supply.csv", "天,gas,2012-09,2012-09,1,GJ/day,300,CAD/GJ,,")
    case.append("quotes.csv", "Empress,2012-11,2013-03,2011-11-21,3.60,,,CAD/GJ")
    case.edit("scenario.toml", 'order = "EB-2012-0262"', 'order = "EB-2012-0069"')
    case.append("scenario.toml", BANKED_GAS)
    case.post("effective,annual_rate_percent\n2012-07-01,1.60\n")
    wanted = ["outside the likely", "days apart", "already posted", "an interest rate", "fonts"]
    wanted += ["shed", "buy", "supply is above demand"]
    for words, warning in zip(wanted, case.prepare().warnings, strict=True):
        assert words in warning
