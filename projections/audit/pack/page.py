"""The pack's page. It shows the CSV files' own cells, so that `recheck.py` can make it again."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from jinja2 import Environment, PackageLoader, StrictUndefined

from ledger.reading.scope import Scope
from ledger.reading.view import View
from projections.audit.pack.contents import Part
from projections.render.cells import columns_for_programs, exact_number, for_programs
from projections.render.characters import printable
from projections.report import Cell, Column, Table


def page(
    view: View,
    fiscal_year: int,
    covered: Scope,
    parts: Sequence[Part],
    paths: Mapping[str, str],
    warnings: Sequence[str],
) -> bytes:
    """`paths` are those of the documents, by SHA-256."""
    environment = Environment(
        loader=PackageLoader(__package__, "."),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=lambda value: printable(value) if type(value) is str else value,
        trim_blocks=True,
    )
    environment.globals.update(used_columns=_used_columns, shown=_shown)
    environment.tests["figure"] = lambda value: isinstance(value, Decimal)
    last = view.last_command
    text = environment.get_template("index.html").render(
        fiscal_year=fiscal_year,
        utility=view.settings.utility,
        period=covered,
        position=view.position,
        time=f"{view.settings.local(last.recorded_at):%Y-%m-%d %H:%M}",
        seal=last.seal,
        to_warn_of=warnings,
        parts=parts,
        paths=paths,
    )
    return text.encode()


def _used_columns(table: Table) -> list[Column]:
    return [c for c in columns_for_programs(table) if any(row.get(c.key) for row in table.rows)]


def _shown(value: Cell, column: Column) -> str:
    if isinstance(value, Decimal):
        return f"{exact_number(value, column.style):,f}"
    return "" if value is None else str(for_programs(value, column))
