"""One sheet's records as facts, with how they were read."""

import re
import shlex
from dataclasses import dataclass

from ledger.errors import Concern
from ledger.host.progress import Progress
from ledger.intake.by_words.records import Reading
from ledger.intake.by_words.shapes.tidy import Table
from ledger.intake.by_words.shapes.titles import is_title_of_months, title_key
from ledger.intake.by_words.typed_totals import ask_about_sums
from ledger.intake.cells import column_letters
from ledger.intake.facts.layouts import FACT_TYPES
from ledger.intake.facts.rows import make_facts
from ledger.intake.files.delimited import ROWS_PER_REPORT
from ledger.intake.remarks import Remarks
from ledger.intake.values.dates import is_bare_month
from ledger.intake.values.texts import folded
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
    may_repeat_others: bool = False
    """Whether its name calls it a copy, or its invoices have only months, as in a summary."""
    is_by_month: bool = False
    """Whether its invoices have only months."""


def facts_of(
    table: Table, reading: Reading, sha256: str, is_guess: bool, progress: Progress
) -> ReadSheet | None:
    rows: list[tuple[int, Fact]] = []
    cells, unmarked, is_by_month = {}, dict[Month, int](), _is_by_month(table)
    fact_type, positions = FACT_TYPES[table.layout.name], table.positions_by_field
    for record, fact in make_facts(fact_type, reading.records, positions, table.remarks):
        if len(rows) % ROWS_PER_REPORT == 0:
            progress(f"Taking in {table.sheet.file}", len(rows), len(table.rows))
        if record.cells:
            cells[len(rows)] = record.cells
        rows.append((record.row.number, fact))
        record.row.cells = ()  # A million rows need not be held both as text and as facts.
        if table.layout.party and record.row not in reading.actual:
            unmarked.setdefault(fact.month_in(year_end_month=12), record.row.number)
    if not rows:
        return None
    left_out = make_facts(fact_type, reading.voided, positions, Remarks(table.sheet))
    voided = [(record.row.number, fact) for record, fact in left_out]
    facts = FactSheet(_source(table, sha256), rows, cells, voided, is_guess)
    ask_about_sums(table, rows)
    _warn_if_all_negative(table, rows)
    if not (table.layout.is_invoiced and table.when):
        return ReadSheet(facts, table.remarks, unmarked)
    is_a_copy = bool(_A_COPY.search(folded(table.sheet.name or "")))
    is_a_summary = is_by_month and "reference" not in table.columns
    may_repeat = not table.is_named and (is_a_copy or is_a_summary)
    has_no_days = is_by_month or is_title_of_months(table.when.title)
    return ReadSheet(facts, table.remarks, unmarked, may_repeat, has_no_days)


def _warn_if_all_negative(table: Table, rows: list[tuple[int, Fact]]) -> None:
    """Warn of a bank's signs. Where a volume has the other sign, posting says so itself."""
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
        table.remarks.warn(Concern.MONEY, message, rows[0][0])


def _is_by_month(table: Table) -> bool:
    if not (table.layout.is_invoiced and (when := table.when)):
        return False
    months = (is_bare_month(row.at(when.position)) for row in table.rows)
    return title_key(when.title) in ("month", "mois") or all(months)


def _source(table: Table, sha256: str) -> SourceFile:
    sheet, through = table.sheet, table.options.through
    answers = [(option, f"{text}={meant}") for (option, text), meant in table.answers.used.items()]
    if table.is_named:
        answers.insert(0, ("sheet", f"{sheet.known_as}={table.layout.name}"))
    if through:
        answers.append(("through", through))
    columns = [] if table.tidy.is_schedule else table.own_columns()
    return SourceFile(
        name=sheet.file,
        sha256=sha256,
        sheet=sheet.name,
        columns={
            c.field.name: column_letters(c.position) for c in columns if c.position < table.width
        },
        answers=[f"--{option} {shlex.quote(value)}" for option, value in answers],  # As stored.
    )
