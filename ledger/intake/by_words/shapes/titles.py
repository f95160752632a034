"""The field that a column's title means."""

import re
from collections.abc import Iterator
from enum import IntEnum, auto
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from ledger.intake.by_words.marks import (
    CURRENCIES,
    OF_MONEY,
    OF_VOLUMES,
    SIDES,
    UNITS,
    Mark,
    marks_in,
    wording,
)
from ledger.intake.layout import AMOUNTS, DATES, FIGURES, Field, Holds, Layout
from ledger.intake.values.texts import folded

Title = tuple[str, ...]
"""The parts of a title from the top down. Most have one."""
MONTHS, NAMES = ("(months)",), ("(names)",)
"""The titles of columns that a shape makes from a schedule's edges."""

CURRENCY = Field(
    "currency", Holds.MARK, False,
    ("curr", "cur", "ccy", "currency code", "invoice currency", "billing currency",
     "funds", "devise", "monnaie"),
)  # fmt: skip
SIDE = Field("side", Holds.MARK, False, ("dr cr", "cr dr", "debit credit", "dc", "d/c", "sens"))
UNIT = Field("unit", Holds.MARK, False, ("uom", "unit of measure", "unité", "volume unit"))
STATUS = Field(
    "status", Holds.MARK, False,
    ("état", "statut", "act fcst", "actual forecast", "actual budget", "actual estimate", "act est",
     "a f", "a e", "scenario", "invoice status", "include", "réel prévision"),
)  # fmt: skip
ACCOUNT = Field("account", Holds.MARK, False, ("account code", "deferral account", "compte"))
YEAR = Field("year", Holds.NOTE, False, ("calendar year", "année"))
EXCHANGE_RATE = Field(
    "exchange_rate", Holds.NUMBER, False,
    ("fx", "fx rate", "exch rate", "forex", "conversion rate", "cad per usd", "usd cad",
     "usd cad rate", "usd rate", "usd exchange rate", "exchange rate usd cad", "fx usd cad",
     "fx rate usd cad", "exchange rate cad per usd", "taux de change", "cours"),
)  # fmt: skip
HEAT_VALUE = Field(
    "heat_value", Holds.NUMBER, False,
    tuple(
        f"{name} {unit}"
        for name in ("heat value", "heating value", "heat content", "pouvoir calorifique")
        for unit in ("", "MJ/m³", "GJ/10³m³", "GJ per 1000 m³", "GJ per 1,000 m³")
    ),
)  # fmt: skip
INCLUDED_TAX = Field("included_tax", Holds.MONEY, False)

_SYMBOLS = str.maketrans({"#": " number ", "%": " percent ", "$": " dollars ", "¢": " cents "})
_SYNONYMS = {
    "no": "number", "num": "number", "nbr": "number", "numero": "number",
    "pct": "percent", "cad": "dollars", "cdn": "dollars", "dollar": "dollars",
    "cent": "cents", "c": "cents", "vol": "volume", "amt": "amount", "qty": "quantity",
    "per": "", "par": "", "in": "", "en": "", "of": "", "de": "", "du": "", "d": "",
}  # fmt: skip
_UNITS = {
    Holds.MONEY: ("$", "before HST", "before tax", "before HST $", "excl HST", "excl HST $"),
    Holds.UNIT_PRICE: ("$", "$ m3", "m3", "cents", "cents m3"),
    Holds.PERCENT: ("%", "% year"),
    **dict.fromkeys(DATES, ("yyyy-mm-dd", "yyyy-mm")),
}
"""A title may end with the unit that its field is kept in."""
_EXTRA_WORDS = re.compile(
    r"\b(total|gas|gaz|natural|purchased?s?|delivered|billed|invoiced?|monthly|end(ed|ing)|equiv(alent)?"
    r"|achete|livre|facture|s)\b|\(\d\)|\([dmyja/ -]+\)|\*"
)


class Rank(IntEnum):
    """How surely a title means a field. The surest column is the one that is read."""

    ANSWERED = auto()
    PLAIN = auto()
    LOOSE = auto()
    QUALIFIED = auto()
    """Known once a currency, a unit or the like is taken out."""
    GUESSED = auto()
    """Known only once other words are taken out too."""


class Column(NamedTuple):
    position: int
    title: str
    field: Field
    rank: Rank = Rank.PLAIN
    marks: frozenset[Mark] = frozenset()
    in_cents: bool = False


@lru_cache(maxsize=4096)
def title_key(title: str) -> str:
    """What is left of a title without case, accents, spacing, punctuation and small words."""
    plain = folded(title[:200].replace("°", "o")).translate(_SYMBOLS)
    plain = re.sub(r"cubic met(re|er)s?|metres? cubes?", "m3", plain)
    plain = re.sub(r"(?<=interest rate) \(per the .*", "", plain)  # The Board names its source.
    plain = re.sub(r"^(billed|invoiced) in\W*$", "currency", plain)  # Without "in", it is not.
    plain = re.sub(r"^\W*(usd[ (]+dollars|dollars[ (]+usd)\W*$", "usd", plain)  # No rate: "USD$".
    key = "".join(_SYNONYMS.get(word, word) for word in re.findall(r"[^\W_]+", plain))
    return re.sub(r"(dollars|percent)\1", r"\1", key)


def is_title_of_months(title: str) -> bool:
    return re.search("month|mois|period", title_key(title)) is not None


