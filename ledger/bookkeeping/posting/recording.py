"""Posting and reversing, inside one transaction."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace

from ledger.accounts.aggregate import Aggregate, FactReversed
from ledger.accounts.calendar import AnswersRemembered
from ledger.accounts.registry import FACT_EVENTS, STREAM_OF
from ledger.bookkeeping.documents import to_keep
from ledger.bookkeeping.posting import double_counts, estimates, negations, warnings
from ledger.bookkeeping.posting.admission import Admission
from ledger.bookkeeping.posting.consequences import Consequences
from ledger.bookkeeping.posting.outcome import (
    NOTHING_POSTED,
    PostOutcome,
    PostRefused,
    SheetOutcome,
)
from ledger.bookkeeping.posting.plan import Plan
from ledger.bookkeeping.posting.posted import Posted, posted_like
from ledger.bookkeeping.posting.questions import ask_which_counts
from ledger.bookkeeping.posting.replacements import rows_gone
from ledger.bookkeeping.posting.request import Request
from ledger.bookkeeping.posting.sheets import SheetPlan, admit
from ledger.bookkeeping.transaction import Transaction
from ledger.checks.doubles import Double
from ledger.checks.finding import Finding
from ledger.checks.standing import in_brief, standing
from ledger.errors import BadInput, Caution, Concern, Problem, Question, Refusal, once_a_kind
from ledger.host.progress import Progress, silently
from ledger.model.facts import Fact
from ledger.model.months import Month
from ledger.model.source_files import Batch, FactSheet
from ledger.reading import audit_trail, registers
from ledger.reading.lines import Line
from ledger.reading.view import View
from ledger.remedies import Remedy, Step
from ledger.store.positional import packed


def post(transaction: Transaction, batch: Batch, request: Request) -> PostOutcome:
    state, view = transaction.state, transaction.view()
    inputs = state.restatement.inputs
    problems = list(batch.problems)
    admission = Admission(inputs, state.accounts)
    sheets = [admit(sheet, admission, problems) for sheet in batch.sheets if sheet.rows]
    batch.sheets.clear()  # A million rows need not be held twice.

    # A list that runs past the log's end chooses no fact: it only keeps lost rows from being asked.
    kept_facts = request.keeps if max(request.keeps, default=0) <= view.position else ()
    if both := [position for position in request.replaces if position in kept_facts]:
        raise Refusal(
            f"Position {both[0]} is both to be replaced and to stay. Take one of those answers "
            f"back. {NOTHING_POSTED}"
        )
    rows, voided = [ln for s in sheets for ln in s.lines], [ln for s in sheets for ln in s.voided]
    posted = posted_like(view, inputs, rows, voided)
    plan, doubts = _planned(view, sheets, posted, request, kept_facts)
    questions = [each for each in doubts if isinstance(each, Question)]
    asked = set(map(_place, questions))
    problems += [each for each in plan.problems if _place(each) not in asked] + questions
    new, true_ups = plan.new, estimates.true_ups(plan)

    strangers = list(warnings.unknown_sources(new, inputs))
    consequences = Consequences(state)
    found_before = standing(view, state.restatement) if new else []
    remembered = batch.to_remember if request.remember else []
    for answers in remembered:
        transaction.record(state.calendar.trigger(AnswersRemembered, answers=answers))
    files = [*(sheet.source for sheet in sheets), *batch.rates_files]
    kept = to_keep(state.calendar, files if new else (), batch.contents)
    doubles: list[Double] = []
    if new or remembered:
        record_facts(transaction, [sheet.new for sheet in sheets], request.progress)
        for old, successor in plan.reversals.items():
            _record_reversal(transaction, old, successor.position)
        if not problems:
            doubles = double_counts.record(transaction, view, plan, posted, kept_facts)
        if request.asks_about_doubles:
            problems += double_counts.questions(doubles, view.position)
        command = "reinstate" if request.reinstates else "post"
        transaction.complete(command, request.reason, files, kept.contents, request.prior_period)
        problems += consequences.orphans_among(new)
    set_aside = [caution for caution in batch.cautions if caution.concern.is_set_aside]
    if problems:
        raise PostRefused(sorted(problems, key=_place), sheets, set_aside)

    touched = [*new, *plan.reversals]
    needs = consequences.check(touched, request, NOTHING_POSTED, true_ups)
    found = _new_findings(transaction, found_before) if new else []
    cautions = [
        *(each for each in doubts if isinstance(each, Caution)),
        *double_counts.overcorrections(plan),
        *warnings.doubled_months(new, inputs),
        *warnings.odd_sales(new, inputs),
        *warnings.odd_unit_prices(new, inputs),
        *warnings.future_actuals(new, Month.of(inputs.settings.date_at(transaction.now()))),
        *warnings.backward_dispositions(new, consequences.position_before),
        *strangers,
        *_still_news(batch.cautions, sheets),
    ]
    return PostOutcome(
        sheets=[SheetOutcome.of(sheet) for sheet in sheets],
        recorded=new,
        cancelled=list(plan.reversals),
        true_ups=true_ups,
        effects=consequences.effects(),
        last_closed=state.calendar.last_closed,
        warnings=[
            *transaction.warnings,
            *needs.values(),
            *kept.warnings,
            *once_a_kind(cautions),
            *found,
        ],
        understood=sheets if request.dry_run else (),
        set_aside=set_aside,
        remembered=remembered,
        kept=kept.names,
        needs=needs,
        doubles=len(doubles),
    )


def _planned(
    view: View, sheets: Sequence[SheetPlan], posted: Posted, request: Request, kept: Collection[int]
) -> tuple[Plan, list[Problem]]:
    """What becomes of each row, and the questions and cautions about facts that no row repeats."""
    targets = [audit_trail.fact_at(view, position) for position in dict.fromkeys(request.replaces)]
    replaced = [Line.of(target) for target in targets if not target.reversed_at]
    if request.reinstates:
        posted.dead.clear()
    doubts: list[Problem] = list(negations.settle_reversals(sheets, posted.live, posted.dead))
    plan = Plan(posted, replaced, replace(request, keeps=kept))
    plan.add(sheets)
    doubts += estimates.true_up(plan, replaced, request.keeps)
    plan.finish()
    plan.problems += double_counts.twins(plan, kept)
    if not request.reinstates:
        doubted = set(map(_place, doubts))
        doubts += [each for each in rows_gone(plan, request.keeps) if _place(each) not in doubted]
    for target in targets:
        # Running the same command twice is harmless; replacing a fact twice is not.
        if plan.new or not target.replaced_by:
            _refuse_if_reversed(target)
    return plan, doubts


def reinstate(transaction: Transaction, position: int, request: Request) -> PostOutcome:
    """Post a reversed fact again, from its own file and row."""
    if not request.reason.strip():
        raise Refusal("Reinstating a fact needs a reason.", Remedy(Step.GIVE_REASON))
    view = transaction.view()
    recorded, reversed_ = audit_trail.fact_at(view, position), registers.reversals(view)
    if position not in reversed_:
        raise Refusal(f"Position {position} is in force. Nothing was changed.")
    line, successor = Line.of(recorded), recorded.replaced_by
    while successor in reversed_:
        successor = reversed_[successor]
    if successor and successor not in request.replaces and successor not in request.keeps:
        rival = Line.of(audit_trail.fact_at(view, successor))
        said = f"has given way to {rival.place}. Does it now replace that?"
        raise PostRefused([ask_which_counts(line, said, [rival])], (), ())
    sheet = FactSheet(line.source, [(line.row, line.fact)], {0: line.cells} if line.cells else {})
    return post(transaction, Batch([sheet]), request)


def reverse(transaction: Transaction, positions: Iterable[int], request: Request) -> PostOutcome:
    if not request.reason.strip():
        raise Refusal("A reversal needs a reason.", Remedy(Step.GIVE_REASON))
    view, consequences = transaction.view(), Consequences(transaction.state)
    facts = [audit_trail.fact_at(view, position) for position in dict.fromkeys(positions)]
    if not facts:
        raise Refusal("Name the position of a fact to reverse.", Remedy(Step.SEE_LOG, "To find it"))
    found_before = standing(view, transaction.state.restatement)
    for fact in facts:
        _refuse_if_reversed(fact)
        _record_reversal(transaction, Line.of(fact), None)
    transaction.complete("reverse", request.reason, prior_period=request.prior_period)
    lines = list(map(Line.of, facts))
    needs = consequences.check(lines, request, "Nothing was reversed.")
    found = _new_findings(transaction, found_before)
    return PostOutcome(
        cancelled=lines,
        effects=consequences.effects(),
        last_closed=transaction.state.calendar.last_closed,
        warnings=[*transaction.warnings, *needs.values(), *found],
        needs=needs,
    )


def record_opening(transaction: Transaction, sheet: FactSheet) -> None:
    admission = Admission(transaction.state.restatement.inputs, transaction.state.accounts)
    problems: list[Problem] = []
    plan = Plan(Posted(), [], Request())
    if sheet.rows:
        plan.add([admit(sheet, admission, problems)])
    if problems or plan.problems:
        raise BadInput([*problems, *plan.problems], "No books were made.")
    record_facts(transaction, [sheet.new for sheet in plan.sheets], silently)


def record_facts(
    transaction: Transaction, files: Sequence[Sequence[Line]], progress: Progress
) -> None:
    start, count = transaction.position, sum(map(len, files))
    for file, lines in enumerate(files):
        for line in lines:
            event = _aggregate_of(transaction, line.fact).trigger(
                FACT_EVENTS[line.fact.kind],
                month=line.month,
                fact=line.fact,
                file=file,
                row=line.row,
                cells=line.cells,
            )
            line.position = transaction.record(event)
            if line.position % 2000 == 0:
                progress("Recording", line.position - start, count)


def _new_findings(transaction: Transaction, before: Sequence[Finding]) -> list[str]:
    found, known = standing(transaction.view(), transaction.state.restatement), set(before)
    return in_brief([each for each in found if each not in known])


def _still_news(cautions: Iterable[Caution], sheets: Sequence[SheetPlan]) -> Iterator[Caution]:
    """The cautions, less those that were given when their rows were posted."""
    cautions = [caution for caution in cautions if caution.concern is not Concern.ROUTINE]
    if not cautions:
        return
    rows: defaultdict[tuple[str, str | None], dict[int, bool]] = defaultdict(dict)
    for sheet in sheets:
        is_new = rows[sheet.source.name, sheet.source.sheet]
        for line in sheet.lines:
            is_new.setdefault(line.row, False)
        is_new.update((line.row, True) for line in sheet.new)
    has_news = {key: any(is_new.values()) for key, is_new in rows.items()}
    for caution in cautions:
        key = (caution.file, caution.sheet)
        is_news = rows[key].get(caution.row or 0, has_news.get(key, True))
        if caution.concern is Concern.LEFT_OUT or is_news:
            yield caution


def _record_reversal(transaction: Transaction, line: Line, replaced_by: int | None) -> None:
    transaction.record(
        _aggregate_of(transaction, line.fact).trigger(
            FactReversed,
            month=line.month,
            reverses=line.position,
            replaced_by=replaced_by,
            fact_kind=line.fact.kind,
            shares=tuple(map(packed, line.sums)),
            was_estimate=line.fact.is_marked_estimate,
        )
    )


def _aggregate_of(transaction: Transaction, fact: Fact) -> Aggregate:
    usual = STREAM_OF[FACT_EVENTS[fact.kind]]
    return transaction.state.aggregate(getattr(fact, "account", "") or usual)


def _refuse_if_reversed(fact: audit_trail.Recorded) -> None:
    if fact.reversed_at:
        successor = f" and replaced by position {fact.replaced_by}" if fact.replaced_by else ""
        raise Refusal(
            f"Position {fact.position} was already reversed at position {fact.reversed_at}"
            f"{successor}. Nothing was changed."
        )


def _place(problem: Problem) -> tuple[str, str, int]:
    return (problem.file, problem.sheet or "", problem.row or 0)
