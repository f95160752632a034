"""`ledger qram`, and the commands that write its inputs."""

import re
from decimal import Decimal
from pathlib import Path
from typing import Annotated

import typer

from cli.commands.rate_options import parse_price
from cli.options import (
    DEFAULT_DB,
    DateOrderOption,
    Db,
    DecimalMarkOption,
    KnownAt,
    Out,
    OutputFormat,
    parse_month,
)
from cli.output import chosen_format, deliver, emit, progress_bar, say, warn
from cli.own_inputs import check_new_file, refuse_to_overwrite
from ledger.intake.layout import ReadOptions
from ledger.model.money import to_unit_price
from ledger.model.months import Month

app = typer.Typer()


def _parse_gpra_rate(text: str) -> Decimal:
    if not re.fullmatch(r"[-+]?(0|0?\.[0-9]{1,6})", text):
        raise typer.BadParameter(
            f'"{text}" is not a rate such as -0.002812. Give dollars per m³, to 6 places at most.'
        )
    return _likely("gpra_rate", to_unit_price(Decimal(text)))


def _parse_reference_price(text: str) -> Decimal:
    return _likely("reference_price", parse_price(text))


def _likely(column: str, rate: Decimal) -> Decimal:
    from ledger.intake.facts.likely import likely_rate

    try:
        return likely_rate(column, rate)
    except ValueError as error:
        raise typer.BadParameter(str(error)) from None


@app.command()
def qram(
    scenario: Annotated[
        Path, typer.Argument(metavar="SCENARIO", help="The forecast: a .toml file or a workbook.")
    ],
    reference_price: Annotated[
        Decimal | None,
        typer.Option(
            parser=_parse_reference_price,
            metavar="PRICE",
            help="Propose this price, in $/m³, instead of solving.",
        ),
    ] = None,
    gpra_rate: Annotated[
        Decimal | None,
        typer.Option(parser=_parse_gpra_rate, metavar="RATE", help="Likewise for the GPRA rate."),
    ] = None,
    package: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write the application and its other files here."),
    ] = None,
    known_at: KnownAt = None,
    date_order: DateOrderOption = None,
    decimal_mark: DecimalMarkOption = None,
    db: Db = DEFAULT_DB,
    format: OutputFormat = None,
    out: Out = None,
) -> None:
    """Work out next quarter's rates, and their filing.

    It verifies the books, reads them and a forecast, and never changes them.
    """
    from ledger.proof.verification import read_verified
    from ledger.qram.application import prepare
    from ledger.qram.scenario.reading import read_scenario
    from projections.filing.result import result

    format = chosen_format(format, out)
    forecast = read_scenario(scenario, ReadOptions(date_order, decimal_mark))
    refuse_to_overwrite("--out", out, forecast.files)
    with progress_bar() as progress, read_verified(db, known_at, progress) as view:
        application = prepare(view, forecast, reference_price, gpra_rate, is_verified=True)
    emit(result(application), format, out)
    if package:
        from projections.filing.package import write_package

        for path in write_package(application, package):
            say(f"Wrote {path}.")


@app.command()
def next_scenario(
    last: Annotated[Path, typer.Argument(metavar="SCENARIO", help="The last quarter's.")],
    file: Annotated[Path, typer.Argument(metavar="FILE.xlsx", help="Where to write the next.")],
    effective: Annotated[
        Month | None,
        typer.Option(
            parser=parse_month,
            metavar="YYYY-MM",
            help="By default three months on. The last one's own month converts it unchanged.",
        ),
    ] = None,
    date_order: DateOrderOption = None,
    decimal_mark: DecimalMarkOption = None,
    db: Db = DEFAULT_DB,
) -> None:
    """Write next quarter's scenario as one workbook.

    It moves the months on from the books and the last scenario, and marks what needs refreshing.
    """
    from ledger.qram.scenario.reading import read_scenario
    from ledger.qram.scenario.workbook.draft import draft
    from ledger.reading.view import read_books
    from projections.filing.scenario_workbook import to_scenario_workbook

    check_new_file(file, ".xlsx")
    scenario = read_scenario(last, ReadOptions(date_order, decimal_mark))
    with read_books(db) as view:
        drafted = draft(view, scenario, effective)
    deliver(to_scenario_workbook(drafted, last.parent, file.parent), file)
    for warning in (*scenario.warnings, *drafted.warnings):
        warn(str(warning))
    to_do = f" Refresh its {drafted.marks} yellow rows." if drafted.marks else ""
    say(f"Wrote {file}, for {drafted.effective.name}.{to_do}")


@app.command()
def application_template(
    file: Annotated[Path, typer.Argument(metavar="FILE.docx", help="Where to write the copy.")],
) -> None:
    """Write the application's Word template, to edit."""
    from projections.filing.word.template import standard_template

    check_new_file(file, ".docx")
    deliver(standard_template(), file)
    say(f"Wrote {file}. Edit it in Word, then name it as template in the scenario.")
