"""Which shape a sheet has."""

from ledger.intake import limits
from ledger.intake.by_words.formats import settle_turned_figures
from ledger.intake.by_words.shapes import axes
from ledger.intake.by_words.shapes.headers import Vocabulary
from ledger.intake.by_words.shapes.schedule import unfold
from ledger.intake.by_words.shapes.stacked import stacks
from ledger.intake.by_words.shapes.tidy import Tidy
from ledger.intake.cells import Row, Sheet
from ledger.intake.layout import FIGURES
from ledger.intake.values.numbers import is_text


def tidy_up(sheet: Sheet, vocabulary: Vocabulary) -> Tidy:
    """A plain table where the sheet is one, and otherwise a schedule if it is that."""
    settle_turned_figures(sheet)
    top = sheet.rows[: limits.ROWS_ABOVE_HEADER + 1]
    main = max(top, key=lambda row: (_score(row, vocabulary), _is_all_words(row)))
    stack, *deeper = stacks(sheet, main, _may_head_columns)
    for each in deeper:
        stack = each if _says_more(each, stack, vocabulary) else stack
    header = vocabulary.headers(stack.titles)[0]
    if header.missing or any(column.field.is_amount for column, _ in header.rivals):
        axis = axes.months_across(sheet, top, vocabulary) or axes.names_across(stack, vocabulary)
        if axis:
            return unfold(axis, vocabulary)
    return stack


def _score(row: Row, vocabulary: Vocabulary) -> int:
    """How much it looks like a header. A line by itself is a title, whatever words it has."""
    return vocabulary.score(row.cells) if len(row.filled()) > 1 else 0


def _is_all_words(row: Row) -> bool:
    filled = row.filled()
    return len(filled) > 2 and all(is_text(cell) for _, cell in filled)


def _may_head_columns(row: Row) -> bool:
    """Whether it is all words, and not just a line at the left, which is about the whole sheet."""
    filled = row.filled()
    is_line = len(filled) == 1 and filled[0][0] == 0
    return not is_line and all(is_text(cell) for _, cell in filled)


def _says_more(deeper: Tidy, stack: Tidy, vocabulary: Vocabulary) -> bool:
    """Whether a further row is titles too, rather than the start of the data."""
    new, old = (vocabulary.headers(each.titles)[0] for each in (deeper, stack))
    below = {at for at, title in deeper.titles.items() if title != stack.titles.get(at)}
    has_units = any(c.field.holds in FIGURES and c.position in below for c in new.candidates)
    return len(new.missing) <= len(old.missing) and (has_units or new.score > old.score)
