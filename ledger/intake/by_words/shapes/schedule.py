"""Figures that run both across and down, unfolded to a row for each month and name.

Volumes and costs from separate blocks meet in one row when they have the same month and name.
"""

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

from ledger.errors import Concern
from ledger.intake.by_words.marks import OF_MONEY, OF_VOLUMES, Mark, marks_in, state_in
from ledger.intake.by_words.shapes.axes import Axis, Caption
from ledger.intake.by_words.shapes.blocks import Entry, Walk
from ledger.intake.by_words.shapes.classes import is_deduction
from ledger.intake.by_words.shapes.headers import Vocabulary
from ledger.intake.by_words.shapes.tidy import Label, Role, Run, Table, Tidy, title_of
from ledger.intake.by_words.shapes.titles import MONTHS, NAMES, STATUS, Column, Title, title_key
from ledger.intake.cells import Cell, Fault, Place, Row, quoted, text_of
from ledger.intake.facts.layouts import RATE_CLASS
from ledger.intake.layout import FIGURES, Holds
from ledger.intake.values.dates import month_of
from ledger.model.names import name_key

_WHEN, _NAME, _STATE, _REMARK, _FIRST_SERIES = range(5)
_DOWN, _ACROSS = True, False


class _Key(NamedTuple):
    when: str
    name: str
    states: frozenset[Mark]


def unfold(axis: Axis, vocabulary: Vocabulary) -> Tidy:
    schedule, walk = _Schedule(axis, vocabulary), Walk(axis, vocabulary)
    for entry in walk.entries():
        schedule.take(entry)
    tidy = schedule.finish()
    return replace(tidy, banner=[*tidy.banner, *walk.lines.values()], strays=walk.strays)


class _Schedule:
    def __init__(self, axis: Axis, vocabulary: Vocabulary) -> None:
        stack = axis.stack
        titles: dict[int, Title] = {_WHEN: MONTHS, _NAME: NAMES, _STATE: (STATUS.name,)}
        banner = [row for row in stack.banner if row not in stack.head]
        self._tidy = Tidy(stack.sheet, stack.main, titles, [], banner, is_schedule=True)
        self._vocabulary, self._is_by_month = vocabulary, axis.dates_at is None
        self._series: dict[tuple[str, frozenset[Mark]], int] = {}
        self._rows: dict[_Key, Row] = {}
        self._runs = defaultdict[tuple[int, bool, int], list[tuple[Cell, Place, Role]]](list)
        for at, title in stack.titles.items():
            known = vocabulary.meaning(title)
            if at < min(axis.columns) and known and known.holds is Holds.TEXT and known.required:
                titles[_NAME] = title
            elif at > min(axis.columns) and at not in axis.columns and at != axis.dates_at:
                self._tidy.unread.append(stack.labels[at][-1])

    def take(self, entry: Entry) -> None:
        cell, place, caption, is_total_across, block = entry
        if not caption.titles:
            return
        position = self._position(caption.titles)
        states = frozenset(filter(None, map(state_in, title_of(caption.states))))
        is_less = caption.name and is_deduction(caption.name.cell)
        down = Role.TOTAL if caption.is_total else Role.DEDUCTION if is_less else Role.PART
        self._runs[position, _DOWN, place.column].append((cell, place, down))
        if block and Mark.TAX in marks_in(title_of(caption.titles[-1:])):
            with_tax = self._runs[self._position([block]), _DOWN, place.column]
            with_tax.append((cell, place, Role.MAYBE_PART))
        if Mark.FORECAST not in states or not is_total_across:
            part = Role.MAYBE_PART if Mark.FORECAST in states else Role.PART
            across = Role.TOTAL if is_total_across else part
            self._runs[position, _ACROSS, place.row].append((cell, place, across))
        if caption.when and not caption.is_total and not is_total_across:
            row = self._row(caption.when, caption, states, place)
            if cell and row.at(position):
                cell = Fault(
                    f"{row.place(position)} has the same name, month and title. If both count, "
                    "add them up or name them apart; if not, give each block its own title."
                )
            if cell or not row.at(position):
                row.put(position, cell, place)

    def finish(self) -> Tidy:
        for position, title in self._tidy.titles.items():
            known = self._vocabulary.meaning(title) if position >= _FIRST_SERIES else None
            if known and not known.is_amount and known.holds in FIGURES | {Holds.MARK}:
                self._share(position)
        self._tidy.rows = sorted(self._rows.values(), key=lambda row: row.place(_WHEN))
        self._tidy.runs = [
            Run(at, is_down, is_down == self._is_by_month, cells)
            for (at, is_down, _), cells in self._runs.items()
        ]
        return self._tidy

    def _position(self, labels: list[Label]) -> int:
        """The tidy column. Titles share one when they mean the same, however they are worded."""
        title = title_of(labels)
        known = self._vocabulary.meaning(title)
        telling = OF_MONEY if known and known.holds is Holds.MONEY else OF_VOLUMES - {Mark.M3}
        key = (known.name if known else title_key(" ".join(title)), marks_in(title) & telling)
        position = self._series.setdefault(key, _FIRST_SERIES + len(self._series))
        self._tidy.titles.setdefault(position, title)
        self._tidy.labels.setdefault(position, labels)
        return position

    def _row(self, when: Label, caption: Caption, states: frozenset[Mark], place: Place) -> Row:
        # A heading stands for its whole month, though Excel keeps it as the first day.
        month = (self._is_by_month and month_of(when.cell)) or when.cell
        name = caption.name or Label("", place)
        key = _Key(text_of(month), name_key(text_of(name.cell)), states)
        if key not in self._rows:
            row = self._rows[key] = Row(place.row, ())
            row.put(_WHEN, month, when.place)
            row.put(_NAME, *name)
            if caption.states:
                row.put(_STATE, " ".join(title_of(caption.states)), caption.states[0].place)
        row = self._rows[key]
        for text, origin in caption.remarks:
            if text_of(text) not in (earlier := text_of(row.at(_REMARK))):
                row.put(_REMARK, f"{earlier}; {text_of(text)}".removeprefix("; "), origin)
        return row

    def _share(self, position: int) -> None:
        """Give every name a heat value or an exchange rate that is written once a month."""
        holders = {key: row for key, row in self._rows.items() if row.at(position)}
        if len({key.name for key in holders}) == 1:
            by_month = {key.when: row for key, row in holders.items()}
            for key, row in self._rows.items():
                if holder := by_month.get(key.when):
                    row.put(position, holder.at(position), holder.place(position))


