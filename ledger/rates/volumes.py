"""The tables an analyst brings: one customer's monthly volumes, and the rate classes' forecasts."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from pathlib import Path

from ledger.errors import Problem, Refusal
from ledger.intake.by_words import read_table
from ledger.intake.layout import Field, Holds, Layout, ReadOptions
from ledger.model.money import ZERO, trimmed
from ledger.model.months import Month
from ledger.rates.checked_rows import CheckedRows
from ledger.rates.customer import Usage
from ledger.rates.rider import ClassForecast

_VOLUMES = Layout(
    "monthly volumes",
    [
        Field("month", Holds.MONTH),
        Field("volume_m3", Holds.VOLUME, aliases=["volume", "m3"]),
        Field("interruptible_m3", Holds.VOLUME, required=False),
    ],
)
_CLASS_FIELDS = [
    Field("rate", Holds.TEXT, aliases=["class", "rate class"]),
    Field("customers", Holds.INTEGER),
    Field("volume_m3", Holds.VOLUME, aliases=["volume", "m3"]),
]


def read_volumes(path: Path, options: ReadOptions, warnings: list[Problem]) -> dict[Month, Usage]:
    """An unbroken run of months, earliest first."""
    rows = _read(path, _VOLUMES, options, warnings)
    months = {cells["month"] for _, cells in rows.records}
    for row, cells in rows.records:
        following = cells["month"].plus(1)
        if following not in months and following < max(months):
            message = f"{following.name} should follow, but has no row. Add one, with 0 if need be."
            rows.fault(row, "month", message)
        if (cells["interruptible_m3"] or ZERO) > max(cells["volume_m3"], ZERO):
            message = "This is more than volume_m3. Make volume_m3 all the month's gas."
            rows.fault(row, "interruptible_m3", message)
    rows.check()
    return {
        cells["month"]: Usage(cells["volume_m3"], cells["interruptible_m3"])
        for _, cells in sorted(rows.records, key=lambda row: row[1]["month"])
    }


def scaled(usage_by_month: Mapping[Month, Usage], total_m3: Decimal) -> dict[Month, Usage]:
    """The same pattern of use, for a larger or smaller customer."""
    whole_m3 = sum((usage.volume_m3 for usage in usage_by_month.values()), ZERO)
    if not whole_m3:
        raise Refusal("Volumes that are all 0 cannot be scaled. Give some month a volume.")
    return {
        month: Usage(
            usage.volume_m3 * total_m3 / whole_m3,
            usage.interruptible_m3 and usage.interruptible_m3 * total_m3 / whole_m3,
        )
        for month, usage in usage_by_month.items()
    }


def read_classes(
    path: Path, accounts: Iterable[str], options: ReadOptions, warnings: list[Problem]
) -> list[ClassForecast]:
    """Each class, with its share of any account that has a column such as `reda_percent`."""
    columns = {code: f"{code.lower().replace('-', '_')}_percent" for code in accounts}
    shares = [Field(column, Holds.PERCENT, required=False) for column in columns.values()]
    rows = _read(path, Layout("rate classes", [*_CLASS_FIELDS, *shares]), options, warnings)
    for column in columns.values():
        _check_shares(rows, column)
    rows.check()
    return [
        ClassForecast(
            cells["rate"],
            int(cells["customers"]),
            cells["volume_m3"],
            {code: cells[column] for code, column in columns.items() if cells[column] is not None},
        )
        for _, cells in rows.records
    ]


def _read(path: Path, layout: Layout, options: ReadOptions, warnings: list[Problem]) -> CheckedRows:
    """A table whose first column names its rows, and whose others are figures."""
    key, *figures = (field.name for field in layout.fields)
    rows = CheckedRows(read_table(path, layout, options, warnings), str(path))
    if not rows.records:
        rows.fault(None, None, f"The table has no rows. Add one for each {key}.")
    rows.one_row_for_each(key, figures)
    return rows


def _check_shares(rows: CheckedRows, column: str) -> None:
    shares = [cells[column] for _, cells in rows.records if cells[column] is not None]
    if not shares:
        return
    blank_rows = [row for row, cells in rows.records if cells[column] is None]
    for row in blank_rows:
        message = "The share is blank. Give every class one (0 for none), or no class."
        rows.fault(row, column, message)
    if not blank_rows and abs((percent := sum(shares, ZERO)) - 100) > _rounding_of(shares):
        message = f"The shares add up to {trimmed(percent)}%. Make them add up to 100."
        rows.fault(None, column, message)


def _rounding_of(shares: Sequence[Decimal]) -> Decimal:
    """The most that their sum can be out, if each was rounded to two places or more."""
    last_place = min(-2, *(int(share.as_tuple().exponent) for share in shares))
    return Decimal(len(shares)).scaleb(last_place) / 2
