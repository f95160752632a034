"""The notes by which a report says how to read it, and how to get it again."""

from ledger.reading.read_tables import CommandEnd
from ledger.reading.sign_offs import Act
from ledger.reading.view import View
from projections.render.cells import figure
from projections.report import Style

SIDES = "A credit is owed to customers; a debit is recoverable from them."
"""For a report whose amounts all say debit or credit."""
SIGNS = "Positive is a credit, owed to customers; negative is a debit, owed by them."
"""For one whose amounts have signs."""


def basis(restated: bool) -> str:
    return "restated" if restated else "as booked"


def by_and_when(view: View, act: CommandEnd | Act) -> str:
    return f"{act.author}, {view.settings.local(act.recorded_at):%Y-%m-%d %H:%M}"


def provenance(view: View, restated: bool = False) -> list[str]:
    """Notes that let a reader get the same report again, and say what it leaves out."""
    when = figure(view.settings.local(view.last_command.recorded_at), Style.TIME)
    notes = [f"As known at position {view.position} of the log, {when}."]
    if not restated and view.waiting:
        notes.insert(0, "Corrections are waiting for the next close; restated figures have them.")
    return notes
