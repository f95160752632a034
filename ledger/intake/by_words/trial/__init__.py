"""The steps of reading a trial balance: its header, its figures, its balances and its outline."""
