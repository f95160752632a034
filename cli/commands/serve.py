"""The viewer, and the workbench."""

from pathlib import Path
from typing import Annotated

import typer
lazy from fastapi import FastAPI

from cli.options import DEFAULT_DB, Db
from cli.output import say, say_unbroken
from cli.parameters import flag, option
lazy from cli.web import server
lazy from cli.web.app import create_app
lazy from cli.web.workbench.access import Alone, Team
lazy from cli.web.workbench.app import create_workbench
lazy from ledger.errors import NoBooks
lazy from ledger.reading.view import read_books


def serve(
    write: Annotated[
        bool, flag("--write", "Keep the books in the browser, not only read them.")
    ] = False,
    no_browser: Annotated[
        bool, flag("--no-browser", "With --write, only print the address.")
    ] = False,
    team: Annotated[
        Path | None, option("FILE.toml", "With --write: a proxy's secret, and people's roles.")
    ] = None,
    port: Annotated[
        int, typer.Option(min=0, max=65535, metavar="N", help="The port; 0 takes any free one.")
    ] = 8179,
    host: Annotated[str, option("ADDRESS", "The IP address to listen on.")] = "127.0.0.1",
    allow_remote: Annotated[
        bool, flag("--allow-remote", "Let --host be beyond loopback. There is no login.")
    ] = False,
    allow_host: Annotated[
        list[str] | None, option("NAME", "Another host name to answer to. May be repeated.")
    ] = None,
    db: Db = DEFAULT_DB,
) -> None:
    """Open the books in a web browser.

    They are read-only, unless you add --write.
    """
    if team and not write:
        raise typer.BadParameter("--team goes with --write.")
    address = server.checked_host(host, allow_remote)
    try:
        with read_books(db) as view:
            utility = view.settings.utility
    except NoBooks:
        if not write:  # The workbench offers to open some.
            raise
    names = list(allow_host or ())
    if not address.is_unspecified:  # "Every address" is not a name that a browser should ask for.
        names.append(str(address))
    with server.listen(address, port) as listener:
        url = server.url_of(address, listener.getsockname()[1])
        if write:
            server.run(_workbench(db, names, url, team, no_browser), listener)
        else:
            say(f"The books of {utility} are at {url} (read-only). Ctrl+C stops the viewer.")
            server.run(create_app(db, names), listener)


def _workbench(db: str, names: list[str], url: str, team: Path | None, no_browser: bool) -> FastAPI:
    if team:
        workbench = create_workbench(db, Team(team), names)
        say(f"The workbench is at {url}, for the proxy alone. Ctrl+C stops it.")
        return workbench
    access = Alone()
    say_unbroken(f"The workbench is at {url}?token={access.token}")
    say("Keep that address to yourself, and this window open. Ctrl+C stops the workbench.")
    if not no_browser:
        server.open_browser(f"{url}?token={access.launch_token}")
    return create_workbench(db, access, names)
