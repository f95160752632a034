"""Accepting a finding, signing off, and closing."""

from collections.abc import Iterable

from cli.web.workbench.access import Role
from cli.web.workbench.forms import (
    NOTE,
    REASON,
    Action,
    Field,
    Link,
    Outcome,
    Task,
    Values,
    choice,
    hidden,
    plain_report,
)
from ledger.model.kinds import SalesSum
from ledger.model.months import Month
from ledger.reading.view import View
from projections.month_end.checklist import facts_table
from projections.month_end.sign_offs import entries_table
from projections.outcomes.writes import closed_in_full
from projections.report import Report


def month_choice(
    name: str, label: str, months: Iterable[Month], default: str, hint: str = ""
) -> Field:
    return choice(name, label, {m: m.name for m in months}, default, hint=hint, required=True)


@Action(
    name="accept",
    title="Accept a finding",
    about="It is right as it is. The acceptance lapses if its figures change.",
    role=Role.REVIEWER,
    fields=lambda view, values: [hidden(n, values) for n in ("rule", "account", "month", "about")],
    confirm="Accept it",
)
def _accept(task: Task) -> Outcome:
    findings = task.books.accept(
        task["rule"],
        reason=task.reason,
        account=task["account"],
        month=task["month"],
        about=task["about"],
        dry_run=task.dry_run,
    )
    title = "Would accept" if task.dry_run else "Accepted"
    return Outcome(
        plain_report(title, *(f"{f.month.name}: {f.message}" for f in findings)), asks=[REASON]
    )


def _with_facts(view: View) -> list[Month]:
    """The open month, and any later ones that have their sales."""
    last = max((each.month for each in view.inputs.every(SalesSum)), default=view.open_month)
    return list(view.open_month.through(max(last, view.open_month)))


@Action(
    name="sign-off",
    title="Sign off a month",
    about="Approve a month's facts and entries, as someone who posted none of them.",
    role=Role.REVIEWER,
    fields=lambda view, values: [
        month_choice("month", "Month", [*view.closes, *_with_facts(view)][::-1], view.open_month)
    ],
    confirm="Sign off",
)
def _sign_off(task: Task) -> Outcome:
    month = Month.parse(task["month"])
    signed = task.books.sign_off(month, reason=task["reason"], dry_run=task.dry_run)
    verb = "would sign" if task.dry_run else "signed"
    title = f"{signed.author} {verb if signed.is_new else 'has already signed'} off {month.name}"
    with task.books.read() as view:
        report = Report(title, [facts_table(view, month), entries_table(view, month)])
    events = Link("See each of the month's events", f"log?month={month}")
    return Outcome(report, asks=[NOTE], can_confirm=signed.is_new, links=[events])


def _close_fields(view: View, values: Values) -> list[Field]:
    hint = "Every open month up to this one closes."
    return [month_choice("month", "Close through", _with_facts(view), view.open_month, hint)]


@Action(
    name="close-month",
    title="Close the month",
    about="Book its variances and interest. What is booked never changes; a later correction "
    "is caught up in the next close.",
    role=Role.PREPARER,
    fields=_close_fields,
    confirm="Close",
)
def _close(task: Task) -> Outcome:
    outcome = task.books.close_month(through=task["month"], dry_run=task.dry_run)
    report = closed_in_full(outcome, task.dry_run)
    if task.dry_run:
        return Outcome(report, can_confirm=bool(outcome.seals))
    last = max(outcome.seals)
    seals = "".join(f"Seal of {month}: {seal}\r\n" for month, seal in outcome.seals.items())
    return Outcome(
        report,
        downloads=[task.write(f"seal-{last}.txt", seals.encode())],
        onward=[
            Link("Export the entries", f"do/export?from={min(outcome.seals)}&month={last}"),
            Link("See the balances", "overview"),
            Link(f"Back to {last.name}", f"month/{last}"),
        ],
    )
