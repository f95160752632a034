"""Finding the marks of each row: in its cells, their formats and comments, and its headings."""

import re
from collections.abc import Callable, Iterator, Mapping
from functools import cache, partial
from itertools import compress, pairwise

from ledger.errors import Concern
from ledger.intake.by_words.formats import comments_on
from ledger.intake.by_words.marks import (
    FAMILIES,
    FOREIGN,
    SIDES,
    STATES,
    USUAL,
    Mark,
    marks_in,
    union,
    wording,
)
from ledger.intake.by_words.qualifiers.accounts import is_the_general_ledgers
from ledger.intake.by_words.qualifiers.estimates import is_an_estimates_reference, says_estimate
from ledger.intake.by_words.qualifiers.marked import Marked
from ledger.intake.by_words.qualifiers.other_columns import About, about_what
from ledger.intake.by_words.qualifiers.statements import (
    Setting,
    Statement,
    in_comment,
    in_legend,
    in_qualifier,
    in_text,
)
from ledger.intake.by_words.shapes.tidy import Table, title_of
from ledger.intake.by_words.shapes.titles import ACCOUNT, CURRENCY, SIDE, STATUS, UNIT, Column
from ledger.intake.cells import SHOWN_NEGATIVE, US_LOCALE, Cell, Figure, cells_at, quoted, text_of
from ledger.intake.layout import Holds, Layout
from ledger.intake.values.dates import is_month
from ledger.intake.values.numbers import is_number
from ledger.intake.values.texts import folded
from ledger.model.chart import STANDARD_ACCOUNTS, STANDARD_CODES

STRUCK = "struck"
YES = ("yes", "y", "x", "true", "1", "oui", "o", "vrai", "✓", "✔", "*")
NO = ("no", "n", "false", "0", "non", "faux", "-")
_WORD = re.compile(r"[^\W\d_]|[€£¥]")
_BESIDE_A_NUMBER = re.compile(r"([^\d(-]*)([-(]?\d[\d.,'\s]*\)?)(.*)")
_COUNTS = re.compile(r"(inclu[dr]e|recoverable|eligible|admissible|(in )?pgcva|post|count)\b")
"""The title of a column that says whether a row counts."""
_NEVER_BY_CHANCE = FOREIGN | {Mark.VOID, Mark.FORECAST}
_A_CREDIT_NOTE = re.compile(r"(cn|cm|nc)[-# ]*\d[\d/-]*", re.IGNORECASE)
_A_PART = re.compile(r"\W*(of which|dont)\b", re.IGNORECASE)
_AFTER_A_DATE = re.compile(r"(.*?\S) *(?:\(([^\d()]+)\)| - ([^\d]+))")

Judge = Callable[[Cell], Statement | None]


def find_in_rows(table: Table, marked: Marked) -> None:
    worded = cache(partial(_worded, table))
    for position, judge in list(_judges(table)):
        cells = worded(position)
        said = ((cell, judge(cell) or _otherwise(table, marked, position, cell)) for cell in cells)
        found = {cell: settled for cell, each in said if each and (settled := marked.settled(each))}
        if found:
            table.read_otherwise.add(position)
            for row in table.rows:
                if statement := found.get(row.at(position)):
                    marked.rows[row].append(statement)
    for column in (*table.own_columns(), *table.also_read):
        _take_words_off(table, column, worded)
    _find_in_blanks(table, marked)
    if table.headings:
        _find_in_headings(table, marked)
    if table.sheet.formatting.struck or table.sheet.formatting.comments:
        _find_in_formatting(table, marked)


def _otherwise(table: Table, marked: Marked, position: int, cell: Cell) -> Statement | None:
    """What a text with no mark of its own was answered to mean; or else an estimate in words."""
    if not isinstance(cell, str):
        return None
    if table.layout.is_invoiced and says_estimate(cell):
        is_reference = position == table.position("reference")
        if is_reference or about_what(table.title(position)) is About.THE_ROW:
            return Statement(cell, frozenset({Mark.ESTIMATE}), is_sure=True)
    return marked.answered(cell)


def _worded(table: Table, position: int) -> set[Cell]:
    """A column's distinct cells. In a field's own column, a bare number or date has no marks."""
    cells = cells_at(table.rows, position)
    if position not in {column.position for column in table.own_columns()}:
        return set(cells) - {""}
    texts = [cell if isinstance(cell, str) else getattr(cell, "label", "") for cell in cells]
    has_any = any(map(_WORD.match, set("".join(texts))))
    return set(compress(cells, map(_WORD.search, texts))) if has_any else set()


