"""From tidy rows to values. Every cell is read, set aside or asked about."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from typing import Any

from ledger.host.progress import Progress, silently
from ledger.intake.by_words.answers import ANY_KIND, SKIP
from ledger.intake.by_words.marks import Mark
from ledger.intake.by_words.qualifiers import ledger_listings, status, units
from ledger.intake.by_words.qualifiers.accounts import settle_accounts
from ledger.intake.by_words.qualifiers.amounts import apply_qualifiers
from ledger.intake.by_words.qualifiers.beside_others import find_among_lines, find_below_the_total
from ledger.intake.by_words.qualifiers.delivery import date_by_delivery, move_to_delivery
from ledger.intake.by_words.qualifiers.in_rows import find_in_rows
from ledger.intake.by_words.qualifiers.in_titles import find_in_footnotes, find_in_titles
from ledger.intake.by_words.qualifiers.marked import Marked
from ledger.intake.by_words.qualifiers.mistaken_days import move_to_local_time, settle_day_and_month
from ledger.intake.by_words.qualifiers.money_columns import (
    choose_money_columns,
    merge_money_columns,
)
from ledger.intake.by_words.qualifiers.other_columns import ask_about_the_party, report_unread
from ledger.intake.by_words.qualifiers.splits import find_in_splits
from ledger.intake.by_words.qualifiers.status import set_later_months_aside
from ledger.intake.by_words.qualifiers.terms import Terms
from ledger.intake.by_words.shapes import banner, plain, schedule, strays
from ledger.intake.by_words.shapes.calendar import complete_dates, date_by_posting
from ledger.intake.by_words.shapes.carried import (
    carry_down,
    fill_out_further_lines,
    spell_out_dittos,
    spread_merges,
)
from ledger.intake.by_words.shapes.classes import add_direct_purchase, add_up_classes
from ledger.intake.by_words.shapes.headers import ask_for_column, report_faults
from ledger.intake.by_words.shapes.tidy import Table
from ledger.intake.by_words.shapes.titles import Column, is_title_of_months
from ledger.intake.by_words.shapes.totals import set_totals_aside
from ledger.intake.cells import BadCell, Cell, Row, cells_at, text_of
from ledger.intake.facts.layouts import RATE_CLASS
from ledger.intake.layout import AMOUNTS, DATES, Holds
from ledger.intake.values.columns import UNREADABLE, Reader, Record, read_column, records_of
from ledger.intake.values.dates import DateReader
from ledger.intake.values.texts import read_name, read_note
from ledger.model.months import Month
from ledger.remedies import Answer

_A_LABEL = re.compile(r"^[^\W\d]{4}\D*$|[^\W\d]{4} [^\W\d]{4}")
"""Words where a date belongs, such as Average."""


@dataclass(slots=True)
class Reading:
    records: Iterable[Record] = ()
    voided: Iterable[Record] = ()
    """Those that are marked as not counting, as far as they can be read."""
    first_forecast: tuple[Month, int] | None = None
    """The month, and its row, from which a sheet of actuals marks everything as a forecast."""
    actual: set[Row] = field(default_factory=set)
    """The rows that are marked as actual."""


def read_records(table: Table, progress: Progress = silently) -> Reading:
    """The rows' values. What is wrong, or worth a warning, goes to the table's remarks."""
    if not (marked := _shape(table)):
        return Reading()
    reading = Reading(actual={row for row in marked.rows if Mark.ACTUAL in marked.sure(row)})
    if left_out := status.sort_by_status(table, marked):
        forecasts = [row for row, marks in left_out.items() if Mark.FORECAST in marks]
        reading.first_forecast = _first_forecast(table, forecasts)
        reading.voided = _read(table.aside(list(left_out)), marked, silently)
    reading.records = _read(table, marked, progress)
    return reading


def _shape(table: Table) -> Marked | None:
    """Leave one row for each fact, with all of its cells. None if that cannot be done."""
    layout, tidy, marked = table.layout, table.tidy, Marked(table)
    may_lack = [f.name for f in layout.fields if f == layout.when or f.holds is Holds.TEXT]
    other_kind = _other_kind(table)
    if report_faults(table.header, tidy.header_row, table.remarks, may_lack, *other_kind):
        return None
    if tidy.is_schedule:
        schedule.fill_out(table)
        strays.look_beside_the_months(table)
    else:
        spread_merges(table)
        plain.sort_rows(table)
        spell_out_dittos(table)
    strays.look_above_the_header(table)
    banner.read_banner(table)
    date_by_posting(table)
    ask_about_the_party(table)
    choose_money_columns(table)
    if not tidy.is_schedule:
        fill_out_further_lines(table)
    find_in_footnotes(table, marked)
    find_in_rows(table, marked)
    find_in_titles(table, marked)
    find_in_splits(table, marked)
    ledger_listings.find_balances(table, marked)
    ledger_listings.find_own_entries(table, marked)
    with_totals, sums = table.rows, set_totals_aside(table, status.weights(marked))
    settle_accounts(table)
    if not tidy.is_schedule:
        carry_down(table, with_totals, sums)
        find_below_the_total(table, marked, with_totals)
    date_by_delivery(table)
    banner.fill_names(table)
    is_dated = complete_dates(table)
    report_unread(table)
    lacking = [f for f in layout.fields if f.required and f.name not in table.columns]
    lacking = [each for each in lacking if is_dated or each != layout.when]
    if table.rows or not table.sheet.name:  # A blank form among other sheets is passed over.
        for each in lacking:
            ways = [*banner.ways_to_fill(table, each), *other_kind]
            ask_for_column(table.header, [each.name], tidy.header_row, table.remarks, *ways)
    merge_money_columns(table, marked)
    ledger_listings.find_other_sides(table, marked)
    return marked if is_dated and not lacking else None


def _other_kind(table: Table) -> list[Answer]:
    """The answer for a column that is missing because the sheet's kind was guessed wrongly."""
    name, when = table.sheet.known_as, f"if these are not {table.layout.name}"
    return [] if table.answers.is_named else [Answer("sheet", f"{name}={ANY_KIND}", when)]


