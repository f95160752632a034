from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from ledger.model.months import Month
from ledger.reading.general_accounts import GeneralAccount
from projections.statements.postings import Balances, Entry, Journal

PGCVA = GeneralAccount("179-27", "PGCVA principal", True)
GPRA = GeneralAccount("179-35", "GPRA principal", True)
GPRA_INTEREST = GeneralAccount("179-36", "GPRA interest", True)
COST_OF_GAS = GeneralAccount("623", "Cost of Gas", False)
INTEREST_EXPENSE = GeneralAccount("323", "Other Interest Expense", False)


def balances(day, *amounts):
    accounts = (PGCVA, GPRA, GPRA_INTEREST)
    return Balances(
        date.fromisoformat(day), list(zip(accounts, map(Decimal, amounts), strict=True))
    )


def entry(number, debit, credit, amount, memo):
    month = Month(f"{number[:4]}-{number[4:6]}")
    code = memo.split()[0]
    return Entry(number, month.last_day, month, debit, credit, Decimal(amount), memo, code)


@pytest.fixture
def journal():
    """Some of the sample's filed figures for July and August 2011."""
    return Journal(
        "Natural Resource Gas Limited",
        balances("2011-06-30", "-144869.93", "90570.48", "4643.74"),
        [
            entry("201107-001", PGCVA, COST_OF_GAS, "12520.16", "PGCVA variance, July"),
            entry("201107-002", GPRA, COST_OF_GAS, "2681.71", "GPRA recovery"),
            entry("201107-003", INTEREST_EXPENSE, GPRA_INTEREST, "110.95", "GPRA interest"),
            entry("201108-001", GPRA, COST_OF_GAS, "5259.12", "GPRA recovery"),
        ],
        [
            balances("2011-07-31", "-157390.09", "87888.77", "4754.69"),
            balances("2011-08-31", "-157390.09", "82629.65", "4754.69"),
        ],
    )


@pytest.fixture
def one_entry(journal):
    """Makes a journal of the first entry alone, with any of its fields changed."""
    return lambda **changes: replace(journal, entries=[replace(journal.entries[0], **changes)])


@pytest.fixture
def mapping(tmp_path):
    """Writes a mapping file for the journal, with any accounts changed, or left out by None."""
    usual = {"179-27": "2310", "179-35": "2320", "179-36": "2321", "623": "5020", "323": "5690"}

    def write(changes=None):
        accounts = usual | (changes or {})
        rows = [f'{number},"{account}"' for number, account in accounts.items() if account]
        path = tmp_path / "mapping.csv"
        path.write_text("\n".join(["account_number,gl_account", *rows, ""]), encoding="utf-8")
        return path

    return write
