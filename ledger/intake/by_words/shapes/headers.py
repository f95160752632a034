"""A row of titles as the header of a layout: what it has, what it lacks and how well it fits."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches

from ledger.intake.by_words.answers import IGNORE, Answers, ignoring
from ledger.intake.by_words.marks import CURRENCIES, OF_MONEY, OF_VOLUMES, SIDES, Mark, wording
from ledger.intake.by_words.shapes.titles import Column, Rank, Title, Titles, marks_of, title_key
from ledger.intake.cells import Cell, column_letters, quoted
from ledger.intake.layout import FIGURES, TEXTS, Field, Holds, Layout
from ledger.intake.remarks import Remarks
from ledger.remedies import Answer

_SLIP = 0.82
"""How alike two titles are when one is the other misspelt."""
_WORD = re.compile(r"[^\W\d]|\$")


@dataclass(frozen=True, slots=True)
class Header:
    known: Titles
    titles: Mapping[int, Title]
    candidates: list[Column]
    """Every title that means a field, rivals for one field included."""
    ignored: frozenset[int] = frozenset()

    @property
    def layout(self) -> Layout:
        return self.known.layout

    @property
    def columns(self) -> list[Column]:
        best: dict[str, Column] = {}
        for column in sorted(self.candidates, key=_standing):
            best.setdefault(column.field.name, column)
        return sorted(best.values(), key=lambda column: column.position)

    @property
    def own_columns(self) -> list[Column]:
        return [column for column in self.columns if column.field in self.layout.fields]

    @property
    def further_columns(self) -> list[Column]:
        """The others that are read: all of marks, and the best of each variant of money."""
        best: dict[tuple[str, object], Column] = {}
        for column in sorted(self.candidates, key=_standing):
            is_marks = column.field.holds is Holds.MARK
            best.setdefault((column.field.name, column if is_marks else _variant(column)), column)
        first = self.columns
        return [column for column in best.values() if column not in first]

    @property
    def absent(self) -> list[Field]:
        present = {column.field.name for column in self.candidates}
        return [field for field in self.layout.fields if field.name not in present]

    @property
    def missing(self) -> list[Sequence[str]]:
        """Each need that no column meets, as the names that would meet it."""
        absent = self.absent
        needs: list[Sequence[str]] = [[field.name] for field in absent if field.required]
        if self.layout.one_of and {field.name for field in absent} >= set(self.layout.one_of):
            needs.append(self.layout.one_of)
        return needs

    @property
    def unknown(self) -> list[str]:
        known = {column.position for column in self.candidates} | self.ignored
        return [" ".join(title) for at, title in self.titles.items() if at not in known]

    @property
    def score(self) -> int:
        """How well it fits. Optional text, such as a note, fits any table and so adds nothing."""
        telling = (c for c in self.own_columns if c.field.required or c.field.holds not in TEXTS)
        return sum(2 if column.rank <= Rank.PLAIN else 1 for column in telling)

    @property
    def misspelt(self) -> int:
        """How many of the missing columns are there, but for a slip of the hand."""
        titles = [title_key(title) for title in self.unknown]
        return sum(
            any(get_close_matches(title_key(name), titles, cutoff=_SLIP) for name in names)
            for names in self.missing
        )

    @property
    def rivals(self) -> Iterator[tuple[Column, Column]]:
        """Columns that mean one field equally surely."""
        kept: dict[tuple[str, frozenset[Mark]], Column] = {}
        for column in sorted(self.candidates, key=_standing):
            first = kept.setdefault((column.field.name, _variant(column)), column)
            is_one_of_a_kind = column.field in self.layout.fields or column.field.holds in FIGURES
            is_further_note = column.rank >= Rank.LOOSE and column.field.holds is Holds.NOTE
            is_rival = first is not column and _standing(first) == _standing(column)
            if is_rival and is_one_of_a_kind and not is_further_note:
                yield first, column


def _standing(column: Column) -> tuple[int, bool, bool]:
    """The column with the lowest is the one that is read."""
    marks = column.marks
    return column.rank, bool(marks & {Mark.WITH_TAX, Mark.ESTIMATE}), Mark.BEFORE_TAX not in marks


def _variant(column: Column) -> frozenset[Mark]:
    """Its currency and side, for each of which money may take a column."""
    return column.marks & (CURRENCIES | SIDES)


@dataclass(frozen=True, slots=True)
class Vocabulary:
    """The titles of the layouts that a file may have, and those that the user has explained."""

    known: Sequence[Titles]
    answers: Answers = field(default_factory=Answers)

    @staticmethod
    def of(layouts: Sequence[Layout]) -> Vocabulary:
        return Vocabulary([Titles(layout) for layout in layouts])

    def score(self, cells: Sequence[Cell]) -> int:
        """How much a row looks like a header."""
        titles = {
            at: (cell,)
            for at, cell in enumerate(cells)
            if isinstance(cell, str) and _WORD.search(cell)
        }
        return max(_header(known, titles, self.answers, False).score for known in self.known)

    def headers(self, titles: Mapping[int, Title], by_letter: bool = True) -> list[Header]:
        """The titles as each layout would take them, likeliest first."""
        headers = (_header(known, titles, self.answers, by_letter) for known in self.known)
        return sorted(headers, key=lambda h: (-h.score - h.misspelt, len(h.missing)))

    def answered(self, answers: Answers) -> Vocabulary:
        """With a sheet's answers, and only the kinds that they name, if they name any."""
        named = [known for known in self.known if known.layout.name in answers.kinds]
        return Vocabulary(named or self.known, answers)

    def sole_amount(self, titles: Iterable[Title]) -> Field | None:
        """What untitled figures are, if their kind is known and it has but one amount."""
        parties = {field.name for title in titles if (field := self.meaning(title))}
        layouts = [known.layout for known in self.known]
        named = [each for each in layouts if len(layouts) == 1 or each.party in parties]
        amounts = [field for layout in named[:1] for field in layout.fields if field.is_amount]
        return amounts[0] if len(amounts) == 1 and named[0].party else None

    def meaning(self, title: Title) -> Field | None:
        """The field that a title means, in the first layout that knows it."""
        answer = self.answers.about("column", *_names(title))
        meant = title if answer is None else (answer,)
        return next((c.field for known in self.known if (c := known.column(meant))), None)


