"""MARCXML and Aleph's oai_marc, in any namespace and any envelope.

Each record is cut out of the text and parsed alone. So a broken one costs no other, and no DTD ever reaches the parser.
"""

import html
import re
from collections.abc import Iterator
from xml.parsers import expat

from tapian.model.findings import Finding
from tapian.model.source import Field, Location, Reading
from tapian.readers import limits, problems
from tapian.readers.characters import bad_bytes, excerpt
from tapian.readers.encodings import BAD_BYTE
from tapian.readers.limits import UnreadableError
from tapian.readers.marc import marc_reading
from tapian.readers.stream import Stream, Window

_PREFIX = r"(?:[\w.-]{1,64}:)?"
_COMMENT = r"<!--.*?(?:-->|\Z)"
_CDATA = r"<!\[CDATA\[.*?(?:\]\]>|\Z)"
_BOUNDARY = re.compile(rf"{_COMMENT}|{_CDATA}|<(?P<end>/?){_PREFIX}(?:record|oai_marc)(?:\s[^<>]*)?>", re.S | re.I)
_COMMENTS = re.compile(_COMMENT, re.S)
_ANY_FIELD = rf"{_PREFIX}(?:leader|(?:control|data|fix|var|sub)field)\b"
_FIELD = re.compile(f"<{_ANY_FIELD}", re.I)
_PACKED_RECORD = re.compile(rf"<{_PREFIX}recordData>\s*(?:<!\[CDATA\[(.*?)(?:\]\]>|\Z)|(&lt;[^<]*))", re.S)
_ENVELOPE_TAG = re.compile(r"<(/?)[^\W\d][^<>]*?(/?)>")
_DELETED = re.compile(rf"status=.deleted.[^<>]{{0,200}}>\s*<{_PREFIX}identifier>([^<]*)")
_MORE_PAGES = re.compile(rf"<{_PREFIX}(?:resumptionToken|nextRecordPosition)\b[^<>]*(?<!/)>\s*([^<\s]+)")
_SERVER_ERROR = re.compile(rf"<{_PREFIX}(?:diagnostic|error)[\s>]")
_AMPERSAND = re.compile(rf"{_CDATA}|{_COMMENT}|(&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)\w*;?)", re.S)
_FORBIDDEN = re.compile(r"[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|&#(?:x0*(1?[\da-fA-F])|0*([12]?\d|3[01]));")
# XML cannot hold control codes, so they pass through the parser as these noncharacters, to be reported by field.
_STAND_INS = range(0xFDD0, 0xFDF0)
_CONTROLS = {stand_in: code for code, stand_in in enumerate(_STAND_INS)}


def read(window: Window, stream: Stream, file: str) -> Iterator[Reading]:
    number = depth = 0
    last = ""
    for piece in _pieces(window):
        bare = _COMMENTS.sub("", piece)
        if packed := _PACKED_RECORD.search(bare):
            inner = Window(iter([packed[1] or html.unescape(packed[2] or "")]))
            records = [record for record in _pieces(inner) if _FIELD.search(record)]
        else:
            records = [piece] if _FIELD.search(bare) else []
        for record in records:
            number += 1
            yield _record(record, Location(file, "record", number), stream.bytes_of(record))
        if packed or not records:
            depth = _envelope_depth(bare.replace(packed[0], "<recordData>") if packed else bare, depth)
            yield from _remarks(bare, Location(file))
        last = piece if piece.strip() else last
    if not number:
        raise UnreadableError("XML, but with no MARC record in it")
    if depth > 0 or not last.rstrip().endswith(">") or last.rfind("<!--") > last.rfind("-->"):
        yield Reading(Location(file), None, (problems.CUT_OFF.found(excerpt(last[-80:])),), stream.bytes_of(last))


def _pieces(window: Window) -> Iterator[str]:
    """The text, cut before each record's start tag and after each end tag."""
    while True:
        for boundary in _BOUNDARY.finditer(window.text, window.start):
            if boundary["end"] is not None:
                yield window.take(boundary.end() if boundary["end"] else boundary.start())
        if not window.widen():
            yield window.take(len(window.text))
            return


def _envelope_depth(text: str, depth: int) -> int:
    if "<!ENTITY" in text:
        limits.refuse_entities()
    for closing, empty in _ENVELOPE_TAG.findall(text):
        depth += -1 if closing else 0 if empty else 1
        limits.check_nesting(depth)
    return depth


