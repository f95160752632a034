import ast
import base64
import gzip
import json
import shutil
import sys
from hashlib import sha256
from pathlib import Path

import pytest

from ledger.accounts.documents import DocumentAttached
from ledger.api import Books
from ledger.bookkeeping.documents import read_files
from ledger.host.progress import silently
from ledger.model.months import Month
from projections.audit.pack import recheck
from projections.audit.pack.archive import write_pack
from tests.notation import sql
from tests.projections.audit.packs import relist, run, table, unpacked
from tests.terminal import ROOT, SAMPLE


@pytest.fixture(scope="module")
def audited(_built, tmp_path_factory):
    """A folder with the real sample, corrected and closed for 2011, and its pack."""
    folder = tmp_path_factory.mktemp("audited")
    toll, invoice = folder / "toll.csv", folder / "in voice?.pdf"
    toll.write_text("date,source,volume_m3,cost\n2011-08-31,<b>Toll</b>,0,9000.00\n")
    invoice.write_bytes(b"%PDF")
    books = Books(shutil.copy(_built / "ledger.db", folder))
    (position,) = books.by("clerk").post(toll, reason="=Found in the audit").positions
    books.attach(invoice, to=position)
    for month in ("2011-07", "2011-08"):
        books.by("controller").sign_off(month)
    books.by("treasurer").close_year(2011)
    write_pack(books.name, 2011, folder / "pack.zip", silently)
    return folder


@pytest.fixture
def pack(audited, ledger):
    for name in ("ledger.db", "pack.zip"):
        shutil.copy(audited / name, ".")
    shutil.unpack_archive("pack.zip", "pack")
    return Path("pack")


def test_the_script_passes_on_the_real_sample_in_both_its_years(pack, ledger):
    seal = ledger("verify --format json").json["seal"]
    assert run()[0] == run("pack.zip", seal[:16])[0] == 0
    assert seal in run()[1]
    assert run("f" * 16)[0] == 1
    unpacked(ledger, 2012)
    assert run()[0] == 0


def test_the_script_passes_on_the_sample_with_every_kind_of_account(made_up):
    unpacked(made_up, 2024)
    assert "at 12 month ends" in run()[1]


def test_the_pack_holds_the_years_work_and_says_who_did_it(pack):
    held = {path.name[17:]: path.read_bytes() for path in (pack / "documents").iterdir()}
    assert held["purchases.csv"] == (SAMPLE / "purchases.csv").read_bytes()
    assert held["in_voice_.pdf"] == b"%PDF"
    (correction,) = table("corrections.csv")
    assert (correction["author"], correction["reason"]) == ("clerk", "'=Found in the audit")
    assert [row["state"] for row in table("sign-offs.csv")] == ["stands", "stands", "none"]
    lines = {row["Journal_ID"]: row for row in table("journal.csv")}
    # August's entries were made before the toll was posted, and nobody signed off those facts.
    approvers = [lines[n]["Approved_By"] for n in ("201107-001", "201108-001", "YE2011-001")]
    assert approvers == ["controller", "", "controller"]
    assert lines["YE2011-001"]["Entered_By"] == "treasurer"
    assert lines["YE2011-001"]["Business_Unit_Code"] == "Natural Resource Gas Limi"
    assert lines["YR2011-001"]["Reversal_Journal_ID"] == "YE2011-001"
    page = (pack / "index.html").read_text()
    assert ("<b>" in page, "http" in page.replace("http-equiv", "")) == (False, False)


@pytest.mark.parametrize(
    ("name", "old", "new", "why"),
    [
        ("continuity.csv", "-26158.45", "-26158.46", "row 2, audited_principal"),
        ("schedules/pgcva.csv", "-17158.92", "-17158.93", "row 4, principal"),
        ("continuity.csv", "-71377.22", "-71377.23", "row 2, audited_balance"),
        ("schedules/pgcva.csv", "-12520.16", "-12520.17", "row 2, variance"),
        ("schedules/pgcva.csv", "1680108", "1680109", "row 2, volume_m3"),
        ("journal.csv", ",623,", ",999,", "GL_Account_Number"),
        ("journal.csv", "8999.53", "8999.54", "Amount"),
        ("books.jsonl", "9000.00", "900.00", "chain breaks"),
        ("books.jsonl", base64.b64encode(b"%PDF").decode(), "QUJD", "was altered"),
        ("documents/*toll.csv", "9000.00", "900.00", "not the file that the log names"),
    ],
)
def test_the_script_fails_on_an_altered_amount_or_document(pack, name, old, new, why):
    (path,) = pack.glob(name)
    path.write_bytes(path.read_bytes().replace(old.encode(), new.encode()))
    assert run() == (
        1,
        f"The pack does NOT check. {path.relative_to(pack)} is not the file that the "
        "manifest lists.\n",
    )
    relist()
    code, said = run()
    assert (code, why in said) == (1, True)


@pytest.mark.parametrize(("old", "why"), [("9000.00", "audited at"), ("-12520.16", "close of")])
def test_the_script_recomputes_though_every_hash_was_forged(pack, old, why):
    header, *rows = map(json.loads, (pack / "books.jsonl").read_text().splitlines())
    seal = "0" * 64
    for row in rows:
        row["state"] = row["state"].replace(f'"{old}"', '"1.00"')
        hashed = [seal, *(str(value or "") for value in list(row.values())[:6])]
        seal = row["hash"] = sha256("\n".join(hashed).encode()).hexdigest()
    (pack / "books.jsonl").write_text("\n".join(map(json.dumps, [header | {"seal": seal}, *rows])))
    relist(seal=seal)
    code, said = run()
    assert (code, why in said) == (1, True)