def _header(
    known: Titles, titles: Mapping[int, Title], answers: Answers, by_letter: bool
) -> Header:
    columns, ignored = [], set()
    for at, title in titles.items():
        column, text = known.column(title), " ".join(title)
        names = [*_names(title), column_letters(at)] if by_letter else _names(title)
        if answer := answers.about("column", *names):
            column = _answered(known, text, answer)
            if answer.casefold() == IGNORE:
                ignored.add(at)
        if column:
            columns.append(column._replace(position=at))
    present = {column.field.name for column in columns}
    for index, column in enumerate(columns):
        if column.field.stands_for and column.field.stands_for not in present:
            rank = max(column.rank, Rank.LOOSE) if column.rank else column.rank
            columns[index] = column._replace(field=known.fields[column.field.stands_for], rank=rank)
    # An amount that could have stood in, but had no need to, is left to be named as not read.
    columns = [c for c in columns if not (c.field.stands_for and c.field.is_amount)]
    return Header(known, titles, columns, frozenset(ignored))


def _names(title: Title) -> list[str]:
    """What an answer may call it: the whole, its lowest part, or the part above its unit."""
    last = wording(title[-1] if title else "")
    is_a_unit = last.is_plain and last.marks <= OF_MONEY | OF_VOLUMES | {Mark.CENTS}
    names = [" ".join(title), *title[-1:]]
    return [*names, *title[-2:-1]] if is_a_unit else names


def _answered(known: Titles, title: str, answer: str) -> Column | None:
    """The column as if the answer were its title. The marks of its own title still hold."""
    meant = None if answer.casefold() == IGNORE else known.column((answer,))
    if not meant:
        return None
    said = wording(title).marks
    # The m3 in a field's name is the unit that it is kept in, which may not be the sheet's.
    marks = meant.marks - {Mark.M3} or said & marks_of(meant.field)
    in_cents = meant.in_cents or (meant.field.holds is Holds.UNIT_PRICE and Mark.CENTS in said)
    return meant._replace(title=title, rank=Rank.ANSWERED, marks=marks, in_cents=in_cents)


def report_faults(
    header: Header, row: int, remarks: Remarks, may_lack: Sequence[str], *more: Answer
) -> bool:
    """Say why the rows under this header cannot be read safely, and whether there is a reason."""
    missing = [names for names in header.missing if names[0] not in may_lack]
    for names in missing:
        ask_for_column(header, names, row, remarks, *more)
    for kept, rival in header.rivals:
        remarks.ask(
            f"two columns, {quoted(kept.title)} and {quoted(rival.title)}, both mean "
            f"{kept.field.name}. If both count, give each its own rows.",
            row,
            *(_leaving_out(header, column) for column in (rival, kept)),
        )
    if not missing:
        for title, meant in _near_misses(header):
            doubt = f'{quoted(title)} is not a known column. Did you mean "{meant.name}"?'
            cure = "If so, use that name and its unit."
            remarks.ask(f"{doubt} {cure}", row, ignoring(title, "if not"))
    return bool(remarks.problems)


def ask_for_column(
    header: Header, names: Sequence[str], row: int, remarks: Remarks, *more: Answer
) -> None:
    near = {
        title: meant
        for title in header.unknown
        for meant in get_close_matches(title[:80].casefold(), names, n=1)
    }
    hints = [f' The header has {quoted(t)}. Did you mean "{meant}"?' for t, meant in near.items()]
    one_of, sheet, kind = header.layout.one_of[:1], remarks.sheet.name, header.layout.name
    needed = [f.name for f in header.layout.fields if f.required or f.name in one_of]
    if sheet:
        more += (Answer("sheet", f"{sheet}={IGNORE}", "if the sheet is a summary"),)
    titles = (near or {"TITLE": names[0]}).items()
    remarks.ask(
        f"there is no {' or '.join(names)} column.{hints[0] if len(hints) == 1 else ''} "
        f"A table of {kind} needs {', '.join(needed)}.",
        row,
        *(Answer("column", f"{t}={meant}", "if it has another title") for t, meant in titles),
        *more,
    )


def _leaving_out(header: Header, column: Column) -> Answer:
    is_unique = sum(" ".join(title) == column.title for title in header.titles.values()) == 1
    name = column.title if is_unique else column_letters(column.position)
    return ignoring(name, "if that one is not to be read")


def _near_misses(header: Header) -> Iterator[tuple[str, Field]]:
    """Titles that may be optional columns misspelt, whose figures would be lost unnoticed."""
    absent = {title_key(field.name): field for field in header.absent if not field.required}
    for title in header.unknown:
        key = title_key(title)
        close = get_close_matches(key, absent, n=1, cutoff=_SLIP)
        within = (k for k, f in absent.items() if f.holds in FIGURES and k in key)
        if meant := next(iter([*close, *within]), None):
            yield title, absent[meant]
