"""Long lists of events, a page at a time. A page is named by positions, which never move."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from cli.web.address import Address
from ledger.errors import Refusal
from ledger.reading import audit_trail
from ledger.reading.view import View
from projections.report import Report, Row

ROWS_IN_A_PAGE = 100
ROWS_IN_A_DOWNLOAD = 50_000


@dataclass(frozen=True, slots=True)
class Window:
    """The part of a report's table of events that an address asks for."""

    address: Address
    table: str = "events"
    newest_first: bool = False

    @property
    def after(self) -> int:
        return self.address.number("after") or 0

    @property
    def before(self) -> int | None:
        return self.address.number("before")

    def find(self, view: View, wanted: audit_trail.Filter) -> Iterator[audit_trail.Recorded]:
        """This page's events, and one more if there is another page."""
        within = replace(wanted, after=max(wanted.after, self.after), before=self.before)
        return audit_trail.find(view, within, self._size + 1, self._reads_backwards)

    def cut(self, view: View, report: Report) -> tuple[Report, dict[str, str]]:
        """The report with only this page's rows, and links to the other pages by their labels."""
        table = report.table(self.table)
        before = view.position + 1 if self.before is None else self.before
        found = [row for row in table.rows if self.after < _position(row) < before]
        found.sort(key=_position, reverse=self._reads_backwards)
        has_more = len(found) > self._size
        if has_more and self._is_download:
            raise Refusal(
                f"A download holds up to {self._size:,} events, and more than that match. Narrow "
                'it with "after" and "before" in the address. The command line has no such limit.'
            )
        rows = sorted(found[: self._size], key=_position)
        links = {}
        if self.after or (has_more and self._reads_backwards):
            links["First"] = self._link(after=0)
            links["Earlier"] = self._link(before=_position(rows[0]) if rows else self.after + 1)
        if before <= view.position or (has_more and not self._reads_backwards):
            links["Later"] = self._link(after=_position(rows[-1]) if rows else max(before - 1, 0))
            links["Latest"] = self._link(before=view.position + 1)
        is_reversed = self.newest_first and not self._is_download
        page = replace(table, rows=rows[::-1] if is_reversed else rows)
        return replace(report, tables=[page if t is table else t for t in report.tables]), links

    @property
    def _is_download(self) -> bool:
        return self.address.text("format") is not None

    @property
    def _size(self) -> int:
        return ROWS_IN_A_DOWNLOAD if self._is_download else ROWS_IN_A_PAGE

    @property
    def _reads_backwards(self) -> bool:
        return not self.address.text("after") and (self.newest_first or self.before is not None)

    def _link(self, after: int | None = None, before: int | None = None) -> str:
        return self.address.changed({"after": after, "before": before})


def _position(row: Row) -> int:
    position = row["position"]
    assert isinstance(position, int)
    return position
