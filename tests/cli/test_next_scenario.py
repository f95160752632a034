"""A scenario as one workbook, from quarter to quarter."""

import shutil
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import get_args

import pytest
from openpyxl import load_workbook

from ledger.qram.scenario.reading import read_scenario
from ledger.qram.scenario.terms import Terms
from ledger.qram.scenario.workbook.form import KEYS, TABLES
from tests.ledger.qram.cases import BANKED_GAS, LOCAL_CAP, case, sample
from tests.terminal import DATA

__all__ = ["case", "sample"]
pytestmark = pytest.mark.usefixtures("case")

CONVERT = "next-scenario scenario.toml july.xlsx --effective 2012-07"


@contextmanager
def editing(name):
    book = load_workbook(name)
    yield book
    book.save(name)


def value_of(book, key):
    return next(row[1] for row in book["Scenario"].iter_rows() if row[0].value == key)


def marks(book):
    """The cells under each sheet's refresh title that say something."""
    for sheet in book:
        title = next(cell for row in sheet.iter_rows() for cell in row if cell.value == "refresh")
        yield from (cell for cell in sheet[title.column_letter][title.row :] if cell.value)


def close_through_july(ledger, case):
    case.post(
        "date,source,volume_m3,cost\n"
        + "".join(
            f"2012-{month}-28,{source}\n"
            for month in ("05", "06", "07")
            for source in (
                "Local Production (A),200000,48271.40",
                "Parkway Delivery,1172662,200800.00",
                "Western Delivery,284954,41329.00",
                "TCPL Transportation,0,24127.00",
            )
        )
    )
    sales = "".join(f"2012-{month},3100000,2600000\n" for month in ("05", "06", "07"))
    case.post(f"month,throughput_m3,direct_purchase_m3\n{sales}")
    ledger("close-month --through 2012-07")


def test_the_form_has_every_key_of_a_scenario():
    def keys(model, prefix=""):
        for name, field in model.model_fields.items():
            kinds = (field.annotation, *get_args(field.annotation))
            inner = next((kind for kind in kinds if hasattr(kind, "model_fields")), None)
            yield from keys(inner, f"{prefix}{name}.") if inner else [prefix + name]

    assert {key for key in keys(Terms) if not key.startswith("caps.")} == {*KEYS, *TABLES}


def test_a_workbook_says_all_that_its_toml_form_does(ledger, case):
    case.use_tariffs()
    case.append("scenario.toml", LOCAL_CAP + BANKED_GAS.replace('"]', '", "Dawn Delivery"]'))
    case.set('contact = "=1+1"\nquotes_from = 2012-02-06\nufg_percent = 0.5')
    ledger(CONVERT)
    from_toml = ledger("qram scenario.toml --format json").json
    for name in Path().glob("*.csv"):
        name.unlink()
    assert ledger("qram july.xlsx --format json").json == from_toml
    assert value_of(load_workbook("july.xlsx"), "contact").data_type == "s"
    assert read_scenario(Path("july.xlsx"), is_confined=True).terms.contact == "=1+1"


def test_two_quarters_in_a_row_run_from_the_workbook(ledger, case):
    ledger(CONVERT)
    july = ledger("qram july.xlsx --reference-price 0.185634 --format json").json
    assert (july["gas_supply_charge"], july["annual_bill_impact"]) == ("0.183185", "4.30")
    case.post(
        "effective,order,reference_price,gpra_rate\n2012-07-01,EB-2012-0262,0.185634,-0.002812"
    )
    close_through_july(ledger, case)
    assert "Warning" not in ledger("next-scenario july.xlsx october.xlsx").err
    with editing("october.xlsx") as book:
        value_of(book, "order").value = "EB-2012-0999"
    assert 'no quote for "Empress" in August 2012' in ledger("qram october.xlsx", code=1).text
    with editing("october.xlsx") as book:
        for row in book["Quotes"].iter_rows(min_row=2):
            if row[-1].value:
                row[3].value, row[4].value = date(2012, 8, 20), 3
    refused = ledger("qram october.xlsx --package october", code=1)
    assert 'sheet "Sales forecast", row 13: this is still marked to refresh' in refused.text
    assert not Path("october").exists()
    with editing("october.xlsx") as book:
        for cell in list(marks(book)):
            cell.value = None
    october = ledger("qram october.xlsx --package october --format json").json

    # The same quarter, made by hand in the TOML form.
    case.edit("scenario.toml", "2012-07-01", "2012-10-01")
    case.edit("scenario.toml", 'order = "EB-2012-0262"', 'order = "EB-2012-0999"')
    case.edit("supply.csv", "2013-06", "2013-09")
    quote = "Empress,2012-08,2013-09,2012-08-20,3,CAD/GJ"
    case.write("quotes.csv", f"market,from,to,quoted_on,price,unit\n{quote}")
    case.append("sales-forecast.csv", "2013-07,3100000,2600000\n2013-08,3245595,2639204")
    case.append("sales-forecast.csv", "2013-09,3141595,2699547")
    case.append("residential-use.csv", "2013-07,40.9\n2013-08,42.8\n2013-09,58.5")
    case.append("heat-values.csv", "2012-07,37.75,")
    assert october == ledger("qram scenario.toml --format json").json
    assert october["charges"][0]["current"] == "0.185634"


