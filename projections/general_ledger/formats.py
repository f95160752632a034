"""The general ledgers, apart from their writers, which a command's options must not load."""

from enum import StrEnum


class GeneralLedger(StrEnum):
    QUICKBOOKS = "quickbooks"
    IIF = "iif"
    XERO = "xero"
    SAGE50 = "sage50"
    BEANCOUNT = "beancount"
    HLEDGER = "hledger"
