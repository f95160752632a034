"""What is asked of a reconciliation, and what comes of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from ledger.intake.layout import ReadOptions
from ledger.model.months import Month
from ledger.reading.known_at import KnownAt


@dataclass(frozen=True, slots=True, kw_only=True)
class Request:
    file: Path
    options: ReadOptions
    columns: Sequence[tuple[str, str]]
    as_of: date | None
    despite_title: bool
    mapping: Path | None
    tolerance: Decimal
    known_at: KnownAt | None
    restated: bool
    record: bool
    reasons: Mapping[str, str]
    """By account."""
    reason: str
    """For every difference that has none of its own."""
    dry_run: bool


class Comparison(NamedTuple):
    month: Month
    gl_account: str
    books: Decimal
    general_ledger: Decimal

    @property
    def difference(self) -> Decimal:
        return self.books - self.general_ledger


@dataclass(frozen=True, slots=True, kw_only=True)
class Reconciliation:
    request: Request
    rows: Sequence[Comparison]
    known_at: int
    """The end of the log that was compared."""
    warnings: Sequence[str]
    as_of: date | None = None
    """The trial balance's date. None for a table of balances by month."""
    is_audited: bool = False
    """Whether the books' side is a closed year's audited balances."""
    read_from: Sequence[str] = ()
    """The titles of the columns that were read, if there were others to choose from."""
    gl_accounts: Mapping[str, str] = field(default_factory=dict)
    """By account number."""
    position: int | None = None
    """Where it was recorded, if it was."""

    @property
    def differing(self) -> list[Comparison]:
        return [row for row in self.rows if abs(row.difference) > self.request.tolerance]

    @property
    def agrees(self) -> bool:
        return not self.differing

    @property
    def are_signs_reversed(self) -> bool:
        sums = (abs(row.books + row.general_ledger) for row in self.rows)
        return not self.agrees and max(sums) <= self.request.tolerance
