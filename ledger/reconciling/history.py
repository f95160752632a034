"""The books against a table of month-end balances, such as an old spreadsheet's."""

from decimal import Decimal

from ledger.errors import BadInput, Problem, Refusal
from ledger.intake.by_words import read_table
from ledger.intake.layout import Field, Holds, Layout
from ledger.model.chart import account_code
from ledger.model.months import Month
from ledger.reading.scope import position_at, scope
from ledger.reading.view import View
from ledger.reconciling.request import Comparison, Reconciliation, Request

_LAYOUT = Layout(
    "month-end balances",
    (
        Field("month", Holds.MONTH, aliases=("month end", "mois", "period", "date")),
        Field("account", Holds.TEXT, aliases=("compte",)),
        Field(
            "balance", Holds.MONEY, aliases=("closing balance", "solde"), credit_is_positive=True
        ),
    ),
)


def against_history(view: View, request: Request) -> Reconciliation:
    cautions, covered = list[Problem](), scope(view, request.as_of)
    stated = _read(view, request, cautions)
    months = {m for m, _ in stated if view.settings.opening_month <= m <= covered.last}
    if not months:
        raise Refusal(f"{request.file.name} has no month that these books have closed ({covered}).")
    positions = {month: position_at(view.bookings(request.restated), month) for month in months}
    rows = [
        Comparison(month, code, positions[month].balance(code), theirs)
        for (month, code), theirs in sorted(stated.items())
        if month in positions
    ]
    warnings = [*covered.warnings, *map(str, cautions)]
    if left_out := len(stated) - len(rows):
        warnings.append(f"Not compared: {left_out:,} of the balances, from outside {covered}.")
    return Reconciliation(request=request, rows=rows, known_at=view.position, warnings=warnings)


def _read(
    view: View, request: Request, cautions: list[Problem]
) -> dict[tuple[Month, str], Decimal]:
    stated, problems = {}, []
    for row, values in read_table(request.file, _LAYOUT, request.options, cautions):
        try:
            key = (values["month"], account_code(values["account"], view.chart))
            if key in stated:
                raise Refusal(f"{key[1]} has a balance for {key[0]} already. Keep one.")
            stated[key] = values["balance"]
        except Refusal as refusal:
            problems.append(Problem(str(refusal), request.file.name, None, row, "account"))
    if problems:
        raise BadInput(problems)
    return stated
