"""The words, in English and French, that change what a figure means."""

import re
from collections.abc import Iterable
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from ledger.intake.values.dates import MONTH_BY_WORD
from ledger.intake.values.texts import folded


class Mark(StrEnum):
    CAD = "CAD"
    USD = "USD"
    EUR = "EUR"
    GBP = "GBP"
    M3 = "m3"
    THOUSAND_M3 = "thousand m3"
    GJ = "GJ"
    DTH = "Dth"
    """A dekatherm, which is an MMBtu."""
    OTHER_UNIT = "another unit"
    THOUSAND_DOLLARS = "thousand dollars"
    THOUSANDS = "thousands"
    CENTS = "cents"
    WITH_TAX = "including tax"
    BEFORE_TAX = "before tax"
    TAX = "tax"
    DEBIT = "debit"
    CREDIT = "credit"
    ACTUAL = "actual"
    ESTIMATE = "estimate"
    FORECAST = "forecast"
    VOID = "void"
    BALANCE = "balance forward"
    PAYMENT = "a payment"
    TOLL = "toll"
    """A charge on gas that another row counts. Only an answer gives this mark."""
    OPPOSITE = "opposite"
    """Amounts whose signs are to be turned. Only an answer gives this one too."""
    CUMULATIVE = "running totals"
    DERIVED = "derived"
    """A price, an average or a running figure, which is not the month's own amount."""


CURRENCIES = frozenset({Mark.CAD, Mark.USD, Mark.EUR, Mark.GBP})
FOREIGN = CURRENCIES - {Mark.CAD}
UNITS = frozenset({Mark.M3, Mark.THOUSAND_M3, Mark.GJ, Mark.DTH, Mark.OTHER_UNIT})
SIDES = frozenset({Mark.DEBIT, Mark.CREDIT})
STATES = frozenset({Mark.ACTUAL, Mark.ESTIMATE, Mark.FORECAST, Mark.VOID})
OF_MONEY = (
    CURRENCIES | SIDES | {Mark.THOUSAND_DOLLARS, Mark.THOUSANDS, Mark.WITH_TAX, Mark.BEFORE_TAX}
)
OF_VOLUMES = UNITS | {Mark.THOUSANDS}
FAMILIES = (CURRENCIES, OF_VOLUMES, STATES, SIDES)
USUAL = frozenset({Mark.CAD, Mark.M3, Mark.BEFORE_TAX, Mark.ACTUAL})
"""What a figure with no mark is taken to be."""

