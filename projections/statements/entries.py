"""The Board's accounting entries, from the amounts booked."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from ledger.model.chart import RIDERS, AccountDefinition
from ledger.model.months import Month
from ledger.reading.bookings import Booking
from ledger.reading.general_accounts import GeneralAccount, deferral_account, offset_account
from ledger.reading.years import AuditedYear
from ledger.rules.amounts import Item, Movement, Part
from projections.statements.postings import Entry, catch_up_ending

_WORDS = {
    Movement.OPENING: "opening balance",
    Movement.INVENTORY: "inventory change",
    Movement.REVALUATION: "inventory revaluation",
    Movement.COST: "costs",
    Movement.APPROVAL: "approved amount",
    Movement.COLLECTION: "collections",
}


def entries(bookings: Iterable[Booking], chart: Mapping[str, AccountDefinition]) -> Iterator[Entry]:
    made: Counter[Month] = Counter()
    for booking in bookings:
        month = booking.month
        is_brought_forward = booking.item.movement is Movement.OPENING and not booking.is_catch_up
        if _makes_an_entry(booking) and not is_brought_forward:
            made[month] += 1
            yield _entry(f"{month.year}{month.number:02}-{made[month]:03}", booking, chart)


def year_end_entries(year: AuditedYear, chart: Mapping[str, AccountDefinition]) -> list[Entry]:
    """The adjusting entries, dated the year's last day, and then their reversals on the next."""
    fiscal_year, following = year.last_month.year, year.last_month.plus(1)
    adjusting, reversing = [], []
    for count, booking in enumerate(filter(_makes_an_entry, year.adjustments), 1):
        entry = _entry(f"YE{fiscal_year}-{count:03}", booking, chart)
        adjusting.append(replace(entry, memo=f"Year end {fiscal_year}: {entry.memo}"))
        reversing.append(
            replace(
                entry,
                number=f"YR{fiscal_year}-{count:03}",
                date=following.first_day,
                period=following,
                debit=entry.credit,
                credit=entry.debit,
                memo=f"Reverses {entry.number}: {entry.memo}",
            )
        )
    return adjusting + reversing


def _entry(number: str, booking: Booking, chart: Mapping[str, AccountDefinition]) -> Entry:
    """A positive amount credits the deferral account and debits its offset."""
    item = booking.item
    own, offset = deferral_account(chart[item.account], item.part), _offset(item, chart)
    debit, credit = (offset, own) if booking.value > 0 else (own, offset)
    return Entry(
        number=number,
        date=booking.month.last_day,
        period=booking.period,
        debit=debit,
        credit=credit,
        amount=abs(booking.value),
        memo=_memo(booking),
        account=item.account,
    )


def describe_item(item: Item) -> str:
    """Such as "variance", or "adjustment of interest (the reason)"."""
    words = _WORDS.get(item.movement, str(item.movement))
    if item.movement is Movement.OPENING and item.part is Part.INVENTORY:
        words = "opening inventory"
    elif item.part is Part.INTEREST and item.movement is not Movement.INTEREST:
        words += " of interest"
    details = ", ".join(filter(None, (item.order, item.label)))
    return f"{words} ({details})" if details else words


def describe_terms(account: AccountDefinition) -> str:
    """Those that are not the usual ones, in the words of the books' file."""
    terms = account.unusual_terms().items()
    return ", ".join(f"{key.replace('_', ' ')} {value}" for key, value in terms)


def _makes_an_entry(booking: Booking) -> bool:
    item = booking.item
    # An approval is the other side of its disposition's entry.
    is_other_side = item.movement is Movement.APPROVAL
    is_money = item.part is not Part.INVENTORY
    return bool(booking.value) and is_money and not is_other_side


def _offset(item: Item, chart: Mapping[str, AccountDefinition]) -> GeneralAccount:
    if item.movement is Movement.DISPOSITION:
        return deferral_account(chart[RIDERS], item.part)
    return offset_account(chart[item.account], item.part)


def _memo(booking: Booking) -> str:
    what = f"{booking.item.account} {describe_item(booking.item)}"
    return what + catch_up_ending(booking.period) if booking.is_catch_up else what
