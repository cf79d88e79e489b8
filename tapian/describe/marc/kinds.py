"""Tells a record of a rubbing from one of a colophon or a book. A resource's URI depends on the answer."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tapian.describe.marc.pairing import PairedField
from tapian.describe.signs import shows
from tapian.model.description import Kind


class KindFields(NamedTuple):
    """Where a format says each thing: the subfield codes by tag."""

    types: dict[str, tuple[str, str]]  # with the sign that makes a rubbing, whatever else the record says
    notes: dict[str, str]
    subjects: dict[str, str]
    title: dict[str, str]
    extent: dict[str, str]
    material: dict[str, str]
    publisher: dict[str, str]
    standard_number: dict[str, str]
    production: dict[str, str]
    medium: dict[str, str]


_CNMARC = KindFields(
    types={
        "200": ("b", "rubbing_type"),
        "204": ("a", "rubbing_type"),
        "205": ("a", "rubbing_edition"),
        "608": ("a", "rubbing_genre"),
    },
    notes={"215": "ac", "300": "a", "305": "a", "307": "a", "330": "a"},
    subjects={"606": "ajx", "610": "a"},
    title={"200": "ae"},
    extent={"215": "a"},
    material={},
    publisher={"210": "c"},
    standard_number={"010": "a", "011": "a"},
    production={"210": "cd"},
    medium={"200": "b", "205": "a", "215": "ac", "608": "a"},
)
_MARC21 = KindFields(
    types={
        "245": ("hk", "rubbing_type"),
        "250": ("a", "rubbing_edition"),
        "300": ("a", "rubbing_type"),
        "340": ("ad", "rubbing_type"),
        "380": ("a", "rubbing_genre"),
        "500": ("a", "rubbing_note"),
        "655": ("a", "rubbing_genre"),
    },
    notes={"245": "b", "300": "ab", "340": "c", "500": "a", "520": "a", "534": "p", "562": "a", "590": "a"},
    subjects={"650": "avx", "653": "a"},
    title={"245": "ab"},
    extent={"300": "af"},
    material={"340": "a"},
    publisher={"260": "b", "264": "b"},
    standard_number={"020": "a", "022": "a"},
    production={"260": "bc", "264": "bc"},
    medium={"245": "hk", "250": "a", "300": "ab", "340": "acd", "380": "a", "655": "a"},
)
_MAPS_AND_PICTURES = "efk"  # leader/06, in both formats
_SENTENCE_END = re.compile(r"(?:(?<=[a-z)]{2})|(?<=\d{3}))\. (?=[A-Z])|。")


def _texts(fields: Sequence[PairedField], where: dict[str, str]) -> Iterator[str]:
    return (text for field in fields if field.tag in where for text in field.texts(where[field.tag]))


def _shown(sign: str, fields: Sequence[PairedField], where: dict[str, str]) -> str:
    return next((text for text in _texts(fields, where) if shows(sign, text)), "")


def _sentence_shown(sign: str, fields: Sequence[PairedField], where: dict[str, str]) -> str:
    sentences = (one for text in _texts(fields, where) for one in _SENTENCE_END.split(text))
    return next((one for one in sentences if shows(sign, one)), "")


def _is_published(fields: Sequence[PairedField], where: KindFields) -> bool:
    publishers = (text for text in _texts(fields, where.publisher) if not shows("placeholder", text))
    return bool(
        any(_texts(fields, where.standard_number))
        or _shown("paged", fields, where.extent)
        or any(not shows("unknown_producer", text) and not shows("maker_not_publisher", text) for text in publishers)
    )


def _from_description(leader: str, fields: Sequence[PairedField], where: KindFields) -> tuple[bool, str]:
    """Whether a record that does not give its type is plainly of a rubbing, and else the words that suggest one."""
    sheet = _shown("sheets", fields, where.extent)
    is_picture = leader[6] in _MAPS_AND_PICTURES
    is_flat = bool(sheet or is_picture)
    is_mounted = is_flat or bool(_shown("album", fields, where.medium))
    taken = _shown("taken_by_rubbing", fields, where.production)
    said = _shown("rubbing_statement", fields, where.notes) or taken
    said = said or (_sentence_shown("rubbing_statement", fields, where.notes) if is_mounted else "")
    subject = _shown("rubbing_genre", fields, where.subjects) or _shown("rubbing_genre", fields, where.notes)
    if not (is_mounted or said or subject):
        return False, ""
    stone = _shown("stone_title", fields, where.title)
    if _is_published(fields, where):
        return False, (said or subject if is_flat else taken if is_mounted else "") or (stone if is_picture else "")
    if _shown("facsimile", fields, where.notes):
        return bool(_shown("rubbing_statement", fields, where.notes)), ""
    if said:
        return True, ""
    if is_flat and (subject or _shown("rubbing_title", fields, where.title)):
        return True, ""
    if _shown("other_picture", fields, where.medium):
        return False, subject
    told = _sentence_shown("stone_note", fields, where.notes)
    inked = is_flat and _sentence_shown("in_ink", fields, where.notes)
    of_stone = (inked and told) or (is_flat and stone and _shown("stone_material", fields, where.material))
    mention = _sentence_shown("stone_mention", fields, where.notes) if inked else ""
    # An unpublished picture of an inscription, in no other medium, is its rubbing.
    return bool(of_stone or (is_picture and (stone or told))), subject or stone or told or mention


def _mention(leader: str, fields: Sequence[PairedField], where: KindFields) -> str:
    """The last resort: a word of rubbings in a record that is not plainly of a book or a reproduction."""
    is_flat = leader[6] in _MAPS_AND_PICTURES or _shown("sheets", fields, where.extent)
    if (_is_published(fields, where) and not is_flat) or _shown("facsimile", fields, where.notes):
        return ""
    texts = (text for part in (where.notes, where.subjects) for text in _texts(fields, part))
    return next((text for text in texts if shows("rubbing_mention", text) and not shows("about_rubbings", text)), "")


def kind_of(leader: str, fields: Sequence[PairedField], *, is_cnmarc: bool) -> tuple[Kind, str]:
    """What a record describes. With a publication come the words, if any, by which it may be a rubbing."""
    where = _CNMARC if is_cnmarc else _MARC21
    coded = is_cnmarc and (leader[6] == "u" or any(field.tag == "191" for field in fields))
    rubbing = coded or any(
        shows(where.types[field.tag][1], text)
        for field in fields
        if field.tag in where.types
        for text in field.texts(where.types[field.tag][0])
    )
    if is_cnmarc and leader[6] == "b":  # outside a catalogue of rubbings, this is any manuscript
        is_colophon = rubbing or leader[7] == "a" or _shown("colophon_title", fields, {"200": "ab"})
        return Kind.COLOPHON if is_colophon else Kind.PUBLICATION, ""
    rubbing, hint = (True, "") if rubbing else _from_description(leader, fields, where)
    return (Kind.RUBBING, "") if rubbing else (Kind.PUBLICATION, hint or _mention(leader, fields, where))
