import pytest

from tests.ledger.intake.desk import PURCHASES


@pytest.mark.parametrize(
    ("reference", "note", "is_estimate"),
    [
        ("Month-end accrual", "", True),
        ("Invoice to come", "", True),
        ("Accrual - reverse in Feb", "", True),
        ("", "Estimate per nomination; no meter data", True),
        ("", "Facture à venir", True),
        ("Accrual reversal", "", False),
        ("L-101 replaces estimate", "", False),
        ("L-101", "Estimate: 90,000", False),
        ("L-101", "Estimated meter reading", False),
        ("L-101", "Invoice pending approval", False),
    ],
)
def test_an_estimate_may_say_so_among_other_words(desk, reference, note, is_estimate):
    (fact,) = desk.facts(f'{PURCHASES},reference,note\n2024-01-31,A,5,9,{reference},"{note}"')
    assert fact.estimate is is_estimate
