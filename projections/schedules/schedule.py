"""Any schedule, by name."""

from collections.abc import Sequence
from datetime import date

from ledger.model.chart import GCDRVA, GPRA, PGCVA, RIDERS, AccountDefinition, account_code
from ledger.model.money import own_decimal_context
from ledger.model.months import Month, long_date
from ledger.reading.bookings import Booking
from ledger.reading.scope import position_at, scope
from ledger.reading.view import View
from ledger.rules.amounts import MONEY_PARTS, Position
from projections.month_end.estimates import marked
from projections.month_end.sign_offs import with_sign_offs
from projections.render.cells import figure
from projections.report import Report, Style
from projections.schedules.riders import riders_table
from projections.schedules.rollforward import account_table
from projections.schedules.supply import supply_table
from projections.statements.entries import describe_terms
from projections.statements.notes import SIGNS, basis, provenance

SUPPLY = "SUPPLY"


@own_decimal_context()
def schedule(
    view: View,
    name: str,
    first: str | None = None,
    last: str | None = None,
    as_of: date | None = None,
    restated: bool = False,
) -> Report:
    """`name` is an account's code, or "supply"."""
    code = SUPPLY if name.upper() == SUPPLY else account_code(name, view.chart)
    covered = scope(view, as_of, first, last)
    if code == SUPPLY:
        title, notes = "Gas supply by source", []
        table = marked(supply_table(view, covered.months, restated), view, PGCVA)
    else:
        title, bookings = f"{code}: {view.chart[code].name}", view.bookings(restated)
        before = min(covered.first.plus(-1), covered.last)
        notes = [_opening(code, position_at(bookings, before), before.last_day), SIGNS]
        if code == GCDRVA:
            notes += _toward_the_target(view, covered.last)
        if code == RIDERS:
            table = riders_table(view, bookings, covered.months)
        else:
            account = view.chart[code]
            months = _in_its_life(account, bookings, covered.months)
            table = marked(account_table(code, bookings, months, account.rule), view, code)
            if terms := describe_terms(account):
                notes.append(f"Terms: {terms}.")
    return Report(
        title=title,
        utility=view.settings.utility,
        subtitles=[f"{covered}, {basis(restated)}"],
        tables=[with_sign_offs(table, view, restated)],
        notes=[*notes, *provenance(view, restated)],
        warnings=covered.warnings,
    )


def _in_its_life(
    account: AccountDefinition, bookings: Sequence[Booking], months: Sequence[Month]
) -> list[Month]:
    """The months of an account's life, and any that were booked before its life was corrected."""
    booked = [b.month for b in bookings if b.item.account == account.code and b.value]
    shown = [month for month in months if account.lives_in(month)] + booked
    return [month for month in months if shown and min(shown) <= month <= max(shown)]


def _toward_the_target(view: View, month: Month) -> list[str]:
    """A note on how the year is going, since the GCDRVA books nothing until it ends."""
    year_end, so_far = view.inputs.fiscal_year_end(month), view.inputs.toward_target(month)
    if month == year_end or not so_far:
        return []
    collected, target = (figure(value, Style.MONEY) for value in (so_far.collected, so_far.target))
    return [
        f"Through {month.name}, {collected} is collected toward fiscal {year_end.year}'s target of "
        f"{target}. The difference is booked in {year_end.name}."
    ]


def _opening(code: str, position: Position, day: date) -> str:
    parts = [f"{part} {figure(position.of(code, part), Style.MONEY)}" for part in MONEY_PARTS]
    if code == GPRA:
        parts.append(f"inventory {figure(position.inventory_m3, Style.VOLUME)} m³")
    return f"Brought forward from {long_date(day)}: {'; '.join(parts)}."
