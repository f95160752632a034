"""Nothing in a pack can be changed, dropped or added, though the manifest is brought into line."""

import csv
import random
import re
import shutil
from datetime import date
from decimal import Decimal
from pathlib import Path
from zipfile import ZipFile

import pytest

from ledger.api import Books
from ledger.checks.standing import RULES
from ledger.host.progress import silently
from projections.audit.pack import recheck
from projections.audit.pack.archive import write_pack
from projections.audit.pack.rechecking.pack import Files, Pack
from projections.audit.pack.rechecking.verdict import Wrong
from tests.projections.audit.packs import relist, table
from tests.terminal import DATA

PURCHASES = "date,source,volume_m3,cost,reference"
LATE = {
    "estimates": f"{PURCHASES};2024-03-31,=Late é,9000,1700.00,Accrual;"
    "2024-05-31,=Late é,9000,4100.00,Accrual",
    "dispositions": "effective,account,principal,interest,months,order;"
    "2024-05-01,GPRA,-100.00,0,2,'Quoted;2024-06-01,PGCVA,900.00,-5.00,1,MU-2023-01",
    "collections": "month,order,collected;2024-05,'Quoted,-7.00;2024-09,'Quoted,900.00",
}
AFTER_THE_YEAR = {
    "toll": "date,source,volume_m3,cost (USD),exchange_rate,note;"
    "2024-02-29,Hub Toll,0,500.00,1.35,@<b>\u202e",
    "sales": "month,throughput_m3,direct_purchase_m3;2024-08,1000000.5,700000",
}
ONE_BY_ONE = {
    "amended": f"{PURCHASES};2023-10-31,Hub Supply,1364000,227790.00,H-1041-R",
    "accrued": f"{PURCHASES};2024-01-31,Spot,100,20.00,Accrual",
    "invoiced": f"{PURCHASES};2024-01-31,Spot,100,21.00,S-1",
}


def files_of(folder, tables):
    for name, rows in tables.items():
        (folder / f"{name}.csv").write_text(rows.replace(";", "\n") + "\n", encoding="utf-8")
    return [folder / f"{name}.csv" for name in tables]


@pytest.fixture(scope="module")
def busy(tmp_path_factory):
    """The made-up sample, with something in every table."""
    folder = tmp_path_factory.mktemp("busy")
    books = Books(folder / "ledger.db")
    books.init(DATA / "made-up/books.toml")
    given = [path for path in sorted(DATA.glob("made-up/*.csv")) if path.stem != "interest"]
    books.post(
        *given, *files_of(folder, {"interest": "effective,annual_rate_percent;2023-10-01,5"})
    )
    books.close_month(through="2024-07")
    for month in ("2024-01", "2024-02", "2024-06", "2024-08"):
        books.by("-reviewer").sign_off(month, reason='Agreed, "in full"')
    posted = books.by("clerk").post(*files_of(folder, LATE), reason="+Found\nlate").positions
    books.close_month(through="2024-09")
    books.post(*files_of(folder, AFTER_THE_YEAR), correct=True, reason="\tAudit")
    for name, rows in ONE_BY_ONE.items():
        (last,) = books.post(*files_of(folder, {name: rows}), reason="Late").positions
    books.reverse(last, reason="Another's invoice")
    negated = f"{PURCHASES};2024-06-30,Spot,50,9.00,Accrual;2024-07-01,Spot,-50,-9.00,JE-1"
    accrual, _ = books.post(*files_of(folder, {"negated": negated}), reason="Late").positions
    books.reverse(accrual, reason="Never delivered")
    (folder / "order.pdf").write_bytes(b"%PDF")
    books.attach(folder / "order.pdf", to=posted[0])
    books.remove_source(posted[-1], reason="Private")
    books.accept("rider-idle", month="2024-06", reason="Billed late")
    books.by("-reviewer").sign_off("2024-01")
    books.close_year(2024)
    (folder / "trial.csv").write_text("account,debit,credit\n179-27,1.00,\n")
    tie = {"as_of": date(2024, 9, 30), "tolerance": Decimal("0.5"), "reason": "Late"}
    books.reconcile(folder / "trial.csv", record=True, **tie)
    write_pack(books.name, 2024, folder / "pack.zip", silently)
    return folder


