"""Finding an account among a trial balance's lines, where a cell may hold number and name."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from enum import IntEnum, auto
from typing import NamedTuple

from ledger.errors import BadInput, Problem, Question
from ledger.intake.by_words import Listed, TrialBalance, without_total
from ledger.intake.cells import quoted
from ledger.model.money import ZERO, trimmed
from ledger.model.names import name_key

_NUMBERED = re.compile(r"(\d+(?:[-.](?:\d+|[A-Z]{2}(?![a-z])))*)(?: *[-·–] *| +)(\D.*)")
_CODE_AFTER = re.compile(r"(.*) \(([^()]+)\)")
_A_NUMBER = re.compile(r"""(?:="|')?(\d{1,20}(?:\.\d{1,8})?)"?""")


class _Match(IntEnum):
    """How well a line names an account. Only the lines that name it best are its own."""

    EXACT = auto()
    AS_A_NUMBER = auto()
    """As 2310.0 names 2310, once a spreadsheet has added or dropped zeros."""
    IN_BRACKETS = auto()
    AS_A_TOTAL = auto()


class _Owner(NamedTuple):
    account: str
    is_sure: bool = True


def balances_in(trial: TrialBalance, names: Mapping[str, Collection[str]]) -> dict[str, Decimal]:
    """By account, for those that are there under any of their names. Subaccounts count in it."""
    accounts = _Accounts(names, trial.lines)
    place = trial.source.name, trial.source.sheet
    found, problems, seen = dict[str, Decimal](), list[Problem](), set[str]()
    owners: dict[Listed | None, _Owner] = {}
    for line in trial.lines:
        above = owners.get(line.parent)
        if not (owner := accounts.owner_of(line, above)):
            continue
        account, _ = owners[line] = owner
        is_own = line in accounts.own and not line.is_heading and (not above or above[0] != account)
        if not owner.is_sure and (trial.has_subaccounts is False or not line.amount):
            continue
        if is_own and account in seen:
            message = f"is a second line for {account}. Keep one, or map to a name of its own."
            problems.append(Problem(message, *place, line.row))
        elif not owner.is_sure and not trial.has_subaccounts:
            name = quoted(" ".join(line.labels)) if line.labels else "this line"
            message = f"{name} may be a part of {account}, and nothing shows whether it is."
            problems.append(Question(message, *place, line.row, answers=trial.ways_to_say))
        elif isinstance(line.amount, Problem):
            problems.append(line.amount)
        else:
            found[account] = found.get(account, ZERO) + line.amount
        seen |= {account} if is_own else set()
    if problems:
        raise BadInput(_once_each(problems))
    return found


def _once_each(problems: Iterable[Problem]) -> list[Problem]:
    """Questions that the same answers settle are put once."""
    first: dict[object, Problem] = {}
    for problem in problems:
        first.setdefault(problem.answers if isinstance(problem, Question) else problem, problem)
    return list(first.values())


class _Accounts:
    def __init__(self, names: Mapping[str, Collection[str]], lines: Sequence[Listed]) -> None:
        self._exact = {name_key(name): account for account, own in names.items() for name in own}
        numbers = Counter(map(_as_a_number, self._exact))
        self._by_number = {
            number: account
            for name, account in self._exact.items()
            if (number := _as_a_number(name)) and numbers[number] == 1
        }
        in_brackets = sum(any(map(_CODE_AFTER.fullmatch, line.labels)) for line in lines)
        self._are_codes_after = in_brackets > sum(bool(line.number) for line in lines)
        matches = {line: min(found) for line in lines if (found := list(self._matches(line)))}
        best = {account: match for match, _, account in sorted(matches.values(), reverse=True)}
        self.own = {line: a for line, (match, _, a) in matches.items() if match == best[a]}

    def owner_of(self, line: Listed, above: _Owner | None) -> _Owner | None:
        """The account that a line is, or else the nearest one that it is under."""
        if line in self.own:
            return _Owner(self.own[line])
        if line.is_total:
            return None
        paths = line.aliases
        while paths := [path.rpartition(":")[0] for path in paths if ":" in path]:
            if account := self._first(name for path in paths for name, _ in _names_in(path)):
                return _Owner(account)
        if above and line.is_surely_under:
            return above
        account = self._first(line.stems) or (above and above.account)
        return _Owner(account, is_sure=False) if account else None

    def _first(self, names: Iterable[str]) -> str | None:
        found = (
            self._exact.get(name_key(n)) or self._by_number.get(_as_a_number(n)) for n in names
        )
        return next(filter(None, found), None)

    def _matches(self, line: Listed) -> Iterator[tuple[_Match, int, str]]:
        """Each with its place among the line's names, since an earlier name counts for more."""
        labels = [*line.aliases, *(map(without_total, line.labels) if line.says_total else ())]
        names = ((label, *each) for label in labels for each in _names_in(label))
        for order, (label, name, is_in_brackets) in enumerate(names):
            if name != label and self._is_cited(line, name, is_in_brackets):
                continue
            if account := self._first([name]):
                is_exact = name_key(name) in self._exact
                match = _Match.EXACT if is_exact else _Match.AS_A_NUMBER
                match = _Match.IN_BRACKETS if is_in_brackets else match
                is_total = line.is_total or label not in line.aliases
                yield _Match.AS_A_TOTAL if is_total else match, order, account

    def _is_cited(self, line: Listed, name: str, is_in_brackets: bool) -> bool:
        """Whether it is another account's number, as in "5690 Interest on PGCVA (2310)"."""
        own = _as_a_number(line.number) or line.number
        other = _as_a_number(name) or name
        is_alike = other != own and re.sub(r"\d", "9", other) == re.sub(r"\d", "9", own)
        is_numbered_apart = line.labels[:1] == [line.number]
        return is_alike and (is_numbered_apart or (is_in_brackets and not self._are_codes_after))


def _as_a_number(name: str) -> str:
    return f"{trimmed(Decimal(found[1])):f}" if (found := _A_NUMBER.fullmatch(name)) else ""


def _names_in(label: str) -> Iterator[tuple[str, bool]]:
    """Of "2300 Deferrals:2310 · PGCVA", those are 2310, PGCVA and Deferrals:PGCVA too.

    Each comes with whether it was in brackets.
    """
    path = [part.strip() for part in label.split(":")]
    parts = [_NUMBERED.fullmatch(part) for part in path]
    unnumbered = (each[2] if each else whole for each, whole in zip(parts, path, strict=True))
    names = [label, path[-1], ":".join(unnumbered)]
    if parts[-1]:
        names += parts[-1].groups()
    for name in names:
        yield name, False
    if found := _CODE_AFTER.fullmatch(path[-1]):
        yield from ((found[1], False), (found[2], True))
