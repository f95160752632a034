"""`ledger bill-impact`."""

from pathlib import Path
from typing import Annotated

import typer

from cli.commands.rate_options import (
    ContractDemand,
    DirectPurchase,
    Figure,
    NegotiatedRate,
    Tariffs,
    price_option,
    volume_option,
)
from cli.options import DateOrderOption, DecimalMarkOption, Out, OutputFormat
from cli.output import emit, refuse_to_overwrite, warn
from cli.parameters import argument, flag, option
from ledger.errors import Problem
from ledger.intake.layout import ReadOptions
from ledger.rates.customer import Customer
lazy from ledger.rates.catalogue import find_tariff, tariff_files
lazy from ledger.rates.comparison import TariffSide
lazy from ledger.rates.volumes import read_volumes, scaled
lazy from projections.rates.bill_impact import bill_impact_report


def bill_impact(
    volumes: Annotated[Path, argument("VOLUMES", "A table of month and volume_m3.")],
    rate: Annotated[str, option("CLASS", "The rate class.")],
    before: Annotated[str, option("TARIFF", "A .toml file, or an order or month of --tariffs.")],
    after: Annotated[str | None, option("TARIFF", "Likewise. By default the same tariff.")] = None,
    tariffs: Tariffs = None,
    before_supply_charge: Annotated[
        Figure, price_option("In $/m³, in place of the tariff's.")
    ] = None,
    after_supply_charge: Annotated[Figure, price_option("Likewise.")] = None,
    no_commodity: Annotated[
        bool, flag("--no-commodity", "Of a tariff's supply charge, keep only the fee.")
    ] = False,
    no_riders: Annotated[bool, flag("--no-riders", "Leave riders out.")] = False,
    scale_to_m3: Annotated[Figure, volume_option("Scale the volumes to this total.")] = None,
    direct_purchase: DirectPurchase = False,
    contract_demand_m3: ContractDemand = None,
    negotiated_rate: NegotiatedRate = None,
    after_negotiated_rate: Annotated[
        Figure, price_option("Its new value, if that changes too.")
    ] = None,
    date_order: DateOrderOption = None,
    decimal_mark: DecimalMarkOption = None,
    format: OutputFormat = None,
    out: Out = None,
) -> None:
    """Show what a rate change does to a year's bills.

    Name two tariffs, or one tariff and a new supply charge.
    """
    if {after, before_supply_charge, after_supply_charge, after_negotiated_rate} == {None}:
        raise typer.BadParameter("Nothing changes. Give --after, or --after-supply-charge.")
    if after_negotiated_rate is None:
        after_negotiated_rate = negotiated_rate
    elif negotiated_rate is None:
        raise typer.BadParameter("--after-negotiated-rate needs --negotiated-rate, the old one.")

    compared = [*tariff_files(before, tariffs), *tariff_files(after or before, tariffs)]
    refuse_to_overwrite("--out", out, [volumes, *compared])

    def side(name: str, supply_charge: Figure, negotiated: Figure) -> TariffSide:
        tariff = find_tariff(name, tariffs)
        if supply_charge is None:
            parts = tariff.gas_supply.rates
            supply_charge = parts.system_gas_fee if no_commodity else parts.gas_supply_charge
        customer = Customer(rate, direct_purchase, contract_demand_m3, negotiated)
        return TariffSide(tariff, customer, supply_charge, with_riders=not no_riders)

    warnings: list[Problem] = []
    usage_by_month = read_volumes(volumes, ReadOptions(date_order, decimal_mark), warnings)
    report = bill_impact_report(
        usage_by_month if scale_to_m3 is None else scaled(usage_by_month, scale_to_m3),
        side(before, before_supply_charge, negotiated_rate),
        side(after or before, after_supply_charge, after_negotiated_rate),
    )
    emit(report, format, out)
    warn(*warnings)
