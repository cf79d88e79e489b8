"""MARC-8, decoded with pymarc's code tables. Its own decoder turns what it cannot read into spaces, in silence."""

import re

from pymarc.marc8_mapping import CODESETS, ODD_MAP

NAME = "marc-8"
SHIFT = re.compile(rb"\x1b(?:\$[,)-]?1|[(,)-]!?[BENQS234])")

_ASCII, _ANSEL, _EAST_ASIAN = b"BE1"
_ESCAPE = re.compile(rb"\x1b(?:\$?[)-]!?(?P<g1>[!-~])|(?:\$[,(]?|[(,])!?(?P<g0>[!-~])|(?P<short>[bgps]))")
_REFERENCE = re.compile(r"&#x([0-9A-Fa-f]{4,5});")
_UNASSIGNED = b"\xfc\xfd\xff"  # no character of ANSEL, and none begins with them
_SUBSTITUTE = "\x1a"
# pymarc has 〓 for these. The values are those of the Library of Congress's code tables.
_EXTENSION_B = {0x217559: (0x212C4, 0), 0x222A34: (0x2251B, 0), 0x223339: (0x22C4D, 0)}
_TABLES = CODESETS | {_EAST_ASIAN: CODESETS[_EAST_ASIAN] | _EXTENSION_B}


def decode(data: bytes) -> str:
    """A code that the tables lack comes out as a lone surrogate, as any undecodable byte does."""
    plain = data.isascii() and b"\x1b" not in data
    return _REFERENCE.sub(_referenced, data.decode("ascii") if plain else _translate(data))


def _translate(data: bytes) -> str:
    g0, g1 = _ASCII, _ANSEL
    text: list[str] = []
    accents: list[str] = []  # MARC-8 writes them before their letter, Unicode after
    position = 0
    while position < len(data):
        byte = data[position]
        if escape := _ESCAPE.match(data, position):
            if escape["g1"]:
                g1 = escape["g1"][0]
            else:
                g0 = _ASCII if escape["short"] == b"s" else escape[0][-1]
            position = escape.end()
            continue
        if byte < 0x20:
            coded = byte == 0x1F and data[position + 1 : position + 2].isalnum()
            size = 2 if coded else 1
            text += [*accents, data[position : position + size].decode("ascii")]
            accents.clear()
            if coded or byte in b"\x1e\n":
                g0, g1 = _ASCII, _ANSEL
        else:
            # The controls from 0x80 are listed with ANSEL, but belong to no set.
            charset = g0 if byte < 0x80 else _ANSEL if byte < 0xA0 else g1
            size = 3 if charset == _EAST_ASIAN and byte != 0x20 else 1
            character, combining = _character(data[position : position + size], charset)
            if combining:
                accents.append(character)
            else:
                text += [character, *accents]
                accents.clear()
        position += size
    return "".join(text + accents)


def _character(code: bytes, charset: int) -> tuple[str, bool]:
    if code == b" ":
        return " ", False
    number = int.from_bytes(code)
    table = _TABLES.get(charset, {})
    # A set may be called into either half of the byte; the tables list it in its usual one.
    if entry := table.get(number) or table.get(number ^ int.from_bytes(b"\x80" * len(code))):
        return chr(entry[0]), bool(entry[1])
    if number in ODD_MAP:
        return chr(ODD_MAP[number]), False
    return _SUBSTITUTE if code[0] in _UNASSIGNED else chr(0xDC80 | code[0]), False


def _referenced(match: re.Match[str]) -> str:
    """MARC 21 writes a character that MARC-8 lacks as &#x77F3;."""
    number = int(match[1], 16)
    return match[0] if number < 0x20 else chr(number)
