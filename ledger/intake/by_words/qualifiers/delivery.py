"""Gas belongs to the month of its delivery, whatever the date of its invoice."""

import re
from datetime import date, datetime, time
from itertools import islice, pairwise

from ledger.errors import Concern
from ledger.intake.by_words.qualifiers.evidence import SAMPLE
from ledger.intake.by_words.shapes.calendar import stated_month
from ledger.intake.by_words.shapes.tidy import Table
from ledger.intake.by_words.shapes.titles import Column, Rank, title_key
from ledger.intake.cells import Cell, Row, column_letters, quoted, text_of
from ledger.intake.facts.layouts import DELIVERY, INVOICE_DATES
from ledger.intake.layout import Holds
from ledger.intake.values.dates import MONTH_BY_WORD
from ledger.intake.values.periods import Period, period_in
from ledger.intake.values.texts import folded
from ledger.model.months import Month
from ledger.remedies import Answer

_A_PERIOD = re.compile(r"^(from|to|start|end|du|au)$|period|servic|flow|deliv|livr|cons[ou]m|usage")
_MONTH_IN_WORDS = re.compile(rf"\b({'|'.join(MONTH_BY_WORD)})\b")


def date_by_delivery(table: Table) -> None:
    """Date an accrual, which has no invoice yet, by the month of its delivery."""
    column, when = table.columns.get(DELIVERY.name), table.when
    if not (column and when) or column.rank is Rank.LOOSE:
        return
    for row in table.rows:
        if not row.at(when.position) and (month := _whole_month(row.at(column.position))):
            day = datetime.combine(month.last_day, time())
            row.put(when.position, day, row.place(column.position))


def move_to_delivery(table: Table, when: Column, days: dict[Row, date]) -> None:
    """Date a row that was delivered in another month than its date's on that month's last day."""
    if DELIVERY not in table.layout.qualifiers or when.field.name not in table.header_names:
        return
    is_delivery = when.rank is Rank.ANSWERED or re.search("deliver|livr", title_key(when.title))
    column = table.columns.get(DELIVERY.name)
    if column and column.rank is not Rank.LOOSE:
        dated = dict(days)
        for row in days:
            _move(table, when, column, row, days)
        for above, row in pairwise(days):
            is_alike = Month.of(dated[row]) == Month.of(dated[above]) != Month.of(days[above])
            if is_alike and not row.at(column.position):
                message = "the cell is blank, under a row delivered in another month. Fill it in."
                table.remarks.refuse(message, row.number, DELIVERY.name)
    elif not is_delivery and not (column and _disagrees(table, when, column, days)):
        _look_in_notes(table, when, days)
        _look_in_titles(table, when, days)


def _move(table: Table, when: Column, column: Column, row: Row, days: dict[Row, date]) -> None:
    cell, day = row.at(column.position), days[row]
    month = _month_named(cell, day)
    if cell and not month:
        message = f"{quoted(cell)} is not one month. Write it like 2011-07."
        table.remarks.refuse(message, row.number, DELIVERY.name)
    elif month and month != Month.of(day):
        days[row] = month.last_day
        row.put(when.position, cell, row.place(column.position))
        message = f"is dated {day}, and is posted to {month.name}, when it was delivered."
        table.remarks.warn(Concern.READING, message, row.number, kind="delivery")


def _disagrees(table: Table, when: Column, column: Column, days: dict[Row, date]) -> bool:
    """Whether a column titled just Month names another month. If so, the user is asked."""
    for row, day in days.items():
        if _month_named(row.at(column.position), day) not in (None, Month.of(day)):
            _ask(table, when, column.title, row)
            return True
    return False


def _look_in_notes(table: Table, when: Column, days: dict[Row, date]) -> None:
    """Ask about "January gas", or a period's dates, on most rows that are dated in February."""
    sample = list(islice(days, SAMPLE))
    notes = [(column.position, column.title) for column in table.own_columns({Holds.NOTE})]
    for at, title in (*notes, *table.other_columns().items()):
        is_period = _A_PERIOD.search(folded(title))
        named = ((row, _month_named(row.at(at), days[row])) for row in sample)
        earlier = [
            row
            for row, month in named
            if month
            and month.plus(1) == Month.of(days[row])
            and (is_period or _MONTH_IN_WORDS.search(folded(text_of(row.at(at)))))
        ]
        if len(earlier) * 2 > len(sample):
            _ask(table, when, title or column_letters(at), earlier[0])
            return


def _look_in_titles(table: Table, when: Column, days: dict[Row, date]) -> None:
    stated = stated_month(table)
    month = Month(text_of(stated.cell)) if stated and days else None
    if month and table.answers.about("fill", "month"):
        days |= {row: month.last_day for row, day in days.items() if Month.of(day) != month}
    elif month and all(Month.of(day) == month.plus(1) for day in days.values()):
        table.ask_about_header(
            f"the sheet is titled {month.name}, but every row is dated the month after. "
            "Gas is posted to the month of its delivery.",
            Answer("fill", f"month={month}", "if these are the dates of its invoices"),
            Answer("column", f"{when.title}=date", "if the title is out of date"),
        )
    elif month and (late := _far_after(table, month, days)):
        table.remarks.ask(
            f"is dated {days[late]}, long after {month.name}, of which the sheet is said to be. "
            "If the date is a slip, correct it.",
            late.number,
            Answer("fill", f"month={month}", "if every row is of that month"),
            Answer("column", f"{when.title}=date", "if the dates are right"),
        )
    elif title_key(when.title) in map(title_key, (*INVOICE_DATES, "posting date")):
        table.remarks.warn(
            Concern.READING,
            f"{quoted(when.title)} is read as the date of delivery. If the gas was delivered in "
            'another month, add a "Delivery month" column.',
            table.tidy.header_row,
        )


def _far_after(table: Table, month: Month, days: dict[Row, date]) -> Row | None:
    """A row in one stray month beyond a gap. Otherwise the sheet has just outgrown its title."""
    months = set(map(Month.of, set(days.values())))
    apart = {each for each in months if each > month.plus(1)}
    is_stray = len(apart) == 1 and month.plus(2) not in apart
    if month not in months or not is_stray or "day_and_month" in table.answers.fill:
        return None
    return next(row for row, day in days.items() if Month.of(day) in apart)


def _ask(table: Table, when: Column, title: str, row: Row) -> None:
    table.remarks.ask(
        f"{quoted(title)} names another month than {quoted(when.title)}. Which one says when the "
        "gas was delivered?",
        row.number,
        Answer("column", f"{title}={DELIVERY.name}", f"if {quoted(title)} does"),
        Answer("column", f"{when.title}=date", f"if {quoted(when.title)} does"),
    )


def _whole_month(cell: Cell) -> Month | None:
    period = _period(cell)
    return period.first if period and period.first == period.last else None


def _period(cell: Cell) -> Period | None:
    return period_in(f"{text_of(cell)} to {text_of(cell)}", None)


def _month_named(cell: Cell, invoiced: date) -> Month | None:
    """The month in a cell: with no year, the latest such that the invoice could be for."""
    text, month = text_of(cell), Month.of(invoiced)
    if _period(cell):
        return _whole_month(cell)
    numbers = {MONTH_BY_WORD[word] for word in _MONTH_IN_WORDS.findall(folded(text))}
    return month.plus(1 - (month.number + 1 - numbers.pop()) % 12) if len(numbers) == 1 else None
