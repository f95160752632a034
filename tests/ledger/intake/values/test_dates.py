from datetime import date

import pytest

from ledger.host.command_line import how_to
from ledger.intake.layout import DateOrder, Holds
from ledger.remedies import Step
from tests.ledger.intake.desk import remedies_in


@pytest.mark.parametrize(
    "written",
    [
        "2011-07-31", "2011/7/31", "20110731", "31-Jul-11", "31 July 2011", "July 31, 2011",
        "Jul. 31st, 2011", "Sunday, July 31, 2011", "31 juil. 2011", "dimanche 31 juillet 2011",
        "31/07/2011", "7/31/2011", "7/31/11", "31.07.2011", "2011-07-31 00:00:00",
        "2011-07-31T00:00:00Z", "7/31/2011 12:00:00 AM", "2011-07-31T23:30:00-04:00",
    ],
)  # fmt: skip
def test_a_date_is_read_however_it_is_written(desk, written):
    assert desk.column(Holds.DATE, written) == [date(2011, 7, 31)]


@pytest.mark.parametrize(
    "written",
    ["2011-08", "2011/8", "201108", "08/2011", "Aug-11", "August 2011", "août 2011", "2011-08-31"],
)
def test_a_month_is_read_however_it_is_written(desk, written):
    assert desk.column(Holds.MONTH, written) == ["2011-08"]


@pytest.mark.parametrize(
    ("holds", "written", "cause"),
    [
        (Holds.DATE, "2011-02-29", "is not a date"),
        (Holds.DATE, "2011-31-07", "is not a date"),
        (Holds.DATE, "0211-07-31", "is not a date"),
        (Holds.DATE, "31 jui 2011", "is not a date"),
        (Holds.DATE, "40755", "Excel's day number"),
        (Holds.DATE, "Jul-11", "has no day"),
        (Holds.DATE, "2011-08-01T02:00:00Z", "has a time zone"),
        (Holds.DATE, "31/07/11", f"For 11 July 2031, {how_to(Step.CHOOSE_DATE_ORDER, 'ymd')}"),
        (Holds.MONTH, "11-Jul", "is not a month"),
        (Holds.MONTH, "2026-07-11", "middle of July 2026"),
        (Holds.FIRST_OF_MONTH, "2011-07-15", "Write 2011-07-01 or 2011-08-01"),
    ],
)
def test_a_doubtful_date_is_refused(desk, holds, written, cause):
    assert cause in desk.refusal(holds, written)


@pytest.mark.parametrize(
    ("other", "meant"), [("13/02/2012", date(2012, 2, 1)), ("02/13/2012", date(2012, 1, 2))]
)
def test_the_whole_column_settles_day_or_month_first(desk, other, meant):
    assert desk.column(Holds.DATE, "01/02/2012", other)[0] == meant


def test_an_unsettled_column_names_the_option_once(desk):
    message = desk.refusal(Holds.DATE, "01/02/2012", "03/04/2012")
    assert "For 1 February 2012, give --date-order dmy. For 2 January 2012, give" in message
    assert remedies_in(message) == [(Step.CHOOSE_DATE_ORDER, order) for order in ("dmy", "mdy")]


def test_the_option_settles_only_what_the_column_leaves_open(desk):
    option = {"date_order": DateOrder.MDY}
    assert desk.column(Holds.DATE, "01/02/2012", **option) == [date(2012, 1, 2)]
    assert desk.column(Holds.DATE, "01/02/2012", "13/02/2012", **option)[0] == date(2012, 2, 1)


def test_the_order_is_not_asked_where_it_does_not_matter(desk):
    assert desk.column(Holds.DATE, "02/02/2012") == [date(2012, 2, 2)]


def test_effective_dates_settle_the_order_by_falling_on_the_first(desk):
    read = desk.column(Holds.FIRST_OF_MONTH, "01/07/2011", "01/10/2011", "Jan-12")
    assert read == [date(2011, 7, 1), date(2011, 10, 1), date(2012, 1, 1)]


def test_a_column_has_one_order(desk):
    message = desk.refusal(Holds.DATE, "31/07/2011", "31/08/2011", "09/30/2011")
    assert 'row 4, value: "09/30/2011" has its day and month in another order' in message
