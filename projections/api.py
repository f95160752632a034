"""The public Python API for reports. These names keep working in every later release.

Each takes the view that `Books.read()` opens. A report's `rows` are mappings with at least the
columns of the same command's CSV, holding `Decimal` amounts.
"""

from projections.schedules.schedule import schedule
from projections.statements.balances import balances
from projections.statements.continuity import continuity
from projections.statements.journal import journal
from projections.statements.year_end import year_end_journal

__all__ = ["balances", "continuity", "journal", "schedule", "year_end_journal"]
