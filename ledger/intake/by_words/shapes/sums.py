"""A total against its parts, allowing for what rounding to the shown places can hide."""

from decimal import Decimal

from ledger.intake.cells import BadCell, Cell, Fault, Figure, check_usable
from ledger.intake.values.figures import FigureReader
from ledger.model.money import ZERO, to_cents

_HALF_A_CENT = Decimal("0.005")


class RunningSum:
    """A running sum, with its value at each earlier total, where a subtotal may start.

    It is kept twice: of every figure as written, and of those that count, with their signs.
    """

    def __init__(self, reader: FigureReader, parts: str) -> None:
        self._reader, self._parts = reader, parts
        self._now = (0, ZERO, ZERO)
        self._starts = [self._now]
        self._places = 0
        self.is_known = True

    def add(self, cell: Cell, weight: int | None) -> None:
        """Add a figure. With no weight, it is in other terms than its total may be."""
        try:
            value = self.amount(cell) or ZERO
        except BadCell:  # It is reported with its row, and would make every total look wrong.
            value, weight = ZERO, None
        count, written, counted = self._now
        signed = -abs(value) if weight == -1 else value * (weight or 0)
        self._now = (count + bool(value), written + value, counted + signed)
        self.is_known &= weight is not None

    def amount(self, cell: Cell) -> Decimal | None:
        check_usable(cell)
        if not cell:
            return None
        value = self._reader.exact(cell)[0]
        shown = cell.places if isinstance(cell, Figure) else 0
        self._places = max(self._places, shown, -int(value.as_tuple().exponent))
        return value

    def miss(self, cell: Cell) -> Decimal:
        """How far a total is from its parts, which rounding alone could explain. Or `BadCell`."""
        stated = None if isinstance(cell, Fault) else self.amount(cell)
        if stated is None or not self.is_known:
            return ZERO
        count, *sums = self._now
        # Each figure, and the total, may hide up to half of its last place.
        half = Decimal("0.5").scaleb(-self._places)
        misses = [
            miss
            for earlier, *starts in self._starts
            for now, start in zip(sums, starts, strict=True)
            if (miss := abs(now - start - stated)) < max(half * (count - earlier + 1), _HALF_A_CENT)
        ]
        if misses:
            return to_cents(min(misses))
        actual = sums[0] - self._starts[-1][1] or sums[0]
        raise BadCell(
            f"the total says {stated:,f}, but the {self._parts} add up to {actual:,f}. "
            "Look for a figure that is missing, changed or under another title."
        )

    def mark_total(self) -> None:
        self._starts.append(self._now)
