"""A closed year: the way from booked to audited, and the entries that make it."""

from ledger.errors import Refusal
from ledger.model.money import in_own_decimal_context
from ledger.reading.scope import position_at
from ledger.reading.view import View
from ledger.reading.years import AuditedYear, audited_year
from projections.report import Report
from projections.statements.entries import year_end_entries
from projections.statements.journal import account_names, balances_of, journal_table
from projections.statements.postings import Journal


@in_own_decimal_context
def year_end_journal(view: View, fiscal_year: int) -> Report:
    made = year_end_entries(_closed(view, fiscal_year), view.chart)
    return Report(
        title=f"Journal: year end of fiscal {fiscal_year}",
        subtitles=[view.settings.utility],
        tables=[journal_table(made)],
        notes=account_names(made),
        warnings=view.warnings,
    )


def year_end_for_export(view: View, fiscal_year: int) -> Journal:
    """It opens with the booked balances, and asserts the audited ones."""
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
        f"Fiscal {fiscal_year} is not closed, so it has no year-end entries. "
        f"`ledger close-year {fiscal_year} --dry-run` previews them."
    )
