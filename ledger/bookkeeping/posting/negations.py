"""Rows that take an estimate out again by negating it, as an auto-reversing accrual does."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from ledger.bookkeeping.posting.sheets import SheetPlan
from ledger.errors import Caution, Problem
from ledger.grouping import grouped_by
from ledger.reading.lines import Line, Lines, dollars, negated_estimates, party_of, without
from ledger.remedies import Answer


def settle_reversals(sheets: Sequence[SheetPlan], live: Lines, dead: Lines) -> Iterator[Caution]:
    """Make each row that reverses an estimate take out just what the estimate put in.

    That is nothing if the estimate is out already, and its own dollars at any exchange rate.
    """
    rows = [line for sheet in sheets for line in sheet.lines]
    known = (*live, *without(filter(_is_accrual, rows), dead), *dead)
    accruals = grouped_by(lambda line: _size(line, -1), filter(_is_accrual, known))
    if not accruals:
        return
    gone = set(dead)
    for sheet in sheets:
        for row in without((line for line in sheet.lines if dollars([line]) < 0), live):
            estimate = _reversed_by(row, accruals[_size(row, 1)])
            if estimate and estimate in gone:
                sheet.skipped.add(row)
                yield row.caution(
                    f"is skipped: it reverses the estimate at {estimate.place}, which is out "
                    "already."
                )
            elif estimate and dollars([row, estimate]):
                yield _at_the_estimates_rate(row, estimate)


def _reversed_by(row: Line, estimates: Lines) -> Line | None:
    """The estimate that a row reverses: the last before it, and of two on a day, the first."""
    possible = [each for each in estimates if each.month <= row.month]
    recent = (each for each in possible if each.month >= row.month.plus(-1))
    earlier = [each for each in recent if each.invoice.date < row.invoice.date]
    return max(earlier or possible, key=lambda each: each.invoice.date, default=None)


def cancelling_out(lines: Lines) -> set[Line]:
    """Each estimate that a row exactly negates, and that row, which is then marked as one too."""
    pairs = negated_estimates(lines)
    for estimate, row in pairs.items():
        if not row.position and estimate.fact.is_marked_estimate:
            row.fact = row.fact.model_copy(update={"estimate": True})
    return {*pairs, *pairs.values()}


def half_negations(rows: Lines, estimates: Lines, keeps: Collection[int]) -> Iterator[Problem]:
    """Questions about new rows that negate only one of an estimate's two figures."""
    by_figure: defaultdict[object, Lines] = defaultdict(list)
    for line in estimates:
        if line.position not in keeps and dollars([line]) > 0:
            by_figure[party_of(line), "dollars", -dollars([line])].append(line)
            by_figure[party_of(line), "volume", -line.volume_m3].append(line)
    for row in rows:
        figures = (("dollars", dollars([row]), "volume"), ("volume", row.volume_m3, "dollars"))
        for negated, figure, other in figures:
            olds = (old for old in by_figure[party_of(row), negated, figure] if figure < 0)
            if old := next((old for old in olds if old.month <= row.month), None):
                answers = [Answer("keeps", str(old.position), "if it is no reversal")]
                yield row.question(
                    f"reverses the {negated} of the estimate at {old.place}, but not its {other}. "
                    "Negate both, or delete this row and let the invoice take the estimate's "
                    "place.",
                    *(answers if old.position else []),
                )
                break


def _is_accrual(line: Line) -> bool:
    return line.is_estimate and dollars([line]) > 0


def _size(line: Line, sign: int) -> tuple[object, ...]:
    """Its party, its volume, and its amount in the currency that it was billed in."""
    converted = line.invoice.conversion
    amount = converted.amount if converted else line.invoice.dollars
    return party_of(line), sign * line.volume_m3, sign * amount, bool(converted)


def _at_the_estimates_rate(row: Line, estimate: Line) -> Caution:
    fact, converted = row.invoice, estimate.invoice.conversion
    assert converted
    row.fact = fact.model_copy(
        update={
            fact.summed_as.figure_fields[-1]: -estimate.invoice.dollars,
            "conversion": converted.model_copy(update={"amount": -converted.amount}),
        }
    )
    return row.caution(
        f"reverses the estimate at {estimate.place}, so it is taken at that one's exchange rate: "
        f"{row.invoice.dollars:,f}, not {fact.dollars:,f}."
    )
