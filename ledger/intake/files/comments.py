"""A workbook's comments, without what Excel adds to them."""

import re

from ledger.intake.by_words.marks import USUAL, Mark, wording

_AUTHOR = re.compile(r"^[^:\n]{1,60}:\s*\n")
_NOTICE = re.compile(r"\[[^\]\n]+\]\r?\n\r?\n[^\n]+\n\r?\n(?=[^:\n]+:\r?\n {4})")
"""What Excel puts before a threaded comment, in any language, for its older versions to show."""
_CHARACTERS_READ = 500
"""Marks are looked for only so far into a text."""
_WORDS_QUOTED = 10


def comment_text(comment: str) -> str:
    """One that has marks too far in to be found is cut down to the passages that have marks."""
    notice = _NOTICE.match(comment)
    text = " ".join(comment[notice.end() :].split()) if notice else _AUTHOR.sub("", comment)
    if len(text) <= _CHARACTERS_READ:
        return text
    words, passages = text.split(), dict[Mark, str]()
    for start in range(0, len(words), _WORDS_QUOTED // 2):
        passage = " ".join(words[start : start + _WORDS_QUOTED])
        for mark in sorted(wording(passage).marks - USUAL - {Mark.DERIVED}):
            passages.setdefault(mark, passage)
    if passages.keys() <= wording(text).marks:
        return text
    # The last words keep a passage, torn from its sentence, from being taken as sure.
    return " ... ".join([*dict.fromkeys(passages.values()), "(from a long comment)"])
