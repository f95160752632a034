"""A month or a year that only the sheet's title, its name or another column gives."""

import re
from collections.abc import Callable
from itertools import pairwise

from ledger.errors import Refusal
from ledger.intake.by_words.marks import Mark, marks_in
from ledger.intake.by_words.shapes.tidy import Label, Table, title_of
from ledger.intake.by_words.shapes.titles import YEAR, Column, Rank, title_key
from ledger.intake.cells import BadCell, Cell, Place, Row, cells_at, quoted, text_of
from ledger.intake.layout import Holds
from ledger.intake.values.dates import DateReader, is_date, is_month, is_quarter, month_number
from ledger.intake.values.periods import Period, calendar_year, period_in
from ledger.intake.values.texts import folded
from ledger.model.months import MONTH_NAMES, Month
from ledger.remedies import Answer

_FILL_YEAR = Answer("fill", "year=YYYY", "gives the year of the first of them")
_POSTED_ON = re.compile(r"(post(ing|ed)?|gl|accounting)date|date(posted|comptab\w+)|postedon")
_FISCAL = re.compile(r"fiscal|\bfy\b|exercice")
_A_PERIOD = re.compile(r"((?:19[5-9]|2[01]\d)\d)[-/ ]?(0[1-9]|1[0-2])")


def complete_dates(table: Table) -> bool:
    """Whether the rows now have dates to read. If not, the user has been asked."""
    if not (when := table.layout.when):
        return True
    months = sorted({each.first for each in _periods_named(table) if each.first == each.last})
    if when.name not in table.header_names and (month := stated_month(table)):
        table.fill(when, month)
    elif when.name not in table.columns and len(months) > 1:
        message = f"the sheet's name and titles say both {months[0].name} and {months[1].name}."
        table.remarks.ask(message, None, Answer("fill", "month=YYYY-MM", "says which it is of"))
        return False
    return not table.when or (_settle_periods(table, table.when) and _add_years(table, table.when))


def date_by_posting(table: Table) -> None:
    """Take a general ledger's date as the last resort, after a heading or a title it bears out."""
    when = table.layout.when
    if not (when and table.layout.is_invoiced) or table.when:
        return
    is_headed = any(is_month(cell) for labels in table.headings.values() for cell, _ in labels)
    at = _column_titled(table, lambda title: _POSTED_ON.fullmatch(title_key(title)))
    if at is not None and not is_headed and not _are_of_the_stated_month(table, at):
        table.columns[when.name] = Column(at, table.title(at), when, Rank.GUESSED)
        table.header_names.add(when.name)


def _column_titled(table: Table, fits: Callable[[str], object]) -> int | None:
    return next((at for at, title in table.other_columns().items() if fits(title)), None)


def _are_of_the_stated_month(table: Table, at: int) -> bool:
    if not (stated := stated_month(table)):
        return False
    cells = set(filter(is_date, cells_at(table.rows, at)))
    read = DateReader(Holds.DATE, cells, table.sheet.epoch, table.options.date_order)
    try:
        return all(str(read(cell)).startswith(text_of(stated.cell)) for cell in cells)
    except BadCell:  # Then only the title can date them.
        return True


def _settle_periods(table: Table, column: Column) -> bool:
    """Whether it is settled if a ledger's periods count from the start of the fiscal year."""
    year_end, at = table.options.year_end_month, column.position
    if year_end in (12, None) or not (periods := _fiscal_periods(table, column)):
        return True
    months = {row: Month.numbered(y, year_end).plus(n - 12) for row, (y, n) in periods.items()}
    answer = table.answers.about("fill", "periods")
    if answer == "fiscal":
        for row, month in months.items():
            row.put(at, str(month))
    elif not answer:
        row, (year, number) = next(iter(periods.items()))
        table.remarks.ask(
            f"{quoted(row.at(at))} may be period {number} of fiscal {year}. Is it?",
            row.where(at),
            Answer("fill", "periods=fiscal", f"if it is {months[row].name}"),
            Answer("fill", "periods=calendar", f"if it is {Month.numbered(year, number).name}"),
            column=column.field.name,
        )
    return bool(answer)


def _fiscal_periods(table: Table, column: Column) -> dict[Row, tuple[int, int]]:
    """The year and number of each, if something says that they may be fiscal ones."""
    title = folded(column.title)
    if not re.search(r"period|\bpe?rd?\b|fiscal", title):
        return {}
    fiscal_at = _column_titled(table, lambda each: _FISCAL.search(folded(each)))
    years_at = table.position(YEAR.name) if fiscal_at is None else fiscal_at
    is_said = years_at is not None or _FISCAL.search(title)
    stated, periods = stated_period(table), {}
    for row in table.rows:
        text = text_of(row.at(column.position))
        own = "" if years_at is None else text_of(row.at(years_at))[-4:]
        if found := _A_PERIOD.fullmatch(text) or _A_PERIOD.fullmatch(f"{own}-{text.zfill(2)}"):
            year = int(found[1])
            is_titled = stated and stated.is_fiscal and stated.last.year == year and text.isdigit()
            is_calendar = own.isdigit() and int(own) != year
            if is_calendar or not (is_said or is_titled):
                return {}
            periods[row] = year, int(found[2])
    return periods


