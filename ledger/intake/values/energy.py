"""Energy as a volume."""

from decimal import Decimal

from ledger.intake.cells import BadCell
from ledger.model.facts import LARGEST
from ledger.model.money import rounded, trimmed

GJ_PER_MMBTU = Decimal("1.054615")
HEAT_VALUE_FIELD = "heat_value_gj_per_1000m3"
HEAT_VALUES = (25, 50)
"""In GJ per 1,000 m³. Natural gas is near 38, and a figure outside these is in another unit."""


def volume_of(energy_gj: Decimal, heat_value: Decimal) -> Decimal:
    if not HEAT_VALUES[0] <= heat_value <= HEAT_VALUES[1]:
        raise BadCell(
            f"{heat_value} GJ per 1,000 m³ is unlikely: natural gas has about 38. "
            "Correct it, or give the volume in m³ in place of the energy and heat value.",
            column=HEAT_VALUE_FIELD,
        )
    volume_m3 = trimmed(rounded(energy_gj * 1000 / heat_value, 6))
    if abs(volume_m3) >= LARGEST:
        raise BadCell(
            f"{energy_gj:,} GJ is over {LARGEST:,} m³, the limit. Check it.",
            column=HEAT_VALUE_FIELD,
        )
    return volume_m3