def _qualifiers_of(layout: Layout) -> list[Field]:
    """The columns that could change what a row of this layout means."""
    holds = {field.holds for field in layout.fields}
    in_m3 = any(field.name.endswith("_m3") for field in layout.fields)
    is_wanted = [
        (STATUS, True),
        (YEAR, layout.when),
        (ACCOUNT, layout.is_actual),
        (CURRENCY, holds & {Holds.MONEY, Holds.UNIT_PRICE}),
        (SIDE, Holds.MONEY in holds),
        (EXCHANGE_RATE, Holds.MONEY in holds),
        (INCLUDED_TAX, layout.money),
        (UNIT, in_m3),
        (HEAT_VALUE, in_m3),
    ]
    wanted = [field for field, applies in is_wanted if applies]
    own = {field.name for field in layout.fields}
    return [field for field in (*wanted, *layout.qualifiers) if field.name not in own]


class Titles:
    """The titles of one layout."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.fields = {field.name: field for field in (*layout.fields, *_qualifiers_of(layout))}
        self._known: dict[str, Column] = {}
        for fields in (_qualifiers_of(layout), layout.fields):
            for field in fields:
                self._known.update(_spellings(field))
            # A field's own name outranks another field's everyday word.
            self._known |= {title_key(field.name): Column(0, "", field) for field in fields}
        self.column = lru_cache(maxsize=4096)(self._column)

    def _column(self, title: Title) -> Column | None:
        """The column that a title would be, but for its position."""
        text, layout = " ".join(title), self.layout
        if title in (MONTHS, NAMES):
            field = layout.when if title == MONTHS else self.fields.get(layout.party)
            return Column(0, text, field, Rank.LOOSE) if field else None
        marks = marks_in(title)
        if len(title) == 1 and (known := self._known.get(title_key(text))):
            return known._replace(title=text, marks=marks & marks_of(known.field))
        barred = {Mark.DERIVED, Mark.VOID, Mark.BALANCE, Mark.TAX}
        if layout.is_actual:
            barred.add(Mark.FORECAST)
        for parts in _readings(title):
            known = self._match(" ".join(parts))
            # "Volume" over "10³m³" is as sure a title as "Volume" is.
            if known and known.rank > Rank.LOOSE and len(parts) > 1:
                first = self._match(parts[0])
                known = first if first and first.field == known.field else known
            if known:
                applicable, holds = marks_of(known.field), known.field.holds
                below = marks_in(title[title.index(parts[-1]) + 1 :]) - applicable - {Mark.ACTUAL}
                is_other = marks & barred if holds in AMOUNTS else marks & barred & {Mark.FORECAST}
                if is_other and holds in FIGURES:
                    return None
                if not below:
                    is_under_cents = Mark.CENTS in marks and "$" not in title[-1]
                    in_cents = known.in_cents or (holds is Holds.UNIT_PRICE and is_under_cents)
                    return known._replace(title=text, marks=marks & applicable, in_cents=in_cents)
        return None

    def _match(self, text: str) -> Column | None:
        if known := self._known.get(title_key(text)):
            return known
        marks, rest = wording(re.sub(r"(?i)^(less|moins)\b", "", text))
        for rank, words in ((Rank.QUALIFIED, rest), (Rank.GUESSED, _EXTRA_WORDS.sub(" ", rest))):
            key = title_key(words)
            known = self._known.get(key) or self._known.get(re.sub(r"s(dollars)?$", "", key))
            field = known.field if known else self._implied(key, marks, text)
            if field and marks <= marks_of(field) | {Mark.ACTUAL, Mark.FORECAST}:
                return Column(0, "", field, rank, in_cents=bool(known and known.in_cents))
        return None

    def _implied(self, key: str, marks: frozenset[Mark], text: str) -> Field | None:
        """The field that a currency, a side or a unit alone stands for."""
        if "?" in text:  # Such as "US$?", over ticks.
            return None
        if key in ("", "dollars") and (marks & (CURRENCIES | SIDES) or "$" in text):
            return self.layout.money
        return self.fields.get("volume_m3") if not key and marks & UNITS else None


def _readings(title: Title) -> Iterator[Title]:
    """Its parts, less those above that may be a group's and those below that may be a unit."""
    for start in range(len(title)):
        parts = title[start:]
        yield parts
        while len(parts) > 1 and (wording(parts[-1]).is_plain or parts[-1].strip("()") == "$"):
            yield (parts := parts[:-1])


def marks_of(field: Field) -> frozenset[Mark]:
    """The marks that can be applied to it."""
    if field.holds is Holds.MONEY:
        return OF_MONEY | {Mark.ESTIMATE}
    if field.name.endswith("_m3"):
        return OF_VOLUMES | {Mark.ESTIMATE}
    return frozenset({Mark.GJ}) if field.name.endswith("_gj") else frozenset()


def _spellings(field: Field) -> Iterator[tuple[str, Column]]:
    stem = re.sub(r"_(m3|percent|per_m3)$", "", field.name)
    ranks = {
        Rank.GUESSED: field.last_resorts,
        Rank.LOOSE: field.loose_aliases,
        Rank.PLAIN: (stem, *field.aliases),
    }
    units = ("m3",) if field.name.endswith("_m3") else ()
    for rank, words in ranks.items():
        for word, unit in product(words, ("", *units, *_UNITS.get(field.holds, ()))):
            if key := title_key(f"{word} {unit}"):
                yield key, Column(0, "", field, rank, in_cents="cents" in f"{word} {unit}")
