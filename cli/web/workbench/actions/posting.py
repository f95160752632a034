"""Posting files or one typed fact, and putting a fact right."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import Any

from cli.web.address import whole_number
from cli.web.controls import CORRECT
from cli.web.workbench.access import Role
from cli.web.workbench.answers import as_arguments
from cli.web.workbench.forms import (
    NOTE,
    PRIOR_PERIOD,
    READING,
    REASON,
    Action,
    Field,
    Link,
    Outcome,
    Task,
    Values,
    hidden,
    tick,
)
from ledger.bookkeeping.posting.outcome import PostOutcome, PostRefused
from ledger.errors import Problem, Refusal
from ledger.intake.facts.layouts import LAYOUTS
from ledger.intake.layout import Holds, Layout
from ledger.model.facts import Fact, Invoice, Purchase
from ledger.reading import audit_trail
from ledger.reading.view import View
from ledger.remedies import Step
from projections.audit.wording import field_label
from projections.outcomes.sheets import marked_sheets
from projections.outcomes.writes import posted
from projections.render.plain import csv_line

_CORRECT = tick("correct", CORRECT)
_POST_FIELDS = (
    _CORRECT,
    tick("remember", "Remember my answers for sheets like these", True, is_rare=True),
    tick("hash_only", "Keep no copy of these files in the books", is_rare=True),
    *READING,
)
_DOUBLES = Field(
    "doubles",
    "I have looked at the rows that may be one delivery twice, and they are all to be posted",
    "tick",
    required=True,
)
_LAYOUTS = {layout.name: layout for layout in LAYOUTS}


def post_files(
    task: Task,
    files: Sequence[Path],
    needs_reason: bool = False,
    replaces: Sequence[int] = (),
    **options: Any,
) -> Outcome:
    """Post them, and in a preview show the sheets of those that were uploaded."""
    answers = as_arguments(task.answers)
    answers["replaces"] += replaces
    result: PostOutcome | PostRefused
    try:
        result = task.books.post(
            *files,
            only_named_sheets=False,
            reason=task.note,
            prior_period=bool(task["prior_period"]),
            dry_run=task.dry_run,
            ask_about_doubles=True,
            **answers | options,
        )
        outcome = _outcome(task, result, needs_reason)
    except PostRefused as refusal:
        result, outcome = refusal, Outcome(problems=refusal.problems)
    marks = (result.understood, result.set_aside, outcome.problems)
    shown = task.files if task.dry_run else ()
    return replace(
        outcome, sheets=[s for f in shown for s in marked_sheets(f.name, f.read_bytes(), *marks)]
    )


def _outcome(task: Task, result: PostOutcome, needs_reason: bool) -> Outcome:
    warnings = [each for each in result.warnings if each not in result.needs.values()]
    kept = result.kept if task.files else ()
    report = posted(replace(result, warnings=warnings, kept=kept), task.dry_run)
    left_out = ("set_aside", "" if task.files else "files")
    # The sheets show what was set aside, and the dollars come before the rows.
    tables = sorted(
        (t for t in report.tables if t.name not in left_out), key=lambda t: t.name == "rows"
    )
    asks = [REASON if needs_reason or Step.GIVE_REASON in result.needs or task.note else NOTE]
    if Step.ACKNOWLEDGE_PRIOR_PERIOD in result.needs or task["prior_period"]:
        asks.append(PRIOR_PERIOD)
    if result.doubles:
        asks.append(_DOUBLES)
    new = result.positions
    return Outcome(
        replace(report, tables=tables, subtitles=[*result.needs.values()]),
        asks=asks,
        can_confirm=bool(result.positions or result.reversed or result.remembered),
        onward=[Link("See the fact", f"log/{new[0]}")] if len(new) == 1 else [],
    )


@Action(
    name="post",
    title="Post files",
    about="Your own workbook, or CSV exports. Rows that are already posted are skipped, and "
    "nothing is recorded until you confirm.",
    role=Role.PREPARER,
    uploads="Workbooks or CSV files",
    fields=lambda view, values: _POST_FIELDS,
    see_also=[Link("A blank workbook", "template.xlsx"), Link("Type one fact", "tasks#type")],
    confirm="Post",
)
def _post(task: Task) -> Outcome:
    ticks = {name: bool(task[name]) for name in ("correct", "remember", "hash_only")}
    reading = {each.name: task[each.name] or None for each in READING}
    return post_files(task, task.files, needs_reason=False, replaces=(), **ticks, **reading)


def _layout(kind: str) -> Layout:
    if kind not in _LAYOUTS:
        raise Refusal("Choose the kind of fact from Tasks, in the menu above.")
    return _LAYOUTS[kind]


def _fact_fields(view: View, layout: Layout, known: dict[str, Any]) -> Iterator[Field]:
    for column in layout.fields:
        value = known.get(column.name)
        text = "" if value is None else f"{value:f}" if isinstance(value, Decimal) else str(value)
        made = Field(
            column.name,
            field_label(column.name),
            hint=column.meaning,
            default=text,
            required=column.required,
        )
        if column.name == "account":
            yield replace(made, kind="choice", options={"": "", **{c: c for c in view.chart}})
        elif column.holds is Holds.DATE:
            yield replace(made, kind="date")
        elif "gj" in column.name:  # A correction starts from the m³.
            yield replace(made, default="", is_rare=True)
        elif text and column.holds is Holds.PERCENT:
            yield replace(made, default=f"{text}%")
        else:
            yield made
    if layout.is_invoiced:
        yield tick("estimate", "It is an estimate", bool(known.get("estimate")))


def _typed(task: Task, layout: Layout, old: Fact | None = None, **options: Any) -> Outcome:
    """Post the form as a file of one row, which is read and kept like any other."""
    row = {column.name: task[column.name] for column in layout.fields}
    row = {name: text for name, text in row.items() if text or name in layout.one_of[:1]}
    if task["estimate"]:
        row["estimate"] = "yes"
    row |= _conversion(old, row) | _energy(old, row)
    with task.books.read() as view:
        name = f"typed-{layout.name}-{view.position + 1}.csv"
    file = task.write(name, f"{csv_line(row)}\n{csv_line(row.values())}\n".encode())
    outcome = post_files(task, [file], needs_reason=bool(old), decimal_mark="point", **options)
    return replace(outcome, problems=[_at_its_field(each, name) for each in outcome.problems])


@Action(
    name="type",
    title="Type one fact",
    about="It is checked and kept like a row of a file.",
    role=Role.PREPARER,
    fields=lambda view, values: [
        hidden("kind", values),
        *_fact_fields(view, _layout(values.get("kind", "")), {}),
        _CORRECT,
    ],
    confirm="Post",
)
def _type(task: Task) -> Outcome:
    return _typed(task, _layout(task["kind"]), correct=bool(task["correct"]))


def _conversion(old: Fact | None, row: Values) -> dict[str, str]:
    """The foreign amount behind a corrected fact, which it keeps while its dollars stand."""
    if not (isinstance(old, Invoice) and (was := old.conversion) and was.currency):
        return {}
    money = old.summed_as.figure_fields[-1]
    rate = {"exchange_rate": f"{was.exchange_rate:f}"} if was.exchange_rate else {}
    is_same = row.get(money) == f"{old.dollars:f}"
    return {f"{money} ({was.currency})": f"{was.amount:f}", **rate} if is_same else {}


def _energy(old: Fact | None, row: Values) -> dict[str, str]:
    """The GJ and heat value behind a corrected fact, which it keeps while its volume stands."""
    if not (isinstance(old, Purchase) and old.volume_gj) or "volume_gj" in row:
        return {}
    kept = {name: f"{getattr(old, name):f}" for name in ("volume_gj", "heat_value_gj_per_1000m3")}
    return {"volume_m3": "", **kept} if row.get("volume_m3") == f"{old.volume_m3:f}" else {}


def _at_its_field(problem: Problem, file: str) -> Problem:
    place = field_label(problem.column) if problem.column else "This fact"
    return replace(problem, file=place, row=None, column=None) if problem.file == file else problem


def _fact(view: View, values: Values) -> audit_trail.Recorded:
    return audit_trail.fact_at(view, whole_number(values.get("position", ""), "A position"))


def _correct_fields(view: View, values: Values) -> list[Field]:
    fact = _fact(view, values).fact
    return [hidden("position", values), *_fact_fields(view, _layout(fact.kind), vars(fact))]


@Action(
    name="correct",
    title="Correct a fact",
    about="The old fact is reversed, and this one takes its place. Both stay in the log.",
    role=Role.PREPARER,
    fields=_correct_fields,
    confirm="Correct it",
)
def _correct(task: Task) -> Outcome:
    with task.books.read() as view:
        old = _fact(view, task.values)
    return _typed(task, _layout(old.fact.kind), old.fact, correct=True, replaces=[old.position])


@Action(
    name="reverse",
    title="Reverse a fact",
    about="It stops counting, and stays in the log.",
    role=Role.PREPARER,
    fields=lambda view, values: [hidden("position", values)],
    confirm="Reverse it",
)
def _reverse(task: Task) -> Outcome:
    result = task.books.reverse(
        whole_number(task["position"], "A position"),
        reason=task.reason,
        prior_period=bool(task["prior_period"]),
        dry_run=task.dry_run,
    )
    return _outcome(task, result, needs_reason=True)


@Action(
    name="reinstate",
    title="Reinstate a fact",
    about="It was reversed, and will count again. The reversal stays in the log.",
    role=Role.PREPARER,
    fields=lambda view, values: [hidden("position", values)],
    confirm="Reinstate it",
)
def _reinstate(task: Task) -> Outcome:
    answers = as_arguments(task.answers)
    result = task.books.reinstate(
        whole_number(task["position"], "A position"),
        reason=task.reason,
        replaces=answers["replaces"],
        keeps=answers["keeps"],
        prior_period=bool(task["prior_period"]),
        dry_run=task.dry_run,
    )
    return _outcome(task, result, needs_reason=True)
