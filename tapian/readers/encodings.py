"""Tells the encoding of bytes from the text that each candidate would make of them."""

import codecs
import functools
import re
import unicodedata
from collections.abc import Callable

from tapian.readers import iso5426, marc8
from tapian.readers.limits import UnreadableError

UTF8 = "utf-8"
MARK_BAD_BYTES = "tapian-mark"
BAD_BYTE = re.compile("[\ud800-\udfff]")
HKSCS = "big5hkscs"
OWN_DECODERS = {marc8.NAME: marc8.decode, iso5426.NAME: iso5426.decode}

_SUPERSETS = {"gb2312": "gb18030", "gbk": "gb18030", "big5": "cp950", "shift_jis": "cp932", "utf-8-sig": UTF8}
_CANDIDATES = (UTF8, "gb18030", "cp950", "cp932")
# Too like their neighbours to be chosen unasked. They are tried so that such text is never taken for Chinese.
_RIVALS = ("cp1252", "cp1251", "cp949")
# Windows gives Big5's user-defined codes the private-use characters from U+E000, in this order.
_USER_DEFINED_RANGES = ((0xFA40, 0xFEFE), (0x8E40, 0xA0FE), (0x8140, 0x8DFE), (0xC6A1, 0xC8FE))
_RUN = re.compile(rb"(?:[\x80-\xff][\x30-\x7e]?){1,200}")
_ASCII = frozenset(map(chr, range(0x80)))
_PRIVATE_USE = re.compile("[\ue000-\uf8ff]")
_SAMPLE_RUNS = 400
_CELL = re.compile(r'[^,;|"\t\r\n，；]+')

# Costs are in nats: minus the logarithm of a rough probability in a catalogue.
_COMMON = 9.0
_ODD = 15.0
_MARGIN = 6.0
_HEAD_START = 7.0
_JAPANESE_HANDICAP = 3.0
_HEADER_WORTH = 20.0
_FREQUENT = frozenset(
    "一二三四五六七八九十百千元年月日正中上下大小之不人王文石山水出版本拓片碑墓志誌铭銘刻撰书書篆隶隸楷行草字额額题題记記"
    "造像塔寺经經帖张張册冊页頁幅轴軸纸紙秦汉漢魏晋晉隋唐宋金明清民国國北京南东東西安市省县縣图圖馆館藏著编編社学學的"
)


@functools.cache
def _user_defined() -> dict[bytes, str]:
    codes = (code.to_bytes(2) for first, last in _USER_DEFINED_RANGES for code in range(first, last + 1))
    valid = (code for code in codes if 0x40 <= code[1] <= 0x7E or 0xA1 <= code[1] <= 0xFE)
    return {code: chr(point) for point, code in enumerate(valid, 0xE000)}


def _mark(error: UnicodeError) -> tuple[str, int]:
    """A byte that cannot be decoded becomes a lone surrogate, so that only its own record is held back.

    Python's codecs lack two things that Windows writes: the euro of GBK, and the user-defined characters of Big5.
    """
    assert isinstance(error, UnicodeDecodeError)
    code = bytes(error.object[error.start : error.start + 2])
    if error.encoding == "gb18030" and code[0] == 0x80:
        return "€", error.start + 1
    if error.encoding == "cp950" and code in _user_defined():
        return _user_defined()[code], error.start + 2
    wide = error.encoding.startswith(("utf-16", "utf-32"))
    return ("\udcff", error.end) if wide else (chr(0xDC80 | error.object[error.start]), error.start + 1)


codecs.register_error(MARK_BAD_BYTES, _mark)


def named(name: str) -> str | None:
    """The codec for an encoding's name. Files that claim an old national standard are in its superset."""
    if re.fullmatch(r"marc[-_ ]?8", name.strip(), re.IGNORECASE):
        return marc8.NAME
    if re.fullmatch(r"iso[-_ ]?5426", name.strip(), re.IGNORECASE):
        return iso5426.NAME
    try:
        codec = codecs.lookup(name.strip()).name
        b"MARC".decode(codec, MARK_BAD_BYTES)
    except (LookupError, ValueError):
        return None
    return None if "escape" in codec else _SUPERSETS.get(codec, codec)


def declared(name: str) -> str | None:
    """The codec that a file names for itself, if it could be read that far in it."""
    codec = named(name)
    return codec if codec and keeps_ascii(codec) else None


def keeps_ascii(encoding: str) -> bool:
    probe = bytes(range(0x1D, 0x7F))
    return not encoding.startswith("iso2022") and decode(probe, encoding) == probe.decode("ascii")


def decode(data: bytes, encoding: str) -> str:
    return OWN_DECODERS[encoding](data) if encoding in OWN_DECODERS else data.decode(encoding, MARK_BAD_BYTES)


def is_plain(data: bytes) -> bool:
    """Whether these bytes read alike in every candidate."""
    return data.isascii() and not marc8.SHIFT.search(data)


