"""Text as a Word file can hold it, in its body and in its properties."""

from datetime import datetime
from typing import NamedTuple

lazy from docx.document import Document

from projections.render.characters import for_xml, one_line

_LONGEST_PROPERTY = 255


def plain(text: str) -> str:
    return for_xml(one_line(text))


class Properties(NamedTuple):
    title: str
    author: str
    comments: str
    made_at: datetime

    def put_in(self, document: Document) -> None:
        own = document.core_properties
        own.title, own.author = (plain(t)[:_LONGEST_PROPERTY] for t in (self.title, self.author))
        own.comments = self.comments
        own.created = own.modified = self.made_at
