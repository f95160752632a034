"""What posting does about a fact that may now count twice, or a correction that may surprise."""

from collections.abc import Collection, Iterator, Sequence

from ledger.accounts.reviews import DoubleOffset, DoubleSuspected, FindingAccepted
from ledger.bookkeeping.posting.plan import Plan
from ledger.bookkeeping.posting.posted import Posted, neighbours
from ledger.bookkeeping.posting.questions import ask_which_counts, both_count
from ledger.bookkeeping.posting.rivals import rates_of
from ledger.bookkeeping.transaction import Transaction
from ledger.checks.doubles import Double, find_doubles
from ledger.checks.finding import Finding
from ledger.checks.invoices import POSSIBLE_DOUBLE, recorded_suspicions
from ledger.checks.likeness import offsets
from ledger.errors import Caution, Message, Problem, Question
from ledger.model.facts import Invoice
from ledger.model.kinds import RATE_FIELDS
from ledger.model.names import reference_key
from ledger.reading.lines import Identity, Line, identity
from ledger.reading.view import View
from ledger.remedies import Remedy, Step


def record(
    transaction: Transaction, before: View, plan: Plan, posted: Posted, keeps: Collection[int]
) -> list[Double]:
    """Record each double that the new facts may make, and return those that stand.

    One whose posted facts were all named to stay has been answered, so it is accepted too.
    """
    calendar, new = transaction.state.calendar, plan.new
    near, replaced_by = neighbours(before, posted, new)
    leaving = {line.position for line in plan.reversals}
    live = [line for line in (*near, *new) if line.position not in leaving]
    settled = {successor for old, successor in replaced_by.items() if old.is_estimate}
    settled |= {successor.position for old, successor in plan.reversals.items() if old.is_estimate}
    if suspected := {position for each in recorded_suspicions(before) for position in each.facts}:
        for line, row in offsets(live).items():
            if line.position in suspected and (row.position or 0) > before.position:
                fields = {"month": line.month, "suspect": line.position, "by": row.position}
                transaction.record(calendar.trigger(DoubleOffset, **fields))
    standing = []
    for double in find_doubles(live, settled, before.inputs, before.position):
        suspicion = double.suspicion()
        transaction.record(calendar.trigger(DoubleSuspected, **suspicion._asdict()))
        earlier = [position for position in suspicion.facts if position <= before.position]
        if earlier and all(position in keeps for position in earlier):
            finding = Finding.of(POSSIBLE_DOUBLE, suspicion.found())
            transaction.record(calendar.trigger(FindingAccepted, **finding._asdict()))
        else:
            standing.append(double)
    return standing


def questions(doubles: Sequence[Double], last_posted: int) -> Iterator[Question]:
    """Ask about each double that has a posted fact, which an answer can name."""
    for double in doubles:
        posted = [line for line in double.lines if (line.position or 0) <= last_posted]
        row = next(line for line in double.lines if line not in posted)
        for old in posted:
            said = f"{double.likeness(row, old)}."
            if row.is_estimate and not old.is_estimate:
                yield row.question(f"{said} If that is its invoice, leave it out.", both_count(old))
            elif old.is_estimate and not row.is_estimate and old.month != row.month:
                cure = f"If it is that one's invoice, date it in {old.month.name}."
                yield row.question(f"{said} {cure}", both_count(old))
            else:
                yield ask_which_counts(row, f"{said} Does it replace that?", [old])


def twins(plan: Plan, keeps: Collection[int]) -> Iterator[Problem]:
    """Ask about invoices of one party and day, of which only one has a reference."""
    staying = [line for line in plan.in_play(plan.staying()) if line.position not in keeps]
    if not staying and len({sheet.kind for sheet in plan.sheets}) == len(plan.sheets):
        return
    corrected = {
        _twin_key(old) for old, new in plan.reversals.items() if identity(old) == identity(new)
    }
    earlier = {_twin_key(line): line for line in staying}
    for sheet in plan.sheets:
        new = (line for line in sheet.new if line not in plan.reversals)
        keyed = [(key, line) for line in new if (key := _twin_key(line))]
        for key, line in keyed:
            twin = earlier.get((*key[:-1], not key[-1]))
            if twin and key not in corrected:
                yield _ask_about_twin(line, twin)
        earlier.update(keyed)


def _twin_key(line: Line) -> Identity | None:
    fact = line.fact
    if isinstance(fact, Invoice):
        return (fact.kind, fact.payee, fact.date, bool(reference_key(fact.reference)))
    return None


def _ask_about_twin(line: Line, twin: Line) -> Problem:
    said = (
        f"has the date and {twin.invoice.party_field} of {twin.place}, and only one of the two has "
        "a reference, so it may count twice."
    )
    if twin.position:
        return ask_which_counts(line, f"{said} Does it replace that?", [twin])
    return line.problem(f"{said} If they are the same, post only one; if not, give both one.")


def overcorrections(plan: Plan) -> Iterator[Caution]:
    """Warn where correcting did more, or less, than its user is likely to expect."""
    for line in plan.revived:
        yield line.caution(
            "had been reversed or replaced, and is in force again. If a row with another date or "
            "name took its place, reverse that one."
        )
    added = next((line for sheet in plan.sheets for line in sheet.new), None)
    if plan.correct and not plan.reversals and not plan.revived and added:
        yield added.caution(
            Message(
                "is added as new: there was no posted row to replace. If a date or a name was "
                "wrong, the old row still counts, and needs reversing.",
                Remedy(Step.SEE_LOG, "To find it"),
            )
        )
    for old, new in plan.reversals.items():
        dropped = rates_of(old) - rates_of(new)
        for rate in sorted(dropped, key=RATE_FIELDS.index):
            yield new.caution(
                f"is blank, so the figure at {old.place} is dropped, and any earlier one carries "
                "on. A correction restates the whole row.",
                rate,
            )
