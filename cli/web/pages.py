"""The pages. Paths and parameters are named as the commands and their flags are, and never move."""

from dataclasses import replace
from functools import partial
from http import HTTPStatus

from fastapi import APIRouter, Request, Response
from fastapi.responses import RedirectResponse
from starlette.datastructures import UploadFile

from cli.web.address import PAGING, Address, whole_number
from cli.web.cache import cached
from cli.web.grid import lay_out
from cli.web.markup import html
from cli.web.paging import Window
from cli.web.problems import named_by_the_path
from cli.web.visit import visit
from ledger.errors import Refusal
from ledger.model.chart import PGCVA, account_code
from ledger.proof.seals import seals_in_file
from ledger.proof.verification import verify_books
from ledger.reading import audit_trail
from ledger.reading.scope import accounts_in_use
from projections.audit.changes import changes
from projections.audit.event import event
from projections.audit.explanation import explain
from projections.audit.history import history
from projections.audit.log import event_filter, log
from projections.audit.proof import proof
from projections.report import Report
from projections.schedules.schedule import SUPPLY, schedule
from projections.statements.continuity import continuity
from projections.statements.journal import journal
from projections.statements.notes import provenance
from projections.statements.overview import overview

router = APIRouter()
page = partial(router.api_route, methods=["GET", "HEAD"])
_COMMANDS_IN_A_PAGE = 25
_RANGE = ("from", "to")
_FILTERS = ("account", "month", "kind", "author")
_MOST_BYTES_OF_SEALS = 50_000


@page("/")
@page("/overview")
@cached
def overview_page(request: Request) -> Response:
    with visit(request) as here:
        report = overview(here.view, here.address.as_of, here.address.restated)
        return here.show("overview", report)


@page("/schedule/{name}")
@cached
def schedule_page(request: Request, name: str) -> Response:
    with visit(request, _RANGE) as here:
        view, address = here.view, here.address
        with named_by_the_path():
            code = SUPPLY if name.upper() == SUPPLY else account_code(name, view.chart)
        first, last = map(address.text, _RANGE)
        report = schedule(view, code, first, last, address.as_of, address.restated)
        about = {"account": PGCVA if code == SUPPLY else code}
        codes = [*accounts_in_use(view, address.restated), SUPPLY]
        return here.show("schedule", report, about, code=code, codes=codes)


@page("/explain/{account}/{month}")
@cached
def explanation_page(request: Request, account: str, month: str) -> Response:
    with visit(request, PAGING) as here:
        view, address, window = here.view, here.address, Window(here.address, "facts")
        with named_by_the_path():
            code = account_code(account, view.chart)
            report = explain(view, code, month, address.as_of, address.restated, window.find)
        return here.show("explain", report, {"account": code, "month": month}, window)


@page("/journal")
@cached
def journal_page(request: Request) -> Response:
    with visit(request, _RANGE) as here:
        first, last = map(here.address.text, _RANGE)
        return here.show("journal", journal(here.view, first, last, here.address.as_of))


@page("/continuity")
@cached
def continuity_page(request: Request) -> Response:
    with visit(request, ["fiscal-year"]) as here:
        view, address = here.view, here.address
        months = view.settings.first_month.through(max(here.closed.first, here.closed.last))
        years = sorted({m.fiscal_year(view.settings.fiscal_year_end_month) for m in months})
        asked = address.number("fiscal-year")
        year = years[-1] if asked is None else asked
        report = continuity(view, year, address.as_of, address.restated)
        return here.show("continuity", report, years=years)


@page("/log")
def log_page(request: Request) -> Response:
    with visit(request, (*_FILTERS, *PAGING)) as here:
        view, address, window = here.view, here.address, Window(here.address, newest_first=True)
        account, month, author = map(address.text, ("account", "month", "author"))
        wanted = event_filter(view, account, month, address.every("kind"), author, address.as_of)
        # Paper and workbooks have no form to show that events were left out.
        asked = [
            f"{name.capitalize()}: {value}"
            for name in ("as-of", *_FILTERS)
            for value in address.every(name)
        ]
        report = replace(log(view, wanted, find=window.find), subtitles=asked)
        return here.show("log", report, window=window, kinds=sorted(audit_trail.KINDS))


@page("/history")
@cached
def history_page(request: Request) -> Response:
    with visit(request, ["before"]) as here:
        if here.address.text("format"):
            raise Refusal("The history is not a table. Download the log instead.")
        view, before = here.view, here.address.number("before") or here.view.position + 1
        earlier = [each for each in audit_trail.history(view) if each.position < before]
        shown = earlier[::-1][:_COMMANDS_IN_A_PAGE]
        entries = [(each, lay_out(each.events, here.links())) for each in history(view, shown)]
        report = Report("History", [], notes=provenance(view, restated=True))
        older = shown[-1].position if len(earlier) > len(shown) else None
        return html("history", here.address, view=view, report=report, entries=entries, older=older)


@page("/log/{position}")
def event_page(request: Request, position: str) -> Response:
    with visit(request) as here:
        with named_by_the_path():
            report = event(here.view, whole_number(position, "A position"))
        return here.show("event", report, report.fields)


@page("/changes")
@cached
def changes_page(request: Request) -> Response:
    with visit(request, ("since", *PAGING)) as here:
        view, address, window = here.view, here.address, Window(here.address)
        last_close = view.closes[view.last_closed].position if view.last_closed else 0
        report = changes(view, address.text("since") or last_close, address.as_of, window.find)
        return here.show("changes", report, window=window)


@page("/verify")
def verification_page(request: Request) -> Response:
    address = Address.of(request)
    address.check(["seal"])
    # This comes first because it can say what is wrong with books too damaged to visit.
    verified = verify_books(request.app.state.db, address.text("seal"))
    with visit(request, ["seal"]) as here:
        # A close after the known-at has no page to link to.
        closes = {m: seal for m, seal in verified.closes.items() if m in here.view.closes}
        return here.show("verify", proof(replace(verified, closes=closes)))


@router.post("/verify")
async def seal_file(request: Request) -> Response:
    """Lead to the page above, with a file's seals in the address. It changes nothing."""
    length = request.headers.get("content-length", "")
    is_small = length.isdecimal() and int(length) <= _MOST_BYTES_OF_SEALS
    if not is_small or "transfer-encoding" in request.headers:
        raise Refusal("That is too large for a file of seals. Choose one such as seal-2012-05.txt.")
    async with request.form(max_files=1) as form:
        file = form.get("file")
        if not (isinstance(file, UploadFile) and file.filename):
            raise Refusal("No file was chosen. Choose one such as seal-2012-05.txt.")
        seals = seals_in_file(file.filename, await file.read())
    return RedirectResponse(Address.of(request).changed({"seal": seals}), HTTPStatus.SEE_OTHER)
