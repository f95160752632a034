"""Pages that were worked out already. The log only grows, so one stays true until it does."""

from collections import OrderedDict
from collections.abc import Callable
from functools import wraps
from threading import Lock
from typing import Any

from fastapi import Request, Response
from fastapi.responses import HTMLResponse

from ledger.reading.view import edition_of

_MOST_BYTES = 32_000_000


class PageCache:
    def __init__(self) -> None:
        self._pages: OrderedDict[object, bytes] = OrderedDict()
        self._lock = Lock()

    def get(self, key: object) -> bytes | None:
        with self._lock:
            if key in self._pages:
                self._pages.move_to_end(key)
            return self._pages.get(key)

    def put(self, key: object, page: bytes) -> None:
        with self._lock:
            self._pages[key] = page
            while sum(map(len, self._pages.values())) > _MOST_BYTES:
                self._pages.popitem(last=False)


def cached(page: Callable[..., Response]) -> Callable[..., Response]:
    """Keep a page that depends on nothing but the books, its address and who is asking."""

    @wraps(page)
    def answer(request: Request, **path: Any) -> Response:
        db, cache = request.app.state.db, request.app.state.pages
        asked = (request.scope["raw_path"], request.scope["query_string"])
        key = (db, edition_of(db), asked, getattr(request.state, "person", None))
        if body := cache.get(key):
            return HTMLResponse(body)
        response = page(request, **path)
        if isinstance(response, HTMLResponse):
            cache.put(key, bytes(response.body))
        return response

    return answer
