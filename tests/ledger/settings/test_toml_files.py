from datetime import date
from decimal import Decimal
from typing import Literal

import pytest
from pydantic import Field, model_validator

from ledger.errors import BadInput
from ledger.model.facts import Model
from ledger.model.months import Month
from ledger.settings.toml_files import read_toml


class Block(Model):
    price: Decimal = Field(ge=0)
    unit: Literal["m3", "GJ"] = "m3"


class Rate(Model):
    blocks: tuple[Block, ...]

    @model_validator(mode="after")
    def _has_blocks(self):
        if not self.blocks:
            raise ValueError("a rate needs a block. Add one.")
        return self


class Tariff(Model):
    name: str = ""
    effective: date | None = None
    month: Month | None = None
    rates: dict[str, Rate] = Field(default_factory=dict)


TWO_BLOCKS = "[[rates.one.blocks]]\nprice = 13\n[[rates.one.blocks]]\n"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_figures_are_exact_in_any_encoding(desk, encoding):
    text = f'name = "Été"\n{TWO_BLOCKS}price = 0.10000000000000000001'.replace("\n", "\r")
    tariff = read_toml(desk.save(text.encode(encoding)), Tariff)
    assert tariff.name == "Été"
    prices = [block.price for block in tariff.rates["one"].blocks]
    assert prices == [Decimal(13), Decimal("0.10000000000000000001")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('nmae = "A"', 'row 1, nmae: this key is not known. Did you mean "name"?'),
        ("zzz = 1", "The keys here are name, effective, month, rates."),
        (
            TWO_BLOCKS + "prise = 1",
            'row 4, rates.one.blocks[2].prise: this key is not known. Did you mean "price"?',
        ),
        (TWO_BLOCKS, "row 3, rates.one.blocks[2].price: this key is missing"),
        (TWO_BLOCKS + 'price = "1,5"', '"1,5" does not fit here. Write a number'),
        (TWO_BLOCKS + "price = nan", "Write a number"),
        (TWO_BLOCKS + "price = true", "Write a number"),
        (TWO_BLOCKS + "price = -1", "It should be greater than or equal to 0."),
        (TWO_BLOCKS + 'price = 1\nunit = "mcf"', "It should be 'm3' or 'GJ'."),
        ("[rates.one]\nblocks = []", "row 1, rates.one: a rate needs a block. Add one."),
        ('effective = "soon"', "Write a date"),
        ('month = "July"', '"July" is not a month'),
        ("\nmonth = 2011-07", 'row 2: "month = 2011-07" is not valid TOML'),
        ("name = \u201cA\u201d", "Retype its quotation marks"),
        ('name = "A"\nname = "B"', "given twice"),
        ('name = "C:\\gas"', "Write a path with /"),
        pytest.param("name = " + "[" * 5000, "too deeply nested", id="nested"),
    ],
)
def test_a_fault_is_given_its_place_cause_and_cure(desk, text, message):
    with pytest.raises(BadInput) as refusal:
        read_toml(desk.save(text.encode(), "tariff.toml"), Tariff)
    (problem,) = refusal.value.problems
    assert problem.file == "tariff.toml"
    assert message in str(problem)
