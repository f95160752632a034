"""TOML files, checked against a Pydantic model and explained in plain words."""

import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from ledger.errors import BadInput, Problem, Refusal, did_you_mean
from ledger.intake import limits
from ledger.intake.cells import BadFile, quoted
from ledger.intake.files.documents import blaming, by_hash, file_name, read_bytes
from ledger.intake.files.encodings import decode
from ledger.model.source_files import Contents
from ledger.settings.toml_lines import Key, key_lines

_QUOTED = re.compile(r""""(?:[^"\\]|\\.)*+"?|'[^']*+'?""")
_EXPECTED = {
    "decimal_(type|parsing)|finite_number": "a number, such as -1234.56, with no commas or $",
    "int_": "a whole number",
    "string_type|path_type": "text in quotation marks",
    "string_too_short": "some text",
    "bool_": "true or false",
    "date_": "a date, such as 2012-07-01",
    "model_|dict_": "a table of keys",
    "list_type|tuple_type": "a list in [brackets], or a table headed in [[double brackets]]",
}


def read_toml[M: BaseModel](path: Path, model: type[M]) -> M:
    """The file as a model, which should forbid extra keys so that a misspelt one is caught."""
    return open_toml(path).validate(model)


@dataclass(frozen=True, slots=True)
class TomlFile:
    name: str
    sha256: str
    values: dict[str, Any]
    lines: dict[Key, int]
    contents: Contents = field(default_factory=dict, kw_only=True)

    def validate[M: BaseModel](self, model: type[M], table: str | None = None) -> M:
        """The whole file, or one of its top-level tables."""
        values = self.values.get(table, {}) if table else self.values
        try:
            # TOML has no decimals, tuples or paths, so even a strict model must convert.
            return model.model_validate(values, strict=False)
        except ValidationError as error:
            explained = _explain(error.errors(), model, values)
            problems = [self.problem((table, *k) if table else k, text) for k, text in explained]
        except Refusal as refusal:
            problems = [self.problem((), str(refusal))]
        raise BadInput(sorted(dict.fromkeys(problems), key=lambda problem: problem.row or 0))

    def line_of(self, key: Key) -> int | None:
        prefixes = (key[:end] for end in range(len(key), 0, -1))
        return next((self.lines[prefix] for prefix in prefixes if prefix in self.lines), None)

    def problem(self, key: Key, message: str) -> Problem:
        dotted = "".join(f"[{p + 1}]" if isinstance(p, int) else f".{p}" for p in key)
        return Problem(message, self.name, row=self.line_of(key), column=dotted[1:] or None)


def open_toml(path: Path) -> TomlFile:
    content = read_bytes(path, limits.TOML_BYTES)
    with blaming(path):
        if content.startswith(b"PK\x03\x04"):
            raise BadFile("this is a workbook or a document. Name a TOML file, which is text.")
        text = re.sub(r"\r*\n|\r", "\n", decode(content))
        values = _parse(text)
    (digest,) = contents = by_hash(content)
    return TomlFile(file_name(path), digest, values, key_lines(text), contents=contents)


def _parse(text: str) -> dict[str, Any]:
    for number, line in enumerate(text.split("\n"), start=1):
        bare = _QUOTED.sub("x", line) if line.count(".") >= limits.KEY_PARTS else ""
        keys = re.split("[=,]", bare.partition("#")[0])
        if any(key.count(".") >= limits.KEY_PARTS for key in keys):
            message = f"a key has more than {limits.KEY_PARTS} dotted parts, the limit. Shorten it."
            raise BadFile(message, row=number)
    try:
        return tomllib.loads(text, parse_float=Decimal)
    except tomllib.TOMLDecodeError as error:
        lines = text.rstrip().split("\n")
        number = min(error.lineno, len(lines))
        line, cause = lines[number - 1], error.msg
        message = f"{quoted(line)} is not valid TOML ({cause}). {_syntax_cure(line, cause)}"
        raise BadFile(message, row=number) from None
    except ValueError, ArithmeticError, RecursionError:
        raise BadFile("a value is too large or too deeply nested. Correct it.") from None


def _syntax_cure(line: str, cause: str) -> str:
    if "twice" in cause or "overwrite" in cause:
        return "It is given twice: keep one."
    if re.search("[\u201c\u201d\u2018’«»−–\u00a0]", line):
        return 'Retype its quotation marks, dashes and spaces in a plain text editor: " and -.'
    if "\\" in line:
        return "Write a path with / between folders, or inside 'single quotes'."
    return (
        'Write key = value, with text and months in quotation marks ("2011-07") '
        "and numbers plain (-1234.56)."
    )


def _explain(
    errors: list[ErrorDetails], model: type[BaseModel], values: object
) -> Iterator[tuple[Key, str]]:
    suggested = set()
    for error in errors:
        if error["type"] == "extra_forbidden":
            *parent, name = error["loc"]
            known = _keys_at(model, tuple(parent))
            suggestion = did_you_mean(str(name), known)
            suggested |= {(*parent, key) for key in known if f'"{key}"' in suggestion}
            cure = suggestion or f" The keys here are {', '.join(known)}."
            yield (*_written(tuple(parent), values), name), f"this key is not known.{cure}"
    for error in errors:
        key = error["loc"]
        if error["type"] == "missing":
            if key not in suggested:
                yield (*_written(key[:-1], values), key[-1]), "this key is missing. Add it."
        elif error["type"] != "extra_forbidden":
            yield _written(key, values), describe_fault(error)


def describe_fault(error: ErrorDetails) -> str:
    if error["type"] in ("value_error", "assertion_error"):
        return str(error["ctx"]["error"])
    value = error["input"]
    found = "what is written" if isinstance(value, dict | list) else quoted(str(value))
    if error["type"] == "string_pattern_mismatch" and re.match(error["ctx"]["pattern"], "2011-07"):
        return f'{found} is not a month. Write it like "2011-07".'
    for pattern, expected in _EXPECTED.items():
        if re.match(pattern, error["type"]):
            return f"{found} does not fit here. Write {expected}."
    rule = re.sub(r"^\w+( input)? should", "It should", error["msg"])
    return f"{found} does not fit here. {rule.removesuffix(' after validation')}."


def _written(location: Key, values: Any) -> Key:
    """The location without the names that Pydantic adds for the members of a union."""
    key: list[str | int] = []
    for part in location:
        in_table = isinstance(values, dict) and part in values
        if in_table or (isinstance(values, list) and isinstance(part, int)):
            key.append(part)
            values = values[part]
    return tuple(key)


def _keys_at(model: type[BaseModel], location: Key) -> list[str]:
    fields = _fields_in(model)
    for part in location:
        if isinstance(part, str) and part in fields:
            fields = _fields_in(fields[part])
    return list(fields)


def _fields_in(annotation: object) -> dict[str, object]:
    """The keys and types of every model that an annotation such as `list[A] | None` names."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return {f.alias or name: f.annotation for name, f in annotation.model_fields.items()}
    return {k: v for inner in get_args(annotation) for k, v in _fields_in(inner).items()}
