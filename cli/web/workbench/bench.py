"""What one running workbench holds besides the books."""

from dataclasses import dataclass, field
from pathlib import Path

from fastapi import Request, Response

from cli.web.address import Address
from cli.web.markup import html
from cli.web.workbench import answers
from cli.web.workbench.access import Door
from cli.web.workbench.drafts import Drafts
from ledger.errors import NoBooks
from ledger.reading.view import read_books
from ledger.store.location import locate


@dataclass(slots=True)
class Bench:
    door: Door
    own_db: str
    """The books that it was started on. For a while, it may show the sample instead."""
    drafts: Drafts = field(default_factory=Drafts)
    exported: set[tuple[str, str]] = field(default_factory=set)
    """The books and months whose entries were downloaded. The log does not record that."""

    @property
    def sample_folder(self) -> Path:
        path = locate(self.own_db).path
        return (path.parent if path else Path()) / "demo"


def bench_of(request: Request) -> Bench:
    bench: Bench = request.app.state.bench
    return bench


def show(request: Request, template: str, **values: object) -> Response:
    address = Address.of(request)
    values["answering"] = answers
    if "view" in values:
        return html(f"workbench/{template}", address, **values)
    try:
        with read_books(request.app.state.db) as view:
            return html(f"workbench/{template}", address, view=view, **values)
    except NoBooks:
        return html(f"workbench/{template}", address, view=None, **values)
