"""Bills, bill impacts, riders and the revenue requirement."""

from pathlib import Path
from typing import Annotated

import typer

from cli.commands.bill import bill
from cli.commands.bill_impact import bill_impact
from cli.commands.rider import rider
from cli.commands.tariffs import price_cap, tariff
from cli.options import Format, Out, OutputFormat
from cli.output import chosen_format, emit
from cli.own_inputs import refuse_to_overwrite
from ledger.errors import BadInput, Problem, Refusal
lazy from ledger.rates.rate_case import RateCase
lazy from ledger.settings.toml_files import read_toml
lazy from projections.rates.revenue_requirement import as_one_table, revenue_requirement_report

app = typer.Typer()
for command in (tariff, bill, bill_impact, rider, price_cap):
    app.command()(command)


@app.command()
def revenue_requirement(
    case: Annotated[Path, typer.Argument(metavar="CASE.toml", help="The rate case.")],
    format: OutputFormat = None,
    out: Out = None,
) -> None:
    """Work out a rate case's revenue deficiency.

    Shows utility income, income taxes, rate base, cost of capital and the deficiency, each as the
    company applied and as the Board decided.
    """
    refuse_to_overwrite("--out", out, [case])
    rate_case = read_toml(case, RateCase)
    try:
        report = revenue_requirement_report(rate_case)
    except Refusal as refusal:
        raise BadInput([Problem(str(refusal), str(case))]) from refusal
    emit(as_one_table(report) if chosen_format(format, out) is Format.CSV else report, format, out)
