import re

import pytest

from cli.command_list import MODULE_OF


@pytest.mark.parametrize("command", MODULE_OF)
def test_help_names_no_python_type(ledger, command):
    shown = ledger(f"{command} --help").out
    assert f"ledger {command}" in shown or f" {command} [OPTIONS]" in shown
    assert re.findall(r"<(?:list|str|int|Path|Month)\b.*?>|\[\[|\.\.\.}", shown) == []


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("--last many", '"many" does not fit here. Write a whole number.'),
        ("--last 0", '"0" does not fit here. It should be greater than or equal to 1.'),
        ("--format pdf", "'--format': 'pdf' is not one of"),
    ],
)
def test_a_value_that_does_not_fit_is_named(ledger, typed, said):
    assert said in ledger(f"log {typed}", code=2).err
