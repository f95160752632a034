"""The first sheet of a scenario workbook, which holds what the TOML form's keys do."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from ledger.errors import BadInput, Problem, did_you_mean
from ledger.intake.cells import BadCell, Cell, Place, Row, Sheet, check_usable, quoted, text_of
from ledger.intake.layout import Field, Holds, ReadOptions
from ledger.intake.values.dates import DateReader
from ledger.intake.values.figures import FigureColumns
from ledger.intake.values.texts import read_name
from ledger.model.months import Month
from ledger.qram.scenario.workbook.form import CAPS, KEYS, LISTS, TABLES
from ledger.settings.toml_files import TomlFile
from ledger.settings.toml_lines import Key

_FIELDS = KEYS | {key: Field(key, Holds.TEXT) for key in TABLES}
_IN_TOML = {
    "this key is missing. Add it.": "this key has no value. Give it one.",
    "a [bill_rates] table or a [bill_tariffs] table": "the bill_rates or the bill_tariffs keys",
}


@dataclass(frozen=True, slots=True)
class Settings(TomlFile):
    """Checked by the same model as a TOML file, with each fault placed on its sheet."""

    sheet: str | None

    def problem(self, key: Key, message: str) -> Problem:
        for wording, instead in _IN_TOML.items():
            if wording in message:  # Any other keeps its remedies.
                message = message.replace(wording, instead)
        if key[:1] == ("caps",):
            return Problem(message, self.name, CAPS, self.line_of(key), _dotted(key[2:]))
        return Problem(message, self.name, self.sheet, self.line_of(key), _dotted(key))


def read_settings(sheet: Sheet, sha256: str, options: ReadOptions) -> Settings:
    """The keys that have a value."""
    settings, problems = Settings(sheet.file, sha256, {}, {}, sheet.name), []
    rows = list(_entries(sheet))
    cells = [cell for _, name, cell in rows if name in KEYS and KEYS[name].holds is not Holds.TEXT]
    for row, name, cell in rows:
        try:
            if name not in _FIELDS:
                cure = did_you_mean(name, _FIELDS) or " Correct it, or delete the row."
                raise BadCell(f"this key is not known.{cure}" if name else "this value has no key.")
            value = cell and _read(_FIELDS[name], cell, cells, sheet, options)
            _put(settings, name, row.number, value)
        except BadCell as fault:
            column = quoted(name).strip('"') or None
            problems.append(Problem(str(fault), sheet.file, sheet.name, row.number, column))
    if problems:
        raise BadInput(problems)
    return settings


def _entries(sheet: Sheet) -> Iterator[tuple[Row, str, Cell]]:
    for index, header in enumerate(sheet.rows):
        titles = [text_of(cell).casefold() for cell in header.cells]
        if "key" in titles and "value" in titles:
            rows = sheet.rows[index + 1 :]
            key_at, value_at = titles.index("key"), titles.index("value")
            break
    else:
        message = "there is no header with key and value. Put those titles back above the keys."
        raise BadInput([Problem(message, sheet.file, sheet.name)])
    for row in rows:
        name, cell = text_of(row.at(key_at)).casefold().replace(" ", "_"), row.at(value_at)
        if cell and Place(row.number, value_at) in sheet.formatting.struck:
            message = "the value is struck through. Delete it, or clear the line."
            raise BadInput([Problem(message, sheet.file, sheet.name, row.number)])
        if cell or name in _FIELDS:
            yield row, name, cell


def _read(field: Field, cell: Cell, others: list[Cell], sheet: Sheet, options: ReadOptions) -> Any:
    check_usable(cell)
    if field.holds is Holds.TEXT:
        # Excel makes a date of a month that names a tariff, such as 2012-07.
        return str(Month.of(cell.date())) if isinstance(cell, datetime) else read_name(cell)
    if field.holds is Holds.DATE:
        return DateReader(Holds.DATE, [cell], sheet.epoch, options.date_order)(cell)
    reader = FigureColumns({0: others}, sheet, options.decimal_mark).reader(0, field)
    return reader(cell) if field.holds is Holds.INTEGER else reader.exact(cell)[0]


def _put(settings: Settings, name: str, row: int, value: object) -> None:
    *path, last = key = tuple(name.split("."))
    for end in range(1, len(key) + 1):
        settings.lines.setdefault(key[:end], row)
    if value == "":
        return
    table = settings.values
    for part in path:
        table = table.setdefault(part, {})
    if name in LISTS:
        table.setdefault(last, []).append(value)
        settings.lines[*key, len(table[last]) - 1] = row
    elif last in table:
        raise BadCell(f"this key is also in row {settings.lines[key]}. Keep one.")
    else:
        table[last], settings.lines[key] = value, row


def _dotted(key: Key) -> str | None:
    return ".".join(part for part in key if isinstance(part, str)) or None
