"""The questions of `post` as form controls, and their answers as its arguments."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from cli.web.address import whole_number
from ledger.errors import Refusal
from ledger.intake.facts.layouts import FACT_TYPES
from ledger.remedies import Answer

_PAIRS = {"sheet": "sheets", "column": "columns", "mark": "marks", "fill": "fill"}
_POSITIONS = ("replaces", "keeps")
_BLANK = re.compile(r"(?:^|(?<==))(YYYY(-MM)?|RATE|VALUE|NAME|KIND)$|^TITLE(?==)")
"""The part of an offered answer that its user is to type."""
_SENTENCES = {
    "sheet": "Sheet “{}” holds {}",
    "column": "Column “{}” is {}",
    "mark": "“{}” means {}",
    "fill": "Where none is given, {} is {}",
    "replaces": "It replaces position {1}",
    "keeps": "Position {1} stays",
    "through": "The actuals end with {1}",
}
_CHOSEN = {"periods": "The {} are {} ones", "day_and_month": "The {} are {}"}
_VERBS = {
    "post": "Post",
    "skip": "Leave out",
    "toll": "Post the dollars, and no volume, of",
    "opposite": "Turn the signs of",
}
OWN_ANSWERS = {"sheet": "A sheet", "column": "A column", "mark": "A word", "fill": "A blank field"}


def in_words(answer: Answer) -> str:
    text, _, meaning = answer.value.rpartition("=")
    if answer.option == "column" and is_typed(answer):
        return f"The title of its {meaning.replace('_', ' ')} column is"
    if meaning == "ignore":
        return f"Leave out {answer.option} “{text}”"
    if answer.option == "mark" and meaning in _VERBS:
        return f"{_VERBS[meaning]} what is marked “{text}”"
    meaning = "" if choices_for(answer) else meaning.replace("_", " ").replace("+", " and ")
    if answer.option != "fill":
        return _SENTENCES[answer.option].format(text, meaning)
    sheet, _, name = text.rpartition(":")
    sentence = _CHOSEN.get(name, _SENTENCES["fill"]).format(name.replace("_", " "), meaning)
    return f"In “{sheet}”: {sentence}" if sheet else sentence


def is_typed(answer: Answer) -> bool:
    return bool(_BLANK.search(answer.value))


def choices_for(answer: Answer) -> list[str]:
    """The choices for the blank in an answer, where it is picked rather than typed."""
    return list(FACT_TYPES) if answer.option == "sheet" and is_typed(answer) else []


def answers_in(form: Iterable[tuple[str, str]]) -> list[Answer]:
    """The answers in a form. A chosen one is "OPTION VALUE"; a typed one has that as its name."""
    items, given = list(form), []
    for name, value in items:
        if value and name.startswith("answer"):
            given.append(value)
        elif value and name.startswith("typed "):
            option, _, offered = name.removeprefix("typed ").partition(" ")
            given.append(f"{option} {_filled(offered, value)}")
    own = dict(items)
    if own.get("own-text") and own.get("own-meaning"):
        given.append(f"{own.get('own-option')} {own['own-text']}={own['own-meaning']}")
    parts = (each.partition(" ") for each in dict.fromkeys(given))
    return [Answer(option, value, "") for option, _, value in parts if option in _SENTENCES]


def _filled(offered: str, typed: str) -> str:
    return _BLANK.sub(lambda blank: typed, offered, count=1)


def as_arguments(answers: Sequence[Answer]) -> dict[str, Any]:
    arguments: dict[str, Any] = {name: dict(_pairs(answers, o)) for o, name in _PAIRS.items()}
    arguments["sheets"] = {
        name: [kind for same, kind in _pairs(answers, "sheet") if same == name]
        for name in arguments["sheets"]
    }
    for option in ("column", "mark", "fill"):
        for text, meaning in _pairs(answers, option):
            if meaning != arguments[_PAIRS[option]][text]:
                raise Refusal(f'"{text}" has two answers. Untick one, to take it back.')
    for option in _POSITIONS:
        arguments[option] = [
            whole_number(a.value, "A position") for a in answers if a.option == option
        ]
    return arguments | {
        "through": min((a.value for a in answers if a.option == "through"), default=None)
    }


def _pairs(answers: Sequence[Answer], option: str) -> Iterator[tuple[str, str]]:
    for answer in (each for each in answers if each.option == option):
        text, _, meaning = (part.strip() for part in answer.value.rpartition("="))
        if not (text and meaning):
            raise Refusal(f'"{answer.value}" is only half an answer. Take it back.')
        yield text, meaning
