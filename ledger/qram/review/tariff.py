"""Checks of the tariff and its riders against the rest of the filing."""

from collections.abc import Iterator
from decimal import Decimal

from ledger.errors import Problem
from ledger.model.money import ZERO, to_cents
from ledger.model.names import name_key
from ledger.qram.application import Application
from ledger.qram.scenario.scenario import Scenario
from ledger.rates.comparison import FlatSide, TariffSide, compare
from ledger.rates.figures import dollars

_TYPED_ROUNDING = Decimal("0.00005")
"""In $/m³: the mean of several blocks may be typed to four places."""


def unlike_the_bill_comparison(application: Application) -> Iterator[Problem]:
    """Appendix A and Schedule 9 are filed together, and so should agree."""
    scenario = application.scenario
    if not (tariff := scenario.tariff) or not scenario.terms.tariff:
        return
    own = scenario.appendix_side
    differences = list(_differences(scenario, own)) if own else []
    if own and not differences:
        return
    nearest = f" Rate {own.customer.rate} {' and '.join(differences)}." if own else ""
    yield scenario.file.problem(
        ("tariff",),
        f"no class of {tariff.order} has the proposed charges of the bill comparison, so "
        f"Appendix A disagrees with Schedule 9 and the notice.{nearest} Correct one.",
    )


def of_another_utility(application: Application) -> Iterator[str]:
    utility, tariff = application.inputs.settings.utility, application.scenario.tariff
    if tariff and name_key(tariff.utility) != name_key(utility):
        yield (
            f'Appendix A has the rates of {tariff.order}, a tariff of "{tariff.utility}", but '
            f'these are the books of "{utility}". Name its own tariff, or spell the two alike.'
        )


def doubtful_riders(application: Application) -> Iterator[str]:
    household, template = application.household, application.scenario.template
    for each in household.riders:
        if each.is_assumed:
            yield (
                f'The rider "{each.rider.name}" is taken to be new, and moves a household\'s bill '
                f"by ${to_cents(abs(each.cost.amount)):,}. If it is on bills already, name the "
                "current tariff under [bill_tariffs], in place of [bill_rates]."
            )
    for disposal in application.unpriced_disposals:
        cure = f"Give the proposed tariff that rider, through {disposal.last.last_day}."
        if disposal.first > application.span.effective:
            cure = f"Tell customers of it before it starts, in {disposal.first.name}."
        yield (
            f"{disposal.order} settles ${to_cents(abs(disposal.amount)):,} of the "
            f"{disposal.account} by a rider that the bill comparison and the notice do not count. "
            f"{cure}"
        )
    if template and (household.changed_riders or application.disposals):
        yield (
            f"Riders change this filing. Check what {template.name} says of them: the standard "
            "template prints bill.riders, pgcva.by_rider and gpra.by_rider."
        )


def _differences(scenario: Scenario, own: TariffSide) -> Iterator[str]:
    """In a household's year. A typed rate may or may not hold all the charges per m³."""
    side, named = scenario.bill_sides["proposed"], scenario.terms.bill_tariffs
    year = compare(scenario.forward_use, side, own)
    per_m3 = year.delivery_charges.amount + year.standing_charges.amount
    if isinstance(side, FlatSide):
        transportation = own.tariff.rate_class(own.customer.rate).transportation_cents_per_m3
        blocks = year.delivery_charges.amount - dollars(transportation or ZERO) * year.volume_m3
        gap = min(per_m3, year.delivery_charges.amount, blocks, key=abs)
        per_m3 = gap if abs(gap) > _TYPED_ROUNDING * year.volume_m3 else ZERO
    for what, gap in (("monthly charges", year.monthly_charges.amount), ("delivery", per_m3)):
        if to_cents(gap):
            more = "more" if gap > 0 else "less"
            yield f"costs a household ${to_cents(abs(gap)):,} a year {more} in {what}"
    if isinstance(side, TariffSide) and named and named.proposed:
        unshared = set(side.riders) ^ set(own.riders)
        names = {rider.name for rider in unshared if rider.through >= scenario.terms.effective}
        yield from (f'differs in the rider "{name}"' for name in sorted(names))
