"""The reader by words, which finds what a sheet means from its titles and marks.

This is its one door. Each name is loaded when first asked for, so that posting does not pay for
the reader of trial balances, nor reconciling for the reader of facts.
"""

from importlib import import_module
from typing import TYPE_CHECKING

_MODULES = {
    "batches": ("read_facts", "score_as_header"),
    "tables": ("Rows", "read_sheet", "read_table"),
    "trial.balance": ("TrialBalance", "read_trial_balance"),
    "trial.header": ("Meaning",),
    "trial.outline": ("Listed", "without_total"),
}

if TYPE_CHECKING:
    from ledger.intake.by_words.batches import read_facts as read_facts
    from ledger.intake.by_words.batches import score_as_header as score_as_header
    from ledger.intake.by_words.tables import Rows as Rows
    from ledger.intake.by_words.tables import read_sheet as read_sheet
    from ledger.intake.by_words.tables import read_table as read_table
    from ledger.intake.by_words.trial.balance import TrialBalance as TrialBalance
    from ledger.intake.by_words.trial.balance import read_trial_balance as read_trial_balance
    from ledger.intake.by_words.trial.header import Meaning as Meaning
    from ledger.intake.by_words.trial.outline import Listed as Listed
    from ledger.intake.by_words.trial.outline import without_total as without_total
else:

    def __getattr__(name: str) -> object:
        for module, names in _MODULES.items():
            if name in names:
                return getattr(import_module(f"{__name__}.{module}"), name)
        raise AttributeError(name)
