"""The books against a trial balance, or against the spreadsheet that they replace."""