def stated_month(table: Table) -> Label | None:
    """The one month that the whole sheet is said to be of: by itself, or else by its user."""
    if own := _own_month(table):
        return own
    text = table.answers.about("fill", "month")
    return Label(Month.parse(text), None) if text else None


def _own_month(table: Table) -> Label | None:
    if Mark.CUMULATIVE in marks_in(title_of(table.texts)) or not (period := stated_period(table)):
        return None
    named = {number for text, _ in table.texts if (number := month_number(text))}
    months = [month for month in period.months if named <= {month.number}]
    return Label(months[0], _periods_named(table)[period]) if len(months) == 1 else None


def stated_period(table: Table) -> Period | None:
    """The narrowest that the titles name, unless they disagree."""
    if not (named := _periods_named(table)):
        return None
    narrowest = min(named, key=lambda p: (len(p.months), not p.is_fiscal, not named[p]))
    # A fiscal year is often called by the calendar year in which it ends.
    return narrowest if all(p.first <= narrowest.last <= p.last for p in named) else None


def _periods_named(table: Table) -> dict[Period, Place | None]:
    """Each with the first cell that names it, if it is not only in the sheet's name."""
    named: dict[Period, Place | None] = {}
    for text, place in table.texts:
        period = period_in(text_of(text), table.options.year_end_month)
        if period and not named.get(period):
            named.pop(period, None)  # It takes its turn by its cell.
            named[period] = place
    return named


def _add_years(table: Table, column: Column) -> bool:
    at, has_years = column.position, YEAR.name in table.columns
    cells = set(cells_at(table.rows, at))
    if any(map(is_quarter, cells)) and _may_be_fiscal(table, column):
        message = "these may be quarters of the fiscal year. Write the first month of each."
        table.remarks.refuse(message, table.tidy.header_row, column.field.name)
        return False
    bare = {cell: found for cell in cells if (found := _without_a_year(cell, has_years))}
    rows = [row for row in table.rows if row.at(at) in bare] if bare else []
    years = {row: text_of(year) for row in rows if (year := table.cell(row, YEAR.name))}
    if undated := [row for row in rows if row not in years]:
        titled = _years(table, [bare[row.at(at)][0] for row in undated])
        years.update(zip(undated, map(str, titled), strict=False))
    if len(years) < len(rows):
        message = "the months have no year, and the sheet's titles do not settle it. Add it."
        table.remarks.ask(message, undated[0].where(at), _FILL_YEAR, column=column.field.name)
        return False
    for row in rows:
        row.put(at, f"{bare[row.at(at)][1]} {years[row]}")
    return True


def _may_be_fiscal(table: Table, column: Column) -> bool:
    stated, texts = stated_period(table), " ".join((*title_of(table.texts), column.title))
    is_fiscal = (stated and stated.is_fiscal) or re.search("fiscal|exercice", folded(texts))
    return bool(is_fiscal) and table.options.year_end_month not in (12, None)


def _without_a_year(cell: Cell, has_years: bool) -> tuple[int, str] | None:
    """The number and name of a month or a quarter. Beside a year, a month may be its number."""
    text = text_of(cell)
    if is_quarter(cell) and len(text) == 2:
        return 3 * int(text.strip("QTqt")) - 2, text
    is_number = has_years and re.fullmatch("0?[1-9]|1[0-2]", text)
    number = int(text) if is_number else month_number(cell)
    return (number, MONTH_NAMES[number - 1]) if number else None


def _years(table: Table, numbers: list[int]) -> list[int]:
    """The year of each month in turn; or too few, if the titles do not cover them."""
    if text := table.answers.about("fill", YEAR.name):
        if not text.isdecimal() or len(text) != 4:
            raise Refusal(f'"{text}" is not a year. Write it like 2024.')
        start = Month.numbered(int(text), numbers[0])
        period = Period(start, start.plus(11 if not _runs_on(numbers) else len(numbers) + 11))
    elif stated := stated_period(table):
        period = stated
        # October to March under "2024" could start in that year or end in it.
        if period == calendar_year(period.first.year) and _crosses_a_year(numbers):
            return []
        if period.is_split:
            start = Month.numbered(period.first.year, numbers[0])
            period = Period(start, start.plus(11 if _crosses_a_year(numbers) else -1))
    else:
        return []
    months, years = period.months, []
    for number in numbers:
        if not (matches := [month for month in months if month.number == number]):
            break
        years.append(matches[0].year)
        if len(period.months) > 12:
            months = months[months.index(matches[0]) :]
    return years


def _runs_on(numbers: list[int]) -> bool:
    """Whether the months follow one another, rather than start again for each name."""
    return all((b - a) % 12 in (0, 1, 3) for a, b in pairwise(numbers))


def _crosses_a_year(numbers: list[int]) -> bool:
    return numbers[0] > min(numbers) and _runs_on(numbers[: numbers.index(min(numbers)) + 1])
