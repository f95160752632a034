"""What a sheet holds. Where its header leaves that open, the user is asked."""

import re
from collections.abc import Sequence
from datetime import datetime
from functools import partial
from itertools import chain, islice

from ledger.errors import Concern, Message
from ledger.intake import limits
from ledger.intake.by_words.answers import ANY_KIND, IGNORE
from ledger.intake.by_words.marks import Mark, wording
from ledger.intake.by_words.shapes.headers import Header
from ledger.intake.by_words.shapes.tidy import Tidy
from ledger.intake.by_words.shapes.titles import NAMES, Column, Rank
from ledger.intake.cells import Figure, quoted, text_of
from ledger.intake.layout import FIGURES
from ledger.intake.remarks import Remarks
from ledger.intake.values.numbers import is_number
from ledger.intake.values.texts import folded
from ledger.model.kinds import Kind
from ledger.remedies import Answer, Remedy, Step

TO_READ_IT = Remedy(Step.NAME_SHEET, "To read it")
_LEAVE_OUT = "#"
"""A sheet whose name starts with this is the user's own, and is not posted."""
_RECOGNISABLE = 3
"""The score of two known titles, of which one may be vague or misspelt.

"Date, Rate" falls short: it could as well head exchange rates as interest.
"""


def leave_out(remarks: Remarks, why: str, *remedies: Remedy) -> None:
    remarks.warn(Concern.LEFT_OUT, Message(f"this sheet is not read, as {why}.", *remedies))


def leave_out_if_set_apart(remarks: Remarks) -> bool:
    """Whether it is left out for being hidden, or for its name."""
    name = remarks.sheet.name or ""
    marks = wording(name).plain_marks
    if remarks.sheet.hidden:
        leave_out(remarks, "it is hidden")
    elif name.startswith(_LEAVE_OUT):
        leave_out(remarks, f"its name starts with {_LEAVE_OUT}")
    elif marks & {Mark.FORECAST, Mark.VOID} and Mark.ACTUAL not in marks:
        leave_out(remarks, "its name says that it holds no actuals", TO_READ_IT)
    else:
        return False
    return True


def recognise(
    tidy: Tidy, headers: Sequence[Header], remarks: Remarks, only_named: bool
) -> Header | None:
    """The sheet's header, or None once the user has been told why it is not read."""
    best = next((each for each in headers if _supersedes(each, headers[0])), headers[0])
    others = [each for each in headers if each is not best]
    has_figures = not tidy.is_schedule or bool(_figures(best))
    is_mostly_missing = len(best.missing) - best.misspelt > 2 and not _figures(best)
    is_unknown = best.score + best.misspelt < _RECOGNISABLE or not has_figures or is_mostly_missing
    ask = partial(_ask, tidy, remarks, only_named)
    if best.missing and tidy.sheet.name and ("Row Labels",) in tidy.titles.values():
        leave_out(remarks, "it is a pivot table's summary")
    elif is_unknown and tidy.sheet.name and not _has_dated_figures(tidy):
        leave_out(remarks, "it has no header of a known kind", TO_READ_IT)
    elif is_unknown:
        ask(
            [ANY_KIND],
            f"{', '.join(map(quoted, tidy.signature[:8]))} is not a header of a known kind, and no "
            'other row is. Purchases, for one, need "date", "source", "volume_m3" and "cost".',
            Remedy(Step.GET_TEMPLATE, "For a workbook with every kind"),
        )
    elif rival := (
        _rival(best, others)
        or _rival_by_title(tidy, best, others)
        or _rival_by_name(tidy, best, others)
    ):
        kinds = [best.layout.name, rival.layout.name]
        doubt = f"the header fits both {' and '.join(kinds)}."
        ask([*kinds, "+".join(kinds)] if _stand_side_by_side(best, rival) else kinds, doubt)
    elif strays := _amounts_of_other_kinds(best, others):
        doubt = f"this looks like {best.layout.name}, but with {strays} it may be workings."
        ask([best.layout.name], doubt)
    else:
        return best
    return None


def is_guess(tidy: Tidy, header: Header) -> bool:
    """Whether these are rates under a vague date, beside figures that are not read."""
    read = {column.position for column in header.candidates}
    unread = (row.at(at) for at in tidy.titles if at not in read for row in tidy.rows[:9])
    return _are_vague_rates(header) and any(map(is_number, unread))


