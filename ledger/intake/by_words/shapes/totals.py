"""Totals: checked against their parts, allowing for rounding, and never taken as data."""

import re
from collections.abc import Mapping
from decimal import Decimal

from ledger.errors import Concern, Message
from ledger.intake.by_words.marks import Mark
from ledger.intake.by_words.shapes.tidy import Role, Table
from ledger.intake.by_words.shapes.titles import Column
from ledger.intake.cells import (
    BadCell,
    Cell,
    Fault,
    Figure,
    Formatting,
    Place,
    Row,
    cells_at,
    check_usable,
)
from ledger.intake.layout import AMOUNTS, Holds
from ledger.intake.values.dates import is_quarter
from ledger.intake.values.figures import FigureReader
from ledger.intake.values.numbers import number_in
from ledger.model.money import ZERO, to_cents

_WORD = r"(?:(?:grand|sub|sous)[- ]?)?(?:totals?|totaux|sum|somme)(?: g[ée]n[ée]ral)?"
_ALL = r"(?:all|tous les|toutes les) (?:\w+ )?(?:suppliers|sources|vendors|classes|rates|\w+urs)"
_HINT = "combined|overall|ensemble|ytd|year.to.date|cumul|amount due"
_MENTION = re.compile(rf"\b(?:{_WORD}|{_ALL}|{_HINT})\b", re.IGNORECASE)
_LABEL = re.compile(rf"\W*(?:{_WORD}|{_ALL})\W*", re.IGNORECASE)
_TOTAL_OF = re.compile(
    r"^(sub|grand )?totals? (for|of|pour|de|du|des|\d+)\b|\w (sub-?)?totals?$", re.IGNORECASE
)
_CHECKED = "a total, checked against its parts."
_HALF_A_CENT = Decimal("0.005")


def mentions_total(cell: Cell) -> bool:
    return isinstance(cell, str) and _MENTION.search(cell) is not None


def is_total_label(cell: Cell) -> bool:
    return isinstance(cell, str) and _LABEL.fullmatch(cell) is not None


def set_totals_aside(table: Table, weights: Mapping[Row, int | None]) -> set[Row]:
    """Check and drop the totals. Returns the rows that stay, though they add up those above them.

    `weights` has -1 for a credit, 0 for a row that is left out and None for foreign money.
    """
    amounts = [column.field for column in table.own_columns(AMOUNTS)]
    columns = [column for field in amounts for column in table.columns_of(field)]
    if table.tidy.is_schedule:
        _check_runs(table, columns)
        return set()
    return _TotalRows(table, columns).set_aside(weights)


class _RunningSum:
    """A running sum, with its value at each earlier total, where a subtotal may start.

    It is kept twice: of every figure as written, and of those that count, with their signs.
    """

    def __init__(self, reader: FigureReader, parts: str, formatting: Formatting) -> None:
        self._reader, self._parts, self._formatting = reader, parts, formatting
        self._now = (0, ZERO, ZERO)
        self._starts = [self._now]
        self._places = 0
        self.is_known = True
        is_filtered = formatting.subtotals and formatting.hidden_rows
        self._in_view = _RunningSum(reader, parts, Formatting()) if is_filtered else None
        """The same without the hidden rows, which Excel's SUBTOTAL may skip."""

    def add(self, cell: Cell, row: int, weight: int | None) -> None:
        """Add a figure. With no weight, it is in other terms than its total may be."""
        if self._in_view and row not in self._formatting.hidden_rows:
            self._in_view.add(cell, row, weight)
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

    def miss(self, cell: Cell, place: Place | None = None) -> Decimal:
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
        if self._in_view and place in self._formatting.subtotals:
            return self._in_view.miss(cell)
        actual = sums[0] - self._starts[-1][1] or sums[0]
        raise BadCell(
            f"the total says {stated:,f}, but the {self._parts} add up to {actual:,f}. "
            "Look for a figure that is missing, changed or under another title."
        )

    def mark_total(self) -> None:
        self._starts.append(self._now)
        if self._in_view:
            self._in_view.mark_total()


def _check(
    table: Table, parts: _RunningSum, cell: Cell, place: Place, column: Column, cure: str = ""
) -> None:
    where = place if table.tidy.is_schedule else place.row
    try:
        if miss := parts.miss(cell, place):
            message = f"the total is {miss:,f} off, which rounding can explain."
            table.remarks.warn(Concern.READING, message, where, column.field.name, "rounded total")
    except BadCell as fault:
        table.remarks.refuse(Message(str(fault), cure), where, column.field.name)


