"""Whether a row can belong to these books, and how its names are spelled in them."""

from collections.abc import Collection
from functools import cache

from ledger.errors import Refusal
from ledger.model.chart import GPRA, PGCVA, PGTVA, RIDERS, account_code
from ledger.model.facts import (
    FACTS,
    Adjustment,
    Disposition,
    Fact,
    InterestRate,
    OpeningBalance,
    RateOrder,
)
from ledger.model.kinds import RATE_FIELDS
from ledger.model.months import Month
from ledger.model.names import name_key
from ledger.rules.inputs import Inputs

_NAMED = {"from_order": "order"}
"""What a field names, where that is not the field's own word."""


@cache
def _name_fields(fact_type: type[Fact]) -> dict[str, str]:
    own = (name for name in fact_type.summed_as.name_fields if name in fact_type.model_fields)
    return {name: _NAMED.get(name, name) for name in own}


class Admission:
    def __init__(self, inputs: Inputs, accounts: Collection[str]) -> None:
        self._settings = inputs.settings
        self._accounts = accounts
        self._spellings: dict[tuple[str, str], str] = {
            (what, name_key(getattr(each, field))): getattr(each, field)
            for fact_type in FACTS.values()
            for each in inputs.every(fact_type.summed_as)
            for field, what in _name_fields(fact_type).items()
        }

    def admit(self, fact: Fact) -> tuple[Fact, Month]:
        """The fact, with each name spelled as it first was, and its month. Or a refusal."""
        month = fact.month_in(self._settings.fiscal_year_end_month)
        if month < self._settings.first_month and not fact.may_precede_books:
            raise Refusal(
                f"{month.name} is before the books open in {self._settings.first_month.name}. "
                "Check the date, or leave the row out: the opening balances cover earlier months."
            )
        for field, what in _name_fields(type(fact)).items():
            typed = getattr(fact, field)
            if what == "account":
                spelled = typed and _unless_usual(fact, account_code(typed, self._accounts))
            else:
                spelled = self._spellings.setdefault((what, name_key(typed)), typed)
            if spelled != typed:
                fact = fact.model_copy(update={field: spelled})
        if isinstance(fact, Disposition | OpeningBalance):
            _check_orders(fact)
        if isinstance(fact, Adjustment) and fact.account == RIDERS and not fact.order:
            raise Refusal(
                f"{RIDERS} keeps each order apart. Give the order whose balance this adjusts."
            )
        return fact, month


def _unless_usual(fact: Fact, code: str) -> str:
    """The account's code, or blank where the row would go to that account anyway."""
    if isinstance(fact, RateOrder):
        if code in (PGCVA, GPRA, PGTVA):
            return ""
        given = (rate for rate in RATE_FIELDS if getattr(fact, rate) is not None)
        if others := [rate for rate in given if rate != "transport_reference"]:
            raise Refusal(
                f"a row of rates for {code} can give only its transport_reference. Put "
                f"{', '.join(others)} in a row with no account."
            )
    if isinstance(fact, InterestRate) and code in (PGCVA, GPRA):
        raise Refusal(
            f"{code} always earns the Board's rate. If this is that rate, leave the account blank: "
            "it then holds for every account that has none of its own."
        )
    return "" if code == fact.summed_as.usual_account else code


def _check_orders(fact: Disposition | OpeningBalance) -> None:
    field = "from_order" if isinstance(fact, Disposition) else "order"
    if getattr(fact, field) and fact.account != RIDERS:
        raise Refusal(f"{field} is only for {RIDERS}. Leave it blank for {fact.account}.")
    if isinstance(fact, Disposition) and fact.account == RIDERS and not fact.from_order:
        raise Refusal(
            f"{RIDERS} keeps each order apart. Add a from_order column that names the earlier "
            "order whose remainder this one clears."
        )
