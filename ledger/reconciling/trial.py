"""The books against a trial balance: as booked, or as audited at a closed year's end."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from pathlib import Path

from ledger.accounts.reviews import Compared
from ledger.errors import Problem, Refusal
from ledger.intake.by_words.trial.balance import TrialBalance
from ledger.intake.cells import quoted
from ledger.model.money import ZERO, to_cents
from ledger.model.months import Month, long_date
from ledger.model.names import name_key
from ledger.reading.registers import gl_mapping
from ledger.reading.scope import position_at, scope
from ledger.reading.view import View
from ledger.reading.years import audited_year, closed_years
from ledger.reconciling.matching import balances_in
from ledger.rules.amounts import MONEY_PARTS
from projections.general_ledger.mapped import GL_ACCOUNT, by_gl_account
from projections.month_end.causes import Cause, causes
from projections.report import Column, Report, Row, Style, Table
from projections.statements.entries import entries, year_end_entries
from projections.statements.notes import SIDES, provenance

FIGURES = (
    Column("books", "Books", Style.BALANCE),
    Column("general_ledger", "General ledger", Style.BALANCE),
    Column("difference", "Difference", Style.BALANCE),
)
SIGNS_REVERSED = "Every sign is the opposite of the books'."
_CAUSE_COLUMNS = (Column("gl_accounts", "Accounts"), Column("cause", "Likely cause"))


@dataclass(frozen=True, slots=True)
class Tie:
    month: Month
    as_of: date
    accounts: Sequence[Compared]
    differing: Sequence[str]
    report: Report


def date_of(trial: TrialBalance, as_of: date | None, despite_title: bool) -> date:
    name, titled = trial.source.name, sorted(trial.dates)
    if as_of and titled and as_of not in titled and not despite_title:
        raise Refusal(
            f"The title of {name} is dated {' or '.join(map(long_date, titled))}, not "
            f"{long_date(as_of)}. Is it the right report? Export it for that date, or give "
            f"--as-of {titled[-1]}; if only its title is wrong, add --despite-title."
        )
    if not as_of and len(titled) != 1:
        raise Refusal(f"The title of {name} does not settle its date. Give it with --as-of.")
    return as_of or titled[0]


def reconcile(
    view: View, trial: TrialBalance, as_of: date, mapping_file: Path | None, tolerance: Decimal
) -> Tie:
    mapping = mapping_file or gl_mapping(view)
    if as_of >= view.open_month.last_day:
        raise Refusal(
            f"{view.open_month.name} is not closed, so the books have no balances for {as_of}. "
            "Close it, or use an earlier trial balance."
        )
    month, cautions = scope(view, as_of).last, list[Problem]()
    # The day after, the reversal has brought the general ledger back to what is booked.
    audited = audited_year(view, month) if as_of == month.last_day else None
    bookings = [*view.bookings(), *(audited.adjustments if audited else ())]
    parts = by_gl_account(view, position_at(bookings, month), mapping, cautions)
    ours = {name: sum(own.values(), ZERO) for name, own in parts.items()}
    known_as = {n: [n, *([] if mapping else (a.name for a in own))] for n, own in parts.items()}
    theirs = balances_in(trial, known_as)
    if any(ours.values()) and not theirs:
        cure = "Check its gl_account column." if mapping else "Name yours with --mapping FILE."
        raise Refusal(f"{trial.source.name} has none of the accounts {', '.join(ours)}. {cure}")
    accounts = [
        Compared(
            gl_account=n, books=to_cents(ours[n]), general_ledger=to_cents(theirs.get(n, ZERO))
        )
        for n in ours
    ]
    rows: list[Row] = [vars(a) | {"difference": a.books - a.general_ledger} for a in accounts]
    gaps = {a.gl_account: gap for a in accounts if (gap := a.books - a.general_ledger)}
    differing = [name for name, gap in gaps.items() if abs(gap) > tolerance]
    if differing and all(a.books == -a.general_ledger for a in accounts):
        found = [Cause(gaps, f"{SIGNS_REVERSED} In one column, debits must be positive.")]
    else:
        names = {account.number: name for name, own in parts.items() for account in own}
        found = _causes(view, month, as_of, {name: gaps[name] for name in differing}, names)
    absent = ", ".join(name for name in differing if name not in theirs)
    verdict = f"{len(differing)} of {len(accounts)} accounts differ" if differing else "They agree"
    told: list[Row] = [{"gl_accounts": ", ".join(c.differences), "cause": c.text} for c in found]
    columns = " and ".join(map(quoted, trial.read_from))
    what = "audited balances" if audited else "books"
    report = Report(
        title=f"The {what} against {trial.source.name} at {long_date(as_of)}",
        subtitles=[view.settings.utility, verdict + within(tolerance)],
        tables=[
            Table("reconciliation", (GL_ACCOUNT, *FIGURES), rows),
            Table("causes", _CAUSE_COLUMNS, told, "Likely causes", empty="None is needed."),
        ],
        fields={"as_of": as_of, "agrees": not differing},
        notes=[
            f"The difference is the books less the general ledger. {SIDES}",
            *([f"The general ledger's balances are from {columns}."] if columns else []),
            *provenance(view),
        ],
        warnings=[
            *view.warnings,
            *map(str, cautions),
            *([f"{trial.source.name} has no line for {absent}, taken as nil."] if absent else []),
        ],
    )
    return Tie(month, as_of, accounts, differing, report)


def within(tolerance: Decimal) -> str:
    return f", with a tolerance of {tolerance:,.2f}" if tolerance else ""


def explained(tie: Tie, reasons: Sequence[str]) -> list[Compared]:
    """Each reason is ACCOUNT=TEXT, or else it is for every difference that has none of its own."""
    keys, given = {name_key(a.gl_account) for a in tie.accounts}, {}
    for reason in reasons:
        account, _, text = reason.partition("=")
        is_own = name_key(account) in keys
        given[name_key(account) if is_own else ""] = (text if is_own else reason).strip()
    own = {name: given.get(name_key(name)) or given.get("", "") for name in tie.differing}
    if lacking := [name for name, reason in own.items() if not reason]:
        raise Refusal(
            f"Nothing was recorded: each difference needs a reason, and {', '.join(lacking)} has "
            f'none. Add --reason "{lacking[0]}=TEXT", or one --reason for them all.'
        )
    return [a.model_copy(update={"reason": own.get(a.gl_account, "")}) for a in tie.accounts]


def _causes(
    view: View, month: Month, as_of: date, gaps: dict[str, Decimal], names: dict[str, str]
) -> list[Cause]:
    if not gaps:
        return []
    bookings = [booking for booking in view.bookings() if booking.month <= month]
    start = position_at(bookings, view.settings.opening_month)
    opening, pairs = dict[str, Decimal](), []
    for code, account in view.chart.items():
        if account.principal_number in names:
            pairs.append((names[account.principal_number], names[account.interest_number]))
            for name, part in zip(pairs[-1], MONEY_PARTS, strict=True):
                opening[name] = opening.get(name, ZERO) + start.of(code, part)
    opening = {name: amount for name, amount in opening.items() if amount}
    years = (audited_year(view, view.settings.last_month_of(y)) for y in closed_years(view))
    at_year_ends = (e for year in filter(None, years) for e in year_end_entries(year, view.chart))
    made = [*entries(bookings, view.chart), *(e for e in at_year_ends if e.date <= as_of)]
    return causes(gaps, opening, sorted(made, key=lambda entry: entry.date), names, pairs)
