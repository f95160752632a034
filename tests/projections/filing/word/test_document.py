"""The application, as Word would show it. The figures are those of EB-2012-0262."""

import io
import re
from dataclasses import replace

import docx
import pytest
from docx.table import Table

from ledger.errors import Refusal
from ledger.qram.scenario.scenario import Template
from projections.filing.word.document import to_document
from projections.filing.word.fields import fields
from projections.filing.word.template import standard_template
from tests.ledger.qram.cases import BANKED_GAS, LOCAL_CAP
from tests.terminal import ROOT

FILED_RATES = {
    "Rate 1": "13.50 15.4014 10.5303 −0.11",
    "Rate 2": "15.00 13.9050 9.4826 6.1698 17.5270 15.6960 15.2899 −0.20",
    "Rate 3": "150.00 175.00 29.0974 3.7644 7.9412 10.9612 5.7163 3.1530 5.4412 −8.84",
    "Rate 4": "15.00 14.7971 10.5218 18.8772 16.9052 −0.58",
    "Rate 5": "150.00 5.4612 8.4612 5.6702 −3.20",
    "Rate 6": "150.00 18.1837 3.7539 7.9412 10.9612 5.7163 3.1530 5.4412 −319.14",
    "Schedule A": "18.5634 −0.2812 0.0363 18.3185",
    "Rate BT1": "",
    "Transmission service": "250.00 0.95",
}


def read(content):
    return docx.Document(io.BytesIO(content))


def words(content):
    parts = (
        " ".join(cell.text for row in part.rows for cell in row.cells)
        if isinstance(part, Table)
        else part.text
        for part in read(content).iter_inner_content()
    )
    return " ".join(" ".join(parts).split())


def template(*paragraphs):
    document, buffer = docx.Document(), io.BytesIO()
    for text in paragraphs:
        document.add_paragraph(text)
    document.save(buffer)
    return buffer.getvalue()


def filled(application, content):
    scenario = replace(application.scenario, template=Template("own.docx", content))
    return to_document(replace(application, scenario=scenario))


@pytest.fixture(scope="module")
def written(filed):
    return to_document(filed)


def test_the_figures_are_the_filings(written):
    text = words(written)
    for passage in (
        "raises the reference price of the PGCVA (Account No. 179-27) by $0.001580, from "
        "$0.184054 to $0.185634 per m³",
        "raises the gas supply charge by $0.002140, from $0.181045 to $0.183185 per m³",
        "approved in EB-2012-0069",
        "used 1,762 m³ in that time, so its share is a rebate of $6.27",
        "interest is a debit of $44,418.60",
        "adds a credit of $840.59",
        "raises what it pays for that gas by $4.30",
        "200,000 m³/month $6.80/mcf $0.241357/m³",
        "Weighted mean 1,428 GJ/day $4.536/GJ",
        "Empress quotes 77 GJ/day $2.050/GJ 4.00% Weighted mean 347 GJ/day $3.694/GJ $3.842/GJ",
        "Weighted mean 383 GJ/day $3.556/GJ $3.698/GJ",
        "PGCVA variance 179-27 Purchased Gas Commodity Variance Account 623 Cost of Gas",
        "The price of your gas is going up",
    ):
        assert passage in text


def test_appendix_a_has_every_filed_rate_under_its_own_class(written):
    rates, title = {}, None
    for part in read(written).iter_inner_content():
        if isinstance(part, Table):
            if title:
                rates[title] = " ".join(row.cells[-2].text for row in part.rows[1:])
        elif part.style.name == "Rate Schedule":
            rates[title := part.text.partition(":")[0]] = ""
        elif part.style.name == "Heading 1":
            title = None
    assert rates == FILED_RATES
    assert words(written).count("1.5% a month, and at least $1.00") == 6


def test_every_blank_is_highlighted(written):
    runs = [run for paragraph in read(written).paragraphs for run in paragraph.runs]
    blanks = [run for run in runs if "[" in run.text]
    assert "[date of the order]" in [run.text for run in blanks]
    assert blanks == [run for run in runs if run.font.highlight_color]


