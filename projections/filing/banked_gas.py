"""The forecast of banked gas, and the gas to buy or shed."""

from dataclasses import replace

from ledger.model.money import rounded
from ledger.model.months import period
from ledger.qram.application import Application
from ledger.qram.review.banked_gas import banked_months
from projections.filing.exhibit import BASIS, Exhibit, basis
from projections.report import Column, Row, Style, Table
from projections.schedules.rollforward import MONTH

_HEADINGS = {
    "delivered_gj": "Delivered",
    "taken_gj": "Taken",
    "balance_gj": "Balance",
    "lowest_gj": "Lowest allowed",
    "highest_gj": "Highest allowed",
    "to_buy_gj": "To buy",
    "to_shed_gj": "To shed",
}
_COLUMNS = (MONTH, BASIS, *(Column(key, text, Style.VOLUME) for key, text in _HEADINGS.items()))


def banked_gas_tables(application: Application) -> list[Table]:
    """One, or none if the scenario gives no terms."""
    if not (terms := application.scenario.terms.banked_gas):
        return []
    before = terms.first_month(application.span.effective).plus(-1)
    rows: list[Row] = [
        {"month": before, "basis": "Opening", "balance_gj": rounded(terms.opening_gj, 0)}
    ]
    for each in banked_months(application):
        actions = {"to_buy_gj": each.to_buy_gj or None, "to_shed_gj": each.to_shed_gj or None}
        rows.append({**each._asdict(), **actions, "basis": basis(application, each.month)})
    return [Table("banked_gas", _COLUMNS, rows, "Banked gas, in GJ")]


def banked_gas(application: Application) -> Exhibit:
    span, terms = application.span, application.scenario.terms.banked_gas
    return Exhibit(
        "Banked gas",
        "Position with the upstream distributor, in GJ",
        [replace(table, title="") for table in banked_gas_tables(application)],
        period(terms.first_month(span.effective), span.last) if terms else "",
        [
            "A positive balance is gas delivered and not yet taken. Gas to buy or shed counts in "
            "the balance from the next month on, and is not in the proposed rates."
        ],
    )
