"""What each qualifier needs in order to put a row's amounts in the books' own terms."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Set
from datetime import date
from decimal import Decimal
from functools import cached_property

from ledger.errors import Concern
from ledger.intake.by_words.marks import Mark
from ledger.intake.by_words.qualifiers.marked import Marked
from ledger.intake.by_words.shapes.tidy import Label, Table
from ledger.intake.by_words.shapes.titles import Column
from ledger.intake.cells import BadCell, Figure, Row, check_usable, quoted, text_of
from ledger.intake.layout import Field
from ledger.intake.values.columns import Record
from ledger.intake.values.figures import FigureReader
from ledger.intake.values.numbers import number_in
from ledger.model.money import trimmed

_NO_FIGURE = ("", "n/a", "na")


class Terms:
    def __init__(self, table: Table, marked: Marked, days: Mapping[Row, date]) -> None:
        self.table, self.marked, self.days = table, marked, days
        self.of_sheet = marked.of_sheet()
        self.extras: defaultdict[Row, dict[str, object]] = defaultdict(dict)
        """What a row's fact keeps besides its columns."""
        self.cells: defaultdict[Row, dict[str, str]] = defaultdict(dict)
        """The further cells that its figures were worked out from."""

    @cached_property
    def _readers(self) -> dict[int, FigureReader]:
        return self.table.figure_readers(self.table.all_columns)

    @cached_property
    def of_any_row(self) -> frozenset[Mark]:
        return self.marked.of_any_row()

    def near(self, row: Row, column: Column) -> frozenset[Mark]:
        """The marks of a cell and of its title."""
        return column.marks | self.marked.sure(row, column.field.name)

    def far(self, row: Row) -> frozenset[Mark]:
        """The marks of a row and of its sheet."""
        return self.marked.sure(row) | self.of_sheet

    def one_of(self, family: Set[Mark], row: Row, column: Column) -> Mark | None:
        """The figure's mark of that family. What is said nearer to it outranks the rest."""
        return only(self.near(row, column) & family or self.far(row) & family)

    def written(self, row: Row, column: Column) -> Decimal:
        check_usable(cell := row.at(column.position))
        return self._readers[column.position].exact(cell)[0]

    def whole(self, row: Row, column: Column, thousands: Mark | None) -> Decimal:
        """The figure, multiplied out if it is in thousands."""
        cell, near, far = row.at(column.position), self.near(row, column), self.far(row)
        if Mark.THOUSANDS in far - near and not far & {Mark.THOUSAND_DOLLARS, Mark.THOUSAND_M3}:
            raise BadCell(
                "the sheet says thousands, but not of what. Say so in each column's title."
            )
        is_scaled = isinstance(cell, Figure) and cell.places < 0  # It holds the whole figure.
        in_thousands = (Mark.THOUSANDS in near or thousands in near | far) and not is_scaled
        return self.written(row, column) * (1000 if in_thousands else 1)

    def stated(self, row: Row, field: Field, unless: Collection[int] = ()) -> Label | None:
        """A figure such as a heat value: the row's own, or else the one in the sheet's titles."""
        column = self.table.columns.get(field.name)
        is_filled = column and text_of(row.at(column.position)).casefold() not in _NO_FIGURE
        if column and is_filled and (value := self.written(row, column)) not in unless:
            return Label(Figure(value), row.place(column.position))
        if field.name in self.table.clashes:
            raise BadCell(self.table.clashes[field.name])
        return self.table.constants.get(field.name)

    def needed(
        self, row: Row, field: Field, amount: Decimal, unless: Collection[int] = ()
    ) -> Decimal | None:
        """The stated figure, for converting `amount`. The fact records where it came from.

        Failing that, a posted row keeps what it was posted with, and a new one takes the answer.
        """
        label = self.stated(row, field, unless)
        if not label:
            day = self.days.get(row)
            if posted := day and self.table.options.as_posted(field.name, day, amount):
                return posted
            answer = self.table.answers.about("fill", field.name)
            return figure_of(Label(answer, None)) if answer else None
        if label.place:
            self.cells[row][field.name] = str(label.place)
        return figure_of(label)

    def added_to(self, record: Record) -> Record:
        """With what its fact keeps besides its columns, and the further cells that it is from."""
        row, values, cells = record
        if row not in self.extras and row not in self.cells:
            return record
        return Record(row, values | self.extras[row], (cells or {}) | self.cells[row])

    def warn(self, row: Row, column: Column, message: str, kind: str) -> None:
        where, name = row.where(column.position), column.field.name
        self.table.remarks.warn(Concern.READING, message, where, name, kind)


def only(marks: Collection[Mark]) -> Mark | None:
    if len(marks) > 1:
        raise BadCell(f"is marked as both {' and '.join(sorted(marks))}. Take the wrong mark off.")
    return next(iter(marks), None)


def figure_of(label: Label) -> Decimal:
    """A rate or a heat value. Neither runs to thousands, so a comma in one is a decimal mark."""
    check_usable(label.cell)
    if (value := number_in(text_of(label.cell).replace(",", "."))) is None:
        raise BadCell(f"{quoted(label.cell)} is not a number. Write it like 1.35.")
    return trimmed(value)
