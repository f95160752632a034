"""The chart of accounts and the settings of one set of books."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, replace
from datetime import date, datetime
from typing import Any, Literal, get_args
from zoneinfo import ZoneInfo

from ledger.errors import Refusal, did_you_mean
from ledger.model.months import Month
from ledger.remedies import Remedy, Step

PGCVA = "PGCVA"
GPRA = "GPRA"
PGTVA = "PGTVA"
REDA = "REDA"
GCDRVA = "GCDRVA"
RIDERS = "RIDERS"

BOOKS = "BOOKS"
"""The stream of events that belong to no one account."""
USUAL_TIME_ZONE = "America/Toronto"
_RESERVED = (BOOKS, "SUPPLY", "TOTAL")

Rule = Literal["none", "unit-variance", "cost", "cost-variance", "revenue-variance"]
InterestOn = Literal["opening", "average"]
Compounding = Literal["none", "monthly"]
DayCount = Literal["30/360", "actual/365"]
TERMS = {"rule": Rule, "interest_on": InterestOn, "compounding": Compounding, "day_count": DayCount}
LIFE = ("first_month", "last_month")
_STANDARD_RULES: dict[str, Rule] = {PGTVA: "unit-variance", REDA: "cost"}


@dataclass(frozen=True, slots=True)
class AccountDefinition:
    """A deferral account, and the general-ledger accounts that its entries touch."""

    code: str
    name: str
    principal_number: str
    interest_number: str
    offset_number: str = "623"
    offset_name: str = "Cost of Gas"
    interest_offset_number: str = "323"
    interest_offset_name: str = "Other Interest Expense"
    rule: Rule = "none"
    """The general rule that it closes by. The gas accounts and the GCDRVA have their own."""
    interest_on: InterestOn = "opening"
    compounding: Compounding = "none"
    day_count: DayCount = "30/360"
    first_month: Month | None = None
    last_month: Month | None = None
    """The month at whose end it is retired, at nil."""

    def __post_init__(self) -> None:
        if self.rule == "none":
            object.__setattr__(self, "rule", _STANDARD_RULES.get(self.code, "none"))
        for end in LIFE:
            if (month := getattr(self, end)) is not None:
                object.__setattr__(self, end, Month.parse(month))

    def lives_in(self, month: Month) -> bool:
        return (self.first_month or month) <= month <= (self.last_month or month)

    def labels(self) -> dict[str, Any]:
        """Its names and numbers: what its entries show, and all that format 1 has."""
        return {key: value for key, value in asdict(self).items() if key not in (*TERMS, *LIFE)}

    def unusual_terms(self) -> dict[str, Any]:
        usual = AccountDefinition(self.code, "", "", "")
        terms = ((key, getattr(self, key)) for key in (*TERMS, *LIFE))
        return {key: value for key, value in terms if value != getattr(usual, key)}


# The numbers are those of the Board's Uniform System of Accounts, except for RIDERS.
STANDARD_ACCOUNTS = (
    AccountDefinition(PGCVA, "Purchased Gas Commodity Variance Account", "179-27", "179-28"),
    AccountDefinition(GPRA, "Gas Purchase Rebalancing Account", "179-35", "179-36"),
    AccountDefinition(PGTVA, "Purchased Gas Transportation Variance Account", "179-29", "179-30"),
    AccountDefinition(
        REDA, "Regulatory Expenses Deferral Account", "179-21", "179-22", "130", "Bank"
    ),
    AccountDefinition(
        GCDRVA,
        "Gas Cost Difference Recovery Variance Account",
        "179-37",
        "179-38",
        "520",
        "Gas Sales",
    ),
    AccountDefinition(
        RIDERS, "Approved Balances Being Cleared", "179-RP", "179-RI", "520", "Gas Sales"
    ),
)
STANDARD_CODES = tuple(account.code for account in STANDARD_ACCOUNTS)
_OFFSET_NAMES = {
    "130": "Bank",
    "323": "Other Interest Expense",
    "520": "Gas Sales",
    "521": "Gas Sales",
    "522": "Gas Sales",
    "623": "Cost of Gas",
}


@dataclass(frozen=True, slots=True)
class Settings:
    utility: str
    first_month: Month
    fiscal_year_end_month: int
    time_zone: str = USUAL_TIME_ZONE

    @property
    def opening_month(self) -> Month:
        """The month at whose end the opening balances stand."""
        return self.first_month.plus(-1)

    def last_month_of(self, fiscal_year: int) -> Month:
        """A fiscal year is named for the calendar year in which it ends."""
        if not 1900 <= fiscal_year <= 2999:
            raise Refusal(f"{fiscal_year} is not a year. Write it in full, such as 2012.")
        return Month.numbered(fiscal_year, self.fiscal_year_end_month)

    def local(self, moment: datetime) -> datetime:
        return moment.astimezone(ZoneInfo(self.time_zone))

    def date_at(self, moment: datetime) -> date:
        return self.local(moment).date()


def account_code(typed: str, codes: Iterable[str]) -> str:
    """The code of the account that a user means, in whatever case it was typed."""
    known = list(codes)
    code = typed.strip().upper()
    if code not in known:
        raise Refusal(
            f'There is no account "{typed}".{did_you_mean(typed, known)} '
            f"These books have {', '.join(known)}.",
            Remedy(Step.OPEN_ACCOUNT, "To add another"),
        )
    return code


def amended(account: AccountDefinition, given: Mapping[str, Any]) -> AccountDefinition:
    """The account with the fields given. A usual offset's number brings its name along."""
    if given.get("rule") == "revenue-variance" and not account.name:  # It is a new one.
        given = {"offset_number": "520", **given}
    changes = dict(given)
    steps = {"offset": Step.NAME_OFFSET, "interest_offset": Step.NAME_INTEREST_OFFSET}
    for offset, step in steps.items():
        if (number := given.get(f"{offset}_number")) and f"{offset}_name" not in given:
            if number not in _OFFSET_NAMES:
                raise Refusal(f"account {number} has no known name.", Remedy(step))
            changes[f"{offset}_name"] = _OFFSET_NAMES[number]
    return replace(account, **changes)


