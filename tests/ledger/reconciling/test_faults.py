"""Made-up trial balances for the sample at 30 April 2012, in layouts that are easy to misread."""

import shlex
from pathlib import Path

import pytest

FAULTS = Path(__file__).with_name("faults")


def reconcile(name, mapping="mapping.csv"):
    return f"reconcile '{FAULTS / name}' --mapping '{FAULTS / mapping}' --as-of 2012-04-30"


@pytest.mark.parametrize(
    ("name", "mapping", "difference"),
    [
        ("amounts-as-formulas.xlsx", "mapping.csv", "0.00"),
        ("cr-in-cell-format.xlsx", "mapping.csv", "0.00"),
        ("departments.csv", "mapping.csv", "0.00"),
        ("movements-and-ending.csv", "mapping.csv", "0.00"),
        ("movements-equal-the-books.csv", "mapping.csv", "-40000.00"),
        ("name-cites-a-number.csv", "mapping.csv", "0.00"),
        ("negative-credits.csv", "mapping.csv", "0.00"),
        ("numbers-with-points.csv", "mapping-with-points.xlsx", "0.00"),
        ("parent-as-heading.csv", "mapping.csv", "0.00"),
        ("two-row-header.xlsx", "mapping.csv", "0.00"),
        ("ytd-run-together.csv", "mapping.csv", "0.00"),
    ],
)
def test_each_is_read(sample, name, mapping, difference):
    rows = sample(f"{reconcile(name, mapping)} --format csv", code=int(difference != "0.00")).csv
    assert [row["difference"] for row in rows] == [difference, "0.00", "0.00", "0.00"]


def test_another_currency_is_asked_about_and_the_answer_works(sample):
    asked = sample(command := reconcile("in-us-dollars.csv"), code=1)
    assert ('row 2: "All amounts in US dollars"' in asked.err, asked.out) == (True, "")
    answer = shlex.split(asked.err.splitlines()[-1])[:2]
    assert "They agree" in sample(command, *answer).text


def test_the_report_names_the_column_that_was_read_and_another_can_be_chosen(sample):
    command = reconcile("movements-equal-the-books.csv")
    assert 'are from "Ending Balance"' in sample(command, code=1).text
    assert 'from "Debit" and "Credit"' in sample(f"{command} --column Debit=balance").text
    assert 'Did you mean "Debit"?' in sample(f"{command} --column Debt=balance", code=1).err
    assert 'cannot be "cost"' in sample(f"{command} --column Debit=cost", code=1).err


def test_a_mappings_number_keeps_its_last_zero(sample):
    rows = sample("balances --format csv --mapping", FAULTS / "mapping-with-points.xlsx").csv
    assert [row["gl_account"] for row in rows] == ["2310.10", "2310.20", "2320.10", "2320.20"]