def _ask(
    tidy: Tidy, remarks: Remarks, only_named: bool, kinds: Sequence[str], *doubt: str | Remedy
) -> None:
    name, answers = tidy.sheet.known_as, []
    for kind in kinds:
        what = "that kind" if kind == ANY_KIND else kind.replace("+", " and ")
        answers.append(Answer("sheet", f"{name}={kind}", f"only if it is your record of {what}"))
    if tidy.sheet.name:
        when = f"if it is workings; or start its name with {_LEAVE_OUT}"
        answers.insert(0, Answer("sheet", f"{name}={IGNORE}", when))
    if tidy.sheet.name and only_named:
        doubt += ("Naming one sheet leaves out the others, so name each that counts.",)
    remarks.ask(Message(*doubt, "What does it hold?"), tidy.header_row, *answers)


def _figures(header: Header) -> list[Column]:
    return [column for column in header.own_columns if column.field.holds in FIGURES]


def _stand_side_by_side(first: Header, second: Header) -> bool:
    """Whether both are complete, and no figure would count twice."""
    own, theirs = ({column.position for column in _figures(each)} for each in (first, second))
    return bool(own and theirs) and not (first.missing or second.missing or own & theirs)


def _supersedes(other: Header, best: Header) -> bool:
    """Whether it is complete where the best is not, and reads every column that the best does."""
    theirs, own = ({column.position for column in each.own_columns} for each in (other, best))
    is_whole = not other.missing and other.score >= _RECOGNISABLE
    return bool(best.missing) and is_whole and theirs > own


def _rival(best: Header, others: Sequence[Header]) -> Header | None:
    """Another kind that is complete, with a column that the likeliest would drop."""
    read = {column.position for column in best.own_columns}
    for other in others:
        if other.missing:
            continue
        if best.missing:
            telling = _figures(other) if other.score >= _RECOGNISABLE else []
        else:
            surest = Rank.LOOSE if best.score - other.score <= 1 else Rank.PLAIN
            telling = [c for c in other.columns if c.field.required and c.rank <= surest]
        if any(column.position not in read for column in telling):
            return other
    return None


def _rival_by_title(tidy: Tidy, best: Header, others: Sequence[Header]) -> Header | None:
    """The kind that untitled names may be of: purchases, or what the sheet's titles say."""
    is_untitled = NAMES in tidy.titles.values() or [best.layout.party] in best.missing
    said = _said_of(tidy)
    called = [h for h in (best, *others) if h.layout.words and re.search(h.layout.words, said)]
    if not is_untitled or not best.layout.words or best.misspelt or best in called:
        return None
    if best.layout.name != Kind.PURCHASES:
        return next(other for other in others if other.layout.name == Kind.PURCHASES)
    return next((other for other in called if other.score == best.score), None)


def _rival_by_name(tidy: Tidy, best: Header, others: Sequence[Header]) -> Header | None:
    """The kind that the sheet is named for, where a vague "Vendor" may be a carrier, say."""
    is_vague = any(c.field.name == best.layout.party and c.rank > Rank.PLAIN for c in best.columns)
    words, name = re.findall(r"\w+", _said_of(tidy).upper()), folded(tidy.sheet.name or "")
    named = (
        other
        for other in others
        if other.layout.is_invoiced and other.score >= best.score - 1
        if other.layout.account in words or name == other.layout.name
    )
    return next(named, None) if is_vague and best.layout.account not in words else None


def _said_of(tidy: Tidy) -> str:
    titles = (text_of(cell) for row in tidy.banner for cell in row.cells)
    return folded(" ".join([tidy.sheet.name or "", *titles]))


def _are_vague_rates(header: Header) -> bool:
    is_vague = any(c.field == header.layout.when and c.rank > Rank.PLAIN for c in header.columns)
    return is_vague and not any(field.is_amount for field in header.layout.fields)


def _amounts_of_other_kinds(best: Header, others: Sequence[Header]) -> str:
    read = {column.position for column in best.columns} | best.ignored
    amounts = (c for other in others for c in _figures(other) if c.field.is_amount)
    strays = {c.position: quoted(c.title) for c in amounts if c.position not in read}
    return " and ".join(list(strays.values())[:2]) if _are_vague_rates(best) else ""


def _has_dated_figures(tidy: Tidy) -> bool:
    """Whether a sheet looks like facts under a wrong header, rather than notes or workings."""
    return any(
        any(isinstance(cell, datetime) or re.match(r"\d{4}-\d\d", str(cell)) for cell in row.cells)
        and any(isinstance(c, Figure) or re.fullmatch(r"[\d.,]+", str(c)) for c in row.cells)
        for row in islice(chain(tidy.banner, tidy.head, tidy.rows), limits.ROWS_ABOVE_HEADER)
    )