def _judges(table: Table) -> Iterator[tuple[int, Judge]]:
    layout, legend = table.layout, in_legend(title_of(table.texts))
    for column in table.all_columns:
        field, at = column.field, column.position
        if field == ACCOUNT and is_the_general_ledgers(table, at):
            message = f"{quoted(column.title)} is taken as an account of the general ledger."
            table.remarks.warn(Concern.UNREAD, message, table.tidy.header_row)
        elif field.holds is Holds.MARK:
            yield at, partial(_in_qualifier, field.name, layout.account)
        elif field.is_amount or field.holds is Holds.UNIT_PRICE:
            labels = {cell.label for cell in cells_at(table.rows, at) if isinstance(cell, Figure)}
            yield at, partial(_in_figure, field.name, len(labels) > 1)
        elif field == layout.when:
            yield at, _in_date
        elif field.name == layout.party:
            yield at, partial(_in_party, is_name=True)
        elif field.name == "reference":
            yield at, partial(_in_reference, layout.is_invoiced)
        elif field.name == "note":
            yield at, partial(_in_note, is_memo=True)
    for at, title in table.other_columns().items():
        words = {cell for row in table.rows if isinstance(cell := row.at(at), str)} - {""}
        said = [in_qualifier(word, SIDE.name) for word in words] if len(words) < 5 else []
        are_sides = all(s and s.is_sure for s in said) and union(s.marks for s in said if s)
        if are_sides == SIDES and about_what(title) is About.THE_ROW:
            yield at, partial(_in_qualifier, SIDE.name, "")
        else:
            yield at, partial(_in_other_column, title, layout, legend)


def _in_qualifier(qualifier: str, own_account: str, cell: Cell) -> Statement | None:
    text = text_of(cell)
    if qualifier == UNIT.name and is_number(cell):  # It is a count of units.
        return None
    if qualifier == ACCOUNT.name and _names_of(own_account) & set(text.upper().split()):
        return None
    statement = in_qualifier(text, qualifier)
    is_unknown = qualifier == ACCOUNT.name and statement and not statement.marks
    return Statement(text, field=ACCOUNT.name) if is_unknown else statement


def _names_of(code: str) -> set[str]:
    own = (each for each in STANDARD_ACCOUNTS if each.code == code)
    return {name for a in own for name in (a.code, a.principal_number, a.offset_number)}


def _in_figure(field: str, has_other_formats: bool, cell: Cell) -> Statement | None:
    label = cell.label if isinstance(cell, Figure) else _number_and_words(cell)[1]
    if label == SHOWN_NEGATIVE:
        return Statement(label, frozenset({Mark.CREDIT}))
    if label == US_LOCALE:  # Where it is the only format, it is just a dollar sign.
        return Statement(label, frozenset({Mark.USD})) if has_other_formats else None
    if not label or not _WORD.search(label) or is_number(f"1 {label}"):
        return None
    marks = wording(label).marks - {Mark.DERIVED}
    is_scaled = isinstance(cell, Figure) and cell.places < 0  # Its k only says how it is shown.
    return Statement(label, marks, bool(marks), field) if marks or not is_scaled else None


def _number_and_words(cell: Cell) -> tuple[Cell, str]:
    """The parts of "1,800.00 CR" or "US$160,000"."""
    if isinstance(cell, str) and _WORD.search(cell) and not is_number(cell):
        parts = _BESIDE_A_NUMBER.fullmatch(cell)
        if parts and wording(words := f"{parts[1]} {parts[3]}".strip()).is_plain:
            return parts[2].strip(), words
    return cell, ""


def _date_and_words(cell: Cell) -> tuple[Cell, str]:
    """The parts of "May 2012 (forecast)"."""
    parts = _AFTER_A_DATE.fullmatch(cell) if isinstance(cell, str) else None
    words = (parts[2] or parts[3]) if parts else ""
    statement = in_qualifier(words, STATUS.name) if words else None
    return (parts[1], words) if parts and statement and statement.is_sure else (cell, "")


def _take_words_off(table: Table, column: Column, worded: Callable[[int], set[Cell]]) -> None:
    if column.field == table.layout.when or column.field.is_amount:
        split = _number_and_words if column.field.is_amount else _date_and_words
        at = column.position
        if bare := {cell: parts[0] for cell in worded(at) if (parts := split(cell))[1]}:
            for row in table.rows:
                if row.at(at) in bare:
                    row.put(at, bare[row.at(at)])


def _in_date(cell: Cell) -> Statement | None:
    """What is said after a date; or in its place, such as "Balance forward"."""
    if words := _date_and_words(cell)[1]:
        return in_qualifier(words, STATUS.name)
    statement = _in_party(cell)
    return statement if statement and statement.marks & {Mark.BALANCE, Mark.TAX} else None


def _in_party(cell: Cell, is_name: bool = False) -> Statement | None:
    if not isinstance(cell, str):
        return None
    if is_name and is_month(cell):  # A pivot table puts a month's total among its suppliers.
        return Statement(cell)
    if _A_PART.match(cell):
        return Statement(cell, frozenset({Mark.VOID}), is_sure=True)
    if Mark.DERIVED in wording(cell).plain_marks:  # Such as "Variance".
        return Statement(cell)
    statement = in_text(cell, Setting.NAME)
    if statement and not statement.marks & {Mark.VOID, Mark.BALANCE, Mark.ESTIMATE, Mark.TAX}:
        return statement._replace(is_sure=False)
    return statement


