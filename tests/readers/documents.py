"""Writers of zip archives, Word documents and TEI. They share no code with the readers."""

import io
import zipfile
from xml.sax.saxutils import escape

WORD = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"


def zipped(parts, method=zipfile.ZIP_DEFLATED):
    target = io.BytesIO()
    with zipfile.ZipFile(target, "w") as archive:
        for name, content in parts.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return target.getvalue()


def paragraph(text):
    return f'<w:p><w:r><w:t xml:space="preserve">{escape(text)}</w:t></w:r></w:p>'


def cell(text, properties=""):
    return f"<w:tc><w:tcPr>{properties}</w:tcPr>{''.join(map(paragraph, text.split(chr(10))))}</w:tc>"


def word_table(grid):
    """A cell is its text or, if it begins with <w:tc>, its markup."""
    rows = ("".join(text if text.startswith("<w:tc>") else cell(text) for text in row) for row in grid)
    return f"<w:tbl>{''.join(f'<w:tr>{row}</w:tr>' for row in rows)}</w:tbl>"


def word_xml(*blocks):
    return f'<w:document xmlns:w="{WORD}"><w:body>{"".join(blocks)}</w:body></w:document>'


def docx(*blocks):
    return zipped({"[Content_Types].xml": "<Types/>", "word/document.xml": word_xml(*blocks)})


def tei(title="甲碑", description="", edition="", number="T1"):
    return f"""<TEI xmlns="http://www.tei-c.org/ns/1.0">
<teiHeader><fileDesc><titleStmt><title>{title}</title></titleStmt>
<publicationStmt><authority>某大學</authority><idno type="filename">{number}</idno></publicationStmt>
<sourceDesc><msDesc><msIdentifier><repository>某縣博物館</repository><idno>拓7</idno></msIdentifier>
{description}</msDesc></sourceDesc></fileDesc></teiHeader>
<text><body><div type="edition"><ab>{edition}</ab></div></body></text></TEI>"""


def support(kind, material):
    return f"""<physDesc><objectDesc><supportDesc><support><objectType>{kind}</objectType>
<material>{material}</material><dimensions unit="cm"><height>200</height><width>90</width></dimensions>
</support></supportDesc></objectDesc></physDesc>"""
