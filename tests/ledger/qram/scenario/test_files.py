"""A scenario from someone else reaches only the files that came with it."""

import shutil

import pytest

from ledger.errors import Refusal
from ledger.qram.scenario.reading import read_scenario
from tests.terminal import DATA, SAMPLE

TARIFF = DATA / "tariffs/nrg/EB-2012-0262.toml"


def read(case):
    return read_scenario(case.folder / "scenario.toml", is_confined=True)


def refusal(case):
    with pytest.raises(Refusal) as refused:
        read(case)
    assert str(case.folder) not in str(refused.value)
    return str(refused.value)


@pytest.mark.parametrize("folder", [f"{SAMPLE}/qram/", "../", "C:\\July\\"])
def test_a_file_is_found_by_its_bare_name_and_nowhere_else(case, folder):
    case.edit("scenario.toml", '"supply.csv"', f"'{folder}supply.csv'")
    case.edit("supply.csv", "200000", "123")
    assert read(case).contracts[0].quantity == 123
    (case.folder / "supply.csv").unlink()
    assert 'supply: "supply.csv" is not among the files given. Add that file.' in refusal(case)


def test_a_link_out_of_the_folder_is_not_followed(case):
    (case.folder / "quotes.csv").unlink()
    (case.folder / "quotes.csv").symlink_to(SAMPLE / "qram/quotes.csv")
    assert '"quotes.csv" is not among the files given' in refusal(case)


@pytest.mark.parametrize("key", ["template", "exchange_rates"])
def test_every_other_file_is_confined_too(case, key):
    case.set(f"{key} = '{SAMPLE}/purchases.csv'")
    assert f'{key}: "purchases.csv" is not among the files given' in refusal(case)


def test_the_tariff_of_appendix_a_is_confined_too(case):
    case.edit("scenario.toml", 'tariff = "EB-2012-0262"', f"tariff = '{TARIFF}'")
    assert 'tariff: "EB-2012-0262.toml" is not among the files given' in refusal(case)


def test_a_tariff_is_shipped_or_given(case):
    case.use_tariffs()
    assert read(case).bill_sides["current"].tariff.order == "EB-2012-0262"
    case.edit("scenario.toml", 'current = "EB-2012-0262"', f"current = '{TARIFF}'")
    assert 'bill_tariffs.current: "EB-2012-0262.toml" is not among the files' in refusal(case)
    shutil.copy(TARIFF, case.folder)
    assert read(case).bill_sides["current"].tariff.order == "EB-2012-0262"
    case.edit("scenario.toml", '"nrg"', f"'{TARIFF.parent}'")
    assert "only files can be given here" in refusal(case)
