"""A fact beside the others, whether it is already in the log or on its way there."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from string import ascii_uppercase

from ledger.accounts.aggregate import FactPosted
from ledger.errors import Caution, Problem, Question, describe_place
from ledger.grouping import grouped_by
from ledger.model.facts import Fact, Invoice, Purchase, Transport
from ledger.model.kinds import Sum
from ledger.model.money import ZERO, trimmed
from ledger.model.months import Month
from ledger.model.source_files import SourceFile
from ledger.reading.audit_trail import Recorded
from ledger.remedies import Answer

_NOT_COMPARED = frozenset(
    {"reference", "note", "volume_gj", "heat_value_gj_per_1000m3", "conversion", "estimate"}
)
"""The reference is part of the identity; the rest change no figure."""
_ESTIMATE = frozenset({"estimate", "estimated", "est", "est.", "accrual", "accrued"})
_NEAR = Decimal("0.25")
_NEIGHBOURS = 8

Identity = tuple[object, ...]


@dataclass(slots=True, eq=False)
class Line:
    fact: Fact
    month: Month
    source: SourceFile
    row: int
    cells: dict[str, str] | None = None
    position: int | None = None
    """None until it is recorded."""

    @staticmethod
    def of(recorded: Recorded) -> Line:
        event, source = recorded.event, recorded.source
        assert isinstance(event, FactPosted)
        assert source
        return Line(event.fact, event.month, source, event.row, event.cells, recorded.position)

    @property
    def invoice(self) -> Invoice:
        """Its fact, where that is known to be a line of an invoice."""
        assert isinstance(self.fact, Invoice)
        return self.fact

    @property
    def volume_m3(self) -> Decimal:
        return self.fact.volume_m3 if isinstance(self.fact, Purchase | Transport) else ZERO

    @property
    def sheet(self) -> tuple[str, str | None]:
        """The name of its file and sheet, which a later copy of the workbook has too."""
        return self.source.name, self.source.sheet

    @property
    def content(self) -> tuple[object, ...]:
        return tuple(value for name, value in vars(self.fact).items() if name not in _NOT_COMPARED)

    @property
    def sums(self) -> list[Sum]:
        return self.fact.sums(self.month)

    @property
    def figures(self) -> tuple[tuple[Decimal, ...], ...]:
        return tuple(each.figures for each in self.sums)

    @property
    def is_estimate(self) -> bool:
        """Whether it is marked as one; or, since format 1 has no mark, its reference says so."""
        fact = self.fact
        return fact.is_marked_estimate or bool(
            self.position and fact.reference.lower() in _ESTIMATE and isinstance(fact, Invoice)
        )

    @property
    def place(self) -> str:
        place = describe_place(self.source.name, self.source.sheet, self.row)
        return f"position {self.position} ({place})" if self.position else place

    def problem(self, message: str, column: str | None = None) -> Problem:
        return Problem(message, *self._where(column))

    def question(self, message: str, *answers: Answer) -> Question:
        return Question(message, *self._where(None), answers)

    def caution(self, message: str, column: str | None = None, kind: str = "") -> Caution:
        return Caution(message, *self._where(column), kind=kind)

    def _where(self, column: str | None) -> tuple[str, str | None, int, str | None, str | None]:
        """Its place. In a schedule, a row holds many facts, so the cell is named too."""
        cells = () if self.source.columns or not self.cells else self.cells.values()
        own = [cell for cell in cells if cell.lstrip(ascii_uppercase) == str(self.row)]
        return self.source.name, self.source.sheet, self.row, column, own[-1] if own else None


Lines = list[Line]
"""Those of one invoice, or of one estimate."""


class ByDollars:
    """Invoices in the order of their dollars, so that none need be compared with them all."""

    def __init__(self, invoices: Iterable[Lines]) -> None:
        self._invoices = sorted(invoices, key=dollars)
        self._dollars = [dollars(each) for each in self._invoices]

    def around(self, lines: Lines) -> list[Lines]:
        """The few that are next above and below these."""
        middle = bisect_left(self._dollars, dollars(lines))
        return self._invoices[max(middle - _NEIGHBOURS, 0) : middle + _NEIGHBOURS]


def identity(line: Line) -> Identity:
    return (line.fact.kind, *line.fact.identity())


def grouped(lines: Iterable[Line]) -> dict[Identity, Lines]:
    return dict(grouped_by(identity, lines))


def estimates_and_invoices(lines: Iterable[Line]) -> tuple[list[Lines], list[Lines]]:
    """The estimates and the invoices, each as its lines. Those of no dollars are left out."""
    estimated, invoiced = Lines(), Lines()
    for line in lines:
        (estimated if line.is_estimate else invoiced).append(line)
    return (
        [each for each in grouped(estimated).values() if dollars(each)],
        [each for each in grouped(invoiced).values() if dollars(each)],
    )


def negated_estimates(lines: Sequence[Line]) -> dict[Line, Line]:
    """Each estimate that a row of its month or a later one exactly negates, with that row."""
    estimates = [line for line in lines if line.is_estimate]
    sizes = {-dollars([line]) for line in estimates}
    of_a_size = (line for line in lines if sizes and dollars([line]) in sizes)
    rows = grouped_by(lambda line: (party_of(line), line.figures[0]), of_a_size)
    pairs: dict[Line, Line] = {}
    paired: set[Line] = set()
    for estimate in estimates:
        opposites = rows[party_of(estimate), tuple(-figure for figure in estimate.figures[0])]
        row = next((r for r in opposites if r.month >= estimate.month and r not in paired), None)
        if row and estimate not in paired:
            opposites.remove(row)
            pairs[estimate] = row
            paired |= {estimate, row}
    return pairs


def in_parts(lines: Iterable[Line]) -> Iterable[list[Line]]:
    """Invoices month by month, since those of two months are never the same; and the rest."""
    parts = grouped_by(lambda line: line.month if isinstance(line.fact, Invoice) else None, lines)
    return parts.values()


def dollars(lines: Iterable[Line]) -> Decimal:
    return sum((line.fact.dollars for line in lines if isinstance(line.fact, Invoice)), ZERO)


def volume_m3(lines: Iterable[Line]) -> Decimal:
    return sum((line.volume_m3 for line in lines), ZERO)


def is_near(invoice: Iterable[Line], estimate: Sequence[Line]) -> bool:
    return abs(dollars(invoice) - dollars(estimate)) <= abs(dollars(estimate)) * _NEAR


def party_of(line: Line) -> tuple[object, ...]:
    return line.fact.kind, line.fact.payee if isinstance(line.fact, Invoice) else None


def supply_of(line: Line) -> tuple[object, ...]:
    """What an estimate and its invoice have in common."""
    return *party_of(line), line.month


def contents(lines: Iterable[Line]) -> Counter[tuple[object, ...]]:
    return Counter(line.content for line in lines)


def without(lines: Iterable[Line], others: Iterable[Line]) -> list[Line]:
    """The lines left when each of the others has cancelled one that says the same."""
    to_cancel = contents(others)
    left = []
    for line in lines:
        if to_cancel[line.content]:
            to_cancel[line.content] -= 1
        else:
            left.append(line)
    return left


def differing_fields(first: Fact, second: Fact) -> list[str]:
    theirs = vars(second)
    return [n for n, v in vars(first).items() if n not in _NOT_COMPARED and v != theirs[n]]


def distance(first: Line, second: Line) -> tuple[int, Decimal]:
    """How unlike two facts of a kind are: in how many fields, and then by how many dollars."""
    return len(differing_fields(first.fact, second.fact)), abs(dollars([first]) - dollars([second]))


def successors(old: Sequence[Line], new: Sequence[Line]) -> dict[Line, Line]:
    """For each old line, the new one of its kind that is most like it."""
    same, by_dollars = grouped(new), ByDollars([line] for line in new)
    found = {}
    for line in old:
        likely = same.get(identity(line), [])[:_NEIGHBOURS]
        likely += [each for (each,) in by_dollars.around([line])]
        found[line] = min(likely, key=partial(distance, line))
    return found


def describe_difference(new: Sequence[Line], old: Sequence[Line]) -> tuple[Line, str]:
    """The row to blame, and how its group differs from the other."""
    extra, lacking = without(new, old), without(old, new)
    if len(new) != len(old):
        lines = f"{len(new)} lines" if len(new) > 1 else "1 line"
        counts = f"it has {lines} here and {len(old)} there"
        return (extra or new)[0], f"differs from {old[0].place}: {counts}"
    here, there = extra[0].fact, lacking[0].fact
    changes = ", ".join(
        f"{name.removesuffix('_m3').replace('_', ' ')} is {_shown(getattr(here, name))} here "
        f"and {_shown(getattr(there, name))} there"
        for name in differing_fields(here, there)
    )
    return extra[0], f"differs from {lacking[0].place}: {changes}"


def _shown(value: object) -> str:
    if isinstance(value, Decimal):
        return f"{value if value.as_tuple().exponent == -2 else trimmed(value):,f}"
    return "blank" if value in (None, "") else str(value)
