from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledger.intake.layout import DecimalMark, Holds
from ledger.intake.values.numbers import DecimalMarks, may_be_thousands, read_number
from tests.ledger.intake.desk import EITHER_MARK, PURCHASES, remedies_in


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("1234.5", "1234.50"),
        ("$1,234.56", "1234.56"),
        ("CAD 1,234,567", "1234567.00"),
        ("(1,234.56)", "-1234.56"),
        ("$ (1,234.56)", "-1234.56"),
        ("($1,234.56)", "-1234.56"),
        ("-$1,234.56", "-1234.56"),
        ("1,234.56-", "-1234.56"),
        ("−1234.56", "-1234.56"),
        ("+.5", "0.50"),
        ("1 234,56", "1234.56"),
        ("1\u202f234,56\u00a0$", "1234.56"),
        ("(1\u00a0234,56 $)", "-1234.56"),
        ("1.234,56", "1234.56"),
        (" $-   ", "0.00"),
        ("–", "0.00"),
        ("-0.00", "0.00"),
        ("1.23456E+3", "1234.56"),
        ("'1234.56", "1234.56"),
        ("76220.30000000001", "76220.30"),
    ],
)
def test_money_is_read_however_it_is_written(desk, written, meant):
    assert [str(value) for value in desk.column(Holds.MONEY, written)] == [meant]


@pytest.mark.parametrize(
    "written",
    [
        "1,00,0", "1.2.3", "12 34", "1,234,56", "NaN", "inf", "n/a", "about 12", "1_000", "--5",
        "-(5)", "(5", "5-6", "12k", "100²", "0x10", "TRUE", "=1+1",
    ],
)  # fmt: skip
def test_what_is_not_plainly_a_number_is_refused(desk, written):
    assert f'row 2, value: "{written}" is not a number' in desk.refusal(Holds.MONEY, written)


@given(st.decimals(-(10**10), 10**10, places=2), st.sampled_from(["", " ", "\u00a0", "."]))
def test_any_amount_survives_being_written_in_french(amount, gap):
    written = f"{amount:,.2f}".translate({ord("."): ",", ord(","): gap})
    assert read_number(written, DecimalMarks(None, None, None))[0] == amount


@pytest.mark.parametrize("holds", [Holds.VOLUME, Holds.MONEY, Holds.NUMBER])
def test_one_comma_three_digits_is_never_guessed_and_is_asked_about_once(desk, holds):
    message = desk.refusal(holds, "1,000", "2,500")
    assert "To read it as 1000, give --decimal-mark point. To read it as 1.000, give" in message
    assert remedies_in(message) == EITHER_MARK


@pytest.mark.parametrize(("mark", "meant"), [(DecimalMark.POINT, 1000), (DecimalMark.COMMA, 1)])
def test_the_option_settles_the_decimal_mark(desk, mark, meant):
    assert desk.column(Holds.VOLUME, "1,000", decimal_mark=mark) == [meant]


@pytest.mark.parametrize(("other", "meant"), [("1,007,439", 1000), ("2.5", 1000), ("2,5", 1)])
def test_the_whole_column_settles_the_decimal_mark(desk, other, meant):
    assert desk.column(Holds.VOLUME, "1,000", other)[0] == meant


def test_a_point_in_another_column_settles_thousands(desk):
    (fact,) = desk.facts(f'{PURCHASES}\n2011-07-31,Parkway,"1,000",210.50')
    assert fact.volume_m3 == 1000


def test_a_comma_in_another_column_does_not_make_a_thousand_one(desk):
    file = "date;source;volume_m3;cost\n2011-07-31;Parkway;1,000;210,50"
    assert remedies_in(desk.problem(file)) == EITHER_MARK


def test_one_point_three_digits_is_in_doubt_only_between_semicolons(desk):
    assert desk.column(Holds.VOLUME, "1.250") == [Decimal("1.25")]
    assert remedies_in(desk.refusal(Holds.VOLUME, "1.250", delimiter=";")) == EITHER_MARK


def test_only_three_places_after_a_short_figure_may_be_thousands():
    written = ["1.234", "($12,345)", "0.183", "1234.567", "1,234.567", "90197.18305"]
    assert list(filter(may_be_thousands, written)) == ["1.234", "($12,345)"]


def test_a_column_has_one_decimal_mark(desk):
    assert 'row 4, value: "1,00" does not fit' in desk.refusal(Holds.MONEY, "1.50", "2.50", "1,00")


def test_a_dropped_digit_is_not_taken_for_a_decimal_comma(desk):
    file = f'{PURCHASES}\n2011-07-31,A,500,100.25\n2011-07-31,B,"315,79",76220.30'
    assert 'row 3, volume_m3: "315,79" does not fit' in desk.problem(file)
