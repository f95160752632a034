"""Delivery under a contract: firm, interruptible, or the two combined."""

from collections.abc import Iterator
from decimal import Decimal

from ledger.errors import Refusal
from ledger.model.money import ZERO
from ledger.model.months import Month
from ledger.rates.customer import Customer, Usage
from ledger.rates.figures import dollars
from ledger.rates.lines import Category, Line, block_lines, delivery_line, monthly_line
from ledger.rates.tariff import FirmService, InterruptibleService, RateClass, Tariff


def contract_lines(
    tariff: Tariff, customer: Customer, month: Month, usage: Usage
) -> Iterator[Line]:
    rate_class = tariff.rate_class(customer.rate)
    name = f"Rate {customer.rate} of {tariff.order}"
    _check_services(name, rate_class, customer)
    firm_m3, interruptible_m3 = _split(customer, usage)

    yield monthly_line("Monthly charge", _monthly_charge(rate_class, customer))
    if rate_class.firm and customer.contract_demand_m3 is not None:
        yield from _demand_lines(rate_class.firm, customer.contract_demand_m3, usage)
        yield from _firm_lines(name, rate_class.firm, firm_m3, usage)
    elif firm_m3 or _has_firm_parts(usage):
        cure = "Give its contract demand" if rate_class.firm else f"{name} offers none"
        raise Refusal(f"Some of these volumes belong to firm service. {cure}.")

    if (service := rate_class.interruptible) and (rate := customer.negotiated_rate) is not None:
        _check_limits(name, service, rate)
        yield Line(Category.DELIVERY, "Interruptible delivery", interruptible_m3, "m³", rate)
        overrun_m3, short_m3 = usage.interruptible_overrun_m3, usage.interruptible_shortfall_m3
        if code := service.overrun_rate:
            yield from block_lines("Overrun", overrun_m3, tariff.rate_class(code), month)
        else:
            yield from _if_taken(name, "Interruptible overrun", overrun_m3, None)
        cents_per_m3 = service.shortfall_cents_per_m3
        yield from _if_taken(name, "Interruptible shortfall", short_m3, cents_per_m3)
    elif any((interruptible_m3, usage.interruptible_overrun_m3, usage.interruptible_shortfall_m3)):
        cure = "Give its negotiated rate" if service else f"{name} offers none"
        raise Refusal(f"Some of these volumes belong to interruptible service. {cure}.")


def _check_services(name: str, rate_class: RateClass, customer: Customer) -> None:
    if customer.contract_demand_m3 is not None and not rate_class.firm:
        raise Refusal(f"{name} has no firm service. Leave out the contract demand.")
    if customer.negotiated_rate is not None and not rate_class.interruptible:
        raise Refusal(f"{name} has no interruptible service. Leave out the negotiated rate.")
    if customer.contract_demand_m3 is None and customer.negotiated_rate is None:
        terms = ["a contract demand for firm service"] if rate_class.firm else []
        if rate_class.interruptible:
            terms.append("a negotiated rate for interruptible service")
        raise Refusal(f"{name} is a contract rate. Give {', or '.join(terms)}.")


def _has_firm_parts(usage: Usage) -> bool:
    volumes = (usage.transition_m3, usage.firm_overrun_m3, usage.firm_shortfall_m3)
    return any((*volumes, usage.peak_day_m3, usage.months_billed))


def _is_combined(customer: Customer) -> bool:
    return customer.contract_demand_m3 is not None and customer.negotiated_rate is not None


def _monthly_charge(rate_class: RateClass, customer: Customer) -> Decimal:
    if _is_combined(customer) and rate_class.combined_monthly_charge is not None:
        return rate_class.combined_monthly_charge
    return rate_class.monthly_charge


def _split(customer: Customer, usage: Usage) -> tuple[Decimal, Decimal]:
    """The firm and the interruptible m³ that pay the ordinary delivery charges."""
    if usage.interruptible_m3 is None and _is_combined(customer):
        raise Refusal(
            "Combined service prices firm and interruptible gas apart. "
            "Give the month's interruptible volume, even if it is 0."
        )
    overrun_m3 = usage.firm_overrun_m3 + usage.interruptible_overrun_m3
    parts_m3 = (usage.interruptible_m3 or ZERO) + usage.transition_m3 + overrun_m3
    rest_m3 = usage.volume_m3 - parts_m3
    if rest_m3 < 0:
        raise Refusal(
            f"The interruptible, transition and overrun volumes come to {parts_m3:,f} m³, more "
            f"than the month's {usage.volume_m3:,f} m³. The month's volume must include them."
        )
    if usage.interruptible_m3 is not None:
        return rest_m3, usage.interruptible_m3
    return (rest_m3, ZERO) if customer.negotiated_rate is None else (ZERO, rest_m3)


def _demand_lines(firm: FirmService, demand_m3: Decimal, usage: Usage) -> Iterator[Line]:
    """The demand charge. An overrun raises it to the peak day, for the whole contract year."""
    rate = dollars(firm.demand_cents_per_m3)
    yield Line(Category.DELIVERY, "Contract demand", demand_m3, "m³/day", rate)
    if not (usage.peak_day_m3 or usage.months_billed):
        return
    if not usage.firm_overrun_m3:
        raise Refusal(
            "Only a firm overrun raises the contract demand. Give the overrun, or leave out "
            "the peak day and the months billed."
        )
    if (raised_m3 := usage.peak_day_m3 - demand_m3) <= 0:
        raise Refusal(f"To raise the contract demand, give a peak day above its {demand_m3:,f} m³.")
    yield Line(Category.DELIVERY, "Demand raised by overrun", raised_m3, "m³/day", rate)
    earlier_m3 = raised_m3 * usage.months_billed
    yield Line(Category.DELIVERY, "Demand raised, earlier months", earlier_m3, "m³/day", rate)


def _firm_lines(name: str, firm: FirmService, firm_m3: Decimal, usage: Usage) -> Iterator[Line]:
    yield delivery_line("Firm delivery", firm_m3, firm.delivery_cents_per_m3)
    for description, volume_m3, cents_per_m3 in (
        ("Transition delivery", usage.transition_m3, firm.transition_cents_per_m3),
        ("Firm overrun", usage.firm_overrun_m3, firm.delivery_cents_per_m3),
        ("Firm shortfall", usage.firm_shortfall_m3, firm.shortfall_cents_per_m3),
    ):
        yield from _if_taken(name, description, volume_m3, cents_per_m3)


def _check_limits(name: str, service: InterruptibleService, rate: Decimal) -> None:
    lowest, highest = dollars(service.lowest_cents_per_m3), dollars(service.highest_cents_per_m3)
    if not lowest <= rate <= highest:
        raise Refusal(
            f"{name} does not allow a negotiated rate of {rate:f}. "
            f"Give one from {lowest:f} to {highest:f}, in dollars per m³."
        )


def _if_taken(
    name: str, description: str, volume_m3: Decimal, cents_per_m3: Decimal | None
) -> Iterator[Line]:
    if cents_per_m3 is not None:
        yield delivery_line(description, volume_m3, cents_per_m3)
    elif volume_m3:
        raise Refusal(
            f"{name} has no price for {description.lower()}. "
            "Add one to the tariff, or leave the volume out."
        )
