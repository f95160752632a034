"""Why the price changes, how far the market could move it, and whether supply meets demand."""

from ledger.model.money import ZERO, rounded
from ledger.qram.application import Application
from ledger.qram.review.limits import imbalances, limits_passed, price_change
from projections.filing.exhibit import Exhibit
from projections.report import Column, Row, Shown, Style, Table

_SENSITIVITY_COLUMNS = (
    Column("market_change_percent", "Market change", Style.PERCENT, places=0),
    Column("forward_cost", "Cost of gas ($)", Style.MONEY, places=0),
    Column("reference_price", "Reference price ($/m³)", Style.PRICE),
    Column("gpra_rate", "GPRA rate ($/m³)", Style.PRICE, Shown.TO_PROGRAMS),
    Column("gas_supply_charge", "Supply charge ($/m³)", Style.PRICE),
    Column("annual_bill_impact", "Bill change ($ a year)", Style.MONEY),
    Column("pgcva_residual", "PGCVA left at the proposed price ($)", Style.BALANCE),
)
_IMBALANCE_COLUMNS = (
    Column("fiscal_year", "Fiscal year", Style.CODE),
    Column("purchases_m3", "Purchases (m³)", Style.VOLUME),
    Column("inventory_change_m3", "Inventory change (m³)", Style.VOLUME),
    Column("imbalance_percent", "Imbalance", Style.PERCENT, places=1),
)


def review(application: Application) -> Exhibit:
    tables = review_tables(application)
    return Exhibit(
        "Review",
        "Causes, sensitivity and balancing",
        tables,
        notes=[
            "The market’s part is the next twelve months’ cost per m³ less the current price, "
            "which itself clears an earlier balance. Clearing is what the PGCVA’s balance and "
            "its interest add to that cost, or take from it.",
            "Each market change applies to uncontracted gas only, and both rates are solved "
            "again. The bill is a typical household’s. The last column is the "
            "balance after twelve months if the proposed price stands instead.",
            "The imbalance is a whole fiscal year’s inventory change ÷ its purchases.",
            *(table.empty for table in tables if not table.rows),
            *limits_passed(application),
        ],
    )


def review_tables(application: Application) -> list[Table]:
    years: list[Row] = [
        {
            "fiscal_year": year.fiscal_year,
            "purchases_m3": rounded(year.purchases_m3, 0),
            "inventory_change_m3": rounded(year.inventory_change_m3, 0),
            "imbalance_percent": rounded(year.percent, 1),
        }
        for year in imbalances(application)
    ]
    return [
        causes(application),
        Table(
            "sensitivities",
            _SENSITIVITY_COLUMNS,
            [case._asdict() for case in application.sensitivities],
            "If uncontracted gas costs less or more",
        ),
        Table(
            "imbalances",
            _IMBALANCE_COLUMNS,
            years,
            "Supply against demand",
            empty="The books and the forecast cover no whole fiscal year.",
        ),
    ]


def causes(application: Application) -> Table:
    change = price_change(application)
    parts = {
        "Market cost of gas": change.market_cost,
        "Clearing the PGCVA balance": change.clearing,
        "Proposed price less the price that clears": change.departure or None,
    }
    return Table(
        "price_change",
        [Column("cause", "Cause"), Column("change", "$/m³", Style.PRICE)],
        [{"cause": cause, "change": part} for cause, part in parts.items() if part is not None],
        "The change in the reference price",
        [{"cause": "Total", "change": sum(change, ZERO)}],
    )
