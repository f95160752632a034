"""Events and formulas in words."""

from collections.abc import Iterator, Mapping
from decimal import Decimal

from ledger.accounts.aggregate import AmountBooked, Event, FactPosted, FactReversed
from ledger.accounts.calendar import (
    AnswersRemembered,
    BooksOpened,
    CommandCompleted,
    MonthClosed,
    PolicySet,
    YearClosed,
)
from ledger.accounts.deferral import AccountOpened, AccountRedefined
from ledger.accounts.documents import DocumentAttached, DocumentRemoved
from ledger.accounts.reviews import (
    DoubleOffset,
    DoubleSuspected,
    FindingAccepted,
    MappingRemembered,
    MonthSignedOff,
    Reconciled,
)
from ledger.model.facts import Fact, Invoice
from ledger.model.kinds import RATE_FIELDS
from ledger.model.money import trimmed
from ledger.model.policy import Policy
from ledger.model.source_files import Remembered
from ledger.rules.amounts import Item, Movement, Part
from projections.render.cells import figure
from projections.report import Cell, Style
from projections.statements.entries import describe_item, describe_terms

_ASIDES = ("order", "from_order", *RATE_FIELDS, "reference", "note")
_LABELS = {"gpra_rate": "GPRA rate", "ufg_percent": "unaccounted-for gas"}
_FIELD_LABELS = {
    "gpra_rate": "GPRA rate",
    "ufg_percent": "Unaccounted-for gas",
    "volume_gj": "Volume (GJ)",
    "heat_value_gj_per_1000m3": "Heat value (GJ per 1,000 m³)",
}

# For each movement, the formula that goes with the operands it has.
_FORMULAS = {
    Movement.VARIANCE: {
        "unit_cost": "unit cost = {cost} ÷ {volume_m3} = {unit_cost}; "
        "(reference price {reference_price} − {unit_cost}) × {volume_m3}",
        "target": "collected {collected} − target {target}",
        "actual_cost": "approved cost {approved_cost} − actual cost {actual_cost}",
        "actual_revenue": "actual revenue {actual_revenue} − approved revenue {approved_revenue}",
        "cost": "no net volume, so minus the cost of {cost}",
    },
    Movement.INVENTORY: {
        "ufg_m3": "system sales = throughput {throughput_m3} − direct purchase "
        "{direct_purchase_m3} = {system_sales_m3}; unaccounted for = {ufg_percent} × throughput "
        "= {ufg_m3}; purchases {purchases_m3} − {system_sales_m3} − {ufg_m3}",
    },
    Movement.REVALUATION: {
        "inventory_m3": "(next month's price {next_reference_price} − {reference_price}) × "
        "closing inventory {inventory_m3}",
    },
    Movement.RECOVERY: {"gpra_rate": "GPRA rate {gpra_rate} × system sales {system_sales_m3}"},
    Movement.COST: {"cost": "minus the costs of {cost}"},
}
_EARNING = {
    "opening_principal": "opening principal {}",
    "opening_interest": "opening interest {}",
    "movement": "half the month's movement of {}",
}


def named_figure(name: str, value: Cell) -> str:
    """A field or an operand, in full, in the style that its name implies."""
    if not isinstance(value, Decimal):
        return str(value)
    if name.endswith("percent"):
        return f"{trimmed(value):f}%"
    if name.endswith("_m3"):
        return f"{trimmed(value):,f} m³"
    if "gj" in name or name == "days":
        return f"{trimmed(value):,f}"
    is_price = name in RATE_FIELDS or name in ("unit_cost", "next_reference_price")
    return figure(value, Style.PRICE if is_price else Style.MONEY)


def field_label(name: str) -> str:
    words = name.removesuffix("_m3").removesuffix("_percent").replace("_", " ").capitalize()
    return _FIELD_LABELS.get(name, words)


def amount_in_words(item: Item, value: Decimal) -> str:
    return named_figure("inventory_m3" if item.part is Part.INVENTORY else "amount", value)


def working(item: Item, operands: Mapping[str, Decimal], result: Decimal) -> str:
    """The formula with its real operands, and what it comes to."""
    shown = {name: named_figure(name, value) for name, value in operands.items()}
    if "opening_principal" in operands:
        return f"{_interest_formula(shown)} = {amount_in_words(item, result)}"
    for needs, formula in _FORMULAS.get(item.movement, {}).items():
        if needs in operands:
            return f"{formula.format(**shown)} = {amount_in_words(item, result)}"
    return f"the facts come to {amount_in_words(item, result)}"