_TAX = r"(?:(?:[hgpq]\.?s\.?t\.?|tps|tv[hq]|itcs?|cti|(?:harmoni[sz]ed )?(?:sales )?tax(?:es)?)/?)+"
_M3 = r"(?:m3|cubic met(?:re|er)s?|metres? cubes?)"
_THOUSANDS = r"(?:'?000'?s?|thousands?|milliers?)"
# Where two could match at one place, the earlier wins.
_PATTERNS = {
    Mark.BALANCE: r"(?:balance|bal\.?) (?:brought |carried )?(?:forward|fwd|[bc]/[fd])|[bc]/fwd"
    r"|(?:brought|carried) (?:forward|fwd|over)(?: from)?"
    r"|report(?: du mois precedent|(?= d[eu] | d'))"
    r"|(?:opening|closing|beginning|ending|previous) balance"
    r"|solde (?:reporte|anterieur|precedent|initial|final|d'ouverture|de cloture)|a reporter",
    Mark.CUMULATIVE: r"y-?t-?d|year.to.date|cumulati\w+|cumul|running",
    Mark.DERIVED: rf"(?:per |par |/ ?)(?:(?:10 ?3 ?|1,?000 ?)?{_M3}|gj|mcf|mmbtu|dth|unit|day)"
    r"|prices?|prix|rates?(?! ?[a-z]?\d| class)|taux|unit (?:cost|price)|unitaire|average|avg"
    r"|moyen(?:ne)?|variances?|ecart|difference|per (?:the )?(?:g/?l|general ledger|books)"
    r"|(?:prior|last|previous) (?:year|month|ytd)|an dernier|percent|share|balance|solde|wacog",
    Mark.THOUSAND_M3: rf"(?:10 ?3|e3|1[, ]?000s?|{_THOUSANDS})(?: of| de)? ?{_M3}|dam3",
    Mark.THOUSAND_DOLLARS: rf"\$ ?(?:k|{_THOUSANDS})|(?:k|{_THOUSANDS}) ?\$"
    r"|(?:thousands of|milliers de) (?:dollars|\$)"
    r"|(?:\$|dollars?)(?: figures| amounts)?(?: are)? in thousands",
    Mark.THOUSANDS: rf"(?<![\d,.])(?<!\d ){_THOUSANDS}",
    Mark.CENTS: r"¢|cents",
    Mark.USD: r"usd|u\.?s\.? ?(?:\$|dollars?|funds|currency)|\$ ?u\.?s\.?|american dollars?"
    r"|u\$|greenbacks?|(?:dollars?|devises?) (?:americaine?s?|us)",
    Mark.CAD: r"(?:can|cdn|ca|c) ?\$|\$ ?(?:cad|can|cdn|ca)|cad|cdn|canadian (?:dollars?|funds|\$)"
    r"|dollars? canadiens?|(?:home|base|functional) currency",
    Mark.EUR: r"eur|euros?|€",
    Mark.GBP: r"gbp|£|pounds? sterling",
    Mark.M3: _M3,
    Mark.GJ: r"gjs?|gigajoules?",
    Mark.DTH: r"dths?|de[ck]atherms?|mm ?btus?",
    Mark.OTHER_UNIT: r"m?mcf|ccf|mdth|therms?|[tm]j|[km]wh|cubic feet|millions?|106 ?m3|e6m3",
    Mark.BEFORE_TAX: rf"(?:before|excl?\.?|exclud\w+|ex\.?|net of|plus|pre|avant|hors|sans|no)"
    rf"[- ]?{_TAX}|{_TAX} (?:excluded|extra|exempt|not included|en sus)|net|sub-?total|ht"
    rf"|(?:do(?:es)? )?not includ\w+ (?:[\d.,]+ ?% )?{_TAX}",
    Mark.WITH_TAX: rf"(?:incl?\.?|includ\w+|inclusive of|with|after|avec|apres|incluant)"
    rf"(?: (?:the|of|la|les|all|applicable|[\d.,]+ ?%))* ?{_TAX}"
    rf"|{_TAX}(?: (?:is|are|at|of|est|de|[\d.,]+ ?%))*[- ](?:incl\w*\.?|in|comprises?)|ttc|gross"
    rf"|{_TAX} added(?! (?:on|later|at|when))",
    Mark.TAX: rf"{_TAX}(?: claimed)?",
    Mark.CREDIT: r"cr\.?|credits?(?! card| terms| limit)(?: notes?| memos?)?|notes? de credit|avoir"
    r"|(?<!.)(?:c[nm]|crn|c/n)(?!.)|refunds?|less|moins"
    r"|(?<!.)(?:sell|sold|resold|resale|revente|return(?:ed)?)(?!.)",
    Mark.PAYMENT: r"payments?(?: on account)?|pmt|paiements?|(?:eft )?remittance"
    r"|(?:chq|cheque|eft) ?#? ?\d+",
    Mark.DEBIT: r"dr\.?|debits?",
    Mark.VOID: r"void(?:ed)?|cancell?ed|annulee?s?|deleted|superseded|duplicate|doublon|rejected"
    r"|excluded?|omit|do not (?:post|use|pay|book|include)|ne pas (?:comptabiliser|utiliser)"
    r"|(?:entered|keyed|posted|booked|billed) twice|leave (?:it )?out|en double|a exclure",
    Mark.FORECAST: r"forecast(?:ed|s)?|fcst|budget(?:ed|s|ee?s?)?|projected|projections?"
    r"|(?<!.)plan(?!.)|per plan|planned|outlook|previsions?|previsionnel(?:le)?s?|prevue?s?"
    r"|(?:weather[- ])?normali[sz]e[ed]?s?|pro[- ]?forma",
    Mark.ESTIMATE: r"estimat(?:ed?|es|ions?)|est\.|(?<!.)est(?!.)|estimee?s?|accruals?|accrued?"
    r"|provisions?|courus?",
    Mark.ACTUAL: r"actuals?|act\.?|reel(?:le)?s?",
}
_MARKS = list(_PATTERNS)
_EITHER = "|".join(f"({pattern})" for pattern in _PATTERNS.values())
_ANY_MARK = re.compile(rf"(?:(?<![a-z])|(?![a-z]))(?:{_EITHER})(?![a-z])")
_STATE_BY_LETTERS = {
    **dict.fromkeys(("a", "r"), Mark.ACTUAL),
    **dict.fromkeys(("f", "fc", "b", "bud", "proj"), Mark.FORECAST),
    **dict.fromkeys(("e", "est"), Mark.ESTIMATE),
}
_FILLER = frozenset([
    "a", "all", "amount", "amounts", "and", "are", "at", "bill", "by", "cost", "costs",
    "cout", "couts", "d", "data", "de", "delivered", "des", "dollars", "du", "en", "equiv",
    "equivalent", "expressed", "figures", "fiscal", "for", "fy", "gas", "gaz", "in", "invoice",
    "invoiced", "invoices", "is", "les", "monthly", "montant", "montants", "natural", "note", "of",
    "only", "purchase", "purchased", "purchases", "achats", "quantities", "s", "sales", "shown",
    "sont", "stated", "supplier", "suppliers", "the", "total", "tous", "unit", "units", "values",
    "vendor", "ventes", "volume", "volumes", "weighted", "currency", "devise", "billed", "facture",
    "qram",
])  # fmt: skip


class Wording(NamedTuple):
    marks: frozenset[Mark]
    rest: str
    """The text without its marks."""

    @property
    def other_words(self) -> list[str]:
        words = re.findall(r"[a-z]+", self.rest)
        return [word for word in words if word not in _FILLER and word not in MONTH_BY_WORD]

    @property
    def is_plain(self) -> bool:
        """Whether it says its marks and nothing else, as "All amounts in US dollars" does."""
        return bool(self.marks) and not self.other_words

    @property
    def plain_marks(self) -> frozenset[Mark]:
        return self.marks if self.is_plain else frozenset()


@lru_cache(maxsize=8192)
def wording(text: str) -> Wording:
    plain = folded(text[:500])
    marks = frozenset(_MARKS[(found.lastindex or 0) - 1] for found in _ANY_MARK.finditer(plain))
    if Mark.CUMULATIVE in marks:
        marks |= {Mark.DERIVED}
    return Wording(marks, _ANY_MARK.sub(" ", plain) if marks else plain)


def state_in(text: str) -> Mark | None:
    """Whether figures are actual, by a text that can say nothing else, where a letter will do."""
    states = wording(text).plain_marks
    is_one = len(states) == 1 and states <= STATES
    return next(iter(states)) if is_one else _STATE_BY_LETTERS.get(folded(text).strip("(). "))


def marks_in(texts: Iterable[str]) -> frozenset[Mark]:
    return union(wording(text).marks for text in texts)


def union(sets: Iterable[frozenset[Mark]]) -> frozenset[Mark]:
    return frozenset[Mark]().union(*sets)
