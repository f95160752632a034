"""Double-entry records, as the journal shows them and the general-ledger exports write them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from ledger.model.months import Month
from ledger.reading.general_accounts import GeneralAccount


@dataclass(frozen=True, slots=True)
class Entry:
    """One positive amount, debited to one account and credited to another, so it balances."""

    number: str
    """Its batch and its place there, such as 201107-001 or YE2011-001. It never moves."""
    date: date
    period: Month
    debit: GeneralAccount
    credit: GeneralAccount
    amount: Decimal
    memo: str
    account: str
    """The code of the deferral account whose close made it."""

    @property
    def batch(self) -> str:
        """What it is imported with: a month's close, a year end's entries, or their reversals."""
        return self.number.partition("-")[0]


@dataclass(frozen=True, slots=True)
class Balances:
    """Each deferral account number's balance at the end of a day. Positive is a credit."""

    date: date
    amounts: Sequence[tuple[GeneralAccount, Decimal]]


@dataclass(frozen=True, slots=True)
class Journal:
    utility: str
    opening: Balances
    entries: Sequence[Entry]
    closings: Sequence[Balances]
    """One for each month of the range."""


def catch_up_ending(period: Month) -> str:
    """How the memo ends of an entry that is booked after its period."""
    return f", catch-up for {period}"
