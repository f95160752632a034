"""A trial balance's columns of figures, each as one amount a row: a debit or a credit."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import product
from typing import NamedTuple

from ledger.errors import Problem
from ledger.intake.by_words.marks import Mark, wording
from ledger.intake.by_words.trial.header import NEGATIVE, Header, Meaning
from ledger.intake.by_words.trial.titles import (
    CREDIT,
    DEBIT,
    Role,
    days_in,
    is_an_account,
    role_of,
    side_of,
    without_side,
    words,
)
from ledger.intake.cells import (
    SHOWN_NEGATIVE,
    BadCell,
    Cell,
    Fault,
    Figure,
    cells_at,
    check_usable,
    quoted,
    text_of,
)
from ledger.intake.layout import Field, Holds, ReadOptions
from ledger.intake.values.figures import FigureColumns, FigureReader
from ledger.intake.values.numbers import figure_in, is_number, number_in
from ledger.intake.values.texts import folded
from ledger.model.money import ZERO, to_cents

Amount = Decimal | Problem
"""Positive is a credit. A cell that cannot be read matters only if its account does."""
_SIDE = r"(?:c|c[rt]|cr[eé]dit|d|d[rt]|d[eé]bit)\.?"
_WITH_A_SIDE = re.compile(rf"(.*[\d)$]) *({_SIDE})|([dc]r)\.? *([$(\d].*)", re.IGNORECASE)
_SIDE_COLUMN = r"dr cr|cr dr|d c|debit credit|side|sens"
_AMOUNT = Field("amount", Holds.MONEY)


@dataclass(slots=True, eq=False)
class Figures:
    """One column of them, or a column of debits with its column of credits."""

    positions: list[int]
    title: str
    role: Role
    amounts: list[Amount]
    has_sides: bool
    """If not, the file has only signs, and a positive figure is taken as a debit."""
    said: set[str]
    """What the user has answered."""

    @property
    def is_in_dollars(self) -> bool:
        return Meaning.CAD in self.said or Mark.CAD in wording(self.title).marks


class _Entry(NamedTuple):
    value: Decimal
    side: str | None


def figures_in(header: Header, options: ReadOptions) -> list[Figures]:
    positions = [at for at in header.positions() if _holds_figures(header, at)]
    sides = _side_columns(header, positions)
    cells = {at: [_side_apart(c)[0] for c in cells_at(header.rows, at)] for at in positions}
    columns = FigureColumns(cells, header.sheet, options.decimal_mark)
    found = []
    for group in _grouped(header, positions):
        entries = []
        for at in group:
            beside = sides.get(at) if len(group) == 1 else None
            entries.append(list(_entries(header, at, columns.reader(at, _AMOUNT), beside)))
        found.append(_as_amounts(header, group, entries))
    return found


def _side(header: Header, at: int) -> str | None:
    answered = (side for side in NEGATIVE if header.said(at) & {side, NEGATIVE[side]})
    return next(answered, None) or side_of(header.title(at))


def _holds_figures(header: Header, at: int) -> bool:
    """Whether it is of money. Under an unknown title, only cents tell that from a code."""
    title, said = header.title(at), header.said(at)
    if Meaning.ACCOUNT in said or holds_sides(header, at):
        return False
    if said & {Meaning.BALANCE, Meaning.OPENING} or _side(header, at):
        return True
    if is_an_account(title):
        return False
    cells = [_side_apart(cell)[0] for cell in cells_at(header.rows, at) if cell]
    texts = [cell for cell in cells if not isinstance(cell, Fault) and not is_number(cell)]
    if role_of(title) is not Role.UNKNOWN or days_in(title):
        return len(texts) < len(cells)
    has_cents = any(value != int(value) for value in filter(None, map(number_in, cells)))
    is_after_accounts = any(header.title(before) for before in range(at)) or bool(at and title)
    return is_after_accounts and has_cents and 2 * len(texts) < len(cells)


def holds_sides(header: Header, at: int) -> bool:
    cells = {cell for cell in cells_at(header.rows, at) if cell and not is_number(cell)}
    if re.fullmatch(_SIDE_COLUMN, words(header.title(at))):
        return any(map(_side_in, cells))
    return bool(cells) and all(map(_side_in, cells))


def _side_columns(header: Header, figures: list[int]) -> dict[int, int]:
    """Where the figures have their sides: after them, unless the first comes before."""
    found = [at for at in header.positions() if holds_sides(header, at)]
    if len(found) == 1 and not {found[0] - 1, found[0] + 1} & set(figures):
        return dict.fromkeys(figures, found[0])
    step = 1 if found and found[0] - 1 not in figures else -1
    return {at + step: at for at in found}


def _grouped(header: Header, positions: list[int]) -> list[list[int]]:
    """Each debit paired with the first credit titled alike, or else the first left over."""
    debits, credits = ([at for at in positions if _side(header, at) == s] for s in (DEBIT, CREDIT))
    rest = {at: folded(without_side(header.title(at))) for at in positions}
    pairs: dict[int, int] = {}
    for debit, credit in sorted(product(debits, credits), key=lambda p: rest[p[0]] != rest[p[1]]):
        if debit not in pairs and credit not in pairs.values():
            pairs[debit] = credit
    return [
        [at, pairs[at]] if at in pairs else [at] for at in positions if at not in pairs.values()
    ]


def _entries(
    header: Header, at: int, read: FigureReader, beside: int | None
) -> Iterator[_Entry | Problem]:
    cells = cells_at(header.rows, at)
    has_signs = any(figure_in(cell) < 0 for cell in cells)
    # Beside signed figures, a column such as "Normal side" says nothing of the balance itself.
    if beside is not None and has_signs:
        is_titled = re.fullmatch(_SIDE_COLUMN, words(header.title(beside)))
        beside = beside if is_titled else None
    for row, cell in zip(header.rows, cells, strict=True):
        try:
            check_usable(cell)
            figure, side = _side_apart(cell)
            value = to_cents(read.exact(figure)[0]) if figure else ZERO
            if isinstance(cell, Figure) and cell.label == SHOWN_NEGATIVE and not has_signs:
                side = _side(header, at) or CREDIT
            if beside is not None and not side and value and row.at(beside):
                side = _side_in(row.at(beside))
                if not side:
                    raise BadCell(f"{quoted(row.at(beside))} is not a side. Write Dr or Cr.")
            yield _Entry(value, side)
        except BadCell as fault:
            yield header.problem(str(fault), row.number)


def _side_in(cell: Cell) -> str | None:
    if not re.fullmatch(_SIDE, text_of(cell), re.IGNORECASE):
        return None
    return CREDIT if text_of(cell)[0] in "Cc" else DEBIT


def _side_apart(cell: Cell) -> tuple[Cell, str | None]:
    """A cell's figure, and the side that is written in it or by its format."""
    if isinstance(cell, Figure) and (side := _side_in(cell.label.strip("$ "))):
        return cell._replace(value=abs(cell.value)) if cell.has_own_format else cell, side
    if isinstance(cell, str) and (found := _WITH_A_SIDE.fullmatch(cell)):
        return found[1] or found[4], _side_in(found[2] or found[3])
    return cell, None


