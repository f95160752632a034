"""The log as what people did: one entry a command."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import NamedTuple

from ledger.accounts.aggregate import FactPosted, FactReversed
from ledger.model.months import Month, period
from ledger.reading import audit_trail
from ledger.reading.audit_trail import Command, Filter
from ledger.reading.view import View
from projections.audit.log import events_table
from projections.audit.wording import describe
from projections.render.cells import counted
from projections.report import Table

_MOST_EVENTS = 8


class HistoryEntry(NamedTuple):
    command: Command
    when: datetime
    headline: str
    events: Table
    """The first few."""
    more: int
    """How many events follow those."""


def history(view: View, commands: Sequence[Command]) -> Iterator[HistoryEntry]:
    closed = {end.position: month for month, end in view.closes.items()}
    for command in commands:
        own = Filter(after=command.first_position - 1, before=command.position)
        first = list(audit_trail.find(view, own, _MOST_EVENTS))
        match command.name, first[0].event:
            case "reverse", FactReversed(reverses=position) if len(first) == 1:
                headline = f"Reversed: {describe(audit_trail.event_at(view, position).event)}"
            case "post" | "reverse" | "reinstate", event:
                headline = _changes(view, command) or describe(event)
            case "close-month", _:
                headline = f"Closed {closed[command.position].name}"
            case _, event:
                headline = describe(event)
        more = command.position - command.first_position - len(first)
        when = view.settings.local(command.recorded_at)
        yield HistoryEntry(command, when, headline, events_table(view, first), more)


def _changes(view: View, command: Command) -> str:
    """Such as "Posted purchases (4), sales (1) for May 2012, replacing 1 fact"."""
    posted, months, reversed_ = Counter[str](), list[Month](), 0
    for event, month, count in audit_trail.tally(view, command):
        if issubclass(event, FactPosted):
            posted[str(event.kind)] += count
            months.append(Month(month))
        elif event is FactReversed:
            reversed_ += count
    facts = counted(reversed_, "fact")
    if not posted:
        return f"Reversed {facts}" if reversed_ else ""
    what = ", ".join(f"{kind} ({count:,})" for kind, count in posted.items())
    replacing = f", replacing {facts}" if reversed_ else ""
    return f"Posted {what} for {period(min(months), max(months))}{replacing}"
