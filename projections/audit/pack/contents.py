"""What the pack holds for a year: its tables, and the documents behind them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ledger.accounts.reviews import FindingAccepted, Reconciled
from ledger.checks.invoices import POSSIBLE_DOUBLE, records_doubles
from ledger.checks.standing import standing
from ledger.model.months import Month
from ledger.reading import audit_trail, documents
from ledger.reading.audit_trail import Filter, Recorded
from ledger.reading.documents import Document
from ledger.reading.scope import Scope, accounts_in_use
from ledger.reading.view import View
from projections.audit import log
from projections.audit.pack.changes import Change, corrections
from projections.audit.pack.gl_detail import gl_detail
from projections.month_end.findings import findings_table
from projections.month_end.sign_offs import sign_offs_table
from projections.report import Column, Row, Style, Table
from projections.schedules.schedule import SUPPLY, schedule
from projections.statements.continuity import continuity
from projections.statements.notes import provenance

_WHO = (Column("author", "By"), Column("recorded_at", "Recorded", Style.TIME), log.POSITION)
_TIE_COLUMNS = (
    Column("as_of", "At", Style.DATE),
    Column("gl_account", "General-ledger account"),
    Column("books", "Books", Style.MONEY),
    Column("general_ledger", "General ledger", Style.MONEY),
    Column("difference", "Difference", Style.MONEY),
    Column("tolerance", "Tolerance", Style.MONEY),
    Column("reason", "Reason"),
    Column("file", "Trial balance"),
    *_WHO,
)


class Part(NamedTuple):
    file: str
    title: str
    table: Table
    notes: Sequence[str] = ()


def parts(
    view: View, fiscal_year: int, covered: Scope, changes: Sequence[Change]
) -> Iterator[Part]:
    months, last_month = covered.months, view.settings.last_month_of(fiscal_year)
    reports = {"continuity.csv": continuity(view, fiscal_year)}
    for code in [*accounts_in_use(view), SUPPLY]:
        reports[f"schedules/{code.lower()}.csv"] = schedule(view, code, months[0], months[-1])
    at_the_top = provenance(view)  # The page says it once.
    for file, report in reports.items():
        (table,) = report.tables
        yield Part(file, report.title, table, [n for n in report.notes if n not in at_the_top])
    note = (
        "Entered_By ran the close, Prepared_By posted its facts, and Approved_By signed them off."
    )
    yield Part("journal.csv", "Journal", gl_detail(view, months, last_month), [note])
    note = (
        "Reversals, and whatever was posted after the close of a month that it moves: in this "
        "year, or before it."
    )
    corrected = log.events_table(view, corrections(view, covered, changes))
    yield Part("corrections.csv", "Corrections", corrected, [note])
    note = "Those that stand, and those accepted with a reason."
    yield Part("findings.csv", "Findings", _findings(view, covered), [note])
    note = "A sign-off is void once its month's facts or amounts change."
    yield Part("sign-offs.csv", "Sign-offs", sign_offs_table(view, months), [note])
    note = "The ties to the general ledger that were recorded."
    yield Part("reconciliations.csv", "Reconciliations", _ties(view, months), [note])


def documents_of(view: View, covered: Scope, changes: Sequence[Change]) -> list[Document]:
    """Every file of a command that bears on the year, and what is attached to its facts."""
    commands = {each.recorded.command.position for each in changes}
    commands |= {each.command.position for each in _of(view, Reconciled.kind, covered.months)}

    def belongs(document: Document) -> bool:
        facts = (audit_trail.event_at(view, position) for position in document.attached_to)
        own = [*document.commands, *(fact.command for fact in facts)]
        return any(command.position in commands for command in own)

    return list(filter(belongs, documents.register(view).values()))


def _findings(view: View, covered: Scope) -> Table:
    found = standing(view, through=covered.last)
    if not records_doubles(view):  # They were searched for, which `recheck.py` could not repeat.
        found = [each for each in found if each.rule != POSSIBLE_DOUBLE]
    table = findings_table(found)
    rows: list[Row] = [{**row, "state": "stands"} for row in table.rows]
    for each in _of(view, FindingAccepted.kind, covered.months):
        accepted = each.event
        assert isinstance(accepted, FindingAccepted)
        row = {"rule": accepted.rule, "account": accepted.account, "month": accepted.month}
        row |= {"message": accepted.message, "state": "accepted", "reason": each.command.reason}
        rows.append({**row, **_who(view, each)})
    columns = (*table.columns, Column("state", "State"), Column("reason", "Reason"), *_WHO)
    return Table(table.name, columns, rows, empty=table.empty)


def _ties(view: View, months: Sequence[Month]) -> Table:
    rows: list[Row] = [
        {
            **vars(compared),
            **_who(view, each),
            "as_of": each.event.as_of,
            "tolerance": each.event.tolerance,
            "difference": compared.books - compared.general_ledger,
            "file": each.command.files[0].name,
        }
        for each in _of(view, Reconciled.kind, months)
        if isinstance(each.event, Reconciled)
        for compared in each.event.accounts
    ]
    return Table("reconciliations", _TIE_COLUMNS, rows, key_columns=2, empty="None.")


def _of(view: View, kind: str, months: Sequence[Month]) -> Iterator[Recorded]:
    return audit_trail.find(view, Filter(kinds=[kind], months=months))


def _who(view: View, recorded: Recorded) -> Row:
    when = view.settings.local(recorded.command.recorded_at)
    return {"author": recorded.command.author, "recorded_at": when, "position": recorded.position}
