import shutil
from datetime import datetime
from itertools import count

import pytest
from fastapi.responses import HTMLResponse

from cli.web import markup
from ledger.books import Books
from ledger.sample import build_sample
from ledger.store import database
from tests import postgres
from tests.cli.web.jargon import jargon_in
from tests.notation import Desk
from tests.terminal import DATA, Terminal

_database_numbers = count(1)


@pytest.fixture
def ledger(tmp_path, monkeypatch, capsys):
    """Runs `ledger` commands in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("LEDGER_DB", raising=False)
    monkeypatch.setenv("COLUMNS", "80")
    return Terminal(monkeypatch, capsys)


@pytest.fixture
def desk(ledger, tmp_path):
    """Empty books from January 2020, with a price of 0.20 and interest at 12%."""
    return Desk(ledger, tmp_path).open()


@pytest.fixture(scope="session")
def _built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("samples")
    build_sample(folder)
    made_up = Books(folder / "made-up.db")
    made_up.init(DATA / "made-up/books.toml")
    made_up.post(*sorted(DATA.glob("made-up/*.csv")))
    made_up.close_month(through="2024-09")
    return folder


@pytest.fixture
def sample(ledger, _built, tmp_path):
    """`ledger`, with the real sample closed through April 2012 in ledger.db."""
    shutil.copy(_built / "ledger.db", tmp_path)
    return ledger


@pytest.fixture
def made_up(ledger, _built, tmp_path):
    """`ledger`, with the made-up sample closed through September 2024 in ledger.db."""
    shutil.copy(_built / "made-up.db", tmp_path / "ledger.db")
    return ledger


@pytest.fixture
def set_clock(monkeypatch):
    def set_to(text):
        monkeypatch.setattr(database, "now", lambda connection: datetime.fromisoformat(text))

    return set_to


@pytest.fixture(scope="session")
def postgres_server():
    with postgres.server() as server:
        yield server


@pytest.fixture
def postgres_url(postgres_server):
    name = f"books_{next(_database_numbers)}"
    yield postgres_server.create_database(name)
    postgres_server.drop_database(name)  # Far quicker now than once its files are on the disk.


@pytest.fixture(params=["sqlite", "postgresql"])
def db(request, tmp_path):
    """An empty database of each kind."""
    if request.param == "sqlite":
        return str(tmp_path / "books.db")
    return request.getfixturevalue("postgres_url")


@pytest.fixture
def log_in(monkeypatch):
    """On SQLite, the author is the process's login."""
    return lambda name: monkeypatch.setenv("LOGNAME", name)


@pytest.fixture(autouse=True)
def _no_page_shows_jargon(monkeypatch):
    """Every page that a test draws in this process is read for flags, commands and keys."""
    drawn = []

    def response(page, status):
        drawn.append(page)
        return HTMLResponse(page, status)

    monkeypatch.setattr(markup, "HTMLResponse", response)
    yield
    assert {line for page in set(drawn) for line in jargon_in(page)} == set()
