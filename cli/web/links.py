"""Where a cell leads, by its column's key: balance to schedule to explanation to event."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date

from ledger.model.months import Month
from projections.report import Row

_POSITIONS = ("position", "first_position", "reverses", "reversed_at", "replaced_by")


@dataclass(frozen=True, slots=True)
class Links:
    accounts: Collection[str]
    months: Collection[Month]
    """Those that are closed by the as-of date, and so have an explanation."""
    about: Row
    """The page's account and month, for rows that do not name their own."""

    def path(self, key: str, row: Row) -> str | None:
        if key == "reading":  # A row that holds one item links as a column of that item would.
            key, row = str(row["item"]), {str(row["item"]): row["value"]}
        row = {**self.about, **row} if self.about else row
        value, account = row.get(key), row.get("account")
        if key in _POSITIONS:
            return f"log/{value}" if value else None
        if key == "account":
            return f"schedule/{str(account).lower()}" if account in self.accounts else None
        if key in ("month", "period"):
            return self._explanation(account, value)
        if key in ("balance", "remaining"):
            return self._explanation(account, row.get("month"))
        if key == "entry" and isinstance(day := row.get("date"), date):
            return self._explanation(account, Month.of(day))
        return self._explanation(key, row.get("month"))  # A column may be an account's balance.

    def _explanation(self, account: object, month: object) -> str | None:
        if account in self.accounts and month in self.months:
            return f"explain/{str(account).lower()}/{month}"
        return None