def check_new_account(account: AccountDefinition, chart: Iterable[AccountDefinition]) -> None:
    """Refuse an account that could not be told apart from the others in the general ledger."""
    if not re.fullmatch(r"[A-Z][A-Z0-9&-]{1,15}", account.code) or account.code in _RESERVED:
        raise Refusal(
            f'"{account.code}" cannot be an account\'s code. Use 2 to 16 letters, digits, hyphens '
            f"and &, starting with a letter, such as UFGVA; {', '.join(_RESERVED)} are taken."
        )
    _check_terms(account)
    if not all(name.strip() for name in (account.name, *_offsets(account).values())):
        raise Refusal(f"{account.code} needs a name, and so do its offset accounts.")
    own = [account.principal_number, account.interest_number]
    for number in [*own, *_offsets(account)]:
        if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9.-]{0,29}", number):
            raise Refusal(
                f'"{number}" cannot be an account number of {account.code}. Use up to 30 '
                "letters, digits, dots and hyphens, such as 179-40."
            )
    if own[0] == own[1] or set(own) & set(_offsets(account)):
        raise Refusal(f"{account.code} needs separate numbers for principal, interest and offsets.")
    for other in chart:
        if other.code == account.code:
            raise Refusal(
                f"There is already an account {account.code}. Use another code.",
                Remedy(Step.CHANGE_ACCOUNT, "To change that one", account.code),
            )
        others = {other.principal_number, other.interest_number}
        shared = set(own) & {*others, *_offsets(other)} | others & set(_offsets(account))
        if shared:
            raise Refusal(
                f"{account.code} cannot use the number {min(shared)}, which {other.code} uses. "
                "Choose another number."
            )


def _check_terms(account: AccountDefinition) -> None:
    for key, value in account.unusual_terms().items():
        always_live = account.code in (PGCVA, GPRA, RIDERS)
        if always_live or (key in TERMS and account.code in STANDARD_CODES):
            raise Refusal(
                f"{account.code} is a standard account, and takes no {key.replace('_', ' ')}. "
                "Leave that out, or open an account of your own."
            )
        if key in TERMS and value not in (choices := get_args(TERMS[key])):
            raise Refusal(f'{key} cannot be "{value}". Write one of {", ".join(choices)}.')
    if account.first_month and not account.lives_in(account.first_month):
        raise Refusal(f"{account.code} would be retired before it starts. Check its two months.")


def _offsets(account: AccountDefinition) -> dict[str, str]:
    return {
        account.offset_number: account.offset_name,
        account.interest_offset_number: account.interest_offset_name,
    }
