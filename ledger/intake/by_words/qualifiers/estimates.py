"""Estimates that say so among other words, as "Estimate - invoice to come" does."""

import re

from ledger.intake.by_words.marks import Mark, wording
from ledger.intake.values.dates import MONTH_BY_WORD
from ledger.intake.values.texts import folded

_A_MONTH = "|".join(MONTH_BY_WORD)
_NUMBERED = re.compile(
    r"(revised|updated|new) (estimate|accrual)|accr[- ]?[\d-]*"
    r"|(estimate|accrual)[- ]+([a-z]{3,9}[- ]+)?\d[\d-]*"
    rf"|est[- ]({_A_MONTH})|({_A_MONTH})[- ]est",
    re.IGNORECASE,
)
_OF_AN_ESTIMATE = re.compile(r"est|accru|provis|couru", re.IGNORECASE)
_OF_AN_INVOICE = re.compile(r"inv\.? |invoice|bill|factur", re.IGNORECASE)
"""Most cells of a long file have neither, and need no closer look."""
_BILL = r"(the |their |final |actual |supplier |vendor )*(inv(oice)?\.?|bill)"
_NOT_INVOICED = re.compile(
    rf"\b((awaiting|pending|waiting (for|on)|until) {_BILL}|no {_BILL} yet|un(billed|invoiced)"
    rf"|{_BILL} (to (come|follow)|not (yet )?(received|in)|pending|awaited|expected)"
    r"|(not (yet )?|to be )(invoiced|billed)|facture a (venir|recevoir|suivre)"
    r"|en attente de (la )?facture)(?! (approval|payment|copy))(?![a-z])"
)
_SETTLES_ONE = re.compile(
    r"\b(rev(ers\w*)?|replac\w+|remplac\w+|true\w*|clear\w*|settl\w+|releas\w+|less|was|were"
    r"|than|vs|versus|against|over|under|contre\w*|renvers\w+|previously|not an?|no est\w*)\b"
    r"|: ?\$?\d{1,3}[, ]?\d{3}|(?<!pending )(?<!awaiting )(?<!until )"
    r"\b(actual|final)\b(?! (inv\w* |bill )?to )"
)
"""A row that speaks of an estimate may be its invoice, or its reversal."""
_LATER = re.compile(r"\b((will|to) (be )?(revers|replac|true)\w*|reverses? (in|on|next)\b)[^;)]*")
"""What is yet to be done to an estimate."""
_PHRASES = re.compile(r"[;,:()\[\]–—]|\. | - ")
_A_DOCUMENT = re.compile(r"[a-z]-?\d|\d{5}|#")
_BASIS = re.compile(r" (only|per|from|based on|selon)\b.*")


def is_an_estimates_reference(text: str, is_invoiced: bool) -> bool:
    """Whether some word for an estimate stands in place of an invoice's number."""
    if _NUMBERED.fullmatch(text):
        return True
    if not (is_invoiced and _OF_AN_ESTIMATE.search(text)):
        return False
    plain = _LATER.sub("", folded(text))
    is_mentioned = wording(text).marks == {Mark.ESTIMATE} or re.match(r"(est |provisional)", plain)
    return bool(is_mentioned) and not (_SETTLES_ONE.search(plain) or _A_DOCUMENT.search(plain))


def says_estimate(text: str) -> bool:
    """Whether a phrase of it says just that, or that the invoice is still to come."""
    if not (_OF_AN_ESTIMATE.search(text) or _OF_AN_INVOICE.search(text)):
        return False
    plain = _LATER.sub("", folded(text[:500]))
    phrases = (wording(_BASIS.sub("", phrase)) for phrase in _PHRASES.split(plain))
    is_said = any(each.plain_marks == {Mark.ESTIMATE} for each in phrases)
    return bool(is_said or _NOT_INVOICED.search(plain)) and not _SETTLES_ONE.search(plain)
