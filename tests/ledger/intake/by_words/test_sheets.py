import pytest

from tests.ledger.intake.desk import PURCHASES


def month(first, second, name, third):
    return f"{PURCHASES}\n2024-01-31,A,{first}\n2024-01-31,B,{second}\n2024-01-31,{name},{third}"


@pytest.mark.parametrize(
    ("name", "file"),
    [
        ("System gas", month("100,20", "200,40", "System gas", "300,60")),
        ("Ontario", month("100,20", "200,30", "Ontario", "300,50")),
        ("Aylmer", month("100,20.13", "2000,400.15", "Aylmer", "0,420.28")),
    ],
)
def test_a_row_that_adds_up_its_month_is_asked_about(desk, name, file):
    assert f'row 4: "{name}" adds up the month\'s rows above it' in desk.problem(file)
    assert len(desk.facts(file, marks={name: "skip"})) == 2
    assert len(desk.facts(file, marks={name: "post"})) == 3


def test_round_figures_may_add_up_by_chance(desk):
    assert len(desk.facts(month("1000,200", "2000,400", "C", "3000,600"))) == 3
