"""Opening a scenario workbook. Its tables go through the same reader as any file's."""

from dataclasses import replace
from pathlib import Path

from ledger.errors import BadInput, Caution, Message, Problem, describe_place, did_you_mean
from ledger.intake.by_words import Rows, read_sheet
from ledger.intake.cells import Sheet, quoted, text_of
from ledger.intake.files.documents import open_document
from ledger.intake.layout import Layout, ReadOptions
from ledger.model.names import name_key
from ledger.qram.scenario.tables import QUOTES
from ledger.qram.scenario.workbook.form import CAP_LAYOUT, CAPS, REFRESH, SETTINGS, TABLES
from ledger.qram.scenario.workbook.settings import read_settings
from ledger.remedies import Remedy, Step

_NAMES = (SETTINGS, CAPS, *(name for name, _ in TABLES.values()))
_NEEDED = ("supply", "sales", "residential_use")
_OF_A_QUOTE = ("quoted_on", "price", "basis", "cad_per_usd")
"""A row with none of these only shows where a period's quotes go."""


def is_workbook(path: Path) -> bool:
    return path.suffix.lower() in (".xlsx", ".xlsm", ".xls")


class Workbook:
    """The sheets. In `settings`, each table's key holds its sheet's place, for messages."""

    def __init__(self, path: Path, options: ReadOptions, warnings: list[Problem]) -> None:
        document = open_document(path, score=lambda cells: 0)
        self.marked: list[Caution] = []
        self._file, self._options, self._warnings = document.name, options, warnings
        found = self._by_name(document.sheets)
        if SETTINGS not in found:
            message = Message(
                f'there is no sheet "{SETTINGS}". Name a scenario workbook or a TOML file.',
                Remedy(Step.DRAFT_SCENARIO, "To write such a workbook"),
            )
            raise BadInput([Problem(message, self._file)])
        self.settings = read_settings(found[SETTINGS], document.sha256, options)
        self.sheets = {
            key: sheet
            for key, (name, _) in TABLES.items()
            if (sheet := found.get(name)) and len(sheet.rows) > 1
        }
        if problems := [fault for key in TABLES for fault in self._name_table(key)]:
            raise BadInput(problems)
        if (caps := found.get(CAPS)) and len(caps.rows) > 1:
            self._add_caps(caps)

    def records(self, sheet: Sheet, layout: Layout) -> Rows:
        figures = _OF_A_QUOTE if layout is QUOTES else ()
        return read_sheet(sheet, layout, self._options, self._warnings, unless_blank=figures)

    def _by_name(self, sheets: list[Sheet]) -> dict[str, Sheet]:
        names, found = {name_key(name): name for name in _NAMES}, dict[str, Sheet]()
        names[name_key("sales")] = TABLES["sales"][0]
        for sheet in sheets:
            title = sheet.name or ""
            if (name := names.get(name_key(title.replace("_", " ")))) in found:
                message = f'sheet "{found[name].name}" has the same name. Keep one.'
                raise BadInput([Problem(message, self._file, title)])
            if name:
                found[name] = self._without_marks(sheet)
            elif sheet.rows and not title.startswith("#"):
                cure = did_you_mean(title, _NAMES) or " If that is meant, start its name with #."
                self._warnings.append(Problem(f"this sheet is not read.{cure}", self._file, title))
        return found

    def _without_marks(self, sheet: Sheet) -> Sheet:
        at = None
        for row in sheet.rows:
            if at is None:
                at = next((n for n, c in row.filled() if text_of(c).casefold() == REFRESH), None)
            elif reason := row.at(at):
                message = f"this is still marked to refresh: {quoted(reason)}."
                mark = Caution(message, self._file, sheet.name, row.number, kind=sheet.known_as)
                self.marked.append(mark)
            if at is not None:
                row.put(at, "")
        return replace(sheet, rows=[row for row in sheet.rows if any(row.cells)])

    def _name_table(self, key: str) -> list[Problem]:
        name, values = TABLES[key][0], self.settings.values
        if key in self.sheets and key in values:
            message = f'sheet "{name}" holds this table too. Empty the sheet, or clear this value.'
            return [self.settings.problem((key,), message)]
        if key in self.sheets:
            values[key] = describe_place(self._file, self.sheets[key].name, None)
        elif key in _NEEDED and key not in values:
            return [Problem(f'there is no sheet "{name}" with rows. Add one.', self._file)]
        return []

    def _add_caps(self, sheet: Sheet) -> None:
        caps = self.settings.values["caps"] = []
        for index, (row, cells) in enumerate(self.records(sheet, CAP_LAYOUT)):
            caps.append({key: value for key, value in cells.items() if value is not None})
            self.settings.lines["caps", index] = row
