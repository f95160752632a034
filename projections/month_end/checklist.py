"""A month's work, step by step: what is in, what is missing, and what comes next."""

from collections.abc import Collection, Iterator, Sequence
from enum import StrEnum
from typing import NamedTuple

from ledger.bookkeeping.posting.outcome import totalled
from ledger.checks.finding import Finding
from ledger.checks.monthly import has_interest_rate
from ledger.checks.standing import standing
from ledger.model.facts import FACTS
from ledger.model.kinds import EstimateSum, RateSum, SalesSum
from ledger.model.money import to_unit_price
from ledger.model.months import Month, long_date, period
from ledger.reading import registers
from ledger.reading.sign_offs import SignOffs
from ledger.reading.view import View
from ledger.rules import completeness
from projections.audit.wording import field_label, named_figure
from projections.outcomes.preview import VOLUME_AND_DOLLARS
from projections.render.cells import capitalized, figure
from projections.report import Cell, Column, Row, Shown, Style, Table
from projections.statements.notes import by_and_when

_FACT_COLUMNS = (
    Column("kind", "Kind", Style.CODE),
    Column("of", "Of", shown=Shown.WHEN_USED),
    Column("rows", "Rows", Style.COUNT),
    *VOLUME_AND_DOLLARS,
    Column("other", "Other figures", shown=Shown.WHEN_USED),
)


class State(StrEnum):
    DONE = "done"
    DUE = "due"
    LOOK = "look"
    """Worth a look, but it holds nothing up."""
    OPTIONAL = "optional"
    LATER = "later"


class Point(NamedTuple):
    state: State
    name: str
    word: str
    detail: str = ""


class Step(NamedTuple):
    key: str
    title: str
    state: State
    summary: str = ""
    points: Sequence[Point] = ()


class Checklist(NamedTuple):
    month: Month
    steps: Sequence[Step]
    findings: Sequence[Finding]
    unsigned: Sequence[Month]
    """The months, this one or earlier, whose sign-off is wanted."""


def month_in_hand(view: View) -> Month:
    """The last closed month, until it is tied to the general ledger or the next one is begun."""
    is_begun = view.inputs.purchases_by_source(view.open_month) or view.inputs.of(
        SalesSum, view.open_month
    )
    last = view.last_closed
    return last if last and not is_begun and last not in registers.ties(view) else view.open_month


def checklist(view: View, month: Month, this_month: Month, exported: Collection[str]) -> Checklist:
    """The steps of the open month or a closed one. The log records no exports, so give them."""
    findings, signs = standing(view), SignOffs(view)
    renewals = filter(signs.needs_renewal, signs.signed)
    unsigned = sorted({*signs.lacking(month), *(m for m in renewals if m <= month)})
    inputs = [*_inputs(view, month)]
    is_complete = all(step.state is not State.DUE for step in inputs)
    sign_off = _sign_off(view, signs, month, unsigned, is_complete)
    is_ready = is_complete and not any(signs.lacking(month))
    found = (
        f"{len(findings)} to look at. None stops a close." if findings else "Nothing looks wrong."
    )
    steps = [
        *inputs,
        Step("findings", "Findings", State.LOOK if findings else State.DONE, found),
        sign_off,
        _close(view, month, is_ready, has_ended=month < this_month),
        *_general_ledger(view, month, exported),
    ]
    return Checklist(month, steps, findings, unsigned)


def facts_table(view: View, month: Month) -> Table:
    """The month's facts in force, as the closing rules add them up."""
    rows: list[Row] = []
    for each, count in view.inputs.counted():
        if max(each.month, view.settings.first_month) == month and type(each) is not EstimateSum:
            figures = dict(zip(each.figure_fields, each.figures, strict=True))
            row: dict[str, Cell] = {"kind": each.kind.capitalize(), "rows": count}
            for key, names in totalled(FACTS[each.kind]).items():
                row[key] = figures.pop(names[0]) if len(names) == 1 else None
            if isinstance(each, RateSum):
                figures, row["of"] = {each.rate: each.value}, each.account or each.set_by_order
            others = (f"{field_label(n)} {named_figure(n, v)}" for n, v in figures.items())
            rows.append(
                {"of": ", ".join(filter(None, each.names)), **row, "other": "; ".join(others)}
            )
    return Table("facts", _FACT_COLUMNS, rows, f"The facts of {month.name}")


def _inputs(view: View, month: Month) -> Iterator[Step]:
    inputs, is_open = view.inputs, month == view.open_month
    sales = [
        Point(State.DONE, "Throughput", "in", f"{figure(each.throughput_m3, Style.VOLUME)} m³")
        for each in inputs.of(SalesSum, month)
    ]
    yield _of_points("purchases", "Purchases", [*_sources(view, month)] or [_missing("Purchases")])
    yield _of_points("sales", "Sales", sales or [_missing("Throughput")])
    yield _of_points("rates", "Rates", [*_rates(view, month)])
    others = completeness.missing_for_accounts(view.restatement, month) if is_open else []
    if others:
        yield _of_points("others", "Other accounts", [_missing(capitalized(w)) for w in others])


