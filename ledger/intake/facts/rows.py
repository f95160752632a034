"""Each row's values to a fact, with the checks that take more than one cell."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from decimal import Decimal
from functools import cache
from typing import Any

from ledger.intake.cells import BadCell
from ledger.intake.remarks import Remarks
from ledger.intake.values.columns import Record, blank_amount
from ledger.intake.values.energy import HEAT_VALUE_FIELD, volume_of
from ledger.model.facts import Fact
from ledger.model.kinds import RATE_FIELDS, Kind
from ledger.model.money import ZERO

Values = dict[str, Any]

RIDER_MONTHS = (1, 600)
FISCAL_YEARS = (1950, 2199)
_VOLUME_TOLERANCE = Decimal("0.005")


def make_facts(
    fact_type: type[Fact], records: Iterable[Record], positions: Mapping[str, int], remarks: Remarks
) -> Iterator[tuple[Record, Fact]]:
    """Each record that makes a fact, with that fact. `positions` are those of the fields."""
    for record in records:
        try:
            yield record, _fact(fact_type, record.values)
        except BadCell as fault:
            at = positions.get(fault.column or "")
            where = record.row.number if at is None else record.row.where(at)
            remarks.report(fault, where, fault.column)


def _fact(fact_type: type[Fact], cells: Values) -> Fact:
    values = {name: value for name, value in cells.items() if value is not None}
    if fact_type.kind is Kind.PURCHASES:
        _settle_volume(values, "volume_m3" if "volume_m3" in cells else "volume_gj")
    elif check := _CHECKS.get(fact_type.kind):
        check(values)
    fact = fact_type(**values)
    # Pydantic's own set of the fields given would be half of a long file's memory.
    object.__setattr__(fact, "__pydantic_fields_set__", _shared_set(*values))
    return fact


@cache
def _shared_set(*names: str) -> set[str]:
    return set(names)


def _settle_volume(values: Values, column: str) -> None:
    """Keep the energy and heat value only if the volume is worked out from them."""
    energy, heat_value = values.pop("volume_gj", None), values.pop(HEAT_VALUE_FIELD, None)
    if "volume_m3" in values:
        if energy is not None and heat_value is not None:
            _check_agreement(values["volume_m3"], volume_of(energy, heat_value))
    elif energy is None:
        raise blank_amount(column)
    elif energy == 0:
        values["volume_m3"] = ZERO
    elif heat_value is None:
        raise BadCell(
            "a volume in GJ needs a heat value. Give one, such as 37.75.", column=HEAT_VALUE_FIELD
        )
    else:
        volume_m3 = volume_of(energy, heat_value)
        values |= {"volume_m3": volume_m3, "volume_gj": energy, HEAT_VALUE_FIELD: heat_value}


def _check_agreement(stated_m3: Decimal, from_energy_m3: Decimal) -> None:
    # An invoice rounds its energy to the GJ, which is less than 40 m³.
    if abs(stated_m3 - from_energy_m3) > abs(stated_m3) * _VOLUME_TOLERANCE + 40:
        raise BadCell(
            f"the row says {stated_m3:,} m³, but its energy and heat value make "
            f"{from_energy_m3:,.0f} m³. Correct one, or leave one blank.",
            column="volume_m3",
        )


def _check_rates(values: Values) -> None:
    if not any(name in values for name in RATE_FIELDS):
        raise BadCell("the row has no price or rate. Fill in at least one, or delete the row.")
    _check_percent(values, "ufg_percent")


def _check_percent(values: Values, name: str) -> None:
    if abs(values.get(name, ZERO)) >= 100:
        raise BadCell(
            f"{values[name]}% cannot be right. Write 1.47 or 1.47% for 1.47%.", column=name
        )


def _check_sales(values: Values) -> None:
    for name in ("throughput_m3", "direct_purchase_m3"):
        if values[name] < 0:
            raise BadCell(
                f"{values[name]:,} m³ is negative. Give the month's whole volume.", column=name
            )
    if values["direct_purchase_m3"] > values["throughput_m3"]:
        raise BadCell(
            f"direct purchase ({values['direct_purchase_m3']:,} m³) is above throughput "
            f"({values['throughput_m3']:,} m³), which includes it. Are the columns swapped?",
            column="direct_purchase_m3",
        )


def _check_range(values: Values, name: str, bounds: tuple[int, int]) -> None:
    low, high = bounds
    if not low <= values[name] <= high:
        raise BadCell(
            f"{values[name]} is out of range. Write a number from {low} to {high}.", column=name
        )


_CHECKS: dict[Kind, Callable[[Values], None]] = {
    Kind.RATES: _check_rates,
    Kind.INTEREST: lambda values: _check_percent(values, "annual_rate_percent"),
    Kind.SALES: _check_sales,
    Kind.DISPOSITIONS: lambda values: _check_range(values, "months", RIDER_MONTHS),
    Kind.TARGETS: lambda values: _check_range(values, "fiscal_year", FISCAL_YEARS),
}
