"""Which figures are the closing balances: by the rows' arithmetic, by their titles, or by asking.

The books play no part in it. A column that was chosen for agreeing with them would prove nothing.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import islice, permutations
from typing import NamedTuple

from ledger.errors import BadInput, Problem
from ledger.intake.by_words.marks import FOREIGN, wording
from ledger.intake.by_words.trial.figures import Amount, Figures
from ledger.intake.by_words.trial.header import NEGATIVE, Header, Meaning
from ledger.intake.by_words.trial.titles import CREDIT, DEBIT, Role, days_in, has, role_of, words
from ledger.intake.cells import quoted
from ledger.intake.values.dates import MONTH_BY_WORD
from ledger.intake.values.numbers import number_in
from ledger.remedies import Answer

_NEVER_CLOSING = (Role.OTHER, Role.OPENING, Role.EARLIER, Role.MOVEMENT)
_A_SIDE = {DEBIT, CREDIT, *NEGATIVE.values()}
_ROWS_TRIED = 200
_MOST_COLUMNS = 16


class _Sum(NamedTuple):
    """Opening balances and movements, and the figures that they add up to."""

    opening: Figures
    movement: Figures
    closing: Figures

    def signs(self) -> Iterator[tuple[int, ...] | None]:
        """For each row, the signs by which it adds up: -1 if a bare positive figure is a credit.

        None if it cannot be read.
        """
        for row in zip(*(figures.amounts for figures in self), strict=True):
            if len(known := [each for each in row if isinstance(each, Decimal)]) < len(row):
                yield None
            else:
                yield tuple(sign for sign in (1, -1) if self._adds_up(known, sign))

    def holds(self) -> bool:
        """Whether it is so of most of the rows that have a movement, and not just for nil."""
        rows = zip(self.signs(), self.opening.amounts, self.movement.amounts, strict=True)
        readable = ((signs, opening) for signs, opening, by in rows if by and signs is not None)
        moved = list(islice(readable, _ROWS_TRIED))
        right = [(signs, opening) for signs, opening in moved if signs]
        is_usual = all(1 in signs for signs, _ in right)
        is_titled = self.opening.role in (Role.OPENING, Role.EARLIER)
        is_in_order = self.opening.positions < self.closing.positions
        return (
            2 * len(right) > len(moved)
            and (is_titled or any(opening for _, opening in right))
            and (is_titled or self.closing.role is Role.CLOSING or (is_usual and is_in_order))
        )

    def _adds_up(self, row: list[Decimal], sign: int) -> bool:
        opening, movement, closing = (
            amount if figures.has_sides else amount * sign
            for amount, figures in zip(row, self, strict=True)
        )
        return opening + movement == closing


def closing_balances(header: Header, every: list[Figures], days: set[date]) -> Figures:
    """The figures that are those, signed. `days` are what the report's date can mean."""
    dated = sorted(day for each in every for day in days_in(each.title))
    if len(every) == 1:  # Its date is the report's, and is checked as such.
        days = set(dated) or days
    every = [replace(each, role=_role(each, days or set(dated[-1:]))) for each in every]
    sums = _sums(every)
    sided = [each for each in every if each.said & _A_SIDE and each.role is not Role.OPENING]
    answered = [each for each in every if Meaning.BALANCE in each.said] or sided
    chosen = answered[0] if len(answered) == 1 else _chosen(header, answered or every, sums)
    if own := next((each for each in sums if each.closing is chosen), None):
        return replace(chosen, amounts=list(_signed_by(header, own)))
    if not chosen.has_sides and CREDIT in chosen.said:
        turned = [each if isinstance(each, Problem) else -each for each in chosen.amounts]
        return replace(chosen, amounts=turned)
    if Meaning.BALANCE in chosen.said or chosen.role in (Role.CLOSING, Role.BALANCE):
        return chosen
    for opening in (each for each in every if each is not chosen and _may_open(each, chosen)):
        if Meaning.OPENING in opening.said:
            summed = map(_added, opening.amounts, chosen.amounts, strict=True)
            return replace(chosen, amounts=list(summed))
        question = header.question(
            f"there are figures under {quoted(opening.title)}, and no closing balances that they "
            f"lead to. Are those under {quoted(chosen.title)} only the movements since?",
            header.answer(opening.positions[0], Meaning.OPENING, "if they are, to add the two"),
            header.answer(chosen.positions[0], Meaning.BALANCE, "if they are the closing balances"),
        )
        raise BadInput([question])
    return chosen


