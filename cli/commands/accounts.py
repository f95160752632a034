"""`ledger open-account`: an account of the utility's own, and corrections to any account."""

from typing import Annotated, Any

import typer

from cli.options import DEFAULT_DB, Db, DryRun, PriorPeriod
from cli.output import say
from cli.parameters import argument, flag, option
from ledger.model.chart import LIFE, AccountDefinition, Compounding, DayCount, InterestOn, Rule
lazy from ledger.bookkeeping.opening import drafted_account
lazy from ledger.books import Books
lazy from projections.outcomes.writes import account_opened

_NEEDED = ("name", "principal_number", "interest_number")
_UNUSUAL_OFFSET = option("TEXT", "Needed for an unusual offset.")


def open_account(
    code: Annotated[str, argument("CODE", "A short code, such as UFGVA.")],
    name: Annotated[str, option("TEXT", "Its full name.")] = "",
    principal_number: Annotated[str, option("NUMBER", "For principal.")] = "",
    interest_number: Annotated[str, option("NUMBER", "For interest.")] = "",
    offset_number: Annotated[str, option("NUMBER", "By default 623, or 520 for revenue.")] = "",
    offset_name: Annotated[str, _UNUSUAL_OFFSET] = "",
    interest_offset_number: Annotated[str, option("NUMBER", "By default 323.")] = "",
    interest_offset_name: Annotated[str, _UNUSUAL_OFFSET] = "",
    rule: Annotated[Rule | None, typer.Option(help="What feeds it each month.")] = None,
    interest_on: Annotated[InterestOn | None, typer.Option(help="By default opening.")] = None,
    compounding: Annotated[Compounding | None, typer.Option(help="By default none.")] = None,
    day_count: Annotated[DayCount | None, typer.Option(help="By default 30/360.")] = None,
    first_month: Annotated[str, option("YYYY-MM", "When it starts.")] = "",
    last_month: Annotated[
        str, option("YYYY-MM", 'Retire it, at nil. "none" takes that back.')
    ] = "",
    correct: Annotated[
        bool, flag("--correct", "Change only what is given, in an existing account.")
    ] = False,
    reason: Annotated[str, option("TEXT", "Needed if closed months change.")] = "",
    prior_period: PriorPeriod = False,
    db: Db = DEFAULT_DB,
    dry_run: DryRun = False,
) -> None:
    """Add a deferral account, or change or retire one.

    A new one needs a name and two numbers. With no rule, it takes adjustments and dispositions.
    """
    options = dict(locals())
    fields = (field for field in AccountDefinition.__match_args__ if field != "code")
    given: dict[str, Any] = {f: options[f].strip() for f in fields if options[f]}
    given |= {end: None for end in LIFE if given.get(end) == "none"}
    if not correct and (lacking := [field for field in _NEEDED if field not in given]):
        raise typer.BadParameter(f"A new account needs --{lacking[0].replace('_', '-')}.")
    books = Books(db)
    with books.read() as view:
        account = drafted_account(view, code, given, correct)
    effects = books.open_account(
        account, correct=correct, reason=reason, prior_period=prior_period, dry_run=dry_run
    )
    say("\n".join(account_opened(account, effects, dry_run)))
