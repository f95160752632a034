from decimal import Decimal
from pathlib import Path

import pytest
from docx import Document
from openpyxl import load_workbook
from pypdf import PdfReader

from ledger.proof import verification
from tests.ledger.qram.cases import case, sample
from tests.notation import sample_books, sql
from tests.terminal import SAMPLE

__all__ = ["case", "sample"]
pytestmark = pytest.mark.usefixtures("case")

QRAM = "qram scenario.toml"
KEYS = (
    *("reference_price", "gpra_rate", "gas_supply_charge"),
    *("pgcva_residual", "gpra_residual", "annual_bill_impact"),
)


@pytest.mark.parametrize(
    ("options", "figures"),
    [
        ("", "0.185612 -0.002812 0.183163 1.08 -5.40 4.26"),
        ("--reference-price 0.185634", "0.185634 -0.002812 0.183185 440.13 6.45 4.30"),
        ("--gpra-rate -0.002812", "0.185612 -0.002812 0.183163 1.08 -5.40 4.26"),
    ],
)
def test_json_has_the_headline_figures(ledger, options, figures):
    result = ledger(f"{QRAM} {options} --format json")
    assert [result.json[key] for key in KEYS] == figures.split()
    assert result.err.startswith("Warning: In fiscal 2012")


def test_the_report_fits_a_terminal(ledger):
    result = ledger(QRAM)
    assert max(map(len, result.out.splitlines())) <= 80
    assert "Gas supply charge 0.181045 0.183163 0.002118" in result.text
    assert "actual through April 2012, and forecast from May 2012 to June 2013" in result.text


def test_known_at_reproduces_a_past_filing(ledger):
    before = ledger(f"{QRAM} --format json").json
    ledger("post --correct --reason Repriced", SAMPLE / "late-correction" / "repriced.csv")
    assert ledger(f"{QRAM} --format json").json["reference_price"] > before["reference_price"]
    assert ledger(f"{QRAM} --format json --known-at {before['position']}").json == before


def test_a_package_leaves_the_books_untouched_and_its_rates_can_be_posted(ledger, case):
    case.set("system_gas_fee = 0.0004")
    books = Path("ledger.db").read_bytes()
    ledger(f"{QRAM} --package filings/july")
    assert Path("ledger.db").read_bytes() == books
    assert sorted(path.name for path in Path("filings/july").iterdir()) == [
        "application.docx", "customer-notice.docx", "filing.pdf", "proposed-rates.csv",
        "schedules.xlsx",
    ]  # fmt: skip
    ledger("post filings/july/proposed-rates.csv")
    with case.books.read() as view:
        rates = view.inputs.rates("2012-07")
    assert (rates.order, str(rates.gas_supply_charge)) == ("EB-2012-0262", "0.183200")


def test_a_package_that_cannot_be_finished_replaces_nothing(ledger, case):
    Path("filing").mkdir()
    Path("filing/filing.pdf").write_text("last quarter")
    Path("filing/proposed-rates.csv").write_bytes(case.db.read_bytes())
    assert "is a database" in ledger(f"{QRAM} --package filing", code=1).text
    assert Path("filing/filing.pdf").read_text() == "last quarter"
    assert len(list(Path("filing").iterdir())) == 2


def test_a_file_cannot_be_the_packages_folder(ledger):
    for folder in ("supply.csv", "supply.csv/july"):
        text = ledger(f"{QRAM} --package {folder}", code=1).text
        assert f"{folder} is not a folder" in text
        assert "Nothing was written" in text


@pytest.mark.parametrize("name", ["scenario.toml", "supply.csv", "heat-values.csv"])
def test_the_report_never_replaces_an_input(ledger, name):
    before = Path(name).read_bytes()
    assert "a file of its own" in ledger(f"{QRAM} --out {name}", code=2).text
    assert Path(name).read_bytes() == before


def test_rates_at_the_edge_of_their_ranges_can_be_posted(ledger, case):
    case.set("system_gas_fee = 0.02\ncommodity_recovery = -0.2\nufg_percent = -0.1")
    ledger(f"{QRAM} --reference-price 0.01 --gpra-rate 0.2 --package filing")
    ledger("post filing/proposed-rates.csv")
    with case.books.read() as view:
        assert view.inputs.rates("2012-07").gas_supply_charge == Decimal("0.03")


def test_the_command_takes_every_rate_that_the_page_does(ledger):
    proposed = ledger(f"{QRAM} --reference-price 2 --gpra-rate 0.0010000 --format json").json
    assert (proposed["reference_price"], proposed["gpra_rate"]) == ("2.000000", "0.001000")


def test_an_ambiguous_date_is_settled_by_the_option(ledger, case):
    case.write(
        "quotes.csv",
        "market,from,to,quoted_on,price,unit\nEmpress,2012-07,2013-06,3/2/2012,2,CAD/GJ",
    )
    assert "--date-order" in ledger(QRAM, code=1).text
    ledger(f"{QRAM} --date-order dmy")


@pytest.mark.parametrize(
    "option",
    [
        "--gpra-rate -2.812",
        "--gpra-rate -0.2812",
        "--reference-price 18.5634",
        "--reference-price 0.001",
    ],
)
def test_a_rate_in_another_unit_is_bad_usage(ledger, option):
    assert "dollars per m³" in ledger(f"{QRAM} {option}", code=2).text


@pytest.mark.parametrize("output", ["--package filing", "--out filing.xlsx", "--format json"])
def test_no_seal_is_put_on_books_that_do_not_verify(ledger, output):
    dearer = "second_millionths = second_millionths + 1000000"
    sql("ledger.db", f"UPDATE ledger_totals SET {dearer} WHERE kind = 'purchases'")
    refused = ledger(f"{QRAM} {output}", code=1)
    assert "ledger rebuild" in refused.err
    assert (refused.out, list(Path().glob("filing*"))) == ("", [])


def test_whatever_carries_the_seal_says_that_the_books_were_verified(ledger):
    said = "verified from the first event"
    assert ledger(f"{QRAM} --format json").json["is_verified"] is True
    assert said in ledger(f"{QRAM} --package filing").text
    assert all(said in page.extract_text() for page in PdfReader("filing/filing.pdf").pages)
    for sheet in load_workbook("filing/schedules.xlsx"):
        assert said in sheet.cell(sheet.max_row, 1).value
    assert said in Document("filing/customer-notice.docx").core_properties.comments
    assert said in Document("filing/application.docx").sections[0].footer.paragraphs[0].text


def test_the_filing_is_of_the_very_books_that_were_verified(ledger, case, monkeypatch):
    verified, verify = case.books.verify(), verification._verify
    other = sample_books("other.db", through="2012-04")
    other.post(SAMPLE / "late-correction" / "repriced.csv", correct=True, reason="Late")

    def verify_then_swap(*arguments):
        verify(*arguments)
        Path("other.db").replace("ledger.db")

    monkeypatch.setattr(verification, "_verify", verify_then_swap)
    filed = ledger(f"{QRAM} --format json").json
    assert (filed["seal"], filed["reference_price"]) == (verified.seal, "0.185612")
