"""What a text says of the figures that it stands by, and whether that is sure enough to apply.

A text that says a mark and nothing else is applied. A mark among other words is asked about.
"""

import re
from collections.abc import Iterable
from enum import Enum, auto
from typing import NamedTuple

from ledger.intake.by_words.marks import (
    FOREIGN,
    OF_VOLUMES,
    SIDES,
    STATES,
    USUAL,
    Mark,
    state_in,
    union,
    wording,
)
from ledger.intake.by_words.shapes.titles import ACCOUNT, CURRENCY, SIDE, STATUS, UNIT
from ledger.intake.values.texts import folded

_IN_FORCE = (
    "posted, paid, unpaid, not paid, partly paid, partially paid, open, closed, approved, final, "
    "invoiced, invoice, billed, received, ok, booked, entered, cleared, reconciled, due, overdue, "
    "outstanding, awaiting payment, complete, completed, confirmed, verified, valid, active, "
    "authorised, authorized, yes, y, oui, paye, payee, a payer, approuve, approuvee, comptabilise, "
    "comptabilisee, valide, facture, recu, recue"
)
IN_FORCE = frozenset(_IN_FORCE.split(", "))
_ABBREVIATIONS: dict[str, dict[str, Mark | None]] = {
    CURRENCY.name: {
        **dict.fromkeys(("us", "u.s.", "u", "american"), Mark.USD),
        **dict.fromkeys(("ca", "can", "c", "canadian"), Mark.CAD),
        "$": None,
    },
    SIDE.name: {"d": Mark.DEBIT, "dt": Mark.DEBIT, "c": Mark.CREDIT, "ct": Mark.CREDIT},
    UNIT.name: dict.fromkeys(("$", "each", "ea", "month", "day", "days", "fixed")),
    STATUS.name: dict.fromkeys(IN_FORCE),
    ACCOUNT.name: dict.fromkeys(("all", "all accounts", "tous")),
}
"""What a word means only under a title that says what it is about. None changes nothing."""
BLANK = ("-", "–", "—", "n/a", "na")
_PHRASES = re.compile(r"[;,:()\[\]–—*]|\. | - ")
_ANYWHERE = FOREIGN | {Mark.WITH_TAX, Mark.VOID, Mark.BALANCE}
_IN_A_TITLE = OF_VOLUMES | {Mark.FORECAST, Mark.THOUSAND_DOLLARS, Mark.CENTS}
_OF_PRICES_TOO = frozenset({Mark.FORECAST, Mark.CUMULATIVE, Mark.CENTS})
_AT_THE_START = frozenset({Mark.FORECAST, Mark.CREDIT, Mark.TAX, Mark.PAYMENT})
_DEALT_WITH = re.compile(r"replac|remplac|re-?issu|\bnot? (void|cancel|a dup)")
_CONVERTED = re.compile(r"(?<!not )(?<!yet )(?<!be )\bconvert")
_DENIED = re.compile(
    r"\b(not|no|vs\.?|versus|excluding|without|net of) (a |the )?(budget|forecast|credit|void)\w*"
    r"|\b(budget|forecast|void)\w*( \w+){0,2} (excluded|omitted|owner|to follow)"
    r"|\btax (?!on\b|added)\w+|\b(prepar|review|approv|enter|check)\w+ (by|par):? \w+"
)
"""What a title or a note says is not there."""
_AMERICAN = (["us"], ["u"], ["usa"], ["american"])
"""What is left of a title such as "U.S. suppliers"."""
_DIGITS = str.maketrans("0123456789", "1" * 10)


class Setting(Enum):
    """Where a text stands, which decides how much of it is looked at."""

    NAME = auto()
    NOTE = auto()
    TITLE = auto()


class Statement(NamedTuple):
    text: str
    marks: frozenset[Mark] = frozenset()
    is_sure: bool = False
    """If not, and there are no marks, it is a word that is not known."""
    field: str = ""
    """The one field that it is about, if it is not about the whole row."""
    insists: bool = False
    """Whether it stands even against a column's title, as a comment on a figure does."""
    under: str = ""
    """The title of its column, where that is why it is in doubt."""
    because: str = ""
    """What its row does, where it is that and not the words that put it in doubt."""