def _check_runs(table: Table, columns: list[Column]) -> None:
    readers, formatting = table.figure_readers(columns), table.sheet.formatting
    by_position = {column.position: column for column in columns}
    for position, is_down, is_over_names, cells in table.tidy.runs:
        column = by_position.get(position)
        # A block in two currencies has a total in one of them.
        if not column or (is_over_names and len(table.columns_of(column.field)) > 1):
            continue
        parts = "rows above" if is_down else "cells before it"
        running = _RunningSum(readers[position], parts, formatting)
        for cell, place, role in cells:
            if role is Role.TOTAL:
                if formatting.sums.get(place, True):
                    _check(table, running, cell, place, column)
                running.mark_total()
                where = place.row if is_down else place._replace(row=table.tidy.header_row)
                table.remarks.warn(Concern.ROUTINE, _CHECKED, where)
            else:
                running.add(cell, place.row, role.value)


class _TotalRows:
    def __init__(self, table: Table, columns: list[Column]) -> None:
        self._table, self._columns = table, columns
        required = [column for column in table.own_columns() if column.field.required]
        self._dates = [c.position for c in required if c.field == table.layout.when]
        self._names = [
            column.position
            for column in table.columns.values()
            if column.field.holds is Holds.TEXT
            and (column.field.required or column.field.name == table.layout.party)
        ]
        self._keys = self._dates + self._names
        read = {column.position for column in columns}
        self._formulas: dict[int, bool] = {}
        for place, is_plain in table.sheet.formatting.sums.items():
            if place.column in read:
                self._formulas[place.row] = is_plain and self._formulas.get(place.row, True)
        self._sums: list[tuple[Column, _RunningSum]] = []

    def set_aside(self, weights: Mapping[Row, int | None]) -> set[Row]:
        table, suspects, sums = self._table, self._suspects(), set[Row]()
        if not suspects:
            return sums
        readers, formatting = table.figure_readers(self._columns), table.sheet.formatting
        for column in self._columns:
            running = _RunningSum(readers[column.position], "rows above", formatting)
            self._sums.append((column, running))
        data: list[Row] = []
        credits = [column.position for column in self._columns if Mark.CREDIT in column.marks]
        for row in table.rows:
            if row in suspects and self._is_total(row, len(data)):
                for _, running in self._sums:
                    running.mark_total()
                continue
            if row in suspects and len(data) > 1 and self._adds_up(row):
                sums.add(row)
            data.append(row)
            weight = weights.get(row, 1)
            is_credit = weight != 0 and any(number_in(row.at(at)) for at in credits)
            of_volume = -1 if is_credit else 1 if weight is None else weight
            for column, running in self._sums:
                is_volume = column.field.holds is Holds.VOLUME
                running.add(row.at(column.position), row.number, of_volume if is_volume else weight)
        table.rows = data
        return sums

    def _suspects(self) -> set[Row]:
        rows = self._table.rows
        if not self._keys:
            return set(rows)
        suspects = {row for row in rows if row.number in self._formulas}
        for at in self._keys:
            cells = set(cells_at(rows, at))
            if odd := {c for c in cells if not c or mentions_total(c) or is_quarter(c)}:
                suspects.update(row for row in rows if row.at(at) in odd)
        return suspects

    def _is_total(self, row: Row, rows_above: int) -> bool:
        warn = self._table.remarks.warn
        if not self._formulas.get(row.number, True):
            warn(Concern.LEFT_OUT, "not posted, as its formula adds up other rows.", row.number)
        elif row.number in self._formulas or self._is_labelled(row):
            is_named = row.number not in self._formulas and any(map(row.at, self._dates))
            cure = "If Total is a supplier, write its full name." if is_named else ""
            for column, running in self._sums:
                place = Place(row.number, column.position)
                _check(self._table, running, row.at(column.position), place, column, cure)
            warn(Concern.ROUTINE, _CHECKED, row.number)
        elif self._may_be_total(row, rows_above) and self._adds_up(row):
            message = "the row adds up those above it, so it is taken as their total."
            warn(Concern.LEFT_OUT, message, row.number)
        else:
            return False
        return True

    def _is_labelled(self, row: Row) -> bool:
        """Whether it is called a total. With a date, Total Energy is a supplier."""
        names = [cell for at in self._names if isinstance(cell := row.at(at), str)]
        is_total_of = self._sums and any(map(_TOTAL_OF.search, names[:1]))
        is_for_a_date = any(mentions_total(row.at(at)) for at in self._dates)
        if is_total_of or is_for_a_date or any(map(is_total_label, names)):
            return True
        is_undated = not all(map(row.at, self._dates or self._names)) or not self._keys
        return is_undated and bool(self._sums) and any(map(mentions_total, row.cells))

    def _may_be_total(self, row: Row, rows_above: int) -> bool:
        """Whether it has no name and no date but a quarter, or a name that hints at a total."""
        keys = [row.at(at) for at in self._keys]
        is_bare = bool(keys) and all(not key or is_quarter(key) for key in keys)
        return is_bare or (rows_above > 1 and any(map(mentions_total, keys)))

    def _adds_up(self, row: Row) -> bool:
        cells = [(parts, row.at(column.position)) for column, parts in self._sums]
        try:
            for running, cell in cells:
                running.miss(cell)
            return all(r.is_known for r, _ in cells) and any(r.amount(cell) for r, cell in cells)
        except BadCell:
            return False
