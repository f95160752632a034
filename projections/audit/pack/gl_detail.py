"""The journal with who entered and approved it, under the AICPA audit data standard's names."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ledger.model.months import Month
from ledger.reading.read_tables import CommandEnd
from ledger.reading.sign_offs import SignOffs
from ledger.reading.view import View
from ledger.reading.years import audited_year
from projections.report import Column, Row, Style, Table
from projections.statements.entries import entries, year_end_entries
from projections.statements.postings import Entry

_FIELDS = {
    "Journal_ID": Style.CODE,
    "Journal_ID_Line_Number": Style.IDENTIFIER,
    "JE_Header_Description": Style.TEXT,
    "JE_Line_Description": Style.TEXT,
    "Source": Style.CODE,
    "Business_Unit_Code": Style.TEXT,
    "Effective_Date": Style.DATE,
    "Fiscal_Year": Style.IDENTIFIER,
    "Period": Style.CODE,
    "GL_Account_Number": Style.CODE,
    "Amount": Style.MONEY,
    "Amount_Credit_Debit_Indicator": Style.CODE,
    "Amount_Currency": Style.CODE,
    "Entered_By": Style.TEXT,
    "Entered_Date": Style.DATE,
    "Entered_Time": Style.CODE,
    "Approved_By": Style.TEXT,
    "Approved_Date": Style.DATE,
    "Reversal_Indicator": Style.CODE,
    "Reversal_Journal_ID": Style.CODE,
    "Prepared_By": Style.TEXT,
}
_REVERSAL_INDICATORS = {"reversal": "1", "close-year": "2"}
"""By source: 1 reverses an entry, and 2 is reversed by one."""
_UNIT_CHARACTERS = 25
"""The most that the standard allows in a business unit's code."""


class _Batch(NamedTuple):
    source: str
    entries: Sequence[Entry]
    entered: CommandEnd
    months: Sequence[Month]
    """Those whose facts it books."""


def gl_detail(view: View, months: Sequence[Month], last_month: Month) -> Table:
    """The entries that are dated in the fiscal year, with the reversal of its own year end."""
    signs, rows = SignOffs(view), list[Row]()
    batches = [
        *(b for b in _year_end(view, signs, last_month.plus(-12)) if b.source == "reversal"),
        *(_close(view, signs, month) for month in months),
        *_year_end(view, signs, last_month),
    ]
    for batch in batches:
        people = _people(view, signs, batch)
        for entry in batch.entries:
            rows += ({**line, **people} for line in _lines(view, entry, batch))
    return Table("journal", [Column(k, k, style) for k, style in _FIELDS.items()], rows)


def _close(view: View, signs: SignOffs, month: Month) -> _Batch:
    close, previous = view.closes[month], view.closes.get(month.plus(-1))
    corrected = [
        earlier
        for earlier in view.closes
        if previous
        and earlier < month
        and signs.changed(earlier, previous.position, close.position)
    ]
    made = entries((booking for booking in view.bookings() if booking.month == month), view.chart)
    return _Batch("close-month", list(made), close, [*corrected, month])


def _year_end(view: View, signs: SignOffs, last_month: Month) -> Iterator[_Batch]:
    if year := audited_year(view, last_month):
        since, until = view.closes[last_month].position, year.closed.position
        corrected = [m for m in view.closes if m <= last_month and signs.changed(m, since, until)]
        made = year_end_entries(year, view.chart)
        end = last_month.last_day
        yield _Batch("close-year", [e for e in made if e.date == end], year.closed, corrected)
        yield _Batch("reversal", [e for e in made if e.date > end], year.closed, corrected)


def _people(view: View, signs: SignOffs, batch: _Batch) -> Row:
    """Who made a batch. It is approved if each month that it books was signed off as it stood."""
    at, local = batch.entered.position, view.settings.local
    preparers = (name for month in batch.months for name in signs.preparers(month, at))
    acts = [act for month in batch.months if (act := signs.covering(month, at))]
    acts = acts if len(acts) == len(batch.months) else []
    return {
        "Entered_By": batch.entered.author,
        "Entered_Date": local(batch.entered.recorded_at).date(),
        "Entered_Time": f"{local(batch.entered.recorded_at):%H%M}",
        "Approved_By": "; ".join(dict.fromkeys(act.author for act in acts)),
        "Approved_Date": max((local(act.recorded_at).date() for act in acts), default=None),
        "Prepared_By": "; ".join(dict.fromkeys(preparers)),
    }


def _lines(view: View, entry: Entry, batch: _Batch) -> Iterator[Row]:
    month, year_end_month = Month.of(entry.date), view.settings.fiscal_year_end_month
    is_reversal = batch.source == "reversal"
    for line, (side, account) in enumerate((("D", entry.debit), ("C", entry.credit)), 1):
        yield {
            "Journal_ID": entry.number,
            "Journal_ID_Line_Number": line,
            "JE_Header_Description": entry.memo,
            "JE_Line_Description": account.name,
            "Source": batch.source,
            "Business_Unit_Code": view.settings.utility[:_UNIT_CHARACTERS].rstrip(),
            "Effective_Date": entry.date,
            "Fiscal_Year": month.fiscal_year(year_end_month),
            "Period": f"M{(month.number - year_end_month - 1) % 12 + 1}",
            "GL_Account_Number": account.number,
            "Amount": entry.amount,
            "Amount_Credit_Debit_Indicator": side,
            "Amount_Currency": "CAD",
            "Reversal_Indicator": _REVERSAL_INDICATORS.get(batch.source),
            "Reversal_Journal_ID": f"YE{entry.number[2:]}" if is_reversal else None,
        }
