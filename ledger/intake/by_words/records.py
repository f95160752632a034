"""The one reader: from tidy rows to values. Every cell is read, set aside or asked about."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from ledger.host.progress import Progress, silently
from ledger.intake.by_words.answers import ANY_KIND
from ledger.intake.by_words.marks import Mark
from ledger.intake.by_words.qualifiers import ledger_listings, status, units
from ledger.intake.by_words.qualifiers.accounts import settle_accounts
from ledger.intake.by_words.qualifiers.amounts import apply_qualifiers
from ledger.intake.by_words.qualifiers.beside_others import find_among_lines, find_below_the_total
from ledger.intake.by_words.qualifiers.delivery import date_by_delivery, move_to_delivery
from ledger.intake.by_words.qualifiers.footnotes import find_in_footnotes
from ledger.intake.by_words.qualifiers.in_rows import find_in_rows
from ledger.intake.by_words.qualifiers.in_titles import find_in_titles
from ledger.intake.by_words.qualifiers.marked import Marked
from ledger.intake.by_words.qualifiers.mistaken_days import move_to_local_time, settle_day_and_month
from ledger.intake.by_words.qualifiers.money_columns import (
    choose_money_columns,
    merge_money_columns,
)
from ledger.intake.by_words.qualifiers.other_columns import ask_about_the_party
from ledger.intake.by_words.qualifiers.splits import find_in_splits
from ledger.intake.by_words.qualifiers.terms import Terms
from ledger.intake.by_words.shapes import banner, plain, schedule, strays
from ledger.intake.by_words.shapes.calendar import complete_dates, date_by_posting
from ledger.intake.by_words.shapes.carried import carry_down, spell_out_dittos
from ledger.intake.by_words.shapes.classes import RATE_CLASS, add_direct_purchase, add_up_classes
from ledger.intake.by_words.shapes.continued import fill_out_further_lines
from ledger.intake.by_words.shapes.headers import ask_for_column, report_faults
from ledger.intake.by_words.shapes.merged import spread_merges
from ledger.intake.by_words.shapes.tidy import Record, Table
from ledger.intake.by_words.shapes.titles import title_key
from ledger.intake.by_words.shapes.totals import set_totals_aside
from ledger.intake.by_words.shapes.unfilled import set_later_months_aside
from ledger.intake.by_words.shapes.unread import report_unread
from ledger.intake.cells import Row, cells_at
from ledger.intake.layout import DATES, Column, Holds
from ledger.intake.values.columns import UNREADABLE, Reader, read_column
from ledger.intake.values.dates import DateReader
from ledger.intake.values.texts import read_name, read_note
from ledger.model.months import Month
from ledger.remedies import Answer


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
    """What is wrong, and what is worth telling, goes to the table's remarks."""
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
    # A blank form among other sheets is passed over.
    for each in lacking if table.rows or not table.sheet.name else ():
        ways = [*banner.ways_to_fill(table, each), *other_kind]
        ask_for_column(table.header, [each.name], tidy.header_row, table.remarks, *ways)
    merge_money_columns(table, marked)
    ledger_listings.find_other_sides(table, marked)
    return marked if is_dated and not lacking else None


def _other_kind(table: Table) -> list[Answer]:
    """A missing column may mean that the sheet's kind was guessed wrongly."""
    name, when = table.sheet.name or table.sheet.file, f"if these are not {table.layout.name}"
    return [] if table.is_named else [Answer("sheet", f"{name}={ANY_KIND}", when)]


def _first_forecast(table: Table, forecasts: list[Row]) -> tuple[Month, int] | None:
    others = set(map(Month.of, _days(table.aside(table.rows)).values())) if forecasts else set()
    marked = ((Month.of(day), row.number) for row, day in _days(table.aside(forecasts)).items())
    first = min((each for each in marked if each[0] not in others), default=None)
    return first if first and others and min(others) < first[0] else None


def _days(table: Table) -> dict[Row, date]:
    """Each row's date, or the last day of its month, where that can be read."""
    if not (when := table.when):
        return {}
    values = read_column(when, table.rows, _word_reader(table, when), table.remarks)
    return {
        row: value.last_day if isinstance(value, Month) else value
        for row, value in zip(table.rows, values, strict=True)
        if value is not UNREADABLE
    }


def _read(table: Table, marked: Marked, progress: Progress) -> Iterable[Record]:
    days = _days(table)
    if table.when:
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
    records = _records(table, _columns(table, days, progress), terms)
    if table.layout.party == RATE_CLASS.name:
        return add_direct_purchase(table, add_up_classes(table, records))
    return records


def _fill_as_answered(table: Table) -> None:
    one_of = [at for name in table.layout.one_of if (at := table.position(name)) is not None]
    for at, _, each, *_ in table.own_columns():
        for row in table.rows if each.is_amount and each.name in table.answers.fill else ():
            if not any(map(row.at, one_of if at in one_of else [at])):
                row.put(at, table.answers.about("fill", [each.name]) or "")


def _columns(table: Table, days: dict[Row, date], progress: Progress) -> dict[str, list[Any]]:
    columns, rows = sorted(table.own_columns(), key=lambda column: column.position), table.rows
    readers = table.figure_readers(columns)
    values: dict[str, list[Any]] = {}
    for done, column in enumerate(columns):
        progress(f"Checking {table.sheet.file}", len(rows) * done // len(columns), len(rows))
        if column != table.when:
            read = readers.get(column.position) or _word_reader(table, column)
            values[column.field.name] = read_column(column, rows, read, table.remarks)
        elif column.field.holds is Holds.MONTH:
            values[column.field.name] = [
                Month.of(days[r]) if r in days else UNREADABLE for r in rows
            ]
        else:
            values[column.field.name] = [days.get(row, UNREADABLE) for row in rows]
    return values


def _word_reader(table: Table, column: Column) -> Reader:
    holds = column.field.holds
    if holds not in DATES:
        return read_note if holds is Holds.NOTE else read_name
    cells = set(cells_at(table.rows, column.position))
    is_month = bool(re.search("month|mois|period", title_key(column.title)))
    return DateReader(holds, cells, table.sheet.epoch, table.options.date_order, is_month)


def _records(table: Table, columns: dict[str, list[Any]], terms: Terms) -> Iterator[Record]:
    positions = {name: table.columns[name].position for name in columns}
    bad = {
        row
        for values in (columns.values() if table.remarks.problems else ())
        for row, value in zip(table.rows, values, strict=True)
        if value is UNREADABLE
    }
    for row, each in zip(table.rows, zip(*columns.values(), strict=True), strict=True):
        values, cells = dict(zip(columns, each, strict=True)), terms.cells.get(row)
        if row in terms.extras:
            values |= terms.extras[row]
        if moved := row.moved:
            own = (
                name for name, at in positions.items() if at in moved and values[name] is not None
            )
            cells = {name: str(moved[positions[name]]) for name in own} | (cells or {})
        if row not in bad:
            yield Record(row, values, cells)
