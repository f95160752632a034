"""The log replayed. At each close, every amount booked so far must be what the facts then give."""

from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from .facts import PARTS, Facts, first_month_moved
from .log import Command, Event, Log
from .method import TERMS, Amount, Item, Method, by_item
from .months import plus, through
from .moves import Moves
from .sign_offs import SignOffs
from .tables import ZERO, Row
from .verdict import expect

_MOVEMENTS = {
    "balance-brought-forward": "opening",
    "variance-booked": "variance",
    "inventory-moved": "inventory",
    "inventory-revalued": "revaluation",
    "balance-recovered": "recovery",
    "cost-deferred": "cost",
    "balance-disposed": "disposition",
    "approval-received": "approval",
    "collection-applied": "collection",
    "balance-adjusted": "adjustment",
    "interest-accrued": "interest",
}


class Booking(NamedTuple):
    """An amount booked in `month` for `period`."""

    month: str
    period: str
    item: Item
    value: Decimal
    operands: dict[str, Decimal]

    @property
    def is_catch_up(self) -> bool:
        return self.period != self.month


class YearEnd(NamedTuple):
    closed: Command
    adjustments: list[Booking]
    """Audited less booked, item by item."""


def total(bookings: Iterable[Booking], part: str) -> Decimal:
    return sum((booking.value for booking in bookings if booking.item.part == part), ZERO)


def usual_terms(code: str) -> dict[str, str | None]:
    return TERMS | {"rule": {"PGTVA": "unit-variance", "REDA": "cost"}.get(code, "none")}


def defined_by(event: Event) -> Row:
    """An account's definition, with the usual terms where it has none, as in format 1."""
    return {**usual_terms(event.account), **event.state["definition"]}


class Books:
    def __init__(self, log: Log) -> None:
        self.log = log
        self.first_month: str = log.settings["first_month"]
        self.chart: dict[str, Row] = {}
        self.facts = Facts(log.settings["fiscal_year_end_month"])
        self.method = Method(self.facts, self.chart, self.first_month)
        self.moves = Moves(self.facts, self.chart, self.method, self.first_month)
        self.bookings: list[Booking] = []
        self.closes: dict[str, Command] = {}
        self.sign_offs = SignOffs(self.moves, self.closes)
        self.year_ends: dict[str, YearEnd] = {}
        self.purchases_at_close: dict[str, list[Row]] = {}
        self.reversals: dict[int, Event] = {}
        """By the position of the fact that each cancels."""
        self._booked: dict[str, list[Amount]] = defaultdict(list)
        self._reached: set[str] = set()
        """The first month that each event of the command in hand can move."""
        for event in log.events:
            self._take(event)

    def accounts_in_use(self) -> list[str]:
        """The chart, less any of four standard accounts that has had no amount."""
        unused = {"PGTVA", "REDA", "GCDRVA", "RIDERS"} - {b.item.account for b in self.bookings}
        return [code for code in self.chart if code not in unused]

    def has_corrections_waiting(self) -> bool:
        periods = self._periods(max(self.closes))
        return any(self.method.amounts(each) != by_item(self._booked[each]) for each in periods)

    def _take(self, event: Event) -> None:
        is_known = event.state.get("rules_version", 1) == 1
        expect(is_known, "This script knows only version 1 of the rules.")
        if "fact" in event.state:
            self.facts.add(event)
            self._posted(event, first_month_moved(event))
        elif event.name == "fact-reversed":
            fact = self.log.at(event.state["reverses"])
            self.reversals[fact.position] = event
            self.facts.remove(fact)
            self._posted(event, first_month_moved(fact))
        elif "definition" in event.state:
            self.chart[event.account] = defined_by(event)
            self._reached.add(plus(self.first_month, -1))
        elif event.name in _MOVEMENTS:
            self._book(event)
        elif event.name == "month-signed-off":
            self.sign_offs.signed.setdefault(event.month, []).append(event.command)
        elif event.name == "month-closed":
            self._close_month(event)
        elif event.name == "year-closed":
            self._close_year(event)
        elif event.name == "command-completed":
            self._complete(event.command)

    def _posted(self, event: Event, first_moved: str) -> None:
        """Note a change to its month. What dates from before the books open is the first's."""
        month = max(event.month, self.first_month)
        self.moves.changes[month][event.command.position] = event.command
        self._reached.add(first_moved)

    def _complete(self, command: Command) -> None:
        if self._reached:
            since, self._reached = min(self._reached), set()
            self.method.forget(since)
            self.moves.compare(command, since, plus(self.first_month, len(self.closes)))
        self.moves.watch([*self.sign_offs.signed])

    def _book(self, event: Event) -> None:
        state = event.state
        names = (state["part"], state.get("order", ""), state.get("label", ""))
        item, value = Item(event.account, _MOVEMENTS[event.name], *names), Decimal(state["amount"])
        operands = {name: Decimal(text) for name, text in state["operands"].items()}
        self.bookings.append(Booking(event.month, state["period"], item, value, operands))
        self._booked[state["period"]].append((item, value))

    def _close_month(self, event: Event) -> None:
        for period in self._periods(event.month):
            when = f"for {period}, at the close of {event.month},"
            _agree(by_item(self._booked[period]), self.method.amounts(period), when)
        self.closes[event.month] = event.command
        self.purchases_at_close[event.month] = self.facts.sums("purchases", event.month)

    def _close_year(self, event: Event) -> None:
        end = event.month
        audited = [
            (Item(*(each[name] for name in Item._fields)), Decimal(each["amount"]))
            for each in event.state["audited"]
        ]
        due = (each for month in self._periods(end) for each in self.method.amounts(month).items())
        money = (each for each in due if each[0].part in PARTS)
        _agree(by_item(audited), by_item(money), f"audited at {end}")
        booked = [(b.item, -b.value) for b in self.bookings if b.month <= end]
        gaps = by_item(each for each in [*audited, *booked] if each[0].part in PARTS)
        adjustments = [Booking(end, end, item, gap, {}) for item, gap in gaps.items()]
        self.year_ends[end] = YearEnd(event.command, adjustments)

    def _periods(self, last: str) -> list[str]:
        """Every month up to `last`, from the one at whose end the opening balances stand."""
        return through(plus(self.first_month, -1), last)


def _agree(logged: dict[Item, Decimal], due: dict[Item, Decimal], when: str) -> None:
    if logged == due:
        return
    for item in [*logged, *due]:
        theirs, ours = logged.get(item, ZERO), due.get(item, ZERO)
        what = " ".join(filter(None, item))
        expect(theirs == ours, f"{what} {when} is {theirs:,f} in the log, not {ours:,f}.")
