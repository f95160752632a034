"""Made-up files that hide something between their bytes and their cells."""

from decimal import Decimal
from pathlib import Path

import pytest

from tests.ledger.intake.desk import warnings_of

FAULTS = Path(__file__).with_name("faults")


@pytest.mark.parametrize(
    ("name", "m3", "dollars", "said"),
    [
        ("formula-filled-down.xlsx", 1_386_000, "248403.00", "USD 66,960.00 at 1.35"),
        ("formula-in-table.xlsx", 1_386_000, "248403.00", "USD 66,960.00 at 1.35"),
        ("filtered-subtotal.xlsx", 270_000, "48600.00", "row 3: is hidden"),
        ("fraction-of-a-cent.csv", 500_123, "90197.18", "is rounded to 2 places"),
        ("ditto-quotes.csv", 330_000, "59500.00", ""),
        ("not-yet-calculated.xlsx", None, None, "row 2, cost: the cell is a formula with no saved"),
        ("shown-in-brackets.xlsx", None, None, 'row 3: "formatted as a negative" may mean credit'),
        ("long-comment.xlsx", None, None, "may mean USD"),
    ],
)
def test_each_is_read_rightly_or_held_back(desk, name, m3, dollars, said):
    if m3 is None:
        assert said in str(desk.read(FAULTS / name).problems[0])
        return
    facts = desk.facts(FAULTS / name)
    assert (sum(f.volume_m3 for f in facts), sum(f.cost for f in facts)) == (m3, Decimal(dollars))
    warnings = " ".join(map(str, warnings_of(desk.read(FAULTS / name))))
    assert said in warnings if said else not warnings
