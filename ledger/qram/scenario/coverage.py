"""Whether the books and a scenario, between them, cover every month of a filing."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from ledger.errors import BadInput, Problem, Refusal, did_you_mean
from ledger.model.kinds import PurchaseSum
from ledger.model.months import Month, period
from ledger.model.names import name_key
from ledger.qram.scenario.contracts import SupplyKind
from ledger.qram.scenario.scenario import Scenario
from ledger.qram.scenario.span import Span
from ledger.remedies import Remedy, Step
from ledger.rules.inputs import Inputs


def check_coverage(scenario: Scenario, inputs: Inputs, span: Span) -> None:
    first_month = inputs.settings.first_month
    if span.effective <= first_month:
        message = (
            f"these books begin in {first_month.name}, and a filing needs at least one month of "
            f"them before its date. Write {first_month.plus(1).first_day} or later."
        )
        raise BadInput([scenario.file.problem(("effective",), message)])
    in_force = {
        "reference price": inputs.reference_price(first_month),
        "interest rate": inputs.annual_rate_percent(first_month),
    }
    if lacking := [what for what, value in in_force.items() if value is None]:
        raise Refusal(
            f"The books have no {' and no '.join(lacking)} for {first_month.name}.",
            Remedy(Step.POST, "To record what is in force"),
        )
    problems = [*_missing_months(scenario, span), *_missing_quotes(scenario, span)]
    problems += [*_faults_of_tariff(scenario), *_faults_of_banked_gas(scenario, inputs, span)]
    if problems:
        raise BadInput(problems)


def runs_of(months: Iterable[Month]) -> list[list[Month]]:
    numbered = enumerate(months)
    return [[m for _, m in run] for _, run in groupby(numbered, lambda at: at[1].plus(-at[0]))]


def listed(months: Iterable[Month]) -> str:
    """Such as "May 2012, July 2012 to June 2013"."""
    return ", ".join(period(run[0], run[-1]) for run in runs_of(months))


def _faults_of_tariff(scenario: Scenario) -> Iterator[Problem]:
    terms, tariff = scenario.terms, scenario.tariff
    if terms.tariff and tariff and tariff.effective > terms.effective:
        message = (
            f"{tariff.order} starts on {tariff.effective}, after the new rates. Name the tariff "
            f"that is in force on {terms.effective}."
        )
        yield scenario.file.problem(("tariff",), message)


def _faults_of_banked_gas(scenario: Scenario, inputs: Inputs, span: Span) -> Iterator[Problem]:
    if not (terms := scenario.terms.banked_gas):
        return
    earliest = min(span.past[0], span.forecast[0])
    if not earliest <= terms.first_month(span.effective) <= span.effective:
        ends = f"{earliest.plus(-1).last_day} to {span.eve.last_day}"
        message = f"{terms.opening_on} is outside this filing. Give a month end from {ends}."
        yield scenario.file.problem(("banked_gas", "opening_on"), message)
    names = [
        *(c.source for c in scenario.contracts),
        *(p.source for p in inputs.every(PurchaseSum)),
    ]
    sources = {name_key(name): name for name in names}
    for key in ("local_sources", "balancing_sources"):
        for index, name in enumerate(getattr(terms, key)):
            if name_key(name) not in sources:
                cure = did_you_mean(name, sources.values()) or " Name one as they spell it."
                message = f'neither the supply table nor the books have "{name}".{cure}'
                yield scenario.file.problem(("banked_gas", key, index), message)


def _missing_months(scenario: Scenario, span: Span) -> Iterator[Problem]:
    terms = scenario.terms
    gas = (contract for contract in scenario.contracts if contract.kind is SupplyKind.GAS)
    supplied = {month for c in gas for month in span.forecast if c.covers(month)}
    actual = [month for month in span.past if span.is_actual(month)]
    needs: Sequence[tuple[str | None, str, Sequence[Month], Iterable[Month]]] = [
        (terms.supply, "gas", span.forecast, supplied),
        (terms.sales, "row", span.forecast, scenario.sales),
        (terms.residential_use, "row", span.shown, scenario.residential_use_m3),
        (terms.heat_values, "row", actual, scenario.heat_values),
    ]
    for file, what, needed, present in needs:
        if file and (gaps := sorted(set(needed) - set(present))):
            cure = f"Cover every month from {needed[0].name} to {needed[-1].name}."
            yield Problem(f"there is no {what} for {listed(gaps)}. {cure}", file)


def _missing_quotes(scenario: Scenario, span: Span) -> Iterator[Problem]:
    for contract in scenario.contracts:
        months = [month for month in span.forecast if contract.covers(month)]
        if message := _lack_of_quotes(scenario, contract.pricing.market, months):
            yield Problem(message, scenario.terms.supply, row=contract.row, column="market")


def unquoted(scenario: Scenario, source: str, month: Month) -> BadInput:
    """The refusal of a month in which a cap is passed, and its market has no quote."""
    index = list(scenario.caps).index(name_key(source))
    message = _lack_of_quotes(scenario, scenario.terms.caps[index].above.market, [month])
    return BadInput([scenario.file.problem(("caps", index, "market_above"), message)])


def _lack_of_quotes(scenario: Scenario, market: str, months: Sequence[Month]) -> str:
    if not market or not (gaps := [month for month in months if not scenario.strip(market, month)]):
        return ""
    others = {name_key(strip.market): strip.market for strip in scenario.strips}
    hint = "" if name_key(market) in others else did_you_mean(market, others.values())
    file = scenario.terms.quotes or "a file, and name it as quotes in the scenario"
    dated = f", dated {window}" if (window := scenario.terms.window) else ""
    cure = hint or f" Add one to {file}."
    return f'there is no quote for "{market}" in {listed(gaps)}{dated}.{cure}'
