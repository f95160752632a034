"""The few things that reports need from single events, as no read table holds them.

Loading the events' classes takes longer than a report, so it is done only if need be.
"""

from typing import Any

from sqlalchemy import select

from ledger.model.gl_mapping import GlMapping
from ledger.model.kinds import Kind
from ledger.model.months import Month
from ledger.model.policy import Policy
from ledger.reading.view import View, state_of
from ledger.store import schema
from ledger.store.schema import commands
lazy from ledger.model.facts import Disposition
lazy from ledger.reading import audit_trail
lazy from ledger.reading.audit_trail import Recorded


def rider_ends(view: View) -> dict[str, Month]:
    """The last month of each order's rider."""
    ends: dict[str, Month] = {}
    for recorded in audit_trail.find(view, audit_trail.Filter(kinds=[Kind.DISPOSITIONS])):
        if isinstance(fact := recorded.fact, Disposition) and not recorded.reversed_at:
            last = Month.of(fact.effective).plus(fact.months - 1)
            ends[fact.order] = max(last, ends.get(fact.order, last))
    return ends


def acceptances(view: View) -> set[tuple[str, str, Month, str]]:
    accepted = map(state_of, view.links_of("books.finding-accepted.v1"))
    return {(each["rule"], each["account"], each["month"], each["figures"]) for each in accepted}


def reversals(view: View) -> dict[int, int | None]:
    """The position of each fact that was reversed, with that of the one which replaced it."""
    table = schema.reversals
    query = select(table.c.reverses, table.c.replaced_by).where(table.c.position <= view.position)
    return dict(view.connection.execute(query).tuples().all())


def last_tie(view: View) -> tuple[Month, int] | None:
    """The latest month reconciled, and how many differences were left in it the last time."""
    return max(ties(view).items(), default=None)


def ties(view: View) -> dict[Month, int]:
    recorded = _events_of(view, "reconcile", "reconciliation")
    return {e.month: sum(a.books != a.general_ledger for a in e.accounts) for e in recorded}


def policy(view: View) -> Policy:
    return next((each.policy for each in reversed(_events_of(view, "policy", "policy"))), Policy())


def gl_mapping(view: View) -> GlMapping | None:
    return next((each.mapping for each in reversed(_events_of(view, "mapping", "mapping"))), None)


def recorded_by(view: View, command: str, kind: str) -> list[Recorded]:
    """The events of a kind that only this command records."""
    was_run = view.connection.scalar(select(commands).where(commands.c.command == command).limit(1))
    return list(audit_trail.find(view, audit_trail.Filter(kinds=[kind]))) if was_run else []


def _events_of(view: View, command: str, kind: str) -> list[Any]:
    return [recorded.event for recorded in recorded_by(view, command, kind)]
