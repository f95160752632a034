"""What differs on Windows, simulated."""

import errno
import mimetypes
import os
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
import typer.core
from fastapi.testclient import TestClient

from cli.web.app import create_app
from ledger.host import shell
from tests.notation import HEADERS, SETTINGS


@pytest.fixture
def windows(monkeypatch):
    monkeypatch.setattr(typer.core, "os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    monkeypatch.setattr(shell, "ON_WINDOWS", True)


def write_purchases(*names):
    for day, name in enumerate(names, 1):
        Path(name).write_text(f"{HEADERS['purchases']}\n2020-01-{day:02},A,1000,200.00\n")


@pytest.mark.parametrize(
    ("typed", "posted"),
    [
        ("may[1].csv", ["may[1].csv"]),
        ("may?.csv", ["may1.csv", "may2.csv"]),
        ("may[1]*", ["may[1].csv"]),
        ("$NAME.csv", ["$NAME.csv"]),
        ("~/may2.csv", ["may2.csv"]),
    ],
)
def test_only_a_file_pattern_is_expanded(desk, windows, monkeypatch, tmp_path, typed, posted):
    monkeypatch.setenv("NAME", "may1")
    monkeypatch.setenv("HOME", str(tmp_path))
    write_purchases("may[1].csv", "may1.csv", "may2.csv", "$NAME.csv")
    assert [row["file"] for row in desk.ledger("post --format csv", typed).csv] == posted


@pytest.mark.parametrize("typed", ["may[1].csv", "june*.csv"])
def test_a_missing_file_is_not_swapped_for_another(desk, windows, typed):
    write_purchases("may1.csv")
    assert typed in desk.ledger("post", typed, code=1).err


@pytest.mark.parametrize("reason", ["Paid $NAME", "*.csv", "~"])
def test_a_reason_is_kept_as_typed(desk, windows, monkeypatch, reason):
    monkeypatch.setenv("NAME", "Dawn")
    write_purchases("may.csv")
    desk.ledger("post may.csv --reason", reason)
    assert desk.ledger("log --last 1 --format json").json[0]["reason"] == reason


def test_a_pattern_for_one_file_must_match_only_one(ledger, windows):
    Path("a.toml").write_text(SETTINGS)
    ledger("init *.toml --dry-run")
    Path("b.toml").write_text(SETTINGS)
    assert "matches 2 files" in ledger("init *.toml", code=2).err


def test_a_pattern_that_the_shell_left_alone_is_left_alone(desk):
    write_purchases("may1.csv")
    assert "may*.csv: there is no such file" in desk.ledger("post may*.csv", code=1).err


def test_a_printed_command_has_the_quotes_that_windows_reads(ledger, windows):
    assert 'ledger post "my may.xlsx" --dry-run' in ledger("template 'my may.xlsx'").err
    assert 'cd "my books"' in ledger("demo 'my books'").err


@pytest.mark.parametrize(
    ("argument", "posix", "for_windows"),
    [
        ("may.csv", "may.csv", "may.csv"),
        (r"C:\books\may.csv", r"'C:\books\may.csv'", r"C:\books\may.csv"),
        ("R&D", "'R&D'", '"R&D"'),
        ('6" pipe', "'6\" pipe'", '"6"" pipe"'),
        ("my books\\", "'my books\\'", '"my books\\\\"'),
        ("", "''", '""'),
    ],
)
def test_an_argument_is_quoted_for_the_users_shell(monkeypatch, argument, posix, for_windows):
    assert shell.quoted(argument) == posix
    monkeypatch.setattr(shell, "ON_WINDOWS", True)
    assert shell.quoted(argument) == for_windows


@pytest.mark.parametrize(("arguments", "code"), [("--help", 0), ("--gpra-rate x", 2)])
def test_help_and_usage_fit_an_old_code_page(arguments, code):
    run = subprocess.run(
        [Path(sys.executable).with_name("ledger"), "qram", *arguments.split()],
        env=os.environ | {"PYTHONIOENCODING": "cp437"},
        capture_output=True,
    )
    assert run.returncode == code
    assert b"m3" in run.stdout + run.stderr


@pytest.mark.parametrize(
    ("name", "media_type"), [("viewer.css", "text/css"), ("icon.svg", "image/svg+xml")]
)
def test_the_registry_does_not_decide_a_static_files_type(name, media_type):
    mimetypes.add_type("text/plain", Path(name).suffix)
    try:
        client = TestClient(create_app("ledger.db"), base_url="http://localhost")
        assert client.get(f"/static/{name}").headers["content-type"].startswith(media_type)
    finally:
        mimetypes.add_type(media_type, Path(name).suffix)


def hold_open(monkeypatch, name):
    """As Excel does: others may read the file, but neither write nor replace it."""
    Path(name).write_text("old")
    real_open, real_replace = Path.open, Path.replace

    def refuse(path):
        if Path(path).name == name:
            raise PermissionError(errno.EACCES, "Permission denied", str(path))

    def guarded_open(path, mode="r", *rest, **options):
        if mode not in ("r", "rb"):
            refuse(path)
        return real_open(path, mode, *rest, **options)

    monkeypatch.setattr(Path, "open", guarded_open)
    monkeypatch.setattr(Path, "replace", lambda old, new: refuse(new) or real_replace(old, new))


def test_a_file_that_excel_holds_is_kept_and_the_cure_named(sample, monkeypatch):
    hold_open(monkeypatch, "a.xlsx")
    assert "open in Excel" in sample("balances --out a.xlsx", code=1).err
    assert Path("a.xlsx").read_text() == "old"
    assert sorted(path.name for path in Path().iterdir()) == ["a.xlsx", "ledger.db"]


def test_xeros_files_are_replaced_together_or_not_at_all(desk, monkeypatch):
    costs = ";".join(f"2020-01-15,EB-{number},1.00" for number in range(150))
    desk.close("2020-01", expenses=costs)
    Path("map.csv").write_text("account_number,gl_account\n179-21,2350\n130,5610\n")
    hold_open(monkeypatch, "xero-2.csv")
    refused = desk.ledger("journal --format xero --mapping map.csv --out xero.csv", code=1)
    assert "xero-2.csv" in refused.err
    assert not Path("xero-1.csv").exists()
