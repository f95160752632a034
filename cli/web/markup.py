"""The templates, in which all text is escaped."""

from collections.abc import Sequence
from html import escape as escaped

from fastapi.responses import HTMLResponse
from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from cli.web.address import CLOCKS, DOWNLOAD, PAGING, Address
from cli.web.controls import words
from cli.web.grid import Box
from projections.render.cells import figure
from projections.render.characters import printable
from projections.render.svg import line_chart
from projections.report import Style


def _visible(value: object) -> object:
    """Escaping leaves direction marks, with which a note could reorder the figure beside it."""
    return printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value


def _cells(boxes: Sequence[Box], address: Address, scope: str) -> Markup:
    """A table's row. A journal has 15,000 cells, and a template takes five times as long."""
    cells = []
    for index, (text, classes, path, side) in enumerate(boxes):
        content = escaped(printable(text))
        if path:
            content = f'<a href="{escaped(address.to(path))}">{content}</a>'
        if side is not None:
            content += f' <span class="side">{escaped(side)}</span>'
        tag, role = ("th", f' scope="{scope}"') if scope == "col" or not index else ("td", "")
        cells.append(f'<{tag}{role} class="{escaped(classes)}">{content}</{tag}>')
    return Markup("\n".join(cells))


_TEMPLATES = Environment(
    loader=PackageLoader("cli.web"),
    autoescape=True,
    undefined=StrictUndefined,
    finalize=_visible,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.globals.update(CLOCKS=CLOCKS, DOWNLOAD=DOWNLOAD, PAGING=PAGING, words=words)
_TEMPLATES.filters.update(
    cells=_cells,
    chart=lambda table: Markup(line_chart(table)),
    money=lambda amount: figure(amount, Style.MONEY),
)


def html(template: str, address: Address, status: int = 200, /, **values: object) -> HTMLResponse:
    page = _TEMPLATES.get_template(f"{template}.html").render(address=address, **values)
    return HTMLResponse(page, status)


def compile_templates() -> None:
    """Compile them all at start-up, so that no one's first page waits for it."""
    for name in _TEMPLATES.list_templates():
        _TEMPLATES.get_template(name)
