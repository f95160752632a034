from pathlib import Path

import pytest
from fastapi.testclient import TestClient

from cli.web import pages
from cli.web.app import create_app
from tests.cli.web.reader import EVERY_PAGE, Reader
from tests.notation import sql


@pytest.mark.parametrize(
    ("url", "status", "advice"),
    [
        ("/?as-of=yesterday", 400, "Write it as YYYY-MM-DD"),
        ("/?as-of=1999-01-01", 400, "before these books open"),
        ("/?as_of=2012-01-31", 400, 'Did you mean "as-of"?'),
        ("/?as-of=2012-01-31&as-of=2012-02-29", 400, "more than once"),
        ("/?known-at=99999", 400, "the log runs from 1 to"),
        ("/?known-at=2012-04-30", 400, "For an accounting date, set As of"),
        ("/?restated=maybe", 400, "Choose from true, false"),
        ("/?format=pdf", 400, "Choose from csv, xlsx"),
        ("/?format=csv&table=secrets", 400, "Choose from balances, trend"),
        ("/journal?from=2012-03&to=2012-01", 400, "Swap the two months"),
        ("/continuity?fiscal-year=0", 400, "from 2011 to 2012"),
        ("/log?kind=purchase", 400, 'Did you mean "purchases"?'),
        ("/log?after=-1", 400, "must be a whole number"),
        ("/log?author=a%00b", 400, "control character"),
        ("/changes?since=then", 400, "not a place in the log"),
        ("/verify?seal=abc", 400, "at least the first 16"),
        (f"/verify?seal={'0' * 16}", 409, "is not in this log"),
        ("/schedule/pgcv", 404, 'Did you mean "PGCVA"?'),
        ("/explain/pgcva/2012-05", 404, "not among the closed months"),
        ("/log/99999", 404, "the log runs from 1 to"),
        (f"/log/{'9' * 30}", 404, "must be a whole number"),
        *((path, 404, "no such page") for path in ("/a/b/c", "/docs", "/openapi.json", "/log/")),
        ("/static/missing.css", 404, "no such page"),
    ],
)
def test_a_bad_address_gets_advice(filed, url, status, advice):
    page = filed(url, status)
    assert advice in page.text
    assert "Overview at 30 April 2012" in page.follow("Start again from the overview").text


def test_the_parameter_at_fault_can_be_dropped_alone(filed):
    page = filed("/?as-of=2011-09-30&known-at=soon", 400).follow("Try it without known-at=soon")
    assert "Overview at 30 September 2011" in page.text


def test_books_that_have_gone_are_not_made_again(own_db):
    viewer = Reader(own_db)
    Path(own_db).unlink()
    for path in EVERY_PAGE:
        assert "There are no books at" in viewer(path, 503).text
    assert not Path(own_db).exists()


def test_books_too_damaged_to_read_are_still_diagnosed(own_db):
    sql(own_db, "DELETE FROM ledger_commands")
    viewer = Reader(own_db)
    assert "have the books rebuilt" in viewer("/", 503).text
    assert "ledger_commands differs" in viewer("/verify", 409).text


def test_an_altered_event_fails_verification(own_db):
    sql(
        own_db,
        "DROP TRIGGER ledger_events_no_update",
        "UPDATE ledger_events SET state = CAST('{}' AS BLOB) WHERE position = 33",
    )
    viewer = Reader(own_db)
    assert "first bad event is at position 33" in viewer("/verify", 409).text
    assert "cannot be read" in viewer("/log/33", 503).text


def test_the_password_is_never_shown(tmp_path):
    # The host is a folder with no server's socket in it.
    viewer = Reader(f"postgresql://auditor:hunter2@/books?host={tmp_path}")
    for path in ("/", "/verify"):
        assert "hunter2" not in viewer(path, 503).html


def test_an_unforeseen_error_gets_advice_without_its_details(filed_db, monkeypatch):
    def fail(*arguments):
        raise RuntimeError("hunter2")

    monkeypatch.setattr(pages, "overview", fail)
    client = TestClient(
        create_app(str(filed_db)), base_url="http://localhost", raise_server_exceptions=False
    )
    response = client.get("/")
    assert response.status_code == 503
    assert "Verify the books" in response.text
    assert "hunter2" not in response.text
    assert "content-security-policy" in response.headers
