"""The sheets of a scenario workbook, and the keys on its first."""

from ledger.intake.layout import Field, Holds, Layout
from ledger.qram.scenario import tables

SETTINGS, CAPS = "Scenario", "Caps"
REFRESH = "refresh"
"""The column that says why a row needs attention. It is empty once the row has had it."""

TABLES = {
    "supply": ("Supply", tables.SUPPLY),
    "quotes": ("Quotes", tables.QUOTES),
    "sales": ("Sales forecast", tables.SALES),
    "residential_use": ("Residential use", tables.RESIDENTIAL_USE),
    "heat_values": ("Heat values", tables.HEAT_VALUES),
}
"""Each table's sheet and layout, by the key that would name its file."""

CAP_LAYOUT = Layout(
    "caps",
    [
        Field("source", Holds.TEXT),
        Field("annual_volume_m3", Holds.VOLUME),
        Field("price_above", Holds.NUMBER, required=False),
        Field("price_unit", Holds.TEXT, required=False),
        Field("market_above", Holds.TEXT, required=False),
    ],
)

_TEXT, _DATE, _NUMBER, _PERCENT = Holds.TEXT, Holds.DATE, Holds.NUMBER, Holds.PERCENT
_IF_CHANGED = "Only if this order changes it."
_WHEN = {"year_ago": "a year ago", "current": "now", "proposed": "as proposed, if it changes"}
_KEYS = (
    ("order", _TEXT, "The Board’s file number."),
    ("effective", _DATE, "The first day of the new rates."),
    ("annual_interest_percent", _PERCENT, "The interest rate from that day, such as 1.47."),
    ("heat_value_gj_per_1000m3", _NUMBER, "For every forecast month."),
    ("tariff", _TEXT, "For Appendix A: a .toml file, or an order or a month among tariffs."),
    ("tariffs", _TEXT, "A shipped set of tariffs, or a folder."),
    ("template", _TEXT, "Your own copy of the application’s Word template."),
    ("contact", _TEXT, "A telephone number or address for the notice."),
    ("exchange_rates", _TEXT, "A Bank of Canada download, for quotes with no rate of their own."),
    ("quotes_from", _DATE, "Quotes dated earlier are left out."),
    ("quotes_to", _DATE, "Quotes dated later are left out."),
    ("system_gas_fee", _NUMBER, f"In $/m³. {_IF_CHANGED}"),
    ("commodity_recovery", _NUMBER, f"In $/m³. {_IF_CHANGED}"),
    ("ufg_percent", _PERCENT, f"Unaccounted-for gas. {_IF_CHANGED}"),
    *(
        (f"bill_rates.{when}.{key}", _NUMBER, f"A household’s {what} {words}.")
        for when, words in _WHEN.items()
        for key, what in (("monthly_charge", "monthly charge"), ("delivery_per_m3", "$/m³"))
    ),
    ("bill_tariffs.rate", _TEXT, "In place of bill_rates: the households’ rate class."),
    ("bill_tariffs.tariffs", _TEXT, "A shipped set of tariffs, or a folder."),
    *((f"bill_tariffs.{when}", _TEXT, f"The tariff {words}.") for when, words in _WHEN.items()),
    ("banked_gas.daily_gj", _NUMBER, "To forecast banked gas: the fixed daily delivery."),
    ("banked_gas.opening_gj", _NUMBER, "The balance. Positive is gas delivered and not yet taken."),
    ("banked_gas.opening_on", _DATE, "Its month end. By default the day before the new rates."),
    ("banked_gas.february_checkpoint_gj", _NUMBER, "The least balance at the end of February."),
    ("banked_gas.tolerance_percent", _PERCENT, "At the contract year’s end. By default 4."),
    ("banked_gas.year_end_month", Holds.INTEGER, "From 1 to 12. By default the fiscal year’s."),
    ("banked_gas.direct_purchase_daily_gj", _NUMBER, "The part of daily_gj that others own."),
    ("banked_gas.local_sources", _TEXT, "Gas that bypasses the upstream system. A row for each."),
    ("banked_gas.balancing_sources", _TEXT, "Gas delivered on top of daily_gj. A row for each."),
    ("supply_charge_warning_percent", _PERCENT, "Warn of a larger move. By default 25."),
    ("imbalance_warning_percent", _PERCENT, "Warn of a larger imbalance. By default 4."),
    ("quote_span_warning_days", Holds.INTEGER, "Warn of quotes further apart. By default 31."),
)
KEYS = {name: Field(name, holds, False, meaning=meaning) for name, holds, meaning in _KEYS}
LISTS = ("banked_gas.local_sources", "banked_gas.balancing_sources")
