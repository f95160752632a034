"""Months and years that the rows do not give in full."""

import pytest

from ledger.model.months import Month

UNDATED = "Supplier | Volume | Cost\nA | 10 | 2"
SALES = "Month | Throughput | Direct purchase\n"


@pytest.mark.parametrize(
    ("name", "title"),
    [
        ("Feb 2024", ""),
        ("February", "Purchases 2024"),
        ("Gas", "Purchases for the month ended February 29, 2024"),
        ("Gas", "Achats de février 2024\nImprimé le 5 mars 2024"),
        ("Gas", "Month: | 2024-02-01\nDate: | 2024-03-05"),
        ("2024", "Feb 1 - Feb 29, 2024"),
    ],
)
def test_a_sheets_month_may_be_in_its_name_or_its_title(desk, name, title):
    assert desk.lines(desk.sheet(f"{title}\n{UNDATED}", name)) == ["2024-02-29 A 10 2"]


@pytest.mark.parametrize(
    ("name", "title"),
    [
        ("Jan 2024", "February 2024"),
        ("Gas", "Printed March 5, 2024"),
        ("Gas", "Q1 2024"),
        ("Gas", "Invoices received in February 2024"),
        ("Gas", "Year to date, February 2024"),
    ],
)
def test_a_month_that_is_in_doubt_is_asked_for(desk, name, title):
    path = desk.sheet(f"{title}\n{UNDATED}", name)
    assert "--fill month=YYYY-MM" in desk.problem(path)
    assert desk.lines(path, fill={"month": "2024-02"}) == ["2024-02-29 A 10 2"]


def months(desk, title, names, **options):
    rows = "\n".join(f"{name} | 2 | 1" for name in names.split())
    return " ".join(f.month for f in desk.facts(desk.sheet(f"{title}\n{SALES}{rows}"), **options))


@pytest.mark.parametrize(
    "title",
    [
        "JULY, 2023 TO JUNE, 2024",
        "Year ended June 30, 2024",
        "Fiscal 2024",
        "Sales 2023-24, order EB-2022-0100",
    ],
)
def test_months_with_no_year_take_it_from_the_title(desk, title):
    assert months(desk, title, "Dec January", year_end_month=6) == "2023-12 2024-01"


def test_a_run_of_two_years_meets_each_month_twice(desk):
    read = months(desk, "July 2011 through June 2013", "July June July June")
    assert read == "2011-07 2012-06 2012-07 2013-06"


@pytest.mark.parametrize("title", ["Sales", "Sales 2024"])
def test_a_year_that_could_be_either_is_asked_for(desk, title):
    path = desk.sheet(f"{title}\n{SALES}Dec | 2 | 1\nJan | 2 | 1")
    assert "--fill year=YYYY" in desk.problem(path)
    assert desk.lines(path, fill={"year": "2023"}) == ["2023-12 2 1", "2024-01 2 1"]


def test_a_column_may_give_the_year(desk):
    file = "Year,Month,Throughput,Direct purchase\n2023,12,2,1\n2024,Jan,2,1"
    assert desk.lines(file) == ["2023-12 2 1", "2024-01 2 1"]


@pytest.mark.parametrize(("title", "month"), [("Date", "2024-02"), ("Month", "Feb-24")])
def test_a_purchase_with_no_day_is_dated_its_months_last(desk, title, month):
    assert desk.lines(f"{title},source,volume_m3,cost\n{month},A,10,2") == ["2024-02-29 A 10 2"]


@pytest.mark.parametrize("quarter", ["Q2 2025", "2025 Q2", "T2 2025", "Apr-Jun 2025"])
def test_a_rate_starts_with_its_quarter(desk, quarter):
    assert desk.lines(f"Effective,Interest rate\n{quarter},3.16") == ["2025-04-01 3.16 0"]


def test_a_quarter_is_refused_where_it_could_be_other_months(desk):
    assert "several months" in desk.problem("month,throughput,direct purchase\nQ1 2025,2,1")
    fiscal = "Fiscal 2025\nEffective,Interest rate\nQ1,3.16"
    assert "quarters of the fiscal year" in desk.problem(fiscal, year_end_month=9)


def test_later_months_that_are_blank_are_not_zeros(desk):
    path = desk.sheet(f"{SALES}2024-01-01 | 21 | 7\n2024-02-01\n2024-03-01")
    assert desk.lines(path) == ["2024-01 21 7"]
    assert "row 3: not posted, as this month is still blank. Likewise row 4." in desk.warning(path)


def test_a_blank_month_before_a_filled_one_is_refused(desk):
    assert desk.read(desk.sheet(f"{SALES}2024-01-01\n2024-02-01 | 21 | 7")).problems[0].row == 2


def test_through_leaves_out_later_actuals_unread_but_not_an_order_dated_ahead(desk):
    through = {"through": Month("2024-01")}
    assert desk.lines(desk.sheet(f"{SALES}2024-01 | 2 | 1\n2024-02 | tbd"), **through) == [
        "2024-01 2 1"
    ]
    assert len(desk.facts("effective,reference_price\n2024-04-01,0.2", **through)) == 1


@pytest.mark.parametrize("title", ["Winter 2024/25", "Gas year 2024-2025", "Fiscal 2024-25"])
def test_two_years_in_a_title_start_in_the_first(desk, title):
    assert months(desk, title, "Nov Dec Jan", year_end_month=12) == "2024-11 2024-12 2025-01"
    assert "--fill year" in desk.problem(desk.sheet(f"{title}\n{SALES}Feb | 2 | 1"))


def test_a_title_left_over_from_last_months_sheet_is_asked_about(desk):
    rows = [["Purchases for January 2024"], ["Supplier", "Volume", "Cost"], ["A", 1, 2]]
    path = desk.workbook(**{"Jan 2024": rows, "Feb 2024": rows})
    assert "say both January 2024 and February 2024" in desk.problem(path)
    assert desk.lines(path, fill={"month": "2024-02"}) == ["2024-01-31 A 1 2", "2024-02-29 A 1 2"]


def test_quarters_that_a_title_calls_fiscal_are_refused(desk):
    file = "By fiscal quarter\nQuarter,Interest rate\nQ1 2025,4.40%"
    assert "quarters of the fiscal year" in desk.problem(file, year_end_month=9)
    assert len(desk.facts(file, year_end_month=12)) == 1


@pytest.mark.parametrize(
    ("title", "more", "day"),
    [
        ("Gas", "", "2024-02-05"),
        ("February 2024", "", "2024-02-29"),
        ("Gas", "Month", "2024-01-31"),
    ],
)
def test_a_posting_date_serves_where_nothing_else_dates_a_row(desk, title, more, day):
    file = f"{title}\nPosting Date,Vendor,Quantity,Amount,{more or 'X'}\n2024-02-05,A,5,9,"
    assert desk.lines(file + ("2024-01" if more else "")) == [f"{day} A 5 9"]


@pytest.mark.parametrize(
    ("titles", "cells"), [("Year,Period", "2012,2"), ("FY,Period", "2012,2012-02")]
)
def test_a_fiscal_period_may_fall_in_the_year_before(desk, titles, cells):
    file = f"{titles},Supplier,Volume,Cost\n{cells},A,5,9"
    assert "if it is November 2011" in desk.problem(file, year_end_month=9)
    assert desk.lines(file, year_end_month=9, fill={"periods": "fiscal"}) == ["2011-11-30 A 5 9"]
    assert desk.lines(file, year_end_month=12) == ["2012-02-29 A 5 9"]
