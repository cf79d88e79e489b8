"""Cuts text into the tokens of the index: a Chinese character, a run of digits, or a word of an alphabet."""

import re
import unicodedata

from tapian import definitions
from tapian.chinese.folding import fold

BETWEEN = "\x1f"  # stands between two values; no published text holds it

# Two signs that text never yields as tokens. One keeps a phrase within a value; the other marks a whole value.
_BOUNDARY, _WHOLE = "¶", "§"
_LONGEST_WHOLE = 100
_CACHED = 100_000

_DIGITS = re.compile("([0-9]+)")
_ALPHABETIC = re.compile("[\x00-\u052f\u1e00-\u1fff\ufb00-\ufb06]")
# Accents, the signs for ayn and hamza, and variation selectors.
_IGNORED = re.compile("[\u02b0-\u036f\u180b-\u180f\ufe00-\ufe0f\U000e0100-\U000e01ef]")


class _Spellings(dict[int, str]):
    """What each character becomes, worked out when it is first met, so that one `translate` does all."""

    def __missing__(self, code: int) -> str:
        spelling = _spelling(fold(chr(code)))
        if len(self) < _CACHED:
            self[code] = spelling
        return spelling


def _spelling(character: str) -> str:
    category = unicodedata.category(character)
    if category == "Cf" or _IGNORED.match(character):
        return ""
    if category[0] in "PZ" or category in ("Cc", "Cs", "Sm", "Sk", "Sc"):
        return " "
    if category in ("Lu", "Ll", "Lt", "Nd") and _ALPHABETIC.match(character):
        return _IGNORED.sub("", unicodedata.normalize("NFKD", character.casefold()))
    return f" {character} "


@definitions.cached
def _spellings() -> _Spellings:
    return _Spellings({ord(BETWEEN): f" {_BOUNDARY} "})


def spaced(values: str) -> str:
    """The tokens of values that are joined by BETWEEN, with one or more spaces round each."""
    return " ".join(_DIGITS.split(unicodedata.normalize("NFC", values).translate(_spellings())))


def phrase(text: str) -> str:
    """The tokens of any text, with one space between them. They hold nothing that FTS5 reads as syntax."""
    return " ".join(spaced(text.replace(BETWEEN, " ")).split())


def wholes(tokens: str) -> str:
    """One token for each value, which only the whole of that value matches."""
    values = tokens.replace(" ", "").split(_BOUNDARY)
    return " ".join([_WHOLE + value for value in values if 0 < len(value) <= _LONGEST_WHOLE])


def locate(wanted: str, text: str) -> tuple[int, int] | None:
    """Where a phrase starts and ends in one value."""
    spellings = _spellings()
    pattern = " *".join(map(re.escape, wanted.replace(" ", "")))
    for kind in ("[a-z]", "[0-9]"):
        pattern = f"(?<!{kind})" * bool(re.match(kind, wanted)) + pattern
        pattern += f"(?!{kind})" * bool(re.match(kind, wanted[-1]))
    found = re.search(pattern, text.translate(spellings))
    if not found:
        return None
    start = length = 0
    for place, character in enumerate(text):
        length += len(spellings[ord(character)])
        start += length <= found.start()
        if length >= found.end():
            return start, place + 1
    return None
