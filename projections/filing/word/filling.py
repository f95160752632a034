"""Filling a Word template, whole or not at all."""

import io
import re
import secrets
from collections.abc import Mapping
from typing import Any
from zipfile import ZipFile

from docx.document import Document
from docx.opc.constants import CONTENT_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import qn
from docx.text.paragraph import Paragraph
from docxtpl import DocxTemplate  # type: ignore[import-untyped]
from jinja2 import TemplateError

from ledger.intake.cells import quoted
from ledger.intake.limits import MEGABYTE
from projections.filing.word.sandbox import Sandbox
from projections.filing.word.styles import add_table_styles
from projections.filing.word.tables import put_table
from projections.filing.word.text import Properties
from projections.report import Table

_LARGEST_UNPACKED = 100 * MEGABYTE
_TAG = re.compile(r"\{\{.*?\}\}|\{%.*?%\}")
_PARAGRAPH_TAG = re.compile(r"\{%p .*?%\}")


def fill(content: bytes, values: Mapping[str, object], properties: Properties) -> bytes:
    template, places, sandbox = _opened(content), _Places(), Sandbox(list(values))
    template.render(places.standing_in(values), sandbox, autoescape=True)
    if not sandbox.has_printed:
        raise TemplateError("it has no {{ fields }}, so it may be a finished application")
    places.fill(template.docx)
    properties.put_in(template.docx)
    for part in template.docx.part.package.iter_parts():
        places.check_filled(part.blob)
        is_endnotes = part.content_type == CONTENT_TYPE.WML_ENDNOTES
        if is_endnotes and _TAG.search(_text(parse_xml(part.blob))):
            raise TemplateError("an endnote has a tag, and is never filled. Make it a footnote")
    buffer = io.BytesIO()
    template.save(buffer)
    return buffer.getvalue()


class _WholeTemplate(DocxTemplate):  # type: ignore[misc]
    """Refuses broken XML, of which docxtpl would keep whatever it could recover."""

    def patch_xml(self, src_xml: str) -> str:
        root = parse_xml(src_xml.encode())
        for paragraph in list(root.iter(qn("w:p"))):
            _prepare(paragraph)
        patched = super().patch_xml(self.xml_to_string(root))
        return _TAG.sub(lambda tag: tag[0].replace("&amp;", "&"), patched)

    def render_xml_part(self, *arguments: Any, **options: Any) -> str:
        xml: str = super().render_xml_part(*arguments, **options)
        try:
            parse_xml(xml.encode())
        except SyntaxError:
            raise TemplateError(
                "its tags cut through the document's structure. Keep each tag, and each pair such "
                "as if and endif, all inside or all outside a link, a table or a tracked change"
            ) from None
        return xml

    def map_tree(self, tree: Any) -> None:
        """Paragraph by paragraph, since lxml takes quadratic time to move a whole body."""
        self.docx.element.body[:] = list(tree)


def _prepare(paragraph: Any) -> None:
    """Accept the tracked changes where there is a tag: docxtpl would obey a deleted tag."""
    if not re.search(r"\{.*[{%#]", _text(paragraph)):
        return
    for deleted in list(paragraph.iter(qn("w:del"), qn("w:moveFrom"))):
        if len(deleted):  # An empty one only marks the paragraph's end.
            deleted.getparent().remove(deleted)
    for inserted in list(paragraph.iter(qn("w:ins"), qn("w:moveTo"))):
        for run in list(inserted):
            inserted.addprevious(run)
        inserted.getparent().remove(inserted)
    text = re.sub(r"\{#.*?#\}", "", _text(paragraph)).strip()
    holds_text_box = paragraph.find(f".//{qn('w:p')}") is not None
    if (tag := _PARAGRAPH_TAG.search(text)) and tag[0] != text and not holds_text_box:
        raise TemplateError(f"a {{%p tag needs a paragraph of its own, and shares {quoted(text)}")


def _text(element: Any) -> str:
    return "".join(each.text or "" for each in element.iter(qn("w:t"), qn("w:delText")))


class _Places:
    """A template prints a token for each table, and the table is then drawn in its place."""

    def __init__(self) -> None:
        self._tables: dict[str, Table] = {}
        self._prefix = f"[{secrets.randbits(96)}"
        """In digits, which no filter changes."""

    def standing_in(self, value: Any) -> Any:
        if isinstance(value, Table):
            self._tables[token := f"{self._prefix}-{len(self._tables)}]"] = value
            return token
        if isinstance(value, Mapping):
            return {key: self.standing_in(each) for key, each in value.items()}
        return list(map(self.standing_in, value)) if isinstance(value, list) else value

    def fill(self, document: Document) -> None:
        add_table_styles(document)
        for element in list(document.element.body.iter(qn("w:p"))):
            paragraph = Paragraph(element, document)
            if table := self._tables.get(text := paragraph.text.strip()):
                put_table(document, table, paragraph)
            elif self._prefix in text:
                words = quoted(re.sub(rf"{re.escape(self._prefix)}-\d+\]", "…", text))
                raise TemplateError(f"a table needs a paragraph of its own, and shares {words}")

    def check_filled(self, part: bytes) -> None:
        if self._prefix.encode() in part:
            raise TemplateError(
                "a table needs a plain paragraph of the body, and one is in a header, a footer, "
                "a note or a control"
            )


def _opened(content: bytes) -> Any:
    try:
        with ZipFile(io.BytesIO(content)) as archive:
            is_too_large = sum(part.file_size for part in archive.infolist()) > _LARGEST_UNPACKED
        if not is_too_large:
            template = _WholeTemplate(io.BytesIO(content))
            template.init_docx()
            return template
    except Exception:  # No one exception stands for a damaged file.
        raise TemplateError("it is damaged, or was not saved as a Word document (.docx)") from None
    raise TemplateError(f"it unpacks to more than {_LARGEST_UNPACKED // MEGABYTE} MB, the limit")