def _sources(view: View, month: Month) -> Iterator[Point]:
    present = view.inputs.purchases_by_source(month)
    estimated = {each.party for each in view.estimates if each.month == month}
    expected = completeness.regular_sources(view.inputs, month) if month == view.open_month else []
    for source in sorted({*present, *expected}):
        if source not in present:
            yield _missing(source)
            continue
        volume_m3, cost = present[source]
        detail = f"{figure(volume_m3, Style.VOLUME)} m³ for ${figure(cost, Style.MONEY)}"
        state, word = (State.LOOK, "estimated") if source in estimated else (State.DONE, "in")
        yield Point(state, source, word, detail)


def _rates(view: View, month: Month) -> Iterator[Point]:
    inputs, following = view.inputs, month.plus(1)
    price, percent = inputs.reference_price(month), inputs.annual_rate_percent(month)
    if price is None:
        yield _missing("Reference price")
    else:
        yield Point(State.DONE, "Reference price", "in", f"${to_unit_price(price)} per m³")
    if percent is None:
        yield _missing("Interest rate")
    else:
        detail = f"{figure(percent, Style.PERCENT)} a year"
        if has_interest_rate(inputs, month):
            yield Point(State.DONE, "Interest rate", "in", detail)
        else:
            yield Point(State.LOOK, "Interest rate", "old", f"{detail}, from an earlier quarter")
    if month.number % 3 == 0 and all(each.account for each in inputs.of(RateSum, following)):
        detail = "If the price changes, post the order first: it revalues this month's inventory."
        yield Point(State.LOOK, f"Order for {long_date(following.first_day)}", "none", detail)


def _missing(name: str) -> Point:
    return Point(State.DUE, name, "missing")


def _of_points(key: str, title: str, points: Sequence[Point]) -> Step:
    states = {point.state for point in points}
    worst = next(state for state in (State.DUE, State.LOOK, State.DONE) if state in states)
    return Step(key, title, worst, points=points)


def _sign_off(
    view: View, signs: SignOffs, month: Month, unsigned: Sequence[Month], is_complete: bool
) -> Step:
    if unsigned:
        wanted = ", ".join(each.name for each in unsigned)
        state = State.DUE if is_complete else State.LATER
        summary = f"A reviewer who posted none of the facts is to sign off {wanted}."
    elif act := signs.covering(month):
        state, summary = State.DONE, f"Signed off by {by_and_when(view, act)}."
    elif month in signs.signed:
        state = State.OPTIONAL
        summary = "It is void until the correction of an earlier month is signed off."
    elif month in view.closes:  # Had one been required, it would have one.
        state, summary = State.OPTIONAL, "By a second person. None was required when it closed."
    else:
        state = State.OPTIONAL if is_complete else State.LATER
        summary = "By a second person. These books do not require one."
    return Step("sign-off", "Sign-off", state, summary)


def _close(view: View, month: Month, is_ready: bool, has_ended: bool) -> Step:
    if month in view.closes:
        return Step(
            "close", "Close", State.DONE, f"Closed by {by_and_when(view, view.closes[month])}."
        )
    if not has_ended:
        return Step("close", "Close", State.LATER, f"{month.name} has not ended.")
    corrections = ", and the corrections waiting" if view.waiting else ""
    summary = f"Books the variances and interest{corrections}."
    return Step("close", "Close", State.DUE if is_ready else State.LATER, summary)


def _general_ledger(view: View, month: Month, exported: Collection[str]) -> Iterator[Step]:
    ties, title = registers.ties(view), "Tie to the general ledger"
    if covering := min((each for each in ties if each >= month), default=None):
        left = ties[covering]
        result = f"Differences left: {left}." if left else "They agree."
        yield Step("export", "Export", State.DONE, "The general ledger has it.")
        if covering > month:
            result = f"Tied at the end of {covering.name}. {result}"
        yield Step("tie", title, State.DONE, result)
        return
    due = State.DUE if month in view.closes else State.LATER
    state, summary = due, "The month's entries, to import once into the general ledger."
    if month in exported:
        state, summary = State.DONE, "Downloaded."
    untied = [m for m in view.closes if max(ties, default="") < m < month and m not in exported]
    if untied and month in view.closes:
        state = State.LOOK if state is State.DONE else state
        summary += (
            f" Nothing shows that {period(untied[0], untied[-1])} reached the general ledger. "
            f"Unless it has them, as from an old spreadsheet, export from {untied[0].name}."
        )
    yield Step("export", "Export", state, summary)
    yield Step("tie", title, due, "Compares the balances with a trial balance.")