def _in_reference(is_invoiced: bool, cell: Cell) -> Statement | None:
    if not isinstance(cell, str):
        return None
    if is_an_estimates_reference(cell, is_invoiced):
        return Statement(cell, frozenset({Mark.ESTIMATE}), True)
    if _A_CREDIT_NOTE.fullmatch(cell):
        return Statement(cell, frozenset({Mark.CREDIT}))
    statement = in_text(cell, Setting.NAME)
    return statement if statement and statement.marks & (STATES | {Mark.BALANCE}) else None


def _in_note(cell: Cell, is_memo: bool = False) -> Statement | None:
    """What a note says. HST as a memo may mean a row of tax; elsewhere it is a tax code."""
    statement = in_text(cell, Setting.NOTE) if isinstance(cell, str) else None
    if statement and statement.is_sure and statement.marks == {Mark.TAX}:
        return statement._replace(is_sure=False) if is_memo else None
    return statement


def _in_other_column(
    title: str, layout: Layout, legend: Mapping[str, frozenset[Mark]], cell: Cell
) -> Statement | None:
    if statement := _in_tick_box(title, cell):
        return statement
    if isinstance(cell, str) and cell in legend:
        return Statement(cell, legend[cell])
    if layout.account not in ("", cell) and cell in STANDARD_CODES:
        return Statement(text_of(cell))
    statement, about = _in_note(cell), about_what(title)
    if not statement or (about is About.NO_AMOUNT and not statement.marks & _NEVER_BY_CHANCE):
        return None
    if statement.marks == {Mark.ESTIMATE}:
        # A meter reading, say, may be an estimate in figures that are final.
        return statement if layout.is_invoiced else None
    return statement if about is About.THE_ROW else statement._replace(is_sure=False, under=title)


def is_tick_box(title: str) -> bool:
    """Whether the title says what its ticks mean."""
    return bool(wording(title).marks or _COUNTS.match(folded(title)) or title == "sign")


def _in_tick_box(title: str, cell: Cell) -> Statement | None:
    """What a tick says, in a column that is titled Void, say."""
    said = wording(title).marks & (STATES | FOREIGN | {Mark.WITH_TAX, Mark.CREDIT})
    plain = folded(text_of(cell))
    if title.casefold() == "sign":
        return Statement(plain, frozenset({Mark.CREDIT})) if plain in ("-", "−", "-1") else None
    if said == {Mark.ACTUAL} or (not said and _COUNTS.match(folded(title))):
        return Statement(f"{title} {cell}") if plain in NO and not is_number(cell) else None
    if not said:
        return None
    is_ticked = plain in YES and (said <= STATES or not is_number(cell))
    if is_ticked or (Mark.VOID in said and plain not in (*NO, "ok") and not is_number(cell)):
        return Statement(title, said, is_sure=is_ticked)
    return None


def _find_in_blanks(table: Table, marked: Marked) -> None:
    """Doubt the blanks under a currency or a unit, which may be written once for a supplier."""
    party = table.party_at
    for at in [c.position for c in table.columns.values() if c.field in (CURRENCY, UNIT)]:
        said: frozenset[Mark] = frozenset()
        for above, row in pairwise(table.rows):
            said = marks_in([text_of(above.at(at))]) - USUAL if above.at(at) else said
            is_same = party is None or row.at(party) in ("", above.at(party))
            if row.at(at) or not is_same:
                said = frozenset()
            elif said:
                marked.add(Statement(f"blank under {min(said)}", said), row)


def _find_in_headings(table: Table, marked: Marked) -> None:
    """Mark the rows under a heading. Past a further one, it is no longer sure that it holds."""
    current: list[Statement] = []
    for row in table.rows:
        if texts := title_of(table.headings.get(row, ())):
            said = (marked.settled(in_text(text, Setting.TITLE)) for text in texts)
            new = [s._replace(insists=True) for s in said if s and Mark.BALANCE not in s.marks]
            overruled = union(f for f in FAMILIES if any(f & s.marks for s in new)) | USUAL
            left = union(s.marks for s in current if s.is_sure) - overruled
            doubt = marked.settled(Statement(" ".join(texts), left)) if left else None
            current = [*new, doubt] if doubt else new
        if current:
            marked.rows[row] += current


def _find_in_formatting(table: Table, marked: Marked) -> None:
    struck, comments = table.sheet.formatting.struck, comments_on(table.sheet)
    read = (*table.own_columns(), *table.also_read)
    columns = [column for column in read if column.field.holds is not Holds.NOTE]
    titles = {at for at, labels in table.tidy.labels.items() if any(p in struck for _, p in labels)}
    for row in table.rows:
        places = dict.fromkeys(map(row.place, range(table.width)))
        for place in filter(comments.__contains__, places):
            marked.add(in_comment(comments[place]), row)
        filled = (column.position for column in columns if row.at(column.position))
        if any(at in titles or row.place(at) in struck for at in filled):
            marked.add(Statement(STRUCK), row)
