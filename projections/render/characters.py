"""Which characters are safe to write, how wide a terminal draws them, and where lines break."""

import re
import unicodedata
from collections.abc import Callable, Iterator

lazy from wcwidth import wcswidth  # Few reports need it, and it is slow to load.

_LINE_BREAK = re.compile("\r\n|[\r\x85\u2028\u2029]")
# Controls start escape sequences, direction marks reorder the digits that follow them, and
# surrogates (from file names in the wrong encoding) cannot be encoded.
_UNSAFE = re.compile(
    "[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069\ud800-\udfff]"
)
# Latin letters and the reports' own punctuation take one column each.
_OF_UNKNOWN_WIDTH = re.compile(r"[^\x00-\u02ff−–—’“”]")
_LOOKALIKES = dict(zip("×÷−–—’“”¢", 'x/---\'""c', strict=True))


def printable(text: str) -> str:
    r"""Text that cannot command a terminal. Line breaks stay; an escape reads as \x1b."""
    if text.isprintable():
        return text
    return defused(_LINE_BREAK.sub("\n", text).replace("\t", " "))


def defused(text: str, spelling: Callable[[str], str] = ascii) -> str:
    """Text with its controls spelt out as in a quoted string. Tabs and line ends stay."""
    return _UNSAFE.sub(lambda found: spelling(found[0])[1:-1], text)


def one_line(text: str) -> str:
    """Printable text with each run of spaces and line breaks made one space."""
    return " ".join(printable(text).split())


def for_xml(text: str) -> str:
    """Printable text, less the two further characters that a workbook or a Word file refuses."""
    return printable(text).replace("\ufffe", "").replace("\uffff", "")


def encodable(text: str, encoding: str) -> str:
    """Text with a look-alike for each character that an encoding lacks: m3 for m³, e for é."""

    def stand_in(found: re.Match[str]) -> str:
        character = found[0]
        if character.encode(encoding, errors="ignore"):
            return character
        base = _LOOKALIKES.get(character) or unicodedata.normalize("NFKD", character)[0]
        return base if base.isascii() else "?" * width_of(character)

    return re.sub(r"[^\x00-\x7f]", stand_in, text)


def width_of(text: str) -> int:
    if text.isascii() or not _OF_UNKNOWN_WIDTH.search(text):
        return len(text)
    width = wcswidth(text)
    return len(text) if width < 0 else width  # Text with a control character has no true width.


def words_in(text: str) -> list[str]:
    """Split at spaces and line ends, but unlike `str.split`, not at no-break spaces."""
    return [word for word in text.replace("\n", " ").split(" ") if word]


def wrapped(text: str, width: int, *, break_words: bool = False) -> list[str]:
    """Lines of at most `width`, but for longer words. Line breaks and indents are kept."""
    lines = []
    for paragraph in text.split("\n"):
        if width_of(paragraph) <= width:
            lines.append(paragraph)
            continue
        indent = " " * min(len(paragraph) - len(paragraph.lstrip(" ")), width // 2)
        room = width - len(indent)
        words = words_in(paragraph)
        if break_words:
            words = [piece for word in words for piece in _pieces(word, room)]
        lines += [indent + line for line in _filled(words, room)]
    return lines


def _filled(words: list[str], width: int) -> Iterator[str]:
    line = ""
    for word in words:
        if line and width_of(line) + 1 + width_of(word) > width:
            yield line
            line = ""
        line = f"{line} {word}" if line else word
    yield line


def _pieces(word: str, width: int) -> Iterator[str]:
    start = 0
    if width_of(word) > width:
        for index in range(1, len(word)):
            if width_of(word[start : index + 1]) > width:
                yield word[start:index]
                start = index
    yield word[start:]
