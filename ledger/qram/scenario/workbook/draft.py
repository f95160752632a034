"""The next quarter's scenario, from the last one and the books.

Whatever is carried over as a guess is marked. Quotes are never carried over.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ledger.errors import Refusal
from ledger.model.kinds import SalesSum
from ledger.model.months import Month, period
from ledger.model.names import name_key
from ledger.qram.scenario.coverage import runs_of
from ledger.qram.scenario.markets import QuoteUnit
from ledger.qram.scenario.scenario import Scenario
from ledger.qram.scenario.span import Span
from ledger.qram.scenario.workbook.draft_settings import Setting, moved_on, seen_from, settings_of
from ledger.qram.scenario.workbook.form import REFRESH
from ledger.rates.posted import MONTHS_IN_A_QUARTER, price_order
from ledger.reading.view import View
from ledger.rules.inputs import Inputs

Row = dict[str, Any]


@dataclass(frozen=True, slots=True)
class Draft:
    utility: str
    effective: Month
    settings: Mapping[str, Setting]
    tables: Mapping[str, list[Row]]
    """By the keys of the form's tables, and "caps"."""
    warnings: list[str]

    @property
    def to_do(self) -> list[str]:
        rows = [row.get(REFRESH) for table in self.tables.values() for row in table]
        marks = [why for why in (*rows, *(each.refresh for each in self.settings.values())) if why]
        return [f"Refresh its {len(marks)} yellow rows."] if marks else []


def draft(view: View, last: Scenario, effective: Month | None, folder: Path) -> Draft:
    """The next scenario, to be kept in `folder`. For the last one's own month, it is a copy."""
    effective = effective or last.effective.plus(MONTHS_IN_A_QUARTER)
    if not last.effective <= effective <= last.effective.plus(12):
        raise Refusal(
            f"{last.file.name} is for {last.effective.name}, and can be moved on by up to a year. "
            f"Give a month from {last.effective} to {last.effective.plus(12)}."
        )
    settings = seen_from(settings_of(last.terms), last.files[0].parent, folder)
    tables = {key: [dict(cells) for cells in rows] for key, rows in last.records.items()}
    tables["caps"] = [cap.model_dump() for cap in last.terms.caps]
    warnings = list(map(str, last.warnings))
    if effective > last.effective:
        span = Span.of(view, effective)
        settings = moved_on(settings, view.inputs, span)
        tables |= _Mover(last, view.inputs, span).tables()
        warnings += _doubts(last, view.inputs, span)
    elif last.marked:
        raise Refusal(
            f"{last.file.name} still has rows marked to refresh, which a copy would lose. "
            "Finish it first."
        )
    return Draft(view.settings.utility, effective, settings, tables, warnings)


def _doubts(last: Scenario, inputs: Inputs, span: Span) -> Iterator[str]:
    if not (order := price_order(inputs, span.eve)) or order.month < last.effective:
        yield (
            f"The books have no reference price from {last.effective.name}. Once "
            f"{last.terms.order} is approved, post its proposed-rates.csv."
        )
    if last.marked:
        yield f"{last.file.name} still had rows marked to refresh. Check those too."


class _Mover:
    def __init__(self, last: Scenario, inputs: Inputs, span: Span) -> None:
        self._last, self._inputs, self._span = last, inputs, span
        # The last scenario forecast sales for the months that were then still open.
        self._newly_actual = {month for month in last.sales if span.is_actual(month)}

    def tables(self) -> dict[str, list[Row]]:
        supply, span = list(self._supply()), self._span
        return {
            "supply": supply,
            "quotes": list(self._quotes(supply)),
            "sales": [self._sales(month) for month in span.forecast],
            "residential_use": [self._use(month) for month in span.shown],
            "heat_values": list(self._heat_values()) if self._last.heat_values else [],
        }

    def _supply(self) -> Iterator[Row]:
        span, rows = self._span, self._last.records["supply"]
        first, old_end = span.forecast[0], self._last.forward_months[-1]
        starts = {(name_key(row["source"]), row["from"]) for row in rows}
        for row in rows:
            if row["to"] >= first:
                is_due = row["market"] and max(row["from"], first) < span.effective
                why = f"Was any of it bought at a fixed price before {span.effective.name}?"
                yield {**row, "from": max(row["from"], first), REFRESH: why if is_due else None}
            after = row["to"].plus(1)
            if old_end <= row["to"] < span.last and (name_key(row["source"]), after) not in starts:
                ask = "quantity" if row["market"] else "quantity and price"
                why = f"Continued past {row['to'].name}. Confirm the {ask}."
                yield {**row, "from": max(after, first), "to": span.last, REFRESH: why}

    def _quotes(self, supply: list[Row]) -> Iterator[Row]:
        """An empty row for each delivery period, marked if gas is priced by it."""
        span, strips = self._span, self._last.strips
        names = [*(s.market for s in strips), *(row["market"] for row in supply if row["market"])]
        for key, market in {name_key(name): name for name in names}.items():
            own = [strip for strip in strips if name_key(strip.market) == key]
            rows = [row for row in supply if name_key(row["market"] or "") == key]
            needed = [m for m in span.forecast if any(r["from"] <= m <= r["to"] for r in rows)]
            periods = [[m for m in span.forecast if s.first <= m <= s.last] for s in own]
            periods += runs_of(m for m in needed if not self._last.strip(market, m))
            in_usd = any(quote.cad_per_usd for strip in own for quote in strip.quotes)
            unit = QuoteUnit.USD_PER_MMBTU if in_usd else QuoteUnit.CAD_PER_GJ
            for months in sorted(filter(None, periods)):
                why = f"Add this quarter’s quotes for {period(months[0], months[-1])}, a row a day."
                mark = why if set(months) & set(needed) else None
                yield {
                    "market": market,
                    "from": months[0],
                    "to": months[-1],
                    "unit": unit,
                    REFRESH: mark,
                }

    def _sales(self, month: Month) -> Row:
        if row := self._row("sales", month):
            return row
        before = month.plus(-12)
        if self._span.is_actual(before) and self._inputs.of(SalesSum, before):
            why = f"These are the books’ figures for {before.name}. Give a forecast."
            return {**self._inputs.facts(before).sales._asdict(), "month": month, REFRESH: why}
        return self._as_a_year_before("sales", month)

    def _use(self, month: Month) -> Row:
        if not (row := self._row("residential_use", month)):
            return self._as_a_year_before("residential_use", month)
        why = "This month has closed. Give the actual use." if month in self._newly_actual else None
        return {**row, REFRESH: why}

    def _heat_values(self) -> Iterator[Row]:
        forecast = {"heat_value_gj_per_1000m3": self._last.terms.heat_value_gj_per_1000m3}
        for month in self._span.past:
            row = self._row("heat_values", month)
            if month in self._newly_actual or (not row and self._span.is_actual(month)):
                why = "This month has closed. Give the actual figures."
                yield {**(row or forecast), "month": month, REFRESH: why}
            elif row:
                yield row

    def _as_a_year_before(self, table: str, month: Month) -> Row:
        before = month.plus(-12)
        row = self._row(table, before)
        source = f"These are the last scenario’s figures for {before.name}. " if row else ""
        return {**row, "month": month, "note": None, REFRESH: f"{source}Give a forecast."}

    def _row(self, table: str, month: Month) -> Row:
        return next((dict(row) for row in self._last.records[table] if row["month"] == month), {})
