"""One sheet's records as facts, with how they were read."""

import re
import shlex
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ledger.errors import Concern
from ledger.host.progress import Progress, silently
from ledger.intake.by_words.marks import folded
from ledger.intake.by_words.records import Reading
from ledger.intake.by_words.shapes.tidy import Record, Table
from ledger.intake.by_words.shapes.titles import title_key
from ledger.intake.by_words.typed_totals import ask_about_sums
from ledger.intake.cells import column_letters
from ledger.intake.facts.layouts import FACT_TYPES
from ledger.intake.facts.rows import BadRow, BlankVolume, make_fact
from ledger.intake.files.delimited import ROWS_PER_REPORT
from ledger.intake.remarks import Remarks
from ledger.intake.values.columns import ask_about_blank
from ledger.intake.values.dates import is_bare_month
from ledger.model.facts import Fact, Invoice
from ledger.model.months import Month
from ledger.model.source_files import FactSheet, SourceFile

_A_COPY = re.compile(
    r"\b(draft|old|copy|backup|previous|original|revised|workings?|summary|v\d|brouillon|ancien"
    r"|copie|sommaire)\b|\(\d\)"
)


@dataclass(frozen=True, slots=True)
class ReadSheet:
    facts: FactSheet
    remarks: Remarks
    unmarked_months: dict[Month, int]
    """Those with actuals that are not marked as such, each with the first such row."""
    may_repeat_others: bool
    """Whether its name calls it a copy, or its invoices have only months, as in a summary."""
    is_by_month: bool
    """Whether its invoices have only months."""


def facts_of(
    table: Table, reading: Reading, sha256: str, is_guess: bool, progress: Progress
) -> ReadSheet | None:
    rows: list[tuple[int, Fact]] = []
    cells, unmarked, is_by_month = {}, dict[Month, int](), _is_by_month(table)
    for record, fact in _made(table, reading.records, table.remarks, progress):
        if record.cells:
            cells[len(rows)] = record.cells
        rows.append((record.row.number, fact))
        record.row.cells = ()  # A million rows need not be held both as text and as facts.
        if table.layout.party and record.row not in reading.actual:
            unmarked.setdefault(fact.month_in(year_end_month=12), record.row.number)
    if not rows:
        return None
    left_out = _made(table, reading.voided, Remarks(table.sheet), silently)
    voided = [(record.row.number, fact) for record, fact in left_out]
    facts = FactSheet(_source(table, sha256), rows, cells, voided, is_guess)
    ask_about_sums(table, rows)
    _warn_if_all_negative(table, rows)
    may_repeat = _may_repeat_others(table, is_by_month)
    return ReadSheet(facts, table.remarks, unmarked, may_repeat, is_by_month or _has_no_days(table))


def _warn_if_all_negative(table: Table, rows: list[tuple[int, Fact]]) -> None:
    """As in a bank's listing. Where a volume has the other sign, posting says so itself."""
    is_turned = any(caution.kind == "side" for caution in table.remarks.cautions)
    are_credits = (
        isinstance(fact, Invoice) and fact.dollars < 0 and getattr(fact, "volume_m3", 0) <= 0
        for _, fact in rows
    )
    if len(rows) > 1 and not is_turned and all(are_credits):
        message = (
            "every amount is negative, so each is posted as a credit. A cost is positive: if "
            "these are costs, turn their signs."
        )
        table.remarks.tell(Concern.MONEY, message, rows[0][0])


def _is_by_month(table: Table) -> bool:
    if not (table.layout.is_invoiced and (when := table.when)):
        return False
    months = (is_bare_month(row.at(when.position)) for row in table.rows)
    return title_key(when.title) in ("month", "mois") or all(months)


def _has_no_days(table: Table) -> bool:
    """As under Delivery month or Period, or down the side of a schedule."""
    title = table.when.title if table.when and table.layout.is_invoiced else ""
    return bool(re.search("month|mois|period", title_key(title)))


def _may_repeat_others(table: Table, is_by_month: bool) -> bool:
    if table.is_named or not (table.layout.is_invoiced and table.when):
        return False
    is_a_copy = _A_COPY.search(folded(table.sheet.name or ""))
    return bool(is_a_copy) or (is_by_month and "reference" not in table.columns)


def _source(table: Table, sha256: str) -> SourceFile:
    sheet, through = table.sheet, table.options.through
    answers = [
        *([("sheet", f"{sheet.name or sheet.file}={table.layout.name}")] if table.is_named else []),
        *((option, f"{text}={meant}") for (option, text), meant in table.answers.used.items()),
        *([("through", through)] if through else []),
    ]
    columns = [] if table.tidy.is_schedule else table.own_columns()
    return SourceFile(
        name=sheet.file,
        sha256=sha256,
        sheet=sheet.name,
        columns={
            c.field.name: column_letters(c.position) for c in columns if c.position < table.width
        },
        answers=[f"--{option} {shlex.quote(value)}" for option, value in answers],
    )


def _made(
    table: Table, records: Iterable[Record], remarks: Remarks, progress: Progress
) -> Iterator[tuple[Record, Fact]]:
    fact_type = FACT_TYPES[table.layout.name]
    for done, record in enumerate(records):
        if done % ROWS_PER_REPORT == 0:
            progress(f"Taking in {table.sheet.file}", done, len(table.rows))
        try:
            yield record, make_fact(fact_type, record.values)
        except BlankVolume:
            volume = table.columns.get("volume_m3") or table.columns["volume_gj"]
            ask_about_blank(volume.field.name, record.row, volume.position, remarks)
        except BadRow as fault:
            at = table.position(fault.column or "")
            where = record.row.number if at is None else record.row.where(at)
            remarks.refuse(str(fault), where, fault.column)
