"""The workbench's own pages: the first run, the month's checklist, the tasks, and a fact."""

import io
from dataclasses import replace
from datetime import UTC, datetime
from http import HTTPStatus

from fastapi import APIRouter, Request, Response
from fastapi.responses import RedirectResponse
from starlette.concurrency import run_in_threadpool

from cli.web.address import Address, whole_number
from cli.web.downloads import attachment
from cli.web.pages import overview_page
from cli.web.problems import NoSuchPage, named_by_the_path
from cli.web.visit import visit
from cli.web.workbench.access import Alone, check_form
from cli.web.workbench.actions import ACTIONS, TASKS
from cli.web.workbench.actions.filing import example_scenario
from cli.web.workbench.bench import bench_of, show
from ledger.errors import NoBooks
from ledger.intake.facts.layouts import FACT_TYPES
from ledger.intake.facts.template import write_template
from ledger.intake.limits import MEGABYTE
from ledger.model.months import Month
from ledger.reading import audit_trail, documents, registers, years
from ledger.reading.sign_offs import SignOffs
from ledger.reading.view import View, read_books
from ledger.sample import build_sample
from ledger.store.database import author
from projections.audit.event import event
from projections.audit.wording import describe
from projections.month_end.checklist import State, checklist, month_in_hand
from projections.outcomes.sheets import source_row

router = APIRouter()
_STEP_ACTIONS = {
    **dict.fromkeys(("purchases", "sales", "rates", "others"), "post"),
    "sign-off": "sign-off",
    "close": "close-month",
    "export": "export",
    "tie": "reconcile",
}
_LARGEST_SHOWN = 2 * MEGABYTE
"""A larger file takes too long to open for the sake of one row."""


@router.get("/")
def home_page(request: Request) -> Response:
    if Address.of(request).parameters:  # A viewer's link to the overview still leads there.
        return overview_page(request)
    try:
        with read_books(request.app.state.db) as view:
            return _checklist_page(request, view, month_in_hand(view))
    except NoBooks:
        bench = bench_of(request)
        is_alone = isinstance(bench.door, Alone)
        return show(request, "welcome", view=None, actions=ACTIONS, offers_sample=is_alone)


@router.get("/month/{month}")
def month_page(request: Request, month: str) -> Response:
    with read_books(request.app.state.db) as view:
        if month not in (*view.closes, view.open_month):
            raise NoSuchPage(
                f"Only the open month, {view.open_month}, and closed ones have a list."
            )
        return _checklist_page(request, view, Month(month))


@router.get("/tasks")
def tasks_page(request: Request) -> Response:
    return show(request, "tasks", tasks=TASKS, actions=ACTIONS, kinds=FACT_TYPES)


@router.post("/sample")
async def switch_books(request: Request) -> Response:
    """Switch to the sample, which has a folder of its own, or back."""
    async with request.form(max_files=0) as form:
        check_form(request, form.get("form-key"))
    bench, db = bench_of(request), bench_of(request).own_db
    if isinstance(bench.door, Alone) and form.get("show") == "sample":
        db = (await run_in_threadpool(build_sample, bench.sample_folder))[0].name
    request.app.state.db = db
    return RedirectResponse("./", HTTPStatus.SEE_OTHER)


@router.get("/template.xlsx")
def blank_workbook(request: Request) -> Response:
    with read_books(request.app.state.db) as view:
        write_template(workbook := io.BytesIO(), list(view.chart.values()))
    return attachment("ledger-template.xlsx", workbook.getvalue())


@router.get("/scenario.xlsx")
def scenario_workbook(request: Request) -> Response:
    with read_books(request.app.state.db) as view:
        return attachment("example-scenario.xlsx", example_scenario(view))


@router.get("/source/{which}")
def source_file(request: Request, which: str) -> Response:
    with read_books(request.app.state.db) as view, named_by_the_path():
        document = documents.only(view, which)
        return attachment(document.name, documents.content_of(view, document))


@router.get("/log/{position}")
def event_page(request: Request, position: str) -> Response:
    with visit(request) as here, named_by_the_path():
        view, number = here.view, whole_number(position, "A position")
        recorded, report = audit_trail.event_at(view, number), event(view, number)
        if recorded.source:  # A fact is known by what it says.
            report = replace(report, title=describe(recorded.event), subtitles=[report.title])
        behind, sheets = documents.behind(view, recorded), []
        if recorded.source and (content := documents.kept_content(view, behind[0])):
            sheets = [*source_row(recorded, content)] if len(content) <= _LARGEST_SHOWN else []
        shown = {"recorded": recorded, "documents": behind, "sheets": sheets, "actions": ACTIONS}
        return here.show("workbench/event", report, report.fields, None, **shown)


def _checklist_page(request: Request, view: View, month: Month) -> Response:
    this_month = Month.of(view.settings.date_at(datetime.now(UTC)))
    exported = {each for db, each in bench_of(request).exported if db == request.app.state.db}
    work = checklist(view, month, this_month, exported)
    actions = {key: ACTIONS[name] for key, name in _STEP_ACTIONS.items()}
    person, signs = request.state.person, SignOffs(view)
    may_sign = [
        each
        for each in work.unsigned or [month]
        if (person.name or author(view.connection)) not in signs.preparers(each)
    ]
    own = (
        step.key
        for step in work.steps
        if step.state is State.DUE and person.may(actions[step.key].role)
        if may_sign or step.key != "sign-off"
    )
    last, ties = view.last_closed, registers.ties(view)
    is_year_end = month in view.closes and month.number == view.settings.fiscal_year_end_month
    return show(
        request,
        "checklist",
        view=view,
        work=work,
        actions=ACTIONS,
        step_actions=actions,
        next_step=next(own, None),
        untied=last if last != month and last not in ties else None,
        may_sign=may_sign,
        year_to_close=month.year
        if is_year_end and month.year not in years.closed_years(view)
        else None,
    )
