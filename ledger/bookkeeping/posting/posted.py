"""The posted facts that new rows are compared with."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain

from ledger.checks.doubles import MONTHS_FOR_A_REPEAT, MONTHS_FOR_AN_INVOICE
from ledger.checks.likeness import stem_of
from ledger.errors import ReadTablesDamaged
from ledger.grouping import grouped_by
from ledger.model.facts import FACTS, Invoice
from ledger.model.kinds import Kind
from ledger.model.months import Month
from ledger.reading import audit_trail
from ledger.reading.audit_trail import Filter
from ledger.reading.lines import Line
from ledger.reading.view import View
from ledger.rules.inputs import Inputs
from ledger.store.codec import place_of, reference_in


@dataclass(slots=True)
class Posted:
    live: list[Line] = field(default_factory=list)
    dead: list[Line] = field(default_factory=list)
    """Those that were reversed."""
    posted_by: dict[Line, int] = field(default_factory=dict)
    """For each of those, the position that ends the command that posted it."""
    replaced_by: dict[Line, int | None] = field(default_factory=dict)
    """And the position of the fact that took its place, if one did."""
    unchanged: set[tuple[Kind, Month]] = field(default_factory=set)
    """Where the new rows are just the invoices that are posted, as in most of a growing file."""
    months: dict[Kind, set[Month]] = field(default_factory=dict)
    """For each kind of invoice, the months that were read."""


def posted_like(view: View, inputs: Inputs, rows: Sequence[Line], voided: Sequence[Line]) -> Posted:
    """The facts that could share an identity with these rows.

    An invoice's identity includes its month, and the months beside it are read for warnings.
    """
    posted = Posted()
    for kind, given in grouped_by(lambda line: line.fact.kind, chain(rows, voided)).items():
        by_month = grouped_by(lambda line: line.month, given)
        is_invoice = issubclass(FACTS[kind], Invoice)
        months = {month.plus(step) for month in by_month for step in (-1, 0, 1) if is_invoice}
        counted = [
            each
            for each in inputs.counted()
            if each.sum.kind is kind and (not months or each.sum.month in months)
        ]
        live, dead = list[Line](), list[Line]()
        batches: Sequence[Month | None] = sorted(months) or [None]  # None is all months at once.
        for month in batches:
            wanted = Filter(kinds=[kind], months=[month] if month else ())
            if month and (same := _as_they_are(view, wanted, by_month[month])):
                posted.unchanged.add((kind, month))
                live += same
                continue
            for each in audit_trail.find(view, wanted):
                (dead if each.reversed_at else live).append(Line.of(each))
                if each.reversed_at:
                    posted.posted_by[dead[-1]] = each.command.position
                    posted.replaced_by[dead[-1]] = each.replaced_by
        sums = len(live) if is_invoice else sum(len(line.sums) for line in live)
        # They are found by an index, and one that had lost an entry would let a fact post twice.
        everything = Filter(kinds=[kind], months=months)
        if (sums, len(dead)) != (
            sum(each.facts for each in counted),
            audit_trail.count_reversed(view, everything),
        ):
            raise ReadTablesDamaged
        posted.months[kind] = months
        posted.live += live
        posted.dead += dead
    posted.unchanged -= {(line.fact.kind, line.month) for line in voided}
    for lines in (posted.live, posted.dead):
        lines.sort(key=lambda line: line.position or 0)
    return posted


def neighbours(
    view: View, posted: Posted, new: Sequence[Line]
) -> tuple[list[Line], dict[Line, int | None]]:
    """The posted facts that new ones may double; and the reversed ones, each with its successor.

    Beyond the wait for an invoice, only one with a like reference can be, so only that is decoded.
    """
    live, replaced_by = list[Line](), dict(posted.replaced_by)
    for kind, read in posted.months.items():
        own = {line.month for line in new if line.fact.kind is kind}
        near, far = (_around(own, reach) for reach in (MONTHS_FOR_AN_INVOICE, MONTHS_FOR_A_REPEAT))
        live += [ln for ln in posted.live if ln.fact.kind is kind and ln.month in far]
        if not (read and far - read):
            continue
        stems = None
        for command, row in audit_trail.stored(view, Filter(kinds=[kind], months=far - read)):
            if row.month not in near:
                if stems is None:
                    stems = {stem_of(line.fact.reference) for line in new} - {""}
                if stem_of(reference_in(row.state)) not in stems:
                    continue
            line = Line.of(audit_trail.decoded(command, row))
            if row.reversed_at:
                replaced_by[line] = row.replaced_by
            else:
                live.append(line)
    return live, replaced_by


def _around(months: set[Month], reach: int) -> set[Month]:
    return {month.plus(step) for month in months for step in range(-reach, reach + 1)}


def _as_they_are(view: View, wanted: Filter, rows: Sequence[Line]) -> list[Line]:
    """The posted lines, if they are these very rows and no others. They share what they can."""
    stored, lines = list(audit_trail.stored(view, wanted)) if rows else [], []
    if len(stored) != len(rows):
        return []
    for row, (command, link) in zip(rows, stored, strict=True):
        if link.reversed_at or not (place := place_of(row.fact, link.state)):
            return []
        source, number = command.files[place[0]], row.row if row.row == place[1] else place[1]
        lines.append(Line(row.fact, row.month, source, number, None, link.position))
    return lines
