"""Which of the uploads is the scenario. None that might revise it is passed over in silence."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from cli.web.workbench.forms import Task
from ledger.errors import Refusal
from ledger.intake.files.documents import open_document
from ledger.model.names import name_key
from ledger.qram.scenario.reading import read_scenario
from ledger.qram.scenario.scenario import Scenario
from ledger.qram.scenario.workbook.form import SETTINGS, TABLES
from ledger.qram.scenario.workbook.reading import is_workbook
from ledger.settings.toml_files import open_toml
from projections.report import Report


def given_scenario(task: Task) -> Scenario:
    """The scenario among the uploads, read. Of several, it is the one that came last."""
    scenarios = [path for path in task.files if _is_scenario(path)]
    path = _latest(task, scenarios) if scenarios else _likeliest(task)
    scenario = read_scenario(path, task.read_options, is_confined=True)
    oldest = min(drop for each, drop in task.drops.items() if each in scenario.files)
    unread = (each for each in task.files if each not in (*scenario.files, *scenarios))
    if later := [each for each in unread if task.drops[each] > oldest]:
        raise Refusal(
            f"{path.name} does not name {_names(later)}, which you added later. Give a revised "
            "file the name of the one that it replaces, or put its name in the scenario. Tick "
            "Remove beside any that is not meant to count."
        )
    return scenario


def naming_its_files(report: Report, scenario: Scenario, task: Task) -> Report:
    sources = (
        f"From {_names(path for path in dict.fromkeys(scenario.files) if path in task.files)}."
    )
    if unread := [path for path in task.files if path not in scenario.files]:
        sources += f" Not used: {_names(unread)}."
    return replace(report, subtitles=[*report.subtitles, sources])


def _is_scenario(path: Path) -> bool:
    """A file that cannot be opened is taken for one, so that its fault is shown."""
    try:
        if is_workbook(path):
            sheets = open_document(path, score=lambda cells: 0).sheets
            return name_key(SETTINGS) in (name_key(sheet.name or "") for sheet in sheets)
        return path.suffix.lower() == ".toml" and any(k in TABLES for k in open_toml(path).values)
    except Refusal:
        return True


def _latest(task: Task, scenarios: list[Path]) -> Path:
    last = max(task.drops[path] for path in scenarios)
    found = [path for path in scenarios if task.drops[path] == last]
    if len(found) > 1:
        raise Refusal(f"Which is the scenario: {_names(found)}? Tick Remove beside the others.")
    return found[0]


def _likeliest(task: Task) -> Path:
    found = [path for path in task.files if "scenario" in path.name.lower()] or task.files
    if len(found) > 1:
        raise Refusal("None of these files is a scenario. Add its workbook or its TOML file.")
    return found[0]


def _names(paths: Iterable[Path]) -> str:
    return ", ".join(path.name for path in paths)
