"""What posting or reversing did, or in a dry run would do."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache, cached_property

from ledger.bookkeeping.posting.sheets import SheetPlan
from ledger.errors import BadInput, Caution, Problem
from ledger.model.facts import Fact
from ledger.model.kinds import Kind
from ledger.model.money import ZERO
from ledger.model.months import Month
from ledger.model.source_files import Remembered
from ledger.reading.lines import Line
from ledger.remedies import Step

NOTHING_POSTED = "Nothing was posted."


@cache
def totalled(fact_type: type[Fact]) -> dict[str, list[str]]:
    """The fields that add up to a summary's `volume_m3` and `amount`, of those that it has."""
    # Rates and opening balances are levels, and what was approved adds to no actual.
    figures = () if fact_type.may_precede_books else fact_type.summed_as.figure_fields
    fields = {
        "volume_m3": [name for name in figures if name.endswith("_m3")][:1],
        "amount": [name for name in figures if not name.endswith(("_m3", "approved"))],
    }
    return {key: names for key, names in fields.items() if names}


@dataclass(frozen=True, slots=True)
class SheetOutcome:
    """How one file or sheet was understood. Months and totals cover all of its rows."""

    file: str
    sheet: str | None
    kind: Kind
    new: int
    skipped: int
    withdrawn: int
    """Of those skipped, how many had been reversed or replaced."""
    first_month: Month
    last_month: Month
    volume_m3: Decimal | None
    amount: Decimal | None

    @staticmethod
    def of(plan: SheetPlan) -> SheetOutcome:
        def total(key: str) -> Decimal | None:
            names = totalled(type(plan.lines[0].fact)).get(key, ())
            values = (getattr(line.fact, name) for name in names for line in plan.lines)
            return sum(values, ZERO) if names else None

        months = {line.month for line in plan.lines}
        return SheetOutcome(
            file=plan.source.name,
            sheet=plan.source.sheet,
            kind=plan.kind,
            new=len(plan.new),
            skipped=plan.already_posted + len(plan.withdrawn),
            withdrawn=len(plan.withdrawn),
            first_month=min(months),
            last_month=max(months),
            volume_m3=total("volume_m3"),
            amount=total("amount"),
        )


@dataclass(frozen=True, slots=True)
class Effect:
    """How far an account's restated balance at the last close moves. Positive is a credit."""

    account: str
    principal: Decimal
    interest: Decimal


@dataclass(frozen=True, slots=True)
class TrueUp:
    estimate: Sequence[Line]
    invoice: Sequence[Line]


@dataclass(frozen=True)
class PostOutcome:
    sheets: Sequence[SheetOutcome] = ()
    recorded: Sequence[Line] = ()
    cancelled: Sequence[Line] = ()
    true_ups: Sequence[TrueUp] = ()
    effects: Sequence[Effect] = ()
    last_closed: Month | None = None
    warnings: Sequence[Problem | str] = ()
    understood: Sequence[SheetPlan] = ()
    """In a dry run, every row as it was read."""
    set_aside: Sequence[Caution] = ()
    remembered: Sequence[Remembered] = ()
    kept: Sequence[str] = ()
    """The names of the files that went into the books."""
    needs: Mapping[Step, str] = field(default_factory=dict)
    """In a dry run, each step that the real one will need, and why."""
    doubles: int = 0
    """How many findings of a possible double it leaves."""

    @cached_property
    def positions(self) -> list[int]:
        """The positions of the facts recorded."""
        return [line.position for line in self.recorded if line.position]

    @property
    def reversed(self) -> list[int]:
        """The positions of the facts cancelled."""
        return [line.position for line in self.cancelled if line.position]


class PostRefused(BadInput):
    """A refusal with all that was understood, for showing the problems in their place."""

    def __init__(
        self,
        problems: Iterable[Problem],
        understood: Sequence[SheetPlan],
        set_aside: Sequence[Caution],
    ) -> None:
        super().__init__(problems, NOTHING_POSTED)
        self.understood, self.set_aside = understood, set_aside