def _as_amounts(
    header: Header, group: list[int], columns: Sequence[list[_Entry | Problem]]
) -> Figures:
    titles = [header.title(at) for at in group]
    said = set().union(*map(header.said, group))
    usual: list[str | None] = [DEBIT, CREDIT]
    if len(group) == 1:
        is_credit_first = re.search(r"(?i)\bcr\w*\W*\(d", titles[0])  # As in Credit/(Debit).
        usual = [CREDIT if is_credit_first else side_of(titles[0])]
    values: dict[str | None, list[Decimal]] = {DEBIT: [], CREDIT: [], None: []}
    for column, side in zip(columns, usual, strict=True):
        for entry in column:
            if isinstance(entry, _Entry) and entry.value:
                values[entry.side or side].append(entry.value)
    signs: dict[str | None, int | Problem] = {None: -1}
    for side in (DEBIT, CREDIT):
        at = group[usual.index(side)] if side in usual else group[0]
        signs[side] = _sign(header, at, side, values, is_signed=usual == [side])
    amounts = [_sum(entries, usual, signs) for entries in zip(*columns, strict=True)]
    roles = [role_of(title) for title in titles]
    role = next((each for each in roles if each is not Role.PLAIN), Role.PLAIN)
    has_sides = any(usual) or bool(values[DEBIT] or values[CREDIT])
    if len(group) == 1 and side_of(titles[0]) and role is Role.PLAIN:
        role = Role.UNKNOWN  # Its other side may be under a title that is not known.
    return Figures(group, titles[0], role, amounts, has_sides, said)


def _sign(
    header: Header, at: int, side: str, values: dict[str | None, list[Decimal]], is_signed: bool
) -> int | Problem:
    """What makes a figure on one side a credit. Some programs write every credit as a negative."""
    as_written, said = 1 if side == CREDIT else -1, header.said(at)
    own, other = values[side], values[DEBIT if side == CREDIT else CREDIT] + values[None]
    negatives = sum(value < 0 for value in own)
    if NEGATIVE[side] in said:
        return -as_written
    if is_signed or side in said or not negatives or sum(own) == sum(other):
        return as_written
    is_all = negatives == len(own)
    is_other_positive = bool(other) and min(other) > 0
    if is_other_positive and (sum(own) == -sum(other) or (is_all and negatives > 1)):
        return -as_written
    if not is_all and (not other or 2 * negatives <= len(own)):
        return as_written
    return header.question(
        f"some {side}s are negative. Is that how this file writes a {side}?",
        header.answer(at, NEGATIVE[side], "if it is"),
        header.answer(at, side, f"if a negative {side} belongs to the other side"),
    )


def _sum(
    entries: Sequence[_Entry | Problem],
    usual: Sequence[str | None],
    signs: dict[str | None, int | Problem],
) -> Amount:
    total = ZERO
    for entry, side in zip(entries, usual, strict=True):
        if isinstance(entry, Problem):
            return entry
        sign = signs[entry.side or side] if entry.value else 0
        if isinstance(sign, Problem):
            return sign
        total += entry.value * sign
    return total
