"""Finds the noun that a title ends in (金石类名), and the words before it."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from tapian import definitions
from tapian.chinese.term_lists import any_of, term_lists
from tapian.chinese.titles.names import final_name
from tapian.chinese.titles.stretch import Stretch
from tapian.chinese.titles.words import NUMERAL, ending, one_of
from tapian.model.values import ConceptId

CARRIER, TEXT, OBJECT = "carriers", "texts", "objects"
_MOST_ADDED_WORDS = 5
_CLOSING_MARKS = '》〉”」』’" '


class Kind(NamedTuple):
    group: str
    types: tuple[ConceptId, ...]
    material: ConceptId | None


class Noun(NamedTuple):
    kind: Kind
    before: Stretch
    words: Stretch
    after: Stretch


class NounWords:
    """The lists of vocab/lexicon/title-kinds.toml."""

    def __init__(self) -> None:
        lists = term_lists("title-kinds")
        self.kinds = {
            word: Kind(
                group,
                tuple(f"artifact-type/{slug}" for slug in entry["types"].split()),
                f"material/{entry['material']}" if "material" in entry else None,
            )
            for group in (CARRIER, TEXT, OBJECT)
            for entry in lists[group]
            for word in entry["words"].split()
        }
        self.inscription_words = frozenset(lists["inscription_words"].split())
        self.added_words = self.inscription_words.union(lists["text_words"].split())
        self.about = tuple(lists["about_words"].split())
        self.telling = re.compile(any_of(lists["telling_words"].split()))
        self.bronze_signs = re.compile(any_of(lists["bronze_signs"].split()))
        self.bronze_if_ancient = {f"artifact-type/{slug}" for slug in lists["bronze_if_ancient"].split()}
        self.ritual_bronzes = {f"artifact-type/{slug}" for slug in lists["ritual_bronzes"].split()}
        self.persons = tuple(lists["persons_before_zhi"].split())
        self.namelike = frozenset(lists["namelike"].split())
        self.subjects = tuple(lists["subjects"].split())
        self.making = re.compile(any_of(lists["making_words"].split()))
        self.statues = tuple(lists["statues"].split())
        self.materials: Mapping[str, str] = lists["materials"]
        self.stones: Mapping[str, str] = lists["stones"]
        face = "[阴阳额侧]"
        self.supplement = re.compile(
            rf"(?:{one_of('joiners')}有?(?:[碑志两]?{face}|志?盖|[序铭记诗颂赞跋]|题记|题跋|画像|像){{1,3}}|有序"
            "|(?<=[碑志帖])[^碑志帖]{0,4}本"
            rf"|(?<=[碑碣志铭])(?:[两左右]?{face}|正面|背面){{1,2}}"
            rf"|之?第?{NUMERAL}(?:{one_of('units')}|[号辑])?|[上中下]|[a-z]{{1,2}}|[东西南北正背]面)$"
        )


@definitions.cached
def noun_words() -> NounWords:
    return NounWords()


def last_noun(name: Stretch) -> Noun | None:
    """The noun at the end of a name, past what adds nothing to it: 墓誌 in 王某墓誌銘並序二."""
    words, end, of_object = noun_words(), len(name), True
    for _ in range(_MOST_ADDED_WORDS):
        text = name.folded[:end].rstrip(_CLOSING_MARKS)
        end = len(text)
        supplement = words.supplement.search(text, max(0, end - 12))
        noun = ending(text, words.kinds)
        if noun and not (supplement and len(supplement[0]) > len(noun)):
            return _noun(name, end - len(noun), end, of_object)
        if text.endswith("志") and _is_epitaph(name, end):
            return Noun(words.kinds["墓志"], name[: end - 1], name[end - 1 : end], name[end:])
        added = supplement[0] if supplement else ending(text, words.added_words)
        if not added:
            break
        end -= len(added)
        of_object = of_object and (bool(supplement) or added in words.inscription_words)
    return None


def _is_epitaph(name: Stretch, end: int) -> bool:
    """Whether 誌 stands for 墓誌, as it does after a person. 志 also ends names, so it needs more than 王大."""
    before = name[: end - 1]
    if before.folded.endswith(noun_words().persons) or "盖" in name.folded[end:]:
        return True
    person = final_name(before)
    return bool(person and (len(before) > 2 or name[end - 1 : end].plain == "誌"))


def _noun(name: Stretch, start: int, end: int, of_object: bool) -> Noun | None:
    """鑄鐘記 and 藏經記 tell of a bell and of scriptures, whereas 碑記 and 詩序 are on the stele and with the poem."""
    noun = Noun(noun_words().kinds[name.folded[start:end]], name[:start], name[start:end], name[end:])
    is_subject = noun.kind.group == OBJECT or noun.words.folded.endswith(noun_words().subjects)
    if is_subject and not of_object and not noun.words.folded.endswith(("幢", "阙")):
        return None
    return noun if noun.kind.types or noun.kind.material else None


def telling_noun(name: Stretch) -> Noun | None:
    """A noun that shows the type although other words follow it."""
    words = noun_words()
    found = words.telling.search(name.folded)
    if not found or name.folded.endswith((*words.about, "记", "序")):
        return None
    return Noun(words.kinds.get(found[0]) or _kind_of(found[0]), name[:0], name.matched(found), name[found.end() :])


def _kind_of(word: str) -> Kind:
    kinds = noun_words().kinds
    return kinds[ending(word, kinds) or ending(word[:-1], kinds)]
