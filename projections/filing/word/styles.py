"""How the application looks. All of it is in named styles, which a utility can change in Word."""

from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Inches, Pt, RGBColor
from docx.styles.style import ParagraphStyle

CAPTION, SCHEDULE = "Proceeding", "Rate Schedule"
TABLE, TABLE_TEXT, AFTER_TABLE = "Filing Table", "Table Text", "After Table"

_INK = RGBColor(0x1F, 0x3A, 0x5F)
_TYPE = {
    # Points: the size, and the space above and below.
    "Normal": (11, 0, 8),
    "Title": (20, 14, 12),
    "Heading 1": (18, 0, 10),
    "Heading 2": (13, 14, 5),
    "Heading 3": (11, 10, 3),
    "List Bullet": (11, 0, 5),
    "Header": (9, 0, 0),
    "Footer": (7, 0, 0),
}
_RULE = 'w:val="single" w:sz="6" w:space="0" w:color="1F3A5F"'
_TABLE_STYLE = f"""
<w:style {nsdecls("w")} w:type="table" w:customStyle="1" w:styleId="FilingTable">
  <w:name w:val="{TABLE}"/>
  <w:tblPr>
    <w:tblBorders>
      <w:top {_RULE}/><w:bottom {_RULE}/>
      <w:insideH w:val="single" w:sz="2" w:space="0" w:color="D0D0D0"/>
    </w:tblBorders>
    <w:tblCellMar><w:left w:w="70" w:type="dxa"/><w:right w:w="70" w:type="dxa"/></w:tblCellMar>
  </w:tblPr>
  <w:tblStylePr w:type="firstRow">
    <w:tcPr><w:shd w:val="clear" w:color="auto" w:fill="E8EDF2"/></w:tcPr>
  </w:tblStylePr>
</w:style>"""
_LEVEL = """
<w:lvl w:ilvl="{0}">
  <w:start w:val="1"/><w:numFmt w:val="{1}"/><w:lvlText w:val="{2}"/>
  <w:pPr><w:ind w:left="{3}" w:hanging="480"/></w:pPr>
</w:lvl>"""


def set_up(document: Document) -> None:
    section = document.sections[0]
    section.left_margin = section.right_margin = Inches(1)
    styles = document.styles
    for unused in styles.element.xpath("w:style[@w:type='table' and not(@w:default)]"):
        styles.element.remove(unused)  # There are a hundred, and each look-up walks them all.
    for name, sizes in _TYPE.items():
        style = _sized(styles[name], *sizes)
        for themed in style.element.xpath(".//w:rFonts | .//w:contextualSpacing | .//w:tabs"):
            themed.getparent().remove(themed)
        style.font.name = "Calibri"
        if name.startswith(("Heading", "Title")):
            style.font.color.rgb = _INK
    for language in styles.element.iter(qn("w:lang")):
        language.set(qn("w:val"), "en-CA")
    styles["Normal"].paragraph_format.line_spacing = 1.1
    styles["Header"].paragraph_format.tab_stops.add_tab_stop(Inches(6.5), WD_TAB_ALIGNMENT.RIGHT)
    caption = _added(document, CAPTION, "Normal", 12, 0, 8)
    caption.font.bold, caption.paragraph_format.alignment = True, WD_ALIGN_PARAGRAPH.CENTER
    for style in (styles["Heading 1"], _added(document, SCHEDULE, "Heading 2", 15, 0, 4)):
        style.paragraph_format.page_break_before = True
    add_table_styles(document)


def add_table_styles(document: Document) -> None:
    """Add those that it lacks, as a template that was started afresh does."""
    if TABLE not in document.styles:
        document.styles.element.append(parse_xml(_TABLE_STYLE))
    for name, sizes in {TABLE_TEXT: (9, 2, 2), AFTER_TABLE: (4, 0, 4)}.items():
        if name not in document.styles:
            _added(document, name, None, *sizes).paragraph_format.line_spacing = 1
            document.styles[name].font.name = "Calibri"


def new_list(document: Document) -> int:
    """The number by which paragraphs join a list that runs 1, 2, 3, with (a), (b), (c) within."""
    numbering = document.part.numbering_part.element
    number = 1 + max(map(int, numbering.xpath("w:abstractNum/@w:abstractNumId")))
    levels = _LEVEL.format(0, "decimal", "%1.", 480) + _LEVEL.format(1, "lowerLetter", "(%2)", 960)
    xml = f'<w:abstractNum {nsdecls("w")} w:abstractNumId="{number}">{levels}</w:abstractNum>'
    numbering.xpath("w:abstractNum")[-1].addnext(parse_xml(xml))
    return int(numbering.add_num(number).numId)


def _added(document: Document, name: str, base: str | None, *sizes: int) -> ParagraphStyle:
    style = document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
    style.base_style = document.styles[base] if base else None
    return _sized(style, *sizes)


def _sized(style: ParagraphStyle, size: int, above: int, below: int) -> ParagraphStyle:
    style.font.size = Pt(size)
    style.paragraph_format.space_before, style.paragraph_format.space_after = Pt(above), Pt(below)
    return style
