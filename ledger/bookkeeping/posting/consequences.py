"""What a change of facts does to the closed months, and whether the books can stand it."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from ledger.accounts.books_state import BooksState
from ledger.bookkeeping.posting.outcome import Effect, TrueUp
from ledger.bookkeeping.posting.request import Request
from ledger.errors import Message, Problem, Refusal
from ledger.model.facts import LARGEST
from ledger.model.kinds import SUMS, Sum
from ledger.model.months import Month
from ledger.reading.lines import Line
from ledger.remedies import Remedy, Step
from ledger.rules import completeness
from ledger.rules.amounts import MONEY_PARTS, Position
from ledger.rules.foundations import unfounded


class Consequences:
    """The effects of a change on closed months. It is made before the change, and asked after."""

    def __init__(self, state: BooksState) -> None:
        self._state = state
        self._inputs = state.restatement.inputs
        self._last_period = state.calendar.open_month.plus(-1)
        self.position_before = self._position()
        self._gaps_before = set(self._gaps())
        self._year_ends_before = self._year_ends()

    def orphans_among(self, lines: Sequence[Line]) -> Iterator[Problem]:
        """New rows that have nothing behind them."""
        orphans = {_key(claim): Message(why, cure) for claim, why, cure in unfounded(self._inputs)}
        if not orphans:
            return
        for line in lines:
            for key in map(_key, line.sums):
                if key in orphans:
                    yield line.problem(orphans[key])

    def check(
        self,
        touched: Sequence[Line],
        request: Request,
        outcome: str,
        true_ups: Sequence[TrueUp] = (),
    ) -> dict[Step, str]:
        """Refuse what would leave the books unsound or unexplained.

        A dry run goes on without an explanation, and returns why each step will be needed.
        """
        if faults := [*self._new_gaps(), *self._oversized(touched)] or list(self.faults()):
            raise Refusal(Message(*faults, outcome, between="\n"))
        needs = {}
        if not request.reason.strip() and (why := self._closed_change(touched, true_ups)):
            needs[Step.GIVE_REASON] = why
        if not request.prior_period and (why := self.audited_change()):
            needs[Step.ACKNOWLEDGE_PRIOR_PERIOD] = why
        if needs and not request.dry_run:
            raise Refusal(*needs.values(), Remedy(Step.PREVIEW, "To see the effect first"), outcome)
        return needs

    def audited_change(self) -> str:
        """What to say if this moves the balances at the end of a year that is closed."""
        after = self._year_ends()
        for year_end, before in self._year_ends_before.items():
            if before != after[year_end]:
                return Message(
                    f"This changes fiscal {year_end.year}, whose audited balances are fixed, so it "
                    "will be a prior-period amount of the year that books it.",
                    Remedy(Step.ACKNOWLEDGE_PRIOR_PERIOD),
                )
        return ""

    def _closed_change(self, touched: Sequence[Line], true_ups: Sequence[TrueUp]) -> str:
        last_closed = self._state.calendar.last_closed
        if last_closed and true_ups:  # They need no reason, and nor does what is still open.
            explained = {line for each in true_ups for line in (*each.estimate, *each.invoice)}
            touched = [t for t in touched if t not in explained and _reaches(t) <= last_closed]
        if not (last_closed and touched):
            return ""
        earliest = min(line.month for line in touched)
        # A rate order for the open month revalues the month before it.
        if earliest > last_closed and not self.effects():
            return ""
        month = max(min(earliest, last_closed), self._inputs.settings.first_month)
        said = f"This changes {month.name}, which is closed, so it needs a reason."
        return Message(said, Remedy(Step.GIVE_REASON))

    def _year_ends(self) -> dict[Month, dict[object, Decimal]]:
        positions = (
            (m, self._state.restatement.position(m)) for m in self._state.calendar.year_ends
        )
        return {
            month: {key: v for key, v in position.balances.items() if v and key[1] in MONEY_PARTS}
            for month, position in positions
        }

    def effects(self) -> list[Effect]:
        before, after = self.position_before, self._position()
        effects = [
            Effect(code, *(after.of(code, p) - before.of(code, p) for p in MONEY_PARTS))
            for code in self._state.accounts
        ]
        return [effect for effect in effects if effect.principal or effect.interest]

    def _position(self) -> Position:
        return self._state.restatement.position(self._last_period)

    def _oversized(self, touched: Sequence[Line]) -> Iterator[str]:
        """The months that would grow so large that the database could not add them up."""
        for kind, month in sorted({(line.fact.kind, line.month) for line in touched}):
            figures = (f for each in self._inputs.of(SUMS[kind], month) for f in each.figures)
            if sum(map(abs, figures)) >= 10 * LARGEST:
                yield f"The {kind} of {month.name} would pass {10 * LARGEST:,}. Check the units."

    def faults(self) -> Iterator[str]:
        for claim, why, _ in unfounded(self._inputs):
            yield (
                f"This would strand the {claim.kind} of {claim.month.name}: {why} "
                "Correct that instead, or reverse them first."
            )
        for need in completeness.not_nil(self._state.restatement, self._last_period):
            yield f"This would leave the books without {need}."

    def _gaps(self) -> Iterator[tuple[Month, str]]:
        for month in self._inputs.settings.first_month.through(self._last_period):
            yield from (
                (month, what) for what in completeness.missing_essentials(self._inputs, month)
            )

    def _new_gaps(self) -> Iterator[str]:
        gaps = [gap for gap in self._gaps() if gap not in self._gaps_before]
        if gaps:
            first, _ = gaps[0]
            yield Message(
                f"This would leave {first.name}, which is closed, without "
                f"{' or '.join(what for month, what in gaps if month == first)}.",
                Remedy(Step.CORRECT, "Correct the fact instead. To do that from a file"),
            )


def _reaches(line: Line) -> Month:
    return line.month.plus(-line.fact.summed_as.months_reached_back)


def _key(each: Sum) -> tuple[object, ...]:
    return each.kind, each.month, each.names
