"""What a command that changes the books did, or would do."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from decimal import Decimal
from itertools import product

from ledger.bookkeeping.closing import CloseOutcome
from ledger.bookkeeping.posting.outcome import Effect, PostOutcome, SheetOutcome, TrueUp, totalled
from ledger.bookkeeping.year_end import YearOutcome
from ledger.errors import Message
from ledger.model.chart import AccountDefinition
from ledger.model.kinds import Kind
from ledger.model.money import ZERO
from ledger.model.months import long_date
from ledger.reading.lines import dollars
from ledger.reading.scope import Scope, position_at
from ledger.remedies import Remedy, Step
from ledger.rules.amounts import MONEY_PARTS
from projections.audit.wording import describe_answers, describe_fact
from projections.outcomes.preview import VOLUME_AND_DOLLARS, preview
from projections.render.cells import counted
from projections.report import Column, Report, Row, Shown, Style, Table, total_row
from projections.statements import balances
from projections.statements.entries import describe_terms, entries, year_end_entries
from projections.statements.journal import account_names, journal_table
from projections.statements.notes import SIDES
from projections.statements.rider_terms import riders_left

DRY_RUN = "This was a dry run: nothing was changed."
_KEEP_THE_SEAL = Message(
    "Keep the last seal away from the books.", Remedy(Step.VERIFY_SEAL, "To check them against it")
)
_MOST_LISTED = 100
_SHEET_COLUMNS = (
    Column("file", "File", shown=Shown.TO_PROGRAMS),
    Column("sheet", "Sheet", shown=Shown.TO_PROGRAMS),
    Column("place", "File", shown=Shown.TO_PEOPLE),
    Column("kind", "Kind", Style.CODE),
    Column("new", "New", Style.COUNT),
    Column("skipped", "Skipped", Style.COUNT),
    Column("withdrawn", "Of which reversed", Style.COUNT, Shown.TO_PROGRAMS),
    Column("first_month", "From", Style.MONTH, Shown.TO_PROGRAMS),
    Column("last_month", "To", Style.MONTH, Shown.TO_PROGRAMS),
    Column("months", "Months", shown=Shown.TO_PEOPLE),
    *VOLUME_AND_DOLLARS,
)
_YEAR_COLUMNS = (
    Column("account", "Account", Style.CODE),
    Column("part", "Part", Style.CODE),
    Column("booked", "As booked", Style.BALANCE),
    Column("year_end", "Adjusting entry", Style.BALANCE),
    Column("audited", "Audited", Style.BALANCE),
)


def posted(outcome: PostOutcome, dry_run: bool) -> Report:
    done = [
        f"{'would ' + verb if dry_run else past} {counted(len(positions), 'fact')}"
        for verb, past, positions in (
            ("post", "posted", outcome.positions),
            ("reverse", "reversed", outcome.reversed),
        )
        if positions
    ]
    sheets = [_sheet_row(sheet) for sheet in outcome.sheets]
    tables = [Table("files", _SHEET_COLUMNS, sheets, key_columns=3)] if sheets else []
    previewed, left_off = preview(outcome) if dry_run and sheets else ([], [])
    tables += previewed
    if outcome.effects or outcome.reversed or not tables:
        tables.append(_effects_table(outcome))
    if (dry_run or outcome.reversed) and (ahead := _open_months_table(outcome)).rows:
        tables.append(ahead)
    warnings = [str(warning) for warning in outcome.warnings[:_MOST_LISTED]]
    if len(outcome.warnings) > _MOST_LISTED:
        warnings.append(f"There are {len(outcome.warnings) - _MOST_LISTED:,} more warnings.")
    notes = left_off + _post_notes(outcome, dry_run)
    return Report(
        title=" and ".join(done).capitalize() or "Nothing new to post",
        tables=tables,
        fields={"posted": len(outcome.positions), "reversed": len(outcome.reversed)},
        notes=[*notes, DRY_RUN] if dry_run else notes,
        warnings=warnings,
    )


def closed(outcome: CloseOutcome, dry_run: bool) -> Report:
    """The entries that closing made, and the seals to keep."""
    months = list(outcome.seals) or [outcome.open_month, outcome.open_month.plus(-1)]
    seals = [f"Seal of {month}: {seal}" for month, seal in outcome.seals.items()]
    signed = [f"{m.name} was signed off by {a.author}." for m, a in outcome.sign_offs.items()]
    return Report(
        title=f"{'Would close' if dry_run else 'Closed'} {Scope(months[0], months[-1])}",
        tables=[journal_table(list(entries(outcome.bookings, outcome.chart)))],
        notes=[*signed, DRY_RUN] if dry_run else [*signed, *seals, _KEEP_THE_SEAL],
        warnings=outcome.warnings,
    )


def closed_in_full(outcome: CloseOutcome, dry_run: bool) -> Report:
    """A close as a page has room for: with the balances first, and the accounts' names."""
    report = closed(outcome, dry_run)
    rows = balances.rows_not_nil(outcome.balances, outcome.chart)
    title = f"Balances at {long_date(outcome.open_month.plus(-1).last_day)}"
    after = Table("closing", balances.COLUMNS, rows, title, empty="All are nil.")
    names = account_names(list(entries(outcome.bookings, outcome.chart)))
    journal = replace(report.tables[0], title="Entries")
    notes = names + [note for note in report.notes if note != _KEEP_THE_SEAL]
    subtitles = [] if dry_run else [_KEEP_THE_SEAL]
    return replace(report, subtitles=subtitles, tables=[after, journal], notes=notes)


