"""ISO 5426, the extended Latin set of UNIMARC. Python has no codec for it."""

import codecs
import re

NAME = "iso5426"

_UNASSIGNED = "_"
_ROWS = (  # from A0 to FF
    "_¡„£$¥†§′‘“«♭©℗®",
    "ʻʼ‚___‡·″’”»♯ʹʺ¿",
    "\u0309\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u0308\u030a\u0315\u0312\u030b\u031b\u030c",
    "\u0327\u031c\u0326\u0328\u0325\u032e\u0323\u0324\u0332\u0333\u0329\u032d_\ufe20\ufe21\ufe23",
    "_ÆĐ___Ĳ_ŁØŒ_Þ___",
    "_æđð_ıĳ_łøœßþ___",
)
_UPPER_HALF = _UNASSIGNED * 8 + "\x88\x89" + _UNASSIGNED * 22 + "".join(_ROWS)  # 88 and 89 enclose what does not sort
_TABLE = "".join(map(chr, range(0x80))) + "".join(
    chr(0xDC80 + place) if character == _UNASSIGNED else character for place, character in enumerate(_UPPER_HALF)
)
_ACCENTS_FIRST = re.compile(rb"(?<![\xc0-\xdf])([\xc0-\xdf]++)([ -~\xe0-\xff])")
_WORD = re.compile(rb"\x1f.|([A-Za-z\x80-\xff]+)")
_ACCENTED = rb"(?:[\xc1-\xc5\xc8\xc9\xcf][aeiouAEIOU]|[\xc2\xc4\xcf\xd0][cnrszCNRSZ])"
_LATIN_WORD = re.compile(rb"(?:[A-Za-z\x88\x89\xab\xbb\xf1\xf9-\xfb]|%b)++" % _ACCENTED)
_PLAIN_LETTER = re.compile(rb"(?<![\x80-\xff])[a-z]")


def decode(data: bytes) -> str:
    """Accents stand before their letter. An unassigned byte comes out as a lone surrogate, as in any encoding."""
    return codecs.charmap_decode(_ACCENTS_FIRST.sub(rb"\2\1", data), "strict", _TABLE)[0]


def is_evident(data: bytes) -> bool:
    """Whether most words that are not ASCII are Latin words with its accents, which would also pass for GBK."""
    words = [word for word in set(_WORD.findall(data)) if not word.isascii()]
    latin = [
        word
        for word in words
        if _LATIN_WORD.fullmatch(word) and re.search(_ACCENTED, word) and _PLAIN_LETTER.search(word)
    ]
    return len(latin) * 2 > len(words)
