"""Brings the leader and fields that any MARC reader found into one form, so that a record is equal from them all."""

import itertools
import re
import unicodedata
from collections.abc import Sequence

from tapian.model.findings import Finding
from tapian.model.source import Field, Location, MarcRecord, Reading
from tapian.readers import problems
from tapian.readers.characters import clean, excerpt, is_clean, reading

LEADER_LENGTH = 24
BLANK_SIGNS = "#^_-\\"

_BLANKS = str.maketrans(dict.fromkeys(BLANK_SIGNS + "\xa0\u3000＃", " "))
_BLANKS_BUT_HYPHEN = {sign: blank for sign, blank in _BLANKS.items() if sign != ord("-")}
_CODES = frozenset(map(chr, range(ord("!"), ord("~") + 1)))
_USUAL_INDICATORS = frozenset(map("".join, itertools.product(" 0123456789", repeat=2)))
_ORIGIN = "-01"  # where dp2 notes the database that a record came from
_TAG = re.compile(rf"[0-9A-Za-z]{{3}}|{_ORIGIN}")
_FIELD_RULES = re.compile(r"\s*\{cr:([^{}]*)\}\s*")
_CODED_CONTROL_FIELDS = ("006", "007", "008")
_DATED_FIELDS = ("122", "195")  # a hyphen there may be a sign or a range
_EMBEDDED_DATA_FIELD = re.compile(r"(?!00)\d{3}[\d ]{0,2}")
_PLAUSIBLE_LEADER = re.compile(r"[^A-Za-z]{5}[a-z ][a-z]...[2 ]{2}")
_SHIFTED_LEADER = re.compile(r"[\d ]{0,6}([a-z].{0,4}?) *22[\d ]{5}(.{0,3}?) *(45.{0,2})")


def is_control(tag: str) -> bool:
    return tag.startswith("00") or tag == _ORIGIN


def marc_reading(
    location: Location, leader: str, fields: Sequence[Field], findings: list[Finding], raw: bytes
) -> Reading:
    """A reader gives text that stands before any subfield code, or after a bad one, the empty code."""
    tags = {field.tag for field in fields}
    marc21 = "200" not in tags and not tags.isdisjoint(("008", "245"))
    if not fields:
        findings.append(problems.DAMAGED_RECORD.found(excerpt(leader)))
    for tag in sorted(tag for tag in tags if not _TAG.fullmatch(tag)):
        findings.append(problems.DAMAGED_RECORD.found(excerpt(tag)))
    # Aleph's FMT only repeats the leader.
    tidy = tuple(
        _field(field, marc21, findings) for field in fields if field.tag != "FMT" and _TAG.fullmatch(field.tag)
    )
    return reading(location, MarcRecord(_leader(leader, marc21, findings), tidy), findings, raw)


def subfield(text: str) -> tuple[str, str]:
    """The code and value of what follows a delimiter."""
    code = unicodedata.normalize("NFKC", text[:1])
    return (code, text[1:]) if code in _CODES else ("", text)


def _leader(written: str, marc21: bool, findings: list[Finding]) -> str:
    leader = re.sub("[^ -~]", " ", written.strip("\r\n\t").translate(_BLANKS)).rstrip()
    if not written.translate(_BLANKS).strip().strip("?"):
        return " " * LEADER_LENGTH
    aligned = leader[20:22] == "45" or len(written) == LEADER_LENGTH
    if not aligned or len(leader) > LEADER_LENGTH or not written.translate(_BLANKS).isascii():
        findings.append(problems.LEADER_MENDED.found(excerpt(written), field="LDR"))
        if parts := _SHIFTED_LEADER.fullmatch(leader):
            leader = f"00000{parts[1]:5}2200000{parts[2]:3}{parts[3]}"
    leader = leader.ljust(LEADER_LENGTH)
    if not _PLAUSIBLE_LEADER.match(leader):
        findings.append(problems.LEADER_MENDED.found(excerpt(written), field="LDR"))
    # Position 9 names the encoding in MARC 21, and tools write that into CNMARC too. The text is Unicode now.
    scheme = "a" if marc21 else leader[9].replace("a", " ")
    return f"00000{leader[5:9]}{scheme}{leader[10:12]}00000{leader[17:LEADER_LENGTH]}"


def _field(field: Field, marc21: bool, findings: list[Finding]) -> Field:
    tag = field.tag
    if not field.subfields:
        data = clean(field.data, tag, findings)
        if tag in _CODED_CONTROL_FIELDS:
            return Field(tag, data=data.translate(_BLANKS).rstrip())
        if is_control(tag) or not tag.isdigit():
            return Field(tag, data=data.strip())
        field = field._replace(subfields=(("", data),))
    coded = tag[0] == "1" and not marc21
    if not coded and tag[0] != "4" and all(code in _CODES and is_clean(value) for code, value in field.subfields):
        return Field(tag, _indicators(field, findings), tuple([(code, text.strip()) for code, text in field.subfields]))
    subfields = []
    for code, written in _with_codes(field, coded, findings):
        value = clean(written, f"{tag} ${code}", findings)
        value = _coded(tag, code, value) if coded and value.translate(_BLANKS).isascii() else value.strip()
        if code == "1" and tag[0] == "4" and _EMBEDDED_DATA_FIELD.fullmatch(opening := value.translate(_BLANKS)):
            value = opening.ljust(5)
        subfields.append((code, value))
    return Field(tag, _indicators(field, findings), tuple(subfields))


def _coded(tag: str, code: str, value: str) -> str:
    """Position counts here, so leading blanks stay. Trailing ones go, but for 191, whose length tells its layout."""
    value = value.translate(_BLANKS_BUT_HYPHEN if tag in _DATED_FIELDS or code != "a" else _BLANKS)
    return value if tag == "191" and value.isprintable() else value.rstrip()


def _indicators(field: Field, findings: list[Finding]) -> str:
    if field.indicators in _USUAL_INDICATORS:
        return field.indicators
    indicators = field.indicators.translate(_BLANKS)
    if len(indicators) == 2 and indicators.isascii() and indicators.isprintable():
        return indicators
    findings.append(problems.INDICATORS_MENDED.found(excerpt(field.indicators), field=field.tag))
    return re.sub("[^ -~]", " ", unicodedata.normalize("NFKC", indicators))[:2].ljust(2)


def _with_codes(field: Field, coded: bool, findings: list[Finding]) -> list[tuple[str, str]]:
    subfields: list[tuple[str, str]] = []
    strays: dict[int, list[str]] = {}
    for code, value in field.subfields:
        if code not in _CODES:
            code, value = subfield(code + value) if len(code) == 1 else ("", code + value)
        if code:
            subfields.append((code, value))
        elif not subfields and (rules := _FIELD_RULES.fullmatch(value)):
            subfields.append(("*", rules[1]))  # dp2's other way to name the cataloguing rules of a field
        elif value.strip():
            findings.append(problems.SUBFIELD_CODE_MISSING.found(excerpt(value), field=field.tag))
            if not subfields:
                # Coded data that may be out of step must not be decoded, so it gets a code that nothing maps.
                subfields.append(("?" if coded else "a", ""))
            strays.setdefault(len(subfields) - 1, []).append(value)
    for index, texts in strays.items():
        subfields[index] = (subfields[index][0], "".join([subfields[index][1], *texts]))
    return subfields