def _remarks(text: str, location: Location) -> Iterator[Reading]:
    for pattern, problem in ((_DELETED, problems.DELETED_AT_SOURCE), (_MORE_PAGES, problems.ONE_PAGE_ONLY)):
        for value in pattern.findall(text):
            yield Reading(location, None, (problem.found(excerpt(value)),))
    if error := _SERVER_ERROR.search(text):
        message = " ".join(_ENVELOPE_TAG.sub(" ", text[error.start() :]).split())
        yield Reading(location, None, (problems.CUT_OFF.found(excerpt(message)),), excerpt(text).encode())


def _record(text: str, location: Location, raw: bytes) -> Reading:
    findings: list[Finding] = []
    if BAD_BYTE.search(text):
        return Reading(location, None, (bad_bytes(text),), raw)

    def keep_ampersand(match: re.Match[str]) -> str:
        if not match[1]:
            return match[0]
        findings.append(problems.AMPERSAND_KEPT.found(excerpt(match[1])))
        return "&amp;" + match[1][1:]

    mended, controls = _FORBIDDEN.subn(_stand_in, _AMPERSAND.sub(keep_ampersand, text) if "&" in text else text)
    builder = _RecordBuilder(restore_controls=controls > 0)
    try:
        # Text that does not open with a record's tag is a damaged record, whatever else it holds.
        builder.parse(mended if _BOUNDARY.match(mended) and not mended.startswith("<!") else "<")
    except expat.ExpatError as error:
        opening = " ".join(_ENVELOPE_TAG.sub(" ", text[:2000]).split())
        ended = error.code == expat.errors.codes[expat.errors.XML_ERROR_NO_ELEMENTS]
        problem = problems.CUT_OFF if ended else problems.DAMAGED_RECORD
        return Reading(location, None, (problem.found(excerpt(opening), detail=expat.ErrorString(error.code)),), raw)
    findings += [problems.TEXT_PASSED_OVER.found(excerpt(stray)) for stray in builder.strays]
    return marc_reading(location, builder.leader, builder.fields, findings, raw)


def _stand_in(match: re.Match[str]) -> str:
    code = int(match[1], 16) if match[1] else int(match[2]) if match[2] else min(ord(match[0]), 0x1F)
    return match[0] if chr(code) in "\t\n\r" else chr(_STAND_INS[code])


class _RecordBuilder:
    """Collects one record's fields from the events of a parser that knows no namespaces."""

    def __init__(self, *, restore_controls: bool) -> None:
        self.leader = ""
        self.fields: list[Field] = []
        self.strays: list[str] = []
        self._restore_controls = restore_controls
        self._open: list[tuple[str, dict[str, str]]] = []
        self._subfields: list[tuple[str, str]] = []
        self._text: list[str] = []

    def parse(self, text: str) -> None:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._text.append
        parser.Parse(text, True)

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        name = name.rpartition(":")[2].lower()
        if name == "subfield":
            self._keep_loose_text()
        elif name.endswith("field") or name == "leader":
            self._pass_over()
        self._open.append((name, attributes))
        limits.check_nesting(len(self._open))

    def _end(self, _: str) -> None:
        name, attributes = self._open.pop()
        if name == "subfield":
            self._subfields.append((attributes.get("code") or attributes.get("label", ""), self._take_text()))
        elif name == "leader":
            self.leader = self._take_text()
        elif name.endswith("field"):
            self._add_field(attributes.get("tag") or attributes.get("id", ""), attributes)
        elif not self._open:
            self._pass_over()

    def _add_field(self, tag: str, attributes: dict[str, str]) -> None:
        first = attributes.get("ind1") or attributes.get("i1") or " "
        second = attributes.get("ind2") or attributes.get("i2") or " "
        if tag in ("LDR", "000"):
            self.leader = self._take_text()
        elif self._subfields:
            self._keep_loose_text()
            self.fields.append(Field(tag, first + second, tuple(self._subfields)))
        else:
            self.fields.append(Field(tag, first + second, data=self._take_text()))
        self._subfields.clear()

    def _keep_loose_text(self) -> None:
        if (text := self._take_text()).strip():
            self._subfields.append(("", text))

    def _pass_over(self) -> None:
        self._keep_loose_text()
        if self._subfields:
            self.strays.append(" ".join(value for _, value in self._subfields))
            self._subfields.clear()

    def _take_text(self) -> str:
        text = "".join(self._text)
        self._text.clear()
        return text.translate(_CONTROLS) if self._restore_controls else text
