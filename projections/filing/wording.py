"""An application in sentences. Each is right for a rise, a fall and no change."""

from collections.abc import Iterator
from decimal import Decimal

from ledger.model.chart import GPRA, PGCVA
from ledger.model.money import ZERO, to_cents
from ledger.model.months import long_date, period
from ledger.qram.application import Application
from ledger.qram.forecast.disposals import Disposal
from ledger.qram.forecast.rider_changes import RiderChange, RiderStatus
from ledger.rates.bill import rider_line
from ledger.rates.comparison import Change
from ledger.rates.tariff import Rider
from ledger.rules.amounts import Movement
from projections.filing.exhibit import short_history
from projections.render.cells import figure
from projections.report import Style


def signed(value: Decimal, size: str) -> str:
    return f"−{size}" if value < 0 else size


def per_m3(price: Decimal | None) -> str:
    price = price or ZERO
    return signed(price, f"${figure(abs(price), Style.PRICE)}")


def dollars(amount: Decimal) -> str:
    return f"${figure(abs(amount), Style.MONEY)}"


def _movement(rate: Change) -> str:
    """Such as "rises by $0.002140 to $0.183185 per m³"."""
    if not rate.amount:
        return f"stays at {per_m3(rate.after)} per m³"
    verb = "rises" if rate.amount > 0 else "falls"
    return f"{verb} by {per_m3(abs(rate.amount))} to {per_m3(rate.after)} per m³"


def cents(dollars_per_m3: Decimal) -> str:
    return f"{figure(dollars_per_m3 * 100, Style.NUMBER, places=4)} cents"


def more_or_less(amount: Decimal) -> str:
    if not to_cents(amount):
        return "the same"
    return f"about {dollars(amount)} a year {'more' if amount > 0 else 'less'}"


def household_effect(application: Application) -> str:
    year = application.household.year
    riders = [rider_news(application, each) for each in application.household.changed_riders]
    effect = (
        f"A typical household, using {figure(year.volume_m3, Style.VOLUME)} m³ a year, pays "
        f"{more_or_less(year.total.amount)}{' in all' if riders else ''}."
    )
    return " ".join([effect, *riders, *riders_not_counted(application)])


def rider_news(application: Application, change: RiderChange) -> str:
    rider, span = change.rider, application.span
    line = rider_line(rider, ZERO)
    price = f"{cents(abs(line.rate))} per cubic metre"
    if rider.per_month is not None:
        price = f"{dollars(line.rate)} a month"
    named = f"The {rider_name(rider)}, a {'credit' if line.rate < 0 else 'charge'} of {price},"
    if change.status is RiderStatus.GOES_ON:
        return f"{named} runs through {long_date(rider.through)}, and is not counted as a change."
    when = f"ends on {long_date(span.eve.last_day)}"
    if change.status is RiderStatus.STARTS:
        when = f"runs from {long_date(span.effective.first_day)} through {long_date(rider.through)}"
    amount = change.cost.amount
    return (
        f"{named} {when}. For a typical home, that is about {dollars(amount)} "
        f"{'less' if amount < 0 else 'more'} over the next twelve months."
    )


def rider_name(rider: Rider) -> str:
    return rider.name if "rider" in rider.name.casefold().split() else f"{rider.name} rider"


def settled_by_rider(disposal: Disposal) -> str:
    side, verb = ("credit", "refunds") if disposal.amount > 0 else ("debit", "collects")
    return (
        f"Under {disposal.order}, a {side} of {dollars(disposal.amount)} leaves the "
        f"{disposal.account} in {disposal.first.name}, and a separate rider on the bill {verb} it "
        f"through {disposal.last.name}."
    )


def riders_not_counted(application: Application) -> list[str]:
    sentences = (
        f"The change in the bill does not count the rider of {each.order}, which starts in "
        f"{each.first.name}."
        for each in application.unpriced_disposals
    )
    return list(dict.fromkeys(sentences))


def proposal(application: Application) -> str:
    price, charge = application.change("reference_price"), application.change("gas_supply_charge")
    return (
        f"{application.inputs.settings.utility} proposes these rates from "
        f"{long_date(application.span.effective.first_day)}. The reference price "
        f"{_movement(price)}, and the gas supply charge {_movement(charge)}. "
        f"{household_effect(application)}"
    )


def basis_of_figures(application: Application) -> Iterator[str]:
    span = application.span
    forecast = f"forecast from {period(span.forecast[0], span.last)}."
    if span.last_actual < span.books_first_month:
        yield f"No month is closed, so figures are {forecast}"
    else:
        yield f"Figures are actual through {span.last_actual.name}, and {forecast}"
    yield from short_history(span.past)
    if application.has_corrections_waiting:
        yield "Actual months include corrections that the next close will book."
    if window := application.scenario.terms.window:
        yield f"Only quotes dated {window} count."
    if moved := _months_with_transfers(application):
        yield f"The forecast includes the adjustments and dispositions posted for {moved}."


def grounds(application: Application) -> Iterator[str]:
    """What the figures and the rates rest on."""
    yield from basis_of_figures(application)
    yield from map(settled_by_rider, application.disposals)
    solved = application.solved
    if application.proposed == solved:
        yield "The two rates leave each account nearest zero after twelve months."
    else:
        yield (
            "The rates that would leave each account nearest zero after twelve months are a "
            f"reference price of {per_m3(solved.reference_price)} and a GPRA rate of "
            f"{per_m3(solved.gpra_rate)} per m³."
        )


def _months_with_transfers(application: Application) -> str:
    return ", ".join(
        month.name
        for month in application.span.forecast
        if any(
            item.account in (PGCVA, GPRA)
            and item.movement in (Movement.ADJUSTMENT, Movement.DISPOSITION)
            for item, _, _ in application.months[month].amounts
        )
    )
