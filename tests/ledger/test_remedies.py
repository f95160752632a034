"""The one place where a remedy's words on the command line are pinned."""

import ast
import copy
import re

import pytest

from cli.main import command_group
from ledger.errors import BadInput, Caution, Message, Question, once_a_kind
from ledger.host.command_line import how_to
from ledger.remedies import Answer, Remedy, Step
from tests.terminal import ROOT, remedies_of

COMMANDS = command_group().commands
FLAG = re.compile(r"(?<![\w-])--[a-z][a-z-]*")
REVERSE = Message("still counts.", Remedy(Step.REVERSE, "To cancel it", 12))


def test_a_message_reads_as_its_sentences_and_commands():
    assert REVERSE == "still counts. To cancel it, run `ledger reverse 12`."
    assert Message(Remedy(Step.GIVE_REASON)) == "Add --reason."
    assert how_to(Step.CHANGE_ACCOUNT, "OM&A") == "run `ledger open-account 'OM&A' --correct`"


def test_a_question_lists_the_flags_that_answer_it():
    asked = Question("Which?", "a.csv", row=2, answers=(Answer("mark", "On hold=skip", "if so"),))
    assert str(asked) == "a.csv, row 2: Which?\n  --mark 'On hold=skip'  if so"


def test_remedies_survive_being_placed_gathered_copied_and_raised():
    (first,) = once_a_kind(Caution(REVERSE, "a.csv", row=row) for row in (2, 3))
    refusal = BadInput([copy.deepcopy(first)], "Nothing was posted.")
    assert remedies_of(refusal) == [(Step.REVERSE, 12)]
    assert str(refusal) == f"a.csv, row 2: {REVERSE} Likewise row 3.\nNothing was posted."


@pytest.mark.parametrize("step", Step, ids=lambda step: step.name)
def test_each_step_names_commands_and_flags_that_exist(step):
    how = how_to(step, 1)
    named = [COMMANDS[name] for name in re.findall(r"`ledger ([a-z-]+)", how)]
    flags = {opt for each in named or COMMANDS.values() for p in each.params for opt in p.opts}
    assert named or FLAG.search(how)
    assert set(FLAG.findall(how)) <= flags


def test_nothing_else_below_the_doors_names_a_flag_or_a_command():
    named = re.compile(rf"{FLAG.pattern}|(?<!eneral )\bledger ({'|'.join(COMMANDS)})\b")
    files = [*ROOT.glob("ledger/**/*.py"), *ROOT.glob("projections/**/*.py")]
    found = {
        f"{file.name}: {node.value}"
        for file in files
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        if isinstance(node, ast.Constant) and named.search(str(node.value))
        if file.name != "command_line.py"
    }
    assert found == set()
