"""A scenario written as one workbook. A row is yellow for as long as it is marked to refresh."""

import io
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

from ledger.intake.layout import TEXTS, Holds, Layout
from ledger.model.months import long_date
from ledger.qram.scenario.workbook.draft import Draft
from ledger.qram.scenario.workbook.form import CAP_LAYOUT, CAPS, KEYS, REFRESH, SETTINGS, TABLES
from projections.render.characters import one_line
from projections.render.worksheet import HEADING, Look, Worksheet

_HOW_TO_USE = (
    "Yellow rows, on every sheet, need refreshing. See to each, then empty its refresh cell: "
    "no package is written while a mark remains. A key with no value is left out."
)
_YELLOW = "#FFF2B3"
_WIDTHS = {"source": 26, "note": 20, "key": 34, "value": 22, "meaning": 62, REFRESH: 72}
_FORMATS = {**dict.fromkeys(TEXTS, "@"), Holds.MONTH: "yyyy-mm", Holds.DATE: "yyyy-mm-dd"}
_LAST_ROW = 5_000


def to_scenario_workbook(draft: Draft) -> bytes:
    settings = []
    for key, (value, refresh) in draft.settings.items():
        row = {"key": key, "meaning": KEYS[key].meaning, REFRESH: refresh}
        if isinstance(value, tuple):  # A list repeats its key, and an empty one keeps a row.
            settings += [row | {"value": each} for each in value] or [row]
        else:
            settings.append(row | {"value": value})
    title = one_line(f"{draft.utility}: scenario for {long_date(draft.effective.first_day)}")
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        columns = dict.fromkeys(("key", "value", REFRESH, "meaning"), Holds.TEXT)
        _Sheet(book, SETTINGS, columns).fill(settings, [title, _HOW_TO_USE])
        for key, (name, layout) in {**TABLES, "caps": (CAPS, CAP_LAYOUT)}.items():
            rows = draft.tables.get(key, [])
            _Sheet(book, name, _columns(layout, rows)).fill(rows)
    return buffer.getvalue()


def _columns(layout: Layout, rows: Sequence[Mapping[str, Any]]) -> dict[str, Holds]:
    shown = (
        field
        for field in layout.fields
        if field.name != "reference" or any(row.get(field.name) for row in rows)
    )
    return {field.name: field.holds for field in shown} | {REFRESH: Holds.NOTE}


class _Sheet(Worksheet):
    def __init__(self, workbook: Any, name: str, columns: Mapping[str, Holds]) -> None:
        super().__init__(workbook, name, [_WIDTHS.get(c, max(len(c), 9)) for c in columns])
        self._columns = columns

    def fill(self, rows: Iterable[Mapping[str, Any]], preface: Sequence[str] = ()) -> None:
        for number, text in enumerate(preface):
            self._write_across(number, text, bold=not number)
        top = len(preface) + 1 if preface else 0
        for at, (name, holds) in enumerate(self._columns.items()):
            self._write_words(top, at, name, _look(holds) | HEADING)
        for number, row in enumerate(rows, start=top + 1):
            for at, (name, holds) in enumerate(self._columns.items()):
                look = _look(holds)
                if name == "value":
                    look = _look(KEYS[row["key"]].holds) | {"align": "left"}
                self._write(number, at, row.get(name), look)
        mark = f"${xl_col_to_name(list(self._columns).index(REFRESH))}{top + 2}"
        yellow = self._workbook.add_format({"bg_color": _YELLOW})
        rule = {"type": "formula", "criteria": f'={mark}<>""', "format": yellow}
        self._sheet.conditional_format(top + 1, 0, _LAST_ROW, len(self._columns) - 1, rule)
        self._sheet.freeze_panes(top + 1, 0)
        self._set_up_printing(landscape=True)

    def _write(self, row: int, column: int, value: Any, look: Look) -> None:
        if isinstance(value, Decimal | int):
            self._sheet.write_number(row, column, float(value), self._format(**look))
        elif value and look["num_format"] != "@":
            del look["num_format"]  # A date brings its own.
            self._write_words(row, column, value, look)
        else:
            self._write_words(row, column, value or None, look)


def _look(holds: Holds) -> Look:
    align = "left" if holds in _FORMATS else "right"
    return {"num_format": _FORMATS.get(holds, "General"), "align": align, "indent": 1}
