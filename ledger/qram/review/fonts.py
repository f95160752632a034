"""Whether the PDF's built-in fonts can show the names that people typed."""

from collections.abc import Iterator
from dataclasses import astuple

lazy import typst  # Few names need it.

from ledger.model.chart import GPRA, PGCVA
from ledger.qram.application import Application

_PROBE = b"#sys.inputs.text"
_LAST_OF_LATIN_1 = "\xff"


def missing_characters(application: Application) -> Iterator[str]:
    for name in dict.fromkeys(" ".join(name.split()) for name in _names(application)):
        rare = [each for each in dict.fromkeys(name) if each > _LAST_OF_LATIN_1]
        if lacking := [each for each in rare if not _has_glyph(each)]:
            codes = ", ".join(f"{each} (U+{ord(each):04X})" for each in lacking)
            yield (
                f'The fonts of filing.pdf cannot show {codes} in "{name}", and print a box '
                "instead. Spell the name another way, or file the Word and Excel files."
            )


def _names(application: Application) -> Iterator[str]:
    household = application.household
    yield application.inputs.settings.utility
    yield from (s.order for s in (household.year_ago, household.current, household.proposed) if s)
    yield from (each.rider.name for each in household.changed_riders)
    yield from (each.order for each in application.disposals)
    yield from application.source_names.values()
    yield from (strip.market for strip in application.strips)
    for code in (PGCVA, GPRA):
        yield from (
            part for part in astuple(application.inputs.chart[code]) if isinstance(part, str)
        )


def _has_glyph(character: str) -> bool:
    """Tries it as PDF/A, which forbids the box that Typst otherwise draws without a word."""
    try:
        typst.compile(
            _PROBE, sys_inputs={"text": character}, ignore_system_fonts=True, pdf_standards=["a-2b"]
        )
    except typst.TypstError:
        return False
    return True
