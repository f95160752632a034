"""What a rule looks at, and what it finds."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from ledger.model.money import trimmed
from ledger.model.months import Month
from ledger.reading.sign_offs import SignOffs
from ledger.reading.view import View
from ledger.rules.inputs import Inputs
from ledger.rules.restatement import Restatement


@dataclass(frozen=True, slots=True)
class CheckedBooks:
    view: View
    restatement: Restatement
    last_period: Month
    """The last closed month, or else the month before the books open."""
    rider_ends: Mapping[str, Month]
    sign_offs: SignOffs

    @property
    def inputs(self) -> Inputs:
        return self.restatement.inputs


class Found(NamedTuple):
    account: str
    month: Month
    message: str
    figures: tuple[object, ...]
    """An acceptance holds only while these stay the same."""


class Finding(NamedTuple):
    rule: str
    account: str
    month: Month
    figures: str
    message: str

    @staticmethod
    def of(rule: str, found: Found) -> Finding:
        figures = (f"{trimmed(f):f}" if isinstance(f, Decimal) else str(f) for f in found.figures)
        return Finding(rule, found.account, found.month, "; ".join(figures), found.message)
