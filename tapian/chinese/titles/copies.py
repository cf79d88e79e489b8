"""What a title says of the copy: when and how it was rubbed, and whether its stone is a recut or a forgery."""

import re
from collections.abc import Iterator

from tapian import definitions
from tapian.chinese.impressions import parse_impression
from tapian.chinese.term_lists import labels
from tapian.chinese.titles.outline import Outline
from tapian.chinese.titles.stretch import Stretch
from tapian.chinese.titles.words import ending, listed, one_of, opening, pattern
from tapian.model.claims import Claim
from tapian.model.values import Impression

RECUT, FORGED = "carving/recut", "carving/forged"


@definitions.cached
def _impressions(phrase: str) -> tuple[Impression, ...]:
    return parse_impression(phrase).values


def impression_claims(title: Outline) -> Iterator[Claim]:
    is_reproduction = any(pattern("reproductions").search(phrase.folded) for phrase in title.copy_phrases)
    # In 明翻宋拓本 and 影印宋拓本, the Song rubbing is the model of this copy.
    is_copied = is_reproduction or any(one.folded.endswith(("翻", "摹", "据")) for one in (title.name, *title.remarks))
    is_all = not (title.name or title.whole)  # 貞觀二年拓片 is named after the date that it shows
    for phrase in title.copy_phrases:
        if phrase.folded in listed("rubbing_words"):
            continue
        if mounting := labels("mounting").get(phrase.folded):
            yield Claim(mounting, phrase.written)
        if phrase.folded in listed("mounts"):
            continue
        for impression in _impressions(phrase.plain):
            dates = () if is_copied or is_all else [one for one in impression.dates if one.start_year is not None]
            yield from (Claim(date, phrase.written) for date in dates)
            concepts = (*impression.techniques, *impression.inks)
            yield from (Claim(one, phrase.written) for one in concepts if one != "technique/rubbing")


def original_claims(title: Outline) -> Iterator[Claim]:
    """原石拓本, or 原石 alone in brackets."""
    alone = [one for one in title.remarks if one.folded.removesuffix("本") in listed("originals")]
    for words in (*title.copy_phrases, *alone):
        if original := opening(words.folded, listed("originals")):
            yield Claim("carving/original", words[: len(original)].written)


@definitions.cached
def _carving_word() -> re.Pattern[str]:
    return re.compile(
        f"(?P<forged>{one_of('forgeries')}|^伪(?!{one_of('usurpers')})|(?<=^[疑似])伪$)"
        f"|(?P<recut>{one_of('recuts')}|(?<=[宋元明清])翻(?!译))|(?P<traced>{one_of('tracings')})"
    )


def carving_claim(title: Outline) -> tuple[Claim, Stretch] | None:
    """The claim that the stone is recut or forged, with the words that make it."""
    for text in filter(None, (title.whole, title.name, *title.remarks)):
        found = _carving_word().search(text.unquoted)
        if not found or ending(text.folded[: found.start()], listed("negations")):
            continue
        before, after = text.folded[: found.start()], text.folded[found.end() :]
        doubtful = bool(
            (found["traced"] and not after.startswith("本") and not before.endswith("碑"))
            or ending(before.rstrip("为系是"), listed("doubts"))
            or after in ("?", "记", "序")
            or ending(after, listed("accounts_of_recutting"))
        )
        words = text.matched(found)
        return Claim(FORGED if found["forged"] else RECUT, words.written, doubtful), words
    return None
