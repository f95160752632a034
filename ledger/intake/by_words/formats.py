"""What the words in a workbook's number formats and comments say."""

from ledger.intake.by_words.marks import SIDES, USUAL, Mark, wording
from ledger.intake.cells import SHOWN_NEGATIVE, TWO_MARKS, Fault, Figure, Place, Sheet

_CHARACTERS_READ = 500
"""Marks are looked for only so far into a text."""
_WORDS_QUOTED = 10


def settle_turned_figures(sheet: Sheet) -> None:
    """A figure shown as a negative takes its side from its format's words, or is in doubt."""
    if not sheet.name:
        return
    for row in sheet.rows:
        for at, cell in enumerate(row.cells):
            if isinstance(cell, Figure) and cell.is_turned:
                marks = wording(cell.label).marks
                label = cell.label if marks & SIDES else SHOWN_NEGATIVE
                is_clear = marks & SIDES or marks <= USUAL
                settled = cell._replace(label=label, is_turned=False)
                row.put(at, settled if is_clear else Fault(TWO_MARKS))


def comments_on(sheet: Sheet) -> dict[Place, str]:
    comments = sheet.formatting.comments.items()
    return {place: "; ".join(map(_shortened, texts)) for place, texts in comments}


def _shortened(text: str) -> str:
    """The text; or its passages that have marks, if some are too far in to be found."""
    if len(text) <= _CHARACTERS_READ:
        return text
    words, passages = text.split(), dict[Mark, str]()
    for start in range(0, len(words), _WORDS_QUOTED // 2):
        passage = " ".join(words[start : start + _WORDS_QUOTED])
        for mark in sorted(wording(passage).marks - USUAL - {Mark.DERIVED}):
            passages.setdefault(mark, passage)
    if passages.keys() <= wording(text).marks:
        return text
    # The last words keep a passage, torn from its sentence, from being taken as sure.
    return " ... ".join([*dict.fromkeys(passages.values()), "(from a long comment)"])
