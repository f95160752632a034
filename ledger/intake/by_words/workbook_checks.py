"""What one sheet of a workbook says about another."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal

from ledger.intake.by_words.answers import IGNORE
from ledger.intake.by_words.marks import OF_MONEY, SIDES, UNITS, wording
from ledger.intake.by_words.recognition import leave_out
from ledger.intake.by_words.sheets import ReadSheet
from ledger.intake.cells import Sheet, text_of
from ledger.model.facts import Invoice
from ledger.model.months import Month
from ledger.model.names import name_key
from ledger.remedies import Answer

_TERMS = (OF_MONEY | UNITS) - SIDES


def notes_in(sheets: Sequence[Sheet]) -> Iterator[str]:
    """Sentences such as "All amounts are in US dollars", in a sheet that has only lines of text."""
    for sheet in sheets:
        if sheet.name and not sheet.hidden and all(len(row.filled()) == 1 for row in sheet.rows):
            for text in (text_of(row.filled()[0][1]) for row in sheet.rows):
                said = wording(text)
                if len(text.split()) > 2 and said.is_plain and said.marks <= _TERMS:
                    yield text


def ask_about_forecasts(sheets: Sequence[ReadSheet], month: Month, where: str) -> None:
    """Ask of each sheet with figures from `month`, which `where` marks as the first forecast."""
    for sheet in sheets:
        if later := sorted(each for each in sheet.unmarked_months if each >= month):
            sheet.remarks.ask(
                f"has figures for {later[0].name}, but {where} marks {month.name} as a forecast. "
                "Which is the last month of actuals?",
                sheet.unmarked_months[later[0]],
                Answer("through", month.plus(-1), "or a later month"),
            )


def without_summaries(sheets: Sequence[ReadSheet]) -> list[ReadSheet]:
    """Less each that sums up or copies the invoices of others, and would count them twice."""
    kept = list(sheets)
    suspects = (sheet for sheet in sheets if sheet.may_repeat_others)
    for sheet in sorted(suspects, key=lambda each: -len(_dollars([each]))):
        kind = sheet.facts.rows[0][1].kind
        others = [o for o in kept if o is not sheet and o.facts.rows[0][1].kind is kind]
        own, theirs = _dollars([sheet]), _dollars(others)
        is_sum = {
            month: sum(own[month].values()) == sum(theirs[month].values())
            for month in own
            if month in theirs
        }
        name = sheet.facts.source.sheet
        if own and len(is_sum) == len(own) and all(is_sum.values()):
            sheet.remarks.cautions.clear()
            leave_out(sheet.remarks, "it sums up other sheets")
            kept.remove(sheet)
        elif shared := [m for m in is_sum if is_sum[m] or own[m].keys() & theirs[m].keys()]:
            rival = next(o.facts.source.sheet for o in others if shared[0] in _dollars([o]))
            is_old = "if it is a summary or an old copy"
            sheet.remarks.ask(
                f'this sheet and "{rival}" both have {kind} of {shared[0].name}, and both would '
                "count.",
                None,
                Answer("sheet", f"{name}={IGNORE}", is_old),
                Answer("sheet", f"{rival}={IGNORE}", is_old),
                Answer("sheet", f"{name}={kind}", "and so for each other sheet, if all count"),
            )
            kept.remove(sheet)
    return kept


def _dollars(sheets: Sequence[ReadSheet]) -> dict[Month, dict[str, Decimal]]:
    dollars: defaultdict[Month, dict[str, Decimal]] = defaultdict(lambda: defaultdict(Decimal))
    for sheet in sheets:
        for _, fact in sheet.facts.rows:
            if isinstance(fact, Invoice) and fact.dollars:
                dollars[Month.of(fact.date)][name_key(fact.party)] += fact.dollars
    return dict(dollars)
