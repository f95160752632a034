"""`Books.price_cap`, as a program calls it. The command's tests have the rest."""

import tomllib
from decimal import Decimal as D

import pytest

from ledger.api import Books, Refusal
from tests.terminal import DATA

BILLED = DATA / "rate-cases/billed-quantities.csv"
TERMS = {
    "before": DATA / "tariffs/nrg/EB-2012-0262.toml",
    "inflation": D("1.9"),
    "productivity": D("0.3"),
    "stretch": D("0.4"),
    "order": "EB-NEXT",
    "effective": "2012-10",
}


def test_a_price_cap_needs_no_books(tmp_path):
    cap = Books(tmp_path / "none.db").price_cap(BILLED, **TERMS)
    tariff = tomllib.loads(cap.new_tariff, parse_float=D)
    assert (cap.cap_percent, cap.warnings, tariff["order"]) == (D("1.2"), [], "EB-NEXT")
    assert tariff["rates"]["5"]["interruptible"]["lowest_cents_per_m3"] == D("5.5366")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("terms", "message"), [({"stretch": D(-40)}, "beyond 25%"), ({"order": " "}, "file number")]
)
def test_unlikely_terms_are_refused(terms, message):
    with pytest.raises(Refusal, match=message):
        Books("none.db").price_cap(BILLED, **TERMS | terms)
