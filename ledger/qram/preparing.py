"""Preparing a filing: verify the books, forecast, solve for the rates, and review the result."""

import os
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from ledger.errors import Message, Refusal
from ledger.host.progress import Progress
from ledger.intake.facts.likely import is_likely_rate, likely_range, likely_rate
from ledger.model.money import to_unit_price
from ledger.proof.verification import read_verified
from ledger.qram.application import Application
from ledger.qram.forecast.disposals import disposals
from ledger.qram.forecast.household import Household
from ledger.qram.forecast.outlook import Outlook
from ledger.qram.forecast.solver import solve, with_clearing_gpra_rate
from ledger.qram.forecast.supply import Forecast
from ledger.qram.review.checks import CHECKS, CHECKS_OF_PRICES, review
from ledger.qram.scenario.coverage import check_coverage
from ledger.qram.scenario.scenario import Scenario
from ledger.qram.scenario.span import Span
from ledger.reading.known_at import KnownAt
from ledger.reading.view import View

_RATE_NAMES = {"reference_price": "reference price", "gpra_rate": "GPRA rate"}


@dataclass(frozen=True, slots=True)
class FilingRequest:
    scenario: Scenario
    reference_price: Decimal | None
    gpra_rate: Decimal | None
    """Either rate is solved for unless it is proposed here."""
    known_at: KnownAt | None


def prepare(db: str | os.PathLike[str], request: FilingRequest, progress: Progress) -> Application:
    proposal = {}
    for column, name in _RATE_NAMES.items():
        if (rate := getattr(request, column)) is not None:
            try:
                proposal[column] = proposable(column, Decimal(rate))
            except ValueError as fault:
                raise Refusal(f"The proposed {name}: {fault}") from None
    with read_verified(db, request.known_at, progress) as view:
        application = _worked_out(view, request.scenario, proposal)
    for column, name in _RATE_NAMES.items():
        if not is_likely_rate(column, rate := getattr(application, column)):
            cause = (
                f"The {name} would be {rate} $/m³, and posting takes only {likely_range(column)}. "
                "Check the scenario's prices, volumes and units, or propose one in that range."
            )
            # One of these warnings is often the reason.
            raise Refusal(Message(cause, *review(application, CHECKS_OF_PRICES), between="\n"))
    return replace(application, warnings=review(application, CHECKS))


def proposable(column: str, rate: Decimal) -> Decimal:
    """The rate to six places, if it could be posted. Otherwise a ValueError has the cure."""
    if likely_rate(column, rate) != to_unit_price(rate):
        raise ValueError(f"{rate:f} has more than 6 decimal places. Round it.")
    return to_unit_price(rate)


def _worked_out(view: View, scenario: Scenario, proposal: dict[str, Any]) -> Application:
    inputs, terms = view.inputs, scenario.terms
    span = Span.of(view, scenario.effective)
    check_coverage(scenario, inputs, span)
    lots = Forecast(scenario, inputs).lots(span.forecast)
    outlook = Outlook.of(view.restatement, scenario, span, lots)
    current = inputs.rates(span.eve)
    solved = solve(outlook, replace(current, order=terms.order, **terms.other_rate_changes))
    proposed = replace(solved, **proposal)
    if "gpra_rate" not in proposal:
        proposed = with_clearing_gpra_rate(outlook, proposed)
    return Application(
        scenario=scenario,
        restatement=view.restatement,
        last_command=view.last_command,
        has_corrections_waiting=bool(view.waiting),
        span=span,
        current=current,
        solved=solved,
        proposed=proposed,
        lots=lots,
        months=outlook.run(proposed),
        household=Household.of(scenario, inputs, proposed),
        disposals=disposals(view, span),
    )
