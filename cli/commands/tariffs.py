"""`ledger tariff` and `ledger price-cap`."""

import re
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Any

import typer

from cli.commands.rate_options import Tariffs
from cli.options import DecimalMarkOption, Format, Out, OutputFormat, parse_month
from cli.output import chosen_format, deliver, emit, say, warn
from cli.own_inputs import check_new_file, refuse_to_overwrite
from ledger.errors import Problem
from ledger.intake.layout import ReadOptions
from ledger.model.months import Month

_NAMING = "A .toml file, or an order or a month among --tariffs."
_SURELY_A_FRACTION, _HIGHEST_PERCENT = Decimal("0.1"), 25


def _parse_percent(text: str) -> Decimal:
    if not re.fullmatch(r"-?[0-9]{0,2}\.?[0-9]{1,4}%?", text):
        raise typer.BadParameter(f'"{text}" is not a percentage such as 1.6.')
    percent = Decimal(text.removesuffix("%"))
    if abs(percent) > _HIGHEST_PERCENT:
        raise typer.BadParameter(f"{text} is beyond {_HIGHEST_PERCENT}%. Write 1.6 for 1.6%.")
    if 0 < abs(percent) < _SURELY_A_FRACTION and not text.endswith("%"):
        raise typer.BadParameter(
            f"{text} looks like a fraction. Write {percent.scaleb(2):f}, or {text}% to confirm it."
        )
    return percent


def _percent(help: str) -> Any:
    return typer.Option(parser=_parse_percent, metavar="PERCENT", help=help)


def _parse_order(text: str) -> str:
    from ledger.intake.cells import BadCell
    from ledger.intake.values.texts import read_name

    try:
        if order := read_name(text):
            return order
    except BadCell as fault:
        raise typer.BadParameter(str(fault)) from None
    raise typer.BadParameter("Give the Board's file number, such as EB-2013-0183.")


def tariff(
    name: Annotated[str, typer.Argument(metavar="TARIFF", help=_NAMING)],
    tariffs: Tariffs = None,
    rate: Annotated[str | None, typer.Option(metavar="CLASS", help="Only this class.")] = None,
    format: OutputFormat = None,
    out: Out = None,
) -> None:
    """Print a tariff as rate schedules.

    Example: ledger tariff EB-2012-0262 --tariffs nrg
    """
    from ledger.rates.catalogue import find_tariff, tariff_files
    from projections.rates.schedules import (
        class_schedule,
        rate_schedules,
        supply_schedule,
        tariff_report,
    )

    format = chosen_format(format, out)
    found = find_tariff(name, tariffs)
    refuse_to_overwrite("--out", out, tariff_files(name, tariffs))
    schedules = (
        [class_schedule(found, rate), supply_schedule(found)] if rate else rate_schedules(found)
    )
    emit(tariff_report(found, schedules, is_flat=format is not Format.TABLE), format, out)


def price_cap(
    billed: Annotated[
        Path, typer.Argument(metavar="BILLED.csv", help="Last year's quantities, by charge.")
    ],
    before: Annotated[str, typer.Option(metavar="TARIFF", help=f"This year's tariff. {_NAMING}")],
    inflation: Annotated[Decimal, _percent("The year's inflation factor.")],
    productivity: Annotated[Decimal, _percent("The productivity factor.")],
    stretch: Annotated[Decimal, _percent("The stretch factor.")],
    order: Annotated[
        str, typer.Option(parser=_parse_order, metavar="NUMBER", help="The new file number.")
    ],
    effective: Annotated[
        Month, typer.Option(parser=parse_month, metavar="YYYY-MM", help="When the rates start.")
    ],
    new_tariff: Annotated[
        Path | None, typer.Option(metavar="FILE.toml", help="Write next year's tariff here.")
    ] = None,
    tariffs: Tariffs = None,
    decimal_mark: DecimalMarkOption = None,
    format: OutputFormat = None,
    out: Out = None,
) -> None:
    """Work out next year's tariff under a price cap.

    Shows the revenue proof by class, at last year's billed quantities.
    """
    from ledger.rates.billed import read_billed
    from ledger.rates.catalogue import find_tariff, tariff_files
    from ledger.rates.price_cap import Factors, apply_cap
    from ledger.rates.tariff_file import to_toml
    from projections.rates.price_cap import price_cap_report

    format = chosen_format(format, out)
    if new_tariff:
        check_new_file(new_tariff, ".toml")
        if out and out.resolve() == new_tariff.resolve():
            raise typer.BadParameter("--out and --new-tariff need a file each. Rename one.")
    current = find_tariff(before, tariffs)
    refuse_to_overwrite("--out", out, [billed, *tariff_files(before, tariffs)])
    warnings: list[Problem] = []
    quantities = read_billed(billed, current, ReadOptions(decimal_mark=decimal_mark), warnings)
    factors = Factors(inflation, productivity, stretch)
    cap = apply_cap(current, quantities, factors, order, effective)
    emit(price_cap_report(cap), format, out)
    for warning in warnings:
        warn(str(warning))
    if new_tariff:
        heading = f"Written by ledger price-cap, with a cap of {factors.cap_percent:f}%."
        deliver(to_toml(cap.after, heading).encode(), new_tariff)
        say(f"Wrote {new_tariff}.")
