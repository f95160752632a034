"""Where each key of a TOML file is written, which tomllib does not keep."""

import re
from collections import Counter

Key = tuple[str | int, ...]
"""A path of names, with a position wherever it passes through an array."""

_NAME = r"""[\w-]+|"[^"]*"|'[^']*'"""
_DOTTED = rf"(?:{_NAME})(?:\s*\.\s*(?:{_NAME}))*"
_TABLE = re.compile(rf"\s*\[(\[?)\s*({_DOTTED})\s*\]\]?\s*(#.*)?")
_ASSIGNMENT = re.compile(rf"\s*({_DOTTED})\s*=")


def key_lines(text: str) -> dict[Key, int]:
    """The line of each key. Inside an inline table or array, that of their parent serves."""
    lines: dict[Key, int] = {}
    lengths: Counter[Key] = Counter()
    table: Key = ()
    for number, line in enumerate(text.split("\n"), start=1):
        if heading := _TABLE.fullmatch(line):
            key = table = _table_key(_names(heading[2]), bool(heading[1]), lengths)
        elif assignment := _ASSIGNMENT.match(line):
            key = (*table, *_names(assignment[1]))
        else:
            continue
        for end in range(1, len(key) + 1):
            lines.setdefault(key[:end], number)
    return lines


def _names(dotted: str) -> list[str]:
    return [name.strip("\"'") for name in re.findall(_NAME, dotted)]


def _table_key(names: list[str], is_array: bool, lengths: Counter[Key]) -> Key:
    key: Key = ()
    for depth, name in enumerate(names, start=1):
        key = (*key, name)
        if is_array and depth == len(names):
            lengths[key] += 1
        if lengths[key]:
            key = (*key, lengths[key] - 1)
    return key
