"""The quarterly filing."""

from dataclasses import replace
from zipfile import ZIP_DEFLATED, ZipFile

from cli.web.workbench.access import Role
from cli.web.workbench.actions.given_scenario import given_scenario, naming_its_files
from cli.web.workbench.forms import READING, Action, Field, Link, Outcome, Task, plain_report
from ledger.errors import Refusal
from ledger.model.months import Month
from ledger.qram.scenario.reading import read_scenario
from ledger.qram.scenario.workbook.draft import draft
from ledger.reading.view import View
from ledger.sample import Sample
from projections.filing.package import package_files
from projections.filing.result import result
from projections.filing.scenario_workbook import to_scenario_workbook
from projections.filing.wording import household_effect

_RATES = (
    Field("reference_price", "Reference price to try", hint="In $/m³. Blank: solve for it."),
    Field("gpra_rate", "GPRA rate to try", hint="Likewise."),
)
_EXAMPLE = Link("The sample’s scenario, to try or to type over", "scenario.xlsx")
_EFFECTIVE = Field("month", "Effective in", hint="Such as 2012-10. Blank: three months on.")


@Action(
    name="filing",
    title="Prepare the quarterly filing",
    about="Work out next quarter's rates from a forecast, and download the application. The "
    "books are not changed.",
    role=Role.READER,
    uploads="The scenario, with any files that it names",
    fields=lambda view, values: (*_RATES, *READING),
    button="Work out the rates",
    see_also=[Link("Draft the next scenario", "do/next-scenario"), _EXAMPLE],
)
def _file(task: Task) -> Outcome:
    scenario = given_scenario(task)
    price, gpra_rate = (task.number(f.name, f.label) if task[f.name] else None for f in _RATES)
    application = task.books.qram(scenario, reference_price=price, gpra_rate=gpra_rate)
    task.progress("Writing the package", 0, None)
    report = naming_its_files(result(application), scenario, task)
    effect = household_effect(application)  # On a page, it stands above the tables.
    notes = [note for note in report.notes if note != effect]
    report = replace(report, subtitles=[*report.subtitles, effect], notes=notes)
    try:
        files = package_files(application)
    except Refusal as refusal:  # The rates can still be tried.
        return Outcome(replace(report, warnings=[str(refusal), *report.warnings]))
    package = task.folder / f"filing-{application.span.effective}.zip"
    with ZipFile(package, "w", ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return Outcome(report, downloads=[package])


@Action(
    name="next-scenario",
    title="Draft the next scenario",
    about="One workbook, made from the books and the last quarter's scenario, with what needs "
    "refreshing marked.",
    role=Role.READER,
    uploads="The last scenario, with any files that it names",
    fields=lambda view, values: (_EFFECTIVE, *READING),
    button="Draft it",
    see_also=[_EXAMPLE],
)
def _next_scenario(task: Task) -> Outcome:
    scenario = given_scenario(task)
    effective = Month.parse(task["month"]) if task["month"] else None
    with task.books.read() as view:
        drafted = draft(view, scenario, effective, task.files[0].parent)
    title = f"The scenario for {drafted.effective.name}"
    report = plain_report(title, *drafted.to_do, warnings=drafted.warnings)
    workbook = task.write(f"scenario-{drafted.effective}.xlsx", to_scenario_workbook(drafted))
    return Outcome(naming_its_files(report, scenario, task), downloads=[workbook])


def example_scenario(view: View) -> bytes:
    """The sample's, as one workbook. Typed over, it is the first scenario of other books."""
    sample = Sample.read()
    scenario = read_scenario(path := sample.folder / sample.scenario)
    copy = draft(view, scenario, scenario.effective, path.parent)
    return to_scenario_workbook(replace(copy, utility="An example"))
