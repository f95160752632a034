"""What a dry run of `post` understood of each row, and what it set aside."""

from collections.abc import Iterator
from decimal import Decimal

from ledger.bookkeeping.posting.outcome import PostOutcome
from ledger.errors import once_a_kind
from ledger.model.facts import Invoice, Purchase, Sales
from ledger.reading.lines import Line
from projections.audit.wording import describe_fact, qualifications
from projections.render.cells import capitalized
from projections.report import Column, Row, Shown, Style, Table

VOLUME_AND_DOLLARS = (
    Column("volume_m3", "Volume (m³)", Style.VOLUME, Shown.WHEN_USED),
    Column("amount", "Dollars", Style.MONEY, Shown.WHEN_USED),
)
_MOST_ROWS = 200
_ROW_COLUMNS = (
    Column("file", "File", shown=Shown.TO_PROGRAMS),
    Column("sheet", "Sheet", shown=Shown.TO_PROGRAMS),
    Column("row", "Row", Style.IDENTIFIER, Shown.TO_PROGRAMS),
    Column("cells", "Cells", shown=Shown.TO_PROGRAMS),
    Column("kind", "Kind", Style.CODE, Shown.TO_PROGRAMS),
    Column("month", "Month", Style.MONTH, Shown.TO_PROGRAMS),
    Column("is_new", "New", shown=Shown.TO_PROGRAMS),
    Column("description", "Description", shown=Shown.TO_PROGRAMS),
    Column("place", "From", shown=Shown.TO_PEOPLE),
    Column("when", "Date", Style.CODE, Shown.TO_PEOPLE),
    Column("what", "Read as", shown=Shown.TO_PEOPLE),
    *VOLUME_AND_DOLLARS,
)
_ASIDE_COLUMNS = (
    Column("file", "File", shown=Shown.TO_PROGRAMS),
    Column("sheet", "Sheet", shown=Shown.TO_PROGRAMS),
    Column("row", "Row", Style.IDENTIFIER, Shown.TO_PROGRAMS),
    Column("place", "Where", shown=Shown.TO_PEOPLE),
    Column("reason", "Why"),
)


def preview(outcome: PostOutcome) -> tuple[list[Table], list[str]]:
    """The tables, and a note if they leave rows off. New rows come first."""
    sheets = outcome.understood
    is_one = len({(s.source.name, s.source.sheet) for s in sheets}) == 1
    new = [line for sheet in sheets for line in sheet.lines if line.position]
    old = [line for sheet in sheets for line in sheet.lines if not line.position]
    outdated = {line for sheet in sheets for line in sheet.withdrawn}
    rows = [_row(line, is_one, line in outdated) for line in (new + old)[:_MOST_ROWS]]
    aside: list[Row] = [
        {
            "file": caution.file,
            "sheet": caution.sheet,
            "row": caution.row,
            "place": _place(
                caution.sheet or caution.file,
                caution.cell or (caution.row and f"row {caution.row}"),
            ),
            "reason": capitalized(caution.message),
        }
        for caution in once_a_kind(outcome.set_aside)[:_MOST_ROWS]
    ]
    more = len(new) + len(old) - len(rows)
    tables = [
        Table("rows", _ROW_COLUMNS, rows, "Rows as understood", key_columns=9),
        Table("set_aside", _ASIDE_COLUMNS, aside, "Set aside", key_columns=4, empty="Nothing."),
    ]
    left_off = f"{more:,} more rows are not shown. The totals above include them."
    return tables, [left_off] if more else []


def _place(sheet: str | None, within: str | int | None) -> str:
    return ", ".join(str(part) for part in (sheet, within) if part)


def _row(line: Line, is_the_only_sheet: bool, is_outdated: bool) -> Row:
    fact, source = line.fact, line.source
    cells = source.cells_of(fact, line.row, line.cells)
    figures = [cell for name, cell in cells.items() if isinstance(getattr(fact, name, 0), Decimal)]
    said = list(_in_brief(line))
    if not line.position:
        said.append("since reversed or replaced" if is_outdated else "not new")
    within = f"row {line.row}" if source.columns or not figures else " ".join(figures)
    return {
        "file": source.name,
        "sheet": source.sheet,
        "row": line.row,
        "cells": ", ".join(f"{name} {cell}" for name, cell in cells.items()),
        "kind": str(fact.kind),
        "month": line.month,
        "is_new": bool(line.position),
        "description": describe_fact(fact),
        "place": _place(None if is_the_only_sheet else source.sheet or source.name, within),
        "when": str(getattr(fact, "date", line.month)),
        "what": "; ".join(said),
        "volume_m3": getattr(fact, "volume_m3", getattr(fact, "throughput_m3", None)),
        "amount": fact.dollars if isinstance(fact, Invoice) else None,
    }


def _in_brief(line: Line) -> Iterator[str]:
    fact = line.fact
    if isinstance(fact, Sales):
        yield f"Sales, with {fact.direct_purchase_m3:,f} direct"
        return
    if not isinstance(fact, Invoice):
        yield describe_fact(fact)
        return
    yield " ".join(filter(None, (fact.party, fact.reference and f"({fact.reference})")))
    yield from qualifications(fact)
    if isinstance(fact, Purchase) and fact.volume_gj:
        yield f"{fact.volume_gj:,f} GJ at {fact.heat_value_gj_per_1000m3:f}"
