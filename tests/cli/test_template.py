from datetime import date
from pathlib import Path

import openpyxl

from ledger.intake.by_words import read_facts
from ledger.intake.request import ReadRequest
from tests.ledger.intake.desk import warnings_of


def test_the_template_has_help_and_a_validated_sheet_for_each_kind(ledger):
    assert "ledger-template.xlsx" in ledger("template").err
    book = openpyxl.load_workbook("ledger-template.xlsx")
    assert book.sheetnames == [
        "Help", "rates", "interest", "purchases", "sales", "transport", "expenses",
        "variances", "dispositions", "collections", "targets", "adjustments",
    ]  # fmt: skip
    checks = book["expenses"].data_validations.dataValidation
    assert [check.type for check in checks[:3]] == ["date", "textLength", "decimal"]


def test_a_filled_in_template_is_read_without_a_word(ledger):
    ledger("template july.xlsx")
    book = openpyxl.load_workbook("july.xlsx")
    book["purchases"].append([date(2011, 7, 31), "Parkway", 100, 20])
    book.save("july.xlsx")

    batch = read_facts(ReadRequest([Path("july.xlsx")]))

    assert (batch.problems, warnings_of(batch)) == ([], [])
    assert [(fact.source, fact.cost) for s in batch.sheets for _, fact in s.rows] == [
        ("Parkway", 20)
    ]


def test_a_file_that_may_be_filled_in_is_never_overwritten(ledger):
    Path("july.xlsx").write_text("a month's work")
    assert "already exists" in ledger("template july.xlsx", code=1).err
    assert Path("july.xlsx").read_text() == "a month's work"


def test_the_template_needs_a_workbooks_name_and_a_folder(ledger):
    assert "does not end in .xlsx" in ledger("template july.csv", code=1).err
    assert "Cannot write" in ledger("template absent/july.xlsx", code=1).err
