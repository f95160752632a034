"""What `ledger qram` prints."""

from collections.abc import Iterator

from ledger.model.chart import GPRA, PGCVA
from ledger.model.money import ZERO, to_cents, to_unit_price
from ledger.model.months import long_date
from ledger.qram.application import Application
from ledger.qram.rates_to_post import left_out
from ledger.qram.review.banked_gas import gas_to_buy_or_shed
from ledger.qram.review.fonts import unprintable
from ledger.qram.review.limits import limits_passed
from ledger.qram.review.passed_over import actuals_passed_over
from ledger.qram.review.prices import slips
from ledger.qram.review.tariff import stale_inputs
from ledger.qram.scenario.coverage import doubts
from projections.filing.banked_gas import banked_gas_tables
from projections.filing.charges import balances_table, charges_table
from projections.filing.exhibit import stamp
from projections.filing.review import review_tables
from projections.filing.wording import dollars, grounds, household_effect
from projections.report import Report
from projections.statements.notes import SIDES


def result(application: Application) -> Report:
    span, proposed = application.span, application.proposed
    prices = {
        "reference_price": proposed.reference_price,
        "gpra_rate": proposed.gpra_rate,
        "gas_supply_charge": proposed.gas_supply_charge,
        "solved_reference_price": application.solved.reference_price,
        "solved_gpra_rate": application.solved.gpra_rate,
    }
    return Report(
        title=f"Quarterly rate adjustment for {long_date(span.effective.first_day)}",
        subtitles=[f"{application.inputs.settings.utility}, {proposed.order}"],
        tables=[
            charges_table(application),
            balances_table(application),
            *review_tables(application),
            *banked_gas_tables(application),
        ],
        fields={
            "order": proposed.order,
            "effective": span.effective.first_day,
            **{key: to_unit_price(price or ZERO) for key, price in prices.items()},
            "pgcva_residual": to_cents(application.balance(PGCVA, span.last)),
            "gpra_residual": to_cents(application.balance(GPRA, span.last)),
            "annual_bill_impact": to_cents(application.household.year.total.amount),
            "first_forecast_month": span.forecast[0],
            "position": application.last_command.position,
            "seal": application.last_command.seal,
            "is_verified": application.is_verified,
        },
        notes=[household_effect(application), *grounds(application), SIDES, stamp(application)],
        warnings=list(_warnings(application)),
    )


def _warnings(application: Application) -> Iterator[str]:
    scenario, inputs, span = application.scenario, application.inputs, application.span
    yield from map(str, (*slips(scenario, inputs, span), *stale_inputs(scenario, span)))
    yield from doubts(scenario, inputs, span)
    yield from actuals_passed_over(application)
    for find in (_doubts_of_riders, left_out, unprintable, gas_to_buy_or_shed, limits_passed):
        yield from find(application)


def _doubts_of_riders(application: Application) -> Iterator[str]:
    household, template = application.household, application.scenario.template
    for each in household.riders:
        if each.is_assumed:
            yield (
                f'The rider "{each.rider.name}" is taken to be new, and moves a household\'s bill '
                f"by {dollars(each.cost.amount)}. If it is on bills already, name the current "
                "tariff under [bill_tariffs], in place of [bill_rates]."
            )
    for disposal in application.unpriced_disposals:
        cure = f"Give the proposed tariff that rider, through {disposal.last.last_day}."
        if disposal.first > application.span.effective:
            cure = f"Tell customers of it before it starts, in {disposal.first.name}."
        yield (
            f"{disposal.order} settles {dollars(disposal.amount)} of the {disposal.account} by a "
            f"rider that the bill comparison and the notice do not count. {cure}"
        )
    if template and (household.changed_riders or application.disposals):
        yield (
            f"Riders change this filing. Check what {template.name} says of them: the standard "
            "template prints bill.riders, pgcva.by_rider and gpra.by_rider."
        )
