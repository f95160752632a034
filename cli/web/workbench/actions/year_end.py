"""Closing a year, its audit pack, and a backup."""

from datetime import UTC, datetime

from cli.web.workbench.access import Role
from cli.web.workbench.forms import (
    NOTE,
    Action,
    Field,
    Link,
    Outcome,
    Task,
    Values,
    choice,
    plain_report,
)
from ledger.errors import Refusal
from ledger.reading.view import View
from projections.audit.pack.archive import write_pack
from projections.outcomes.writes import year_closed


def _year_fields(view: View, values: Values) -> list[Field]:
    end = view.settings.fiscal_year_end_month
    if not (years := sorted({str(month.fiscal_year(end)) for month in view.closes})):
        raise Refusal("No month is closed yet, so there is no year to choose.")
    whole = [str(month.year) for month in view.closes if month.number == end]
    hint = "Named for the year in which it ends."
    return [
        choice("year", "Fiscal year", years[::-1], (whole or years)[-1], hint=hint, required=True)
    ]


@Action(
    name="close-year",
    title="Close the year",
    about="Fix its audited balances. A year closes once, so wait for the audit to end.",
    role=Role.REVIEWER,
    fields=_year_fields,
    confirm="Close the year",
)
def _close_year(task: Task) -> Outcome:
    year = int(task["year"])
    outcome = task.books.close_year(year, reason=task["reason"], dry_run=task.dry_run)
    report = year_closed(outcome, task.dry_run)
    if task.dry_run:
        return Outcome(report, asks=[NOTE], can_confirm=outcome.is_new)
    seal = f"Seal of fiscal {year}: {outcome.seal}\r\n".encode()
    onward = [Link("Make the audit pack", f"do/audit-pack?year={year}")]
    if outcome.year.adjustments:
        onward.insert(0, Link("Export the adjusting entries", f"do/export?year_end={year}"))
    return Outcome(report, downloads=[task.write(f"seal-fiscal-{year}.txt", seal)], onward=onward)


@Action(
    name="audit-pack",
    title="Make the audit pack",
    about="One zip with a year's schedules, journal and documents, and the whole log.",
    role=Role.READER,
    fields=_year_fields,
    button="Make the pack",
)
def _audit_pack(task: Task) -> Outcome:
    out = task.folder / f"audit-pack-{task['year']}.zip"
    seal, warnings = write_pack(task.db, int(task["year"]), out, task.progress)
    sentences = ("Unpack it, and open index.html.", f"Seal of the whole log: {seal}")
    return Outcome(plain_report("The books verify", *sentences, warnings=warnings), downloads=[out])


@Action(
    name="backup",
    title="Make a backup",
    about="The whole books in one file. To restore it, start the workbench in an empty folder.",
    role=Role.READER,
    button="Make the backup",
)
def _backup(task: Task) -> Outcome:
    count, seal = task.books.export(out := task.folder / "books.jsonl")
    sentences = (
        f"It holds all {count:,} events, and every kept file.",
        f"Seal of the whole log: {seal}",
    )
    return Outcome(
        plain_report("The log verifies", *sentences),
        downloads=[
            out.rename(out.with_stem(f"books-{datetime.now(UTC).astimezone():%Y-%m-%d}-{count}"))
        ],
    )
