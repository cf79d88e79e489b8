"""Writers of every format and encoding that the readers take. They share no code with the readers."""

import csv
import gzip
import html
import io
import json
import unicodedata
from functools import partial
from xml.sax.saxutils import escape, quoteattr

import pymarc
import xlsxwriter
import xlwt
from odf import opendocument, table, text
from pymarc.marc8_mapping import CODESETS

ENCODINGS = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "gb18030", "cp950", "marc-8")

_EAST_ASIAN = {chr(point): code.to_bytes(3) for code, (point, _) in sorted(CODESETS[0x31].items(), reverse=True)}
_ANSEL = {chr(point): bytes([code]) for code, (point, _) in CODESETS[0x45].items()}


def encode(content, encoding):
    """Raises UnicodeEncodeError if the encoding cannot hold the text."""
    if encoding == "marc-8":
        return b"".join(map(_marc8, content))
    data = content.encode(encoding)
    if data.decode(encoding) != content:
        raise UnicodeEncodeError(encoding, content, 0, 1, "does not come back the same")
    return data


def _marc8(character):
    if character.isascii():
        return character.encode()
    if character in _EAST_ASIAN:
        return b"\x1b$1" + _EAST_ASIAN[character] + b"\x1b(B"
    letter, *accents = unicodedata.normalize("NFD", character)
    if letter.isascii() and all(accent in _ANSEL for accent in accents):
        return b"".join(_ANSEL[accent] for accent in accents) + letter.encode()
    return _ANSEL.get(character) or b"&#x%04X;" % ord(character)


# MARC


def as_pymarc(record):
    made = pymarc.Record()
    made.leader = pymarc.Leader(record.leader)
    for field in record.fields:
        subfields = [pymarc.Subfield(*subfield) for subfield in field.subfields]
        if subfields:
            made.add_field(pymarc.Field(field.tag, pymarc.Indicators(*field.indicators), subfields))
        else:
            made.add_field(pymarc.Field(field.tag, data=field.data))
    return made


def iso2709(records, encoding="utf-8"):
    if encoding == "utf-8":
        return b"".join(as_pymarc(record).as_marc() for record in records)
    if encoding.startswith("utf"):  # as an editor would save it again, with the lengths left as they were
        return iso2709(records).decode().encode(encoding)
    return b"".join(_iso2709_record(record, encoding) for record in records)


def _iso2709_record(record, encoding):
    directory = data = b""
    for field in record.fields:
        body = field.indicators + _subfields(field, "\x1f") if field.subfields else field.data
        encoded = encode(body, encoding) + b"\x1e"
        directory += b"%s%04d%05d" % (field.tag.encode(), len(encoded), len(data))
        data += encoded
    base, leader = 25 + len(directory), record.leader
    opening = f"{base + len(data) + 1:05}{leader[5:9]} {leader[10:12]}{base:05}{leader[17:]}"
    return opening.encode() + directory + b"\x1e" + data + b"\x1d"


def _subfields(field, delimiter, space="", blank=" "):
    coded = field.tag[0] == "1" and (field.tag != "100" or field.subfields[0][1][:8].isdigit())
    return space.join(
        f"{delimiter}{code}{space}{value.replace(' ', blank) if coded and value.isascii() else value}"
        for code, value in field.subfields
    )


def marcxml_record(record, prefix="", attributes=""):
    parts = [f"<{prefix}leader>{record.leader}</{prefix}leader>"]
    for field in record.fields:
        if field.subfields:
            first, second = field.indicators
            parts.append(f'<{prefix}datafield tag="{field.tag}" ind1="{first}" ind2="{second}">')
            parts += [
                f"  <{prefix}subfield code={quoteattr(c)}>{escape(v)}</{prefix}subfield>" for c, v in field.subfields
            ]
            parts.append(f"</{prefix}datafield>")
        else:
            parts.append(f'<{prefix}controlfield tag="{field.tag}">{escape(field.data)}</{prefix}controlfield>')
    return "\n".join([f"<{prefix}record{attributes}>", *parts, f"</{prefix}record>\n"])


def marcxml(records):
    target = io.BytesIO()
    writer = pymarc.XMLWriter(target)
    for record in records:
        writer.write(as_pymarc(record))
    writer.close(close_fh=False)
    return target.getvalue().decode()


def sru(records, pack=str):
    inner = (pack(marcxml_record(record, attributes=' xmlns="http://www.nlc.cn/"')) for record in records)
    body = "".join(f"<s:record><s:recordData>{record}</s:recordData></s:record>" for record in inner)
    return f'<s:searchRetrieveResponse xmlns:s="http://www.loc.gov/zing/srw/">{body}</s:searchRetrieveResponse>'


