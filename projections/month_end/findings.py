"""The findings that stand."""

from collections.abc import Sequence
from datetime import date

from ledger.checks.finding import Finding
from ledger.checks.standing import standing
from ledger.errors import Message
from ledger.reading.scope import ended_by, scope
from ledger.reading.view import View
from ledger.remedies import Remedy, Step
from projections.report import Column, Report, Style, Table
from projections.statements.notes import provenance

_COLUMNS = (
    Column("rule", "Rule", Style.CODE),
    Column("account", "Account", Style.CODE),
    Column("month", "Month", Style.MONTH),
    Column("message", "Finding"),
)
_ACCEPT = Message(Remedy(Step.ACCEPT, "If one is right as it is"))


def check(view: View, as_of: date | None = None) -> Report:
    covered = scope(view, as_of)
    findings = findings_at(view, as_of)
    notes = [_ACCEPT] if findings else []
    return Report(
        title="Findings",
        utility=view.settings.utility,
        tables=[findings_table(findings)],
        notes=[*notes, *provenance(view, restated=True)],
        warnings=covered.warnings,
    )


def findings_at(view: View, as_of: date | None) -> list[Finding]:
    """The findings that stand; with a date, those of the months that had ended by then."""
    return standing(view, through=ended_by(as_of)) if as_of else standing(view)


def findings_table(findings: Sequence[Finding], title: str = "") -> Table:
    return Table("findings", _COLUMNS, [f._asdict() for f in findings], title, empty="None.")
