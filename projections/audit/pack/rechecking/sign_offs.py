"""Who changed each month, who signed it off, and whether that still stands."""

from collections.abc import Iterable
from math import inf

from .log import Command
from .moves import Moves


class SignOffs:
    """`after`, `through` and `at` are positions in the log."""

    def __init__(self, moves: Moves, closes: dict[str, Command]) -> None:
        self._moves, self._closes = moves, closes
        self.signed: dict[str, list[Command]] = {}
        """By month."""

    def changed(self, month: str, after: float = 0, through: float = inf) -> list[Command]:
        return _between(self._moves.changes[month].values(), after, through)

    def corrected(self, last: str, after: int, through: int) -> list[str]:
        """The closed months up to `last` that were changed between two positions."""
        return [m for m in self._closes if m <= last and self.changed(m, after, through)]

    def preparers(self, months: list[str], at: float = inf) -> str:
        changes = (each for month in months for each in self.changed(month, through=at))
        return "; ".join(dict.fromkeys(each.author for each in changes if each.name != "init"))

    def voiding(self, month: str, after: float, through: float = inf) -> list[Command]:
        """The commands that void a sign-off of the month.

        A knock-on after the month's close counts only until the correction is itself signed off.
        """
        knock_ons = [
            each
            for each in _between(self._moves.knock_ons[month].values(), after, through)
            if each.position <= self._closed_at(month) or not self._is_reviewed(each, month)
        ]
        every = [*self.changed(month, after, through), *knock_ons]
        return sorted(every, key=lambda each: each.position)

    def needs_renewal(self, month: str) -> bool:
        """Whether no sign-off of an earlier month would restore its last."""
        since, knock_ons = self.signed[month][-1].position, self._moves.knock_ons[month].values()
        return any(self.changed(month, since) + _between(knock_ons, since, self._closed_at(month)))

    def covering(self, month: str, at: float = inf) -> Command | None:
        """The latest sign-off, before a position or since, with nothing between that voids it."""
        for signed in self.signed.get(month, [])[::-1]:
            if not self.voiding(month, min(signed.position, at), max(signed.position, at)):
                return signed
        return None

    def _closed_at(self, month: str) -> float:
        return self._closes[month].position if month in self._closes else inf

    def _is_reviewed(self, correction: Command, later: str) -> bool:
        """Whether each month before `later` that the command changed was signed off afterwards."""
        return all(
            _between(self.signed.get(month, []), correction.position)
            for month, changes in self._moves.changes.items()
            if month < later and correction.position in changes
        )


def _between(commands: Iterable[Command], after: float, through: float = inf) -> list[Command]:
    return [each for each in commands if after < each.position <= through]
