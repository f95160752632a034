"""Opening or changing an account, and the books' controls."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, get_args

from cli.web.workbench.access import Role
from cli.web.workbench.forms import (
    NOTE,
    PRIOR_PERIOD,
    REASON,
    Action,
    Field,
    Outcome,
    Task,
    Values,
    choice,
    hidden,
    plain_report,
    tick,
)
from ledger.bookkeeping.opening import drafted_account
from ledger.model.chart import LIFE, TERMS, AccountDefinition, account_code
from ledger.reading import registers, years
from ledger.reading.view import View
from projections.audit.wording import describe_policy
from projections.outcomes.writes import account_opened

_RULES = {
    "none": "Only adjustments and dispositions",
    "cost": "Costs, as in the REDA",
    "unit-variance": "Transport against a reference price",
    "cost-variance": "Actual cost against approved",
    "revenue-variance": "Actual revenue against approved",
}
_OFFSETS = {"offset_name": "offset_number", "interest_offset_name": "interest_offset_number"}
_FIELDS = (
    Field("name", "Full name", required=True),
    Field("principal_number", "Number for principal", hint="Such as 179-40.", required=True),
    Field("interest_number", "Number for interest", hint="Such as 179-41.", required=True),
    choice("rule", "What feeds it", _RULES, "none"),
    Field("first_month", "First month", hint="Such as 2026-01. Optional."),
    Field("last_month", "Last month", hint="To retire it, at nil.", is_rare=True),
    Field("offset_number", "Offset's number", hint="Blank: 623, or 520 for revenue.", is_rare=True),
    Field("offset_name", "Offset's name", is_rare=True),
    Field("interest_offset_number", "Interest offset's number", hint="Blank: 323.", is_rare=True),
    Field("interest_offset_name", "Interest offset's name", is_rare=True),
    *(
        choice(term, term.replace("_", " ").capitalize(), words, words[0], is_rare=True)
        for term, words in ((t, get_args(each)) for t, each in TERMS.items() if t != "rule")
    ),
)


def _account_fields(view: View, values: Values) -> Iterator[Field]:
    if not values.get("existing"):
        yield Field("code", "Code", hint="A short one, such as UFGVA.", required=True)
        yield from _FIELDS
        return
    account: AccountDefinition = view.chart[account_code(values["existing"], view.chart)]
    yield hidden("existing", values)
    for each in _FIELDS:
        now = getattr(account, each.name) or ""
        if each.name in _OFFSETS:  # Filled in, it would stay on a number that is not its own.
            yield replace(each, hint=f"Now {now}. Blank: it follows the number.")
        elif each.name in _OFFSETS.values():
            yield replace(each, default=now, hint="")
        else:
            yield replace(each, default=now)


@Action(
    name="open-account",
    title="Open an account",
    about="A deferral account of your own, with its rule and interest terms.",
    role=Role.PREPARER,
    fields=_account_fields,
    confirm="Record it",
)
def _open_account(task: Task) -> Outcome:
    is_change = bool(task["existing"])
    given: dict[str, Any] = {each.name: task[each.name] for each in _FIELDS if task[each.name]}
    given |= {end: None for end in LIFE if is_change and not task[end]}
    with task.books.read() as view:
        if is_change:
            given = _changes(view.chart[account_code(task["existing"], view.chart)], given)
        account = drafted_account(view, task["existing"] or task["code"], given, is_change)
        has_audited_years = bool(years.closed_years(view))
    effects = task.books.open_account(
        account,
        correct=is_change,
        reason=task.reason,
        prior_period=task.dry_run or bool(task["prior_period"]),
        dry_run=task.dry_run,
    )
    asks = [REASON if effects else NOTE]
    if effects and has_audited_years:
        asks.append(replace(PRIOR_PERIOD, required=False))
    offsets = (
        f"Its offsets are {account.offset_number} {account.offset_name}, and for interest "
        f"{account.interest_offset_number} {account.interest_offset_name}."
    )
    said = account_opened(account, effects, task.dry_run)
    return Outcome(plain_report(account.code, *said, offsets), asks=asks)


def _changes(old: AccountDefinition, given: dict[str, Any]) -> dict[str, Any]:
    """The fields given, and the name of each offset whose number stays."""
    kept = (name for name, number in _OFFSETS.items() if given.get(number) == getattr(old, number))
    return {name: getattr(old, name) for name in kept} | given


def _policy_fields(view: View, values: Values) -> Iterator[Field]:
    policy = registers.policy(view)
    signing = "A month cannot close until a reviewer has signed it off"
    yield tick("requires_sign_off", signing, policy.requires_sign_off)
    keeping = "Keep a whole copy of each posted file, private sheets included"
    yield tick("keeps_files", keeping, policy.keeps_files)


@Action(
    name="policy",
    title="Set the controls",
    about="Whether sign-off is required, and whether posted files are kept.",
    role=Role.REVIEWER,
    fields=_policy_fields,
    confirm="Change them",
)
def _set_policy(task: Task) -> Outcome:
    with task.books.read() as view:
        before = registers.policy(view)
    policy = task.books.set_policy(
        keeps_files=bool(task["keeps_files"]),
        requires_sign_off=bool(task["requires_sign_off"]),
        reason=task.reason,
        dry_run=task.dry_run,
    )
    report = plain_report(
        "No change" if policy == before else "From now on",
        f"{describe_policy(policy).capitalize()}.",
    )
    return Outcome(report, asks=[REASON], can_confirm=policy != before)