@pytest.fixture
def pack(busy, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with ZipFile(busy / "pack.zip") as archive:
        archive.extractall("pack")
    return Path("pack")


def tables_in(pack):
    return sorted([*pack.glob("*.csv"), *pack.glob("schedules/*.csv")])


def read(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def write(path, rows):
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)


def altered(cell, chance):
    digits = [found.start() for found in re.finditer("[0-9]", cell)]
    if digits and chance.random() < 0.7:
        at = chance.choice(digits)
        return f"{cell[:at]}{(int(cell[at]) + 1) % 10}{cell[at + 1 :]}"
    return chance.choice([cell[:-1], f"-{cell}", f"{cell}0"]) if cell else "0"


def why_it_fails(**manifest):
    relist(**manifest)
    with pytest.raises(Wrong) as wrong:
        recheck.main(["pack"])
    return str(wrong.value)


def test_the_good_pack_has_something_in_every_table_and_passes(pack):
    assert all(len(read(path)) > 1 for path in tables_in(pack))
    assert "'Quoted" in [row["order"] for row in table("schedules/riders.csv")]
    assert "Every cell of its 17 tables" in recheck.main(["pack"])


def test_every_rule_that_can_find_something_in_a_closed_month_is_rechecked(pack):
    assert {row["rule"] for row in table("findings.csv")} == set(RULES) - {"far-future"}
    assert "The pack checks" in recheck.main(["pack"])


def test_any_one_altered_cell_is_found(pack):
    """One in every column of every table. The log is read once, since it does not change."""
    chance, files = random.Random(0), Files(pack, [])
    due = Pack(files)
    for path in tables_in(pack):
        rows = read(path)
        for index, column in enumerate(rows[0]):
            at = chance.randrange(1, len(rows))
            row = [*rows[at][:index], altered(rows[at][index], chance), *rows[at][index + 1 :]]
            write(path, [*rows[:at], row, *rows[at + 1 :]])
            with pytest.raises(Wrong, match=re.escape(f"{path.name}, row {at + 1}, {column}, ")):
                due.compare(files)
        assert path.name in why_it_fails()
        write(path, rows)
    relist()
    assert "The pack checks" in recheck.main(["pack"])


@pytest.mark.parametrize(
    "change",
    [
        pytest.param(lambda rows: rows[:-1], id="last row dropped"),
        pytest.param(lambda rows: [*rows, rows[-1]], id="row added"),
        pytest.param(lambda rows: [row[:-1] for row in rows], id="column dropped"),
        pytest.param(lambda rows: [[*row, ""] for row in rows], id="column added"),
        pytest.param(lambda rows: [rows[0][::-1], *rows[1:]], id="headings swapped"),
    ],
)
def test_no_row_or_column_may_be_missing_or_extra(pack, change):
    files = Files(pack, [])
    due = Pack(files)
    for path in tables_in(pack):
        write(path, change(rows := read(path)))
        with pytest.raises(Wrong, match=re.escape(f"{path.name}, row ")):
            due.compare(files)
        write(path, rows)


@pytest.mark.parametrize("name", ["schedules/gpra.csv", "documents/*order.pdf", "index.html"])
def test_no_file_may_be_missing(pack, name):
    (path,) = pack.glob(name)
    path.unlink()
    assert why_it_fails().endswith(f"{path.name} is missing.")


def test_no_file_may_be_extra_or_in_the_zip_twice(pack, busy):
    (pack / ".DS_Store").write_text("A Mac leaves this in any folder that it shows.")
    assert "The pack checks" in recheck.main(["pack"])
    (pack / ".DS_Store").unlink()
    (pack / "documents/invoice.pdf").write_text("Forged")
    assert why_it_fails().startswith("documents/invoice.pdf is no part of the pack.")
    with (
        ZipFile(shutil.copy(busy / "pack.zip", "."), "a") as archive,
        pytest.warns(UserWarning, match="Duplicate name"),
    ):
        archive.writestr("journal.csv", archive.read("journal.csv"))
    with pytest.raises(Wrong, match=r"journal\.csv is no part"):
        recheck.main(["pack.zip"])


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("index.html", "38,000.00", "38,000.01"),
        ("index.html", "principal 38,000.00", "principal 3,800.00"),
        ("index.html", "opening principal", "closing principal"),
        ("index.html", "<tr>", "<tr hidden>"),
        ("index.html", "</html>", "</html><p>The auditor agrees."),
        ("rechecking/verdict.py", "raise", "return"),
    ],
)
def test_neither_the_page_nor_the_script_may_be_altered(pack, name, old, new):
    (pack / name).write_bytes((pack / name).read_bytes().replace(old.encode(), new.encode(), 1))
    assert why_it_fails().startswith(name)


@pytest.mark.parametrize(
    "change",
    [{"utility": "Another"}, {"position": 1}, {"seal": "0" * 64}, {"utc_offsets": {}}, {"a": 1}],
)
def test_the_manifest_may_not_be_altered(pack, change):
    assert why_it_fails(**change) == f"manifest.json misstates its {next(iter(change))}."
