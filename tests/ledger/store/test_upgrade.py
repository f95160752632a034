"""Databases that 1.0.0 and 2.0.0 wrote: the sample, closed through April 2012 and repriced.

That of 2.0.0 also has September and October signed off, an accrual for June and its invoice under
another spelling, and a document attached to position 0.
"""

import gzip
from pathlib import Path

import pytest

from ledger.api import Books
from ledger.remedies import Step
from projections.audit.pack import recheck
from tests import postgres
from tests.notation import LATE, balance, connect, sql
from tests.processes import killed_at

APRIL = "--as-of 2012-04-30"


@pytest.fixture
def old(db):
    return written_in(1, db)


@pytest.fixture
def second(db):
    return written_in(2, db)


def written_in(format, db):
    name = f"format-{format}.{'sql' if '://' in db else 'db'}.gz"
    content = gzip.decompress(Path(__file__).with_name(name).read_bytes())
    if "://" in db:
        with connect(db) as connection:
            connection.execute(content.decode())
    else:
        Path(db).write_bytes(content)
    return db


def version(db):
    return sql(db, "SELECT version FROM ledger_format")[0][0]


def log(db):
    return sql(db, "SELECT * FROM ledger_events ORDER BY position")


def test_reports_and_commands_that_record_nothing_leave_the_format_alone(ledger, old):
    assert balance(ledger, "PGCVA", f"{APRIL} --restated --db {old}")[2] == "62618.61"
    for command in (
        "verify",
        "log",
        "export old.jsonl",
        "upgrade --dry-run",
        "close-month 2012-04",
    ):
        ledger(f"{command} --db", old)
    ledger("post --db", old, LATE / "repriced.csv")
    assert version(old) == 1
    assert '"format":1' in Path("old.jsonl").read_text()


@pytest.mark.parametrize("first", ["", "upgrade"])
def test_the_first_write_upgrades_and_every_old_event_and_seal_stays(ledger, old, first):
    before = log(old)
    if first:
        assert "Upgraded" in ledger("upgrade --db", old).err
        assert (version(old), log(old)) == (3, before)
    ledger("post --db", old, LATE / "may-purchases.csv", LATE / "may-sales.csv")
    ledger("close-month 2012-05 --db", old)
    assert (version(old), log(old)[: len(before)]) == (3, before)
    assert balance(ledger, "PGCVA", f"--db {old}")[2] == "54628.18"
    ledger(f"verify --seal {before[-1][-1]} --db", old)


@pytest.mark.parametrize("db", ["postgresql"], indirect=True)
def test_a_role_that_may_not_upgrade_is_told_who_can(ledger, old, postgres_server):
    sql(
        old,
        f"CREATE ROLE old_clerk LOGIN PASSWORD '{postgres.PASSWORD}'",
        "GRANT ALL ON ALL TABLES IN SCHEMA public TO old_clerk",
        "REVOKE INSERT, UPDATE, DELETE ON ledger_format FROM old_clerk",
    )
    clerk = postgres_server.url(old.rpartition("/")[2], "old_clerk")
    assert ledger("post --db", clerk, LATE / "may-sales.csv", code=1).offers(Step.UPGRADE)
    ledger("upgrade --db", old)
    ledger("post --db", clerk, LATE / "may-sales.csv")


@pytest.mark.parametrize("table", ["reversals", "definitions"])
def test_damage_that_format_1_did_not_notice_stops_its_upgrade(ledger, old, table):
    before = log(old)
    sql(old, f"DELETE FROM ledger_{table}")
    refusal = ledger("post --db", old, LATE / "may-sales.csv", code=1).err
    assert "`ledger rebuild`" in refusal or "`ledger verify`" in refusal
    assert (version(old), log(old)) == (1, before)
    ledger("rebuild --db", old)
    ledger(f"verify --seal {before[-1][-1]} --db", old)


def test_an_upgrade_that_is_killed_half_way_leaves_one_format_or_the_other(ledger, old):
    before, step = log(old), 1
    while killed_at(step, old, "upgrade", ()):
        Books(old).verify(before[-1][-1])
        assert log(old) == before
        step += 2
    assert (step > 15, version(old), log(old)) == (True, 3, before)
    Books(old).verify(before[-1][-1])


def test_the_file_of_a_fact_that_format_1_recorded_can_be_supplied(ledger, old):
    position = ledger("log --kind purchases --last 1 --format json --db", old).json[0]["position"]
    assert ledger(f"source {position} --out x --db", old, code=1).offers(Step.ATTACH)
    ledger("attach --db", old, LATE / "repriced.csv")
    assert Books(old).source(position) == (LATE / "repriced.csv").read_bytes()
    ledger("close-year 2011 --db", old)
    ledger("audit-pack --fiscal-year 2012 --out pack.zip --db", old)
    assert "The pack checks" in recheck.main(["pack.zip"])


def rules(ledger, db, options=""):
    return [row["rule"] for row in ledger(f"check --format csv {options} --db", db, code=None).csv]


@pytest.mark.parametrize("first", ["upgrade", "post"])
def test_a_double_in_format_2_is_found_before_and_after_its_upgrade(ledger, second, first):
    before = log(second)
    assert (rules(ledger, second), version(second)) == (["possible-double"], 2)
    ledger(f"{first} --db", second, *([LATE / "may-sales.csv"] if first == "post" else []))
    assert (version(second), log(second)[: len(before)]) == (3, before)
    assert rules(ledger, second) == ["possible-double"]
    assert rules(ledger, second, f"--known-at {len(before)}") == ["possible-double"]
    ledger("accept possible-double --reason 'Two deliveries' --db", second)
    assert rules(ledger, second) == []
    ledger(f"verify --seal {before[-1][-1]} --db", second)


def test_format_2_carries_on_with_its_sign_offs_and_still_packs(ledger, second):
    ledger("post --db", second, LATE / "may-purchases.csv", LATE / "may-sales.csv")
    ledger("close-month 2012-05 --db", second)
    assert balance(ledger, "PGCVA", f"--db {second}")[2] == "54628.18"
    months = ledger("schedule pgcva --from 2011-08 --to 2011-10 --format json --db", second).json
    assert [month["signed_off_by"] for month in months] == [None, "reviewer", "reviewer"]
    ledger("audit-pack --fiscal-year 2012 --out pack.zip --db", second)
    assert "The pack checks" in recheck.main(["pack.zip"])
