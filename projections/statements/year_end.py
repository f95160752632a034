"""A closed year: the way from booked to audited, and the entries that make it."""

from ledger.errors import Refusal
from ledger.model.money import own_decimal_context
from ledger.reading.scope import position_at
from ledger.reading.view import View
from ledger.reading.years import AuditedYear, audited_year
from ledger.remedies import Remedy, Step
from projections.report import Report
from projections.statements.entries import year_end_entries
from projections.statements.journal import balances_of, journal_report
from projections.statements.postings import Journal


@own_decimal_context()
def year_end_journal(view: View, fiscal_year: int) -> Report:
    made = year_end_entries(_closed(view, fiscal_year), view.chart)
    return journal_report(view, f"year end of fiscal {fiscal_year}", made, view.warnings)


def year_end_for_export(view: View, fiscal_year: int) -> Journal:
    """The year-end entries, between the booked balances and the audited ones."""
    year = _closed(view, fiscal_year)
    end, adjusted = year.last_month, [*view.bookings(), *year.adjustments]
    used = {b.item.account for b in adjusted if b.value and b.month <= end}
    booked, audited = (
        balances_of(view, used, position_at(each, end), end) for each in (view.bookings(), adjusted)
    )
    return Journal(view.settings.utility, booked, year_end_entries(year, view.chart), [audited])


def _closed(view: View, fiscal_year: int) -> AuditedYear:
    if year := audited_year(view, view.settings.last_month_of(fiscal_year)):
        return year
    raise Refusal(
        f"Fiscal {fiscal_year} is not closed, so it has no year-end entries.",
        Remedy(Step.PREVIEW_YEAR_END, "To preview them", fiscal_year),
    )
