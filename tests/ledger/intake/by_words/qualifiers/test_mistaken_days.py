"""Dates that the rest of the sheet puts in another month."""

import pytest

HEADER = "Date | Supplier | Volume | Cost"


def sheet(desk, title, dates):
    return desk.sheet("\n".join([title, HEADER, *(f"{d} | A | 5 | 9" for d in dates.split())]))


def days(desk, file, **options):
    return " ".join(str(fact.date) for fact in desk.facts(file, **options))


@pytest.mark.parametrize(
    ("title", "dates", "swapped"),
    [
        ("Gas", "2024-05-01 17/01/2024", "2024-01-05 2024-01-17"),
        ("Gas", "2024-11-03 3/28/2024", "2024-03-11 2024-03-28"),
        ("February 2024", "2024-05-02 2024-09-02", "2024-02-05 2024-02-09"),
    ],
)
def test_days_and_months_that_excel_may_have_swapped_are_asked_about(desk, title, dates, swapped):
    path = sheet(desk, title, dates)
    assert "swapped the day and month" in desk.problem(path)
    assert days(desk, path, fill={"day_and_month": "swapped"}) == swapped
    assert days(desk, path, fill={"day_and_month": "right"})[:10] == dates[:10]


@pytest.mark.parametrize(
    "dates",
    [
        "2024-01-05 17/01/2024",
        "2024-01-01 2024-02-01 2024-03-01 2024-04-01",
        "2024-01-10 2024-03-20 2024-06-24",
    ],
)
def test_dates_that_fit_or_that_have_outgrown_their_title_stand(desk, dates):
    assert len(desk.facts(sheet(desk, "January 2024", dates))) == len(dates.split())


def test_a_date_long_after_the_title_is_asked_about(desk):
    path = sheet(desk, "January 2024", "2024-01-17 2025-01-24")
    assert "row 4: is dated 2025-01-24, long after" in desk.problem(path)
    assert days(desk, path, fill={"month": "2024-01"}) == "2024-01-17 2024-01-31"


@pytest.mark.parametrize(
    ("titles", "cells", "day"),
    [
        ("Date,Time (UTC)", "2024-02-01,2:30 AM", "2024-01-31"),
        ("Date,Zone", "2024-02-01 03:10,Europe/London", "2024-01-31"),
        ("Date,Time,Offset", "2024-02-01,05:30,+01:00", "2024-01-31"),
        ("Date,Time,TZ", "2024-02-01,05:30,UTC", "2024-02-01"),
        ("Date,Time,TZ", "2024-02-01,00:00,UTC", "2024-02-01"),
        ("Date,Time,TZ", "2024-02-01,02:30,EST", "2024-02-01"),
    ],
)
def test_a_row_belongs_to_its_month_in_ontario(desk, titles, cells, day):
    assert days(desk, f"{titles},Supplier,Volume,Cost\n{cells},A,5,9") == day


def test_a_time_zone_that_is_not_known_is_refused(desk):
    file = "Date,Time,TZ,Supplier,Volume,Cost\n2024-02-01,02:30,IST,A,5,9"
    assert "not a known time zone" in desk.problem(file)
