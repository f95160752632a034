"""The kinds of fact, and what each adds to its month. The closing rules see only these sums."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from decimal import Decimal
from enum import StrEnum
from operator import attrgetter
from typing import Any, ClassVar, dataclass_transform

from ledger.model.chart import GCDRVA, PGCVA, PGTVA, REDA
from ledger.model.months import Month


class Kind(StrEnum):
    """The kinds of fact, by the names that users and the database see."""

    RATES = "rates"
    INTEREST = "interest"
    PURCHASES = "purchases"
    SALES = "sales"
    TRANSPORT = "transport"
    EXPENSES = "expenses"
    VARIANCES = "variances"
    DISPOSITIONS = "dispositions"
    COLLECTIONS = "collections"
    TARGETS = "targets"
    ADJUSTMENTS = "adjustments"
    OPENING = "opening"
    OPENING_INVENTORY = "opening-inventory"
    ESTIMATES = "estimates"
    """No fact is of this kind. It is a tally of those of other kinds that are estimates."""


RATE_FIELDS = (
    "reference_price",
    "gpra_rate",
    "system_gas_fee",
    "commodity_recovery",
    "ufg_percent",
    "transport_reference",
)


@dataclass(slots=True)
class Sum:
    """The figures of a month's facts of one kind, added up where they have the same names.

    The order of a kind's fields is part of the stored format.
    """

    kind: ClassVar[Kind]
    name_fields: ClassVar[tuple[str, ...]]
    figure_fields: ClassVar[tuple[str, ...]]
    values_of: ClassVar[Any]
    """Gives the month, the names and the figures of a sum, in one call."""
    months_reached_back: ClassVar[int] = 0
    """How many earlier months' amounts it can change."""
    names_entries: ClassVar[bool] = True
    """Whether its names go into the entries that it causes."""
    usual_account: ClassVar[str] = ""
    """The account that it moves if it names none."""
    rules: ClassVar[tuple[str, ...]] = ()
    """The general rules that read it. The account that it names must have one of them."""
    may_name_account: ClassVar[bool] = False
    """Whether its last name is an account that is usually blank, and is then not stored."""

    month: Month

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self.values_of(self)[1 : 1 + len(self.name_fields)])

    @property
    def known_as(self) -> str:
        """The source, carrier, proceeding, order, account or rate that it is for, if any."""
        return next(iter(self.names), "")

    @property
    def moves(self) -> str:
        """The code of its account, if it is one account's."""
        return getattr(self, "account", "") or self.usual_account

    @property
    def figures(self) -> tuple[Decimal, ...]:
        return tuple(self.values_of(self)[1 + len(self.name_fields) :])


SUMS: dict[Kind, Any] = {}


@dataclass_transform()
def _sum_of[S: Sum](kind: Kind) -> Callable[[type[S]], type[S]]:
    """Declare a kind's sum. Its text fields are its names, and its decimals its figures."""

    def declare(body: type[S]) -> type[S]:
        made = SUMS[kind] = dataclass(slots=True)(body)
        made.kind = kind
        made.name_fields = tuple(field.name for field in fields(made) if field.type is str)
        made.figure_fields = tuple(field.name for field in fields(made) if field.type is Decimal)
        made.values_of = attrgetter("month", *made.name_fields, *made.figure_fields)
        return made

    return declare


@_sum_of(Kind.RATES)
class RateSum(Sum):
    """One of the `RATE_FIELDS`. A price revalues the inventory of the month before it."""

    months_reached_back = 1
    names_entries = False
    rules = ("unit-variance",)
    may_name_account = True

    rate: str
    set_by_order: str
    account: str
    value: Decimal


@_sum_of(Kind.INTEREST)
class InterestSum(Sum):
    may_name_account = True

    account: str
    annual_rate_percent: Decimal


@_sum_of(Kind.PURCHASES)
class PurchaseSum(Sum):
    names_entries = False

    source: str
    volume_m3: Decimal
    cost: Decimal


@_sum_of(Kind.SALES)
class SalesSum(Sum):
    throughput_m3: Decimal
    direct_purchase_m3: Decimal


@_sum_of(Kind.TRANSPORT)
class TransportSum(Sum):
    names_entries = False
    usual_account = PGTVA
    rules = ("unit-variance",)
    may_name_account = True

    carrier: str
    account: str
    volume_m3: Decimal
    cost: Decimal


@_sum_of(Kind.EXPENSES)
class ExpenseSum(Sum):
    usual_account = REDA
    rules = ("cost",)
    may_name_account = True

    proceeding: str
    account: str
    amount: Decimal


@_sum_of(Kind.VARIANCES)
class VarianceSum(Sum):
    rules = ("cost-variance", "revenue-variance")

    account: str
    actual: Decimal
    approved: Decimal


@_sum_of(Kind.DISPOSITIONS)
class DispositionSum(Sum):
    account: str
    order: str
    from_order: str
    principal: Decimal
    interest: Decimal


@_sum_of(Kind.COLLECTIONS)
class CollectionSum(Sum):
    order: str
    collected: Decimal


@_sum_of(Kind.TARGETS)
class TargetSum(Sum):
    """A year's target. It stands in the last month, and claims that year's collections."""

    months_reached_back = 11
    usual_account = GCDRVA

    order: str
    target: Decimal


@_sum_of(Kind.ADJUSTMENTS)
class AdjustmentSum(Sum):
    account: str
    order: str
    """Blank unless the account is RIDERS."""
    why: str
    principal: Decimal
    interest: Decimal


@_sum_of(Kind.OPENING)
class OpeningSum(Sum):
    account: str
    order: str
    principal: Decimal
    interest: Decimal


@_sum_of(Kind.OPENING_INVENTORY)
class InventorySum(Sum):
    inventory_m3: Decimal


@_sum_of(Kind.ESTIMATES)
class EstimateSum(Sum):
    """Estimates of one size are kept apart, so that a later row can be seen to negate one."""

    names_entries = False

    account: str
    party: str
    size: str
    dollars: Decimal

    @staticmethod
    def of(invoiced: Sum) -> EstimateSum:
        account, dollars = invoiced.moves or PGCVA, invoiced.figures[-1]
        return EstimateSum(
            invoiced.month, account, invoiced.known_as, f"{abs(dollars):.2f}", dollars
        )
