"""Columns that no field reads. Their titles say how far their cells may bear on the amount."""

import re
from decimal import Decimal
from enum import Enum, auto

from ledger.errors import Concern
from ledger.intake.by_words.answers import ignoring
from ledger.intake.by_words.marks import UNITS, Mark, wording
from ledger.intake.by_words.qualifiers.evidence import always, figures_in, multiplies
from ledger.intake.by_words.shapes.tidy import Table
from ledger.intake.by_words.shapes.titles import EXCHANGE_RATE, Column, Rank
from ledger.intake.cells import cells_at, column_letters, quoted, text_of
from ledger.intake.layout import Field
from ledger.intake.values.numbers import number_in
from ledger.intake.values.texts import folded
from ledger.remedies import Answer

_OF_THE_ROW = frozenset([
    "basis", "categorie", "category", "class", "code", "comment", "commentaire", "comments",
    "description", "detail", "details", "doc", "document", "entry", "flag", "kind", "line", "mark",
    "memo", "nature", "notes", "or", "ou", "particulars", "record", "remark", "remarks", "remarque",
    "row", "source", "state", "status", "trans", "transaction", "txn", "type", "version",
])  # fmt: skip
_OF_NO_AMOUNT = re.compile(
    r"\b(by|par|init(ials?|iales)?|approver|reviewer|preparer|buyer|method|terms|zone|tz)\b"
)
_CHANGES = re.compile(
    r"\b(adj|ajust|discount|escompte|rabais|rebate|refund|rembours|revis|correct|deduct|recoverab"
    r"|recouvrab|disallow|surcharge|deferred|allocated|charged to)"
)
_OF_AN_EARLIER_MONTH = re.compile(r"(prior|previous|last) month")
_NO_MONEY = re.compile(r"#|\b(no|number|code|date|factor|revision)\b")
_A_DOCUMENT = re.compile(r"(payable )?(invoice|bill|credit note)|manual journal|spend money")
_A_RATE = re.compile(r"\b(fx|exch\w*|change|conv\w*|boc|bank|banque|rate|taux|us|usd|cad)\b")
_FOREIGN = re.compile(r"\b(u\.?s|usd|foreign|american|devise)\b")
_US_DOLLAR = (Decimal("0.9"), Decimal("1.7"))
"""What it has cost in Canadian dollars since it was floated."""


class About(Enum):
    THE_ROW = auto()
    """Such as Type. A mark in the column is the row's."""
    SOMETHING_ELSE = auto()
    """Such as Cheque #. It may be only the cheque that is void."""
    NO_AMOUNT = auto()
    """Such as Entered by, where CR is someone's initials."""


def about_what(title: str) -> About:
    if _OF_THE_ROW.issuperset(wording(title).other_words):
        return About.THE_ROW
    return About.NO_AMOUNT if _OF_NO_AMOUNT.search(folded(title)) else About.SOMETHING_ELSE


def ask_about_the_party(table: Table) -> None:
    """Ask for the names where Source holds kinds of document, as it does in Xero's exports."""
    if not (column := table.columns.get(table.layout.party)) or not table.rows:
        return
    is_a_document = _A_DOCUMENT.fullmatch(folded(text_of(table.rows[0].at(column.position))))
    others = [c for c in table.header.candidates if c.field == column.field and c != column]
    if is_a_document and others and column.rank is not Rank.ANSWERED:
        rivals = (*others, column)
        table.ask_about_header(
            f"{quoted(column.title)} holds kinds of document. Which column has the names?",
            *(Answer("column", f"{c.title}={c.field.name}", "if it does") for c in rivals),
        )


