"""Opening books and accounts, and reading a corrected opening from the books' own file."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict
from itertools import islice
from pathlib import Path
from typing import Any

from sqlalchemy import Connection

from ledger.accounts.books_state import BooksState
from ledger.accounts.calendar import BooksOpened, Calendar
from ledger.accounts.deferral import AccountOpened, AccountRedefined
from ledger.bookkeeping.documents import to_keep
from ledger.bookkeeping.posting.consequences import Consequences
from ledger.bookkeeping.posting.outcome import Effect
from ledger.bookkeeping.posting.recording import record_opening
from ledger.bookkeeping.transaction import Transaction
from ledger.errors import BadInput, Message, Problem, Refusal
from ledger.model.chart import BOOKS, AccountDefinition, account_code, amended, check_new_account
from ledger.model.facts import Fact, OpeningBalance
from ledger.model.kinds import Kind, OpeningSum, VarianceSum
from ledger.model.money import ZERO, to_cents
from ledger.model.source_files import Batch, FactSheet
from ledger.reading.view import View
from ledger.remedies import Remedy, Step
from ledger.rules.inputs import Inputs
from ledger.settings.books_file import BooksFile, read_books_file
from ledger.store.application import Ledger

_OPENING_KINDS = (Kind.OPENING, Kind.OPENING_INVENTORY)


def open_books(ledger: Ledger, connection: Connection, file: BooksFile, author: str) -> Transaction:
    calendar = Calendar(BOOKS)
    opened = calendar.trigger(BooksOpened, settings=file.settings)
    transaction = Transaction(
        ledger, connection, BooksState(calendar, [], Inputs(file.settings)), 0, author
    )
    transaction.record(opened)
    for definition in file.accounts:
        _define(transaction, AccountOpened, definition)
    record_opening(transaction, file.opening)
    files = [file.opening.source]
    transaction.complete("init", "", files, to_keep(calendar, files, file.contents).contents)
    _refuse_if_unsound(Consequences(transaction.state), "No books were made.")
    return transaction


def drafted_account(
    view: View, code: str, given: Mapping[str, Any], correct: bool
) -> AccountDefinition:
    """A new account, or the one that is there, with the fields given."""
    usual = AccountDefinition(code.strip().upper(), "", "", "")
    if correct:
        usual = view.chart[account_code(code, view.chart)]
    # Such an account needs a row for every month of its life, and the closed ones have none.
    starts_a_rule = given.get("rule") in VarianceSum.rules and usual.rule not in VarianceSum.rules
    if starts_a_rule and view.last_closed:
        given = {"first_month": usual.first_month or view.open_month, **given}
    return amended(usual, given)


def open_account(
    transaction: Transaction,
    definition: AccountDefinition,
    correct: bool,
    reason: str,
    prior_period: bool,
) -> list[Effect]:
    """Open an account or correct one. Returns what that changes in the closed months."""
    view, consequences = transaction.view(), Consequences(transaction.state)
    code = account_code(definition.code, view.chart) if correct else None
    check_new_account(definition, (other for other in view.chart.values() if other.code != code))
    own = (b for b in view.bookings() if b.item.account == code and b.value)
    has_entries = any(booking.month >= view.settings.first_month for booking in own)
    if code and has_entries and definition.labels() != view.chart[code].labels():
        raise Refusal(
            f"{code} has entries, which never change.",
            Remedy(Step.GIVE_MAPPING, "To export them under other numbers"),
        )
    _define(transaction, AccountRedefined if correct else AccountOpened, definition)
    transaction.complete("open-account", reason, prior_period=prior_period)
    _refuse_if_unsound(consequences, "Nothing was changed.")
    if (effects := consequences.effects()) and not reason.strip():
        raise Refusal(
            f"This changes {code} in months that are closed, so it needs a reason.",
            Remedy(Step.GIVE_REASON),
            "The next close will book the difference. Nothing was changed.",
        )
    if not prior_period and (need := consequences.audited_change()):
        raise Refusal(need, "Nothing was changed.")
    return effects


def _define(
    transaction: Transaction, event: type[AccountOpened], definition: AccountDefinition
) -> None:
    transaction.record(transaction.state.define(definition).trigger(event, definition=definition))


def _refuse_if_unsound(consequences: Consequences, outcome: str) -> None:
    if faults := list(islice(consequences.faults(), 5)):
        raise Refusal("\n".join([*faults, outcome]))


def read_opening(path: Path, view: View) -> Batch:
    """The opening balances in a books' TOML file, whose settings must still be the books' own."""
    try:
        file = read_books_file(path)
    except BadInput as bad:
        return Batch(problems=list(bad.problems))
    if changes := [Problem(change, path.name) for change in _changed_settings(file, view)]:
        return Batch(problems=changes)
    rows = [*file.opening.rows, *_left_out(file, view)]
    by_kind = ([row for row in rows if row[1].kind is kind] for kind in _OPENING_KINDS)
    return Batch([FactSheet(file.opening.source, rows) for rows in by_kind], contents=file.contents)


def _left_out(file: BooksFile, view: View) -> Iterator[tuple[int, Fact]]:
    """A nil balance for each that the file no longer states."""
    stated = {fact.identity() for _, fact in file.opening.rows}
    for old in view.inputs.every(OpeningSum):
        nil = to_cents(ZERO)
        fact = OpeningBalance(
            month=old.month, account=old.account, order=old.order, principal=nil, interest=nil
        )
        if fact.identity() not in stated:
            yield 1, fact


def _changed_settings(file: BooksFile, view: View) -> Iterator[str]:
    anew = "To change the books, open new ones and post again."
    yield from _differences("", asdict(file.settings), asdict(view.settings), anew)
    for account in file.accounts:
        if account.code in view.chart:
            table, theirs = f"accounts.{account.code.lower()}.", view.chart[account.code]
            change = Remedy(Step.CHANGE_ACCOUNT, "To change the books", account.code)
            yield from _differences(table, asdict(account), asdict(theirs), change)
        else:
            said = f"the books have no account {account.code}."
            yield Message(said, Remedy(Step.OPEN_ACCOUNT, "To add it"))


def _differences(
    table: str, here: Mapping[str, object], there: Mapping[str, object], cure: str | Remedy
) -> Iterator[str]:
    for key in here:
        if here[key] != there[key]:
            said = f'{table}{key} is "{here[key]}" here and "{there[key]}" in the books.'
            yield Message(said, "Make the file agree with the books.", cure)
