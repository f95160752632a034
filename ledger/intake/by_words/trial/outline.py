"""Which lines of a trial balance are parts of others, and which only add others up."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from ledger.errors import Problem
from ledger.intake.by_words.trial.figures import Amount
from ledger.intake.by_words.trial.titles import days_in, has, words
from ledger.intake.cells import Sheet
from ledger.model.money import ZERO
from ledger.model.names import name_key

_TOTAL = re.compile(
    r"\W*(?:grand |sub[- ]?|sous-)?tota(?:ls?|ux)\b(?: (?:for|of|pour|d[eu]s?)\b)?\W*(?P<after>.*)"
    r"|(?P<before>.*\w\)?)\W+(?:sub-?)?totals?\W*|all(?: \w+s)?|tous|consolidated|combined",
    re.IGNORECASE,
)
_NUMBER = re.compile(r"(\d+(?:[-.]\d+)*)\b\W*(.*)")
_VERSIONS = "budget|forecast|prior|previous|last|opening"


@dataclass(slots=True, eq=False)
class Listed:
    row: int
    labels: list[str]
    """Its number, its name, or both in one."""
    details: dict[int, str]
    """What else is written after them, such as its department, by column."""
    aliases: list[str]
    """All that is written of it before its figures, since any of that may name it."""
    depth: tuple[int, int]
    """The column in which its labels start, and their indent."""
    amount: Amount
    """Its own, without that of the lines under it."""
    is_heading: bool
    """Whether it has no figure at all."""
    parent: Listed | None = None
    """An earlier line."""
    is_surely_under: bool = False
    """Whether more than its place or its number suggests that it is a part of its parent."""
    is_total: bool = False
    """Whether it adds up lines that stand under no parent."""

    @property
    def value(self) -> Decimal:
        return self.amount if isinstance(self.amount, Decimal) else ZERO

    @property
    def number(self) -> str:
        found = _NUMBER.fullmatch(without_total(self.labels[0])) if self.labels else None
        return found[1] if found else ""

    @property
    def stems(self) -> list[str]:
        """The numbers that it extends: for 2310-100-01, those are 2310-100 and 2310."""
        return [self.number[: found.start()] for found in re.finditer("[-.]", self.number)][::-1]

    @property
    def says_total(self) -> bool:
        return any(map(_TOTAL.fullmatch, (*self.aliases, *self.details.values())))


def arranged(lines: Iterable[Listed], sheet: Sheet) -> list[Listed]:
    """Each with its parent. A parent's total is checked, and only its parts are kept."""
    outline = _Outline()
    for line in lines:
        outline.add(line)
    wholes = _empty_parents_that_are_totals(outline.lines)
    _free_accounts_with_no_number(outline.lines)
    for parent, total in outline.stated:
        if not isinstance(total.amount, Decimal) or total.amount == wholes[parent]:
            continue
        message = (
            f"the total is {abs(total.amount):,f}, but the lines of its account come to "
            f"{abs(wholes[parent]):,f}. Look for a line that is missing, changed or on the wrong "
            "side."
        )
        is_all_there_is = parent.is_heading and not wholes[parent]
        fault = Problem(message, sheet.file, sheet.name, total.row)
        parent.amount = total.amount if is_all_there_is else fault
    return outline.lines


def without_total(label: str) -> str:
    found = _TOTAL.fullmatch(label)
    return (found["after"] or found["before"] or "") if found else label