def _interest_formula(shown: Mapping[str, str]) -> str:
    parts = [words.format(shown[name]) for name, words in _EARNING.items() if name in shown]
    earning = parts[0] if len(parts) == 1 else f"({' + '.join(parts)})"
    share = f"× {shown['days']} days ÷ 365" if "days" in shown else "÷ 12"
    return f"{earning} × {shown['annual_rate_percent']} {share}"


def describe_fact(fact: Fact) -> str:
    shown = {name: named_figure(name, value) for name, value in fact if value not in (None, "")}
    phrases = [fact.sentence.format(**shown)]
    if fact.summed_as.may_name_account and "account" in shown:
        phrases.append(f"for {shown['account']}")
    phrases += qualifications(fact)
    for name in _ASIDES:
        if name in shown:
            phrases.append(f"{_LABELS.get(name, name.replace('_', ' '))} {shown[name]}")
    return "; ".join(phrases)


def qualifications(fact: Fact) -> Iterator[str]:
    """What the figures of an invoice came from, where that was not dollars and m³."""
    if not isinstance(fact, Invoice):
        return
    if fact.estimate:
        yield "an estimate"
    if fact.conversion:
        rate = fact.conversion.exchange_rate
        amount = f"{fact.conversion.currency} {figure(fact.conversion.amount, Style.MONEY)}"
        yield f"converted from {amount.strip()}{f' at {rate:f}' if rate else ''}"


def describe_answers(answers: Remembered) -> str:
    holds = "is left out" if "ignore" in answers.kinds else f"holds {' and '.join(answers.kinds)}"
    said = [f"it {holds}"] if answers.kinds else []
    said += (f'column "{title}" is {meant}' for title, meant in answers.columns.items())
    said += (f'"{text}" means {meant}' for text, meant in answers.marks.items())
    return f'for "{answers.sheet}", while its titles stay the same: {"; ".join(said)}'


def describe_policy(policy: Policy) -> str:
    files = "posted files are kept" if policy.keeps_files else "only files' hashes are kept"
    return f"{files}, and sign-off is {'' if policy.requires_sign_off else 'not '}required"


def describe(event: Event) -> str:
    match event:
        case FactPosted():
            return describe_fact(event.fact)
        case FactReversed():
            successor = f", replaced by position {event.replaced_by}" if event.replaced_by else ""
            return f"Reversed position {event.reverses} ({event.fact_kind}){successor}"
        case AmountBooked():
            late = f", catch-up for {event.period}" if event.period != event.month else ""
            amount = amount_in_words(event.item, event.amount)
            return f"Booked {describe_item(event.item)}{late}: {amount}"
        case MonthClosed():
            return f"Closed {event.month.name} by version {event.rules_version} of the rules"
        case AccountOpened():
            account = event.definition
            verb = "Redefined as" if isinstance(event, AccountRedefined) else "Opened"
            named = f"{verb} {account.name} ({account.principal_number}, {account.interest_number})"
            return f"{named}; {terms}" if (terms := describe_terms(account)) else named
        case BooksOpened():
            return f"Opened the books of {event.settings.utility} from {event.settings.first_month}"
        case YearClosed():
            return f"Closed fiscal {event.month.year}, and fixed its audited balances"
    return _describe_record(event)


def _describe_record(event: Event) -> str:
    """An event that moves no amount."""
    match event:
        case AnswersRemembered():
            return f"Remembered {describe_answers(event.answers)}"
        case DoubleSuspected():
            return f"Noticed a possible double: {event.message.rstrip('.')}"
        case DoubleOffset():
            return f"Position {event.suspect}, a possible double, is negated by position {event.by}"
        case FindingAccepted():
            return f"Accepted {event.rule} in {event.account}: {event.message.rstrip('.')}"
        case Reconciled():
            left = [
                f"{a.gl_account} differs by {a.books - a.general_ledger:,.2f} "
                f"({a.reason or f'within a tolerance of {event.tolerance:,.2f}'})"
                for a in event.accounts
                if a.books != a.general_ledger
            ]
            return "; ".join([f"Tied to the general ledger at {event.as_of}", *left])
        case MonthSignedOff():
            return f"Signed off {event.month.name}"
        case DocumentAttached(name=name, to=to):
            return f"Attached {name} to position {to}" if to else f"Supplied the file {name}"
        case DocumentRemoved():
            return f"Removed the file {event.name}, whose hash stays"
        case MappingRemembered(mapping=mapping):
            return f"Mapped {len(mapping.accounts)} accounts for {mapping.general_ledger}"
        case PolicySet():
            return f"From here, {describe_policy(event.policy)}"
    assert isinstance(event, CommandCompleted)
    return f"End of the command `{event.command}`"
