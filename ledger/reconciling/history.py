"""The books against a table of month-end balances, such as an old spreadsheet's."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from pathlib import Path

from ledger.errors import BadInput, Problem, Refusal
from ledger.intake.by_words.tables import read_table
from ledger.intake.layout import Field, Holds, Layout, ReadOptions
from ledger.model.chart import account_code
from ledger.model.months import Month
from ledger.reading.scope import position_at, scope
from ledger.reading.view import View
from ledger.reconciling.trial import FIGURES, SIGNS_REVERSED, within
from projections.general_ledger.mapped import GL_ACCOUNT
from projections.render.cells import figure
from projections.report import Column, Report, Row, Style, Table
from projections.statements.notes import SIDES, SIGNS, basis, provenance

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
_COLUMNS = (
    Column("month", "Month", Style.MONTH),
    replace(GL_ACCOUNT, heading="Account", style=Style.CODE),
    *(replace(c, heading="The file") if c.key == "general_ledger" else c for c in FIGURES),
)


def reconcile_history(
    view: View,
    path: Path,
    options: ReadOptions,
    as_of: date | None,
    tolerance: Decimal,
    restated: bool = False,
) -> Report:
    cautions, covered = list[Problem](), scope(view, as_of)
    stated = _read(view, path, options, cautions)
    months = sorted({m for m, _ in stated if view.settings.opening_month <= m <= covered.last})
    if not months:
        raise Refusal(f"{path.name} has no month that these books have closed ({covered}).")
    positions = {month: position_at(view.bookings(restated), month) for month in months}
    compared = [
        (month, code, positions[month].balance(code), theirs)
        for (month, code), theirs in sorted(stated.items())
        if month in positions
    ]
    rows: list[Row] = [
        {"month": m, "gl_account": code, "books": a, "general_ledger": b, "difference": a - b}
        for m, code, a, b in compared
    ]
    apart = [(m, code, a - b) for m, code, a, b in compared if abs(a - b) > tolerance]
    verdict, parted_in = "They agree", None
    if apart:
        parted_in, code, gap = apart[0]
        verdict = f"They first part in {parted_in.name}, in {code}, by {figure(gap, Style.BALANCE)}"
    warnings = [*covered.warnings, *map(str, cautions)]
    if left_out := len(stated) - len(rows):
        warnings.append(f"Not compared: {left_out:,} of the balances, from outside {covered}.")
    if apart and all(abs(a + b) <= tolerance for _, _, a, b in compared):
        warnings.append(f"{SIGNS_REVERSED} {SIGNS}")
    return Report(
        title=f"The books, {basis(restated)}, against {path.name}",
        subtitles=[view.settings.utility, verdict + within(tolerance)],
        tables=[Table("reconciliation", _COLUMNS, rows, key_columns=2)],
        fields={"agrees": not apart, "first_month_apart": parted_in},
        notes=[f"The difference is the books less the file. {SIDES}", *provenance(view, restated)],
        warnings=warnings,
    )


def _read(
    view: View, path: Path, options: ReadOptions, cautions: list[Problem]
) -> dict[tuple[Month, str], Decimal]:
    stated, problems = {}, []
    for row, values in read_table(path, _LAYOUT, options, cautions):
        try:
            key = (values["month"], account_code(values["account"], view.chart))
            if key in stated:
                raise Refusal(f"{key[1]} has a balance for {key[0]} already. Keep one.")
            stated[key] = values["balance"]
        except Refusal as refusal:
            problems.append(Problem(str(refusal), path.name, None, row, "account"))
    if problems:
        raise BadInput(problems)
    return stated
