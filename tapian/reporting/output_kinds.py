"""Tells Tapian's own reports and exports from anybody else's files, by their content.

The signs are those that every version has written. A writer may add to its output, but must keep them.
"""

import csv
import gzip
import html
import io
import re
import zipfile
import zlib
from pathlib import Path

from tapian.reporting.targets import OutputKind
from tapian.reporting.words import both, report_words
from tapian.translation import Message

_HEAD_BYTES = 1 << 16
_DUMP_HEAD_BYTES = 1 << 24  # in a dump, all of the vocabularies may come before the first record

_REPORT_TITLE = "编目质量报告 Catalogue quality report"
_REPORT_COLUMNS = {"部分 Section", "级别 Severity", "类别 Kind", "原因 Cause", "改法 Remedy"}
_REPORT_SHEETS = {"问题分类 Counts by kind", "问题明细 Findings"}

_MINTED = r"""https?://[^\s"<>]+/[a-z]+/[a-z2-7]{12,}(?:#[\w-]+)?"""
_TP = r"https://w3id\.org/tapian/ontology"
_CLASS = rf"(?:tp:|<?{_TP}#|<http://id\.loc\.gov/ontologies/bibframe/)"
_TYPE = r"http://www\.w3\.org/1999/02/22-rdf-syntax-ns#type"
_XML = r'<\?xml version="1\.0" encoding="UTF-8"\?>\n'

# Somebody's own file may use our terms, or link to our URIs. Only ours gives a minted URI its class.
_GRAPHS = (
    rf"(?m:^)<{_MINTED}> (?:a|<{_TYPE}>) {_CLASS}",
    rf"(?m:^)<{_MINTED}> .*(?:\n\t.*)*?\n\ta {_CLASS}",
    rf'(?m:^)\[\{{"@id":"{_MINTED}".*"{_TYPE}":\[\{{"@id":"{_CLASS}',
    rf'\A{_XML}<rdf:RDF [^>]*xmlns:tp="{_TP}#"[^>]*(?:/>\s*\Z|>\s*</rdf:RDF>|>\s*<[^>]* rdf:about="{_MINTED}")',
    rf'\A\{{\n "@context": \{{\n  "@version": 1\.1(?:\n \}}\n\}}|(?s:.*?)"{_TP}#"(?s:.*?)"id": "{_MINTED}")',
    # A dump without records: the ontology and the vocabularies in one file.
    rf'\A(?=(?s:.*?)\n(?:<|\[\{{"@id":"){_TP}[>"#])(?s:.*?)\n(?:<|\[\{{"@id":")https://w3id\.org/tapian/vocab/era[>"]',
)
_TABLE_HEADER = r"\ufeff题名 Title,拼音 Pinyin,金石年代 Date,.*,网址 URI(?:,版本 Impression,[^,]*)?\r\n"
_OTHER_MODELS = (
    rf"\A{_XML}<records>\n(?:</records>|<oai_dc:dc (?s:.*?)>{_MINTED}<)",
    rf'\A{_XML}<teiCorpus [^>]*>\n<teiHeader>\n(?:  .*\n)*?    <sourceDesc><p><ptr target="[^"]*/dataset"/>',
    r"\A[a-z]+/[a-z2-7]{12,}\.xml\x00|\A\x00{1024}\Z",  # EDM, in a tar archive
    rf'\A\{{"@context": "https://(?:linked\.art|schema\.org)/.*?"@?id": "{_MINTED}"',
)


def head(file: Path, size: int = _HEAD_BYTES) -> str:
    """How a file begins, unpacked if it is in gzip."""
    with file.open("rb") as stream:
        try:
            content = (gzip.GzipFile(fileobj=stream) if stream.peek(2)[:2] == b"\x1f\x8b" else stream).read(size)
        except (gzip.BadGzipFile, EOFError, zlib.error):
            return "\ufffd"
    return content.decode(errors="replace")


def workbook_part(file: Path, name: str) -> str:
    """How a part of an .xlsx workbook begins; nothing for any other file."""
    try:
        with zipfile.ZipFile(file) as archive, archive.open(name) as part:
            return part.read(_HEAD_BYTES).decode(errors="replace")
    except (zipfile.BadZipFile, KeyError, EOFError, RuntimeError, zlib.error):
        return ""


def sheet_names(file: Path) -> list[str]:
    names = re.findall(r'<sheet [^>]*?name="([^"]*)"', workbook_part(file, "xl/workbook.xml"))
    return [html.unescape(name) for name in names]


def _is_report(file: Path) -> bool:
    said = {name: both(words) for name, words in report_words().items()}  # as a site may have reworded them
    text = head(file)
    match file.suffix.lower():
        case ".html":
            titles = (f"<title>{html.escape(title, quote=False)}" for title in (_REPORT_TITLE, said["report"]))
            return "default-src 'none'" in text and any(title in text for title in titles)
        case ".json":
            return bool(re.search(r'(?m)^  "records": \{\s+"read": \d+,[^}]*"held_back": \d+', text))
        case ".csv":
            columns = set(re.split("[,;]", text.removeprefix("\ufeff").partition("\n")[0].strip().replace('"', "")))
            return columns >= _REPORT_COLUMNS or (said["section"] in columns and columns <= {*said.values()})
        case _:
            # A workbook with a sheet of somebody's own is theirs.
            sheets = set(sheet_names(file))
            return sheets <= {*said.values(), *_REPORT_SHEETS} and (
                sheets >= _REPORT_SHEETS or sheets >= {said["kinds"], said["findings"]}
            )


def _is_graph(file: Path) -> bool:
    text = head(file, _DUMP_HEAD_BYTES)
    has_comments = text.startswith("#") or "\n#" in text
    return not text or (not has_comments and any(re.search(sign, text) for sign in _GRAPHS))


def _is_export(file: Path) -> bool:
    text = head(file, _DUMP_HEAD_BYTES)
    if header := re.match(_TABLE_HEADER, text):
        # A row without a URI was added by somebody who has made the table their own.
        try:
            rows = list(csv.reader(io.StringIO(text[header.end() :], newline="")))
        except csv.Error:
            return True  # a transcription longer than any spreadsheet's cell
        is_cut = len(text.encode()) >= _DUMP_HEAD_BYTES
        column = header[0].partition("网址 URI")[0].count(",")
        cells = ("".join(row[column : column + 1]) for row in rows[: len(rows) - is_cut] if row)
        return all(re.fullmatch(_MINTED, cell) for cell in cells)
    return any(re.match(sign, text) for sign in _OTHER_MODELS) or _is_graph(file)


REPORT = OutputKind(Message("report"), _is_report)
GRAPH = OutputKind(Message("file of RDF"), _is_graph)
EXPORT = OutputKind(Message("file of exported records"), _is_export)
