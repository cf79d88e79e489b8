"""Pinyin for titles, names and keywords, in the form that the rubbing MARC manual gives in its section 7."""

import re
import unicodedata

from tapian.chinese.characters import HAN_RANGES
from tapian.chinese.folding import fold
from tapian.chinese.pinyin.readings import END, START, Lexicon, Surnames, lexicon
from tapian.chinese.pinyin.spelling import normalize_pinyin, pinyin_key, syllables

__all__ = ["normalize_pinyin", "pinyin", "pinyin_key", "syllables"]

_READABLE = f"々\u2e80-\u2fd5{HAN_RANGES}"  # with the radicals, which fold to characters
_FOREIGN = "0-9A-Za-zÀ-ÖØ-öø-ɏΑ-ώЀ-џḀ-ỿ"
_LONGEST_PERSONAL_NAME = 4
_LONGEST_OPENING = 5

_ONLY_BASIC_BLOCK = re.compile("[\u4e00-\u9fff]+")
_INVISIBLE = re.compile("[\u200b-\u200d\u2060\ufe00-\ufe0f\ufeff\U000e0100-\U000e01ef]")
# &KR0738; and [諔-又] each stand for one character that has no code.
_UNENCODED = re.compile(
    rf"&[A-Za-z]+[-+]?[0-9][-0-9A-Za-z]{{0,12}};|\[\(*[{_READABLE}](?:[()]*[-+*/@][()]*[{_READABLE}])+\)*\]"
)
_ZERO = re.compile("(?<=[一二三四五六七八九〇])[○◯]+")
_RUN = re.compile(rf"([{_READABLE}□]+)|([{_FOREIGN}]+(?:[-.,:/&'+~×][{_FOREIGN}]+)*[+#%]*)")
_PARTS_DESCRIBED = {chr(code): 3 if chr(code) in "⿲⿳" else 2 for code in range(0x2FF0, 0x2FFC)}


def pinyin(text: str, *, name: bool = False) -> str:
    """One lower-case syllable a character; digits and foreign words (in capitals) as written; nothing else.

    A name begins with a surname. Kana, and characters that are lost, unencoded or of unknown reading, are left out.
    """
    known = lexicon()
    if _ONLY_BASIC_BLOCK.fullmatch(text):
        return _read(text, known, name=name, opens=True)
    words: list[str] = []
    for han, foreign in _RUN.findall(_plain(text)):
        words.append(foreign.upper() or _read(han, known, name=name, opens=name or not words))
    return " ".join(filter(None, words))


def _plain(text: str) -> str:
    # Spaces keep ①② from becoming twelve.
    text = re.sub("[①-⒛]", r" \g<0> ", _INVISIBLE.sub("", text))
    text = _UNENCODED.sub("□", unicodedata.normalize("NFKC", text).replace("–", "-"))
    text = _ZERO.sub(lambda zeros: "〇" * len(zeros[0]), text)
    text = re.sub(f"([{_READABLE}])々", r"\1\1", text) if "々" in text else text
    return text if _PARTS_DESCRIBED.keys().isdisjoint(text) else _without_descriptions(text)


def _without_descriptions(text: str) -> str:
    """⿰木目 describes one unencoded character, and is not read as its parts are."""
    kept, owed = [], 0
    for character in text:
        parts = _PARTS_DESCRIBED.get(character, 0)
        if owed:
            owed += parts - 1
        else:
            kept.append("□" if parts else character)
            owed = parts
    return "".join(kept)


def _read(han: str, known: Lexicon, *, name: bool, opens: bool) -> str:
    """A run of Chinese characters, which may be the one that opens the text."""
    usual = known.usual
    readings = [usual[character] for character in han]
    # In a name, the end of the run tells nothing: 王傳 is no biography.
    folded = f"{START}{fold(han)}{'' if name else END}"
    # Everyday words turn up in a person's name by chance alone.
    personal = name and len(han) <= _LONGEST_PERSONAL_NAME
    for match in known.changeable.finditer(folded):
        character, place = match[0], match.start()
        for before, after, general, words in known.words.get(character, ()):
            reading = words.get(folded[place - before : place + after + 1]) if before <= place else None
            if reading and not (general and personal):
                break
        else:
            reading = _as_surname(folded, place, known.surnames, name=name, opens=opens)
            if han[place - 1] in known.never_surnames:
                continue
        if reading:
            readings[place - 1] = reading
    return " ".join(filter(None, readings))


def _as_surname(folded: str, place: int, surnames: Surnames, *, name: bool, opens: bool) -> str | None:
    if name and place == len(START):
        return surnames.in_names.get(folded[place])
    reading = surnames.in_titles.get(folded[place])
    if reading and (
        (opens and not name and place <= _LONGEST_OPENING and folded[:place] in surnames.openings)
        or folded.endswith(surnames.preceding, 0, place)
        or folded.startswith(surnames.following, place + 1)
    ):
        return reading
    return None
