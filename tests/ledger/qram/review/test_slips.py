import pytest

from ledger.qram.review.checks import CHECKS_OF_PRICES, review
from ledger.remedies import Step

SUPPLY, QUOTES = "supply.csv", "quotes.csv"
PARKWAY = "Parkway Delivery,gas,2012-05,2012-10,320,GJ/day,4.960,CAD/GJ,,"
SPOT = "{},gas,2012-09,2012-09,1,GJ/day,3,CAD/GJ,,"
# fmt: off
SLIPS = [
    (QUOTES, ",1.81,", ",181,", "row 2, price: 181.000 $/GJ is more than 50% from"),
    (QUOTES, ",1.81,", ",0,", "row 2, price: 0.000 $/GJ is more than 50% from"),
    (QUOTES, "2012-02-03,1.81", "2012-07-01,1.81", "row 2, quoted_on: 2012-07-01 is not before"),
    (QUOTES, "Empress,2012-07,2012-07,2012-02-03", "Empres,2012-07,2012-07,2012-02-03",
     'row 2, market: "Empres" is counted apart from "Empress"'),
    (SUPPLY, "4.960", "0.187", "row 3, price: at 0.187 CAD/GJ, the gas costs 0.187 $/GJ"),
    (SUPPLY, "4.960", "-4.960", "make the quantity negative instead"),
    (SUPPLY, "320,GJ/day,4.960,CAD/GJ", "320,GJ/day,4.960,CAD/m3", "costs 131.391 $/GJ"),
    (SUPPLY, "Parkway Delivery", "Parkway Delivry",
     'row 3, source: "Parkway Delivry" is counted apart from "Parkway Delivery"'),
    (SUPPLY, PARKWAY, f"{PARKWAY}\n{PARKWAY}", "row 4: this repeats row 3 in every cell"),
]
# fmt: on


def test_the_sample_is_not_questioned(sample):
    assert sample.warnings() == []


@pytest.mark.parametrize(("file", "old", "new", "message"), SLIPS)
def test_a_slip_is_named_with_its_file_and_row(case, file, old, new, message):
    case.edit(file, old, new)
    (warning,) = review(case.prepare(), CHECKS_OF_PRICES)
    assert warning.startswith(file)
    assert message in warning


def test_a_lone_quote_has_no_median_to_stray_from_but_is_still_questioned(case):
    case.append(QUOTES, "Niagara,2012-07,2012-07,2012-05-01,181,,,CAD/GJ")
    (warning,) = case.warnings()
    assert "row 92, price: at the median of this period's Niagara quotes" in warning


def test_of_two_new_sources_the_rarer_spelling_is_questioned(case):
    case.append(SUPPLY, SPOT.format("Dwan"))
    case.append(SUPPLY, SPOT.format("Dawn") + "\n" + SPOT.format("Dawn") + "1")
    (warning,) = case.warnings()
    assert 'row 19, source: "Dwan" is counted apart from "Dawn"' in warning


def test_sources_with_different_labels_are_not_misspelt(case):
    case.append(SUPPLY, SPOT.format("Local Production (C)"))
    assert case.warnings() == []


def test_a_quarter_whose_order_was_never_posted_draws_a_warning(case):
    case.open(through=None)
    case.edit("rates.csv", "\n2012-04-01,EB-2012-0069,0.184054,-0.003372,0.000363,0.0", "")
    case.db.unlink()
    case.books.init(case.folder / "books.toml")
    kinds = ("rates", "interest", "purchases", "sales")
    case.books.post(*(case.folder / f"{kind}.csv" for kind in kinds))
    case.books.close_month(through="2012-04")
    (warning,) = case.warnings()
    assert "for June 2012 dates from January 2012" in warning
    assert warning.parts[-1].step is Step.POST


def test_last_quarters_order_number_draws_a_warning(case):
    case.post("effective,order,reference_price\n2012-07-01,EB-2012-0262,0.185634")
    assert case.warnings() == []
    case.edit("scenario.toml", 'order = "EB-2012-0262"', 'order = "EB-2012-0069"')
    (warning,) = case.warnings()
    assert "row 1, order: EB-2012-0069 is already posted for April 2012" in warning


def test_a_price_that_cannot_be_posted_is_refused_with_its_likely_cause(case):
    case.edit(SUPPLY, "6.80,CAD/mcf", "680,CAD/mcf")
    cause, slip = case.refusal().splitlines()
    assert "takes only 0.01 to 2" in cause
    assert slip.startswith("supply.csv, row 2, price")
