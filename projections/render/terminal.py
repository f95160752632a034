"""Reports as aligned text. They are laid out without rich, so that commands start quickly."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count, zip_longest

from projections.render.cells import columns_for_people, for_people, is_numeric
from projections.render.characters import one_line, printable, width_of, words_in, wrapped
from projections.report import Column, Report, Style, Table

_GAP = "  "
_NARROWEST_PROSE = 14
# Longer than any figure, so that only such things as paths and hashes are ever broken.
_LONGEST_WORD = 32


@dataclass(frozen=True, slots=True)
class _Strip:
    """A column written out, with the least width it can take and the most it can use."""

    heading: str
    cells: Sequence[str]
    to_the_right: bool
    least: int
    most: int


def to_text(report: Report, width: int = 80) -> str:
    """The report in lines of at most `width`, unless a row's name and one figure need more."""
    blocks = [_prose(report.heading, width)]
    blocks += [_table(table, width) for table in report.tables]
    blocks.append(_prose(report.notes, width))
    return "\n\n".join("\n".join(block) for block in blocks if block) + "\n"


def _prose(sentences: Sequence[str], width: int) -> list[str]:
    return [line for text in sentences if text for line in wrapped(printable(text), width)]


def _table(table: Table, width: int) -> list[str]:
    columns = columns_for_people(table)
    if not table.rows or not columns:
        return _prose([table.title, table.empty], width)
    strips = [_strip(column, table) for column in columns]
    key_count = sum(column in columns for column in table.columns[: table.key_columns])
    lines = _prose([table.title], width)
    for index, panel in enumerate(_panels(strips[:key_count], strips[key_count:], width)):
        if index:
            lines.append("")
        lines += _panel_lines(panel, _widths(panel, width), len(table.rows))
    return lines


def _strip(column: Column, table: Table) -> _Strip:
    heading = one_line(column.heading)
    cells = []
    least = max(map(width_of, words_in(heading)), default=1)
    most = next(width for width in count(least) if len(wrapped(heading, width)) <= 2)
    for row in (*table.rows, *table.totals):
        value = row.get(column.key)
        text = printable(for_people(value, column))
        if isinstance(value, str) and column.style is not Style.CODE:
            full = max(map(width_of, text.split("\n")))
            needed = _least_width_of_prose(text, full) if full > least else full
        else:
            text = text.replace("\n", " ")
            needed = full = width_of(text)
        cells.append(text)
        least, most = max(least, needed), max(most, full)
    return _Strip(heading, cells, is_numeric(column), least, most)


def _least_width_of_prose(text: str, full: int) -> int:
    longest_word = min(max(map(width_of, words_in(text)), default=0), _LONGEST_WORD)
    indent = max(len(line) - len(line.lstrip(" ")) for line in text.split("\n"))
    return min(full, max(_NARROWEST_PROSE, min(indent, longest_word) + longest_word))


def _panels(keys: list[_Strip], others: list[_Strip], width: int) -> list[list[_Strip]]:
    """As few panels as fit, made as even as they can be by packing them as narrowly."""
    fewest = len(_packed(keys, others, width))
    while width > 1 and fewest > 1 and len(_packed(keys, others, width - 1)) == fewest:
        width -= 1
    return _packed(keys, others, width)


def _packed(keys: list[_Strip], others: list[_Strip], width: int) -> list[list[_Strip]]:
    panels = [keys + others[:1]]
    for strip in others[1:]:
        if _span([each.least for each in (*panels[-1], strip)]) > width:
            panels.append([*keys])
        panels[-1].append(strip)
    return panels


def _span(widths: Sequence[int]) -> int:
    return sum(widths) + len(_GAP) * (len(widths) - 1)


def _widths(panel: Sequence[_Strip], width: int) -> list[int]:
    """Each column's. What room is left goes to the narrowest of those that can use it."""
    widths = [strip.least for strip in panel]
    while _span(widths) < width:
        cramped = [index for index, strip in enumerate(panel) if widths[index] < strip.most]
        if not cramped:
            break
        widths[min(cramped, key=widths.__getitem__)] += 1
    return widths


def _panel_lines(panel: Sequence[_Strip], widths: Sequence[int], row_count: int) -> Iterator[str]:
    rule = _GAP.join("-" * width for width in widths)
    if any(strip.heading for strip in panel):
        headings = [wrapped(each.heading, width) for each, width in zip(panel, widths, strict=True)]
        height = max(map(len, headings))
        yield from _abreast([[""] * (height - len(h)) + h for h in headings], panel, widths)
        yield rule
    for index, row in enumerate(zip(*(strip.cells for strip in panel), strict=True)):
        if index == row_count:
            yield rule
        cells = [
            wrapped(text, width, break_words=True) for text, width in zip(row, widths, strict=True)
        ]
        yield from _abreast(cells, panel, widths)


def _abreast(
    cells: Sequence[Sequence[str]], panel: Sequence[_Strip], widths: Sequence[int]
) -> Iterator[str]:
    for line in zip_longest(*cells, fillvalue=""):
        yield _GAP.join(map(_padded, line, panel, widths, strict=True)).rstrip()


def _padded(text: str, strip: _Strip, width: int) -> str:
    padding = " " * (width - width_of(text))
    return padding + text if strip.to_the_right else text + padding
