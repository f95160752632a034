"""A page of a SQLite file is zeroed, and the cures that `verify` names are followed."""

import random
from hashlib import sha256
from pathlib import Path

import pytest

from ledger.api import Books
from ledger.remedies import Step
from tests.notation import sql

PAGE = 4096
INVOICE = random.Random(0).randbytes(5 * PAGE)


def zero(page):
    with Path("ledger.db").open("r+b") as file:
        file.seek((page - 1) * PAGE)
        file.write(bytes(PAGE))


@pytest.fixture
def attached(sample):
    Path("invoice.pdf").write_bytes(INVOICE)
    sample("attach invoice.pdf --to 30")
    return sample


@pytest.mark.parametrize("offset", [PAGE, 3 * PAGE])
@pytest.mark.parametrize(
    "cure", ["attach invoice.pdf", f"remove-source {sha256(INVOICE).hexdigest()} --reason Lost"]
)
def test_inside_a_document(attached, offset, cure):
    zero(Path("ledger.db").read_bytes().index(INVOICE[offset : offset + 16]) // PAGE + 1)
    assert attached("verify", code=1).offers(Step.REBUILD)
    damaged = Path("ledger.db").read_bytes()
    attached("rebuild --dry-run")
    assert Path("ledger.db").read_bytes() == damaged
    attached("rebuild")
    assert f"`ledger {cure.split()[0]} " in attached("verify", code=1).err
    attached(cure)
    attached("export books.jsonl")
    assert Books("ledger.db").verify().documents == (6 if cure.startswith("attach") else 5)


@pytest.mark.parametrize("name", ["ledger_bookings", "sqlite_autoindex_ledger_documents_1"])
def test_elsewhere_outside_the_log_no_document_is_lost(attached, name):
    sound = Books("ledger.db").verify()
    zero(sql("ledger.db", f"SELECT rootpage FROM sqlite_master WHERE name = '{name}'")[0][0])
    assert attached("verify", code=1).offers(Step.REBUILD)
    attached("rebuild")
    assert Books("ledger.db").verify() == sound