def is_surely_utf8(data: bytes) -> bool:
    """A few characters of GB18030 can be valid UTF-8 by chance (原石 is); many cannot."""
    text = data.decode(UTF8, MARK_BAD_BYTES)
    # The sample may end within a character.
    return not BAD_BYTE.search(text, 0, len(text) - 3) and sum("\x7f" < c < "\ud800" for c in set(text)) >= 12


def looks_chinese(text: str) -> bool:
    """Whether nearly all that is not ASCII is common in Chinese, as it is not when Big5 is read as GB18030."""
    costs = list(map(_cost, set(text) - _ASCII))
    return len([cost for cost in costs if cost > _COMMON]) * 5 <= len(costs)


def detect(data: bytes, *, declared: str | None = None, is_header: Callable[[str], bool] | None = None) -> str:
    """The encoding that gives by far the likeliest text. What the file declares has a head start, no more."""
    if is_surely_utf8(data):
        return UTF8
    if marc8.SHIFT.search(data):
        return marc8.NAME
    if iso5426.is_evident(data):
        return iso5426.NAME
    runs = list(dict.fromkeys(_RUN.findall(data)))
    sample = b" ".join(runs[:: len(runs) // _SAMPLE_RUNS + 1]) + b" "
    candidates = dict.fromkeys([*_CANDIDATES, *([declared] if declared else [])])
    texts = {encoding: decode(sample, encoding) for encoding in (*candidates, *_RIVALS)}
    if _reads_as_utf8(texts[UTF8], (texts["gb18030"], texts["cp950"])):
        return UTF8
    costs = {encoding: sum(map(_cost, unicodedata.normalize("NFC", text))) for encoding, text in texts.items()}
    costs["cp932"] += _JAPANESE_HANDICAP
    for encoding in candidates:
        if encoding in (UTF8, declared) and not BAD_BYTE.search(texts[encoding]):
            costs[encoding] -= _HEAD_START
        if is_header:
            cells = {cell.strip() for cell in _CELL.findall(decode(data[:4096], encoding))}
            costs[encoding] -= _HEADER_WORTH * sum(not cell.isascii() and is_header(cell) for cell in cells)
    best, *others = sorted(costs, key=costs.__getitem__)
    close = [other for other in others if costs[other] - costs[best] < _MARGIN and texts[other] != texts[best]]
    if close or best not in candidates:
        guesses = " or ".join("big5" if guess == "cp950" else guess for guess in (best, *close))
        raise UnreadableError("the encoding is in doubt (perhaps {guesses}); name it with --encoding", guesses=guesses)
    return HKSCS if best == "cp950" and _fits_hkscs(data) else best


def _fits_hkscs(data: bytes) -> bool:
    """Whether Big5 has user-defined codes, all of which Hong Kong's supplement assigns."""
    windows = decode(data, "cp950")
    return bool(_PRIVATE_USE.search(windows)) and _bad_bytes(decode(data, HKSCS)) <= _bad_bytes(windows)


def _reads_as_utf8(text: str, alternatives: tuple[str, ...]) -> bool:
    """Valid UTF-8 is doubted only if it gives odd characters where another encoding gives common Chinese."""
    odd = any(_cost(character) >= _ODD for character in text)
    return not BAD_BYTE.search(text) and not (odd and any(map(looks_chinese, alternatives)))


def _bad_bytes(text: str) -> int:
    return len(BAD_BYTE.findall(text))


@functools.cache
def _cost(character: str) -> float:
    if character.isascii():
        return 3 if character.isprintable() else 20
    if character in _FREQUENT or character in "，。、；：（）《》“”「」·×—　":
        return 5.5
    name = unicodedata.name(character, "")
    if name.startswith("CJK"):
        return _han_cost(character)
    if "\xc0" <= character <= "\u017f" or "\u0300" <= character <= "\u030c" or character in "£©°’‘–…ǂ‡■ʻʼʹʿ":
        return 7
    if "\xa0" <= character < "\xc0" or character in "\x88\x89\x98\x9c":  # the last mark words that do not sort
        return 10
    if "\u0410" <= character <= "\u044f":
        return 7.5
    if name.startswith(("HIRAGANA", "KATAKANA", "FULLWIDTH", "GREEK", "ARABIC", "HEBREW")):
        return 10
    if name.startswith("HANGUL"):
        return 9.5 if len(character.encode("euc_kr", "ignore")) == 2 else 16
    return _ODD if name else 25


def _han_cost(character: str) -> float:
    """Each national standard puts its common characters in a first level, and rarer ones in a second."""
    simplified, traditional = character.encode("gb2312", "ignore"), character.encode("big5", "ignore")
    if b"\xb0" <= simplified < b"\xd8" or b"\xa4" <= traditional < b"\xc7":
        return _COMMON
    return 12 if simplified or traditional else 14
