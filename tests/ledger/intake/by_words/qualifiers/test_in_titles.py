import pytest

from tests.ledger.intake.desk import PURCHASES

RATE = {"exchange_rate": "1.35"}


def file(name, footnote, note=""):
    return f"{PURCHASES},note\n2024-01-31,A,150,30,\n2024-01-31,{name},1200,160,{note}\n{footnote}"


@pytest.mark.parametrize(
    "text",
    [
        file("B*", "* Billed in US dollars"),
        file("B (1)", "(1) Invoiced in USD"),
        file("B", "† En dollars américains", note="†"),
    ],
)
def test_a_footnote_is_about_the_rows_that_carry_its_sign(desk, text):
    assert desk.lines(text, fill=RATE) == ["2024-01-31 A 150 30", "2024-01-31 B 1200 216"]


def test_two_stars_are_not_one(desk):
    text = file("B**", "* Cancelled\n** Estimate").replace(",A,", ",A*,")
    assert [(fact.source, fact.estimate) for fact in desk.facts(text)] == [("B", True)]


def test_a_footnote_to_a_title_is_about_every_row(desk):
    text = file("B", "* In US dollars").replace("cost", "cost*")
    assert desk.lines(text, fill=RATE) == ["2024-01-31 A 150 40.5", "2024-01-31 B 1200 216"]


def test_a_footnote_with_no_mark_leaves_the_name_as_it_was_always_posted(desk):
    assert desk.facts(file("B*", "* New supplier"))[1].source == "B*"


def test_a_starred_month_of_a_schedule_may_be_a_forecast(desk):
    text = "Supplier | Jan 2024 | Feb 2024*\nVolume\nA | 150 | 1\nCost\nA | 30 | 1\n* Forecast"
    assert desk.lines(desk.sheet(text)) == ["2024-01-31 A 150 30"]
