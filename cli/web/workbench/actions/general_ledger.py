"""The account mapping, the file to import, and the tie."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from cli.options import iso_date
from cli.web.workbench.access import Role
from cli.web.workbench.actions.month_end import month_choice
from cli.web.workbench.forms import READING, Action, Field, Link, Outcome, Task, Values, choice
from ledger.errors import Refusal
from ledger.model.gl_mapping import GlMapping, MappedAccount
from ledger.reading import registers, years
from ledger.reading.scope import scope
from ledger.reading.view import View
from ledger.reconciling.mapping import AccountMapping
from projections.general_ledger.export import checked_mapping, journal_files
from projections.general_ledger.formats import GeneralLedger
from projections.general_ledger.mapped import accounts_to_map
from projections.month_end.reconciliation import reconciled
from projections.render.xlsx import to_xlsx
from projections.report import Column, Report, Style, Table
from projections.statements.journal import journal
from projections.statements.year_end import year_end_journal

_NAMES = {each.value: each.product for each in GeneralLedger}


def _mapping_fields(view: View, values: Values) -> Iterator[Field]:
    known = registers.gl_mapping(view) or GlMapping("", ())
    mapped = {each.account_number: each for each in known.accounts}
    hint = "QuickBooks takes each account's name, Xero its code, and Sage 50 its number."
    yield choice("format", "General ledger", _NAMES, known.general_ledger, hint=hint, required=True)
    for account, is_in_use in accounts_to_map(view):
        old = mapped.get(account.number, MappedAccount(account.number, ""))
        label, is_rare = f"{account.number} {account.name}", not (is_in_use or old.gl_account)
        yield Field(
            f"to-{account.number}",
            label,
            default=old.gl_account,
            required=is_in_use,
            is_rare=is_rare,
        )
    if known.general_ledger == GeneralLedger.XERO:
        for number, old in mapped.items():
            label, hint = f"Tax rate of {number}", "Blank is Tax Exempt."
            yield Field(f"tax-{number}", label, hint=hint, default=old.tax_rate, is_rare=True)


@Action(
    name="mapping",
    title="Map your accounts",
    about="Your general ledger's account for each of ours. The books remember it. Several may "
    "share one.",
    role=Role.PREPARER,
    fields=_mapping_fields,
    confirm="Remember it",
)
def _map(task: Task) -> Outcome:
    numbers = [name.removeprefix("to-") for name in task.values if name.startswith("to-")]
    accounts = tuple(
        MappedAccount(number, task.name(f"to-{number}"), task.name(f"tax-{number}"))
        for number in numbers
        if task[f"to-{number}"]
    )
    typed = AccountMapping.of(GlMapping(task["format"], accounts))
    mapping = checked_mapping(typed, task["format"])
    is_new = task.books.remember_mapping(mapping, dry_run=task.dry_run)
    columns = (Column("number", "Account", Style.CODE), Column("to", "In the general ledger"))
    rows = [{"number": each.account_number, "to": each.gl_account} for each in mapping.accounts]
    title = f"{'Would map' if task.dry_run else 'Mapped'} these for {_NAMES[task['format']]}"
    report = Report(
        title if is_new else "This is the mapping already", [Table("mapping", columns, rows)]
    )
    return Outcome(report, can_confirm=is_new, onward=[Link("Export the entries", "do/export")])


def _export_fields(view: View, values: Values) -> Iterator[Field]:
    if not view.last_closed:
        raise Refusal("No month is closed yet, so there are no entries to export.")
    known, months = registers.gl_mapping(view), [*view.closes][::-1]
    formats = {known.general_ledger: _NAMES[known.general_ledger]} if known else {}
    hint = "" if known else "For QuickBooks, Xero or Sage 50, first map your accounts."
    formats["xlsx"] = "An Excel workbook"
    yield choice("format", "For", formats, next(iter(formats)), hint=hint, required=True)
    yield month_choice("month", "Month", months, view.last_closed)
    yield choice("from", "Starting from", {m: m.name for m in months}, hint="For several months.")
    if closed := years.closed_years(view):
        yield choice("year_end", "Or a year's adjusting entries", map(str, closed))


@Action(
    name="export",
    title="Export the entries",
    about="A closed month's journal, as a file for your general ledger to import.",
    role=Role.READER,
    fields=_export_fields,
    button="Make the file",
    see_also=[Link("Map your accounts", "do/mapping")],
)
def _export(task: Task) -> Outcome:
    format, first, year = task["format"], task["from"] or task["month"], int(task["year_end"] or 0)
    with task.books.read() as view:
        covered = scope(view, None, first, task["month"])
        report = year_end_journal(view, year) if year else journal(view, first, task["month"])
        stem = f"year-end-{year}" if year else "-to-".join(dict.fromkeys((first, task["month"])))
        if format == "xlsx":
            files = [task.write(f"journal-{stem}.xlsx", to_xlsx(report))]
        else:
            out = Path(f"journal-{stem}.{GeneralLedger(format).ending}")
            made, warnings = journal_files(view, year or covered, format, None, out)
            files = [task.write(str(path), data) for path, data in made.items()]
            report = replace(report, warnings=warnings)
    onward = Link("Tie to the general ledger", f"do/reconcile?as_of={covered.last.last_day}")
    return Outcome(
        replace(report, subtitles=["Import it once: a general ledger would take it twice."]),
        downloads=files,
        exported=[] if year else covered.months,
        links=[] if year else [onward],
    )


_RECONCILE_FIELDS = (
    Field("as_of", "As of", "date", "Blank: the date in the file's title."),
    Field("tolerance", "Tolerance", hint="In dollars. Differences up to this pass.", is_rare=True),
    Field("despite_title", "The date in the file's title is wrong", "tick", is_rare=True),
    Field(
        "column",
        "Column of closing balances",
        hint="Its title or its letter, where the file has several.",
        is_rare=True,
    ),
    *READING,
)


@Action(
    name="reconcile",
    title="Tie to the general ledger",
    about="Compare the books with a trial balance. To prove them against an old spreadsheet, "
    "give a table of month, account and balance instead.",
    role=Role.PREPARER,
    uploads="A trial balance",
    takes_one_file=True,
    fields=lambda view, values: _RECONCILE_FIELDS,
    button="Compare",
    confirm="Record the result",
    see_also=[Link("Map your accounts", "do/mapping")],
)
def _reconcile(task: Task) -> Outcome:
    if len(task.files) > 1:
        raise Refusal("Give one trial balance. Remove the other files.")
    answers = (each.value.rpartition("=") for each in task.answers if each.option == "column")
    columns = [(title, meaning) for title, _, meaning in answers]
    if task["column"]:
        columns.append((task["column"], "balance"))
    compare = partial(
        task.books.reconcile,
        task.files[0],
        as_of=iso_date(task["as_of"]) if task["as_of"] else None,
        despite_title=bool(task["despite_title"]),
        tolerance=task.number("tolerance", "Tolerance"),
        columns=columns,
        date_order=task["date_order"],
        decimal_mark=task["decimal_mark"],
    )
    outcome = compare()
    asks = {
        row.gl_account: Field(f"why-{n}", f"Why {row.gl_account} differs", required=True)
        for n, row in enumerate(outcome.differing)
    }
    if not task.dry_run:
        outcome = compare(record=True, reasons={name: task[ask.name] for name, ask in asks.items()})
    with task.books.read(outcome.known_at) as view:
        report = reconciled(view, outcome)
    return Outcome(report, asks=list(asks.values()), can_confirm=outcome.as_of is not None)
