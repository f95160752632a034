"""How a table is described to a reader, and the options that settle what is ambiguous."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from enum import Enum, StrEnum, auto
from typing import TYPE_CHECKING

from ledger.model.chart import STANDARD_ACCOUNTS, AccountDefinition
from ledger.model.months import Month

if TYPE_CHECKING:
    from ledger.model.facts import Invoice


class Holds(Enum):
    """What a column holds: text gives `str`, dates `date` or `Month`, numbers `Decimal`."""

    TEXT = auto()
    """A name: one line, with runs of spaces made one."""
    NOTE = auto()
    """Free text, which may have several lines."""
    DATE = auto()
    MONTH = auto()
    FIRST_OF_MONTH = auto()
    """A `date` that must be the first of a month; a month alone means its first day."""
    INTEGER = auto()
    MONEY = auto()
    """Dollars, to the cent."""
    VOLUME = auto()
    UNIT_PRICE = auto()
    """Dollars per m³, to 6 places; converted if the header says cents."""
    PERCENT = auto()
    """1.47 for 1.47%."""
    NUMBER = auto()
    MARK = auto()
    """Words that say what the rest of the row means, such as USD or Void."""


TEXTS = frozenset({Holds.TEXT, Holds.NOTE})
DATES = frozenset({Holds.DATE, Holds.MONTH, Holds.FIRST_OF_MONTH})
FIGURES = frozenset(Holds) - TEXTS - DATES - {Holds.MARK}
AMOUNTS = frozenset({Holds.MONEY, Holds.VOLUME})
"""The figures that add up, and that run to thousands."""


@dataclass(frozen=True, slots=True)
class Field:
    name: str
    holds: Holds
    required: bool = True
    """If not, the column may be absent and its cells blank; both read as `None`."""
    aliases: Sequence[str] = ()
    """Everyday words for the header."""
    loose_aliases: Sequence[str] = ()
    """Vaguer words, which count only if no other column is this field."""
    likely: tuple[Decimal, Decimal] | None = None
    """For a percentage or unit price: outside this range it must be written with its unit."""
    meaning: str = ""
    """A sentence for the person filling the column in."""
    credit_is_positive: bool = False
    """For money: whether it is signed like the balances, rather than like a cost."""
    last_resorts: Sequence[str] = ()
    """Words vaguer still, which count only if no other column is this field in any way."""
    stands_for: str = ""
    """The field that this column is taken for where no other column is."""

    @property
    def is_amount(self) -> bool:
        return self.holds in AMOUNTS


@dataclass(frozen=True, slots=True)
class Layout:
    name: str
    fields: Sequence[Field]
    one_of: Sequence[str] = ()
    """Optional fields of which the header must have at least one."""
    party: str = ""
    """The field that names standing on their own belong to, as down the side of a schedule."""
    is_actual: bool = False
    """Whether its rows are what happened, so that a forecast has no place among them."""
    is_invoiced: bool = False
    """Whether a row can be an estimate, and can keep an amount in another currency."""
    account: str = ""
    """The account that all its rows go to, if they do not name their own."""
    rules: Sequence[str] = ()
    """An account that a row names must have one of these, if there are any."""
    words: str = ""
    """A pattern for what a title would call it."""
    qualifiers: Sequence[Field] = ()
    """Columns that change what a row means, besides those that any table may have."""

    @property
    def when(self) -> Field | None:
        """The field that says which month a row belongs to."""
        return next((field for field in self.fields if field.holds in DATES), None)

    @property
    def money(self) -> Field | None:
        """Its one amount of money, if it has just one."""
        amounts = [field for field in self.fields if field.holds is Holds.MONEY]
        return amounts[0] if len(amounts) == 1 else None


class DateOrder(StrEnum):
    DMY = "dmy"
    MDY = "mdy"
    YMD = "ymd"


class DecimalMark(StrEnum):
    POINT = "point"
    COMMA = "comma"


@dataclass(frozen=True, slots=True)
class ReadOptions:
    date_order: DateOrder | None = None
    decimal_mark: DecimalMark | None = None
    through: Month | None = None
    """Later months are not actuals yet."""
    year_end_month: int | None = None
    """The books' own, for a title such as "Fiscal 2024"."""
    exchange_rates: Mapping[date, Decimal] = field(default_factory=dict)
    """Canadian dollars per US dollar."""
    accounts: Sequence[AccountDefinition] = STANDARD_ACCOUNTS
    as_posted: Callable[[str, date, Decimal], Decimal | None] = lambda *_: None
    """The exchange_rate or heat_value that a day's amount was converted at, if it is posted."""
    posted_in: Callable[[Month], Iterable[Invoice]] = lambda _: ()
    """The invoices of a month that the books hold, or have reversed."""

    @staticmethod
    def of(order: str | None, mark: str | None, through: str | None = None) -> ReadOptions:
        """The options as a caller types them. A blank one is not given."""
        return ReadOptions(
            DateOrder(order) if order else None,
            DecimalMark(mark) if mark else None,
            Month.parse(through) if through else None,
        )


NO_OPTIONS = ReadOptions()
