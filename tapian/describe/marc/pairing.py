"""Joins each value of a MARC record to its Latin twin: $9, upper-case subfields, $6 and $7, and 880."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from tapian.chinese.characters import HAN
from tapian.model.source import Field

_NOT_LATIN = re.compile("[\u0370-\u1dff\u3040-\ud7ff\uf900-\ufdff\U00020000-\U000323af]")
_LINK_21 = re.compile(r"(\d{3})-(\d+)")
_SCRIPTS = {"d": "ja", "k": "ko"}  # by the first letter of $7, or of 100 $a/34-35
_PINYIN_SCRIPTS = ("ba", "ec")
# Coded fields keep their blanks, which hold positions.
_CODED_UNIMARC = frozenset({"008", "100", "120", "121", "191"})
_CODED_21 = _CODED_UNIMARC - {"100"}  # there it is a name
_SORT_MARKS = re.compile("[\x88\x89\x98\x9c\u200e\u200f]")


@dataclass(slots=True)
class Subfield:
    code: str
    text: str
    pinyin: str = ""
    romanized: str = ""


@dataclass(slots=True)
class PairedField:
    """A control field is one subfield without a code."""

    tag: str
    indicators: str
    subfields: list[Subfield] = field(default_factory=list)
    language: str = ""

    def texts(self, codes: str) -> list[str]:
        return [subfield.text for subfield in self.subfields if subfield.code and subfield.code in codes]

    def first(self, codes: str) -> str:
        return next(iter(self.texts(codes)), "")


def script_language(code: str) -> str:
    """The language of Han characters in a script such as `db`, where that is not Chinese."""
    return _SCRIPTS.get(code[:1], "")


def _plain(source: Field, coded: frozenset[str]) -> PairedField:
    kept = []
    for code, written in source.subfields or (("", source.data),):
        text = written if source.tag in coded else written.strip()
        if not text.isprintable():
            text = _SORT_MARKS.sub("", text)
        if text.strip() or code == "1":
            kept.append(Subfield(code, text))
    return PairedField(source.tag, source.indicators.ljust(2), kept)


def _is_latin(paired: PairedField) -> bool:
    return not any(_NOT_LATIN.search(subfield.text) for subfield in paired.subfields)


def _without(paired: PairedField, codes: str) -> PairedField:
    paired.subfields = [subfield for subfield in paired.subfields if not subfield.code or subfield.code not in codes]
    return paired


def _merge(original: PairedField, latin: PairedField, *, is_pinyin: bool) -> None:
    """Gives the nth subfield of each code the nth of its twin, and keeps what only the twin has ($d, $3, $4)."""
    twins: dict[str, list[Subfield]] = defaultdict(list)
    for subfield in latin.subfields:
        twins[subfield.code].append(subfield)
    codes = {subfield.code for subfield in original.subfields}
    for subfield in original.subfields:
        if twins[subfield.code] and (text := twins[subfield.code].pop(0).text) != subfield.text:
            if is_pinyin and HAN.search(subfield.text):
                subfield.pinyin = subfield.pinyin or text
            else:
                subfield.romanized = text
    original.subfields += [subfield for subfield in latin.subfields if subfield.code not in codes]


def _absorb_pinyin(paired: PairedField) -> None:
    """Moves $9, and $A, $F and their like, onto the subfields that they spell."""
    subfields, kept = paired.subfields, []
    for index, subfield in enumerate(subfields):
        owner = None
        if subfield.code == "9" or subfield.code.isupper():
            before, after = subfields[:index][::-1], subfields[index + 1 :]
            if subfield.code == "9":
                headings = [other for other in before if other.code in "at"][:1]
                nearest = headings + [other for other in before[:1] if other.code in "cei"]
                candidates = nearest + [other for other in after if other.code == "a"]
            else:
                candidates = [other for other in before[:1] + subfields if other.code == subfield.code.lower()]
            owner = next((other for other in candidates if not other.pinyin and HAN.search(other.text)), None)
        if owner and not HAN.search(subfield.text):
            owner.pinyin = subfield.text
        else:
            kept.append(subfield)
    paired.subfields = kept


def _absorb_romanization(paired: PairedField) -> None:
    """CMARC spells a title in $r, in pinyin or in Wade-Giles. Beside a Western title, $r is UNIMARC's and stays."""
    title = next((one for one in paired.subfields if one.code == "a" and HAN.search(one.text)), None)
    spelling = next((one for one in paired.subfields if one.code == "r" and not _NOT_LATIN.search(one.text)), None)
    if title and spelling and not title.romanized:
        title.romanized = spelling.text
        paired.subfields.remove(spelling)


def _is_twin(latin: PairedField, other: PairedField, link: str) -> bool:
    if link:
        return other.first("6")[1:3] == link[1:3] and other.tag == (link[3:6] or latin.tag)
    return other.tag == latin.tag and not other.first("6")


def paired_unimarc(source: Sequence[Field], *, chinese: bool) -> list[PairedField]:
    """In a record catalogued in `chinese`, a Latin twin is pinyin; in any other it is some romanization."""
    fields = [_plain(one, _CODED_UNIMARC) for one in source]
    codes = {code for one in source for code, _ in one.subfields}
    if codes.isdisjoint("679r") and not any(map(str.isupper, codes)):
        return fields
    linked = [index for index, one in enumerate(fields) if "200" <= one.tag < "900"]
    marked = any(fields[index].first("67") for index in linked)
    originals = [fields[index] for index in linked if marked and not _is_latin(fields[index])]
    merged: set[int] = set()
    for index in linked if marked else ():
        latin, link = fields[index], fields[index].first("6")
        if (link or latin.first("7") in _PINYIN_SCRIPTS) and _is_latin(latin) and not latin.tag.startswith("3"):
            # Without $6, twins pair off in order, whichever of the two comes first.
            place = next((at for at, other in enumerate(originals) if _is_twin(latin, other, link)), None)
            if place is not None:
                original = originals.pop(place)
                merged.add(index)
                _merge(original, _without(latin, "67"), is_pinyin=chinese and not script_language(original.first("7")))
    for index in linked:
        fields[index].language = script_language(fields[index].first("7"))
        _absorb_pinyin(_without(fields[index], "67"))
        if fields[index].tag == "200" or fields[index].tag.startswith("5"):
            _absorb_romanization(fields[index])
    return [one for index, one in enumerate(fields) if index not in merged]


def paired_marc21(source: Sequence[Field]) -> list[PairedField]:
    """Each 880 takes the place of its field. Notes stay side by side, since the two seldom say the same."""
    fields = [_plain(one, _CODED_21) for one in source]
    links = [_LINK_21.match(one.first("6")) for one in fields]
    places = {
        (one.tag, int(link[2][:6])): index
        for index, (one, link) in enumerate(zip(fields, links, strict=True))
        if link and one.tag != "880"
    }
    paired: list[PairedField | None] = [_without(one, "68") for one in fields]
    for index, (one, link) in enumerate(zip(fields, links, strict=True)):
        if one.tag == "880" and link:
            one.tag = link[1]
            place = None if one.tag.startswith("5") else places.pop((one.tag, int(link[2][:6])), None)
            if place is not None:
                original, latin = (fields[place], one) if _is_latin(one) else (one, fields[place])
                original.indicators = fields[place].indicators
                _merge(original, latin, is_pinyin=False)
                paired[place], paired[index] = original, None
    return [one for one in paired if one]
