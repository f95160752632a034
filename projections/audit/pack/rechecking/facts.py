"""The facts in force, and their sums by month."""

from collections import defaultdict
from decimal import Decimal
from typing import Any, NamedTuple

from .log import Event
from .months import plus, through
from .tables import ZERO, Row


class Kind(NamedTuple):
    name: str
    summed_by: tuple[str, ...] = ()
    figures: tuple[str, ...] = ()
    account: str = ""
    """The account of a fact that names none."""


PARTS = ("principal", "interest")
KINDS = {
    "rates-ordered": Kind("rates"),
    "interest-rate-set": Kind("interest"),
    "gas-purchased": Kind("purchases", ("source", "account"), ("volume_m3", "cost"), "PGCVA"),
    "gas-sold": Kind("sales", (), ("throughput_m3", "direct_purchase_m3")),
    "gas-transported": Kind("transport", ("carrier", "account"), ("volume_m3", "cost"), "PGTVA"),
    "expense-incurred": Kind("expenses", ("proceeding", "account"), ("amount",), "REDA"),
    "variance-stated": Kind("variances", ("account",), ("actual", "approved")),
    "disposition-ordered": Kind("dispositions", ("account", "order", "from_order"), PARTS),
    "amount-collected": Kind("collections", ("order",), ("collected",)),
    "target-set": Kind("targets", ("order",), ("target",)),
    "adjustment-made": Kind("adjustments", ("account", "order", "reason"), PARTS),
    "opening-balance-stated": Kind("opening", ("account", "order"), PARTS),
    "opening-inventory-stated": Kind("opening-inventory", (), ("inventory_m3",)),
}
"""By the name in their topic."""
_BY_NAME = {kind.name: kind for kind in KINDS.values()}
_INVOICES = ("purchases", "transport", "expenses")


def row_of(fact: Event) -> Row:
    """What a fact says, with its account and month. An invoice also has `party` and `dollars`."""
    kind = KINDS[fact.name]
    row = {"account": kind.account, **fact.state["fact"], "month": fact.month}
    if kind.name in _INVOICES:
        row |= {"party": row[kind.summed_by[0]], "dollars": Decimal(row[kind.figures[-1]])}
    return row


def first_month_moved(fact: Event) -> str:
    """Its own, except that a price revalues the month before, and a target covers a year."""
    if "reference_price" in fact.state["fact"]:
        return plus(fact.month, -1)
    return plus(fact.month, -11) if fact.name == "target-set" else fact.month


class Facts:
    def __init__(self, year_end_month: int) -> None:
        self._year_end_month = year_end_month
        self._by_kind: dict[str, dict[str, dict[int, Row]]] = defaultdict(dict)

    def add(self, fact: Event) -> None:
        by_month = self._by_kind[KINDS[fact.name].name]
        by_month.setdefault(fact.month, {})[fact.position] = row_of(fact)

    def remove(self, fact: Event) -> None:
        del self._by_kind[KINDS[fact.name].name][fact.month][fact.position]

    def months_with(self, kind: str) -> list[str]:
        return [month for month, rows in self._by_kind[kind].items() if rows]

    def rows(self, kind: str, month: str = "") -> list[Row]:
        """Each fact of that month, or of every month."""
        by_month = self._by_kind[kind]
        months = [month] if month else sorted(by_month)
        return [row for each in months for row in by_month.get(each, {}).values()]

    def sums(self, kind: str, month: str = "") -> list[Row]:
        """Those of one month and the same names are added together, and sorted by both."""
        names, figures = ("month", *_BY_NAME[kind].summed_by), _BY_NAME[kind].figures
        sums: dict[tuple[str, ...], dict[str, Any]] = {}
        for row in self.rows(kind, month):
            key = tuple(row.get(name, "") for name in names)
            summed = sums.setdefault(key, dict(zip(names, key, strict=True)))
            for figure in figures:
                summed[figure] = summed.get(figure, ZERO) + Decimal(row[figure])
        return [sums[key] for key in sorted(sums)]

    def total(self, kind: str, month: str, figure: str, **only: str) -> Decimal:
        rows = (row for row in self.rows(kind, month) if only.items() <= row.items())
        return sum((Decimal(row[figure]) for row in rows), ZERO)

    def rate(self, name: str, month: str, account: str = "") -> Any:
        """The latest that had taken effect, or None."""
        rows = self.rows("interest" if name == "annual_rate_percent" else "rates")
        own = [r for r in rows if name in r and r["account"] == account and r["month"] <= month]
        return Decimal(own[-1][name]) if own else None

    def year_end(self, month: str) -> str:
        return plus(month, (self._year_end_month - int(month[5:])) % 12)

    def target(self, month: str) -> Row | None:
        """That of the month's fiscal year."""
        return next(iter(self.sums("targets", self.year_end(month))), None)

    def collected_toward(self, target: Row, last: str) -> Decimal:
        months, order = through(plus(target["month"], -11), last), target["order"]
        return sum((self.total("collections", m, "collected", order=order) for m in months), ZERO)

    def rider_collections(self, month: str = "") -> list[Row]:
        """Those that do not count toward a target."""
        return [
            each
            for each in self.sums("collections", month)
            if each["order"] != (self.target(each["month"]) or {}).get("order")
        ]

    def rider_ends(self) -> dict[str, str]:
        ends: dict[str, str] = {}
        for row in self.rows("dispositions"):
            last = plus(row["month"], row["months"] - 1)
            ends[row["order"]] = max(last, ends.get(row["order"], last))
        return ends

    def estimates(self) -> list[Row]:
        """Those that no later row has negated."""
        standing: list[Row] = []
        for each in self.estimate_sums():
            negated = {**each, "dollars": -each["dollars"]}
            if opposite := [old for old in standing if old == negated | {"month": old["month"]}]:
                standing.remove(opposite[0])
            elif each["dollars"]:
                standing.append(each)
        return standing

    def estimate_sums(self) -> list[Row]:
        """The facts that are marked as estimates, summed by month, account, party and size."""
        sums: dict[tuple[str, str, str, str], Decimal] = defaultdict(Decimal)
        for row in (row for kind in _INVOICES for row in self.rows(kind) if row.get("estimate")):
            size = f"{abs(row['dollars']):.2f}"
            sums[row["month"], row["account"], row["party"], size] += row["dollars"]
        return [
            {"month": month, "account": account, "party": party, "size": size, "dollars": dollars}
            for (month, account, party, size), dollars in sorted(sums.items())
        ]
