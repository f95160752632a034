import getpass
import hashlib
from datetime import date
from decimal import Decimal

import openpyxl
import pytest

from ledger.books import Books
from ledger.errors import Refusal
from ledger.model.gl_mapping import GlMapping, MappedAccount
from ledger.reading import audit_trail
from ledger.sample import build_sample
from projections.audit.event import event
from projections.render.plain import to_json
from tests.terminal import DATA


@pytest.fixture(scope="module")
def workbook(tmp_path_factory):
    path = tmp_path_factory.mktemp("event") / "repriced.xlsx"
    sheets = openpyxl.Workbook()
    sheets.active.title = "October"
    sheets.active.append(["date", "source", "volume_m3", "cost"])
    sheets.active.append(["2011-10-31", "Local Production (A)", 292170, "88001.60"])
    sheets.save(path)
    return path


@pytest.fixture(scope="module")
def books(workbook):
    books, _ = build_sample(workbook.parent)
    books.post(workbook, correct=True, reason="Repriced")
    return books


@pytest.fixture
def view(books):
    with books.read() as view:
        yield view


def first(view, kind):
    return next(audit_trail.find(view, audit_trail.Filter(kinds=[kind])))


def items(report, key="value"):
    return {row["item"]: row[key] for table in report.tables[:2] for row in table.rows}


def relations(report):
    return {row["relation"]: row["position"] for row in report.tables[2].rows}


def test_a_fact_shows_what_it_says_and_where_it_came_from(view, workbook):
    shown = items(event(view, first(view, "reversal").event.replaced_by))
    expected = {
        "date": date(2011, 10, 31),
        "cost": Decimal("88001.60"),
        "author": getpass.getuser(),
        "reason": "Repriced",
        "file": "repriced.xlsx",
        "sheet": "October",
        "row": 2,
        "file_sha256": hashlib.sha256(workbook.read_bytes()).hexdigest(),
    }
    assert {item: shown[item] for item in expected} == expected


def test_the_three_events_of_a_correction_name_each_other(view):
    reversal = first(view, "reversal")
    old, new = reversal.event.reverses, reversal.event.replaced_by
    assert relations(event(view, old)) == {"Reversed at": reversal.position, "Replaced by": new}
    assert relations(event(view, new)) == {"Replaces": old}
    assert relations(event(view, reversal.position)) == {"Reverses": old, "In its place": new}
    assert (len(event(view, old).warnings), len(event(view, new).warnings)) == (1, 0)


def test_a_correction_is_unknown_before_it_was_posted(view):
    reversal = first(view, "reversal")
    earlier = view.at(view.closes["2012-04"].position)
    assert relations(event(earlier, reversal.event.reverses)) == {}
    with pytest.raises(Refusal, match="There is no position"):
        event(earlier, reversal.position)


def test_a_booked_amount_shows_its_working_in_its_own_unit(view):
    variance = items(event(view, first(view, "variance").position), "reading")
    assert variance["working"].endswith("0.210990 − 0.218442) × 1,680,108 m³ = -12,520.16")
    inventory = items(event(view, first(view, "inventory").position), "reading")
    assert inventory["amount"] == "1,262,201 m³"


def test_every_kind_of_event_has_fields_and_its_hash(tmp_path):
    books = Books(tmp_path / "made-up.db")
    books.init(DATA / "made-up" / "books.toml")
    books.post(
        *sorted((DATA / "made-up").glob("*.csv")), sheets={"sales.csv": "sales"}, remember=True
    )
    books.close_month(through="2024-09")
    (future := tmp_path / "rate.csv").write_text("effective,annual_rate_percent\n2102-01-01,5\n")
    books.post(future)
    (twice := tmp_path / "twice.csv").write_text("date,proceeding,amount" + "\n2024-10-09,X,5" * 2)
    books.post(twice)
    (credit := tmp_path / "credit.csv").write_text("date,proceeding,amount\n2024-10-10,X,-5")
    books.post(credit)
    books.accept("far-future", reason="Far-sighted")
    (trial := tmp_path / "trial.csv").write_text("account,debit,credit\n179-27,1.00,\n")
    books.reconcile(trial, as_of=date(2024, 9, 30), record=True, reason="Late")
    books.by("reviewer").sign_off("2024-09")
    books.close_year(2024)
    books.remember_mapping(GlMapping("xero", (MappedAccount("623", "5020"),)))
    books.set_policy(keeps_files=False)
    books.remove_source(1, reason="Private")
    books.attach(DATA / "made-up" / "books.toml")
    with books.read() as view:
        examples = {
            found.event.kind: found for found in audit_trail.find(view, audit_trail.Filter())
        }
        assert set(examples) == set(audit_trail.KINDS) - {"reversal"}
        for recorded in examples.values():
            report = event(view, recorded.position)
            assert report.rows
            assert recorded.hash in to_json(report)
