"""A remark that starts with a sign, such as * or (1), is about the rows that carry that sign."""

import re

from ledger.intake.by_words.marks import USUAL
from ledger.intake.by_words.qualifiers.marked import Marked
from ledger.intake.by_words.qualifiers.statements import Setting, in_text
from ledger.intake.by_words.shapes.tidy import Table
from ledger.intake.cells import Row, text_of

_FOOTNOTE = re.compile(r"([*†‡]+|[¹²⁴-⁹]|\(\d\)|\[\d\])\s*(.+)", re.DOTALL)


def find_in_footnotes(table: Table, marked: Marked) -> None:
    """One that no row refers to, or that a title does, stays a remark about the whole sheet."""
    titles = [" ".join(title) for title in table.tidy.titles.values()]
    for label in list(table.texts):
        if not (found := _FOOTNOTE.fullmatch(text_of(label.cell))):
            continue
        sign, statement = found[1], in_text(found[2], Setting.TITLE)
        signed = re.compile(rf"(?<![*†‡]){re.escape(sign)}$")
        if not statement or statement.marks <= USUAL or any(map(signed.search, titles)):
            continue
        if rows := [row for row in table.rows if _strip_sign(row, signed)]:
            table.texts.remove(label)
            if settled := marked.settled(statement._replace(insists=True)):
                for row in rows:
                    marked.rows[row].append(settled)


def _strip_sign(row: Row, signed: re.Pattern[str]) -> bool:
    cells = [(at, cell) for at, cell in row.filled() if isinstance(cell, str)]
    bare = {at: signed.sub("", cell).rstrip() for at, cell in cells if signed.search(cell)}
    for at, cell in bare.items():
        row.put(at, cell)
    return bool(bare)
