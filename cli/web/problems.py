"""Whatever goes wrong is a page that says what to do, under a status that fits."""

from collections.abc import Iterator
from contextlib import contextmanager
from http import HTTPStatus

from fastapi import Request, Response
from fastapi.responses import RedirectResponse
from starlette.exceptions import HTTPException

from cli.web.address import Address
from cli.web.markup import html
from ledger.errors import Message, NoBooks, Refusal, StorageFailure
from ledger.proof.replay import BooksDoNotVerify
from ledger.remedies import Remedy, Step


class NoSuchPage(Refusal):
    pass


class Denied(Refusal):
    def __init__(self, title: str, cure: str, status: int = HTTPStatus.FORBIDDEN) -> None:
        super().__init__(cure)
        self.title, self.status = title, status


@contextmanager
def named_by_the_path() -> Iterator[None]:
    """An account, month or event that the books lack is a missing page, not a bad request."""
    try:
        yield
    except StorageFailure:
        raise
    except Refusal as refusal:
        raise NoSuchPage(str(refusal)) from None


def problem_page(request: Request, error: Exception) -> Response:
    if isinstance(error, NoBooks) and (address := Address.of(request)).state:
        return RedirectResponse(address.bare(""), HTTPStatus.SEE_OTHER)  # It offers to make some.
    status, title, message = _explained(error)
    return html("problem", Address.of(request), status, title=title, message=message, view=None)


def _explained(error: Exception) -> tuple[int, str, str]:
    match error:
        case Denied():
            return error.status, error.title, str(error)
        case BooksDoNotVerify():
            return HTTPStatus.CONFLICT, "The books do not verify", str(error)
        case StorageFailure():
            return HTTPStatus.SERVICE_UNAVAILABLE, "The books cannot be read", str(error)
        case NoSuchPage():
            return HTTPStatus.NOT_FOUND, "There is no such page", str(error)
        case Refusal():
            return HTTPStatus.BAD_REQUEST, "This page cannot be shown", str(error)
        case HTTPException(status_code=HTTPStatus.BAD_REQUEST):
            return error.status_code, "This form cannot be read", error.detail
        case HTTPException():
            return error.status_code, "There is no such page", "Choose one from the menu above."
    # Read tables altered by hand can break a report in any way. The error's own text could hold
    # anything, so only the terminal gets it.
    return (
        HTTPStatus.SERVICE_UNAVAILABLE,
        "The books may be damaged",
        Message(
            Remedy(Step.VERIFY),
            "If they verify, this is a bug: its details are in the terminal that serves this page.",
        ),
    )
