"""What stands above or below a table: its titles, and values that hold for all its rows."""

import re
from collections.abc import Iterator

from ledger.errors import Concern
from ledger.intake.by_words.shapes.tidy import Label, Table, labels_of
from ledger.intake.by_words.shapes.titles import EXCHANGE_RATE, HEAT_VALUE, YEAR, is_title_of_months
from ledger.intake.cells import Cell, Row, quoted, text_of
from ledger.intake.layout import DATES, Field, Holds
from ledger.intake.values.dates import month_of
from ledger.intake.values.numbers import is_text
from ledger.remedies import Answer

THE_SHEETS_NAME = "@sheet"
_HEAT, _PER = r"(?<![\d.,])(\d\d(?:[.,]\d+)?)(?![\d,])", " ?(?:/|per|par) ?"
_IN_A_SENTENCE = {
    HEAT_VALUE: rf"{_HEAT} ?(?:MJ{_PER}|GJ{_PER}(?:10\^?[3³]|1[, ]?000) ?)m[3³]"
    rf"|(?:heat(?:ing)?[ _](?:value|content)|pouvoir calorifique)(?: \([^)]*\))?\D{{0,12}}{_HEAT}",
    EXCHANGE_RATE: r"(?:(?:exchange[ _]rate|\bfx|taux de change|usd ?/ ?cad)\D{0,25}"
    r"|(?:usd|us\$|us dollars),? (?:at|@) )(\d[.,]\d{2,6})\b(?! ?(?:/|per))",
}


def read_banner(table: Table) -> None:
    if table.sheet.name:
        table.texts.append(Label(table.sheet.name, None))
    for row in [*table.tidy.banner, *table.footer]:
        _take_row(table, row)
    for cell, place in list(table.texts):
        for field, pattern in _IN_A_SENTENCE.items():
            for found in re.finditer(pattern, text_of(cell), re.IGNORECASE):
                _take(table, field, Label(found[found.lastindex or 0], place))
    _name_remarks(table)


def _name_remarks(table: Table) -> None:
    """Mention each. One below the rows that gave no value may be a row cut short."""
    read = {label.place.row for label in table.constants.values() if label.place}
    unread = {row for row in table.footer if row.number not in read}
    for row in [*table.tidy.banner, *table.footer]:
        if row in unread:
            remark = quoted(" ".join(text_of(cell) for _, cell in row.filled()))
            table.remarks.warn(Concern.UNREAD, f"{remark} is taken as a remark.", row.number)
        elif row not in table.tidy.head:
            table.remarks.warn(Concern.ROUTINE, "a title or a remark.", row.number)


def fill_names(table: Table) -> None:
    """Fill in a supplier, say, whom the sheet's titles or the user name once for all rows."""
    for field in table.layout.fields:
        if field.holds is Holds.TEXT and field.required:
            answer = table.answers.about("fill", field.name)
            stated = None if field.name in table.header_names else table.constants.get(field.name)
            if field.name in table.clashes and stated:
                table.remarks.refuse(table.clashes[field.name])
            answer = table.sheet.name if answer == THE_SHEETS_NAME else answer
            if label := stated or (answer and Label(answer, None)):
                table.fill(field, label)


def ways_to_fill(table: Table, field: Field) -> Iterator[Answer]:
    if field == table.layout.when:
        when = "if it is all of one month, which its name and titles do not settle"
        yield Answer("fill", "month=YYYY-MM", when)
    else:
        yield Answer("fill", f"{field.name}=NAME", "if it is the same for every row")
    if table.sheet.name and field.name == table.layout.party:
        yield Answer("fill", f"{field.name}={THE_SHEETS_NAME}", "if the sheet is named after it")


def _take_row(table: Table, row: Row) -> None:
    """Take each text; or a value, after its label and a colon or in the next cell."""
    labels = labels_of(row)
    while labels:
        label = labels.pop(0)
        before, _, after = text_of(label.cell).partition(":")
        if after.strip() and (field := _constant_field(table, before)):
            _take(table, field, label._replace(cell=after.strip()))
        elif labels and (field := _constant_field(table, label.cell)):
            _take(table, field, labels.pop(0))
        else:
            table.texts.append(label)


def _constant_field(table: Table, label: Cell) -> Field | None:
    """The field that a label gives for all rows. A date, unlike a month, may be a printout's."""
    if not (column := table.titles.column((text_of(label),))):
        return None
    field = HEAT_VALUE if column.field.name.startswith(HEAT_VALUE.name) else column.field
    if field.holds in DATES or field.stands_for:
        return table.layout.when if is_title_of_months(text_of(label)) else None
    is_name = field.holds is Holds.TEXT and field.required
    return field if is_name or field in (HEAT_VALUE, EXCHANGE_RATE, YEAR) else None


def _take(table: Table, field: Field, label: Label) -> None:
    cell = label.cell
    if field.holds in DATES or field == YEAR:
        table.texts.append(label._replace(cell=month_of(cell) or text_of(cell)))
    elif field.holds is Holds.NUMBER and is_text(cell):
        table.texts.append(label._replace(cell=f"{field.name} {cell}"))
    elif text_of((first := table.constants.setdefault(field.name, label)).cell) != text_of(cell):
        table.clashes[field.name] = (
            f"the sheet gives {field.name} as both {quoted(first.cell)} and {quoted(cell)}. "
            "Put it in a column, so that each row has its own."
        )
