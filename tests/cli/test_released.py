"""Whatever has been released keeps working. Add lines to released.txt; never take one out."""

import re
from pathlib import Path

from cli.main import command_group


def test_every_released_command_and_option_is_still_offered():
    commands = command_group().commands
    for line in Path(__file__).with_name("released.txt").read_text().splitlines():
        name, *options = line.split()
        assert set(options) <= {option for each in commands[name].params for option in each.opts}


def test_the_help_lists_each_command_once_under_its_user(ledger):
    shown = ledger("--help").out.partition("To start:")[2]
    listed = re.findall(r"^  ([a-z-]+)  +\S", shown, re.MULTILINE)
    assert sorted(listed) == sorted(command_group().commands)
    assert re.search(r"For the auditor:\n  verify  +Re-prove", shown)