def year_closed(outcome: YearOutcome, dry_run: bool) -> Report:
    year, end = outcome.year, outcome.year.last_month
    booked, change = position_at(outcome.booked, end), position_at(year.adjustments, end)
    rows: list[Row] = []
    for code, part in product(outcome.chart, MONEY_PARTS):
        held, moved = booked.of(code, part), change.of(code, part)
        if held or moved:
            figures = {"booked": held, "year_end": moved, "audited": held + moved}
            rows.append({"account": code, "part": str(part), **figures})
    totals = total_row(rows, "account", ("booked", "year_end", "audited"))
    made, at = year_end_entries(year, outcome.chart), f"At {long_date(end.last_day)}"
    title = f"{'Would close' if dry_run else 'Closed'} fiscal {end.year}"
    notes = [*riders_left([*outcome.booked, *year.adjustments], outcome.rider_ends, end), SIDES]
    if made and not dry_run:
        notes.append(Message(Remedy(Step.EXPORT_YEAR_END, "To export these entries", end.year)))
    is_preview = dry_run and outcome.is_new
    notes.append(DRY_RUN if is_preview else f"Seal of fiscal {end.year}: {outcome.seal}")
    return Report(
        title=title if outcome.is_new else f"Fiscal {end.year} is already closed",
        tables=[
            Table("balances", _YEAR_COLUMNS, rows, at, totals=totals, key_columns=2),
            journal_table(made, "Adjusting entries, and their reversals"),
        ],
        fields={"fiscal_year": end.year, "seal": None if is_preview else outcome.seal},
        notes=notes,
        warnings=outcome.warnings,
    )


def account_opened(
    account: AccountDefinition, effects: Sequence[Effect], dry_run: bool
) -> Iterator[str]:
    terms = describe_terms(account)
    yield (
        f"{account.code} {'would be' if dry_run else 'is now'} {account.name}: principal "
        f"{account.principal_number} against {account.offset_number}, interest "
        f"{account.interest_number} against {account.interest_offset_number}"
        f"{terms and f'; {terms}'}."
    )
    for effect in effects:
        yield (
            f"The next close {'would' if dry_run else 'will'} catch up principal "
            f"{effect.principal:,.2f} and interest {effect.interest:,.2f} in {effect.account}."
        )


def _sheet_row(sheet: SheetOutcome) -> Row:
    first, last = sheet.first_month, sheet.last_month
    return asdict(sheet) | {
        "place": f"{sheet.file}, {sheet.sheet}" if sheet.sheet else sheet.file,
        "months": first if first == last else f"{first} to\n{last}",
    }


def _effects_table(outcome: PostOutcome) -> Table:
    rows = [asdict(e) | {"balance": e.principal + e.interest} for e in outcome.effects]
    when = f" at {long_date(outcome.last_closed.last_day)}" if outcome.last_closed else ""
    empty = "None: no closed month's amounts change."
    return Table("effects", balances.COLUMNS, rows, f"Effect on the balances{when}", empty=empty)


def _open_months_table(outcome: PostOutcome) -> Table:
    """The change to the open months' sums. They have no balances until they are complete."""
    sums: dict[Kind, dict[str, Decimal]] = {}
    for sign, lines in ((1, outcome.recorded), (-1, outcome.cancelled)):
        for line in (each for each in lines if each.month > (outcome.last_closed or "")):
            for key, names in totalled(type(line.fact)).items():
                own = sums.setdefault(line.fact.kind, {})
                own[key] = own.get(key, ZERO) + sign * sum(getattr(line.fact, n) for n in names)
    rows: list[Row] = [{"kind": kind, **figures} for kind, figures in sums.items()]
    columns = (Column("kind", "Kind", Style.CODE), *VOLUME_AND_DOLLARS)
    return Table("open_months", columns, rows, "Change to the months that are still open")


def _post_notes(outcome: PostOutcome, dry_run: bool) -> list[str]:
    notes = [
        f"{'Would reverse' if dry_run else 'Reversed'} {line.place}. {describe_fact(line.fact)}."
        for line in outcome.cancelled[:_MOST_LISTED]
    ]
    if len(outcome.cancelled) > _MOST_LISTED:
        notes.append(f"And {len(outcome.cancelled) - _MOST_LISTED:,} more.")
    notes += [_trued_up(each) for each in outcome.true_ups[:_MOST_LISTED]]
    verb = "Would remember" if dry_run else "Remembered"
    notes += [f"{verb} {describe_answers(answers)}." for answers in outcome.remembered]
    if any(sheet.new and sheet.skipped and sheet.amount for sheet in outcome.sheets):
        notes.append("A file's volume and dollars include its skipped rows.")
    if withdrawn := sum(sheet.withdrawn for sheet in outcome.sheets):
        notes.append(
            Message(
                f"Skipped {counted(withdrawn, 'row')}",
                "posted before and since reversed or replaced.",
                Remedy(Step.CORRECT, "To bring one back"),
                "An estimate that has its invoice stays out.",
            )
        )
    if outcome.effects and outcome.last_closed:
        notes += ["What is booked stays as it is; the next close books this as a catch-up.", SIDES]
    if outcome.kept:
        whole = ", ".join(outcome.kept)
        notes.append(f"The books {'would keep' if dry_run else 'keep'} a whole copy of {whole}.")
    if outcome.positions and not dry_run:
        first, last = outcome.positions[0], outcome.positions[-1]
        where = f"position {first}" if first == last else f"positions {first} to {last}"
        notes.append(f"Recorded at {where} of the log.")
    return notes


def _trued_up(true_up: TrueUp) -> str:
    first, old, new = true_up.estimate[0], dollars(true_up.estimate), dollars(true_up.invoice)
    change = (
        f"{abs(new - old):,.2f} {'more' if new > old else 'less'}" if new != old else "the same"
    )
    return (
        f"{first.invoice.party}, {first.month.name}: the invoice of {new:,.2f} replaces the "
        f"estimate of {old:,.2f}, and is {change}."
    )
