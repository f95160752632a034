"""The answers given with one command, and those that the books remember."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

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
from ledger.intake.request import ReadRequest
from ledger.model.months import Month
from ledger.model.names import name_key
from ledger.model.source_files import Remembered
from ledger.remedies import Answer

_FILLED = ("month", "year", "currency", "exchange_rate", "heat_value")
_CHOSEN = {"periods": ("fiscal", "calendar"), "day_and_month": ("swapped", "right")}
_KEPT = " A posted row keeps the one that it was posted with, unless the sheet gives another."


@dataclass(slots=True)
class Instructions:
    request: ReadRequest
    _handed_out: list[tuple[Sheet, Answers]] = field(default_factory=list)
    _titles: list[str] = field(default_factory=list)

    def check(self, vocabulary: Vocabulary) -> None:
        for kind in (kind for name in self.request.sheets for kind in self._kinds_given(name)):
            _check_choice(kind, "a kind of sheet", [*FACT_TYPES, IGNORE])
        fields = {name: f for known in vocabulary.known for name, f in known.fields.items()}
        for meant in self.request.columns.values():
            if not vocabulary.meaning((meant,)):
                _check_choice(meant.casefold(), "a column", [IGNORE, *sorted(fields)])
        for meaning in self.request.marks.values():
            meaning_of(meaning)
        own = [f for layout in LAYOUTS for f in layout.fields]
        blanks = {f.name for f in own if f.is_amount or (f.holds is Holds.TEXT and f.required)}
        for key, value in self.request.fill.items():
            name = _field_of(key)
            _check_choice(name, "something to fill in", [*_FILLED, *_CHOSEN, *sorted(blanks)])
            if name == "month":
                Month.parse(value)
            elif name in _CHOSEN:
                _check_choice(value, f"an answer about {name}", _CHOSEN[name])

    def _kinds_given(self, name: str) -> tuple[str, ...]:
        found: list[str] = []
        for key, kinds in self.request.sheets.items():
            text = kinds if isinstance(kinds, str) else "+".join(kinds)
            if text and name_key(key) == name_key(name):
                found += text.casefold().split("+")
        return tuple(dict.fromkeys(map(str.strip, found)))

    def for_sheet(self, sheet: Sheet, titles: Sequence[str], others: Sequence[str]) -> Answers:
        """The answers that hold for it. `others` name all the sheets in its workbook."""
        own, alike = self._recalled(sheet.known_as, titles)
        kinds = self._kinds_given(sheet.known_as)
        named = {kind for other in others for kind in self._kinds_given(other)} - {IGNORE}
        if named and self.request.only_named_sheets and not kinds:
            kinds = (IGNORE,)
        is_named = bool(kinds or (own and own.kinds))
        # Under another name, it may be next month's sheet. It is never left out for that.
        agreed = {each.kinds for each in alike if each.kinds}
        if not is_named and len(agreed) == 1 and agreed != {(IGNORE,)}:
            kinds = agreed.pop()
        columns = _updated([each.columns for each in alike], self.request.columns)
        marks = _updated([each.marks for each in alike], self.request.marks)
        fill = {filled: self.request.fill[key] for filled, key in self._fill_keys(sheet).items()}
        answers = Answers(columns, marks, fill, kinds or (own.kinds if own else ()), is_named)
        self._handed_out.append((sheet, answers))
        self._titles += titles
        return answers

    def _fill_keys(self, sheet: Sheet) -> dict[str, str]:
        """For each field, the key in `fill` that holds for the sheet."""
        return {
            _field_of(key): key
            for scope in _scopes(sheet)
            for key in self.request.fill
            if name_key(_scope_of(key)) == name_key(scope)
        }

    def for_its_sheet(self, problem: Problem) -> Problem:
        """Among several sheets, a question offers to fill in only its own."""
        if len(self._handed_out) < 2 or not isinstance(problem, Question):
            return problem
        scope = problem.sheet or problem.file
        if sum(name_key(s.name or "") == name_key(scope) for s, _ in self._handed_out) > 1:
            scope = f"{problem.file}:{scope}"
        answers = list(problem.answers)
        for index, (option, value, when) in enumerate(answers):
            if option == "fill" and not value.endswith(THE_SHEETS_NAME):
                answers[index] = Answer(option, f"{scope}:{value}", when)
        return replace(problem, answers=tuple(answers))

    def misspelt(self, documents: Sequence[Document]) -> Iterator[Problem]:
        """Sheets and columns that were named, and that none of the files has."""
        sheets = [sheet for document in documents for sheet in document.sheets]
        names = [sheet.known_as for sheet in sheets]
        scopes = {name_key(scope) for sheet in sheets for scope in _scopes(sheet)}
        unknown = [s for s in map(_scope_of, self.request.fill) if name_key(s) not in scopes]
        for name in (*self.request.sheets, *unknown):
            if name_key(name) not in map(name_key, names):
                cure = did_you_mean(name, names) or f" The sheets are {', '.join(names)}."
                yield Problem(f'there is no sheet "{name}".{cure}', documents[0].name)
        for title in self._unused("column", self.request.columns):
            cure = did_you_mean(title, self._titles) or " Give its title or its letter."
            yield Problem(f'there is no column "{title}".{cure}', documents[0].name)

    def idle(self) -> Iterator[Caution]:
        for text in self._unused("mark", self.request.marks):
            yield Caution(f'The answer about "{text}" changes nothing here.', file="")
        used = {
            key
            for sheet, answers in self._handed_out
            for name, key in self._fill_keys(sheet).items()
            if ("fill", name) in answers.used
        }
        for key in (key for key in self.request.fill if key not in used):
            why = _KEPT if _field_of(key) in ("exchange_rate", "heat_value") else ""
            yield Caution(f'The answer about "{key}" changes nothing here.{why}', file="")

    def _unused(self, option: str, given: Mapping[str, str]) -> list[str]:
        return [t for t in given if not any((option, t) in a.used for _, a in self._handed_out)]

    def worth_remembering(
        self, name: str, titles: Sequence[str], given: Answers
    ) -> Iterator[Remembered]:
        own, _ = self._recalled(name, titles)
        old = own or Remembered(sheet=name, titles=())
        kept = Remembered(
            sheet=name,
            titles=tuple(titles),
            # Being passed over once, for another sheet, does not undo an answer about this one.
            kinds=self._kinds_given(name) or old.kinds or (given.kinds if given.is_named else ()),
            columns=_updated([old.columns], given.needed("column", self.request.columns)),
            marks=_updated([old.marks], given.needed("mark", self.request.marks)),
        )
        if (kept.kinds, kept.columns, kept.marks) != (old.kinds, old.columns, old.marks):
            yield kept

    def _recalled(
        self, name: str, titles: Sequence[str]
    ) -> tuple[Remembered | None, list[Remembered]]:
        """The latest for this name, and for each name that has had these titles."""
        latest: dict[str, Remembered] = {}
        for each in self.request.remembered:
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
    of_file = ["", sheet.file]
    return [*of_file, sheet.name, f"{sheet.file}:{sheet.name}"] if sheet.name else of_file


def _updated(old: Sequence[Mapping[str, str]], new: Mapping[str, str]) -> dict[str, str]:
    replaced = set(map(name_key, new))
    return {t: each[t] for each in old for t in each if name_key(t) not in replaced} | dict(new)


def _check_choice(word: str, what: str, choices: Sequence[str]) -> None:
    if word not in choices:
        cure = did_you_mean(word, choices) or f" Write one of {', '.join(choices)}."
        raise Refusal(f'"{word}" is not {what}.{cure}')
