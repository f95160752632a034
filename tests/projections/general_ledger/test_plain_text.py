"""The real beancount and hledger read the exports."""

import csv
import os
import subprocess
from dataclasses import replace
from decimal import Decimal

import pytest

from ledger.errors import Refusal
from ledger.reading.general_accounts import GeneralAccount
from tests.projections.general_ledger.exporting import exported
from tests.tools import bean_check, beancount_postings, require

AWKWARD = 'a "b" \\";\tm³ é\n2011-07-31 open Assets:Stolen\r\ninclude x ; date:9999-99-99 \\'


class Tool:
    def __init__(self, name, folder):
        self.name = name
        self.path = folder / "books.journal"

    def check(self, journal, mapping_file=None):
        [file] = exported(journal, self.name, mapping_file, self.path)
        self.path.write_bytes(file.data)
        if self.name == "beancount":
            return self._run(bean_check(), self.path)
        return self._run(require("hledger"), "-f", self.path, "check", "--strict")

    def postings(self):
        """Date, entry number, account and amount, as the tool itself understands them."""
        if self.name == "beancount":
            return [
                (str(entry.date), entry.meta.get("entry", ""), line.account, line.units.number)
                for entry, line in beancount_postings(self.path)
            ]
        printed = self._run(require("hledger"), "-f", self.path, "print", "-O", "csv").stdout
        return [
            (row["date"], row["code"], row["account"], Decimal(row["amount"]))
            for row in csv.DictReader(printed.splitlines())
            if Decimal(row["amount"])
        ]

    def balances(self, day):
        totals = {}
        for date, _, account, amount in self.postings():
            if date <= day:
                totals[account] = totals.get(account, 0) + amount
        return {account: str(total) for account, total in totals.items()}

    @staticmethod
    def _run(*command):
        environment = os.environ | {"LC_ALL": "C.UTF-8"}
        return subprocess.run(command, capture_output=True, encoding="utf-8", env=environment)


@pytest.fixture(params=["beancount", "hledger"])
def tool(request, tmp_path):
    return Tool(request.param, tmp_path)


def assert_accepted(result):
    assert result.returncode == 0, result.stdout + result.stderr


def test_the_tool_agrees_on_every_balance(tool, journal):
    assert_accepted(tool.check(journal))
    july = {
        "Liabilities:Deferral:179-27-PGCVA-principal": "157390.09",
        "Liabilities:Deferral:179-35-GPRA-principal": "-87888.77",
        "Liabilities:Deferral:179-36-GPRA-interest": "-4754.69",
        "Expenses:623-Cost-of-Gas": "-15201.87",
        "Expenses:323-Other-Interest-Expense": "110.95",
        "Equity:Opening-Balances": "-49655.71",
    }
    assert tool.balances("2011-07-31") == july
    assert tool.balances("2011-08-31") == july | {
        "Liabilities:Deferral:179-35-GPRA-principal": "-82629.65",
        "Expenses:623-Cost-of-Gas": "-20460.99",
    }
    numbers = {number for _, number, _, _ in tool.postings()}
    assert numbers == {"", "201107-001", "201107-002", "201107-003", "201108-001"}


@pytest.mark.parametrize(("month", "place"), [(0, 0), (0, 1), (1, 2)])
def test_a_balance_wrong_by_one_cent_fails(tool, journal, month, place):
    amounts = journal.closings[month].amounts
    account, amount = amounts[place]
    amounts[place] = account, amount + Decimal("0.01")
    result = tool.check(journal)
    assert result.returncode == 1
    assert account.number in result.stdout + result.stderr


def test_memos_and_names_cannot_add_or_break_anything(tool, journal):
    odd = GeneralAccount("x.1", AWKWARD, False)
    entries = [replace(entry, memo=AWKWARD) for entry in journal.entries]
    entries[0] = replace(entries[0], credit=odd)
    assert_accepted(tool.check(replace(journal, utility=AWKWARD, entries=entries)))
    assert len(tool.postings()) == 4 + 2 * len(entries)


def test_mapped_accounts_may_be_shared_or_nested(tool, journal, mapping):
    shared, nested = "Liabilities:Gas", "Liabilities:Gas:Intérêt"
    file = mapping({"179-27": shared, "179-35": shared, "179-36": nested, "623": "coût du gaz"})
    assert_accepted(tool.check(journal, file))
    balances = tool.balances("2011-08-31")
    cost = {"beancount": "Expenses:Coût-du-gaz", "hledger": "coût du gaz"}[tool.name]
    assert [balances[name] for name in (shared, nested, cost)] == [
        "74760.44",
        "-4754.69",
        "-20460.99",
    ]


def test_a_deferral_account_cannot_share_with_its_offset(tool, journal, mapping):
    with pytest.raises(Refusal, match=r"179-27 cannot be asserted.*623"):
        tool.check(journal, mapping({"179-27": "Assets:Gas", "623": "Assets:Gas"}))


def test_books_with_nothing_in_them_are_accepted(tool, journal):
    opening = replace(
        journal.opening, amounts=[(a, Decimal(0)) for a, _ in journal.opening.amounts]
    )
    assert_accepted(tool.check(replace(journal, opening=opening, entries=[], closings=[])))
    assert tool.postings() == []