def oai_pmh(records):
    body = "".join(
        f"<record><header><identifier>oai:x:{n}</identifier></header>"
        f"<metadata>{marcxml_record(record, 'marc:')}</metadata></record>"
        for n, record in enumerate(records)
    )
    return f'<OAI-PMH xmlns:marc="http://www.loc.gov/MARC21/slim"><ListRecords>{body}</ListRecords></OAI-PMH>'


def oai_marc(records):
    body = "".join(marcxml_record(record._replace(leader=record.leader.replace(" ", "^"))) for record in records)
    for old, new in {
        "<record>": '<record><metadata><oai_marc><fixfield id="FMT">BK</fixfield>',
        "</record>": "</oai_marc></metadata></record>",
        "<leader>": '<fixfield id="LDR">',
        "</leader>": "</fixfield>",
        "<controlfield tag": "<fixfield id",
        "</controlfield>": "</fixfield>",
        "<datafield tag": "<varfield id",
        "</datafield>": "</varfield>",
        '" ind1="': '" i1="',
        '" ind2="': '" i2="',
        "<subfield code": "<subfield label",
    }.items():
        body = body.replace(old, new)
    return f"<find-doc>{body}</find-doc>"


def marc_json(records):
    return json.dumps([as_pymarc(record).as_dict() for record in records], ensure_ascii=False, indent=2)


def marc_json_lines(records):
    return "".join(json.dumps(as_pymarc(record).as_dict(), ensure_ascii=False) + "\n" for record in records)


def _lines(records, *, leader, control, data, delimiter, blank=" ", space="", end="\n"):
    lines = []
    for number, record in enumerate(records, 1):
        if leader:
            lines.append(leader.format(n=number, text=record.leader.replace(" ", blank)) + "\n")
        for field in record.fields:
            if any("\n" in value for _, value in field.subfields):
                raise UnicodeEncodeError("text form", "\n", 0, 1, "a field is one line")
            content = _subfields(field, delimiter, space, blank) if field.subfields else field.data
            indicators = field.indicators.replace(" ", blank)
            form = data if field.subfields else control
            lines.append(form.format(n=number, tag=field.tag, ind=indicators, text=content) + "\n")
        lines.append(end)
    return "".join(lines)


def marcedit(records):
    def escaped(field):
        return field._replace(subfields=tuple((c, v.replace("$", "{dollar}")) for c, v in field.subfields))

    return "\n".join(str(as_pymarc(record._replace(fields=map(escaped, record.fields)))) for record in records)


_worksheet = partial(_lines, leader="{text}", control="{tag}{text}", data="{tag}{ind}{text}")

MARC_AS_TEXT = {
    "marcxml": marcxml,
    "sru": sru,
    "sru-packed-as-string": partial(sru, pack=escape),
    "oai-pmh": oai_pmh,
    "oai_marc": oai_marc,
    "marc-in-json": marc_json,
    "marc-in-json-lines": marc_json_lines,
    "dp2": partial(_worksheet, delimiter="ǂ", end="***\n"),
    "dp2-with-at": partial(_worksheet, delimiter="@", end="***\n"),
    "manual": partial(_worksheet, delimiter="$", blank="#"),
    "marcedit": marcedit,
    "aleph-display": partial(
        _lines,
        leader="FMT\tBK\nLDR\t{text}",
        control="{tag}\t{text}",
        data="{tag}{ind}\t{text}",
        delimiter="|",
        space=" ",
    ),
    "aleph-sequential": partial(
        _lines,
        leader="{n:09} LDR   L {text}",
        control="{n:09} {tag}   L {text}",
        data="{n:09} {tag}{ind} L {text}",
        delimiter="$$",
        blank="^",
        end="",
    ),
    "91marc": partial(_lines, leader="", control="{tag}    {text}", data="{tag} {ind} {text}", delimiter="■"),
    "pasted-table": partial(
        _lines,
        leader="  |   | {text}¶\n-- | -- | --",
        control="{tag} |   | {text}¶",
        data="{tag} | {ind} | {text}¶",
        delimiter="‡",
        blank="_",
    ),
    "yaz": partial(
        _lines, leader="{text}", control="{tag} {text}", data="{tag} {ind} {text}", delimiter="$", space=" "
    ),
}
WITHOUT_LEADER = {"91marc"}
# MARC-8 hides ASCII signs within its characters, and belongs to ISO 2709 and the forms that are dumped from it.
_IN_MARC8 = {"iso2709", "marcedit", "yaz", "aleph-sequential"}
MARC_SAVINGS = [
    (form, encoding)
    for form in ("iso2709", *MARC_AS_TEXT)
    for encoding in ENCODINGS
    if encoding != "marc-8" or form in _IN_MARC8
]


