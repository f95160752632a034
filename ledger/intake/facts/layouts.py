"""The columns of each kind of fact, with the everyday words for them in English and French."""

from dataclasses import replace
from decimal import Decimal
from typing import Any

from ledger.intake.layout import Field, Holds, Layout
from ledger.model import facts
from ledger.model.chart import GPRA, PGCVA, PGTVA, RIDERS
from ledger.model.kinds import RATE_FIELDS


def _field(
    name: str,
    holds: Holds,
    meaning: str,
    aliases: str = "",
    loose: str = "",
    required: bool = True,
    likely: tuple[str, str] | None = None,
    last: str = "",
) -> Field:
    bounds = (Decimal(likely[0]), Decimal(likely[1])) if likely else None
    strong, vague, vaguer = (tuple(filter(None, w.split(", "))) for w in (aliases, loose, last))
    return Field(name, holds, required, strong, vague, bounds, meaning, last_resorts=vaguer)


def _credit(name: str, meaning: str, aliases: str) -> Field:
    return replace(_field(name, Holds.MONEY, meaning, aliases), credit_is_positive=True)


def _whose(blank: str) -> Field:
    return replace(_ACCOUNT, required=False, meaning=f"An account's code. Blank: {blank}.")


def _price(name: str, meaning: str, aliases: str, low: str, high: str, code: str = "") -> Field:
    """A price per m³. Its account's code titles it only with a unit: alone, it heads balances."""
    meaning = f"{meaning}, in $/m³. Blank: unchanged."
    last = f"{code} $/m3, {code} cents/m3" if code else ""
    return _field(
        name, Holds.UNIT_PRICE, meaning, aliases, required=False, likely=(low, high), last=last
    )


INVOICE_DATES = ("invoice date", "date de facture")
DELIVERY = Field(
    "delivery_month", Holds.NOTE, False,
    ("month of delivery", "month delivered", "flow month", "gas month", "production month",
     "service month", "supply month", "delivery period", "service period", "supply period",
     "service date", "flow date", "gas day", "delivered", "mois de livraison",
     "période de livraison"),
    ("month", "mois", "period", "période", "for month", "billing month", "billing period"),
    stands_for="date",
)  # fmt: skip
RATE_CLASS = Field(
    "rate_class", Holds.TEXT, False,
    ("class", "customer class", "rate schedule", "rate group", "tarif", "classe"),
    ("rate", "tariff", "customer type", "sector"),
)  # fmt: skip
SYSTEM_SALES = Field(
    "system_sales_m3", Holds.VOLUME, False, ("system gas", "system gas sales", "gaz de réseau"),
    stands_for="throughput_m3",
)  # fmt: skip

_SIGN = "Positive is a credit, owed to customers."

_REFERENCE = _field(
    "reference", Holds.TEXT, "The invoice or document number.",
    "ref, ref #, reference #", "invoice, invoice #, inv #, facture, # facture", required=False,
)  # fmt: skip
_NOTE = _field(
    "note", Holds.NOTE, "Anything you want kept with the row.",
    loose="notes, memo, comment, comments, remarks, description, commentaire, remarque",
    required=False,
)  # fmt: skip
_EFFECTIVE = _field(
    "effective", Holds.FIRST_OF_MONTH, "The first of the month in which it takes effect.",
    "effective date, effective from, date effective, date d'effet, en vigueur, "
    "en vigueur le, date d'entrée en vigueur",
    "date, month, start date, from, mois", last="quarter, quarter by year, period, trimestre",
)  # fmt: skip
_MONTH = _field(
    "month", Holds.MONTH, "The month, such as 2011-07.",
    "mois", "period, billing month, sales month, month end, date, période",
)  # fmt: skip
_DATE = _field(
    "date", Holds.DATE, "The date, which decides the month it is booked in.",
    loose=", ".join(("transaction date", "posting date", *INVOICE_DATES)), last="month, mois",
)  # fmt: skip
_DELIVERY_DATE = _field(
    "date", Holds.DATE, "The date of delivery, not of the invoice.",
    "delivery date, date delivered, date de livraison",
    ", ".join(("purchase date", "transaction date", *INVOICE_DATES)), last="bill date",
)  # fmt: skip
_ORDER = _field(
    "order", Holds.TEXT, "The Board's order, such as EB-2012-0069.",
    "order #, board order, OEB order, rate order, ordonnance", "docket, EB #, file #",
)  # fmt: skip
_VOLUME = _field(
    "volume_m3", Holds.VOLUME, "In m³. Zero for a toll; negative for gas resold.",
    "m3, quantity m3, quantité m3", "quantity, quantité",
)  # fmt: skip
_COST = _field(
    "cost", Holds.MONEY, "In dollars, before HST. Negative for a credit note.",
    "total cost, coût, coût total",
    "amount, net amount, invoice amount, subtotal, montant", last="sous-total",
)  # fmt: skip
_ACCOUNT = _field(
    "account", Holds.TEXT, "Its code, such as PGCVA.", "account code, deferral account, compte"
)
_PRINCIPAL = _credit("principal", f"In dollars. {_SIGN}", "principal amount, capital")
_INTEREST = _credit(
    "interest", f"In dollars. {_SIGN}", "interest amount, carrying charges, intérêt, intérêts"
)

