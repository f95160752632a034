"""The sentences that the tables make of logged fields."""

from collections.abc import Iterator
from decimal import Decimal

from .books import defined_by, usual_terms
from .facts import KINDS
from .log import Event
from .method import Item
from .tables import PRICES, Row, in_its_places

SIGNS = "Positive is a credit, owed to customers; negative is a debit, owed by them."
_PERCENTS = ("ufg_percent", "annual_rate_percent")
_SENTENCES = {
    "rates": "Rates from {effective}",
    "interest": "Interest at {annual_rate_percent} a year from {effective}",
    "purchases": "Purchase from {source} on {date}: {volume_m3} for {cost}",
    "sales": "Sales: throughput {throughput_m3}, direct purchase {direct_purchase_m3}",
    "transport": "Transport by {carrier} on {date}: {volume_m3} for {cost}",
    "expenses": "Expense of {proceeding} on {date}: {amount}",
    "variances": "Actual {actual} against approved {approved}",
    "dispositions": "Disposition over {months} months: principal {principal}, interest {interest}",
    "collections": "Collected {collected}",
    "targets": "Target for fiscal {fiscal_year}: {target}",
    "adjustments": "Adjustment on {date}: principal {principal}, interest {interest} ({reason})",
    "opening": "Opening balance: principal {principal}, interest {interest}",
    "opening-inventory": "Opening inventory: {inventory_m3}",
}
_ASIDES = {
    "order": "order",
    "from_order": "from order",
    "reference_price": "reference price",
    "gpra_rate": "GPRA rate",
    "system_gas_fee": "system gas fee",
    "commodity_recovery": "commodity recovery",
    "ufg_percent": "unaccounted-for gas",
    "transport_reference": "transport reference",
    "reference": "reference",
    "note": "note",
}
_MOVEMENTS = {
    "opening": "opening balance",
    "revaluation": "inventory revaluation",
    "cost": "costs",
    "collection": "collections",
}


def describe(event: Event) -> str:
    """A fact, a reversal, or an account's new definition."""
    state = event.state
    if "fact" in state:
        return "; ".join(_fact_in_words(event))
    if "reverses" in state:
        words = f"Reversed position {state['reverses']} ({state['fact_kind']})"
        successor = state["replaced_by"]
        return f"{words}, replaced by position {successor}" if successor else words
    account = defined_by(event)
    words = "Redefined as {name} ({principal_number}, {interest_number})".format_map(account)
    return f"{words}; {terms}" if (terms := describe_terms(account)) else words


def describe_terms(account: Row) -> str:
    unusual = (key for key, usual in usual_terms(account["code"]).items() if account[key] != usual)
    return ", ".join(f"{key.replace('_', ' ')} {account[key]}" for key in unusual)


def describe_item(item: Item) -> str:
    words = f"{item.account} {_MOVEMENTS.get(item.movement, item.movement)}"
    if item.part == "interest" and item.movement != "interest":
        words += " of interest"
    if item.order or item.label:
        words += f" ({', '.join(filter(None, [item.order, item.label]))})"
    return words


def _fact_in_words(event: Event) -> Iterator[str]:
    kind, fact = KINDS[event.name], event.state["fact"]
    shown = dict(fact)
    for name in fact.keys() & {*kind.figures, *PRICES.split(), *_PERCENTS}:
        value = in_its_places(Decimal(fact[name]), name)
        if name.endswith("_percent"):
            shown[name] = f"{value:f}%"
        else:
            shown[name] = f"{value:,f} m³" if name.endswith("_m3") else f"{value:,f}"
    yield _SENTENCES[kind.name].format_map(shown)
    if "account" in fact and kind.name in ("rates", "interest", "transport", "expenses"):
        yield f"for {fact['account']}"
    if fact.get("estimate"):
        yield "an estimate"
    if conversion := fact.get("conversion"):
        amount = in_its_places(Decimal(conversion["amount"]), "amount")
        words = "converted from " + f"{conversion.get('currency', '')} {amount:,f}".strip()
        rate = Decimal(conversion.get("exchange_rate", 0))
        yield f"{words} at {rate:f}" if rate else words
    yield from (f"{label} {shown[name]}" for name, label in _ASIDES.items() if name in fact)
