"""What reading a sheet has to tell its user."""

from dataclasses import dataclass, field

from ledger.errors import Caution, Concern, Problem, Question, first_of
from ledger.intake.cells import BadCell, Place, Sheet
from ledger.remedies import Answer

Where = int | Place | None
"""A row's number; or a cell, where that alone would not lead to it."""


@dataclass(slots=True)
class Remarks:
    sheet: Sheet
    cautions: list[Caution] = field(default_factory=list)
    _refused: list[Problem] = field(default_factory=list)
    _asked: dict[tuple[str, str | None], list[Question]] = field(default_factory=dict)

    def refuse(self, message: str, where: Where = None, column: str | None = None) -> None:
        self._refused.append(Problem(message, *self._place(where, column)))

    def ask(self, message: str, where: Where, *answers: Answer, column: str | None = None) -> None:
        """Put a question, once for all the rows that it comes up for."""
        question = Question(message, *self._place(where, column), answers)
        self._asked.setdefault((message, column), []).append(question)

    def report(self, fault: BadCell, where: Where, column: str | None) -> None:
        if fault.answers:
            self.ask(str(fault), where, *fault.answers, column=column)
        else:
            self.refuse(str(fault), where, column)

    def warn(
        self,
        concern: Concern,
        message: str,
        where: Where = None,
        column: str | None = None,
        kind: str = "",
    ) -> None:
        self.cautions.append(Caution(message, *self._place(where, column), concern, kind))

    @property
    def problems(self) -> list[Problem]:
        asked = [first_of(same) for same in self._asked.values()]
        return sorted(dict.fromkeys([*self._refused, *asked]), key=lambda found: found.row or 0)

    def _place(
        self, where: Where, column: str | None
    ) -> tuple[str, str | None, int | None, str | None, str | None]:
        row, cell = (where.row, str(where)) if isinstance(where, Place) else (where, None)
        return self.sheet.file, self.sheet.name, row, column, cell
