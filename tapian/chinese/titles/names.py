"""Finds a whole personal name at the start or at the end of some words, among offices and ties of kin."""

import re
from typing import NamedTuple

from tapian import definitions
from tapian.chinese.place_names import known_names
from tapian.chinese.responsibility import is_full_name
from tapian.chinese.responsibility.descriptions import name_words
from tapian.chinese.term_lists import WordLists, any_of
from tapian.chinese.titles.stretch import Stretch
from tapian.chinese.titles.words import ending, listed, one_of, opening, pattern

_LENGTHS = (5, 4, 3, 2)
_KIN = ("妻", "故", "母")


class FinalName(NamedTuple):
    name: Stretch
    lead: str  # what stands before it, folded
    after_office: bool  # one of two or more characters, which is seldom part of another word


@definitions.cached
def _offices() -> frozenset[str]:
    return WordLists("names").words("titles") | listed("before_names")


@definitions.cached
def office_pattern() -> re.Pattern[str]:
    return re.compile(any_of(word for word in _offices() if len(word) > 1))


@definitions.cached
def _homes() -> frozenset[str]:
    return WordLists("names").words("native_places") | {"郡", "县"}


@definitions.cached
def _after_name() -> re.Pattern[str]:
    return re.compile(f"{one_of('name_ends', 'roles', 'scripts')}|[ 《“「]")


@definitions.cached
def famous_names() -> frozenset[str]:
    return name_words().known | listed("calligraphers", "calligrapher_aliases")


def is_name(folded: str) -> bool:
    """Whether words are a whole name. An office after a surname is a form of address: 鄭司農."""
    if folded in listed("not_names") or pattern("never_in_names").search(folded):
        return False
    is_address = (
        len(ending(folded[1:], _offices())) > 1 or folded.endswith(("君之", "公之")) or folded[3:].endswith("翁")
    )
    return not is_address and is_full_name(folded)


def has_safe_surname(name: str) -> bool:
    words = name_words()
    return name[0] in words.telling or name[0] in listed("safe_surnames") or bool(words.compound.match(name))


def is_plainly_a_name(found: FinalName) -> bool:
    """Whether a name can be nothing else, even before a noun that places and events have too: 張遷碑, 華山碑."""
    name = found.name.folded
    if found.after_office or name in name_words().known:
        return True
    place = known_names().get(name[:2])
    is_other = name[-1] in listed("place_endings") or name[:2] in listed("not_names")
    return has_safe_surname(name) and not is_other and not (place and place.kind != "stem")


def leading_name(folded: str) -> str:
    """The name that words open with, if a role, a noun or a tie of kin shows where it ends."""
    if famous := opening(folded, listed("calligraphers", "calligrapher_aliases")):
        return famous
    names = (folded[:size] for size in (2, 3, 4) if _after_name().match(folded, size))
    return next(filter(is_name, names), "")


def final_name(words: Stretch) -> FinalName | None:
    """The name that words end with, if they are no more than that or an office or a tie of kin shows its start."""
    text = words.folded
    for size in _LENGTHS:
        lead, name = text[:-size], text[-size:]
        if len(text) >= size and _may_precede(lead, name) and is_name(name):
            return FinalName(words[-size:], lead, len(ending(lead, _offices())) > 1)
    return None


def _may_precede(lead: str, name: str) -> bool:
    if _holds_a_title(name) or (lead.endswith("母") and name[0] in "丘邱"):  # 母丘 is a surname
        return False
    if not lead or lead.endswith((" ", *_KIN)):
        return True
    if len(ending(lead + name[0], _offices())) > 1 and not name_words().compound.match(name):  # 長史|李基
        return False
    if office := ending(lead, _offices()):
        # A prince may go without the surname of his house (韓王元嘉), and a monk has none.
        lacks_surname = office.endswith(("王", "师")) and (name[0] == "元" or not has_safe_surname(name))
        return len(lead) > 1 and not (lacks_surname and not office.endswith(("太师", "少师")))
    return bool(ending(lead, _homes())) and name[0] not in _offices() and has_safe_surname(name)


def _holds_a_title(name: str) -> bool:
    """What looks like a name may be a rank and a name (司空宗俱, 王李戢, 趙王福) or a home (彭城劉)."""
    if len(name) < 3:
        return False
    is_prince = name[1] == "王" or (name[0] == "王" and name[1] in name_words().telling)
    return is_prince or name[:2] in _homes() or (name.startswith(("司空", "司徒")) and len(name) > 3)
