"""The question that posting asks wherever a new row may be a posted fact over again."""

from collections.abc import Sequence

from ledger.errors import Question
from ledger.reading.lines import Line
from ledger.remedies import Answer

_MOST_OFFERED = 5


def ask_which_counts(line: Line, message: str, posted: Sequence[Line]) -> Question:
    """Ask whether the row replaces each; or else, unless there can be only one, both count."""
    answers = []
    for old in posted[:_MOST_OFFERED]:
        answers.append(Answer("replaces", str(old.position), "if it does"))
        if not old.fact.one_row:
            answers.append(both_count(old))
    return line.question(message, *answers)


def both_count(posted: Line) -> Answer:
    return Answer("keeps", str(posted.position), "if both count")
