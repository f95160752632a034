"""The statements: balances, entries, the journal, continuity, the year end and the overview."""
