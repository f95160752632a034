"""The fiscal year that the pack is of."""

from .books import Books
from .months import plus, through
from .verdict import expect


class Year:
    def __init__(self, books: Books, number: int) -> None:
        self.books, self.number = books, number
        self.end = f"{number}-{books.log.settings['fiscal_year_end_month']:02}"
        self.months = [m for m in through(plus(self.end, -11), self.end) if m in books.closes]
        """Those that are closed."""
        expect(self.months, f"The log closes no month of fiscal {number}.")
        self.first, self.last = self.months[0], self.months[-1]
        self.audited = books.year_ends.get(self.end)
        self.audited_before = books.year_ends.get(plus(self.end, -12))