def test_what_is_guessed_is_marked_and_no_quote_is_carried(ledger, case):
    case.append("scenario.toml", BANKED_GAS)
    case.edit(
        "scenario.toml", "proposed = { monthly_charge = 13.50", "proposed = { monthly_charge = 14"
    )
    case.set("system_gas_fee = 0.000363\ncommodity_recovery = 0.001")
    close_through_july(ledger, case)
    assert "post its proposed-rates.csv" in ledger("next-scenario scenario.toml next.xlsx").text
    book = load_workbook("next.xlsx")
    marked = {}
    for cell in marks(book):
        marked.setdefault(cell.parent.title, []).append(str(cell.parent[cell.row][0].value)[:7])
    assert marked["Sales forecast"] == ["2013-07", "2013-08", "2013-09"]
    assert marked["Heat values"] == ["2012-05", "2012-06", "2012-07"]
    assert marked["Residential use"] == marked["Heat values"] + marked["Sales forecast"]
    assert {cell.value for cell in book["Quotes"]["E"]} == {"price", None}
    wanted = {
        "order": None,
        "system_gas_fee": None,
        "commodity_recovery": 0.001,
        "bill_rates.current.monthly_charge": 14,
        "banked_gas.opening_gj": None,
    }
    assert {key: value_of(book, key).value for key in wanted} == wanted
    assert value_of(book, "banked_gas.opening_on").value.date() == date(2012, 7, 31)


def test_files_are_still_found_from_another_folder(ledger, case):
    shutil.copy(DATA / "tariffs/nrg/EB-2012-0262.toml", "own.toml")
    case.edit("scenario.toml", 'tariff = "EB-2012-0262"', 'tariff = "own.toml"')
    Path("q3").mkdir()
    ledger(CONVERT.replace("july", "q3/july"))
    assert read_scenario(Path("q3/july.xlsx")).terms.tariff == "../own.toml"


def test_a_workbook_is_never_replaced_and_never_moved_back(ledger):
    ledger(CONVERT)
    assert "already exists" in ledger(CONVERT, code=1).text
    assert (
        "from 2012-07 to"
        in ledger("next-scenario july.xlsx a.xlsx --effective 2012-04", code=1).text
    )


# fmt: off
FAULTS = [
    ("Scenario", "A6", "efective", 'row 6, efective: this key is not known. Did you mean'),
    ("Scenario", "A7", "effective", 'row 7, effective: "1.47" is not a date'),
    ("Scenario", "A8", "order", "row 8, order: this key is also in row 5"),
    ("Scenario", "B6", "2012-07-15", "row 6, effective: rates start on the first"),
    ("Scenario", "B7", 0.0147, "row 7, annual_interest_percent: 0.0147 is unlikely"),
    ("Scenario", "B8", "#REF!", "row 8, heat_value_gj_per_1000m3: the cell shows the error"),
    ("Scenario", "B21", None, "row 21, bill_rates.current.monthly_charge: this key has no value"),
    ("Supply", "F2", "m3/week", 'row 2, quantity_unit: "m3/week" is not known'),
    ("Quotes", "E2", None, "row 2, price: the cell is blank"),
    ("Caps", "A2", "Local", "row 2, source: july.xlsx, sheet \"Supply\" has no gas from \"Local\""),
]
# fmt: on


def test_a_fault_is_named_with_its_sheet_and_row(ledger, case):
    case.append("scenario.toml", LOCAL_CAP)
    ledger(CONVERT)
    sound = Path("july.xlsx").read_bytes()
    for sheet, cell, value, message in FAULTS:
        Path("july.xlsx").write_bytes(sound)
        with editing("july.xlsx") as book:
            book[sheet][cell] = value
        assert f'july.xlsx, sheet "{sheet}", {message}' in ledger("qram july.xlsx", code=1).text


def test_a_sheet_that_is_not_read_is_named(ledger):
    ledger(CONVERT)
    with editing("july.xlsx") as book:
        book["Heat values"].title = "Heat value"
        book.create_sheet("# Mine")["A1"] = "Notes"
    warned = ledger("qram july.xlsx").err
    assert 'sheet "Heat value": this sheet is not read. Did you mean "Heat values"?' in warned
    assert "Mine" not in warned
