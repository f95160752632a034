"""A closed year: the way from booked to audited, and the entries that make it."""

from ledger.errors import Refusal
from ledger.model.money import exactly
from ledger.reading.view import View
from ledger.reading.years import AuditedYear, audited_year
from projections.report import Report
from projections.statements.entries import year_end_entries
from projections.statements.journal import account_names, balances_of, journal_table
from projections.statements.postings import Journal
from projections.statements.scope import position_at


@exactly
def year_end_journal(books: View, fiscal_year: int) -> Report:
    made = year_end_entries(_closed(books, fiscal_year), books.chart)
    return Report(
        title=f"Journal: year end of fiscal {fiscal_year}",
        subtitles=[books.settings.utility],
        tables=[journal_table(made)],
        notes=account_names(made),
        warnings=books.warnings,
    )


def year_end_for_export(books: View, fiscal_year: int) -> Journal:
    """It opens with the booked balances, and asserts the audited ones."""
    year = _closed(books, fiscal_year)
    end, adjusted = year.last_month, [*books.bookings(), *year.adjustments]
    used = {b.item.account for b in adjusted if b.value and b.month <= end}
    booked, audited = (
        balances_of(books, used, position_at(each, end), end)
        for each in (books.bookings(), adjusted)
    )
    return Journal(books.settings.utility, booked, year_end_entries(year, books.chart), [audited])


def _closed(books: View, fiscal_year: int) -> AuditedYear:
    if year := audited_year(books, books.settings.last_month_of(fiscal_year)):
        return year
    raise Refusal(
        f"Fiscal {fiscal_year} is not closed, so it has no year-end entries. "
        f"`ledger close-year {fiscal_year} --dry-run` previews them."
    )
