"""Finds UTF-8 that was once read in another encoding, and saved so."""

import codecs
import re

from tapian.chinese.characters import HAN
from tapian.readers.encodings import looks_chinese

# Latin-1 and Windows-1252 differ from 80 to 9F, and either may have done the harm.
_BYTES = {chr(byte): byte for byte in range(0x80, 0x100)} | {
    character: byte for byte in range(0x80, 0xA0) if (character := bytes([byte]).decode("cp1252", "ignore"))
}
_TRAIL = f"[{''.join(character for character, byte in _BYTES.items() if byte < 0xC0)}]"
_WESTERN = re.compile(f"[Â-ÈÊ-Ñ]{_TRAIL}|[á-ï]{_TRAIL}{{2}}|ð{_TRAIL}{{3}}")  # without É, for CAFÉ’S
_WESTERN_LEAD = re.compile("[Â-ð]")
# A common Han character begins with a byte from E4 to E9 in UTF-8.
_GBK_OPENINGS = frozenset(
    bytes([lead, trail]).decode("gb18030") for lead in range(0xE4, 0xEA) for trail in range(0x80, 0xC0)
)
_FEWEST_CHARACTERS = 2


def original(text: str) -> str:
    """What the text was before it was encoded twice (石碑 for çŸ³ç¢‘), or nothing if it seems sound."""
    if _WESTERN_LEAD.search(text):
        return _from_western(text)
    return _from_gbk(text) if text[:1] in _GBK_OPENINGS else ""


def _from_western(text: str) -> str:
    # French has such a run by chance in « été », but among more accents and signs that are in none.
    explained = sum(map(len, _WESTERN.findall(text)))
    if explained * 3 <= 2 * sum(character in _BYTES for character in text):
        return ""
    return _WESTERN.sub(lambda run: bytes(map(_BYTES.__getitem__, run[0])).decode(errors="replace"), text)


def _from_gbk(text: str) -> str:
    data = text.rstrip("?\ufffd").replace("€", "\udc80").encode("gb18030", "surrogateescape")
    try:
        meant = codecs.getincrementaldecoder("utf-8")().decode(data)  # an odd last byte is mostly lost
    except UnicodeDecodeError:
        return ""
    return meant if len(HAN.findall(meant)) >= _FEWEST_CHARACTERS and looks_chinese(meant) else ""