def test_the_script_needs_only_the_standard_library(pack):
    nodes = [node for path in pack.rglob("*.py") for node in ast.walk(ast.parse(path.read_bytes()))]
    imports = [n.module for n in nodes if isinstance(n, ast.ImportFrom) and not n.level]
    imports += [a.name for n in nodes if isinstance(n, ast.Import) for a in n.names]
    assert {name.split(".")[0] for name in imports} - sys.stdlib_module_names == {"rechecking"}


def test_the_script_says_so_where_python_has_no_time_zones(pack, monkeypatch):
    monkeypatch.setenv("PYTHONTZPATH", "")
    code, said = run(isolated=False)
    assert (code, "does not know the time zone 'America/Toronto'" in said) == (0, True)


def test_the_script_takes_the_file_of_seals_that_a_close_gave(pack):
    closes = Books("ledger.db").verify().closes
    lines = [f"Seal of {month}: {closes[month][1]}\r\n" for month in ("2011-08", "2011-09")]
    Path("pack/seal-2011-09.txt").write_bytes("".join(lines).encode())
    code, said = run("pack/seal-2011-09.txt")
    assert (code, f"stands at position {closes['2011-09'][0]}." in said) == (0, True)
    Path("pack/seal-2011-09.txt").unlink()
    Path("wide.txt").write_text("".join(lines), "utf-16")
    assert run("wide.txt", "pack.zip", "".join(lines * 3))[0] == 0
    for wrong, why in (
        (f"{lines[0]}Seal of 2011-09: {'0' * 64}", "is not in this log"),
        (f"{lines[0]}Seal of 2011-09:", "or a file of seals"),
        ("", "or a file of seals"),
    ):
        Path("wrong.txt").write_text(wrong)
        code, said = run("wrong.txt")
        assert (code, why in said) == (1, True)


def test_a_new_price_for_the_next_years_first_month_explains_the_adjusting_entry(sample):
    header = "effective,reference_price,gpra_rate,system_gas_fee,ufg_percent"
    Path("price.csv").write_text(f"{header}\n2011-10-01,0.216383,-0.004428,0.000363,0.0\n")
    Path("fee.csv").write_text("effective,order,system_gas_fee\n2011-11-01,EB-1,0.0004\n")
    sample("post price.csv --correct --reason Misread")
    sample("post fee.csv --reason Missed")
    sample("close-year 2011")
    pack = unpacked(sample, 2011)
    assert {row["Amount"] for row in table("journal.csv") if row["Source"] == "close-year"} == {
        "13332.15"
    }
    listed = sorted((row["kind"], row["month"], row["reason"]) for row in table("corrections.csv"))
    assert listed == [("rates", "2011-10", "Misread"), ("reversal", "2011-10", "Misread")]
    (held,) = pack.glob("documents/*-price.csv")
    assert held.read_bytes() == Path("price.csv").read_bytes()
    assert run()[0] == 0


def test_a_correction_of_an_earlier_year_explains_the_adjusting_entry(desk):
    months = list(Month("2020-01").through(Month("2021-03")))
    purchases = ";".join(f"{month}-15,A,1000,200.00" for month in months)
    desk.post(purchases=purchases, sales=";".join(f"{month},1000,0" for month in months))
    desk.ledger("close-month --through 2021-03")
    desk.post("--reason Forgotten", purchases="2020-02-20,Toll,0,500.00")
    desk.ledger("close-year 2021")
    unpacked(desk.ledger, 2021)
    assert [(row["month"], row["reason"]) for row in table("corrections.csv")] == [
        ("2020-02", "Forgotten")
    ]
    assert run()[0] == 0


def test_books_with_a_file_attached_to_position_0_are_packed(sample):
    Path("stray.pdf").write_bytes(b"%PDF")
    files, contents = read_files([Path("stray.pdf")])
    with Books("ledger.db")._writing(dry_run=False) as transaction:  # As release 2.0 could.
        fields = {"name": "stray.pdf", "sha256": files[0].sha256, "to": 0}
        transaction.record(transaction.state.calendar.trigger(DocumentAttached, **fields))
        transaction.complete("attach", "", files, contents)
    unpacked(sample, 2011)
    assert "stray.pdf" not in [row["file"] for row in table("documents.csv")]
    assert run()[0] == 0


def test_the_pack_of_format_2_books_says_that_it_lists_no_possible_doubles(ledger):
    ledger("restore", ROOT / "tests/ledger/store/format-2.jsonl")
    assert "no possible doubles" in (unpacked(ledger, 2024) / "index.html").read_text("utf-8")
    assert "The pack checks" in recheck.main(["pack"])


def test_books_that_are_still_in_format_1_are_packed(ledger):
    old = (ROOT / "tests/ledger/store/format-1.db.gz").read_bytes()
    Path("ledger.db").write_bytes(gzip.decompress(old))
    for year in (2011, 2012):
        unpacked(ledger, year)
        assert "The pack checks" in recheck.main(["pack"])


def test_no_pack_is_made_of_books_that_do_not_verify_or_of_a_year_they_lack(sample):
    assert (
        "No month of fiscal 2013" in sample("audit-pack --fiscal-year 2013 --out p.zip", code=1).err
    )
    sql("ledger.db", "UPDATE ledger_bookings SET amount = '1.00'")
    sample("audit-pack --fiscal-year 2011 --out p.zip", code=1)
    assert not list(Path().glob("*p.zip*"))
