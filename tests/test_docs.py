"""The manual is run, not just read."""

import os
import re
import shutil
import subprocess
import sys
from dataclasses import fields, is_dataclass
from pathlib import Path
from typing import get_args

import pytest

from cli.main import command_group
from ledger.accounts.aggregate import AmountBooked, Event, FactPosted
from ledger.accounts.registry import EVENTS
from tests.terminal import DATA, ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *sorted(DATA.glob("*/README.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


def name_of(page):
    return str(page.relative_to(ROOT))


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "(?:sh|python)")], ids=name_of)
def test_the_examples_run_and_print_what_the_page_shows(ledger, tmp_path, page):
    """Each page starts in a checkout where `ledger demo` has been run."""
    shutil.copytree(DATA, tmp_path / "data")
    ledger("demo")
    run = subprocess.run(
        ["bash", "-e", "-c", "".join(blocks(page, "sh"))],
        cwd=tmp_path / ("data" if DATA in page.parents else ""),
        env=os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"},
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stderr
    for shown in blocks(page, "output"):
        assert shown in run.stdout
    for program in blocks(page, "python"):
        subprocess.run([sys.executable, "-c", program], check=True)


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_every_link_leads_somewhere(page):
    for target, _, anchor in re.findall(r"\]\((?!http)([^)#]*)(#([^)]*))?\)", page.read_text()):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text().lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]


def test_the_manual_names_every_command_and_option():
    reference = (ROOT / "docs/commands.md").read_text()
    documented = set(re.findall(r"--[a-z0-9-]+", "".join(page.read_text() for page in PAGES)))
    for name, command in command_group().commands.items():
        assert f"`ledger {name}" in reference
        assert {flag for p in command.params for flag in p.opts if flag[0] == "-"} <= documented


def test_the_architecture_names_every_part_and_no_file_that_is_not_there():
    page = (ROOT / "docs/architecture.md").read_text()
    named = set()
    for paths in re.findall(r"^\| (`(?:ledger|projections)/.*?) \|", page, re.MULTILINE):
        first, *others = re.findall(r"`(.*?)`", paths)
        named |= {ROOT / first, *((ROOT / first).parent / each for each in others)}
    assert named == {*ROOT.glob("ledger/[a-z]*"), *ROOT.glob("projections/[a-z]*")} - {
        *ROOT.glob("*/py.typed")
    }
    sources = [*ROOT.glob("[clpt]*/**/*.py")]
    for file in re.findall(r"`([\w/]+\.py)`", page):
        assert any(path.full_match(f"**/{file}") for path in sources), file


def fields_in(annotation):
    """The names of a model's fields, and of those of all that it holds."""
    own = {name: f.annotation for name, f in getattr(annotation, "model_fields", {}).items()}
    own |= {f.name: f.type for f in fields(annotation)} if is_dataclass(annotation) else {}
    return set(own).union(*map(fields_in, (*own.values(), *get_args(annotation))))


def test_the_format_lists_every_topic_with_every_field():
    """A field is named in its topic's own row, or in the prose that goes for all of its kind."""
    lines = (ROOT / "docs/format.md").read_text().splitlines()
    prose = " ".join(line for line in lines if not line.startswith("|"))
    for topic, event in EVENTS.items():
        (row,) = (
            line for line in lines if line.startswith("| `") and f"`{topic}`" in line.split("|")[1]
        )
        is_frequent = issubclass(event, FactPosted | AmountBooked)
        named = set(re.findall(r"`(\w+)`", row + prose * is_frequent))
        assert fields_in(event) - named - set(Event.model_fields) == set(), topic
    assert set(re.findall(r"`([a-z]+\.[a-z-]+\.v\d)`", " ".join(lines))) == set(EVENTS)
