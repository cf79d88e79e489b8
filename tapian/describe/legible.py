"""A record's text as a person would read it. The catalogue stores the record as it came."""

import re
import sys
import unicodedata

from tapian.chinese.characters import HAN_RANGES
from tapian.describe.entries import IDENTIFIER
from tapian.describe.headers import column_of
from tapian.describe.problems import CHARACTER_REFERENCES, INVISIBLE_CHARACTERS
from tapian.describe.profiles import Profile
from tapian.model.elements import Element
from tapian.model.findings import Finding
from tapian.model.source import Field, MarcRecord, Row, SourceRecord

_REFERENCE = re.compile(r"&#(?:[xX]([0-9A-Fa-f]{2,6})|([0-9]{3,7}));")
# The joiners shape Mongolian, Manchu and Arabic letters, so they go only where they can have no effect.
_INVISIBLE = re.compile(
    f"[\xad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069]"
    f"|(?<=[{HAN_RANGES}!-~])[\u200c\u200d]+(?=[{HAN_RANGES} -~]|$)"
)
_NO_CHARACTERS = ("Cc", "Cs")
_LONGEST_EXCERPT = 120


def legible(record: SourceRecord, profile: Profile) -> tuple[SourceRecord, list[Finding]]:
    """The record with characters for references such as &#x20BB7;, and without invisible characters."""
    findings: list[Finding] = []
    if isinstance(record, Row):
        if _is_plain("".join([text for _, text in record.cells])):
            return record, findings
        cells = ((name, text if _is_key(name, profile) else _text(text, name, findings)) for name, text in record.cells)
        dittos = tuple((place, _text(text, "", [])) for place, text in record.dittos)
        return record._replace(cells=tuple(cells), dittos=dittos), findings
    if _is_plain("".join([text for field in record.fields for _, text in field.subfields])):
        return record, findings
    return MarcRecord(record.leader, tuple(_field(field, findings) for field in record.fields)), findings


def _is_plain(text: str) -> bool:
    return "&#" not in text and (text.isprintable() or not _INVISIBLE.search(text))


def _is_key(header: str, profile: Profile) -> bool:
    """A stored record is found again by these, so they stay as they came, as MARC's 001 does."""
    column = profile.column(header) or column_of(header)
    return column is not None and column.element in (IDENTIFIER, Element.SHELFMARK)


def _field(field: Field, findings: list[Finding]) -> Field:
    subfields = ((code, _text(text, f"{field.tag} ${code}", findings)) for code, text in field.subfields)
    return field._replace(subfields=tuple(subfields))


def _text(written: str, field: str, findings: list[Finding]) -> str:
    text = _REFERENCE.sub(_referenced, written)
    if text != written:
        findings.append(CHARACTER_REFERENCES.found(written[:_LONGEST_EXCERPT], field=field))
    if invisible := "".join(_INVISIBLE.findall(text)):
        codes = " ".join(f"U+{ord(character):04X}" for character in sorted(set(invisible)))
        text = _INVISIBLE.sub("", text)
        findings.append(INVISIBLE_CHARACTERS.found(text[:_LONGEST_EXCERPT], field=field, detail=codes))
    return text


def _referenced(match: re.Match[str]) -> str:
    """References stand for what an encoding lacks, so one to ASCII is left as text."""
    number = int(match[1], 16) if match[1] else int(match[2])
    is_text = 0x7F < number <= sys.maxunicode and number not in (0xFFFE, 0xFFFF)
    return chr(number) if is_text and unicodedata.category(chr(number)) not in _NO_CHARACTERS else match[0]
