"""The tables an analyst brings: one customer's monthly volumes, and the rate classes' forecasts."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from pathlib import Path

from ledger.errors import BadInput, Problem, Refusal
from ledger.intake.by_words.tables import Rows, read_table
from ledger.intake.layout import Field, Holds, Layout, ReadOptions
from ledger.model.money import ZERO, trimmed
from ledger.model.months import Month
from ledger.model.names import name_key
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
    rows = read_table(path, _VOLUMES, options, warnings)
    _refuse(path, rows, "month", _problems_of_months(path, rows))
    return {
        cells["month"]: Usage(cells["volume_m3"], cells["interruptible_m3"])
        for _, cells in sorted(rows, key=lambda row: row[1]["month"])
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
    """The table may have a column of shares for any of the accounts, such as `reda_percent`."""
    columns = {code: f"{code.lower().replace('-', '_')}_percent" for code in accounts}
    shares = [Field(column, Holds.PERCENT, required=False) for column in columns.values()]
    rows = read_table(path, Layout("rate classes", [*_CLASS_FIELDS, *shares]), options, warnings)
    _refuse(path, rows, "rate", _problems_of_shares(path, rows, columns.values()))
    return [
        ClassForecast(
            cells["rate"],
            int(cells["customers"]),
            cells["volume_m3"],
            {code: cells[column] for code, column in columns.items() if cells[column] is not None},
        )
        for _, cells in rows
    ]


def _refuse(path: Path, rows: Rows, key: str, more: Iterable[Problem]) -> None:
    """Every problem at once: those that either table can have, and `more`."""
    if not rows:
        raise BadInput([Problem(f"The table has no rows. Add one for each {key}.", str(path))])
    problems = []
    first_rows: dict[str, int] = {}
    for row, cells in rows:
        if (first := first_rows.setdefault(name_key(cells[key]), row)) != row:
            message = f"{cells[key]} is also in row {first}. Keep one row for each {key}."
            problems.append(Problem(message, str(path), row=row, column=key))
        problems += [
            Problem(f"{value} is negative. Give 0 or more.", str(path), row=row, column=column)
            for column, value in cells.items()
            if isinstance(value, Decimal | int) and value < 0
        ]
    if problems := [*problems, *more]:
        raise BadInput(problems)


def _problems_of_months(path: Path, rows: Rows) -> Iterator[Problem]:
    months = {cells["month"] for _, cells in rows}
    for row, cells in rows:
        following = cells["month"].plus(1)
        if following not in months and following < max(months):
            message = f"{following.name} should follow, but has no row. Add one, with 0 if need be."
            yield Problem(message, str(path), row=row, column="month")
        if (cells["interruptible_m3"] or ZERO) > max(cells["volume_m3"], ZERO):
            message = "This is more than volume_m3. Make volume_m3 all the month's gas."
            yield Problem(message, str(path), row=row, column="interruptible_m3")


def _problems_of_shares(path: Path, rows: Rows, columns: Iterable[str]) -> Iterator[Problem]:
    for column in columns:
        blank_rows = [row for row, cells in rows if cells[column] is None]
        if len(blank_rows) == len(rows):
            continue
        for row in blank_rows:
            message = "The share is blank. Give every class one (0 for none), or no class."
            yield Problem(message, str(path), row=row, column=column)
        shares = [cells[column] for _, cells in rows]
        if not blank_rows and abs((percent := sum(shares, ZERO)) - 100) > _rounding_of(shares):
            message = f"The shares add up to {trimmed(percent)}%. Make them add up to 100."
            yield Problem(message, str(path), column=column)


def _rounding_of(shares: Sequence[Decimal]) -> Decimal:
    """The most that their sum can be out, if each was rounded to two places or more."""
    last_place = min(-2, *(int(share.as_tuple().exponent) for share in shares))
    return Decimal(len(shares)).scaleb(last_place) / 2
