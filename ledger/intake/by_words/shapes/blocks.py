"""Walking down a schedule, to say what each figure is from its edges and the headings above it."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import takewhile
from typing import NamedTuple

from ledger.intake.by_words.marks import SIDES, STATES, USUAL, Mark, marks_in, state_in, wording
from ledger.intake.by_words.shapes.axes import (
    Axis,
    Caption,
    is_row_of_months,
    months_across,
    title_and_year,
    understand,
)
from ledger.intake.by_words.shapes.headers import Vocabulary
from ledger.intake.by_words.shapes.tidy import Label, Stray, labels_of, title_of
from ledger.intake.by_words.shapes.titles import STATUS
from ledger.intake.by_words.shapes.totals import mentions_total
from ledger.intake.cells import Cell, Place, Row, text_of
from ledger.intake.layout import Field
from ledger.intake.values.numbers import is_number, is_text, number_in
from ledger.model.names import name_key

_NAMES_OF_ROWS = SIDES | STATES | {Mark.BALANCE}
"""In a block of costs, "Credit note" is a row's name, and no title."""


class Entry(NamedTuple):
    cell: Cell
    place: Place
    caption: Caption
    """A total here is one of the rows above."""
    is_total_across: bool
    block: Label | None


@dataclass(slots=True)
class _Headings:
    title: Label | None = None
    name: Label | None = None
    state: Label | None = None
    is_title_last: bool = False
    is_totalled: bool = False
    has_names: bool = False
    """Whether the title has had rows with names."""
    titled: list[Field | None] = field(default_factory=list)
    """The fields of the rows under the name so far."""


