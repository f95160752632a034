"""Each row's values to a fact, with the checks that take more than one cell."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from decimal import Decimal
from functools import cache
from typing import Any

from ledger.intake.cells import BadCell
from ledger.intake.remarks import Remarks
from ledger.intake.values.columns import Record, blank_amount
from ledger.intake.values.energy import volume_of
from ledger.model.facts import Fact
from ledger.model.kinds import RATE_FIELDS, Kind
from ledger.model.money import ZERO

Values = dict[str, Any]

HEAT_VALUE_FIELD = "heat_value_gj_per_1000m3"
RIDER_MONTHS = (1, 600)
FISCAL_YEARS = (1950, 2199)
_VOLUME_TOLERANCE = Decimal("0.005")


class _BadRow(Exception):
    def __init__(self, message: str, column: str | None = None) -> None:
        super().__init__(message)
        self.column = column


class _BlankVolume(Exception):
    """Neither the volume nor the energy is given."""


def make_facts(
    fact_type: type[Fact], records: Iterable[Record], positions: Mapping[str, int], remarks: Remarks
) -> Iterator[tuple[Record, Fact]]:
    """Each record that makes a fact, with that fact. `positions` are those of the fields."""
    for record in records:
        row = record.row
        try:
            yield record, _fact(fact_type, record.values)
        except _BlankVolume:
            name = "volume_m3" if "volume_m3" in positions else "volume_gj"
            remarks.report(blank_amount(name), row.where(positions[name]), name)
        except _BadRow as fault:
            at = positions.get(fault.column or "")
            remarks.refuse(str(fault), row.number if at is None else row.where(at), fault.column)


def _fact(fact_type: type[Fact], cells: Values) -> Fact:
    values = {name: value for name, value in cells.items() if value is not None}
    if check := _CHECKS.get(fact_type.kind):
        check(values)
    fact = fact_type(**values)
    # Pydantic's own set of the fields given would be half of a long file's memory.
    object.__setattr__(fact, "__pydantic_fields_set__", _shared_set(*values))
    return fact


@cache
def _shared_set(*names: str) -> set[str]:
    return set(names)


def _settle_volume(values: Values) -> None:
    """Keep the energy and heat value only if the volume is worked out from them."""
    energy, heat_value = values.pop("volume_gj", None), values.pop(HEAT_VALUE_FIELD, None)
    if "volume_m3" in values:
        if energy is not None and heat_value is not None:
            _check_agreement(values["volume_m3"], _volume_m3(energy, heat_value))
    elif energy is None:
        raise _BlankVolume
    elif energy == 0:
        values["volume_m3"] = ZERO
    elif heat_value is None:
        raise _BadRow(
            "a volume in GJ needs a heat value. Give one, such as 37.75.", HEAT_VALUE_FIELD
        )
    else:
        volume_m3 = _volume_m3(energy, heat_value)
        values |= {"volume_m3": volume_m3, "volume_gj": energy, HEAT_VALUE_FIELD: heat_value}


def _volume_m3(energy_gj: Decimal, heat_value: Decimal) -> Decimal:
    try:
        return volume_of(energy_gj, heat_value)
    except BadCell as fault:
        raise _BadRow(str(fault), HEAT_VALUE_FIELD) from None


def _check_agreement(stated_m3: Decimal, from_energy_m3: Decimal) -> None:
    # An invoice rounds its energy to the GJ, which is less than 40 m³.
    if abs(stated_m3 - from_energy_m3) > abs(stated_m3) * _VOLUME_TOLERANCE + 40:
        raise _BadRow(
            f"the row says {stated_m3:,} m³, but its energy and heat value make "
            f"{from_energy_m3:,.0f} m³. Correct one, or leave one blank.",
            "volume_m3",
        )


def _check_rates(values: Values) -> None:
    if not any(name in values for name in RATE_FIELDS):
        raise _BadRow("the row has no price or rate. Fill in at least one, or delete the row.")
    _check_percent(values, "ufg_percent")


def _check_percent(values: Values, name: str) -> None:
    if abs(values.get(name, ZERO)) >= 100:
        raise _BadRow(f"{values[name]}% cannot be right. Write 1.47 or 1.47% for 1.47%.", name)


def _check_sales(values: Values) -> None:
    for name in ("throughput_m3", "direct_purchase_m3"):
        if values[name] < 0:
            raise _BadRow(f"{values[name]:,} m³ is negative. Give the month's whole volume.", name)
    if values["direct_purchase_m3"] > values["throughput_m3"]:
        raise _BadRow(
            f"direct purchase ({values['direct_purchase_m3']:,} m³) is above throughput "
            f"({values['throughput_m3']:,} m³), which includes it. Are the columns swapped?",
            "direct_purchase_m3",
        )


def _check_range(values: Values, name: str, bounds: tuple[int, int]) -> None:
    low, high = bounds
    if not low <= values[name] <= high:
        raise _BadRow(f"{values[name]} is out of range. Write a number from {low} to {high}.", name)


_CHECKS: dict[Kind, Callable[[Values], None]] = {
    Kind.PURCHASES: _settle_volume,
    Kind.RATES: _check_rates,
    Kind.INTEREST: lambda values: _check_percent(values, "annual_rate_percent"),
    Kind.SALES: _check_sales,
    Kind.DISPOSITIONS: lambda values: _check_range(values, "months", RIDER_MONTHS),
    Kind.TARGETS: lambda values: _check_range(values, "fiscal_year", FISCAL_YEARS),
}
