"""Months that are not actuals yet: those still blank, and those after the last month of actuals."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from datetime import date
from itertools import chain

from ledger.errors import Concern
from ledger.intake.by_words.shapes.tidy import Table
from ledger.intake.by_words.shapes.titles import Column, Rank
from ledger.intake.cells import Cell, Row
from ledger.intake.facts.layouts import RATE_CLASS
from ledger.intake.layout import AMOUNTS, FIGURES, Holds
from ledger.intake.values.numbers import number_in
from ledger.model.months import Month
from ledger.remedies import Answer


def set_later_months_aside(table: Table, when: Column, days: Mapping[Row, date]) -> None:
    by_month: defaultdict[Month, list[Row]] = defaultdict(list)
    for row, day in days.items():
        by_month[Month.of(day)].append(row)
    figures = [c.position for c in table.own_columns(AMOUNTS) or table.own_columns(FIGURES)]

    def last_with(is_figure: Callable[[Cell], object]) -> Month | None:
        latest_first = sorted(by_month, reverse=True)
        cells = ((m, row.at(at)) for m in latest_first for row in by_month[m] for at in figures)
        return next((month for month, cell in cells if is_figure(cell)), None)

    def leave_out(after: Month | None, why: str) -> None:
        later = [by_month.pop(month) for month in sorted(by_month) if after and month > after]
        for row in chain(*later):
            table.remarks.warn(Concern.LEFT_OUT, why, row.where(when.position))
        table.drop(set(chain(*later)))

    # An order dated ahead is a fact already; a rate beside a later month is a forecast.
    is_ordered = when.field.holds is Holds.FIRST_OF_MONTH and when.rank is Rank.PLAIN
    if (through := table.options.through) and not is_ordered:
        leave_out(through, f"not posted, as it is later than {through.name}.")
    # A line of text that stops after its day was cut short; a blank row has its delimiters.
    is_cut = table.sheet.delimiter and when.field.holds is Holds.DATE
    filled = None if is_cut and any(len(row.cells) == 1 for row in table.rows) else last_with(bool)
    leave_out(filled, "not posted, as this month is still blank.")

    # Formulas show zeros in the months to come, and those would pass for "none".
    is_whole_month = table.tidy.is_schedule or table.layout.party == RATE_CLASS.name
    last = last_with(lambda cell: cell and number_in(cell) != 0) if is_whole_month else None
    if filled and last and last < filled and table.layout.is_actual and not through:
        table.remarks.ask(
            f"every figure after {last.name} is zero. Are those months still to come?",
            by_month[filled][0].where(when.position),
            Answer("through", last, "if they are"),
            Answer("through", filled, "if there truly was none"),
        )
