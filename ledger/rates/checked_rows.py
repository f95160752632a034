"""An analyst's table as it is checked, so that one run lists all of its faults."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ledger.errors import BadInput, Problem
from ledger.intake.by_words import Rows
from ledger.model.names import name_key


@dataclass
class CheckedRows:
    records: Rows
    file: str
    problems: list[Problem] = field(default_factory=list)

    def fault(self, row: int | None, column: str | None, message: str) -> None:
        self.problems.append(Problem(message, self.file, row=row, column=column))

    def one_row_for_each(self, key: str, figures: Sequence[str]) -> None:
        """No two rows have the same `key`, and none of the columns `figures` is negative."""
        first_rows: dict[str, int] = {}
        for row, cells in self.records:
            if (first := first_rows.setdefault(name_key(cells[key]), row)) != row:
                self.fault(row, key, f"{cells[key]} is also in row {first}. Keep one.")
            for column in figures:
                if (cells.get(column) or 0) < 0:
                    self.fault(row, column, f"{cells[column]} is negative. Give 0 or more.")

    def check(self) -> None:
        if self.problems:
            raise BadInput(sorted(self.problems, key=lambda problem: problem.row or 0))
