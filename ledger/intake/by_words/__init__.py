"""The reader by words, which finds what a sheet means from its titles and marks.

This is its one door. Posting does not load the reader of trial balances, nor the other way round.
"""

lazy from ledger.intake.by_words.batches import read_facts, score_as_header
lazy from ledger.intake.by_words.tables import Rows, read_sheet, read_table
lazy from ledger.intake.by_words.trial.balance import TrialBalance, read_trial_balance
lazy from ledger.intake.by_words.trial.outline import Listed, without_total

__all__ = [
    "Listed",
    "Rows",
    "TrialBalance",
    "read_facts",
    "read_sheet",
    "read_table",
    "read_trial_balance",
    "score_as_header",
    "without_total",
]
