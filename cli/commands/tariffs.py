"""Tariffs: printing one, and what a price cap or a rate case makes of it."""

import re
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Any

import typer

from cli.commands.rate_options import Tariffs
from cli.options import DecimalMarkOption, Format, Out, OutputFormat
from cli.output import chosen_format, deliver, emit, refuse_to_overwrite, say
from cli.parameters import argument, month_option, option
from ledger.errors import BadInput, Problem, Refusal
from ledger.host.files import check_new_file
from ledger.model.months import Month
lazy from ledger.books import Books
lazy from ledger.rates.catalogue import find_tariff, tariff_files
lazy from ledger.rates.figures import order_name
lazy from ledger.rates.price_cap import HIGHEST_PERCENT
lazy from ledger.rates.rate_case import RateCase
lazy from ledger.settings.toml_files import read_toml
lazy from projections.rates.price_cap import price_cap_report
lazy from projections.rates.revenue_requirement import as_one_table, revenue_requirement_report
lazy from projections.rates.schedules import (
    class_schedule,
    rate_schedules,
    supply_schedule,
    tariff_report,
)

_NAMING = "A .toml file, or an order or a month among --tariffs."
_SURELY_A_FRACTION = Decimal("0.1")


def _parse_percent(text: str) -> Decimal:
    if not re.fullmatch(r"-?[0-9]{0,2}\.?[0-9]{1,4}%?", text):
        raise typer.BadParameter(f'"{text}" is not a percentage such as 1.6.')
    percent = Decimal(text.removesuffix("%"))
    if abs(percent) > HIGHEST_PERCENT:
        raise typer.BadParameter(f"{text} is beyond {HIGHEST_PERCENT}%. Write 1.6 for 1.6%.")
    if 0 < abs(percent) < _SURELY_A_FRACTION and not text.endswith("%"):
        raise typer.BadParameter(
            f"{text} looks like a fraction. Write {percent.scaleb(2):f}, or {text}% to confirm it."
        )
    return percent


def _percent(help: str) -> Any:
    return option("PERCENT", help, read=_parse_percent)


def tariff(
    name: Annotated[str, argument("TARIFF", _NAMING)],
    tariffs: Tariffs = None,
    rate: Annotated[str | None, option("CLASS", "Only this class.")] = None,
    format: OutputFormat = None,
    out: Out = None,
) -> None:
    """Print a tariff as rate schedules.

    Example: ledger tariff EB-2012-0262 --tariffs nrg
    """
    format = chosen_format(format, out)
    found = find_tariff(name, tariffs)
    refuse_to_overwrite("--out", out, tariff_files(name, tariffs))
    schedules = (
        [class_schedule(found, rate), supply_schedule(found)] if rate else rate_schedules(found)
    )
    emit(tariff_report(found, schedules, is_flat=format is not Format.TABLE), format, out)


def price_cap(
    billed: Annotated[Path, argument("BILLED.csv", "Last year's quantities, by charge.")],
    before: Annotated[str, option("TARIFF", f"This year's tariff. {_NAMING}")],
    inflation: Annotated[Decimal, _percent("The year's inflation factor.")],
    productivity: Annotated[Decimal, _percent("The productivity factor.")],
    stretch: Annotated[Decimal, _percent("The stretch factor.")],
    order: Annotated[
        str, option("NUMBER", "The new file number.", read=lambda text: order_name(text))
    ],
    effective: Annotated[Month, month_option("When the rates start.")],
    new_tariff: Annotated[
        Path | None, option("FILE.toml", "Write next year's tariff here.")
    ] = None,
    tariffs: Tariffs = None,
    decimal_mark: DecimalMarkOption = None,
    format: OutputFormat = None,
    out: Out = None,
) -> None:
    """Work out next year's tariff under a price cap.

    Shows the revenue proof by class, at last year's billed quantities.
    """
    format = chosen_format(format, out)
    if new_tariff:
        check_new_file(new_tariff, ".toml")
        if out and out.resolve() == new_tariff.resolve():
            raise typer.BadParameter("--out and --new-tariff need a file each. Rename one.")
    refuse_to_overwrite("--out", out, [billed, *tariff_files(before, tariffs)])
    cap = Books.price_cap(
        billed,
        before=before,
        tariffs=tariffs,
        inflation=inflation,
        productivity=productivity,
        stretch=stretch,
        order=order,
        effective=effective,
        decimal_mark=decimal_mark,
    )
    emit(price_cap_report(cap), format, out)
    if new_tariff:
        deliver(cap.new_tariff.encode(), new_tariff)
        say(f"Wrote {new_tariff}.")


def revenue_requirement(
    case: Annotated[Path, argument("CASE.toml", "The rate case.")],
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
