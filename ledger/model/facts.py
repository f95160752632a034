"""The facts people post. Their fields are stored in events, so they are part of the format."""

import datetime as dt
from abc import abstractmethod
from decimal import Decimal
from functools import lru_cache
from typing import Annotated, Any, ClassVar

from pydantic import BaseModel, ConfigDict, Field

from ledger.model import kinds
from ledger.model.chart import GCDRVA, GPRA, PGCVA, RIDERS
from ledger.model.kinds import RATE_FIELDS, Kind, Sum
from ledger.model.months import Month
from ledger.model.names import name_key, reference_key

LARGEST = 10**11
"""No single figure reaches this, which keeps sums exact and within the database's integers."""

Number = Annotated[Decimal, Field(gt=-LARGEST, lt=LARGEST)]
"""Intake holds money to 2 places and every other figure to 6."""
Name = Annotated[str, Field(min_length=1)]


class Model(BaseModel):
    model_config = ConfigDict(frozen=True, strict=True, extra="forbid", defer_build=True)


class Fact(Model):
    """A kind of fact is declared by its class. `tests/ledger/model` checks that it is complete."""

    summed_as: ClassVar[Any]
    """The `Sum` that it adds to, whose fields are by default its own of the same names."""
    kind: ClassVar[Kind]
    sentence: ClassVar[str]
    feeds: ClassVar[tuple[str, ...]] = ()
    """The accounts whose rules read all of its month's rows, whichever account they name."""
    one_row: ClassVar[bool] = False
    """Whether two rows with one identity are an error, rather than lines of one invoice."""
    is_actual: ClassVar[bool] = False
    """Whether it reports what happened in its month, and so cannot be known before it."""
    may_precede_books: ClassVar[bool] = False

    reference: str = ""
    note: str = ""

    @property
    def is_marked_estimate(self) -> bool:
        return bool(self.__dict__.get("estimate"))

    @abstractmethod
    def month_in(self, year_end_month: int) -> Month:
        """The month the fact belongs to, in books whose fiscal year ends as given."""

    @abstractmethod
    def identity(self) -> tuple[object, ...]:
        """Two rows of one kind are the same fact when they share this."""

    def sums(self, month: Month) -> list[Sum]:
        """What it adds to its month."""
        made = type(self).summed_as
        return [made(month, *map(self.__dict__.get, made.name_fields + made.figure_fields))]

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        if "summed_as" in vars(cls):
            cls.kind = cls.summed_as.kind
            FACTS[cls.kind] = cls


FACTS: dict[Kind, type[Fact]] = {}


class _Effective(Fact):
    one_row = True

    effective: dt.date
    """Always the first of a month."""

    def month_in(self, year_end_month: int) -> Month:
        return Month.of(self.effective)

    def identity(self) -> tuple[object, ...]:
        return (self.effective, vars(self)["account"])


class _Monthly(Fact):
    month: Month

    def month_in(self, year_end_month: int) -> Month:
        return self.month


class _Dated(Fact):
    date: dt.date

    def month_in(self, year_end_month: int) -> Month:
        return Month.of(self.date)


class Conversion(Model):
    """What an amount in Canadian dollars came from. A file that converted it may not say all."""

    amount: Number
    currency: str = ""
    exchange_rate: Number | None = None


class Invoice(_Dated):
    """A line of an invoice. It is known by its reference, or failing that by its date."""

    is_actual = True

    conversion: Conversion | None = None
    estimate: bool = False
    """Whether its file marked it as one."""

    @property
    def party(self) -> str:
        return str(getattr(self, self.party_field))

    @property
    def party_field(self) -> str:
        return str(self.summed_as.name_fields[0])

    @property
    def dollars(self) -> Decimal:
        return Decimal(getattr(self, self.summed_as.figure_fields[-1]))

    @property
    def payee(self) -> tuple[str, str]:
        """Its party and account. One party's invoices for two accounts are never confused."""
        own = self.__dict__
        return _payee(own[self.summed_as.name_fields[0]], own.get("account", ""))

    def identity(self) -> tuple[object, ...]:
        if number := reference_key(self.reference):
            return (self.payee, Month.of(self.date), number)
        return (self.payee, self.date)


@lru_cache(maxsize=4096)
def _payee(party: str, account: str) -> tuple[str, str]:
    """A long file's rows then share one."""
    return name_key(party), account


class RateOrder(_Effective):
    """Prices in $/m³. One left out stays as it was."""

    summed_as = kinds.RateSum
    sentence = "Rates from {effective}"
    may_precede_books = True

    order: str = ""
    reference_price: Number | None = None
    gpra_rate: Number | None = None
    system_gas_fee: Number | None = None
    commodity_recovery: Number | None = None
    ufg_percent: Number | None = None
    transport_reference: Number | None = None
    account: str = ""
    """Whose `transport_reference` it is, if not the PGTVA's."""

    def sums(self, month: Month) -> list[Sum]:
        values = ((rate, getattr(self, rate)) for rate in RATE_FIELDS)
        names = (self.order, self.account)
        return [kinds.RateSum(month, rate, *names, v) for rate, v in values if v is not None]


