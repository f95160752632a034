"""Every writer, run in a process of its own that may be killed before any database step."""

import os
import re
import signal
import sys
import tempfile
from datetime import date
from itertools import count

from fastapi.testclient import TestClient

from cli.web.workbench.access import Alone
from cli.web.workbench.app import create_workbench
from ledger.api import Books, Refusal
from ledger.errors import StorageFailure
from tests.cli.web.workbench.clerk import Clerk
from tests.processes import at_each_step, context, run_all

DONE, REFUSED, KILLED = 0, 3, -signal.SIGKILL
_BOTH_COUNT = re.compile(r'type="radio" [^>]* value="(keeps \d+)"')
context.set_forkserver_preload(
    [__name__, "psycopg", "sqlalchemy.dialects.postgresql", "ledger.intake.by_words.batches"]
)


def by_api(db, method, *arguments, author="", **options):
    books = Books(db).by(author) if author else Books(db)
    getattr(books, method)(*arguments, **options)


def tie(db, file):
    Books(db).reconcile(file, as_of=date(2019, 12, 31), record=True, reason="Soak")


def in_the_browser(db, path, *files, **values):
    """It confirms again for as long as another writer makes its preview stale.

    Random invoices of one day can be alike, and it answers that both count.
    """
    with TestClient(create_workbench(db, door := Alone()), base_url="http://127.0.0.1") as client:
        client.get(f"/static/icon.svg?token={door.token}")
        page = Clerk(client)(path).preview(*files, **values)
        while 'value="confirm"' in page.html or _BOTH_COUNT.search(page.html):
            if answers := _BOTH_COUNT.findall(page.html):
                page = page.preview(answer=[*page.form[1].get("answer", []), *answers])
            else:
                page = page.confirm(reason="Soak", prior_period="on", doubles="on")
        assert "unexpectedly" not in page.text
        if ": done" not in page.text:
            raise Refusal(page.text)


def together(db, runs, scratch):
    """Each run is a call and the step before which it dies, if any. Returns how each ended."""
    barrier = context.Barrier(len(runs))
    ends = run_all([(_run, barrier, db, scratch, *run) for run in runs])
    assert set(ends) <= {DONE, REFUSED, KILLED}, ends
    return ends


def _run(barrier, db, scratch, call, last_step):
    steps = count(1)

    def step(*about):
        if next(steps) == last_step:
            os.kill(os.getpid(), signal.SIGKILL)

    tempfile.tempdir = str(scratch)  # A killed workbench leaves its uploads.
    at_each_step(db, step)
    barrier.wait()
    try:
        call.func(db, *call.args, **call.keywords)
    except Refusal as refusal:
        if isinstance(refusal, StorageFailure) and "already holds books" not in str(refusal):
            raise
        sys.exit(REFUSED)
