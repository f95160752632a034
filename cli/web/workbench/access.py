"""Who is asking: the holder of the printed token, or a person whom the proxy has signed in."""

import hmac
import secrets
from abc import ABC, abstractmethod
from dataclasses import dataclass
from enum import StrEnum
from http import HTTPStatus
from pathlib import Path
from typing import Annotated

from fastapi import Request, Response
from fastapi.responses import RedirectResponse
from pydantic import AfterValidator, BeforeValidator, Field

from cli.web.address import Address
from cli.web.problems import Denied
from ledger.model.facts import Model
from ledger.settings.toml_files import read_toml


class Role(StrEnum):
    READER = "reader"
    PREPARER = "preparer"
    REVIEWER = "reviewer"


@dataclass(frozen=True, slots=True)
class Person:
    name: str
    """Blank for someone alone, whose events carry the login's name."""
    roles: frozenset[Role]
    form_key: str
    """Every form carries it, and another site cannot know it."""

    def may(self, role: Role) -> bool:
        return role in self.roles or role is Role.READER


class Door(ABC):
    def __init__(self) -> None:
        self._key = secrets.token_bytes(32)

    @abstractmethod
    def admit(self, request: Request) -> Person | Response: ...

    def _person(self, name: str, roles: frozenset[Role]) -> Person:
        return Person(name, roles, hmac.new(self._key, name.encode(), "sha256").hexdigest())


class Alone(Door):
    def __init__(self) -> None:
        super().__init__()
        self.token = secrets.token_urlsafe(24)
        self.launch_token: str | None = secrets.token_urlsafe(24)
        """For the browser's command line, which others on the machine can read. It works once."""
        # Cookies take no account of ports, so each workbench needs a name of its own.
        self._cookie, self._session = f"ledger-{secrets.token_hex(4)}", secrets.token_urlsafe(24)

    def admit(self, request: Request) -> Person | Response:
        offered = request.query_params.get("token")
        is_launch = _same(offered, self.launch_token)
        is_known = _same(request.cookies.get(self._cookie), self._session)
        if offered and (is_launch or is_known or _same(offered, self.token)):
            self.launch_token = None if is_launch else self.launch_token
            away = RedirectResponse(
                Address.of(request).changed({"token": None}), HTTPStatus.SEE_OTHER
            )
            away.set_cookie(self._cookie, self._session, httponly=True, samesite="lax")
            return away
        if not is_known:
            raise Denied(
                "This page needs its token",
                "Open the whole address that was printed when the workbench started. It changes "
                "each time.",
            )
        return self._person("", frozenset(Role))


def _long_enough(secret: str) -> str:
    if len(secret) < 32 or not secret.isascii():
        raise ValueError("use 32 or more random letters and digits: `openssl rand -hex 32`.")
    return secret


_Roles = Annotated[list[Role], BeforeValidator(lambda one: [one] if isinstance(one, str) else one)]


class _TeamFile(Model):
    secret: Annotated[str, AfterValidator(_long_enough)]
    people: dict[Annotated[str, Field(min_length=1)], _Roles]


class Team(Door):
    def __init__(self, path: Path) -> None:
        super().__init__()
        file = read_toml(path, _TeamFile)
        self._secret = file.secret
        self._people = {n.casefold(): self._person(n, frozenset(r)) for n, r in file.people.items()}

    def admit(self, request: Request) -> Person:
        match [request.headers.getlist(f"x-ledger-{each}") for each in ("secret", "user")]:
            case [secret], [user] if _same(secret, self._secret):
                name = user.encode("latin-1").decode(errors="replace")
            case _:
                raise Denied("Sign in first", "Use the address of your team's sign-in proxy.")
        if name.casefold() not in self._people:
            cure = f'Ask whoever runs the workbench to add "{name}" to its team file.'
            raise Denied("You have no role in these books", cure)
        return self._people[name.casefold()]


def check_form(request: Request, form_key: object) -> None:
    is_from_here = request.headers.get("sec-fetch-site", "same-origin") in ("same-origin", "none")
    if not (is_from_here and _same(form_key, request.state.person.form_key)):
        cure = "It is from another site, or from before a restart. Open the page again."
        raise Denied("This form was not accepted", f"Nothing was changed. {cure}")


def _same(given: object, expected: str | None) -> bool:
    if not (isinstance(given, str) and expected):
        return False
    return hmac.compare_digest(given.encode(errors="replace"), expected.encode())
