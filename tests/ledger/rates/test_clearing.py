"""`Books.rider`, as a program calls it. The command's tests have the rest."""

import pytest

from ledger.api import Refusal
from tests.ledger.qram.cases import expected, figures, sample
from tests.terminal import DATA

__all__ = ["sample"]

CLASSES = DATA / "rate-cases/rate-classes.csv"


def test_the_riders_clear_the_filed_balance(sample):
    design = sample.books.rider(CLASSES, months=12, accounts=["gpra"], per="m3")
    (april,) = (row for row in expected("gpra") if row["month"] == "2012-04")
    assert [-sum(each.to_collect for each in design.riders)] == figures(april["balance"])
    assert (design.riders[0].rate, design.warnings) == ("1", [])


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ({"accounts": []}, "Name what to clear"),
        ({"months": 0}, "1 to 600 months"),
        ({"months": 12.5}, "1 to 600 months"),
        ({"add_interest": True}, "Give its first month"),
        ({"effective": "2012-04"}, "Start it in 2012-05 or later"),
    ],
)
def test_terms_that_make_no_rider_are_refused(sample, terms, message):
    with pytest.raises(Refusal, match=message):
        sample.books.rider(CLASSES, **{"months": 12, "accounts": ["GPRA"], **terms})
