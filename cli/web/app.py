"""The web application, and what it refuses before any page is reached."""

import mimetypes
import re
from collections.abc import Awaitable, Callable, Collection, Sequence
from http import HTTPStatus

from fastapi import APIRouter, FastAPI, Request, Response
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException
from starlette.types import Lifespan

from cli.web.address import Address
from cli.web.cache import PageCache
from cli.web.markup import html
from cli.web.pages import router
from cli.web.problems import Denied, problem_page
from ledger.errors import Refusal

_LOOPBACK_NAMES = ("localhost", "127.0.0.1", "::1")
_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([\w.-]+))(?::[0-9]+)?", re.ASCII)
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'self'; img-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


Gate = Callable[[Request], Response | None]
"""Sees each request before any page does. It may answer it, or raise `Denied`."""


def _reads_only(request: Request) -> Response | None:
    is_a_file_of_seals = (request.method, request.url.path) == ("POST", "/verify")
    if request.method in ("GET", "HEAD") or is_a_file_of_seals:
        return None
    cure = "The books are changed only by commands, or in the workbench."
    response = _refused(request, HTTPStatus.METHOD_NOT_ALLOWED, "The viewer only reads", cure)
    response.headers["Allow"] = "GET, HEAD"
    return response


def create_app(
    db: str,
    hosts: Collection[str] = (),
    routers: Sequence[APIRouter] = (),
    gate: Gate = _reads_only,
    lifespan: Lifespan[FastAPI] | None = None,
) -> FastAPI:
    """The viewer. `hosts` are the names, besides loopback's, that it answers to."""
    # A redirect would name this server's own address, which is wrong behind a proxy.
    app = FastAPI(openapi_url=None, redirect_slashes=False, lifespan=lifespan)
    app.state.db, app.state.gate, app.state.pages = db, gate, PageCache()
    app.state.hosts = {host_name(host) or host.lower() for host in (*_LOOPBACK_NAMES, *hosts)}
    for each in (*routers, router):
        app.include_router(each)
    # Windows takes these from its registry, and a browser ignores a style sheet of another type.
    mimetypes.add_type("text/css", ".css")
    mimetypes.add_type("text/javascript", ".js")
    mimetypes.add_type("image/svg+xml", ".svg")
    app.mount("/static", StaticFiles(packages=[("cli.web", "static")]))
    app.middleware("http")(_guard)
    for kind in (Refusal, HTTPException, Exception):
        app.add_exception_handler(
            kind, lambda asked, error: _secured(asked, problem_page(asked, error))
        )
    return app


def host_name(host: str) -> str | None:
    """The name or address in a Host header, without its port."""
    found = _HOST.fullmatch(host.lower())
    return found[1] or found[2] if found else None


async def _guard(request: Request, answer: Callable[[Request], Awaitable[Response]]) -> Response:
    # Any web site can point its own name at this machine, and would then be allowed to read it.
    if host_name(request.headers.get("host", "")) not in request.app.state.hosts:
        cure = "Use the address that was printed, or start the server with this name allowed."
        return _refused(request, HTTPStatus.BAD_REQUEST, "This host name is not allowed", cure)
    try:
        response = request.app.state.gate(request)
    except Denied as denied:
        response = _refused(request, denied.status, denied.title, str(denied))
    return _secured(request, response or await answer(request))


def _refused(request: Request, status: int, title: str, message: str) -> Response:
    page = html("refused", Address.of(request), status, title=title, message=message)
    return _secured(request, page)


def _secured(request: Request, response: Response) -> Response:
    response.headers.update(_HEADERS)
    if Address.of(request).state:  # Only the workbench has a script.
        response.headers["Content-Security-Policy"] += "; script-src 'self'"
    return response
