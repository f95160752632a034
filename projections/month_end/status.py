"""Where the books stand, and what to do next."""

from collections.abc import Iterator
from datetime import date

from ledger.errors import Message
from ledger.model.chart import PGTVA
from ledger.model.money import to_unit_price
from ledger.model.months import Month
from ledger.reading.registers import last_tie
from ledger.reading.scope import scope
from ledger.reading.sign_offs import SignOffs
from ledger.reading.view import View
from ledger.reading.years import closed_years
from ledger.remedies import Remedy, Step
from ledger.rules import completeness
from ledger.rules.amounts import Position
from projections.month_end import sign_offs
from projections.month_end.findings import findings_at, findings_table
from projections.report import Cell, Column, Report, Row, Shown, Table
from projections.statements import balances
from projections.statements.notes import SIDES, provenance

_COLUMNS = (
    Column("item", "Item", shown=Shown.TO_PROGRAMS),
    Column("label", "Item", shown=Shown.TO_PEOPLE),
    Column("value", "Value"),
)
_PRICES = {
    "reference_price": "Reference price",
    "gpra_rate": "GPRA rate",
    "system_gas_fee": "System gas fee",
    "commodity_recovery": "Commodity recovery",
    "gas_supply_charge": "Gas supply charge",
    "transport_reference": "Transport reference",
}
_UNVERIFIED = Message(
    "That seal is as stored, and not verified.", Remedy(Step.VERIFY, "To prove it")
)
_RARE = ("commodity_recovery", "transport_reference")


def status(view: View, as_of: date | None = None) -> Report:
    """Where the books stand. With `as_of`, the rates are those in force on that day."""
    scope(view, as_of)
    month = Month.of(as_of) if as_of else view.open_month
    missing = completeness.missing(view.restatement, view.open_month)
    missing += SignOffs(view).missing(view.open_month)
    waiting, (tied, left) = _waiting_table(view), last_tie(view) or (None, 0)
    items: list[tuple[str, str, Cell]] = [
        ("last_closed", "Last close", view.last_closed),
        *_signed("last_closed", view, view.last_period),
        *(("last_closed_year", "Last year closed", str(year)) for year in closed_years(view)[-1:]),
        ("open_month", "Open month", view.open_month),
        *_signed("open_month", view, view.open_month),
        ("is_complete", "Complete", not missing),
        *(("missing", "Still lacks", what) for what in missing),
        ("corrections_waiting", "Corrections waiting", bool(view.waiting)),
        ("last_tied", "Last tied to the general ledger", tied),
        *([("differences_left", "  Differences left", left)] if left else []),
        *_rates(view, month),
    ]
    rows: list[Row] = [{"item": k, "label": label, "value": v} for k, label, v in items]
    seal = view.closes[view.last_closed].seal if view.last_closed else None
    notes = [SIDES] if waiting.rows else []
    if seal:
        notes += [f"Seal of the last close: {seal}", _UNVERIFIED]
    return Report(
        title="Status",
        utility=view.settings.utility,
        tables=[
            Table("status", _COLUMNS, rows),
            waiting,
            findings_table(findings_at(view, as_of), "Findings"),
        ],
        fields={key: value for key, _, value in items if key != "missing"}
        | {"position": view.position, "seal": view.last_command.seal, "last_close_seal": seal}
        | {"is_verified": False},
        notes=[*notes, *provenance(view, restated=True)],
    )


def _waiting_table(view: View) -> Table:
    due = Position().after(difference.amount for difference in view.waiting)
    rows = balances.rows_not_nil(due, view.chart)
    title = "Catch-up that the next close will book"
    return Table("waiting", balances.COLUMNS, rows, title, empty="None.")


def _signed(which: str, view: View, month: Month) -> Iterator[tuple[str, str, Cell]]:
    if who := sign_offs.in_words(view, month):
        yield f"{which}_sign_off", "  Sign-off", who


def _rates(view: View, month: Month) -> Iterator[tuple[str, str, Cell]]:
    rates = view.inputs.rates(month)
    yield "rates_month", "Rates in force in", month
    if rates.reference_price is not None:
        yield "order", "  Order", rates.order or None
        for key, label in _PRICES.items():
            price = getattr(rates, key)
            if price or key not in _RARE:
                yield key, f"  {label} ($/m³)", to_unit_price(price)
        yield "ufg_percent", "  Unaccounted-for gas (%)", rates.ufg_percent
    yield "annual_rate_percent", "  Interest (% a year)", view.inputs.annual_rate_percent(month)
    living = [code for code, account in view.chart.items() if account.lives_in(month)]
    for code, price in view.inputs.transport_references(month).items():
        if code in living and code != PGTVA:
            yield f"transport_reference.{code}", f"  {code} reference ($/m³)", to_unit_price(price)
    for code, percent in view.inputs.own_rates_percent(month).items():
        if code in living:
            yield f"annual_rate_percent.{code}", f"  {code} interest (% a year)", percent
