"""Schedule 9: a typical household's bill, before and after."""

from collections.abc import Iterator

from ledger.model.money import ZERO
from ledger.model.months import long_date
from ledger.qram.application import Application
from ledger.qram.forecast.household import BillSide, Household
from ledger.qram.forecast.rider_changes import total_cost
from ledger.rates.comparison import Change, Comparison, FlatSide
from projections.filing.exhibit import ID, TOTAL, Exhibit
from projections.filing.wording import rider_name, riders_not_counted
from projections.report import Column, Row, Style, Table

_RATE_COLUMNS = (
    Column("date", "Rates used"),
    Column("monthly_charge", "Monthly charge ($)", Style.MONEY),
    Column("delivery_per_m3", "Delivery ($/m³)", Style.PRICE),
    Column("supply_charge", "Gas supply ($/m³)", Style.PRICE),
)


def bill_schedule(application: Application) -> Exhibit:
    household = application.household
    sides = {
        "year_ago": household.year_ago,
        "current": household.current,
        "proposed": household.proposed,
    }
    tables: list[Table] = []
    riders = "riders are left out"
    if household.changed_riders:
        riders = (
            "the annual bill has the riders that start or end. Each counts through its last day, "
            "but one that ends with the current rates counts in them for the whole year. Other "
            "riders are left out"
        )
    notes = [
        f"Both sides price the forecast volumes, and {riders}. Each figure is rounded by itself, "
        "so a total or a change can look a cent out.",
        *riders_not_counted(application),
    ]
    if household.year_ago and (quarter := household.quarter):
        tables += _impact(
            "quarter", "Quarterly bill impact", household, household.year_ago, quarter
        )
    else:
        notes.append("The rates of a year ago are not known, so the quarter is not compared.")
    if application.scenario.terms.bill_tariffs:
        notes.append("Delivery is priced by each tariff’s blocks; the rate shown is a year’s mean.")
    tables += _impact("year", "Annual bill impact", household, household.current, household.year)
    rates = [{ID: when, **_rates(household, side)} for when, side in sides.items() if side]
    tables.append(Table("bill_rates", _RATE_COLUMNS, rates))
    return Exhibit("Schedule 9", "Residential bill comparison", tables, notes=notes)


def _impact(
    name: str, title: str, household: Household, before: BillSide, comparison: Comparison
) -> Iterator[Table]:
    def columns(style: Style, places: int | None = None) -> list[Column]:
        return [
            Column("charge", title),
            Column("before", _heading(household, before, "\n"), style, places=places),
            Column("after", _heading(household, household.proposed, "\n"), style, places=places),
            Column("change", "Change", style),
            Column("change_percent", "Percent", Style.PERCENT, places=1),
        ]

    volume_m3 = comparison.volume_m3
    use: Row = {ID: TOTAL, "charge": "Consumption (m³)", "before": volume_m3, "after": volume_m3}
    yield Table(f"bill_{name}_use", columns(Style.VOLUME, 1), [use])
    rows = [
        _charge("monthly_charge", "Monthly charges ($)", comparison.monthly_charges),
        _charge("delivery_per_m3", "Delivery charges ($)", comparison.delivery_charges),
        _charge("supply_charge", "Commodity charges ($)", comparison.commodity_charges),
    ]
    if any(comparison.standing_charges):
        rows.insert(2, _charge("standing", "Standing charges ($)", comparison.standing_charges))
    label = "Total ($)"
    if before is household.current:
        changed = household.changed_riders
        for rider in dict.fromkeys(rider_name(each.rider) for each in changed):
            cost = total_cost(each for each in changed if rider_name(each.rider) == rider)
            rows.append(_charge(f"rider-{len(rows)}", f"{rider} ($)", cost))
    elif household.changed_riders:
        label = "Total without riders ($)"
    total = _charge(TOTAL, label, comparison.total)
    yield Table(f"bill_{name}", columns(Style.MONEY), rows, totals=[total])


def _heading(household: Household, side: BillSide, separator: str) -> str:
    when = "Current" if side is household.current else long_date(side.month.first_day)
    return f"{when}{separator}{side.order}" if side.order else when


def _charge(row_id: str, label: str, change: Change) -> Row:
    return {
        ID: row_id,
        "charge": label,
        "before": change.before,
        "after": change.after,
        "change": change.amount,
        "change_percent": change.percent,
    }


def _rates(household: Household, dated: BillSide) -> Row:
    side = dated.side
    if isinstance(side, FlatSide):
        monthly_charge, delivery = side.monthly_charge, side.delivery_per_m3
    else:
        year = household.against(dated, household.scenario.forward_months)
        monthly_charge = year.monthly_charges.before / 12
        delivery = year.delivery_charges.before / year.volume_m3 if year.volume_m3 else ZERO
    return {
        "date": _heading(household, dated, ", "),
        "monthly_charge": monthly_charge,
        "delivery_per_m3": delivery,
        "supply_charge": side.supply_charge,
    }
