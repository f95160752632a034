"""The year's entries, each with who entered, approved and prepared it."""

from collections.abc import Iterator

from .books import Booking, Books
from .facts import PARTS
from .log import Command
from .months import days_in, plus
from .tables import Row, Table
from .wording import describe_item
from .year import Year

_COLUMNS = """
    Journal_ID Journal_ID_Line_Number JE_Header_Description JE_Line_Description Source
    Business_Unit_Code Effective_Date Fiscal_Year Period GL_Account_Number Amount
    Amount_Credit_Debit_Indicator Amount_Currency Entered_By Entered_Date Entered_Time Approved_By
    Approved_Date Reversal_Indicator Reversal_Journal_ID Prepared_By
"""
_NOTE = "Entered_By ran the close, Prepared_By posted its facts, and Approved_By signed them off."


def journal(year: Year) -> Table:
    """The reversal of the last year's adjusting entry, each close, and this year's with its own."""
    rows: list[Row] = []
    if year.audited_before:
        rows += _year_end(year.books, plus(year.end, -12), is_reversal=True)
    for month in year.months:
        rows += _close(year.books, month)
    if year.audited:
        rows += _year_end(year.books, year.end, is_reversal=False)
        rows += _year_end(year.books, year.end, is_reversal=True)
    return Table("Journal", _COLUMNS, rows, [_NOTE])


def _close(books: Books, month: str) -> Iterator[Row]:
    close, corrected = books.closes[month], []
    if previous := books.closes.get(plus(month, -1)):
        corrected = books.sign_offs.corrected(plus(month, -1), previous.position, close.position)
    people = _people(books, close, [*corrected, month])
    for count, booking in _numbered([b for b in books.bookings if b.month == month]):
        memo = describe_item(booking.item)
        if booking.is_catch_up:
            memo += f", catch-up for {booking.period}"
        entry = {"Journal_ID": f"{month.replace('-', '')}-{count:03}", "Source": "close-month"}
        entry |= {"JE_Header_Description": memo, "Effective_Date": f"{month}-{days_in(month)}"}
        yield from _lines(books, booking, entry | people)


def _year_end(books: Books, end: str, is_reversal: bool) -> Iterator[Row]:
    closed, adjustments = books.year_ends[end]
    corrected = books.sign_offs.corrected(end, books.closes[end].position, closed.position)
    people = _people(books, closed, corrected)
    for count, booking in _numbered(adjustments):
        number, memo = f"{end[:4]}-{count:03}", describe_item(booking.item)
        if is_reversal:
            entry = {"Journal_ID": f"YR{number}", "Source": "reversal", "Reversal_Indicator": "1"}
            entry["JE_Header_Description"] = f"Reverses YE{number}: {memo}"
            entry |= {"Effective_Date": f"{plus(end, 1)}-01", "Reversal_Journal_ID": f"YE{number}"}
            yield from _lines(books, booking._replace(value=-booking.value), entry | people)
        else:
            entry = {"Journal_ID": f"YE{number}", "Source": "close-year", "Reversal_Indicator": "2"}
            entry["JE_Header_Description"] = f"Year end {end[:4]}: {memo}"
            entry["Effective_Date"] = f"{end}-{days_in(end)}"
            yield from _lines(books, booking, entry | people)


def _numbered(bookings: list[Booking]) -> Iterator[tuple[int, Booking]]:
    """Those that make an entry. An approval is the other side of its disposition's."""
    money = (booking for booking in bookings if booking.value and booking.item.part in PARTS)
    return enumerate((booking for booking in money if booking.item.movement != "approval"), 1)


def _people(books: Books, entered: Command, months: list[str]) -> dict[str, str]:
    """Who made an entry. It is approved if each month that it books was signed off as it stood."""
    people = {
        "Entered_By": entered.author,
        "Entered_Date": f"{entered.time:%Y-%m-%d}",
        "Entered_Time": f"{entered.time:%H%M}",
        "Prepared_By": books.sign_offs.preparers(months, entered.position),
    }
    signed = [each for m in months if (each := books.sign_offs.covering(m, entered.position))]
    if signed and len(signed) == len(months):
        people["Approved_By"] = "; ".join(dict.fromkeys(each.author for each in signed))
        people["Approved_Date"] = max(f"{each.time:%Y-%m-%d}" for each in signed)
    return people


def _lines(books: Books, booking: Booking, entry: dict[str, str]) -> Iterator[Row]:
    """An entry's debit and credit. A positive amount credits the deferral account."""
    item, month = booking.item, entry["Effective_Date"][:7]
    account, settings = books.chart[item.account], books.log.settings
    own = _deferral(account, item.part)
    if item.movement == "disposition":
        offset = _deferral(books.chart["RIDERS"], item.part)
    elif item.part == "interest":
        offset = account["interest_offset_number"], account["interest_offset_name"]
    else:
        offset = account["offset_number"], account["offset_name"]
    sides = {"D": offset, "C": own} if booking.value > 0 else {"D": own, "C": offset}
    for line, (side, (number, name)) in enumerate(sides.items(), 1):
        yield {
            **entry,
            "Journal_ID_Line_Number": line,
            "JE_Line_Description": name,
            "Business_Unit_Code": settings["utility"][:25].rstrip(),
            "Fiscal_Year": books.facts.year_end(month)[:4],
            "Period": f"M{(int(month[5:]) - settings['fiscal_year_end_month'] - 1) % 12 + 1}",
            "GL_Account_Number": number,
            "Amount": abs(booking.value),
            "Amount_Credit_Debit_Indicator": side,
            "Amount_Currency": "CAD",
        }


def _deferral(account: Row, part: str) -> tuple[str, str]:
    name = f"Interest on {account['name']}" if part == "interest" else account["name"]
    return account[f"{part}_number"], name
