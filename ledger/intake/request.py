"""What a reader of facts is given: the files, and all that the user and the books say of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ledger.intake.layout import NO_OPTIONS, ReadOptions
from ledger.model.source_files import Remembered


@dataclass(frozen=True, slots=True)
class ReadRequest:
    files: Sequence[Path]
    options: ReadOptions = NO_OPTIONS
    sheets: Mapping[str, str | Sequence[str]] = field(default_factory=dict)
    """The kinds of fact that each holds."""
    only_named_sheets: bool = True
    """Whether naming what one sheet holds leaves out the sheets that are not named."""
    columns: Mapping[str, str] = field(default_factory=dict)
    marks: Mapping[str, str] = field(default_factory=dict)
    fill: Mapping[str, str] = field(default_factory=dict)
    """By field; or by SHEET:FIELD, FILE:FIELD or FILE:SHEET:FIELD, of which the narrowest holds."""
    remembered: Sequence[Remembered] = ()
    """Oldest first."""