_FIELDS: dict[type[facts.Fact], tuple[Field, ...]] = {
    facts.RateOrder: (
        _EFFECTIVE,
        replace(_ORDER, required=False),
        _price(
            "reference_price", "The PGCVA reference price",
            "ref price, PGCVA reference price, prix de référence", "0.01", "2", PGCVA,
        ),
        _price(
            "gpra_rate", "The GPRA recovery rate",
            "GPRA recovery rate, taux GPRA", "-.2", ".2", GPRA,
        ),
        _price("system_gas_fee", "The system gas fee", "", "0", "0.02"),
        _price("commodity_recovery", "The commodity recovery charge", "", "-0.2", "0.2"),
        _field(
            "ufg_percent", Holds.PERCENT,
            "Deemed unaccounted-for gas, as a percentage of throughput. Blank: unchanged.",
            "unaccounted for gas", required=False, likely=("-10", "10"),
        ),
        _price(
            "transport_reference", "The approved transportation cost",
            "transportation reference, transport reference price, transportation reference price",
            "0", "0.5", PGTVA,
        ),
        _whose("the standard ones. Another takes only a transport reference"),
    ),
    facts.InterestRate: (
        _EFFECTIVE,
        _field(
            "annual_rate_percent", Holds.PERCENT, "The prescribed yearly rate: 1.47 for 1.47%.",
            "interest rate, annual interest rate, prescribed rate, prescribed interest rate, "
            "interest %, rate %, taux d'intérêt, taux annuel, taux d'intérêt annuel, "
            "taux d'intérêt prescrit, "
            "approved deferral and variance accounts prescribed interest rate",
            "rate, taux, approved deferral and variance accounts", likely=("0", "25"),
        ),
        _whose("the Board's rate, for every account that has none of its own"),
    ),
    facts.Purchase: (
        _DELIVERY_DATE,
        _field(
            "source", Holds.TEXT, "Who or what supplied the gas, named the same way each month.",
            "supply source", "supplier, supplier name, vendor, vendor name, fournisseur",
            last="contact, counterparty, payee, producer, producteur, name, nom, row labels",
        ),
        replace(_VOLUME, required=False),
        _COST,
        _field(
            "volume_gj", Holds.VOLUME, "Energy in GJ, with a heat value, in place of the m³.",
            "GJ, energy GJ, quantity GJ, énergie GJ", required=False,
        ),
        _field(
            "heat_value_gj_per_1000m3", Holds.NUMBER, "GJ per 1,000 m³, such as 37.75.",
            "heat value, heating value, heat value GJ/10³m³, heat value MJ/m³, pouvoir calorifique",
            required=False,
        ),
    ),
    facts.Sales: (
        _MONTH,
        _field(
            "throughput_m3", Holds.VOLUME, "All gas delivered to customers, in m³.",
            "total throughput, throughput volume, volume livré, volume total livré",
            last="total deliveries",
        ),
        _field(
            "direct_purchase_m3", Holds.VOLUME, "The part that customers bought elsewhere, in m³.",
            "direct purchases, direct purchase volume, achat direct, achats directs",
            last="DP",
        ),
    ),
    facts.Transport: (
        _DELIVERY_DATE,
        _field(
            "carrier", Holds.TEXT, "Who carried the gas to the utility's system.",
            "transporter, transporteur", last="supplier, vendor, fournisseur",
        ),
        replace(_VOLUME, meaning="In m³. Zero for a fixed charge."),
        _COST,
        _whose("PGTVA"),
    ),
    facts.Expense: (
        _DATE,
        _field("proceeding", Holds.TEXT, "The regulatory proceeding.", "instance", "hearing, case"),
        _field(
            "amount", Holds.MONEY, "In dollars. A cost is positive.",
            "montant", "cost, expense, coût",
        ),
        _whose("REDA"),
    ),
    facts.Variance: (
        _MONTH,
        replace(_ACCOUNT, meaning="The code of an account that tracks actual against approved."),
        _field(
            "actual", Holds.MONEY, "The month's cost or revenue, in dollars. Either is positive.",
            "actuals, actual amount, actual cost, actual revenue, réel",
        ),
        _field(
            "approved", Holds.MONEY, "What rates were set to cover in that month, in dollars.",
            "approved amount, approved cost, approved revenue, board approved, OEB approved, "
            "approuvé",
        ),
    ),
    facts.Disposition: (
        _EFFECTIVE,
        _ACCOUNT,
        _PRINCIPAL,
        _INTEREST,
        _field(
            "months", Holds.INTEGER, "How many months the rider runs.",
            "# of months, recovery months, term months, nombre de mois",
        ),
        _ORDER,
        _field(
            "from_order", Holds.TEXT, "For RIDERS: the earlier order whose remainder is cleared.",
            required=False,
        ),
    ),
    facts.Collection: (
        _MONTH,
        _ORDER,
        _credit(
            "collected", "In dollars. A refund to customers is negative.",
            "amount collected, collections, perçu, montant perçu",
        ),
    ),
    facts.Target: (
        _field(
            "fiscal_year", Holds.INTEGER, "The calendar year in which the fiscal year ends.",
            "FY, exercice", "year, année",
        ),
        _ORDER,
        _field(
            "target", Holds.MONEY, "The dollars that the order lets the utility recover.",
            "target amount, approved target, cible",
        ),
    ),
    facts.Adjustment: (
        _DATE,
        _ACCOUNT,
        _PRINCIPAL,
        _INTEREST,
        _field("reason", Holds.TEXT, "Why the adjustment is made.", "raison, motif", "explanation"),
        replace(_ORDER, required=False, meaning="For RIDERS: the order that is adjusted."),
    ),
}  # fmt: skip
_TRAITS: dict[type[facts.Fact], dict[str, Any]] = {
    facts.RateOrder: {"one_of": RATE_FIELDS},
    facts.Purchase: {
        "one_of": ("volume_m3", "volume_gj"),
        "qualifiers": [DELIVERY],
        "words": "purchas|achat|suppl|approvision|cost of gas",
    },
    facts.Sales: {"party": RATE_CLASS.name, "qualifiers": [RATE_CLASS, SYSTEM_SALES]},
    facts.Transport: {"qualifiers": [DELIVERY], "words": "transport|carrier"},
    facts.Expense: {"words": "proceeding|regulatory|reda"},
    facts.Collection: {"account": RIDERS},
}


def _layout(fact_type: type[facts.Fact], fields: tuple[Field, ...]) -> Layout:
    traits: dict[str, Any] = {
        "is_actual": True,
        "rules": fact_type.summed_as.rules,
        "is_invoiced": issubclass(fact_type, facts.Invoice),
    }
    if fact_type.is_actual:
        traits["party"] = next(iter(fact_type.summed_as.name_fields), "")
        traits["account"] = next(iter(fact_type.feeds), fact_type.summed_as.usual_account)
    traits |= _TRAITS.get(fact_type, {})
    return Layout(fact_type.kind.value, (*fields, _REFERENCE, _NOTE), **traits)


FACT_TYPES = {fact_type.kind.value: fact_type for fact_type in _FIELDS}
LAYOUTS = tuple(_layout(*each) for each in _FIELDS.items())
HELP_SHEET_TITLE = "How to fill in this workbook"
"""The first cell of the template's help sheet, by which it is known."""
