"""The findings that stand."""

from collections.abc import Sequence
from datetime import date

from ledger.checks.finding import Finding
from ledger.checks.standing import standing
from ledger.reading.scope import ended_by, scope
from ledger.reading.view import View
from projections.report import Column, Report, Style, Table
from projections.statements.notes import provenance

_COLUMNS = (
    Column("rule", "Rule", Style.CODE),
    Column("account", "Account", Style.CODE),
    Column("month", "Month", Style.MONTH),
    Column("message", "Finding"),
)
_ACCEPT = "If one is right as it is, use `ledger accept RULE --month YYYY-MM --reason TEXT`."


def check(view: View, as_of: date | None = None) -> Report:
    covered = scope(view, as_of)
    findings = findings_at(view, as_of)
    return Report(
        title="Findings",
        subtitles=[view.settings.utility],
        tables=[findings_table(findings)],
        notes=[*([_ACCEPT] if findings else []), *provenance(view, restated=True)],
        warnings=covered.warnings,
    )


def findings_at(view: View, as_of: date | None) -> list[Finding]:
    """With a date, only the months that had ended by then are looked at."""
    return standing(view, through=ended_by(as_of)) if as_of else standing(view)


def findings_table(findings: Sequence[Finding], title: str = "") -> Table:
    return Table("findings", _COLUMNS, [f._asdict() for f in findings], title, empty="None.")
