"""The answers given with one command, and those that the books remember."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ledger.errors import Caution, Problem, Question, Refusal, did_you_mean
from ledger.intake.by_words.answers import IGNORE, Answers
from ledger.intake.by_words.qualifiers.marked import meaning_of
from ledger.intake.by_words.shapes.banner import THE_SHEETS_NAME
from ledger.intake.by_words.shapes.headers import Vocabulary
from ledger.intake.by_words.shapes.titles import title_key
from ledger.intake.cells import Sheet
from ledger.intake.facts.layouts import FACT_TYPES, LAYOUTS
from ledger.intake.files.documents import Document
from ledger.intake.layout import Holds
from ledger.model.months import Month
from ledger.model.names import name_key
from ledger.model.source_files import Remembered
from ledger.remedies import Answer

_FILLED = ("month", "year", "currency", "exchange_rate", "heat_value")
_CHOSEN = {"periods": ("fiscal", "calendar"), "day_and_month": ("swapped", "right")}
_KEPT = " A posted row keeps the one that it was posted with, unless the sheet gives another."


class SheetAnswers(NamedTuple):
    kinds: tuple[str, ...]
    """Empty if the sheet's header is to tell."""
    is_named: bool
    """Whether the kinds were given for a sheet of this very name."""
    answers: Answers