class _Outline:
    def __init__(self) -> None:
        self.lines: list[Listed] = []
        self.stated: list[tuple[Listed, Listed]] = []
        """Each parent that has a total after its parts, with that total."""
        self._named: dict[str, Listed | None] = {}
        """The first line of each name, unless different accounts share the name."""
        self._twins: dict[tuple[str, ...], Listed] = {}
        self._open: list[Listed] = []
        self._sum = ZERO
        self._starts: dict[Decimal, Listed | None] = {ZERO: None}
        """The running sum after each line, where a total may start, with the last such line."""

    def add(self, line: Listed) -> None:
        adds_up = self._sum - line.value in self._starts
        if parent := self._totalled_by(line, adds_up):
            self.stated.append((parent, line))
            self._gather(parent, is_sure=True)
            return
        line.is_total = self._is_a_total(line, adds_up)
        if not line.is_total:
            self._place(line)
            self._sum += line.value
            self._starts[self._sum] = line
        elif heading := self._empty_heading(self._sum - line.value):
            self._gather(heading, is_sure=False)  # Or it is an account that has no balance.
        self.lines.append(line)

    def _empty_heading(self, start: Decimal) -> Listed | None:
        """The line after which a total starts, if that has neither a figure nor parts so far."""
        found = self._starts.get(start)
        is_empty = found and found.is_heading and all(e.parent is not found for e in self.lines)
        return found if is_empty else None

    def _totalled_by(self, line: Listed, adds_up: bool) -> Listed | None:
        """The earlier line whose name a total bears, or whose departments it follows."""
        twin = self._twins.get(tuple(line.labels))
        if twin and adds_up and line.value and line.details.keys() < twin.details.keys():
            return twin
        if not line.says_total:
            return None
        if names := list(filter(None, map(without_total, line.labels))):
            return self._first_named([line.number] if line.number else names)
        last = self.lines[-1] if self.lines else line
        is_among_parts = not line.labels and line.details.keys() & last.details.keys()
        return last.parent if is_among_parts and not adds_up and line.value else None

    def _is_a_total(self, line: Listed, adds_up: bool) -> bool:
        """Whether it is one, though an account may be called Total Energy, and a total nothing."""
        if line.says_total:
            beside = (each.depth for each in self._open if each.depth[0] == line.depth[0])
            is_indented = min(beside, default=line.depth) < line.depth
            return adds_up or not (line.number or is_indented)
        if not line.labels:
            return not line.details and (adds_up or bool(line.aliases))
        is_further_in = bool(self._open) and line.depth[0] > self._open[-1].depth[0]
        return is_further_in and not line.number and self._adds_up_several(line)

    def _adds_up_several(self, line: Listed) -> bool:
        is_a_sum = line.value and self._sum - line.value in self._starts
        return bool(is_a_sum) and line.value != self.lines[-1].value

    def _place(self, line: Listed) -> None:
        if not line.labels:  # It goes on from the line above, as a second department does.
            line.parent = self._open[-1] if self._open else None
            line.is_surely_under = _is_a_share(line) and not self._adds_up_several(line)
            return
        while self._open and self._open[-1].depth >= line.depth:
            self._open.pop()
        line.parent, line.is_surely_under = self._parent_of(line)
        self._open.append(line)
        after_numbers = [found[2] for found in map(_NUMBER.fullmatch, line.labels) if found]
        for key in map(name_key, {line.number, *line.labels, *after_numbers} - {""}):
            first = self._named.setdefault(key, line)
            if first and not first.is_heading and first not in (line, line.parent):
                self._named[key] = None

    def _parent_of(self, line: Listed) -> tuple[Listed | None, bool]:
        twin = self._twins.setdefault(tuple(line.labels), line)
        if (twin.details, twin.aliases) != (line.details, line.aliases):
            return twin if _is_a_share(line) or not line.details else None, True
        if parent := self._first_named(label.rpartition(":")[0] for label in line.labels):
            return parent, True
        if parent := self._first_named(line.stems):
            return parent, parent.is_heading
        if not self._open:
            return None, False
        above = self._open[-1]
        if above.depth[0] == line.depth[0]:
            return above, above.is_heading
        return above, set(line.labels) < set(above.labels)

    def _first_named(self, names: Iterable[str]) -> Listed | None:
        return next(filter(None, (self._named.get(name_key(name)) for name in names)), None)

    def _gather(self, parent: Listed, is_sure: bool) -> None:
        """Put the lines between a parent and its total under that parent."""
        for line in reversed(self.lines):
            if line is parent:
                break
            if not line.is_total and (not line.parent or line.parent.row < parent.row):
                line.parent, line.is_surely_under = parent, is_sure
            line.is_surely_under |= is_sure and line.parent is parent
        self._open = [line for line in self._open if line.row < parent.row]


def _free_accounts_with_no_number(lines: list[Listed]) -> None:
    """Take a line with only a name from under the one above, unless something makes it a part.

    A part is indented, starts with its account's name, or comes again under other accounts.
    """
    times = Counter(tuple(line.labels) for line in lines)
    for line in lines:
        above = line.parent
        if not above or above.is_heading or line.is_surely_under or line.number or line.depth[1]:
            continue
        if 0 < len(line.labels) < len(above.labels) and times[tuple(line.labels)] == 1:
            own, its = (words(each.labels[-1]).split()[:1] for each in (line, above))
            line.parent = above if own == its else None


def _is_a_share(line: Listed) -> bool:
    """Whether its details may name a share of an account, as a date or a budget does not."""
    return bool(line.details) and not any(
        days_in(text) or re.search(r"(?<!\d)20[0-4]\d$", text) or has(_VERSIONS, text)
        for text in line.details.values()
    )


def _empty_parents_that_are_totals(lines: list[Listed]) -> dict[Listed, Decimal]:
    """Empty each parent that equals its parts, unless the file balances only with both counted.

    Returns each line's amount together with that of its parts.
    """
    wholes, totals = _wholes(lines, may_be_totals=True)
    both = sum(line.value for line in lines if not line.is_total)
    grand = (ZERO, lines[-1].value if lines and lines[-1].is_total else ZERO)
    if both in grand and both - sum(line.value for line in totals) not in grand:
        return _wholes(lines, may_be_totals=False)[0]
    for line in lines:
        line.is_surely_under |= line.parent in totals
    for total in totals:
        total.amount = ZERO
    return wholes


def _wholes(lines: list[Listed], may_be_totals: bool) -> tuple[dict[Listed, Decimal], set[Listed]]:
    parts, wholes = defaultdict[Listed, Decimal](Decimal), {}
    totals, with_peers = set[Listed](), set[Listed]()
    for line in reversed(lines):
        is_total = line.value and line.value == parts[line] and line not in with_peers
        if is_total and may_be_totals:
            totals.add(line)
        wholes[line] = parts[line] + (ZERO if line in totals else line.value)
        if parent := line.parent:
            parts[parent] += wholes[line]
            if _is_a_peer(line, parent):
                with_peers.add(parent)
    return wholes, totals


def _is_a_peer(line: Listed, parent: Listed) -> bool:
    """Whether the parent is only its account's first department, which may equal the others."""
    is_same_account = set(line.labels) <= set(parent.labels) and not parent.says_total
    has_no_more = len(line.aliases) <= len(parent.aliases)
    return is_same_account and has_no_more and line.details.keys() <= parent.details.keys()
