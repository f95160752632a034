"""The columns that nothing reads, which are named so that none is lost from sight."""

from ledger.errors import Concern
from ledger.intake.by_words.answers import IGNORE
from ledger.intake.by_words.marks import Mark, wording
from ledger.intake.by_words.shapes.tidy import Table
from ledger.intake.cells import column_letters, quoted
from ledger.intake.layout import Field
from ledger.remedies import Answer


def report_unread(table: Table) -> None:
    """In a schedule, unknown figures may be further costs, or part of their block, so are asked."""
    tidy, unread = table.tidy, []
    for at, title in table.other_columns():
        if at in table.read_otherwise:
            continue
        labels = tidy.labels.get(at)
        if labels and not wording(title).marks and (meant := _may_belong_to(table, at)):
            place = labels[-1].place
            table.remarks.ask(
                f"it is not known what the figures of {quoted(title)} are.",
                place.row if place else None,
                Answer("column", f"{title}={meant.name}", "if they are to be posted"),
                Answer("column", f"{title}={IGNORE}", "if not"),
            )
        elif (
            table.layout.is_invoiced
            and wording(title).marks == {Mark.ESTIMATE}
            and wording(title).is_plain
        ):
            continue  # It is read for its ticks.
        elif labels:
            unread.append(quoted(title))
        elif not tidy.is_schedule and any(row.at(at) for row in table.rows):
            unread.append(f"column {column_letters(at)} (no title)")
    unread += [quoted(label.cell) for label in tidy.unread]
    if unread and table.rows:
        what = "figures" if tidy.is_schedule else "column"
        message = f"not read, as {table.layout.name} have no such {what}: {', '.join(unread)}."
        table.remarks.tell(Concern.UNREAD, message, tidy.header_row)
    for at in sorted(table.header.ignored):
        message = f"{quoted(' '.join(tidy.titles[at]))} is not read, as was answered."
        table.remarks.tell(Concern.UNREAD, message, tidy.header_row)


def _may_belong_to(table: Table, position: int) -> Field | None:
    if not table.tidy.is_schedule:
        return None
    block = table.titles.column(table.tidy.titles[position][:1])
    return table.layout.money or (block.field if block and block.field.required else None)