def save_marc(records, form, encoding="utf-8"):
    return iso2709(records, encoding) if form == "iso2709" else encode(MARC_AS_TEXT[form](records), encoding)


# Spreadsheets. A grid is a list of rows, the first of them the header.


def delimited(grid, **dialect):
    target = io.StringIO()
    csv.writer(target, **dialect).writerows(grid)
    return target.getvalue()


def _objects(grid):
    """Written out by hand, since a header may repeat."""
    dump = partial(json.dumps, ensure_ascii=False)
    return [
        "{" + ", ".join(f"{dump(h)}: {dump(v)}" for h, v in zip(grid[0], row, strict=True)) + "}" for row in grid[1:]
    ]


def html_table(grid):
    cells = ("".join(f"<td>{html.escape(cell).replace(chr(10), '<br>')}</td>" for cell in row) for row in grid)
    return "<html><body><table>\n" + "".join(f"<tr>{row}</tr>\n" for row in cells) + "</table></body></html>"


def excel_xml(grid):
    cell = '<Cell ss:Index="{}"><Data ss:Type="String">{}</Data></Cell>'
    cells = ("".join(cell.format(n, escape(value)) for n, value in enumerate(row, 1) if value) for row in grid)
    rows = "".join(f"<Row>{row}</Row>\n" for row in cells)
    namespace = "urn:schemas-microsoft-com:office:spreadsheet"
    return (
        f'<?xml version="1.0"?><Workbook xmlns="{namespace}" xmlns:ss="{namespace}">'
        f'<Worksheet ss:Name="Sheet1"><Table>{rows}</Table></Worksheet></Workbook>'
    )


def upright(grid):
    blocks = (delimited([[f"Record {n}"], *zip(grid[0], row, strict=True)]) for n, row in enumerate(grid[1:], 1))
    return "\r\n".join(blocks)


def xlsx(*grids):
    target = io.BytesIO()
    with xlsxwriter.Workbook(target, {"strings_to_formulas": False, "strings_to_urls": False}) as book:
        for grid in grids:
            sheet = book.add_worksheet()
            for number, row in enumerate(grid):
                sheet.write_row(number, 0, row)
    return target.getvalue()


def xls(*grids):
    book = xlwt.Workbook()
    for index, grid in enumerate(grids, 1):
        sheet = book.add_sheet(f"Sheet{index}")
        for number, row in enumerate(grid):
            for column, value in enumerate(row):
                sheet.write(number, column, value)
    return saved(book)


def ods(*grids):
    book = opendocument.OpenDocumentSpreadsheet()
    for index, grid in enumerate(grids, 1):
        sheet = table.Table(name=f"Sheet{index}")
        for row in grid:
            cells = table.TableRow()
            for value in row:
                cells.addElement(value if isinstance(value, opendocument.element.Element) else ods_cell(value))
            sheet.addElement(cells)
        book.spreadsheet.addElement(sheet)
    return saved(book)


def ods_cell(value, /, **attributes):
    if not isinstance(value, str):
        attributes, value = {"valuetype": "float", "value": value}, str(value)
    cell = table.TableCell(**({"valuetype": "string"} if value else {}) | attributes)
    for line in value.splitlines():
        cell.addElement(text.P(text=line))
    return cell


def saved(book):
    target = io.BytesIO()
    book.save(target)
    return target.getvalue()


TABLES_AS_TEXT = {
    "csv": delimited,
    "csv-all-quoted": partial(delimited, quoting=csv.QUOTE_ALL),
    "csv-semicolons": partial(delimited, delimiter=";", lineterminator="\n"),
    "csv-bars": partial(delimited, delimiter="|"),
    "csv-sep-line": lambda grid: "sep=~\r\n" + delimited(grid, delimiter="~"),
    "tsv": partial(delimited, delimiter="\t"),
    "transposed": lambda grid: delimited(zip(*grid, strict=True)),
    "upright": upright,
    "json-lines": lambda grid: "\n".join(_objects(grid)) + "\n",
    "json-array": lambda grid: "[" + ",\n  ".join(_objects(grid)) + "]",
    "html": html_table,
    "excel-xml": excel_xml,
}
WORKBOOKS = {"xlsx": xlsx, "xls": xls, "ods": ods, "xlsx-gzip": lambda grid: gzip.compress(xlsx(grid))}
TABLE_SAVINGS = [
    *((form, encoding) for form in TABLES_AS_TEXT for encoding in ENCODINGS if encoding != "marc-8"),
    *((form, "") for form in WORKBOOKS),
]


def save_table(grid, form, encoding="utf-8"):
    return WORKBOOKS[form](grid) if form in WORKBOOKS else encode(TABLES_AS_TEXT[form](grid), encoding)