def _role(figures: Figures, days: set[date]) -> Role:
    own, role = days_in(figures.title), figures.role
    if Meaning.OPENING in figures.said:
        return Role.OPENING
    if role in (Role.OTHER, Role.OPENING, Role.MOVEMENT):
        return role
    is_of_a_past_year = days and any(year < min(days).year for year in _years_in(figures.title))
    if not own and role is Role.UNKNOWN and is_of_a_past_year:
        return Role.EARLIER
    if not own:
        is_doubtful = role is Role.CLOSING and days and _is_of_another_time(figures.title, days)
        return Role.UNKNOWN if is_doubtful else role
    if own & days:
        return Role.BALANCE if role is Role.UNKNOWN else role
    return Role.EARLIER if max(own) < min(days) and role is not Role.CLOSING else Role.UNKNOWN


def _years_in(title: str) -> set[int]:
    return set(map(int, re.findall(r"(?<!\d)20\d\d(?!\d)", title)))


def _is_of_another_time(title: str, days: set[date]) -> bool:
    """Whether it names a year, or a month, that none of the days is in."""
    years = _years_in(title)
    months = {MONTH_BY_WORD[word] for word in words(title).split() if word in MONTH_BY_WORD}
    return not any(years <= {day.year} and months <= {day.month} for day in days)


def _sums(every: list[Figures]) -> list[_Sum]:
    tried = [each for each in every if each.role is not Role.OTHER][:_MOST_COLUMNS]
    found = (
        _Sum(opening, movement, closing)
        for opening, movement, closing in permutations(tried, 3)
        if closing.role not in _NEVER_CLOSING
        and opening.role is not Role.MOVEMENT
        and movement.role not in (Role.CLOSING, Role.OPENING)
    )
    return [each for each in found if each.holds()]


def _chosen(header: Header, every: list[Figures], sums: list[_Sum]) -> Figures:
    parts = {part for each in sums for part in (each.opening, each.movement)}
    has_opening = any(each.role is Role.OPENING for each in every)
    likely = [each for each in every if each.role not in _NEVER_CLOSING]
    likely = [each for each in likely if each not in parts] or likely
    if not likely and has_opening:
        likely = [each for each in every if each.role is Role.MOVEMENT]

    def rank(figures: Figures) -> int:
        if figures.role is Role.CLOSING or any(each.closing is figures for each in sums):
            return 2
        return int(figures.role is Role.TO_DATE)

    best = max(map(rank, likely), default=0)
    as_likely = (Role.BALANCE, Role.UNKNOWN) if best == 1 else ()
    rivals = [each for each in likely if rank(each) == best or each.role in as_likely]
    rivals = [each for each in rivals if not _is_foreign(each)] or rivals
    rivals.sort(key=lambda each: (not each.has_sides, each.role is Role.UNKNOWN))
    is_known = rivals and (best or rivals[0].role is not Role.UNKNOWN)
    if is_known and all(_gives_way(header, each, rivals) for each in rivals[1:]):
        return rivals[0]
    raise BadInput([_which(header, rivals if len(rivals) > 1 else every)])


def _which(header: Header, rivals: Sequence[Figures]) -> Problem:
    if not rivals:
        return header.question(
            "no column is known to hold the balances. Which does?",
            Answer("column", f"TITLE={Meaning.BALANCE}", "names it"),
        )
    doubt = "has several columns of figures, and nothing shows which are the closing balances."
    if len(rivals) == 1:
        doubt = (
            f"has figures only under {quoted(rivals[0].title)}, which may not be closing "
            "balances. If they are not, export it with its balances."
        )
    answers = []
    for first, *others in (each.positions for each in rivals):
        when = f"if it and {quoted(header.name(others[0]))} hold" if others else "if it holds"
        answers.append(header.answer(first, Meaning.BALANCE, f"{when} them"))
    return header.question(doubt, *answers)


