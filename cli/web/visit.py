"""One request: the books opened read-only at its known-at, and a report turned into a page."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from fastapi import Request, Response

from cli.web.address import Address
from cli.web.downloads import download
from cli.web.grid import lay_out
from cli.web.links import Links
from cli.web.markup import html
from cli.web.paging import Window
from ledger.reading.scope import Scope, scope
from ledger.reading.view import View, read_books
from projections.report import Report, Row


@dataclass(frozen=True, slots=True)
class Visit:
    view: View
    address: Address
    closed: Scope
    """The months that were closed, and had ended by the as-of date."""

    def links(self, about: Row | None = None) -> Links:
        return Links(self.view.chart, set(self.closed.months), about or {})

    def show(
        self,
        template: str,
        report: Report,
        about: Row | None = None,
        window: Window | None = None,
        **values: object,
    ) -> Response:
        """The page, or the download that it asks for. `about` is its account and month."""
        pagers = {}
        if window:
            report, pagers[window.table] = window.cut(self.view, report)
        if file := download(report, self.address):
            return file
        links = self.links(about)
        return html(
            template,
            self.address,
            view=self.view,
            closed=self.closed,
            report=report,
            grids={table.name: lay_out(table, links) for table in report.tables},
            pagers=pagers,
            about=about,
            **values,
        )


@contextmanager
def visit(request: Request, own_parameters: Sequence[str] = ()) -> Iterator[Visit]:
    address = Address.of(request)
    address.check(own_parameters)
    with read_books(request.app.state.db, address.text("known-at")) as view:
        yield Visit(view, address, scope(view, address.as_of))
