"""Each account's balance on a date."""

from collections.abc import Iterable
from datetime import date

from ledger.model.money import own_decimal_context
from ledger.model.months import long_date
from ledger.reading.scope import accounts_in_use, position_at, scope
from ledger.reading.view import View
from ledger.rules.amounts import Part, Position
from projections.report import Column, Report, Row, Style, Table, total_row
from projections.statements.notes import SIDES, basis, provenance

COLUMNS = (
    Column("account", "Account", Style.CODE),
    Column("principal", "Principal", Style.BALANCE),
    Column("interest", "Interest", Style.BALANCE),
    Column("balance", "Balance", Style.BALANCE),
)


@own_decimal_context()
def balances(view: View, as_of: date | None = None, restated: bool = False) -> Report:
    """The balances at the last month end up to `as_of`, since entries are dated month ends."""
    covered = scope(view, as_of)
    position = position_at(view.bookings(restated), covered.last)
    rows = [balance_row(position, code) for code in accounts_in_use(view, restated)]
    totals = total_row(rows, "account", ("principal", "interest", "balance"))
    return Report(
        title=f"Balances at {long_date(covered.last.last_day)}, {basis(restated)}",
        utility=view.settings.utility,
        tables=[Table("balances", COLUMNS, rows, totals=totals)],
        notes=[SIDES, *provenance(view, restated)],
        warnings=covered.warnings,
    )


def balance_row(position: Position, code: str) -> Row:
    return {
        "account": code,
        "principal": position.of(code, Part.PRINCIPAL),
        "interest": position.of(code, Part.INTEREST),
        "balance": position.balance(code),
    }


def rows_not_nil(position: Position, codes: Iterable[str]) -> list[Row]:
    every = (balance_row(position, code) for code in codes)
    return [row for row in every if row["principal"] or row["interest"]]
