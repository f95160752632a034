"""The zip archive of XML parts that a workbook is.

The parser fetches no external entity, and stops one that expands out of all proportion.
"""

import posixpath
import re
from collections.abc import Iterator
from functools import cache
from urllib.parse import unquote
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from ledger.intake import limits
from ledger.intake.cells import BadFile, too_large
from ledger.intake.files.workbooks import SAVE_AS

_MOST_HELD = 1_000_000


class Package:
    """A workbook's parts, whose names have no case."""

    def __init__(self, archive: ZipFile) -> None:
        if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_BYTES:
            raise too_large("megabytes once unpacked", limits.UNPACKED_BYTES // limits.MEGABYTE)
        self._archive = archive
        self.names = {name.replace("\\", "/").lower(): name for name in archive.namelist()}

    def elements(self, part: str, *names: str) -> Iterator[tuple[str, Element]]:
        """Those with these names, in any namespace. Each is emptied after use."""
        with self._archive.open(self.names[part.lower()]) as stream:
            held, bare = 0, cache(lambda tag: tag.rpartition("}")[2])
            for _, element in iterparse(stream):
                name = element.tag = bare(element.tag)
                if (held := held + 1) > _MOST_HELD:
                    raise too_large("parts to one cell or style", _MOST_HELD)
                if name in names:
                    held = 0
                    yield name, element
                    element.clear()

    def related(self, part: str, sort: str) -> dict[str, str]:
        """The parts of one sort that this one refers to, by the id of the reference."""
        folder, name = posixpath.split(part)
        index = posixpath.join(folder, "_rels", f"{name}.rels")
        found = self.elements(index, "Relationship") if index.lower() in self.names else ()
        return {
            link.attrib["Id"]: posixpath.normpath(
                posixpath.join("/", folder, unquote(link.attrib["Target"]))
            ).lstrip("/")
            for _, link in found
            if link.attrib["Type"].endswith(f"/{sort}")
        }


def main_part(package: Package) -> str:
    part = next(iter(package.related("", "officeDocument").values()), "")
    if re.search(r"workbook\d*\.xml$", part, re.IGNORECASE):
        return part
    if part.endswith(".bin"):
        raise BadFile(f"binary workbooks (.xlsb) are not read. {SAVE_AS}")
    if "mimetype" in package.names:
        raise BadFile(f"OpenDocument files are not read. {SAVE_AS}")
    raise BadFile(f"this is a zip archive or a document that is not read. Unzip it, or: {SAVE_AS}")
