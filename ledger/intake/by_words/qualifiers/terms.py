"""What each qualifier needs in order to put a row's amounts in the books' own terms."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from datetime import date
from decimal import Decimal
from functools import cached_property

from ledger.errors import Concern
from ledger.intake.by_words.marks import Mark
from ledger.intake.by_words.qualifiers.marked import Marked
from ledger.intake.by_words.shapes.tidy import Label, Table
from ledger.intake.cells import BadCell, Figure, Row, check_usable, quoted, text_of
from ledger.intake.layout import Column, Field
from ledger.intake.values.figures import FigureReader
from ledger.intake.values.numbers import number_in
from ledger.model.money import trimmed
from ledger.remedies import Answer

_NO_FIGURE = ("", "n/a", "na")


class Unknown(BadCell):
    """Something that an answer could supply."""

    def __init__(self, message: str, *answers: Answer) -> None:
        super().__init__(message)
        self.answers = answers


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
        return self.table.figure_readers([*self.table.columns.values(), *self.table.also_read])

    @cached_property
    def of_any_row(self) -> frozenset[Mark]:
        return self.marked.of_any_row()

    def near(self, row: Row, column: Column) -> frozenset[Mark]:
        """The marks of a cell and of its title."""
        return column.marks | self.marked.sure(row, column.field.name)

    def far(self, row: Row) -> frozenset[Mark]:
        """The marks of a row and of its sheet."""
        return self.marked.sure(row) | self.of_sheet

    def one_of(self, family: Collection[Mark], row: Row, column: Column) -> Mark | None:
        """What is said nearer a figure outranks what is said further from it."""
        return only(
            self.near(row, column).intersection(family) or self.far(row).intersection(family)
        )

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
        """The same, for converting `amount`. The row's fact records where it came from.

        Failing that, a posted row keeps what it was posted with, and a new one takes the answer.
        """
        label = self.stated(row, field, unless)
        if not label:
            day = self.days.get(row)
            if posted := day and self.table.options.as_posted(field.name, day, amount):
                return posted
            answer = self.table.answers.about("fill", [field.name])
            return figure_of(Label(answer, None)) if answer else None
        if label.place:
            self.cells[row][field.name] = str(label.place)
        return figure_of(label)

    def tell(self, row: Row, column: Column, message: str, kind: str) -> None:
        where, name = row.where(column.position), column.field.name
        self.table.remarks.tell(Concern.READING, message, where, name, kind)


def only(marks: Collection[Mark]) -> Mark | None:
    if len(marks) > 1:
        raise BadCell(f"is marked as both {' and '.join(sorted(marks))}. Take the wrong mark off.")
    return next(iter(marks), None)


def figure_of(label: Label) -> Decimal:
    """No rate or heat value runs to thousands, so a comma in one is a decimal mark."""
    check_usable(label.cell)
    if (value := number_in(text_of(label.cell).replace(",", "."))) is None:
        raise BadCell(f"{quoted(label.cell)} is not a number. Write it like 1.35.")
    return trimmed(value)
