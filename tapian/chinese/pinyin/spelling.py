"""Pinyin as people write it: with tones, capitals, apostrophes and joined syllables."""

import re
import unicodedata

from tapian.chinese.pinyin.readings import toneless

_FINALS = {
    "": "a ai an ang ao e ei en eng er o ou",
    "b": "a ai an ang ao ei en eng i ian iao ie in ing o u",
    "p": "a ai an ang ao ei en eng i ian iao ie in ing o ou u",
    "m": "a ai an ang ao e ei en eng i ian iao ie in ing iu o ou u",
    "f": "a an ang ei en eng o ou u",
    "d": "a ai an ang ao e ei en eng i ia ian iao ie ing iu ong ou u uan ui un uo",
    "t": "a ai an ang ao e eng i ian iao ie ing ong ou u uan ui un uo",
    "n": "a ai an ang ao e ei en eng i ian iang iao ie in ing iu ong ou u uan ue un uo v ve",
    "l": "a ai an ang ao e ei eng i ia ian iang iao ie in ing iu o ong ou u uan ue un uo v ve",
    "g k h": "a ai an ang ao e ei en eng ong ou u ua uai uan uang ui un uo",
    "j q x": "i ia ian iang iao ie in ing iong iu u uan ue un v van ve vn",
    "zh": "a ai an ang ao e ei en eng i ong ou u ua uai uan uang ui un uo",
    "ch": "a ai an ang ao e en eng i ong ou u ua uai uan uang ui un uo",
    "sh": "a ai an ang ao e ei en eng i ou u ua uai uan uang ui un uo",
    "r": "an ang ao e en eng i ong ou u ua uan ui un uo",
    "z": "a ai an ang ao e ei en eng i ong ou u uan ui un uo",
    "c s": "a ai an ang ao e en eng i ong ou u uan ui un uo",
    "y": "a an ang ao e i in ing o ong ou u uan ue un v van ve vn",
    "w": "a ai an ang ei en eng o u",
}
_SYLLABLES = frozenset(
    initial + final
    for initials, finals in _FINALS.items()
    for initial in initials.split(" ")
    for final in finals.split()
)
_LONGEST = max(map(len, _SYLLABLES))

_TYPED_UMLAUT = re.compile(r"(?<=[ln])u:|(?<=\b[ln])yu")
_TONE_DIGIT = re.compile("(?<=[a-z])[1-5](?![0-9])")
_NEEDLESS_UMLAUT = re.compile("(?<=[jqxy])v")
_MISSING_UMLAUT = re.compile("(?<=[ln])ue(?![rn])")
_SEPARATORS = re.compile(r"[\W_]+")
# In a cataloguer's text a colon after lu or nu is punctuation (jin shi lu: ba), except where no subtitle can begin.
_CATALOGUED_UMLAUT = re.compile(r"(?:(?<=^[ln])u:|(?<=[ln])u:(?=[e1-5]\b|$))", re.IGNORECASE)
_CATALOGUED_WORD = re.compile(r"[0-9]+(?:[-.,:/~][0-9]+)+|[^\W_]+(?:[-.&/][^\W_]+)*[+#%]*")
_LETTERS_OR_NUMBER = re.compile(r"[0-9]+(?:[-.][0-9]+)*|[^-./0-9]+")
_WITH_TONE_DIGITS = re.compile(r"(?:[a-z]+[1-5])+", re.IGNORECASE)


def syllables(text: str) -> list[str] | None:
    """The syllables of typed pinyin, spelled as we store them, or None if the text is not pinyin."""
    found: list[str] = []
    for word in _SEPARATORS.sub(" ", _typed_letters(text)).split():
        if not (split := _split(word)[0]):
            return None
        found += split
    return found or None


def pinyin_key(text: str) -> str:
    """Bare letters and digits, equal for all ways to write the same pinyin: Yán Zhēnqīng, yan zhen qing."""
    return _SEPARATORS.sub("", _stored(_typed_letters(text)))


def normalize_pinyin(text: str) -> str:
    """A cataloguer's pinyin in the manual's form, with its readings unchanged."""
    plain = _CATALOGUED_UMLAUT.sub("v", toneless(unicodedata.normalize("NFKC", text)))
    words = _CATALOGUED_WORD.findall(plain)
    lettered = [word for word in words if not word[0].isdigit()]
    if len(lettered) > 1 and all(map(_WITH_TONE_DIGITS.fullmatch, lettered)):
        words = [part for word in words for part in (_TONE_DIGIT.sub(" ", word.lower()).split() or [word])]
    mixed_case = not plain.isupper()
    return " ".join(_normalize_word(word, capitals_are_foreign=mixed_case) for word in words)


def _normalize_word(word: str, *, capitals_are_foreign: bool) -> str:
    if word.upper() == word.lower():
        return word
    if capitals_are_foreign and word.isupper() and word not in ("A", "E", "O"):
        return word
    lower = word.lower()
    if lower in _SYLLABLES:
        return _stored(lower)
    found: list[str] = []
    for part in _LETTERS_OR_NUMBER.findall(lower):
        split, certain = ([part], True) if part[0].isdigit() else _split(part)
        if not split:
            return word.upper()
        # Changan may be chang an or chan gan, and to choose would be to change a reading.
        found += split if certain else [part]
    return " ".join(found)


def _typed_letters(text: str) -> str:
    letters = toneless(unicodedata.normalize("NFKC", text)).lower().replace("ɑ", "a").replace("ɡ", "g")
    return _TONE_DIGIT.sub(" ", _TYPED_UMLAUT.sub("v", letters))


def _stored(letters: str) -> str:
    """We write ü as v after l and n, and as u elsewhere."""
    return _MISSING_UMLAUT.sub("ve", _NEEDLESS_UMLAUT.sub("u", letters))


def _split(word: str) -> tuple[list[str], bool]:
    """The fewest syllables that spell a word, and whether no other split is as short.

    Among equals, the one wins that needs the fewest apostrophes: fangan is fan gan, as the spelling rules have it.
    """
    # For each start: syllables needed, apostrophes needed, where the first syllable ends, whether it has no rival.
    best = {len(word): (0, 0, 0, True)}
    for start in reversed(range(len(word))):
        options = sorted(
            (best[end][0] + 1, best[end][1] + (word[start] in "aeo"), end, best[end][3])
            for end in range(start + 1, start + _LONGEST + 1)
            if end in best and word[start:end] in _SYLLABLES
        )
        if options:
            count, apostrophes, end, certain = options[0]
            best[start] = count, apostrophes, end, certain and all(other[0] > count for other in options[1:])
    if 0 not in best:
        return [], False
    found, start = [], 0
    while start < len(word):
        found.append(_stored(word[start : best[start][2]]))
        start = best[start][2]
    return found, best[0][3]
