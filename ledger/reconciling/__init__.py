"""The books against a general ledger, or against the spreadsheet that they replace."""