class Walk:
    def __init__(self, axis: Axis, vocabulary: Vocabulary) -> None:
        self._sheet, self._axis, self._vocabulary = axis.stack.sheet, axis, vocabulary
        self._headings = _Headings()
        self._beside: tuple[Label, Caption] | None = None
        self._names = {""}
        self.lines: dict[Label, Row] = {}
        """Rows with no figures that nothing has taken as a heading."""
        self.strays: dict[int, list[Stray]] = {}

    def entries(self) -> Iterator[Entry]:
        body = self._axis.stack.rows
        self._take_corner()
        for index, row in enumerate(body):
            axis = self._axis
            if axis.dates_at is None and is_row_of_months(row):
                self._axis = months_across(self._sheet, [row], self._vocabulary) or axis
                self._take_corner()
            elif row in axis.stack.head or row.cells == axis.stack.main.cells:
                continue
            elif self._has_figures(row):
                self._take_strays(row)
                above = body[index - 1] if index else None
                is_after_gap = above and row.number > above.number + 1 and self._has_figures(above)
                yield from self._entries_of(row, body[index + 1 :], bool(is_after_gap))
            else:
                heading = labels_of(row)[0]
                title, year = title_and_year(heading.cell, self._vocabulary)
                self.lines[heading] = Row(row.number, (year,)) if year else row
                self._take_heading(heading._replace(cell=title))

    def _take_strays(self, row: Row) -> None:
        axis = self._axis
        figures = {at: figure for at, cell in row.filled() if (figure := number_in(cell))}
        parts = (at for at, caption in axis.columns.items() if not caption.is_total)
        beside = [figures[at] for at in parts if at in figures]
        first_label = next(at for at, _ in row.filled())
        for at in sorted(figures.keys() - {*axis.columns, axis.dates_at, first_label}):
            title = axis.stack.labels[at][-1].cell if at in axis.stack.labels else ""
            self.strays.setdefault(at, []).append(Stray(row.number, title, figures[at], beside))

    def _take_corner(self) -> None:
        """Take the cell to the left of the months as the first block's heading, if it is one."""
        for at, labels in self._axis.stack.labels.items():
            if at < min(self._axis.columns) and at != self._axis.dates_at:
                known = self._field(labels[-1:])
                if not known or known.is_amount:
                    self.lines[labels[-1]] = Row(self._axis.stack.header_row, (labels[-1].cell,))
                    self._take_heading(labels[-1])

    def _take_heading(self, label: Label) -> None:
        caption, old = understand([label], self._vocabulary), self._headings
        if caption.titles:
            self._headings = replace(
                old, title=label, is_title_last=True, is_totalled=False, has_names=False
            )
        elif caption.states:
            old.state = label
        elif caption.name or caption.is_total:
            self._headings = _Headings(None if old.is_totalled else old.title, label, old.state)

    def _has_figures(self, row: Row) -> bool:
        (_, first), *others = row.filled()
        is_line = not others and is_text(first)
        return not is_line and any(map(row.at, self._axis.columns))

    def _entries_of(self, row: Row, later: list[Row], is_after_gap: bool) -> Iterator[Entry]:
        own = self._caption_of(row)
        # After its total a block has ended, and so it has after a gap, but for a known name.
        key = name_key(text_of(own.name.cell)) if own.name else ""
        is_apart = self._headings.is_totalled or (is_after_gap and key not in self._names)
        if is_apart and not own.is_total and not self._is_in_a_total(later):
            self._headings = _Headings(state=self._headings.state)
        self._names.add(key)
        headings = self._headings
        own.is_total |= self._totals_its_title(own)
        if self._repeats_its_block(own):
            own.is_total, own.titles = True, []
        headings.has_names |= bool(own.name)
        for position, column in self._axis.columns.items():
            name, titles = self._name_and_titles(own, column)
            states = [*own.states, *column.states]
            if headings.state and not states:
                states = [headings.state]
            is_under_total = bool(name and name is headings.name and mentions_total(name.cell))
            when, is_total = own.when or column.when, own.is_total or is_under_total
            caption = Caption(when, name, titles, states, [*own.remarks, *column.remarks], is_total)
            for label in filter(None, (name, *titles, *states)):
                self.lines.pop(label, None)
            place = Place(row.number, position)
            yield Entry(row.at(position), place, caption, column.is_total, headings.title)
        if own.titles and not own.name:
            headings.titled.append(self._field(own.titles))
        is_subtotal = any(text_of(c).casefold().startswith(("sub", "sous")) for c in row.cells)
        headings.is_totalled |= own.is_total and not is_subtotal

    def _caption_of(self, row: Row) -> Caption:
        axis, sums = self._axis, self._sheet.formatting.sums
        labels = [label for label in labels_of(row) if _column(label) not in axis.columns]
        left = [label for label in labels if _column(label) < min(axis.columns)]
        is_sum = any(Place(row.number, at) in sums for at in axis.columns)
        if axis.dates_at is not None:
            when = Label(row.at(axis.dates_at), Place(row.number, axis.dates_at))
            return Caption(when, is_total=is_sum or not when.cell or mentions_total(when.cell))
        if all(state_in(text_of(cell)) for cell in filter(None, map(row.at, axis.columns))):
            return Caption(titles=[Label(STATUS.name, row.place(0))])  # Whatever its label.
        caption = understand(left, self._vocabulary)
        is_alone_in_block = len(left) == 1 and self._headings.title
        if is_alone_in_block and wording(text_of(left[0].cell)).plain_marks & _NAMES_OF_ROWS:
            caption = Caption(name=left[0])
        caption.remarks += [label for label in labels[len(left) :] if not is_number(label.cell)]
        caption.is_total |= not left or (is_sum and not self._is_new_title(caption))
        # A name, or the word Total, may be written once, beside the first of its rows.
        if (
            left
            and self._beside
            and _column(left[0]) > _column(self._beside[0])
            and not caption.name
        ):
            caption.name = self._beside[1].name
            caption.is_total |= self._beside[1].is_total
        else:
            self._beside = (left[0], understand(left[:1], self._vocabulary)) if left else None
        return caption

    def _is_new_title(self, caption: Caption) -> bool:
        """Whether it is a figure not yet given, even if a sum of others, as throughput may be."""
        headings, own = self._headings, self._field(caption.titles) if caption.titles else None
        block = headings.title if headings.has_names else None
        given = [*headings.titled, self._field([block]) if block else None]
        return own is not None and own not in given

    def _totals_its_title(self, caption: Caption) -> bool:
        """Whether "Total cost", say, totals costs already given, rather than being the cost."""
        says_total = any(mentions_total(title.cell) for title in caption.titles)
        return says_total and not caption.name and not self._is_new_title(caption)

    def _repeats_its_block(self, caption: Caption) -> bool:
        """Whether it has its block's title, as "Net cost of gas" has under suppliers' costs."""
        block = self._headings.title
        if not (block and self._headings.has_names and caption.titles) or caption.name:
            return False
        is_in_its_terms = marks_in(title_of([block, *caption.titles])) <= USUAL
        own = self._field(caption.titles)
        return is_in_its_terms and own is not None and own == self._field([block])

    def _is_in_a_total(self, later: list[Row]) -> bool:
        """Whether a further total takes in a row that follows its block's total."""
        block = takewhile(self._has_figures, later)
        return any(mentions_total(cell) for row in block for cell in row.cells)

    def _name_and_titles(self, row: Caption, column: Caption) -> tuple[Label | None, list[Label]]:
        headings, own = self._headings, [*row.titles, *column.titles]
        name = row.name or column.name
        if headings.title and (headings.is_title_last or not own):
            return name or (headings.name if own else None), [headings.title, *own]
        if own or not name:
            return name or headings.name, own
        titles = self._axis.stack.titles.values()
        if not headings.name and (sole := self._vocabulary.sole_amount(titles)):
            return name, [Label(sole.name, None)]
        # Nothing says what the figures are, so a label is taken as their title, to be asked about.
        if headings.name and not headings.titled:
            return name, [headings.name]
        return headings.name, [name]

    def _field(self, labels: list[Label]) -> Field | None:
        return self._vocabulary.meaning(title_of(labels))


def _column(label: Label) -> int:
    return label.place.column if label.place else 0
