"""Rows that no known word marks, but whose figures or place put them in doubt."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from itertools import accumulate, islice

from ledger.errors import Concern
from ledger.grouping import grouped_by
from ledger.intake.by_words.marks import Mark
from ledger.intake.by_words.qualifiers.evidence import SAMPLE, is_close, is_round, multiplies
from ledger.intake.by_words.qualifiers.marked import Marked
from ledger.intake.by_words.qualifiers.statements import Statement
from ledger.intake.by_words.qualifiers.tax import is_tax_on
from ledger.intake.by_words.shapes.tidy import Table
from ledger.intake.by_words.shapes.titles import Rank
from ledger.intake.by_words.shapes.totals import mentions_total
from ledger.intake.cells import Row, cells_at, quoted, text_of
from ledger.intake.layout import AMOUNTS
from ledger.intake.values.numbers import figure_in, number_in, sum_of
from ledger.intake.values.texts import has_letters
from ledger.model.money import ZERO
from ledger.model.months import Month
from ledger.remedies import Answer

_BELOW = "stands below the sheet's last total, so it may not count."
_REPEATS = "repeats the volume of a dearer line, so it may be a toll, with no gas of its own."
_CARRIES = "has the volume of several dearer rows, so it may be a toll, with no gas of its own."
_ADDS_UP = "adds up its invoice's other lines, so it may be their total."
_AS_TAX = "is as much as the tax on its invoice's other lines, so it may be that tax."
_ON_DEMAND = "may be a toll, whose volume is what was reserved and not what flowed."
_DEMAND = re.compile(r"contract demand|(demand|reservation) (charge|toll)", re.IGNORECASE)
_LARGE = 1000
"""Two volumes of one day seldom come to the same amount of this many dollars."""
_NEIGHBOURS = 20
"""How many rows show the month's price."""
_A_FEE = Decimal("0.2")
"""At most this share of the price of the gas that it is charged on."""


def find_below_the_total(table: Table, marked: Marked, with_totals: Sequence[Row]) -> None:
    """Doubt rows that may be last year's, say. One with its own date may just be a later one."""
    party = table.party_at
    if table.when or party is None or len(with_totals) == len(table.rows):
        return
    last = max(row.number for row in set(with_totals).difference(table.rows))
    for row in table.rows:
        if row.number > last and row not in marked.rows and row.at(party):
            marked.add(Statement(text_of(row.at(party)), because=_BELOW), row)


def find_among_lines(table: Table, marked: Marked, days: Mapping[Row, date]) -> None:
    """Doubt the lines of an invoice that may be its tax, its total or a fee on its volume."""
    party, money = table.party_at, table.money_at
    if not table.layout.is_invoiced or money is None or party is None or table.tidy.is_schedule:
        return
    lines, dated = _Lines(table, marked, party, money), filter(days.__contains__, table.rows)
    months = grouped_by(lambda row: Month.of(days[row]), dated)
    for rows in months.values():
        lines.find_fees(rows)
        lines.find_carriage(rows)
        lines.find_in_invoices(rows, days)


def _sum(rows: Sequence[Row], at: int) -> Decimal:
    return sum_of(cells_at(rows, at))


def _are_parts(lines: Sequence[Row], at: int, whole: Decimal) -> bool:
    """Whether a column's figures add up to it, before tax or after."""
    if sum(bool(number_in(cell)) for cell in cells_at(lines, at)) < 2:
        return False
    total = _sum(lines, at)
    return is_close(total, whole) or is_tax_on(total, whole - total)


