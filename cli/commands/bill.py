"""`ledger bill`."""

from typing import Annotated

import typer

from cli.commands.rate_options import (
    ContractDemand,
    DirectPurchase,
    Figure,
    NegotiatedRate,
    dollars_option,
    price_option,
    volume_option,
)
from cli.options import DEFAULT_DB, Db, KnownAt, Out, OutputFormat
from cli.output import emit, refuse_to_overwrite
from cli.parameters import flag, month_option, option
from ledger.errors import Refusal
from ledger.model.money import ZERO
from ledger.model.months import Month, long_date
from ledger.rates.customer import Customer, Usage
from ledger.rates.posted import Dated, price_order
from ledger.rules.month import Rates
lazy from ledger.rates.bill import gas_lines, late_payment_line, tolls_line, transmission_lines
lazy from ledger.rates.catalogue import files_in, in_force, read_tariffs
lazy from ledger.reading.view import read_books
lazy from projections.rates.bill import Supply, bill_report


def bill(
    tariffs: Annotated[
        str, option("nrg|DIR|FILE", "The tariffs. The latest to start by the month is used.")
    ],
    month: Annotated[Month, month_option("The month billed.")],
    rate: Annotated[str | None, option("CLASS", "The rate class.")] = None,
    m3: Annotated[Figure, volume_option("All the gas delivered in the month.")] = None,
    direct_purchase: DirectPurchase = False,
    tolls: Annotated[
        Figure, dollars_option("Direct purchase: upstream tolls to pass through.")
    ] = None,
    supply_charge: Annotated[Figure, price_option("In $/m³, in place of the tariff's.")] = None,
    supply_from_books: Annotated[
        bool, flag("--supply-from-books", "Take the supply charge from the books.")
    ] = False,
    contract_demand_m3: ContractDemand = None,
    negotiated_rate: NegotiatedRate = None,
    interruptible_m3: Annotated[
        Figure, volume_option("Combined service: that part of --m3.")
    ] = None,
    transition_m3: Annotated[
        Figure, volume_option("The part of --m3 at the transition rate.")
    ] = None,
    firm_overrun_m3: Annotated[Figure, volume_option("The unauthorized firm part of --m3.")] = None,
    peak_day_m3: Annotated[
        Figure, volume_option("Firm overrun: the most taken in one day.")
    ] = None,
    months_billed: Annotated[
        int,
        typer.Option(min=0, max=11, metavar="N", help="Firm overrun: earlier months to re-bill."),
    ] = 0,
    interruptible_overrun_m3: Annotated[
        Figure, volume_option("The unauthorized interruptible part of --m3.")
    ] = None,
    firm_shortfall_m3: Annotated[
        Figure, volume_option("Firm gas short of the year's minimum.")
    ] = None,
    interruptible_shortfall_m3: Annotated[
        Figure, volume_option("Interruptible gas short of it.")
    ] = None,
    transmission_mcf: Annotated[
        Figure, volume_option("A producer's gas carried. Needs no --rate.")
    ] = None,
    overdue: Annotated[
        Figure, dollars_option("Add a month's late-payment penalty on this.")
    ] = None,
    db: Db = DEFAULT_DB,
    known_at: KnownAt = None,
    format: OutputFormat = None,
    out: Out = None,
) -> None:
    """Price one month's bill from a tariff.

    Example: ledger bill --tariffs nrg --rate 1 --month 2012-07 --m3 150
    """
    customer = Customer(rate or "", direct_purchase, contract_demand_m3, negotiated_rate)
    usage = Usage(
        volume_m3=m3 or ZERO,
        interruptible_m3=interruptible_m3,
        transition_m3=transition_m3 or ZERO,
        firm_overrun_m3=firm_overrun_m3 or ZERO,
        interruptible_overrun_m3=interruptible_overrun_m3 or ZERO,
        peak_day_m3=peak_day_m3 or ZERO,
        months_billed=months_billed,
        firm_shortfall_m3=firm_shortfall_m3 or ZERO,
        interruptible_shortfall_m3=interruptible_shortfall_m3 or ZERO,
    )
    takes_gas = transmission_mcf is None or (customer, usage) != (Customer(""), Usage(ZERO))
    if takes_gas and (not rate or m3 is None):
        raise typer.BadParameter("Give --rate and --m3, or --transmission-mcf without them.")
    if supply_from_books and supply_charge is not None:
        raise typer.BadParameter("Give --supply-charge or --supply-from-books, not both.")
    if known_at and not supply_from_books:
        raise typer.BadParameter("--known-at is about the books. Add --supply-from-books.")

    refuse_to_overwrite("--out", out, files_in(tariffs))
    tariff = in_force(read_tariffs(tariffs), month)
    if supply_from_books:
        rates, order = _rates_in_books(db, known_at, month)
        source = f"the books: {order.name}, effective {long_date(order.month.first_day)}"
        supply = Supply(rates.gas_supply_charge, source, rates, order)
    elif supply_charge is not None:
        supply = Supply(supply_charge, "the command line")
    else:
        supply = Supply(tariff.gas_supply_charge, "the tariff", tariff.gas_supply.rates)
    lines = gas_lines(tariff, customer, month, usage, supply.charge) if takes_gas else []
    if tolls:
        lines.append(tolls_line(customer, tolls))
    if transmission_mcf is not None:
        lines += transmission_lines(tariff, transmission_mcf)
    if overdue:
        lines.append(late_payment_line(tariff, overdue))
    report = bill_report(tariff, customer if takes_gas else None, month, usage, lines, supply)
    emit(report, format, out)


def _rates_in_books(db: str, known_at: str | None, month: Month) -> tuple[Rates, Dated]:
    with read_books(db, known_at) as view:
        rates, order = view.inputs.rates(month), price_order(view.inputs, month)
    if order is None:
        raise Refusal(
            f"The books have no reference price for {month.name}. "
            "Post that month's rates, or leave out --supply-from-books."
        )
    return rates, order
