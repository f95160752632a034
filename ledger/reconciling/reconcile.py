"""Comparing the books with a file, and recording the tie."""

import os
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import replace

from ledger.accounts.reviews import Compared, Reconciled
from ledger.errors import Refusal
from ledger.intake.by_words import read_trial_balance
from ledger.model.money import to_cents
from ledger.model.names import name_key
from ledger.reading.view import read_books
from ledger.reconciling.history import against_history
from ledger.reconciling.mapping import read_mapping
from ledger.reconciling.request import Reconciliation, Request
from ledger.reconciling.trial import against_trial_balance
from ledger.remedies import Remedy, Step
lazy from ledger.bookkeeping.documents import to_keep
lazy from ledger.bookkeeping.transaction import Transaction, storable

_LARGEST_TOLERANCE = 10**9


def reconcile(
    db: str | os.PathLike[str],
    writing: Callable[[bool], AbstractContextManager[Transaction]],
    request: Request,
) -> Reconciliation:
    """Compare, and if asked, record the tie. It stays true, as what is booked never changes."""
    _check(request)
    trial = read_trial_balance(request.file, request.options, request.columns, request.as_of)
    if not trial:
        if request.record or request.mapping:
            raise Refusal(
                f"{request.file} has balances by month. Only a trial balance can be mapped, or "
                "recorded as a tie."
            )
        with read_books(db, request.known_at) as view:
            return against_history(view, request)
    if request.restated:
        raise Refusal("A general ledger holds nothing restated. Compare it with what is booked.")
    mapping = read_mapping(request.mapping) if request.mapping else None
    if not request.record:
        with read_books(db, request.known_at) as view:
            return against_trial_balance(view, trial, mapping, request)
    with writing(request.dry_run) as transaction:
        outcome = against_trial_balance(transaction.view(), trial, mapping, request)
        calendar, files = transaction.state.calendar, [trial.source]
        tie = calendar.trigger(
            Reconciled,
            month=outcome.rows[0].month,
            as_of=outcome.as_of,
            tolerance=request.tolerance,
            accounts=_explained(outcome),
        )
        position = transaction.record(tie)
        kept = to_keep(calendar, files, trial.contents)
        transaction.complete("reconcile", "", files, kept.contents)
        return replace(outcome, position=position)


def _check(request: Request) -> None:
    tolerance = request.tolerance
    is_in_range = tolerance.is_finite() and 0 <= tolerance < _LARGEST_TOLERANCE
    if not is_in_range or tolerance != to_cents(tolerance):
        raise Refusal(
            f"A tolerance of {tolerance} cannot be used. Give dollars and cents with no sign, "
            "such as 0.01."
        )
    if request.record and request.known_at is not None:
        raise Refusal("Only the books as they now are can be tied.")


def _explained(outcome: Reconciliation) -> tuple[Compared, ...]:
    """The accounts as they are recorded, each difference with its reason."""
    given = {name_key(name): text.strip() for name, text in outcome.request.reasons.items()}
    reasons = {
        row.gl_account: given.get(name_key(row.gl_account)) or outcome.request.reason.strip()
        for row in outcome.differing
    }
    if lacking := [name for name, reason in reasons.items() if not reason]:
        raise Refusal(
            "Nothing was recorded: each difference needs a reason, and there is none for "
            f"{', '.join(lacking)}. One reason may serve for them all.",
            Remedy(Step.GIVE_REASON, "For one account", f"{lacking[0]}=TEXT"),
        )
    return tuple(
        Compared(
            gl_account=row.gl_account,
            books=row.books,
            general_ledger=row.general_ledger,
            reason=storable(reasons.get(row.gl_account, "")),
        )
        for row in outcome.rows
    )
