"""Volumes in other units than m³, and prices in cents."""

import re
from decimal import Decimal

from ledger.intake.by_words.marks import UNITS, Mark
from ledger.intake.by_words.qualifiers.terms import Terms, only
from ledger.intake.by_words.shapes.tidy import Table
from ledger.intake.by_words.shapes.titles import HEAT_VALUE, Column
from ledger.intake.cells import BadCell, Figure, Row, cells_at, text_of
from ledger.intake.layout import Field
from ledger.intake.values.dates import MONTH_BY_WORD
from ledger.intake.values.energy import GJ_PER_MMBTU, HEAT_VALUE_FIELD, volume_of
from ledger.intake.values.numbers import figure_in
from ledger.intake.values.texts import folded
from ledger.model.money import ZERO, rounded, trimmed
from ledger.remedies import Answer

ENERGY = "volume_gj"
_NO_GAS = re.compile(
    r"\b(?<!on )(?<!high )(?<!peak )"
    r"(tolls?|demand|reservation|fixed charges?|peages?|frais fixes)\b"
)
_AFTER_A_TOLL = re.compile(
    r"$|[^\w -]| [^a-z&]|[ -](charges?|fees?|tolls?|costs?|for|on|to|from|de|du|pour|only"
    r"|invoice|adj\w*|payments?|pipeline|transport\w*)\b"
)
"""What may follow such a word where it says what the row is, and is no part of a firm's name."""
_OF_A_FIRM = re.compile(
    r"\b(gas|energy|resources|wells|oil|petroleum|marketing|trading|supply|bros|brothers|sons"
    r"|inc|ltd|limited|llc|lp|co|corp)\b"
)


def in_cubic_metres(terms: Terms, row: Row, column: Column, is_credit: bool) -> None:
    """Convert a volume. That of a credit is gas given back."""
    if column.field.name == ENERGY:
        unit = only(terms.near(row, column) & UNITS | {Mark.GJ})
    else:
        # A title's unit outranks the sheet's, but one that contradicts the row's is a mistake.
        nearest = (terms.near(row, column) | terms.marked.sure(row)) & UNITS
        unit = only(nearest or terms.of_sheet & UNITS)
    value = terms.whole(row, column, unit if unit is Mark.THOUSAND_M3 else None)
    if Mark.TOLL in terms.far(row):
        value = ZERO
    elif is_credit:
        value = -abs(value)
    if unit is Mark.OTHER_UNIT and value:
        raise BadCell("is in a unit that is not converted. Give it in m³, 10³m³, GJ or Dth.")
    if unit is Mark.DTH:
        unit, value = Mark.GJ, trimmed(rounded(value * GJ_PER_MMBTU, 6))
    if unit is Mark.GJ and (energy := terms.table.titles.fields.get(ENERGY)):
        _keep_energy(terms, row, column, energy, value)
    elif unit is Mark.GJ and value:
        row.put(column.position, Figure(volume_of(value, _heat_value(terms, row, value))))
    elif value != terms.written(row, column):
        row.put(column.position, Figure(value))


def in_cents(terms: Terms, row: Row, column: Column) -> None:
    cell = row.at(column.position)
    if "$" in (cell.label if isinstance(cell, Figure) else text_of(cell)):
        raise BadCell("is in dollars, but the sheet says cents. Give the unit in each title.")
    row.put(column.position, Figure(terms.written(row, column), label="¢"))


def fill_blank_volumes(table: Table) -> None:
    """Read a toll's or a credit's blank volume as none. Any other is asked about."""
    volumes, money, party = table.positions("volume_m3", ENERGY), table.money_at, table.party_at
    if not volumes or money is None or "" not in cells_at(table.rows, volumes[0]):
        return
    for row in table.rows:
        if not any(map(row.at, volumes)):
            is_toll = any(_says_toll(text_of(cell), at == party) for at, cell in row.filled())
            if is_toll or figure_in(row.at(money)) < 0:
                row.put(volumes[0], "0")


def _says_toll(text: str, is_name: bool) -> bool:
    """Whether it does, like "TCPL demand charge". "Demand Energy" and "Toll Bros" are firms."""
    plain = folded(text)
    for found in _NO_GAS.finditer(plain):
        rest = plain[found.end() :]
        after = next(iter(rest.split()), "")
        if _AFTER_A_TOLL.match(rest) or after in MONTH_BY_WORD:
            return True
        is_vague = found[1] in ("demand", "reservation")
        is_of_a_pipeline = not text.isupper() and f" {after.upper()}" in text and len(after) > 1
        is_a_firm = (is_name or is_vague) and found[1] != "peage" and _OF_A_FIRM.search(rest)
        if not is_a_firm and (is_of_a_pipeline or not is_vague):
            return True
    return False


def _keep_energy(terms: Terms, row: Row, column: Column, energy: Field, value: Decimal) -> None:
    """Give a purchase its energy and heat value, from which its volume is worked out."""
    table = terms.table
    origin = None if column.field == energy else row.place(column.position)
    row.put(column.position, "")
    row.put(table.column_for(energy).position, Figure(value), origin)
    if value and not any(map(row.at, table.positions("volume_m3", HEAT_VALUE_FIELD))):
        heat = table.column_for(table.titles.fields[HEAT_VALUE_FIELD])
        row.put(heat.position, Figure(_heat_value(terms, row, value)))


def _heat_value(terms: Terms, row: Row, energy_gj: Decimal) -> Decimal:
    if (heat_value := terms.needed(row, HEAT_VALUE, energy_gj)) is None:
        raise BadCell(
            "a volume in GJ needs a heat value. Give one, such as 37.75, in a column or a title.",
            Answer("fill", "heat_value=VALUE", "gives one to all that lack one"),
        )
    return heat_value
