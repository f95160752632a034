"""A month's total that is typed in under a name, such as System gas, and so looks like a row."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

from ledger.intake.by_words.answers import POST, SKIP
from ledger.intake.by_words.marks import wording
from ledger.intake.by_words.qualifiers.evidence import is_round
from ledger.intake.by_words.shapes.tidy import Table
from ledger.intake.cells import quoted
from ledger.model.facts import Fact, Invoice
from ledger.model.money import ZERO
from ledger.model.months import Month
from ledger.remedies import Answer

_NO_ONES_NAME = {"system", "month", "supply", "company", "mois"}


def ask_about_sums(table: Table, rows: Sequence[tuple[int, Fact]]) -> None:
    months: defaultdict[Month, list[tuple[int, Invoice]]] = defaultdict(list)
    for number, fact in rows:
        if isinstance(fact, Invoice):
            months[Month.of(fact.date)].append((number, fact))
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
