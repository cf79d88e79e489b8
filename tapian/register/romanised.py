"""Finds the entries that a title in Latin letters names: Han Cao Quan bei, Rubbing of the Yi Ying Stele."""

import re
from collections.abc import Iterator

from tapian import definitions
from tapian.chinese.faces import faces_named
from tapian.chinese.pinyin import pinyin
from tapian.chinese.term_lists import term_lists
from tapian.chinese.vocabulary import concept, lineage
from tapian.english.romanisation import Romanised, letters
from tapian.english.words import plain
from tapian.register.leads import Lead, dynasty_words
from tapian.register.names import Naming, stone_names
from tapian.register.stones import KnownStone, known_stones

_ASIDE = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|\S*\d\S*")
_WORD = re.compile("[a-z][a-z'-]*")
_MOST_WORDS = 24


@definitions.cached
def _spellings() -> Romanised[tuple[KnownStone, bool]]:
    found = Romanised[tuple[KnownStone, bool]]()
    for stone in known_stones().values():
        for name in stone.names:
            found.add(name, (stone, name in stone.written.shared_titles))
    for key, bearers in stone_names().items():
        for bearer in bearers.items():
            found.add(key, bearer)
    return found


@definitions.cached
def _own_words(stone: KnownStone) -> re.Pattern[str]:
    dynasties = lineage(stone.date.dynasty) if stone.date and stone.date.dynasty else ()
    words = [
        *map(pinyin, dynasty_words(stone)),
        *(concept(one).preferred["en"] for one in dynasties),
        *(pinyin(share.agent.name, name=True) for share in stone.makers if share.agent),
        *term_lists("stone-titles")["latin_dress"],
    ]
    return re.compile(f"(?:{'|'.join(sorted(filter(None, map(letters, words)), key=len, reverse=True))})*+")


def _readings(words: list[str]) -> Iterator[tuple[list[str], str, list[str]]]:
    """Each run of the words as a spelling, the longest first, with the words before and after it."""
    nouns = term_lists("stone-titles")["english_nouns"]
    for size in range(len(words), 0, -1):
        for start in range(len(words) - size + 1):
            run, around = words[start : start + size], (words[:start], words[start + size :])
            endings = [ending for word in words for ending in nouns.get(word, "").split()]
            for ending in ("", *endings):
                yield around[0], " ".join([*run, ending]), around[1]


def romanised_namings(title: str) -> list[Naming]:
    lists, lower = term_lists("stone-titles"), plain(title).lower()
    words = _WORD.findall(_ASIDE.sub(" ", lower))
    # An aside is passed over, so one that may tell of another stone or another face stops the search.
    if len(words) > _MOST_WORDS or not set(lists["latin_warnings"]).isdisjoint(_WORD.findall(lower)):
        return []
    for before, spelling, after in _readings(words):
        if not (bearers := _spellings().find(spelling)):
            continue
        faces = frozenset(face for word in after[:1] for face in faces_named(lists["pinyin_faces"].get(word, "")))
        rest = [word for word in (*before, *after[bool(faces) :]) if word not in lists["english_nouns"]]
        dress, is_alone = letters("".join(rest)), len({stone for stone, _ in bearers}) == 1
        found = {
            stone: Naming(stone, "", Lead.ITS_OWN, shared or not is_alone, faces)
            for stone, shared in sorted(bearers, key=lambda bearer: bearer[1])
            if _own_words(stone).fullmatch(dress)
        }
        if found:
            return list(found.values())
    return []