def ask_about_figures(table: Table, main: Column) -> None:
    """Ask about a discount, say, or an exchange rate under a title that is not known."""
    for at, title in table.other_columns().items():
        plain, leave = folded(title), ignoring(title, "if it changes nothing")
        if _A_RATE.search(plain) and _may_be_exchange_rates(table, main, at, plain):
            rate = Answer("column", f"{title}={EXCHANGE_RATE.name}", "if it is")
            table.ask_about_header(f"{quoted(title)} may be an exchange rate.", rate, leave)
        elif _may_change_the_amount(table, at, plain) or _stands_in(table, at, plain):
            table.ask_about_header(
                f"the figures of {quoted(title)} may change those of {quoted(main.title)}. If "
                "they do, give each amount in one column, as it is to be posted.",
                leave,
            )


def _may_change_the_amount(table: Table, at: int, title: str) -> bool:
    said = wording(_OF_AN_EARLIER_MONTH.sub("", title)).marks
    if said & {Mark.FORECAST, Mark.DERIVED, Mark.TAX} or _NO_MONEY.search(title):
        return False
    if at in table.read_otherwise or not _CHANGES.search(title):
        return False
    shares = {text_of(cell) for cell in cells_at(table.rows, at) if text_of(cell).endswith("%")}
    return bool(shares - {"0%", "100%"}) or any(figures_in(table, at))


def _stands_in(table: Table, at: int, title: str) -> bool:
    """Whether it has figures only in the rows that have no amount, as a second currency would."""
    if at in table.read_otherwise or _NO_MONEY.search(title) or not any(figures_in(table, at)):
        return False
    if wording(title).marks & {Mark.FORECAST, Mark.DERIVED, Mark.PAYMENT, Mark.TAX, *UNITS}:
        return False
    amounts = table.costs_at
    own = (row for row in table.rows if number_in(row.at(at)))
    are_alone = (not any(number_in(row.at(position)) for position in amounts) for row in own)
    return any(are_alone) if _FOREIGN.search(title) else all(are_alone)


def _may_be_exchange_rates(table: Table, main: Column, at: int, title: str) -> bool:
    rates = {rate for (rate,) in figures_in(table, at)}
    is_price = re.search(r"price|prix|\bper\b|/ ?(m3|gj)", title) or any(
        always(table, multiplies, volume, at, main.position) for volume in table.volumes_at
    )
    is_wanted = table.layout.is_invoiced and EXCHANGE_RATE.name not in table.columns
    is_likely = bool(rates - {1}) and all(_US_DOLLAR[0] <= rate <= _US_DOLLAR[1] for rate in rates)
    return is_wanted and is_likely and not is_price


def report_unread(table: Table) -> None:
    """Name them, so that none is lost from sight. In a schedule they may be costs, so ask."""
    tidy, unread = table.tidy, []
    for at, title in table.other_columns().items():
        if at in table.read_otherwise:
            continue
        labels, words = tidy.labels.get(at), wording(title)
        if labels and not words.marks and (meant := _may_belong_to(table, at)):
            place = labels[-1].place
            table.remarks.ask(
                f"it is not known what the figures of {quoted(title)} are.",
                place.row if place else None,
                Answer("column", f"{title}={meant.name}", "if they are to be posted"),
                ignoring(title, "if not"),
            )
        elif table.layout.is_invoiced and words.plain_marks == {Mark.ESTIMATE}:
            continue  # It is read for its ticks.
        elif labels:
            unread.append(quoted(title))
        elif not tidy.is_schedule and any(row.at(at) for row in table.rows):
            unread.append(f"column {column_letters(at)} (no title)")
    unread += [quoted(label.cell) for label in tidy.unread]
    if unread and table.rows:
        what = "figures" if tidy.is_schedule else "column"
        message = f"not read, as {table.layout.name} have no such {what}: {', '.join(unread)}."
        table.remarks.warn(Concern.UNREAD, message, tidy.header_row)
    for at in sorted(table.header.ignored):
        message = f"{quoted(table.title(at))} is not read, as was answered."
        table.remarks.warn(Concern.UNREAD, message, tidy.header_row)


def _may_belong_to(table: Table, position: int) -> Field | None:
    if not table.tidy.is_schedule:
        return None
    block = table.titles.column(table.tidy.titles[position][:1])
    return table.layout.money or (block.field if block and block.field.required else None)
