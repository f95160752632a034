"""The general ledgers that are exported to. Their writers are apart, so that options load fast."""

from enum import StrEnum
from typing import Self


class GeneralLedger(StrEnum):
    QUICKBOOKS = "quickbooks", "QuickBooks Online", "csv"
    IIF = "iif", "QuickBooks Desktop", "iif"
    XERO = "xero", "Xero", "csv"
    SAGE50 = "sage50", "Sage 50", "txt"
    BEANCOUNT = "beancount", "beancount", "beancount"
    HLEDGER = "hledger", "hledger", "journal"

    product: str
    ending: str
    """Of the file that it imports."""

    def __new__(cls, format: str, product: str = "", ending: str = "") -> Self:
        member = str.__new__(cls, format)
        member._value_, member.product, member.ending = format, product, ending
        return member
