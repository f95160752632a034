import json
from hashlib import sha256
from pathlib import Path

import pytest

from ledger.api import Books, Refusal
from ledger.intake import limits
from ledger.remedies import Step
from tests.notation import LATE, sample_books, sql
from tests.terminal import SAMPLE

PURCHASES = (SAMPLE / "purchases.csv").read_bytes()
DIGEST = sha256(PURCHASES).hexdigest()
INVOICE = b"%PDF-1.4 the invoice of a private person \x00\xff"


def a_purchase(ledger, options=""):
    return ledger(f"log --kind purchases --format json {options}").json[0]["position"]


def states(ledger, options=""):
    return {row["file"]: row["state"] for row in ledger(f"source --format csv {options}").csv}


def test_a_fact_gives_back_its_file_byte_for_byte_also_after_a_restore(ledger, db):
    sample_books("first.db").export("books.jsonl")
    ledger("restore books.jsonl --db", db)
    ledger(f"source {a_purchase(ledger, f'--db {db}')} --out back.csv --db", db)
    assert Path("back.csv").read_bytes() == PURCHASES
    assert Books(db).source(DIGEST[:16]) == PURCHASES
    assert Books(db).source(1) == (SAMPLE / "books.toml").read_bytes()
    assert Books(db).verify().documents == 5


def test_a_file_is_kept_once_however_many_facts_and_commands_name_it(sample):
    Path("invoice.pdf").write_bytes(INVOICE)
    first = a_purchase(sample)
    for position in (first, first + 1):
        sample(f"attach invoice.pdf --to {position}")
    assert "Nothing new" in sample(f"attach invoice.pdf --to {first}").err
    assert sql("ledger.db", "SELECT count(*) FROM ledger_documents") == [(6,)]
    assert states(sample, first) == {"purchases.csv": "kept", "invoice.pdf": "kept"}
    assert states(sample, first + 2) == {"purchases.csv": "kept"}
    assert Books("ledger.db").source(first) == PURCHASES
    assert Books("ledger.db").source(sha256(INVOICE).hexdigest()) == INVOICE


def test_a_file_that_no_command_read_needs_a_fact_to_belong_to(sample):
    Path("purchases.csv").write_bytes(PURCHASES + b"\n")
    assert sample("attach purchases.csv", code=1).offers(Step.NAME_FACT)
    assert "not a posted fact" in sample("attach purchases.csv --to 1", code=1).err
    assert "came from no file" in sample("source 157 --out x", code=1).err
    assert "neither a position" in sample("source zzz --out x", code=1).err


@pytest.mark.parametrize("how", ["--hash-only", "policy", "size"])
def test_only_the_hash_is_kept_when_asked_or_above_the_limit(sample, monkeypatch, how):
    if how == "policy":
        sample("policy --no-keep-files")
    with monkeypatch.context() as patch:
        if how == "size":
            patch.setattr(limits, "KEPT_BYTES", 10)
        result = sample(f"post {how * how.startswith('-')}", LATE / "may-sales.csv")
    assert ("Only the hash" in result.err) == (how == "size")
    assert states(sample)["may-sales.csv"] == "hash only"
    sample("verify")
    sample("attach", LATE / "may-sales.csv")
    assert states(sample)["may-sales.csv"] == "kept"
    sample("verify")


def test_a_removed_file_leaves_its_hash_and_reason_and_no_byte_of_itself(sample):
    private = b"month,throughput_m3,direct_purchase_m3,Salaries\n2012-05,9,1,Very private\n"
    Path("sales.csv").write_bytes(private)
    position = Books("ledger.db").post("sales.csv", columns={"Salaries": "ignore"}).positions[0]
    assert b"Very private" in Path("ledger.db").read_bytes()
    sample(f"remove-source {position} --reason ' '", code=1)
    sample(f"remove-source {position} --reason 'Holds salaries'")
    assert b"Very private" not in Path("ledger.db").read_bytes()
    refusal = sample(f"source {position} --out x.csv", code=1).err
    assert "Holds salaries" in refusal
    assert sha256(private).hexdigest() in refusal
    sample("post sales.csv --column Salaries=ignore", LATE / "may-purchases.csv")
    sample("export books.jsonl")
    sample("restore books.jsonl --db copy.db")
    assert b"Very private" not in Path("copy.db").read_bytes()
    sample("verify --db copy.db")


@pytest.mark.parametrize(
    "damage", ["DELETE FROM ledger_documents", "UPDATE ledger_documents SET content = 'x'"]
)
def test_a_lost_or_altered_file_fails_the_proof_until_it_is_put_back(ledger, db, damage):
    sample_books(db)
    sql(db, f"{damage} WHERE sha256 = '{DIGEST}'")
    for command in ("verify", "export books.jsonl", f"source {DIGEST} --out x.csv"):
        assert DIGEST in ledger(f"{command} --db", db, code=1).err
    ledger("attach --db", db, SAMPLE / "purchases.csv")
    ledger("verify --db", db)


def test_a_file_that_the_log_does_not_account_for_is_found_and_cleared(sample):
    sql("ledger.db", "INSERT INTO ledger_documents VALUES ('abc', x'00')")
    assert "abc" in sample("verify", code=1).err
    sample("rebuild")
    sample("verify")


@pytest.mark.parametrize("documents", [{}, {DIGEST: "QUJD"}, {DIGEST: 5}, "text"])
def test_an_export_whose_documents_were_touched_is_not_restored(sample, documents):
    sample("export books.jsonl")
    lines = [json.loads(line) for line in Path("books.jsonl").read_text().splitlines()]
    next(line for line in lines if DIGEST in line.get("documents", ()))["documents"] = documents
    Path("books.jsonl").write_text("".join(json.dumps(line) + "\n" for line in lines))
    assert "document" in sample("restore books.jsonl --db copy.db", code=1).err
    assert not Path("copy.db").exists()


def test_there_is_no_position_0_to_attach_to(sample):
    with pytest.raises(Refusal, match="no position 0"):
        Books("ledger.db").attach(LATE / "may-sales.csv", to=0)
