"""What was asked for along with the files to post, or the facts to reverse."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from ledger.host.progress import Progress, silently


@dataclass(frozen=True, slots=True, kw_only=True)
class Request:
    correct: bool = False
    replaces: Sequence[int] = ()
    keeps: Collection[int] = ()
    asks_about_doubles: bool = False
    """Whether a row that may double a posted one is a question, rather than a finding."""
    reinstates: bool = False
    """Whether the rows are reversed facts, chosen to come back."""
    remember: bool = False
    hash_only: bool = False
    """Whether the books keep only the files' hashes, and not the files."""
    reason: str = ""
    prior_period: bool = False
    dry_run: bool = False
    progress: Progress = silently
