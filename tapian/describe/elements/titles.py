"""Reads 题名 and 关键词, with their pinyin."""

import re
from dataclasses import replace

from tapian.chinese.characters import HAN
from tapian.chinese.enclosures import clauses
from tapian.chinese.pinyin import normalize_pinyin
from tapian.chinese.relations import split_joint_title
from tapian.chinese.term_lists import KANA_OR_HANGUL
from tapian.describe.elements.builder import DescriptionBuilder, extend
from tapian.describe.entries import Entry
from tapian.describe.problems import SEVERAL_TITLES
from tapian.model.elements import TitleKind
from tapian.model.values import Keyword, Title

_LISTS = (TitleKind.ALTERNATIVE_TITLE, TitleKind.OTHER_TITLE)
_INITIAL = "[zcs]h|[bpmfdtnlgkhjqxrzcsyw]"
_FINAL = "i?ong|[iu]?ang|[ei]ng|[iu]?an|i?ao|u?ai|[eiu]n|[eu]i|[io]u|er|[iu]?[aeo]|[iuvü]"
_PINYIN_WORD = re.compile(f"(?:(?:{_INITIAL})?(?:{_FINAL})){{1,6}}")
_WORD = re.compile(r"[^\W\d_]{1,36}")
_VOLUMES = re.compile(r"[存殘残]?(?:[\d一二三四五六七八九十廿卅百千]{1,8} ?|不分)[卷巻]")


def is_pinyin(romanized: str) -> bool:
    """Tells pinyin from Wade-Giles, rōmaji and other tongues. Words in capitals are foreign, as the manual has it."""
    words = [word.lower() for word in _WORD.findall(romanized) if not word.isupper()]
    return bool(words) and "-" not in romanized and all(map(_PINYIN_WORD.fullmatch, words))


def _splits_syllables(entry: Entry) -> bool:
    """Wade-Giles "Chia pei" has a word for each character of 甲碑, and is pinyin only as chi a pei."""
    words = len(entry.romanized.split())
    return words == len(entry.text) == len(HAN.findall(entry.text)) < len(normalize_pinyin(entry.romanized).split())


def _add(builder: DescriptionBuilder, kind: TitleKind, entry: Entry) -> None:
    titles, pinyin = builder.description.titles, entry.pinyin
    if entry.romanized:
        language = entry.language or builder.description.han_language
        chinese = language.startswith("zh") and HAN.search(entry.text) and not KANA_OR_HANGUL.search(entry.text)
        if chinese and is_pinyin(entry.romanized) and not _splits_syllables(entry):
            pinyin = pinyin or entry.romanized
        elif entry.romanized != entry.text:
            tag = "und" if language.startswith("zh") and not chinese else language.partition("-")[0]
            extend(titles, [Title(TitleKind.PARALLEL_TITLE, entry.romanized, language=f"{tag}-latn")])
    language = entry.language if entry.language != "en" or not HAN.search(entry.text) else ""
    extend(titles, [Title(kind, entry.text, normalize_pinyin(pinyin) if pinyin else "", language)])


def _split_pinyin(pinyin: str, title: str, rest: str) -> tuple[str, str]:
    """Shares out a pinyin that covers a title and what follows its colon, one syllable a character."""
    syllables, count = re.sub("[:：]", " ", pinyin).split(), len(HAN.findall(title))
    if len(syllables) == count + len(HAN.findall(rest)):
        return " ".join(syllables[:count]), " ".join(syllables[count:])
    return pinyin, ""


def _read_title_proper(builder: DescriptionBuilder, entry: Entry) -> None:
    if builder.description.title:
        if entry.text != builder.description.title:
            builder.report(SEVERAL_TITLES, entry)
            _add(builder, TitleKind.OTHER_TITLE, entry)
        return
    parts = [] if entry.romanized or not HAN.search(entry.text) else clauses(entry.text, ":：")
    # A colon may belong to a book's title, but a count of volumes never does: 金石萃編：一百六十卷.
    if len(parts) == 2 and HAN.search(parts[0][-1]) and (not builder.of_book or _VOLUMES.match(parts[1])):
        first, second = _split_pinyin(entry.pinyin, *parts)
        _add(builder, TitleKind.SUBTITLE, entry._replace(text=parts[1], pinyin=second))
        entry = entry._replace(text=parts[0], pinyin=first)
    _add(builder, TitleKind.TITLE, entry)
    if not builder.of_book and len(works := split_joint_title(entry.text)) > 1:
        extend(builder.description.titles, (Title(TitleKind.JOINT_TITLE, work) for work in works))


def read_title(builder: DescriptionBuilder, entry: Entry) -> None:
    kind = TitleKind(entry.element)
    if not entry.text:
        builder.unpaired(entry, entry.pinyin)
    elif kind is TitleKind.TITLE:
        _read_title_proper(builder, entry)
    elif kind in _LISTS and not entry.romanized and HAN.search(entry.text):
        for text, pinyin in _with_pinyin(builder, entry, ";；\n"):
            _add(builder, kind, entry._replace(text=text, pinyin=pinyin))
    else:
        _add(builder, kind, entry)


def _with_pinyin(builder: DescriptionBuilder, entry: Entry, separators: str) -> list[tuple[str, str]]:
    """The items of a list, each with its share of the entry's pinyin."""
    texts = clauses(entry.text, separators)
    readings = [entry.pinyin] if len(texts) == 1 else clauses(entry.pinyin, separators)
    if len(readings) != len(texts):
        builder.unpaired(entry, entry.pinyin)
        readings = [""] * len(texts)
    return list(zip(texts, readings, strict=True))


def read_keywords(builder: DescriptionBuilder, entry: Entry) -> None:
    builder.keep(entry)
    separators = ",，、;；。\n" if HAN.search(entry.text) else ";；\n"
    for text, pinyin in _with_pinyin(builder, entry, separators):
        extend(builder.description.keywords, [Keyword(text, normalize_pinyin(pinyin) if pinyin else "")])


def settle_titles(builder: DescriptionBuilder) -> None:
    """Titles of one text share their pinyin, and an access point (517) yields to the kind that a note names."""
    titles = builder.description.titles
    if len(titles) < 2:
        return
    vague = (TitleKind.OTHER_TITLE, TitleKind.TITLE)
    pinyins = {title.text: title.pinyin for title in reversed(titles) if title.pinyin}
    exact = {title.text for title in titles if title.kind not in vague}
    settled: list[Title] = []
    for title in sorted(titles, key=lambda title: title.kind is not TitleKind.TITLE):
        if title.kind is not TitleKind.OTHER_TITLE or title.text not in exact:
            shared = not title.pinyin and pinyins.get(title.text)
            extend(settled, [replace(title, pinyin=shared) if shared else title])
    titles[:] = settled
