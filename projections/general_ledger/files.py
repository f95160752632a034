"""The journal as files for a general ledger to import."""

from pathlib import Path

from ledger.errors import Problem
from ledger.reading.registers import gl_mapping
from ledger.reading.scope import Scope
from ledger.reading.view import View
from projections.general_ledger.export import ExportedFile, export
from projections.statements.journal import for_export
from projections.statements.year_end import year_end_for_export


def journal_files(
    view: View, what: Scope | int, format: str, mapping: Path | None, out: Path | None
) -> tuple[list[ExportedFile], list[str]]:
    """Of some months, or of a fiscal year's end. Returns the files and any warnings.

    With no mapping file, the books' own is used if it is for this general ledger.
    """
    journal = for_export(view, what) if isinstance(what, Scope) else year_end_for_export(view, what)
    remembered, cautions = gl_mapping(view), list[Problem]()
    own = remembered if remembered and remembered.general_ledger == format else None
    files = export(journal, format, mapping or own, out, cautions)
    return files, [*(what.warnings if isinstance(what, Scope) else ()), *map(str, cautions)]
