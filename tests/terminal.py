"""Commands as a user types them."""

import csv
import io
import json
import shlex
import sys
from dataclasses import dataclass
from pathlib import Path

from cli.main import main
from ledger.host.command_line import how_to
from ledger.remedies import Remedy

ROOT = Path(__file__).parent.parent
DATA = ROOT / "data"
SAMPLE = DATA / "nrg-2012"


@dataclass
class Result:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def csv(self):
        return list(csv.DictReader(io.StringIO(self.out)))

    @property
    def text(self):
        """Everything printed, on one line, so that wrapping does not matter."""
        return " ".join((self.out + " " + self.err).split())

    def offers(self, step, value=""):
        """Whether a remedy takes this step, in whatever words the command line has for it."""
        how = how_to(step, value)
        return how in self.text or how[0].upper() + how[1:] in self.text


class Terminal:
    def __init__(self, monkeypatch, capsys):
        self._monkeypatch = monkeypatch
        self._capsys = capsys

    def __call__(self, command, *more, code=0):
        """Run a command line plus any literal arguments, and check its exit code."""
        self._monkeypatch.setattr(sys, "argv", ["ledger", *shlex.split(command), *map(str, more)])
        exit_code = 0
        try:
            main()
        except SystemExit as stop:
            exit_code = stop.code or 0
        result = Result(exit_code, *self._capsys.readouterr())
        assert code is None or result.code == code, result.out + result.err
        return result


def remedies_of(message):
    """The step and value of each remedy in a refusal, a problem or a message."""
    if isinstance(message, Remedy):
        return [(message.step, message.value)]
    return [each for part in getattr(str(message), "parts", ()) for each in remedies_of(part)]
