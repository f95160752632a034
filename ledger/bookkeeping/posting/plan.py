"""What a batch would change, decided by comparing each group of its rows with what is posted."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import groupby

from ledger.bookkeeping.posting.posted import Posted
from ledger.bookkeeping.posting.questions import ask_which_counts
from ledger.bookkeeping.posting.request import Request
from ledger.bookkeeping.posting.rivals import is_open_to_doubt, rates_of, rivals_of, share_a_rate
from ledger.bookkeeping.posting.sheets import SheetPlan
from ledger.errors import Message, Problem
from ledger.model.facts import Invoice
from ledger.model.kinds import Kind
from ledger.reading.lines import (
    Identity,
    Line,
    Lines,
    contents,
    describe_difference,
    distance,
    dollars,
    grouped,
    in_parts,
    is_near,
    party_of,
    successors,
    supply_of,
    without,
)
from ledger.remedies import Answer, Remedy, Step

_CORRECT = Remedy(Step.CORRECT, "To replace what is posted")


class Plan:
    def __init__(self, posted: Posted, replaced: Sequence[Line], request: Request) -> None:
        self.sheets: list[SheetPlan] = []
        self.problems: list[Problem] = []
        self.reversals: dict[Line, Line] = {}
        """Each fact to reverse, with the new one that takes its place."""
        self.revived: Lines = []
        self.correct = request.correct
        self._request = request
        self._strays: Lines = []
        self._taken_back: list[tuple[Lines, Lines]] = []
        self._replaced, self._posted_by = replaced, posted.posted_by
        self._replaced_by = posted.replaced_by
        leaving = {line.position for line in replaced}
        self._posted = [line for line in posted.live if line.position not in leaving]
        self._unchanged = posted.unchanged - {(line.fact.kind, line.month) for line in replaced}
        in_play = self.in_play(self._posted)
        self._live, self._dead, self._leaving = map(grouped, (in_play, posted.dead, replaced))
        self._seen: defaultdict[Identity, list[Lines]] = defaultdict(list)
        self._repeated: set[Line] = set()

    def add(self, sheets: Sequence[SheetPlan]) -> None:
        self.sheets += sheets
        for index, sheet in enumerate(sheets):
            is_last = all(later.kind is not sheet.kind for later in sheets[index + 1 :])
            in_play = [line for line in self.in_play(sheet.lines) if line not in sheet.skipped]
            sheet.already_posted += len(sheet.lines) - len(in_play)
            for lines in in_parts(in_play):
                for key, group in grouped(lines).items():
                    self._take(sheet, key, group)
                    if is_last:  # Nothing more can repeat it, and there may be a million.
                        self._seen.pop(key, None)
            sheet.new.sort(key=lambda line: line.row)
        self._leave_out_replaced_rows()

    def finish(self) -> None:
        for kind in dict.fromkeys(old.fact.kind for old in self._replaced):
            self._find_successors(kind, [old for old in self._replaced if old.fact.kind is kind])
        self._refuse_stray_revivals()

    @property
    def new(self) -> Lines:
        return [line for sheet in self.sheets for line in sheet.new]

    def absent(self) -> Lines:
        """The facts that will still be in force, though no file has a row for them."""
        return [line for line in self.in_play(self.staying()) if line not in self._repeated]

    def repeated_by(self, sheet: SheetPlan) -> Lines:
        """The posted facts that the sheet has rows for."""
        same = self._unchanged & {(sheet.kind, line.month) for line in sheet.lines}
        repeated = [line for line in self._posted if (line.fact.kind, line.month) in same]
        for key, rows in grouped(self.in_play(sheet.lines)).items():
            own = contents(rows)
            live = self._live.get(key, ())
            repeated += [old for old in live if old.content in own or old in self.reversals]
        return repeated

    def staying(self) -> Lines:
        """The posted facts that will still be in force."""
        return [line for line in self._posted if line not in self.reversals]

    def in_play(self, lines: Iterable[Line]) -> Lines:
        """The lines, less those of months that are posted just as the files have them."""
        return [line for line in lines if (line.fact.kind, line.month) not in self._unchanged]

    def _take(self, sheet: SheetPlan, key: Identity, group: Lines) -> None:
        if not group[0].fact.one_row:
            self._decide(sheet, key, group)
            return
        for index, line in enumerate(group):
            if first := next((each for each in group[:index] if share_a_rate(each, line)), None):
                message = f"repeats row {first.row}; {sheet.kind} take one row each."
                self.problems.append(line.problem(f"{message} Make the two one."))
            else:
                self._decide(sheet, key, [line])

    def _decide(self, sheet: SheetPlan, key: Identity, group: Lines) -> None:
        live = self._live.get(key, [])
        if live:
            restates = self.correct and not self._replaced
            live = rivals_of(group, live, restates, self._rates_given.get(key, set()))
            self._repeated.update(live)
        is_posted = bool(live) and contents(group) == contents(live)
        if not is_posted and self._stays_withdrawn(sheet, key, group, live):
            return
        if earlier := next((e for e in self._seen[key] if share_a_rate(e[0], group[0])), None):
            if contents(group) == contents(earlier):
                sheet.already_posted += len(group)
            else:
                self._refuse(group, earlier, "Post only the file that is right.")
            return
        self._seen[key].append(group)
        if not live:
            sheet.new += group
        elif _settles(group, live) and not any(old.position in self._request.keeps for old in live):
            self._replace(sheet, group, live)
        elif is_posted:
            sheet.already_posted += len(group)
        else:
            self._decide_what_differs(sheet, key, group, live)

    def _decide_what_differs(
        self, sheet: SheetPlan, key: Identity, group: Lines, live: Lines
    ) -> None:
        fresh, lacking = without(group, live), without(live, group)
        is_successor = key in self._leaving or self._is_moved_here(group, fresh, lacking)
        kept = [old for old in lacking if old.position in self._request.keeps]
        is_sure = not (kept or is_open_to_doubt(group, live, self._rates_given.get(key, set())))
        is_kept = bool(kept) and kept == lacking
        only_adds = not (lacking or sheet.is_guess)
        if self.correct and is_sure and not is_successor:
            self._replace(sheet, group, live)
        elif (is_successor or only_adds or is_kept) and not group[0].fact.one_row:
            sheet.new += fresh  # Beside the others, which stand.
            sheet.already_posted += len(group) - len(fresh)
        elif sheet.is_guess and not self.correct:
            line, difference = describe_difference(group, live)
            name = sheet.source.sheet or sheet.source.name
            message = (
                f"{difference}. The sheet only looks like {sheet.kind}. Is that what it holds?"
            )
            answer = Answer("sheet", f"{name}={sheet.kind}", "if it is; if not, leave it out")
            self.problems.append(line.question(message, answer))
        elif not fresh:
            self._refuse(group, live, _CORRECT)
        else:
            self._ask(group, live, [old for old in lacking if old not in kept] or lacking)

    def _ask(self, group: Lines, live: Lines, in_question: Lines) -> None:
        line, difference = describe_difference(group, live)
        other = "invoice" if isinstance(line.fact, Invoice) else "fact"
        message = f"{difference}. Does it replace that"
        message += ", whole?" if line.fact.one_row else f", or is it another {other}?"
        if not (self.correct or self._request.reinstates):
            everywhere = Remedy(Step.CORRECT, "To replace what is posted, wherever a row differs")
            message = Message(message, everywhere)
        self.problems.append(ask_which_counts(line, message, in_question))

    def _replace(self, sheet: SheetPlan, group: Lines, live: Lines) -> None:
        sheet.new += group
        self.reversals |= successors(live, group)

    def _is_moved_here(self, group: Lines, fresh: Lines, lacking: Lines) -> bool:
        """Whether the rows replace the facts that were named, and not those whose day they have."""
        kind = group[0].fact.kind
        named = [old for old in self._replaced if old.fact.kind is kind]
        if not 0 < len(fresh) <= len(named):
            return False
        if not lacking or len(group) == sum(len(s.lines) for s in self.sheets if s.kind is kind):
            return True
        return all(
            min(distance(row, old) for old in named) < min(distance(row, old) for old in lacking)
            for row in fresh
        )

    @cached_property
    def _rates_given(self) -> dict[Identity, set[str]]:
        """For each date and account, the rates that the batch's rows set."""
        rows = (line for sheet in self.sheets if sheet.kind is Kind.RATES for line in sheet.lines)
        return {key: set().union(*map(rates_of, lines)) for key, lines in grouped(rows).items()}

    def _stays_withdrawn(self, sheet: SheetPlan, key: Identity, group: Lines, live: Lines) -> bool:
        """Skip an old file's version of the group, which must not come back unasked."""
        if not self._was_withdrawn(key, group, live):
            return False
        withdrawn = without(group, live) or group
        # The very workbook that made the correction may take it back.
        is_own = bool(live) and all(line.sheet == group[0].sheet for line in live)
        if self.correct and not self._is_trued_up(key, withdrawn[0]):
            self.revived += group
            if not is_own:
                self._strays += group
            return False
        if is_own and not withdrawn[0].is_estimate:
            self._taken_back.append((group, live))
        sheet.withdrawn += withdrawn
        sheet.already_posted += len(group) - len(withdrawn)
        return True

    def _was_withdrawn(self, key: Identity, group: Lines, live: Lines) -> bool:
        if not (dead := self._dead.get(key)):
            return False
        if not_in_force := without(group, live):
            return not without(not_in_force, dead)
        # It has lost a line, unless an earlier command posted just these.
        versions = groupby(dead, self._posted_by.__getitem__)
        return any(contents(group) == contents(lines) for _, lines in versions)

    def _is_trued_up(self, key: Identity, row: Line) -> bool:
        """Whether it is an estimate whose invoice has come. Such a row never comes back."""
        if not row.is_estimate:
            return False
        supplies, positions = self._invoiced
        return supply_of(row) in supplies or any(
            self._replaced_by[old] in positions for old in self._dead[key]
        )

    @cached_property
    def _invoiced(self) -> tuple[set[object], set[int | None]]:
        """The supplies that have an invoice in force, and the positions of those."""
        invoices = [line for line in self._posted if not line.is_estimate]
        return set(map(supply_of, invoices)), {line.position for line in invoices}

    def _leave_out_replaced_rows(self) -> None:
        """Skip the row of a fact that is to be replaced, where it stands beside its successor."""
        if not self._replaced:
            return
        unchanged = {
            line
            for key, lines in grouped(self.new).items()
            for line in lines
            if any(_is_same(line, old) for old in self._leaving.get(key, ()))
        }
        others = [line for line in self.new if line not in unchanged]
        left_out = {line for line in unchanged if any(_may_succeed(o, line) for o in others)}
        for sheet in self.sheets:
            sheet.withdrawn += [line for line in sheet.new if line in left_out]
            sheet.new = [line for line in sheet.new if line not in left_out]

    def _refuse(self, group: Lines, other: Lines, cure: str | Remedy) -> None:
        line, difference = describe_difference(group, other)
        self.problems.append(line.problem(Message(f"{difference}.", cure)))

    def _refuse_stray_revivals(self) -> None:
        """Refuse the rows of an old workbook that would undo others' corrections."""
        if sum(len(sheet.new) for sheet in self.sheets) > len(self.revived):
            for group, live in self._taken_back:  # With new rows, it is no old copy.
                self._refuse(group, live, _CORRECT)
            self.problems += [
                line.problem(
                    "was reversed or replaced after it was posted, and correcting would bring it "
                    "back. Update or delete the row; or, to bring it back, post it by itself."
                )
                for line in self._strays
            ]

    def _find_successors(self, kind: Kind, replaced: Lines) -> None:
        sheets = [sheet for sheet in self.sheets if sheet.kind is kind]
        if new := [line for sheet in sheets for line in sheet.new]:
            for old, successor in successors(replaced, new).items():
                self.reversals[old] = successor
                if vars(successor.fact) == vars(old.fact):
                    message = f"is {old.place} unchanged, so cannot replace it. Check the position."
                    self.problems.append(successor.problem(message))
        elif self.sheets and not self.problems:  # Or else its successor is being asked about.
            source = (sheets or self.sheets)[0].source
            message = Message(
                f"has no new row of {kind} to replace {replaced[0].place}. A row that is posted, "
                "or was reversed, is not new.",
                Remedy(Step.REVERSE, "To cancel that fact", replaced[0].position),
            )
            self.problems.append(Problem(message, source.name, source.sheet))


def _settles(group: Lines, live: Lines) -> bool:
    """Whether an invoice has been typed over its estimate."""
    if not all(line.fact.is_marked_estimate for line in live):
        return False
    is_invoice = not any(line.is_estimate for line in group)
    return is_invoice and dollars(live) > 0 and is_near(group, live)


def _is_same(row: Line, old: Line) -> bool:
    alike = (row.content, row.is_estimate, row.fact.note)
    return alike == (old.content, old.is_estimate, old.fact.note)


def _may_succeed(row: Line, old: Line) -> bool:
    return row.fact.kind is old.fact.kind and (
        party_of(row) == party_of(old) or is_near([row], [old])
    )
