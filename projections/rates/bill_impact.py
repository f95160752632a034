"""A bill comparison, by kind of charge and month by month."""

from collections.abc import Iterator, Mapping

from ledger.model.money import rounded, to_cents, trimmed
from ledger.model.months import Month
from ledger.rates.comparison import Change, Comparison, TariffSide, compare
from ledger.rates.customer import Usage
from projections.rates.bill import describe_customer, describe_tariff
from projections.report import Column, Report, Row, Style, Table

_CHANGE_COLUMNS = [
    Column("before", "Before", Style.MONEY),
    Column("after", "After", Style.MONEY),
    Column("change", "Change", Style.MONEY),
    Column("change_percent", "Percent", Style.PERCENT, places=1),
]


def bill_impact_report(
    usage_by_month: Mapping[Month, Usage], before: TariffSide, after: TariffSide
) -> Report:
    comparison = compare(usage_by_month, before, after)
    first, last = min(usage_by_month), max(usage_by_month)
    volume_m3 = trimmed(rounded(comparison.volume_m3, 6))
    tariffs = (before.tariff, after.tariff)
    notes = list(dict.fromkeys(f"{each.order}: {each.note}" for each in tariffs if each.note))
    if not after.with_riders:
        notes.append("Riders are left out.")
    notes.append("Each figure is rounded by itself, so a total or a change can look a cent out.")
    return Report(
        title=f"Bill impact in dollars, {first.name} to {last.name}",
        subtitles=[
            f"{describe_customer(after.tariff, after.customer)}, {volume_m3:,} m³",
            f"Before: {_describe(before)}",
            f"After: {_describe(after)}",
        ],
        tables=[_by_charge(comparison), _by_month(usage_by_month, before, after)],
        fields={
            "before_order": before.tariff.order,
            "after_order": after.tariff.order,
            "volume_m3": volume_m3,
            **_cells(comparison.total),
        },
        notes=notes,
        warnings=list(dict.fromkeys(_warnings(first, before, after))),
    )


def _warnings(first: Month, before: TariffSide, after: TariffSide) -> Iterator[str]:
    if before == after:
        yield (
            f"Both sides are {_describe(before)}, so nothing changes. Name another tariff, or a "
            "new supply charge, for after the change."
        )
    for side in (before, after):
        starts_later = first.first_day < side.tariff.effective
        if side.with_riders and starts_later and side.riders:
            yield (
                f"The volumes start before {side.tariff.order} takes effect, and its riders count "
                "only from then. Date the volumes later, or leave riders out."
            )


def _describe(side: TariffSide) -> str:
    supply = "" if side.customer.direct_purchase else f", supply at {side.supply_charge:.6f} $/m³"
    return describe_tariff(side.tariff) + supply


def _by_charge(comparison: Comparison) -> Table:
    changes = {
        "Monthly charges": comparison.monthly_charges,
        "Delivery charges": comparison.delivery_charges,
        "Standing charges": comparison.standing_charges,
        "Commodity charges": comparison.commodity_charges,
        "Riders": comparison.riders,
    }
    if not any(comparison.standing_charges):
        del changes["Standing charges"]
    return Table(
        "charges",
        [Column("charge", "Charge"), *_CHANGE_COLUMNS],
        [{"charge": name, **_cells(change)} for name, change in changes.items()],
        totals=[{"charge": "Total", **_cells(comparison.total)}],
    )


def _by_month(
    usage_by_month: Mapping[Month, Usage], before: TariffSide, after: TariffSide
) -> Table:
    rows: list[Row] = [
        {
            "month": month,
            "volume_m3": trimmed(rounded(usage.volume_m3, 6)),
            **_cells(compare({month: usage}, before, after).total),
        }
        for month, usage in usage_by_month.items()
    ]
    volume = Column("volume_m3", "Volume, m³", Style.VOLUME, places=1)
    return Table("months", [Column("month", "Month", Style.MONTH), volume, *_CHANGE_COLUMNS], rows)


def _cells(change: Change) -> Row:
    return {
        "before": to_cents(change.before),
        "after": to_cents(change.after),
        "change": to_cents(change.amount),
        "change_percent": None if change.percent is None else rounded(change.percent, 1),
    }
