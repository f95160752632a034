"""A filing in brief: the rates, what they leave, and the review."""

from ledger.model.chart import GPRA, PGCVA
from ledger.model.money import to_cents
from ledger.model.months import long_date
from ledger.qram.application import Application
from projections.filing.banked_gas import banked_gas_tables
from projections.filing.charges import balances_table, charges_table
from projections.filing.exhibit import stamp
from projections.filing.review import review_tables
from projections.filing.wording import grounds, household_effect
from projections.report import Report
from projections.statements.notes import SIDES


def result(application: Application) -> Report:
    span, proposed = application.span, application.proposed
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
            "reference_price": application.reference_price,
            "gpra_rate": application.gpra_rate,
            "gas_supply_charge": application.gas_supply_charge,
            "solved_reference_price": application.solved.reference_price,
            "solved_gpra_rate": application.solved.gpra_rate,
            "pgcva_residual": to_cents(application.balance(PGCVA, span.last)),
            "gpra_residual": to_cents(application.balance(GPRA, span.last)),
            "annual_bill_impact": application.annual_bill_impact,
            "first_forecast_month": span.forecast[0],
            "position": application.last_command.position,
            "seal": application.last_command.seal,
            "is_verified": True,
        },
        notes=[household_effect(application), *grounds(application), SIDES, stamp(application)],
        warnings=application.warnings,
    )
