"""Real processes on the same books: many at once, or one that is killed."""

import multiprocessing
import os
import resource
import signal
import sqlite3
from contextlib import suppress
from itertools import count
from pathlib import Path

from sqlalchemy import Engine, event

from ledger.api import Books, Refusal

# Forking a server that has done the imports makes a process cost milliseconds.
context = multiprocessing.get_context("forkserver")
context.set_forkserver_preload(
    [__name__, "ledger.intake.by_words.batches", "psycopg", "sqlalchemy.dialects.postgresql"]
)


def at_once(db, calls):
    """Start every (method, arguments) together, and return the exit codes."""
    barrier = context.Barrier(len(calls))
    return run_all([(_call_after, barrier, db, *call) for call in calls])


def killed_at(step, db, method, arguments):
    """Whether the process was killed, just before its database step of this number."""
    (code,) = run_all([(_call_until, step, db, method, arguments)])
    assert code in (0, -signal.SIGKILL)
    return code != 0


def refusal_when(handicap, db, method, arguments):
    """What the command says when `handicap` has been applied to its process."""
    receiver, sender = context.Pipe(duplex=False)
    assert run_all([(_call_with, handicap, sender, db, method, arguments)]) == [0]
    return receiver.recv()


def files_cannot_grow(db):
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    size = Path(db).stat().st_size
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


def two_gigabytes(db):
    resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9, 2 * 10**9))


def without_privilege(db):
    """Root may write to a read-only file, so rehearse to load the code, then stop being root."""
    if os.geteuid() == 0:
        Books(db).close_month(through="2011-07", dry_run=True)
        os.setuid(65534)


def run_all(jobs):
    """Each job is a function and its arguments. Returns the exit codes."""
    processes = [context.Process(target=target, args=arguments) for target, *arguments in jobs]
    for process in processes:
        process.start()
    for process in processes:
        process.join()
    return [process.exitcode for process in processes]


def at_each_step(db, listener):
    """Call `listener` before each statement and commit of this process, and after the last."""

    def write_early(connection, _):
        if "://" not in db:  # Half-done work must reach the file, as in a big post.
            with suppress(sqlite3.OperationalError):  # A reader may meet a killed writer's journal.
                connection.execute("PRAGMA cache_size = 1")

    event.listen(Engine, "connect", write_early)
    for moment in ("before_cursor_execute", "commit", "engine_disposed"):
        event.listen(Engine, moment, listener)


def _call_after(barrier, db, method, arguments):
    barrier.wait()
    getattr(Books(db), method)(*arguments)


def _call_until(step, db, method, arguments):
    steps, reads = count(1), count()

    def die_on_time(*about):
        # A kill between two reads leaves what one at the next write does, so few are tried.
        is_read = len(about) > 2 and about[2].lstrip().startswith(("SELECT", "PRAGMA"))
        if not (is_read and next(reads) % 4) and next(steps) == step:
            os.kill(os.getpid(), signal.SIGKILL)

    at_each_step(db, die_on_time)
    getattr(Books(db), method)(*arguments)


def _call_with(handicap, sender, db, method, arguments):
    handicap(db)
    try:
        getattr(Books(db), method)(*arguments)
    except Refusal as refusal:
        sender.send(str(refusal))
    else:
        sender.send("")
