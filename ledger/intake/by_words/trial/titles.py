"""What the words of a column's title suggest. The figures under it may show otherwise."""

import re
from contextlib import suppress
from datetime import date, datetime
from enum import Enum, auto

from ledger.intake.cells import BadCell, Cell
from ledger.intake.layout import DateOrder, Holds
from ledger.intake.values.dates import MONTH_BY_WORD, DateReader, is_bare_month, month_of
from ledger.intake.values.texts import folded

DEBIT, CREDIT = "debit", "credit"


class Role(Enum):
    """What a title says of its figures."""

    OTHER = auto()
    """A budget, a variance or another year."""
    OPENING = auto()
    EARLIER = auto()
    """Of an earlier date: the opening balances, or else those to compare with."""
    CLOSING = auto()
    MOVEMENT = auto()
    TO_DATE = auto()
    BALANCE = auto()
    PLAIN = auto()
    UNKNOWN = auto()


_SIDES = {DEBIT: r"debit(s|eur)?|dr", CREDIT: r"credit(s|eur)?|cr"}
# Where two match, the earlier wins.
_ROLES = {
    Role.OTHER: r"budget\w*|forecast|(prior|last|previous) (fiscal )?(year|ytd)|py|ly|comparative"
    r"|variance|ecart|percent|quantity|qty|rate",
    Role.OPENING: r"open(ing)?|initiale?|beg(in|inning)?|start(ing)?|b ?f(wd)?"
    r"|(?<!carried )(forward|fwd)|ouverture|debut",
    Role.EARLIER: r"prior|previous|prev|last|anterieur|precedent|unadjusted",
    Role.CLOSING: r"clos(e|ing)|end(ing)?|finale?|fin|cloture|c ?f(wd)?|carried|adjusted"
    r"|(ytd|year to date|cumul\w*|debit|credit|dr|cr) balance|balance (ytd|debit|credit|dr|cr)"
    r"|solde (debit|credit)\w*",
    Role.BALANCE: r"balances?|bal|soldes?|^total$",
    Role.MOVEMENT: r"periode?|month(ly)?|mois|[mpq]td|mou?vements?|activity|changes?|transactions"
    r"|turnover",
    Role.TO_DATE: r"ytd|year to date|cumul\w*",
    Role.PLAIN: rf"amount|net|total|montant|{_SIDES[DEBIT]}|{_SIDES[CREDIT]}",
}
_AN_ACCOUNT = (
    r"(gl|g l|ledger|sub)? ?(account|acct|compte)s?( .*)?"
    r"|((gl|g l|ledger|nominal|code|no|number|numero|name|nom|description|libelle|d[eu]|compte) ?)+"
)
_NOT_A_NAME = r"type|class|category|currency|debits?|credits?|dr|cr|opening|balance"
_RUN_TOGETHER = re.compile(
    r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})|(?i:(?<=[a-z]{3})(?=debit|credit|balance))"
    r"|(?i:(?<=debit)(?=[a-z]td)|(?<=credit)(?=[a-z]td))"
)


def words(title: str) -> str:
    return " ".join(re.findall(r"[a-z]+", folded(_RUN_TOGETHER.sub(" ", title[:200]))))


def has(pattern: str, title: str) -> bool:
    return bool(re.search(rf"\b(?:{pattern})\b", words(title)))


def is_an_account(title: str) -> bool:
    is_named_so = re.fullmatch(_AN_ACCOUNT, words(title)) and not is_no_name(title)
    return bool(is_named_so) and role_of(title) is Role.UNKNOWN


def is_no_name(title: str) -> bool:
    return has(_NOT_A_NAME, title)


def side_of(title: str) -> str | None:
    sides = [side for side, pattern in _SIDES.items() if has(pattern, title)]
    return sides[0] if len(sides) == 1 else None


def without_side(title: str) -> str:
    side = r"(?i)d[eé]bit(s|eur)?|cr[eé]dit(s|eur)?|\b[dc]r\b\.?|(?-i:[DC]r$)"
    return re.sub(side, "", title).strip(" -_:")


def role_of(title: str) -> Role:
    if "%" in title:
        return Role.OTHER
    return next((role for role, pattern in _ROLES.items() if has(pattern, title)), Role.UNKNOWN)


def days_in(title: str) -> set[date]:
    """What the date in a title such as "Balance 30 Apr 2012 Debit" can mean."""
    parts = re.split(r"[\s()]+", without_side(title))
    dated = [p for p in parts if p[:1].isdigit() or folded(p).split("-")[0] in MONTH_BY_WORD]
    return days_meant(" ".join(dated)) if dated else set()


def days_meant(cell: Cell) -> set[date]:
    days = set()
    if is_bare_month(cell) and (month := month_of(cell)):
        return {month.last_day}
    if not isinstance(cell, str | datetime):
        return set()
    for order in DateOrder:
        with suppress(BadCell):
            days.add(DateReader(Holds.DATE, [cell], None, order)(cell))
    return {day for day in days if isinstance(day, date)}
