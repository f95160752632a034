"""Who changed each month, who signed it off, and whether that still stands."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

from sqlalchemy import select

from ledger.model.months import Month
from ledger.reading import registers
from ledger.reading.view import View
from ledger.store.schema import commands, totals


class Act(NamedTuple):
    """One command's part in a month."""

    position: int
    author: str
    recorded_at: datetime
    command: str
    reason: str


class SignOffs:
    def __init__(self, view: View) -> None:
        self._view = view

    @cached_property
    def signed(self) -> dict[Month, list[Act]]:
        return self._by_month(self._view.sign_offs)

    @cached_property
    def postings(self) -> dict[Month, list[Act]]:
        """The commands that posted or reversed each month's facts.

        Opening balances, and rates from before the books open, count as the first month's.
        """
        query = select(totals.c.position, totals.c.month).distinct()
        return self._by_month(self._view.tables.read(query, _dated))

    @cached_property
    def changes(self) -> dict[Month, list[Act]]:
        """The postings, and whatever moved a month by something else that its rules read.

        That may be a rate still in force, the next month's price, or an account's terms.
        """
        posted = [(act.position, month) for month, acts in self.postings.items() for act in acts]
        moved = [(move.position, move.month) for move in self._view.moves if move.is_direct]
        return self._by_month([*posted, *moved])

    @cached_property
    def knock_ons(self) -> dict[Month, list[Act]]:
        """The commands that moved a month's amounts by changing an earlier month."""
        return self._by_month((m.position, m.month) for m in self._view.moves if not m.is_direct)

    def preparers(self, month: Month, at: int | None = None) -> list[str]:
        """Who had changed a month by a position. Opening the books is no such change."""
        acts = self.changed(month, 0, at)
        return list(dict.fromkeys(act.author for act in acts if act.command != "init"))

    def changed(self, month: Month, after: int, through: int | None = None) -> list[Act]:
        return self._between(self.changes[month], after, through)

    def voiding(self, month: Month, after: int, through: int | None = None) -> list[Act]:
        """The commands between two positions that a sign-off of the month does not outlast.

        A closed month's entries are booked, so a knock-on voids its sign-off only until the
        correction behind that is signed off. The month that books the catch-up needs its own.
        """
        close = self._view.closes.get(month)
        knock_ons = [
            act
            for act in self._between(self.knock_ons[month], after, through)
            if not (close and close.position < act.position and self._is_reviewed(act, month))
        ]
        return sorted({*self.changed(month, after, through), *knock_ons})

    def covering(self, month: Month, at: int | None = None) -> Act | None:
        """The sign-off of the month as it was at a position, made before or since."""
        at = at or self._view.position
        for signed in reversed(self.signed.get(month, ())):
            first, last = sorted((signed.position, at))
            if not self.voiding(month, first, last):
                return signed
        return None

    def covering_restated(self, month: Month) -> Act | None:
        """The sign-off that stands, if its reviewer saw the month's amounts as they restate."""
        act = self.covering(month)
        return None if act and self._between(self.knock_ons[month], act.position) else act

    def void(self) -> dict[Month, tuple[Act, Act]]:
        """For each month whose last sign-off no longer stands: that, and the latest change."""
        return {
            month: (acts[-1], changes[-1])
            for month, acts in sorted(self.signed.items())
            if (changes := self.voiding(month, acts[-1].position))
        }

    def needs_renewal(self, month: Month) -> bool:
        """Whether its sign-off is void, and no sign-off of an earlier month would restore it."""
        if month not in self.signed:
            return False
        since = self.signed[month][-1].position
        close = self._view.closes.get(month)
        unseen = self._between(self.knock_ons[month], since, close.position if close else None)
        return bool(self.changed(month, since) or unseen)

    def lacking(self, through: Month) -> Iterator[Month]:
        """The months that must be signed off, to close this one or the year that it ends."""
        view = self._view
        if not registers.policy(view).requires_sign_off:
            return
        close = view.closes.get(min(through, view.last_period))
        for month in view.settings.first_month.through(through):
            if month in self.signed:
                is_lacking = self.needs_renewal(month)
            else:
                is_corrected = self.changed(month, close.position if close else 0)
                is_lacking = month == view.open_month or bool(is_corrected)
            if is_lacking:
                yield month

    def missing(self, through: Month) -> Iterator[str]:
        for month in self.lacking(through):
            again = "a new" if month in self.signed else "a"
            yield f"{again} sign-off of {month.name}, by someone who did not post to it"

    def _is_reviewed(self, correction: Act, later: Month) -> bool:
        """Whether each month before `later` that the command changed was signed off afterwards."""
        return all(
            self._between(self.signed.get(month, ()), correction.position)
            for month in self._months_changed_by[correction.position]
            if month < later
        )

    @cached_property
    def _months_changed_by(self) -> dict[int, list[Month]]:
        months = defaultdict(list)
        for month, acts in self.changes.items():
            for act in acts:
                months[act.position].append(month)
        return months

    @cached_property
    def _acts(self) -> dict[int, Act]:
        query = select(*(commands.c[name] for name in Act._fields))
        return {act.position: act for act in self._view.tables.read(query, _act)}

    def _between(self, acts: Iterable[Act], after: int, through: int | None = None) -> list[Act]:
        return [act for act in acts if after < act.position <= (through or self._view.position)]

    def _by_month(self, places: Iterable[tuple[int, Month]]) -> dict[Month, list[Act]]:
        """Each command's position and month, as the acts of each month in the order of the log."""
        first, acts = self._view.settings.first_month, defaultdict[Month, list[Act]](list)
        for position, month in sorted({(at, max(month, first)) for at, month in places}):
            if position <= self._view.position:
                acts[month].append(self._acts[position])
        return acts


def _dated(position: int, month: str) -> tuple[int, Month]:
    return position, Month(month)


def _act(position: int, author: str, when: str, *rest: str) -> Act:
    return Act(position, author, datetime.fromisoformat(when), *rest)
