"""The person of an epitaph or a memorial stele (誌主, 碑主), where the title gives a whole name."""

import re
from collections.abc import Iterator

from tapian.chinese.characters import HAN_RANGES
from tapian.chinese.folding import fold
from tapian.chinese.responsibility import is_full_name
from tapian.chinese.responsibility.descriptions import name_words
from tapian.chinese.titles.kinds import nouns_of
from tapian.chinese.titles.names import final_name, is_plainly_a_name
from tapian.chinese.titles.nouns import Noun, last_noun
from tapian.chinese.titles.stretch import Stretch
from tapian.chinese.titles.words import ending, listed, pattern
from tapian.chinese.vocabulary import lineage
from tapian.model.claims import Claim
from tapian.model.values import Agent

_GRAVES = {"artifact-type/epitaph", "artifact-type/tomb-stele", "artifact-type/tomb-pillar"}
_STELES = {"artifact-type/stele", "artifact-type/merit-stele", "artifact-type/pagoda-inscription"}
_BRACKETED_NAME = re.compile(r"(\w)(?:府君|使君|公|君)\(讳?([^\W\d残盖阴阳额侧伪翻一二三]{1,4})\)(?=之?(?:墓|神道))")
_JAPANESE_NAME = re.compile(f"[々{HAN_RANGES}]{{4,5}}")


def _subject(body: Stretch) -> tuple[Stretch, Stretch, bool] | None:
    """The words before the noun of a memorial, that noun, and whether it is one that only a grave has."""
    noun = last_noun(body)
    nouns: list[Noun] = nouns_of(noun) if noun else []
    if nouns:
        first = nouns[0]
        if _GRAVES & {broader for kind in first.kind.types for broader in lineage(kind)}:
            return first.before, first.words, True
        if not _STELES & set(first.kind.types) or first.words.folded in listed("impersonal_steles"):
            return None
        if "artifact-type/shrine" in first.kind.types:
            return None
        body = first.before
    if memorial := ending(body.folded, listed("memorials")):
        return body[: -len(memorial)], body[-len(memorial) :], memorial[0] in "墓神"
    return (body, nouns[0].words, False) if nouns else None


def _without_fillers(subject: Stretch) -> Stretch:
    """之 ends many given names, so it goes only where no name is lost: 張遷之碑, but 徐嶠之碑 is left in doubt."""
    while (filler := ending(subject.folded, listed("after_names"))) and filler != "之":
        subject = subject[: -len(filler)]
    subject = subject.strip(" 《》“”「」")
    return subject[:-1] if subject.folded.endswith("之") and not final_name(subject) else subject


def commemorated_claims(body: Stretch, *, in_doubt: bool, is_japanese: bool) -> Iterator[Claim]:
    """`body` is the title without its date and makers. It is `in_doubt` if its first character may be a dynasty."""
    found = _subject(body)
    if not found or re.search("[皇太王]后$", found[0].folded):  # this 后 is not that of 孔宙後碑
        return
    subject, noun, is_grave = _without_fillers(found[0]), found[1], found[2]
    couple = pattern("spouse_joiners").search(subject.folded) if is_grave else None
    for person in (subject[: couple.start()], subject[couple.end() :]) if couple else (subject,):
        name = _name(person, is_grave) or (_japanese_name(person) if is_japanese and is_grave else None)
        if name:
            # 王安石墓誌 and 王義石墓誌 look alike.
            may_run_on = len(name) == 2 and noun.folded[0] in "石之" and not couple
            opens_title = name.places[0] == body.places[0]
            may_be_builder = noun.folded.startswith(("浮图", "浮屠"))
            doubtful = may_run_on or may_be_builder or (in_doubt and opens_title)
            yield Claim(Agent(name.plain), name.written, doubtful)


def bracketed_name_claims(title: str) -> Iterator[Claim]:
    """A cataloguer supplies the given name in 王府君（承嗣）墓誌, or the whole name in 王府君（王承嗣）墓誌."""
    if found := _BRACKETED_NAME.search(fold(title)):
        surname, given = (title[slice(*found.span(group))] for group in (1, 2))
        if name_words().compound.fullmatch(fold(title[max(found.start() - 1, 0) : found.end(1)])):
            surname = title[found.start() - 1 : found.end(1)]
        name = given if given.startswith(surname) else surname + given
        if is_full_name(name):
            yield Claim(Agent(name), title[found.end(1) - len(surname) : found.end()])


def _name(person: Stretch, is_grave: bool) -> Stretch | None:
    found = final_name(person)
    if not found or is_grave:
        return found.name if found else None
    name = found.name.folded
    # 顏真卿碑 is a stele in his hand.
    is_maker = name in listed("founders") or (name in name_words().known and not found.lead)
    return found.name if is_plainly_a_name(found) and not is_maker else None


def _japanese_name(person: Stretch) -> Stretch | None:
    """Japanese surnames are too many to list, but four or five characters before 墓碣 are seldom anything else."""
    text = person.folded
    is_other = pattern("never_in_names", "not_in_japanese_names").search(text)
    return person if _JAPANESE_NAME.fullmatch(text) and not is_other else None