class InterestRate(_Effective):
    summed_as = kinds.InterestSum
    sentence = "Interest at {annual_rate_percent} a year from {effective}"
    may_precede_books = True

    annual_rate_percent: Number
    account: str = ""
    """Blank for the Board's rate, which holds for every account that has none of its own."""


class Purchase(Invoice):
    """Gas, or an upstream toll, by date of delivery and before HST."""

    summed_as = kinds.PurchaseSum
    sentence = "Purchase from {source} on {date}: {volume_m3} for {cost}"
    feeds = (PGCVA, GPRA)

    source: Name
    volume_m3: Number
    cost: Number
    volume_gj: Number | None = None
    """With the heat value, what `volume_m3` was worked out from, if the file gave energy."""
    heat_value_gj_per_1000m3: Number | None = None


class Sales(_Monthly):
    summed_as = kinds.SalesSum
    sentence = "Sales: throughput {throughput_m3}, direct purchase {direct_purchase_m3}"
    feeds = (GPRA,)
    is_actual = True
    one_row = True

    throughput_m3: Number
    direct_purchase_m3: Number

    def identity(self) -> tuple[object, ...]:
        return (self.month,)


class Transport(Invoice):
    summed_as = kinds.TransportSum
    sentence = "Transport by {carrier} on {date}: {volume_m3} for {cost}"

    carrier: Name
    volume_m3: Number
    cost: Number
    account: str = ""


class Expense(Invoice):
    summed_as = kinds.ExpenseSum
    sentence = "Expense of {proceeding} on {date}: {amount}"

    proceeding: Name
    amount: Number
    account: str = ""


class Variance(_Monthly):
    """A month's actual cost or revenue, and what rates were set to cover. Both are positive."""

    summed_as = kinds.VarianceSum
    sentence = "Actual {actual} against approved {approved}"
    is_actual = True
    one_row = True

    account: Name
    actual: Number
    approved: Number

    def identity(self) -> tuple[object, ...]:
        return (name_key(self.account), self.month)


class Disposition(_Effective):
    """Amounts an order approves for clearing, signed like the balances."""

    summed_as = kinds.DispositionSum
    sentence = "Disposition over {months} months: principal {principal}, interest {interest}"
    feeds = (RIDERS,)
    one_row = False

    account: Name
    principal: Number
    interest: Number
    months: Annotated[int, Field(ge=1, le=600)]
    order: Name
    from_order: str = ""
    """When the account is RIDERS: the earlier order whose remainder is being cleared."""

    def identity(self) -> tuple[object, ...]:
        return (name_key(self.account), name_key(self.order), name_key(self.from_order))


class Collection(_Monthly):
    """Money a rider took from customers; a refund is negative."""

    summed_as = kinds.CollectionSum
    sentence = "Collected {collected}"
    is_actual = True

    order: Name
    collected: Number

    def identity(self) -> tuple[object, ...]:
        return (name_key(self.order), self.month, reference_key(self.reference))


class Target(Fact):
    """What an order lets the utility recover in one fiscal year, tracked in the GCDRVA."""

    summed_as = kinds.TargetSum
    sentence = "Target for fiscal {fiscal_year}: {target}"
    feeds = (GCDRVA,)
    one_row = True

    fiscal_year: Annotated[int, Field(ge=1900, le=2999)]
    order: Name
    target: Number

    def month_in(self, year_end_month: int) -> Month:
        return Month.numbered(self.fiscal_year, year_end_month)

    def identity(self) -> tuple[object, ...]:
        return (self.fiscal_year,)


class Adjustment(_Dated):
    """A Board-ordered or manual amount, signed like the balances."""

    summed_as = kinds.AdjustmentSum
    sentence = "Adjustment on {date}: principal {principal}, interest {interest} ({reason})"

    account: Name
    principal: Number
    interest: Number
    reason: Name
    order: str = ""
    """When the account is RIDERS: the order whose balance is adjusted."""

    def identity(self) -> tuple[object, ...]:
        return (name_key(self.account), self.date, reference_key(self.reference))

    def sums(self, month: Month) -> list[Sum]:
        order = self.order if self.account == RIDERS else ""
        figures = (self.principal, self.interest)
        return [kinds.AdjustmentSum(month, self.account, order, self.reason, *figures)]


class OpeningBalance(_Monthly):
    """An account's balance at the end of the month before the books open."""

    summed_as = kinds.OpeningSum
    sentence = "Opening balance: principal {principal}, interest {interest}"
    may_precede_books = True
    one_row = True

    account: Name
    principal: Number
    interest: Number
    order: str = ""

    def identity(self) -> tuple[object, ...]:
        return (name_key(self.account), name_key(self.order))


class OpeningInventory(_Monthly):
    summed_as = kinds.InventorySum
    sentence = "Opening inventory: {inventory_m3}"
    may_precede_books = True
    one_row = True

    inventory_m3: Number

    def identity(self) -> tuple[object, ...]:
        return ()