class _Lines:
    def __init__(self, table: Table, marked: Marked, party: int, money: int) -> None:
        self._table, self._marked, self._party, self._money = table, marked, party, money
        self._volume = next(iter(table.volumes_at), None)

    def find_fees(self, rows: list[Row]) -> None:
        volumes = () if self._volume is None else cells_at(rows, self._volume)
        for same in self._alike(rows, volumes):
            gas = max(same, key=self._cost)
            for row in filter(self._has_gas, same):
                if 0 < abs(self._cost(row)) <= self._cost(gas) * _A_FEE:
                    self._doubt(row, gas, Mark.TOLL, _REPEATS)

    def find_carriage(self, rows: list[Row]) -> None:
        """Doubt a cheap row with the volume of several that stand together, as a pipeline's has."""
        if self._volume is None or not 2 < len(rows) <= SAMPLE:
            return
        gas = {row: volume for row in rows if (volume := number_in(row.at(self._volume)))}
        rows, volumes, costs = list(gas), gas.values(), list(map(self._cost, gas))
        top_cost, top_volume = max(zip(costs, volumes, strict=True), default=(ZERO, ZERO))
        for row, volume, cost in zip(rows, volumes, costs, strict=True):
            if 0 < cost * top_volume <= top_cost * volume * _A_FEE:
                so_far = {total: at for at, total in enumerate(accumulate(volumes, initial=ZERO))}
                runs = ((start, so_far.get(total + volume, 0)) for total, start in so_far.items())
                if first := next((rows[a] for a, b in runs if b - a > 1), None):
                    self._doubt(row, first, Mark.TOLL, _CARRIES)

    def find_in_invoices(self, rows: list[Row], days: Mapping[Row, date]) -> None:
        reference = self._table.position("reference")
        invoices = map(days.get, rows) if reference is None else cells_at(rows, reference)
        for same in self._alike(rows, invoices):
            with_gas = list(filter(self._has_gas, same))
            self._find_tax(same, set(with_gas))
            self._find_demand(with_gas)
            is_numbered = reference is not None and bool(same[0].at(reference))
            self._find_repeated_total(same, rows, is_numbered)
            if is_numbered:
                self._find_line_of_total(same)

    def _find_repeated_total(self, invoice: list[Row], month: list[Row], is_numbered: bool) -> None:
        """Ask about a figure that an export may repeat on each line of its invoice."""
        table = self._table
        amounts = table.own_columns(AMOUNTS)
        same = [c for c in amounts if len(set(cells_at(invoice, c.position))) == 1]
        for column in same:
            whole = number_in(invoice[0].at(column.position))
            if not whole or column.rank is Rank.ANSWERED:
                continue
            parts = [t for at, t in table.other_columns().items() if _are_parts(invoice, at, whole)]
            others_differ = column.position == self._money and len(same) < len(amounts)
            is_odd = others_differ and (is_numbered or abs(whole) >= _LARGE)
            if parts or (is_odd and not self._is_each_lines_own(whole, invoice, month)):
                name = column.field.name
                table.remarks.ask(
                    f"{quoted(column.title)} is the same on each line of an invoice, so it may be "
                    "the whole invoice's. If so, each line needs its own.",
                    invoice[0].number,
                    *(Answer("column", f"{t}={name}", "if that is the line's") for t in parts if t),
                    Answer("column", f"{column.title}={name}", "if it counts on every line"),
                )

    def _is_each_lines_own(self, amount: Decimal, invoice: list[Row], month: list[Row]) -> bool:
        """Whether their own prices, or the month's, make their gas worth that much each."""
        if (at := self._volume) is None:
            return False
        for price in self._table.tidy.titles:
            if all(multiplies(_sum([row], at), _sum([row], price), amount) for row in invoice):
                return True
        with_gas = (row for row in month if row not in invoice and self._has_gas(row))
        others = list(islice(with_gas, _NEIGHBOURS))
        if not (volume := _sum(others, at)):
            return False
        worth = _sum(invoice, at) * _sum(others, self._money) / volume
        return abs(worth - amount * len(invoice)) < abs(worth - amount) / 2

    def _find_line_of_total(self, invoice: list[Row]) -> None:
        if len(invoice) < 3:
            return
        largest = max(invoice, key=self._cost)
        others = [row for row in invoice if row is not largest]
        has_two = sum(self._cost(row) > 0 for row in others) > 1
        if not has_two or _sum(others, self._money) != self._cost(largest):
            return
        at = self._volume
        is_whole = at is None or _sum([largest], at) in (0, _sum(others, at))
        is_chance = is_round(self._cost(largest))
        lacks_gas = any(map(self._has_gas, others)) and not self._has_gas(largest)
        if is_whole and (lacks_gas or not is_chance or any(map(mentions_total, largest.cells))):
            self._doubt(largest, others[0], Mark.VOID, _ADDS_UP)

    def _find_tax(self, invoice: list[Row], with_gas: set[Row]) -> None:
        others = [row for row in invoice[1:] if row not in with_gas]
        whole = sum(map(self._cost, invoice), ZERO) if others else ZERO
        for row in others:
            if is_tax_on(whole - self._cost(row), self._cost(row)):
                self._doubt(row, invoice[0], Mark.TAX, _AS_TAX)

    def _find_demand(self, with_gas: list[Row]) -> None:
        charges = [row for row in with_gas if _DEMAND.search(" ".join(map(text_of, row.cells)))]
        if gas := next((row for row in with_gas if row not in charges), None):
            for row in charges:
                self._doubt(row, gas, Mark.TOLL, _ON_DEMAND)

    def _alike(self, rows: list[Row], keys: Iterable[object]) -> Iterator[list[Row]]:
        """The rows of one party that share a key, where there are several."""
        groups = defaultdict[object, list[Row]](list)
        for row, key in zip(rows, keys, strict=False):
            groups[row.at(self._party), key].append(row)
        return (group for group in groups.values() if len(group) > 1)

    def _has_gas(self, row: Row) -> bool:
        return self._volume is not None and bool(number_in(row.at(self._volume)))

    def _cost(self, row: Row) -> Decimal:
        return figure_in(row.at(self._money))

    def _doubt(self, row: Row, other: Row, mark: Mark, because: str) -> None:
        """Mark it by the words that tell it from the other line, so that an answer can name it."""
        table, marked = self._table, self._marked
        if any(mark in each.marks for each in marked.rows.get(row, ())):
            return
        notes = [*table.positions("note"), *table.other_columns(), *table.positions("reference")]
        own = (row.at(at) for at in notes if row.at(at) != other.at(at))
        if text := next(filter(has_letters, own), None):
            marked.add(Statement(text, frozenset({mark}), because=because), row)
        else:
            table.remarks.warn(Concern.MONEY, f"{because} It is posted as it is.", row.number)
