import shutil

import pytest

from cli.web import paging
from ledger.books import Books
from ledger.reading import audit_trail
from tests.cli.web.reader import Reader

LATE_PURCHASES = 450
LISTS = [
    ("/log?kind=purchases&month=2012-04", "events"),
    ("/changes", "events"),
    ("/explain/pgcva/2012-04", "facts"),
]


@pytest.fixture(scope="module")
def busy(filed_db, tmp_path_factory):
    folder = tmp_path_factory.mktemp("busy")
    rows = (f"2012-04-15,Wells,{n + 1},1.00,INV-{n}\n" for n in range(LATE_PURCHASES))
    (folder / "wells.csv").write_text("date,source,volume_m3,cost,reference\n" + "".join(rows))
    Books(shutil.copy(filed_db, folder)).post(folder / "wells.csv", reason="Late invoices")
    return Reader(folder / "ledger.db")


def walk(page, section, label):
    positions = page.positions(section)
    assert 0 < len(positions) <= paging.ROWS_IN_A_PAGE
    if label in dict(page.links(section)):
        positions += walk(page.follow(label, section), section, label)
    return positions


@pytest.mark.parametrize(("path", "section"), LISTS)
def test_paging_either_way_meets_each_row_of_the_download_once(busy, path, section):
    page = busy(path)
    rows = page.follow("CSV", section).csv
    assert sum(row["file"] == "wells.csv" for row in rows) == LATE_PURCHASES
    ends = dict(page.links(section))
    for end, onward in (("First", "Later"), ("Latest", "Earlier")):
        start = busy(ends[end]) if end in ends else page
        assert sorted(walk(start, section, onward)) == [int(row["position"]) for row in rows]


@pytest.mark.parametrize(
    "path", ["/", "/schedule/supply", "/log", "/changes", "/explain/gpra/2012-04"]
)
def test_a_page_decodes_little_more_than_it_shows(busy, path, monkeypatch):
    decoded, decode = [], audit_trail.decode
    monkeypatch.setattr(
        audit_trail, "decode", lambda *event: decoded.append(event) or decode(*event)
    )
    busy(path)
    assert len(decoded) < 1.2 * paging.ROWS_IN_A_PAGE


def test_the_log_opens_on_its_newest_events(busy):
    page = busy("/log")
    newest = page.positions("events")[0]
    assert f"As known at position {newest} " in page.text
    assert page.positions("events") == list(range(newest, newest - 100, -1))


def test_a_page_past_either_end_leads_back(busy):
    assert "Earlier" in dict(busy("/log?after=99999").links("events"))
    assert min(busy("/log?before=0").follow("Later").positions("events")) == 1


def test_a_download_is_never_cut_short(busy, monkeypatch):
    monkeypatch.setattr(paging, "ROWS_IN_A_DOWNLOAD", 200)
    assert "more than that match. Narrow it" in busy("/log?format=csv", 400).text
    assert len(busy("/log?format=csv&after=100&before=301").csv) == 200
