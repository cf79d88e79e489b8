"""Reads a map's scale and bounding box, from codes (123, 034) or words (206, 255), and its other coded data."""

import re
from decimal import Decimal

from tapian.chinese.folding import fold
from tapian.describe.codes import BLANKS, map_positions
from tapian.describe.elements.builder import DescriptionBuilder, extend
from tapian.describe.entries import Entry
from tapian.describe.problems import MALFORMED_CODE, UNKNOWN_MAP_CODE
from tapian.model.description import Privacy
from tapian.model.elements import Element
from tapian.model.values import BoundingBox

_SCALE = re.compile(r"(?<![\d.])1\s*[:∶]\s*(\d{1,3}(?:[ ,]\d{3}){1,3}(?!\d)|\d{1,12}(?:\.\d{1,4})?)\s*(万?)")
_CODED = re.compile(r"([ewns])(\d{3})(\d\d)(\d\d)")
_DECIMAL = re.compile(r"([ewns+-]?)(\d{1,3}(?:\.\d{1,12})?)()()")
_WORDED = re.compile(r"""([ewns])\s*(\d{1,3})\s*[°⁰](?:\s*(\d\d?)\s*['′ʹ])?(?:\s*(\d\d?)\s*["″ʺ])?""")
_PLACES = Decimal("0.000001")


def _degrees(match: re.Match[str] | None, hemispheres: str, limit: int) -> Decimal | None:
    if match is None or (match[1].isalpha() and match[1] not in hemispheres):
        return None
    minutes, seconds = int(match[3] or 0), int(match[4] or 0)
    degrees = (Decimal(match[2]) + Decimal(minutes * 60 + seconds) / 3600).quantize(_PLACES)
    if minutes > 59 or seconds > 59 or degrees > limit:
        return None
    return Decimal(f"{(-degrees if match[1] in ('w', 's', '-') else degrees).normalize():f}")


def _box(matches: list[re.Match[str] | None]) -> BoundingBox | None:
    if len(matches) != 4:
        return None
    west, east = (_degrees(match, "ew", 180) for match in matches[:2])
    north, south = (_degrees(match, "ns", 90) for match in matches[2:])
    if west is None or east is None or north is None or south is None or north < south:
        return None
    return BoundingBox(west, east, north, south)


def _malformed(builder: DescriptionBuilder, entry: Entry) -> None:
    builder.withhold(entry, Privacy.UNMAPPED)
    builder.report(MALFORMED_CODE, entry)


def read_bounding_box(builder: DescriptionBuilder, entry: Entry) -> None:
    """West, east, north and south, each a hemisphere and DDDMMSS, or decimal degrees."""
    if box := _box([_CODED.fullmatch(limit) or _DECIMAL.fullmatch(limit) for limit in fold(entry.text).split()]):
        extend(builder.description.bounding_boxes, [box])
    else:
        _malformed(builder, entry)


def _scales(text: str) -> list[int]:
    found = [
        Decimal(re.sub("[ ,]", "", match[1])) * (10000 if match[2] else 1) for match in _SCALE.finditer(fold(text))
    ]
    return [int(scale) for scale in found if scale >= 1]


def read_scale(builder: DescriptionBuilder, entry: Entry) -> None:
    if scales := _scales(f"1:{entry.text}" if entry.text.replace(" ", "").isdecimal() else entry.text):
        extend(builder.description.scales, scales)
    else:
        _malformed(builder, entry)


def read_cartographic_data(builder: DescriptionBuilder, entry: Entry) -> None:
    builder.keep(entry)
    made = builder.description
    extend(made.scales, _scales(entry.text))
    if not made.bounding_boxes and (box := _box(list(_WORDED.finditer(entry.text.lower())))):
        made.bounding_boxes.append(box)


def read_map_codes(builder: DescriptionBuilder, entry: Entry) -> None:
    """Publishes the known codes of 120, 121, 123 $a and 124 in words. A bare letter is never published."""
    value = entry.text.translate(BLANKS).lower()
    unread, notes = list(value), []
    for name, codes, start, length in map_positions().get(entry.field, ()):
        width, meanings = len(next(iter(codes), " ")), []
        if not length and len(value.strip()) != width:
            continue
        for at in range(start, start + (length or width), width):
            if (meaning := codes.get(value[at : at + width])) is not None:
                meanings.append(meaning)
                unread[at : at + width] = " " * width
        if any(meanings):
            notes.append(f"{name}：{'、'.join(filter(None, meanings))}")
    builder.keep(entry.part(Element.CARTOGRAPHIC_DATA, "；".join(notes)))
    if left := "".join(unread).split():
        builder.withhold(entry, Privacy.UNMAPPED)
        builder.report(UNKNOWN_MAP_CODE, entry, " ".join(left))
