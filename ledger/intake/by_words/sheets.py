"""One sheet's records as facts, with how they were read and what is doubtful in their sums."""

import re
import shlex
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from ledger.errors import Concern
from ledger.grouping import grouped_by
from ledger.host.progress import Progress
from ledger.intake.by_words.answers import POST, SKIP
from ledger.intake.by_words.marks import wording
from ledger.intake.by_words.qualifiers.amounts import TURNED
from ledger.intake.by_words.qualifiers.evidence import is_round
from ledger.intake.by_words.records import Reading
from ledger.intake.by_words.shapes.tidy import Table
from ledger.intake.by_words.shapes.titles import is_title_of_months, title_key
from ledger.intake.cells import column_letters, quoted
from ledger.intake.facts.layouts import FACT_TYPES
from ledger.intake.facts.rows import make_facts
from ledger.intake.files.delimited import ROWS_PER_REPORT
from ledger.intake.remarks import Remarks
from ledger.intake.values.dates import is_bare_month
from ledger.intake.values.texts import folded
from ledger.model.facts import Fact, Invoice
from ledger.model.money import ZERO
from ledger.model.months import Month
from ledger.model.source_files import FactSheet, SourceFile
from ledger.remedies import Answer

_A_COPY = re.compile(
    r"\b(draft|old|copy|backup|previous|original|revised|workings?|summary|v\d|brouillon|ancien"
    r"|copie|sommaire)\b|\(\d\)"
)
_NO_ONES_NAME = {"system", "month", "supply", "company", "mois"}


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
    _ask_about_sums(table, rows)
    _warn_if_all_negative(table, rows)
    if not (table.layout.is_invoiced and table.when):
        return ReadSheet(facts, table.remarks, unmarked)
    is_a_copy = bool(_A_COPY.search(folded(table.sheet.name or "")))
    is_a_summary = is_by_month and "reference" not in table.columns
    may_repeat = not table.answers.is_named and (is_a_copy or is_a_summary)
    has_no_days = is_by_month or is_title_of_months(table.when.title)
    return ReadSheet(facts, table.remarks, unmarked, may_repeat, has_no_days)


def _warn_if_all_negative(table: Table, rows: list[tuple[int, Fact]]) -> None:
    """Warn of a bank's signs. Where a volume has the other sign, posting says so itself."""
    is_turned = any(caution.kind == TURNED for caution in table.remarks.cautions)
    are_credits = (isinstance(f, Invoice) and f.dollars < 0 and _volume(f) <= 0 for _, f in rows)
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
    if table.answers.is_named:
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


def _ask_about_sums(table: Table, rows: Sequence[tuple[int, Fact]]) -> None:
    """Ask about a month's total that is typed in under a name, such as System gas."""
    invoices = ((number, fact) for number, fact in rows if isinstance(fact, Invoice))
    months = grouped_by(lambda row: Month.of(row[1].date), invoices)
    for *above, (number, last) in months.values():
        name, others = last.party, [fact for _, fact in above]
        if not _adds_up(last, others) or table.answers.about("mark", name):
            continue
        if table.tidy.is_schedule or not _may_be_chance(last, others):
            table.remarks.ask(
                f"{quoted(name)} adds up the month's rows above it. Is it their total?",
                number,
                Answer("mark", f"{name}={SKIP}", "if it is"),
                Answer("mark", f"{name}={POST}", "if it counts too"),
            )


def _adds_up(last: Invoice, above: Sequence[Invoice]) -> bool:
    if not last.dollars or last.dollars != sum(each.dollars for each in above):
        return False
    parties = [each.party for each in above if each.dollars]
    is_whole = _volume(last) in (0, sum(map(_volume, above)))
    return len(parties) > 1 and last.party not in parties and is_whole


def _may_be_chance(last: Invoice, above: Sequence[Invoice]) -> bool:
    """Whether these are round figures at one price, under a name that hints at no total."""
    is_one_price = all(e.dollars * _volume(last) == last.dollars * _volume(e) for e in above)
    is_hinted = _NO_ONES_NAME.issuperset(wording(last.party).other_words) and len(last.party) > 2
    return is_round(last.dollars) and (is_one_price or not _volume(last)) and not is_hinted


def _volume(fact: Invoice) -> Decimal:
    return getattr(fact, "volume_m3", ZERO)