@dataclass(slots=True)
class Instructions:
    sheets: Mapping[str, str | Sequence[str]] = field(default_factory=dict)
    columns: Mapping[str, str] = field(default_factory=dict)
    marks: Mapping[str, str] = field(default_factory=dict)
    fill: Mapping[str, str] = field(default_factory=dict)
    """By field; or by SHEET:FIELD, FILE:FIELD or FILE:SHEET:FIELD, of which the narrowest holds."""
    remembered: Sequence[Remembered] = ()
    """Oldest first."""
    only_named: bool = True
    """Whether naming what one sheet holds leaves out the sheets that are not named."""
    _handed_out: list[tuple[Sheet, Answers]] = field(default_factory=list)
    _titles: list[str] = field(default_factory=list)

    def check(self, vocabulary: Vocabulary) -> None:
        for kind in (kind for name in self.sheets for kind in self.kinds_given(name)):
            _check_choice(kind, "a kind of sheet", [*FACT_TYPES, IGNORE])
        fields = {name: f for known in vocabulary.known for name, f in known.fields.items()}
        for meant in self.columns.values():
            if not vocabulary.meaning((meant,)):
                _check_choice(meant.casefold(), "a column", [IGNORE, *sorted(fields)])
        for meaning in self.marks.values():
            meaning_of(meaning)
        own = [f for layout in LAYOUTS for f in layout.fields]
        blanks = {f.name for f in own if f.is_amount or (f.holds is Holds.TEXT and f.required)}
        for key, value in self.fill.items():
            name = _field_of(key)
            _check_choice(name, "something to fill in", [*_FILLED, *_CHOSEN, *sorted(blanks)])
            if name == "month":
                Month.parse(value)
            elif name in _CHOSEN:
                _check_choice(value, f"an answer about {name}", _CHOSEN[name])

    def kinds_given(self, name: str) -> tuple[str, ...]:
        given = (kinds for key, kinds in self.sheets.items() if name_key(key) == name_key(name))
        texts = (kinds if isinstance(kinds, str) else "+".join(kinds) for kinds in given)
        each = (kind for text in texts if text for kind in text.split("+"))
        return tuple(dict.fromkeys(kind.strip().casefold() for kind in each))

    def for_sheet(self, sheet: Sheet, titles: Sequence[str], others: Sequence[str]) -> SheetAnswers:
        """`others` are the names of all the sheets in its workbook."""
        name = sheet.name or sheet.file
        own, alike = self._recalled(name, titles)
        kinds = self.kinds_given(name)
        named = {kind for other in others for kind in self.kinds_given(other)} - {IGNORE}
        if named and self.only_named and not kinds:
            kinds = (IGNORE,)
        is_named = bool(kinds or (own and own.kinds))
        # Under another name, it may be next month's sheet. It is never left out for that.
        agreed = {each.kinds for each in alike if each.kinds}
        if not is_named and len(agreed) == 1 and agreed != {(IGNORE,)}:
            kinds = agreed.pop()
        columns = {k: v for each in alike for k, v in each.columns.items()}
        marks = {k: v for each in alike for k, v in each.marks.items()}
        fill = {filled: self.fill[key] for filled, key in self._fill_keys(sheet).items()}
        answers = Answers(_updated(columns, self.columns), _updated(marks, self.marks), fill)
        self._handed_out.append((sheet, answers))
        self._titles += titles
        return SheetAnswers(kinds or (own.kinds if own else ()), is_named, answers)

    def _fill_keys(self, sheet: Sheet) -> dict[str, str]:
        """For each field, the key in `fill` that holds for the sheet."""
        return {
            _field_of(key): key
            for scope in _scopes(sheet)
            for key in self.fill
            if name_key(_scope_of(key)) == name_key(scope)
        }

    def by_sheet(self, problems: Sequence[Problem]) -> list[Problem]:
        """Among several sheets, each is offered a `--fill` that serves it alone."""
        if len(self._handed_out) < 2:
            return list(problems)
        return [
            replace(each, answers=tuple(self._for_its_sheet(each, a) for a in each.answers))
            if isinstance(each, Question)
            else each
            for each in problems
        ]

    def _for_its_sheet(self, question: Question, answer: Answer) -> Answer:
        if answer.option != "fill" or answer.value.endswith(THE_SHEETS_NAME):
            return answer
        scope = question.sheet or question.file
        namesakes = sum(name_key(s.name or "") == name_key(scope) for s, _ in self._handed_out)
        scope = f"{question.file}:{scope}" if namesakes > 1 else scope
        return answer._replace(value=f"{scope}:{answer.value}")

    def misspelt(self, documents: Sequence[Document]) -> Iterator[Problem]:
        """Sheets and columns that were named, and that none of the files has."""
        names = [sheet.name or sheet.file for document in documents for sheet in document.sheets]
        scopes = {
            name_key(s) for each in documents for sheet in each.sheets for s in _scopes(sheet)
        }
        unknown = [scope for scope in map(_scope_of, self.fill) if name_key(scope) not in scopes]
        for name in (*self.sheets, *unknown):
            if name_key(name) not in map(name_key, names):
                cure = did_you_mean(name, names) or f" The sheets are {', '.join(names)}."
                yield Problem(f'there is no sheet "{name}".{cure}', documents[0].name)
        for title in self._unused("column", self.columns):
            cure = did_you_mean(title, self._titles) or " Give its title or its letter."
            yield Problem(f'there is no column "{title}".{cure}', documents[0].name)

    def idle(self) -> Iterator[Caution]:
        for text in self._unused("mark", self.marks):
            yield Caution(f'--mark "{text}" changes nothing here.', file="")
        used = {
            key
            for sheet, answers in self._handed_out
            for name, key in self._fill_keys(sheet).items()
            if ("fill", name) in answers.used
        }
        for key in (key for key in self.fill if key not in used):
            why = _KEPT if _field_of(key) in ("exchange_rate", "heat_value") else ""
            yield Caution(f'--fill "{key}" changes nothing here.{why}', file="")

    def _unused(self, option: str, given: Mapping[str, str]) -> list[str]:
        return [t for t in given if not any((option, t) in a.used for _, a in self._handed_out)]

    def worth_remembering(
        self, name: str, titles: Sequence[str], given: SheetAnswers
    ) -> Iterator[Remembered]:
        own, _ = self._recalled(name, titles)
        old, used = own or Remembered(sheet=name, titles=()), given.answers.used
        columns = {text: meant for text, meant in self.columns.items() if ("column", text) in used}
        marks = {text: meant for text, meant in self.marks.items() if ("mark", text) in used}
        kept = Remembered(
            sheet=name,
            titles=tuple(titles),
            # Being passed over once, for another sheet, does not undo an answer about this one.
            kinds=self.kinds_given(name) or old.kinds or (given.kinds if given.is_named else ()),
            columns=_updated(old.columns, columns),
            marks=_updated(old.marks, marks),
        )
        if (kept.kinds, kept.columns, kept.marks) != (old.kinds, old.columns, old.marks):
            yield kept

    def _recalled(
        self, name: str, titles: Sequence[str]
    ) -> tuple[Remembered | None, list[Remembered]]:
        """The latest for this name, and for each name that has had these titles."""
        latest: dict[str, Remembered] = {}
        for each in self.remembered:
            if list(map(title_key, each.titles)) == list(map(title_key, titles)):
                latest.pop(name_key(each.sheet), None)
                latest[name_key(each.sheet)] = each
        return latest.get(name_key(name)), list(latest.values())


def _scope_of(key: str) -> str:
    return key.rpartition(":")[0]


def _field_of(key: str) -> str:
    return key.rpartition(":")[2].strip()


def _scopes(sheet: Sheet) -> list[str]:
    """What an answer may call it, from the widest to the narrowest."""
    return ["", sheet.file, *([sheet.name, f"{sheet.file}:{sheet.name}"] if sheet.name else [])]


def _updated(old: Mapping[str, str], new: Mapping[str, str]) -> dict[str, str]:
    replaced = set(map(name_key, new))
    return {
        text: meaning for text, meaning in old.items() if name_key(text) not in replaced
    } | dict(new)


def _check_choice(word: str, what: str, choices: Sequence[str]) -> None:
    if word not in choices:
        cure = did_you_mean(word, choices) or f" Write one of {', '.join(choices)}."
        raise Refusal(f'"{word}" is not {what}.{cure}')
