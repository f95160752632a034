"""The books against a trial balance: as booked, or as audited at a closed year's end."""

from datetime import date

from ledger.errors import Refusal
from ledger.intake.by_words import TrialBalance
from ledger.model.money import ZERO, to_cents
from ledger.model.months import long_date
from ledger.reading.registers import gl_mapping
from ledger.reading.scope import position_at, scope
from ledger.reading.view import View
from ledger.reading.years import audited_year
from ledger.reconciling.mapping import AccountMapping, by_gl_account
from ledger.reconciling.matching import balances_in
from ledger.reconciling.request import Comparison, Reconciliation, Request
from ledger.remedies import Remedy, Step


def against_trial_balance(
    view: View, trial: TrialBalance, mapping: AccountMapping | None, request: Request
) -> Reconciliation:
    """With no mapping given, the books' own is used."""
    as_of = _date_of(trial, request)
    if as_of >= view.open_month.last_day:
        raise Refusal(
            f"{view.open_month.name} is not closed, so the books have no balances for {as_of}. "
            "Close it, or use an earlier trial balance."
        )
    if not mapping and (kept := gl_mapping(view)):
        mapping = AccountMapping.of(kept)
    month = scope(view, as_of).last
    # The day after, the reversal has brought the general ledger back to what is booked.
    audited = audited_year(view, month) if as_of == month.last_day else None
    bookings = view.bookings() + audited.adjustments if audited else view.bookings()
    parts, warnings = by_gl_account(view, position_at(bookings, month), mapping)
    ours = {name: sum(own.values(), ZERO) for name, own in parts.items()}
    known_as = {n: [n] if mapping else [n, *(a.name for a in own)] for n, own in parts.items()}
    theirs = balances_in(trial, known_as)
    if any(ours.values()) and not theirs:
        raise Refusal(
            f"{trial.source.name} has none of the accounts {', '.join(ours)}.",
            "Check the mapping." if mapping else Remedy(Step.GIVE_MAPPING, "To name yours"),
        )
    absent = [name for name in ours if name not in theirs and abs(ours[name]) > request.tolerance]
    if absent:
        warnings.append(f"{trial.source.name} has no line for {', '.join(absent)}, taken as nil.")
    return Reconciliation(
        request=request,
        rows=[Comparison(month, n, to_cents(ours[n]), to_cents(theirs.get(n, ZERO))) for n in ours],
        known_at=view.position,
        warnings=view.warnings + warnings,
        as_of=as_of,
        is_audited=bool(audited),
        read_from=trial.read_from,
        gl_accounts={account.number: name for name, own in parts.items() for account in own},
    )


def _date_of(trial: TrialBalance, request: Request) -> date:
    name, titled, as_of = trial.source.name, sorted(trial.dates), request.as_of
    if as_of and titled and as_of not in titled and not request.despite_title:
        raise Refusal(
            f"The title of {name} is dated {' or '.join(map(long_date, titled))}, not "
            f"{long_date(as_of)}. Is it the right report?",
            Remedy(Step.GIVE_DATE, f"Export it again; or, to tie at {titled[-1]}", titled[-1]),
            Remedy(Step.OVERRULE_TITLE, "If only its title is wrong"),
        )
    if not as_of and len(titled) != 1:
        raise Refusal(f"The title of {name} does not settle its date.", Remedy(Step.GIVE_DATE))
    return as_of or titled[0]