def in_qualifier(text: str, qualifier: str) -> Statement | None:
    """What a cell says in a column such as Currency or Status, in which every word matters."""
    plain, words = folded(text), wording(text)
    if plain in BLANK or plain in _ABBREVIATIONS[qualifier]:
        mark = _ABBREVIATIONS[qualifier].get(plain)
        return Statement(text, frozenset({mark}), is_sure=True) if mark else None
    if qualifier == STATUS.name and (state := state_in(text)):
        return Statement(text, frozenset({state}), is_sure=True)
    return Statement(text, words.marks, is_sure=True) if _is_clear(text) else Statement(text)


def in_text(text: str, setting: Setting) -> Statement | None:
    # Most invoice numbers differ only in their digits, so one look serves them all.
    if setting is not Setting.TITLE and not wording(text.translate(_DIGITS)).marks:
        return None
    said, rest = wording(text).marks, _DENIED.sub(" ", folded(text))
    is_denied = Mark.WITH_TAX not in said and rest != folded(text)
    if _is_clear(text) and not is_denied and not _is_a_number(text, setting):
        # Outside a column of their own, CR and GJ may be short for anything.
        is_vague = setting is not Setting.TITLE and said & (SIDES | OF_VOLUMES | {Mark.PAYMENT})
        return Statement(text, said, is_sure=not is_vague)
    phrases = _PHRASES.split(rest if is_denied else text)
    marks = union(_hinted(phrase, setting) for phrase in phrases)
    # A title's "US funds, converted at 1.35" may as well say what is still to be done.
    if Mark.CAD in said or (setting is not Setting.TITLE and _CONVERTED.search(folded(text))):
        marks -= FOREIGN
    if _DEALT_WITH.search(folded(text)):
        marks -= {Mark.VOID}
    if setting is Setting.TITLE:
        marks |= _suggested(text)
    marks -= USUAL | {Mark.ESTIMATE}
    return Statement(text, marks) if marks else None


def _suggested(title: str) -> set[Mark]:
    """What a title or a heading hints at, though none of its phrases says it."""
    words, plain = wording(title), folded(title)
    is_american = words.other_words in _AMERICAN or re.search(r"american .*(dollars|funds)", plain)
    is_of_credits = re.fullmatch(r"(credit (note|memo)s?|notes? de credit)( \w+){1,3}", plain)
    hints = {Mark.USD: is_american and not words.marks, Mark.CREDIT: is_of_credits}
    return {mark for mark, is_hinted in hints.items() if is_hinted}


def in_comment(text: str) -> Statement | None:
    """What a comment says. It is on the very cell that it is about, so any mark may matter."""
    marks = wording(text).marks - USUAL - {Mark.DERIVED, Mark.ESTIMATE, Mark.TAX, Mark.PAYMENT}
    statement = in_text(text, Setting.NOTE) or (Statement(text, marks) if marks else None)
    return statement and statement._replace(insists=True)


def in_legend(texts: Iterable[str]) -> dict[str, frozenset[Mark]]:
    """The codes that a remark explains, as in "X = cancelled"."""
    pairs = (pair for text in texts for pair in re.findall(r"(\w{1,4}|\*+) ?= ?([^,;=]+)", text))
    return {code: marks for code, meant in pairs if (marks := wording(meant).marks - USUAL)}


def _is_clear(text: str) -> bool:
    words = wording(text)
    is_of_a_price = Mark.DERIVED in words.marks and Mark.CENTS not in words.marks
    return words.is_plain and not is_of_a_price and len(words.marks & STATES) < 2


def _is_a_number(text: str, setting: Setting) -> bool:
    """Whether it is a document's, as CR-1042 is. "HST 13%" and a title's year are not."""
    return setting is not Setting.TITLE and bool(re.search(r"\d(?![\d., ]*%)", wording(text).rest))


def _hinted(phrase: str, setting: Setting) -> frozenset[Mark]:
    words = wording(phrase)
    if Mark.DERIVED in words.marks:  # A price's currency and unit are not the amount's.
        return words.marks & _OF_PRICES_TOO if setting is Setting.TITLE else frozenset()
    if words.is_plain and not _is_a_number(phrase, setting):
        return words.marks
    if setting is Setting.NAME or not words.marks:
        return words.plain_marks & {Mark.VOID}
    if setting is Setting.TITLE:
        return words.marks & (_ANYWHERE | _IN_A_TITLE)
    return words.marks & (_ANYWHERE | wording(phrase.split()[0]).marks & _AT_THE_START)
