"""The one way through every action: its form, its preview, its confirmation and its files."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from http import HTTPStatus
from typing import Any

from fastapi import APIRouter, Request, Response
from fastapi.responses import RedirectResponse
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import FormData, UploadFile

from cli.web.address import Address, whole_number
from cli.web.downloads import attachment
from cli.web.grid import lay_out
from cli.web.links import Links
from cli.web.problems import Denied, NoSuchPage
from cli.web.workbench import uploads
from cli.web.workbench.access import check_form
from cli.web.workbench.actions import ACTIONS
from cli.web.workbench.answers import answers_in
from cli.web.workbench.bench import bench_of, show
from cli.web.workbench.drafts import Draft, fields_of
from cli.web.workbench.forms import Action, Outcome, Values
from ledger.errors import Refusal
from ledger.reading.audit_trail import fact_at
from ledger.reading.view import read_books
from ledger.remedies import Answer
from projections.audit.wording import describe
from projections.outcomes.writes import DRY_RUN

router = APIRouter()
_SECONDS_BEFORE_PROGRESS = 2


@router.get("/do/{name}")
def form_page(request: Request, name: str) -> Response:
    """An action's form, filled in from the address's parameters."""
    action, given = _permitted(request, name), dict(request.query_params)
    fields = fields_of(action, request.app.state.db, given)
    values = {each.name: given.get(each.name, each.default) for each in fields}
    answers = answers_in(request.query_params.multi_items())
    return _action_page(request, action, fields=fields, values=values, answers=answers)


@router.post("/do/{name}")
async def begin(request: Request, name: str) -> Response:
    action, bench = _permitted(request, name), bench_of(request)
    person, db = request.state.person, request.app.state.db
    return await _submitted(request, lambda: bench.drafts.new(action, person, db))


@router.post("/draft/{id}")
async def go_on(request: Request, id: str) -> Response:
    draft = _draft(request, id)
    return await _submitted(request, lambda: draft)


@router.get("/draft/{id}")
def work_page(request: Request, id: str) -> Response:
    draft = _draft(request, id)
    draft.wait(_SECONDS_BEFORE_PROGRESS / 2)
    if draft.is_busy:
        page = show(request, "working", draft=draft, view=None)
        page.headers["Refresh"] = "1"
        return page
    try:
        fields = [] if draft.is_done else draft.fields(draft.values)
    except Refusal:  # The preview has said why.
        fields = []
    given = {"fields": fields, "values": draft.values, "answers": draft.answers}
    return _action_page(request, draft.action, draft, **given)


@router.get("/draft/{id}/{number}")
def made_file(request: Request, id: str, number: str) -> Response:
    draft, index = _draft(request, id), whole_number(number, "A file's number")
    with draft.lock:
        if draft.is_busy or index >= len(draft.outcome.downloads):
            raise NoSuchPage("That file is no longer here. Make it again.")
        if not draft.is_done and (staleness := draft.staleness()):
            draft.notice = staleness
            draft.start(confirm=False)
            return RedirectResponse(Address.of(request).bare(f"draft/{id}"), HTTPStatus.SEE_OTHER)
        bench_of(request).exported.update((draft.db, month) for month in draft.outcome.exported)
        path = draft.outcome.downloads[index]
        return attachment(path.name, path.read_bytes())


async def _submitted(request: Request, draft_of: Callable[[], Draft]) -> Response:
    with uploads.needing_room():
        async with request.form(max_files=5 * uploads.MOST_FILES) as form:
            check_form(request, form.get("form-key"))
            draft = draft_of()
            await run_in_threadpool(_advance, draft, form)
            download = form.get("download")
    has_preview = draft.outcome.report and not (draft.is_busy or draft.notice)
    path = f"draft/{draft.id}{'#preview' if has_preview else ''}"
    if has_preview and isinstance(download, str):
        path = f"draft/{draft.id}/{whole_number(download, 'A download')}"
    return RedirectResponse(Address.of(request).bare(path), HTTPStatus.SEE_OTHER)


def _advance(draft: Draft, form: FormData) -> None:
    """Preview or confirm. A confirmation sent twice, or from an old page, does nothing."""
    with draft.lock:
        is_confirmation, is_download = form.get("step") == "confirm", "download" in form
        trusts_preview = is_confirmation or is_download
        is_stale = trusts_preview and form.get("preview") != str(draft.preview)
        if not (draft.is_busy or draft.is_done or is_stale):
            _take(draft, form)
            if trusts_preview and not draft.notice:
                draft.notice = draft.staleness()
            if draft.notice or not is_download:
                draft.start(confirm=is_confirmation and draft.can_confirm and not draft.notice)
        elif is_stale and not (draft.is_busy or draft.is_done):
            draft.notice = "That was an earlier preview, so nothing was done. This is the latest."
    draft.wait(_SECONDS_BEFORE_PROGRESS)


def _take(draft: Draft, form: FormData) -> None:
    """Put the form into the draft. Its notice says what could not be taken."""
    texts = [(name, value.strip()) for name, value in form.multi_items() if isinstance(value, str)]
    files = [value for value in form.getlist("files") if isinstance(value, UploadFile)]
    given, draft.notice = dict(texts), ""
    try:
        draft.values = {each.name: given.get(each.name, "") for each in draft.fields(given)}
        draft.asked = {each.name: given.get(each.name, "") for each in draft.asks}
        draft.answers = answers_in(texts)
        replaces = draft.action.takes_one_file and any(each.filename for each in files)
        for path in [each for each in draft.files if replaces or ("remove", each.name) in texts]:
            del draft.files[path]
            path.unlink(missing_ok=True)
        if draft.action.uploads:
            saved = uploads.save(files, draft.folder / "uploads", draft.files)
            draft.files |= dict.fromkeys(saved, draft.preview)
    except Refusal as refusal:
        draft.notice = str(refusal)


def _action_page(
    request: Request, action: Action, draft: Draft | None = None, **values: Any
) -> Response:
    outcome, grids = draft.outcome if draft else Outcome(), []
    if report := outcome.report:  # The page has its own way to say that it is a preview.
        report = replace(report, notes=[note for note in report.notes if note != DRY_RUN])
        grids = [lay_out(table, Links((), (), {})) for table in report.tables]
    page = "done" if draft and draft.is_done else "action"
    shown = {"action": action, "draft": draft, "outcome": outcome, "report": report}
    values["about"] = _facts_named(request, values["values"], values["answers"])
    return show(request, page, **shown, grids=grids, limits=uploads.LIMITS, **values)


def _facts_named(request: Request, values: Values, answers: Sequence[Answer]) -> list[str]:
    """Each fact that the work corrects or replaces, in words."""
    named = [values.get("position"), *(a.value for a in answers if a.option == "replaces")]
    if not any(named):
        return []
    with suppress(Refusal), read_books(request.app.state.db) as view:  # The preview says why.
        facts = (fact_at(view, whole_number(each, "A position")) for each in named if each)
        return [f"{describe(each.event)} (position {each.position})." for each in facts]
    return []


def _permitted(request: Request, name: str) -> Action:
    if name not in ACTIONS:
        raise NoSuchPage("Choose something from Tasks, in the menu above.")
    action, person = ACTIONS[name], request.state.person
    if not person.may(action.role):
        roles = " and ".join(sorted(person.roles)) or "reader"
        raise Denied(f"That is for a {action.role}", f"{person.name}'s role is {roles}.")
    return action


def _draft(request: Request, id: str) -> Draft:
    if draft := bench_of(request).drafts.get(id, request.state.person, request.app.state.db):
        return draft
    raise NoSuchPage(
        "That piece of work has been cleared away, with its files. The history shows whether it "
        "was recorded."
    )
