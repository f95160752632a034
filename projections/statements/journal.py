"""The journal. It says nothing of later events, so a closed month's never changes by a byte."""

from collections.abc import Collection, Iterator, Sequence
from datetime import date

from ledger.model.money import own_decimal_context
from ledger.model.months import Month
from ledger.reading.general_accounts import deferral_account
from ledger.reading.scope import Scope, position_at, scope
from ledger.reading.view import View
from ledger.rules.amounts import MONEY_PARTS, Amount, Position
from projections.report import Column, Report, Row, Shown, Style, Table, total_row
from projections.statements.entries import entries
from projections.statements.postings import Balances, Entry, Journal

COLUMNS = (
    Column("entry", "Entry", Style.CODE),
    Column("date", "Date", Style.DATE),
    Column("period", "Period", Style.MONTH, Shown.TO_PROGRAMS),
    Column("account_number", "Account", Style.CODE),
    Column("account_name", "Account name", shown=Shown.TO_PROGRAMS),
    Column("debit", "Debit", Style.MONEY),
    Column("credit", "Credit", Style.MONEY),
    Column("memo", "Memo", shown=Shown.TO_PROGRAMS),
    Column("memo_once", "Memo", shown=Shown.TO_PEOPLE),
)


@own_decimal_context()
def journal(
    view: View, first: str | None = None, last: str | None = None, as_of: date | None = None
) -> Report:
    covered = scope(view, as_of, first, last)
    return journal_report(view, str(covered), _entries(view, covered), covered.warnings)


def journal_report(view: View, of: str, made: Sequence[Entry], warnings: Sequence[str]) -> Report:
    return Report(
        title=f"Journal: {of}",
        utility=view.settings.utility,
        tables=[journal_table(made)],
        notes=account_names(made),
        warnings=warnings,
    )


def journal_table(made: Sequence[Entry], title: str = "") -> Table:
    rows = [row for entry in made for row in _lines(entry)]
    totals = total_row(rows, "entry", ("debit", "credit"))
    return Table("journal", COLUMNS, rows, title, totals=totals, empty="No entries.")


def account_names(made: Sequence[Entry]) -> list[str]:
    names = {side.number: side.name for entry in made for side in (entry.debit, entry.credit)}
    return [f"{number} {name}" for number, name in sorted(names.items())]


def for_export(view: View, covered: Scope) -> Journal:
    """The entries with the balances around them, which are summed from the bookings instead."""
    bookings, before = view.bookings(), min(covered.first.plus(-1), covered.last)
    position = position_at(bookings, before)
    used = {b.item.account for b in bookings if b.value and b.month <= covered.last}
    opening = balances_of(view, used, position, before)
    closings = []
    for month in covered.months:
        position = position.after(Amount(b.item, b.value, {}) for b in bookings if b.month == month)
        closings.append(balances_of(view, used, position, month))
    return Journal(view.settings.utility, opening, _entries(view, covered), closings)


def balances_of(view: View, codes: Collection[str], position: Position, month: Month) -> Balances:
    amounts = [
        (deferral_account(account, part), position.of(code, part))
        for code, account in view.chart.items()
        for part in MONEY_PARTS
        if code in codes
    ]
    return Balances(month.last_day, amounts)


def _entries(view: View, covered: Scope) -> list[Entry]:
    bookings = (b for b in view.bookings() if covered.first <= b.month <= covered.last)
    return list(entries(bookings, view.chart))


def _lines(entry: Entry) -> Iterator[Row]:
    for side, account in (("debit", entry.debit), ("credit", entry.credit)):
        yield {
            "entry": entry.number,
            "date": entry.date,
            "period": entry.period,
            "account": entry.account,
            "account_number": account.number,
            "account_name": account.name,
            side: entry.amount,
            "memo": entry.memo,
            "memo_once": entry.memo if side == "debit" else None,
        }