@pytest.mark.parametrize(
    ("rates", "said", "unsaid"),
    [
        (
            ("0.180000", "-0.003000"),
            [
                "lowers the gas supply charge by $0.003682, from $0.181045 to $0.177363",
                "$7.40 a year less",
            ],
            r"\b(raises?|rises|going up)\b",
        ),
        (
            ("0.184054", "-0.003372"),
            ["keeps the gas supply charge at $0.181045", "There is no revaluation"],
            r"\b(raises?|rises|lowers?|falls|going up|going down|changes the rate)\b|\$0\.0+\b",
        ),
    ],
    ids=["a fall", "no change"],
)
def test_the_words_follow_the_figures(sample, rates, said, unsaid):
    text = words(to_document(sample.prepare(*rates)))
    assert [passage for passage in said if passage not in text] == []
    assert re.findall(unsaid, text) == []


def test_a_later_quarter_takes_its_own_supply_charge_and_drops_ended_riders(case):
    case.edit("scenario.toml", 'tariff = "EB-2012-0262"', 'tariff = "EB-2011-0059"')
    case.set("system_gas_fee = 0.0005")
    text = words(to_document(case.prepare("0.2", "0.001")))
    assert "System gas fee (EB-2012-0262) 0.0500 cents per m³ Gas supply charge 20.1500" in text
    assert "raises the system gas fee from $0.000363 to $0.000500" in text
    assert "rider, through 30 September 2011" not in text


def test_what_the_sample_lacks_is_told_and_names_stay_text(case):
    name = "{{ order }} {_{ </w:t> & Co"
    case.open("2012-04", utility=name)
    case.edit("scenario.toml", 'tariff = "EB-2012-0262"', "")
    case.append("scenario.toml", LOCAL_CAP + BANKED_GAS)
    case.append("supply.csv", "<b>Resale,gas,2012-09,2012-09,-100,GJ/day,,,Dawn,")
    text = words(to_document(case.prepare()))
    for passage in (
        f"{name} (the Applicant)",
        "<b>Resale In the forward period the Applicant expects to resell a net 79,470 m³",
        "For a typical household, that is a charge of",
        "the history has 3 of 12 months",
        "the first 1,700,000 m³ of each fiscal year, and gas beyond that is priced at $0.100000/m³",
        "within 29,069 GJ of zero",
        "[Attach the schedule of each rate class",
        "Total gas supply charge",
    ):
        assert passage in text


def test_an_edited_copy_of_the_template_is_used_and_never_replaced(case, ledger):
    document = read(standard_template())
    paragraph = document.add_paragraph("We ask for {{ pri")
    paragraph.add_run("ce.after }}, {{ price.change | choose(“up”, “down”) }}.").bold = True
    document.save(case.folder / "application.docx")
    case.set('template = "application.docx"')
    application = case.prepare("0.185634")
    assert words(to_document(application)).endswith("We ask for $0.185634, up.")
    refused = ledger(
        "qram --package", case.folder, "--db", case.db, case.folder / "scenario.toml", code=1
    )
    assert "which the scenario uses" in refused.text


def test_a_template_started_afresh_gets_its_tables(filed):
    assert words(filled(filed, template("{{ tables.charges }}"))).endswith("0.183185 0.002140")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{{ utilty }}", 'no field "utilty". Did you mean "utility"?'),
        ("{{ price.aftre }}", 'Did you mean "after"?'),
        ("{{ price }}", "Name one: before, after, change"),
        ("Say {{ order } now", 'See the paragraph "Say {{ order } now"'),
        ("{% if price.change %}up", "endif"),
        ("See {{ tables.charges }}", 'a paragraph of its own, and shares "See …"'),
        ('{{ order | choose("a", "b") }}', "choose needs a figure"),
        ("It rises by $0.002140.", "may be a finished application"),
        ("{{ order.__class__ }}", "unsafe"),
        ("{{ order.center(9) }}", "calls no functions"),
        ("{{ order * 9 }}", "does no arithmetic"),
        ('{% include "scenario.toml" %}', "cannot be used"),
        (None, "was not saved as a Word document"),
    ],
)
def test_a_broken_template_is_refused_by_name(filed, text, message):
    with pytest.raises(Refusal) as refused:
        filled(filed, template("Title", text) if text else b"plain text")
    assert str(refused.value).startswith("own.docx: this template cannot be used: ")
    assert message in str(refused.value)


def test_the_manual_lists_every_field(case):
    def names(value):
        if isinstance(value, dict):
            yield from value
        for each in value.values() if isinstance(value, dict) else value:
            yield from names(each) if isinstance(each, dict | list) else ()

    case.append("scenario.toml", LOCAL_CAP + BANKED_GAS)
    manual = (ROOT / "docs/application.md").read_text(encoding="utf-8")
    assert {name for name in names(fields(case.prepare())) if f"`{name}`" not in manual} == set()