def _first_forecast(table: Table, forecasts: list[Row]) -> tuple[Month, int] | None:
    if not forecasts:
        return None
    others = set(map(Month.of, _days(table.aside(table.rows)).values()))
    marked = ((Month.of(day), row.number) for row, day in _days(table.aside(forecasts)).items())
    first = min((each for each in marked if each[0] not in others), default=None)
    return first if first and others and min(others) < first[0] else None


def _days(table: Table) -> dict[Row, date]:
    """Each row's date, or the last day of its month, where that can be read."""
    if not (when := table.when):
        return {}
    values = _values(table, when, _word_reader(table, when))
    return {
        row: value.last_day if isinstance(value, Month) else value
        for row, value in zip(table.rows, values, strict=True)
        if value is not UNREADABLE
    }


def _read(table: Table, marked: Marked, progress: Progress) -> Iterable[Record]:
    days = _days(table)
    if table.when:
        if table.when.field.holds is Holds.DATE:
            settle_day_and_month(table, table.when, days)
            move_to_local_time(table, table.when, days)
        move_to_delivery(table, table.when, days)
        set_later_months_aside(table, table.when, days)
    find_among_lines(table, marked, days)
    status.ask_about_doubts(table, marked)
    status.warn_of_hidden(table)
    terms = Terms(table, marked, days)
    apply_qualifiers(terms)
    units.fill_blank_volumes(table)
    _fill_as_answered(table)
    columns = _columns(table, days, progress)
    records = map(terms.added_to, records_of(table.rows, columns, table.positions_by_field))
    if table.layout.party == RATE_CLASS.name:
        return add_direct_purchase(table, add_up_classes(table, records))
    return records


def _fill_as_answered(table: Table) -> None:
    one_of = table.positions(*table.layout.one_of)
    for column in table.own_columns(AMOUNTS):
        at, name = column.position, column.field.name
        if name in table.answers.fill:
            for row in table.rows:
                if not any(map(row.at, one_of if at in one_of else [at])):
                    row.put(at, table.answers.about("fill", name) or "")


def _columns(table: Table, days: dict[Row, date], progress: Progress) -> dict[str, list[Any]]:
    columns, rows = sorted(table.own_columns(), key=lambda column: column.position), table.rows
    readers = table.figure_readers(columns)
    values: dict[str, list[Any]] = {}
    for done, column in enumerate(columns):
        progress(f"Checking {table.sheet.file}", len(rows) * done // len(columns), len(rows))
        name = column.field.name
        if column != table.when:
            read = readers.get(column.position) or _word_reader(table, column)
            values[name] = _values(table, column, read)
        elif column.field.holds is Holds.MONTH:
            values[name] = [Month.of(days[row]) if row in days else UNREADABLE for row in rows]
        else:
            values[name] = [days.get(row, UNREADABLE) for row in rows]
    return values


def _values(table: Table, column: Column, read: Reader) -> list[Any]:
    return read_column(table.rows, column.position, column.field, read, table.remarks)


def _word_reader(table: Table, column: Column) -> Reader:
    holds = column.field.holds
    if holds not in DATES:
        return read_note if holds is Holds.NOTE else read_name
    cells, is_month = set(cells_at(table.rows, column.position)), is_title_of_months(column.title)
    read = DateReader(holds, cells, table.sheet.epoch, table.options.date_order, is_month)
    return partial(_date_unless_label, read)


def _date_unless_label(read: DateReader, cell: Cell) -> date | Month:
    try:
        return read(cell)
    except BadCell as fault:
        if _A_LABEL.search(text := text_of(cell)):
            fault.answers = (Answer("mark", f"{text}={SKIP}", "if the row is not to be posted"),)
        raise
