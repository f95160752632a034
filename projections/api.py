"""The public Python API for reports. These names keep working in every later release.

Each report takes the view that `Books.read()` opens. Its `rows` are mappings with at least the
columns of the same command's CSV, holding `Decimal` amounts.
"""

from ledger.model.money import own_decimal_context
from projections.schedules.schedule import schedule
from projections.statements.balances import balances
from projections.statements.continuity import continuity
from projections.statements.journal import journal
from projections.statements.year_end import year_end_journal
lazy from ledger.qram.application import Application
lazy from projections.filing.package import package_files  # The reports need none of its libraries.

__all__ = ["balances", "continuity", "filing_package", "journal", "schedule", "year_end_journal"]


@own_decimal_context()
def filing_package(application: Application) -> dict[str, bytes]:
    """The files of what `Books.qram` returned, by name."""
    return package_files(application)
