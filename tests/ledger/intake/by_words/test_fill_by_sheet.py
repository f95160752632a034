"""An answer to --fill that names its sheet."""

import pytest

from tests.ledger.intake.desk import grid

IN_GJ = "Date | Supplier | GJ | Cost\n2024-01-31 | {} | 3600 | 9"


@pytest.fixture
def book(desk):
    return desk.workbook(East=grid(IN_GJ.format("A")), West=grid(IN_GJ.format("B")))


def test_each_sheet_is_offered_an_answer_of_its_own(desk, book):
    offered = [question.answers[0].value for question in desk.read(book).problems]
    assert offered == ["East:heat_value=VALUE", "West:heat_value=VALUE"]


@pytest.mark.parametrize("other", ["West:heat_value", "july.xlsx:heat_value", "heat_value"])
def test_the_narrowest_answer_holds(desk, book, other):
    facts = desk.facts(book, fill={"east:heat_value": "36", other: "40"})
    assert [fact.volume_m3 for fact in facts] == [100_000, 90_000]


def test_sheets_of_one_name_go_by_their_files(desk):
    first, second = (desk.sheet(IN_GJ.format(name), name=f"{name}.xlsx") for name in "AB")
    (question,) = desk.read(first, second, fill={"A.xlsx:Gas:heat_value": "36"}).problems
    assert question.answers[0].value == "B.xlsx:Gas:heat_value=VALUE"


def test_a_misspelt_sheet_is_refused(desk, book):
    problem = desk.problem(book, fill={"heat_value": "40", "Eats:heat_value": "36"})
    assert 'there is no sheet "Eats". Did you mean "East"?' in problem
