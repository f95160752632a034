"""Posted rows that a later copy of their workbook no longer has. They still count."""

from collections.abc import Collection, Iterator

from ledger.bookkeeping.posting.plan import Plan
from ledger.bookkeeping.posting.questions import ask_which_counts
from ledger.bookkeeping.posting.sheets import SheetPlan
from ledger.errors import Caution, Message, Problem, Question
from ledger.grouping import grouped_by
from ledger.model.facts import Invoice
from ledger.model.names import is_numbered, reference_key
from ledger.reading.lines import Line, identity, is_near, party_of
from ledger.remedies import Answer, Remedy, Step


def rows_gone(plan: Plan, keeps: Collection[int]) -> Iterator[Problem]:
    """A question where a new row may have taken one's place, and otherwise a caution."""
    absent = [line for line in plan.absent() if line.position not in keeps]
    if not absent:
        return
    corrected = {
        identity(new) for old, new in plan.reversals.items() if identity(old) == identity(new)
    }
    successors = set(plan.reversals.values())
    for sheet in plan.sheets:
        voided = {(identity(line), line.content): line for line in sheet.voided}
        # A row that corrects one has an old row of its own to replace.
        fresh = (line for line in sheet.new if identity(line) not in corrected)
        new = grouped_by(lambda line: line.month, fresh)
        moved = {_undated(line): line for line in sheet.new if line not in successors}
        for old in absent:
            if voided and (marked := voided.get((identity(old), old.content))):
                yield _ask_about_void(marked, old)
        for old, is_from_here in _once_among_its_rows(plan, sheet, absent):
            if (identity(old), old.content) in voided:
                continue
            if successor := next((line for line in new[old.month] if _is_like(line, old)), None):
                new[old.month].remove(successor)
                yield _ask_about_successor(successor, old)
            elif isinstance(old.fact, Invoice) and (successor := moved.pop(_undated(old), None)):
                yield _ask_about_successor(successor, old)
            elif is_from_here:
                message = Message(
                    f"no longer has {old.place}, which still counts.",
                    Remedy(Step.REVERSE, "If it was deleted, redated or renamed", old.position),
                )
                yield Caution(message, sheet.source.name, sheet.source.sheet)


def _once_among_its_rows(
    plan: Plan, sheet: SheetPlan, absent: list[Line]
) -> Iterator[tuple[Line, bool]]:
    """The absent facts that it may once have had, and whether each came from a copy of it."""
    repeated = plan.repeated_by(sheet)
    if not repeated and not (plan.correct and sheet.lines):
        return  # Its name may have been reused for new rows; it is no copy of an old one.
    # A file of corrections alone is no copy of the file that it corrects.
    corrected = plan.reversals
    copies = {(ln.source.sha256, ln.source.sheet) for ln in repeated if ln not in corrected}
    months = {line.month for line in sheet.lines}
    repeated_months = {line.month for line in repeated}
    first, last = min(months), max(months)
    own = [line for line in absent if line.fact.kind is sheet.kind and first <= line.month <= last]
    # An export that starts later than the last one has not lost the rows before its start.
    start = min(
        (line.fact.date for line in sheet.lines if isinstance(line.fact, Invoice)), default=None
    )
    before = {
        line for line in own if start and isinstance(line.fact, Invoice) and line.fact.date < start
    }
    for line in own:
        source = line.source
        has_its_name = line.sheet == sheet.lines[0].sheet
        is_from_here = has_its_name or (source.sha256, source.sheet) in copies
        is_in_reach = has_its_name or len(before) < 2 or line not in before
        if is_in_reach and (is_from_here or line.month in repeated_months):
            yield line, is_from_here


def _undated(line: Line) -> tuple[object, ...]:
    """What an invoice keeps when it is moved to another month: its number, or else its figures."""
    reference = line.fact.reference
    return party_of(line), reference_key(reference) if is_numbered(reference) else line.figures


def _is_like(line: Line, old: Line) -> bool:
    new, posted = line.fact, old.fact
    if not (isinstance(new, Invoice) and isinstance(posted, Invoice)):
        return False
    if new.payee != posted.payee:
        number = reference_key(new.reference)
        is_renamed = number and number == reference_key(posted.reference)
        return bool(is_renamed or (new.dollars and line.figures == old.figures))
    has_its_volume = bool(line.volume_m3) and line.volume_m3 == old.volume_m3
    return is_near([line], [old]) or new.date == posted.date or has_its_volume


def _ask_about_successor(line: Line, old: Line) -> Question:
    assert isinstance(old.fact, Invoice)
    return ask_which_counts(
        line,
        f"is new, and is like {old.place}, for {old.fact.dollars:,f}, which this file no longer "
        "has. Does it replace that row?",
        [old],
    )


def _ask_about_void(line: Line, old: Line) -> Question:
    return line.question(
        Message(
            f"is marked as not counting, but is in the books as {old.place}.",
            Remedy(Step.REVERSE, "To cancel it first", old.position),
        ),
        Answer("keeps", str(old.position), "if it is to stay"),
    )