def _is_foreign(figures: Figures) -> bool:
    return bool(wording(figures.title).marks & FOREIGN) or has("foreign|source", figures.title)


def _gives_way(header: Header, figures: Figures, rivals: Sequence[Figures]) -> bool:
    """Whether the first of the rivals is to be read all the same.

    A title that says nothing raises no doubt, unless the figures show a tie between the two.
    Debits and credits may be only movements if a row has both, or if the other column balances.
    """
    first = rivals[0]
    if _repeats(figures, first):
        return True
    if role_of(figures.title) is not Role.UNKNOWN or days_in(figures.title):
        return False
    sides = (map(row.at, first.positions) for row in header.rows)
    is_balanced = not sum(each for each in figures.amounts if isinstance(each, Decimal))
    may_be_movements = len(first.positions) > 1 and (
        (is_balanced and any(figures.amounts)) or any(all(map(number_in, each)) for each in sides)
    )
    rows = zip(first.amounts, figures.amounts, *(each.amounts for each in rivals[1:]), strict=True)
    return not may_be_movements and not any(_are_tied(*row) for row in rows)


def _are_tied(amount: Amount, own: Amount, *others: Amount) -> bool:
    """Whether a figure is the amount again, or differs from another of its row by just that."""
    if not (amount and isinstance(amount, Decimal) and isinstance(own, Decimal)):
        return False
    gaps = (abs(own - other) for other in others if isinstance(other, Decimal))
    return abs(amount) in (abs(own), *gaps)


def _repeats(figures: Figures, other: Figures) -> bool:
    """Whether it gives the same amounts again, as a column of debits less credits does."""
    return all(
        a == b or (a == -b and not figures.has_sides and other.has_sides)
        for a, b in zip(figures.amounts, other.amounts, strict=True)
        if isinstance(a, Decimal) and isinstance(b, Decimal)
    )


def _may_open(figures: Figures, chosen: Figures) -> bool:
    is_before = figures.role is Role.EARLIER and figures.positions < chosen.positions
    return (figures.role is Role.OPENING or is_before) and any(figures.amounts)


def _added(opening: Amount, movement: Amount) -> Amount:
    if isinstance(opening, Problem):
        return opening
    return movement if isinstance(movement, Problem) else opening + movement


def _signed_by(header: Header, found: _Sum) -> Iterator[Amount]:
    """The closing balances. Where they have no sides, the movements show what a sign means.

    That may differ by row, as some programs make each account's usual side positive.
    """
    closing, signs = found.closing, list(found.signs())
    shown = {each[0] for each in signs if each and len(each) == 1}
    at, is_answered = closing.positions[0], bool(closing.said & {Meaning.BALANCE, *_A_SIDE})
    for row, amount, own in zip(header.rows, closing.amounts, signs, strict=True):
        if own == () and not is_answered:
            yield header.question(
                f"the figures under {quoted(found.opening.title)} and "
                f"{quoted(found.movement.title)} do not add up to the balance, as they do in the "
                "other rows. Check the row.",
                header.answer(at, Meaning.BALANCE, "if its balance is right as it stands"),
                row=row.number,
            )
        elif isinstance(amount, Problem) or closing.has_sides or not amount:
            yield amount
        elif own and len(own) == 1:
            yield amount * own[0]
        elif CREDIT in closing.said:
            yield -amount
        elif len(shown) < 2 or is_answered:
            yield amount * max(shown, default=1)
        else:
            yield header.question(
                "a positive balance is a debit in some rows and a credit in others, and no "
                "movement shows which it is here.",
                header.answer(at, Meaning.BALANCE, "if it is a debit in such rows"),
                header.answer(at, CREDIT, "if it is a credit in them"),
            )