def fill_out(table: Table) -> None:
    """Drop a schedule's blanks, and give a name that a block lacks none of that block's."""
    figures = [c for c in (*table.own_columns(), *table.also_read) if c.field.holds in FIGURES]
    if figures := [column for column in figures if column.field.is_amount] or figures:
        table.rows = [row for row in table.rows if any(row.at(c.position) for c in figures)]
    volumes = [column for column in figures if column.field.holds is Holds.VOLUME]
    costs = [column for column in figures if column.field.holds is Holds.MONEY]
    if table.layout.party == RATE_CLASS.name:
        _fill_out_classes(table, volumes)
    elif volumes and costs:
        _fill_out_tolls(table, volumes, costs)
    if not any(row.at(_NAME) for row in table.rows):
        table.columns.pop(table.layout.party, None)
        table.header_names.discard(table.layout.party)


def _fill_out_classes(table: Table, volumes: list[Column]) -> None:
    """Give a class no direct purchase if it has no line of it. It must have a throughput."""
    is_by_class = any(row.at(_NAME) and _has(row, volumes[:1]) for row in table.rows)
    for row in table.rows:
        may_lack = volumes[1:] if is_by_class and row.at(_NAME) else volumes
        for column in may_lack:
            if not _has(row, [column]):
                row.put(column.position, "0")


def _fill_out_tolls(table: Table, volumes: list[Column], costs: list[Column]) -> None:
    for row in table.rows:
        name, line = quoted(row.at(_NAME)), row.place(_NAME).row
        if not _has(row, volumes):
            row.put(volumes[0].position, "0")
            message = f"{name} has no line of volumes, so it is read as a toll."
            table.remarks.warn(Concern.READING, message, line)
        elif row.at(_NAME) and not _has(row, costs):
            message = f"{name} has volumes, but no line of costs. Spell it alike in both blocks."
            table.remarks.refuse(message, line)
            table.drop([row])


def _has(row: Row, columns: list[Column]) -> bool:
    """Whether its name has a line in one of these blocks, blank or not."""
    return any(column.position in (row.moved or ()) for column in columns)
