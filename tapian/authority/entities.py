"""What is known of a person, a place or a thing. Both sides of a match are put in this one form."""

import re
from enum import StrEnum
from typing import NamedTuple

from tapian import definitions
from tapian.chinese.dates import show_year
from tapian.chinese.dynasties import split_dynasty
from tapian.chinese.folding import fold
from tapian.chinese.term_lists import term_lists
from tapian.chinese.vocabulary import concept, scheme
from tapian.model.values import ConceptId

_YEAR = re.compile(
    r"(?:约|ca?\.?)? ?(?:公元|西元)?(?P<before>前)?(?P<year>[-+]?\d{1,4})(?:\.0|年.*|\?|-\d\d-\d\d.*|-\d\d)?"
)
_LIFE = re.compile(r"\(?((?:公元)?前?[^-~–—前]*)[-~–—]([^-~–—)]*)\)?[.,]?")
_BETWEEN_DYNASTIES = re.compile(r"[|;,、/\n]|(?<=[^ -~])\s+")


class EntityKind(StrEnum):
    PERSON = "person"
    PLACE = "place"
    WORK = "work"  # a rubbing or an inscription
    STONE = "stone"  # an entry for the register
    OTHER = "other"  # an organization or a concept


class Entity(NamedTuple):
    kind: EntityKind
    uri: str
    name: str
    aliases: tuple[str, ...] = ()
    dynasties: tuple[ConceptId, ...] = ()
    start: int | None = None  # for a person, birth and death
    end: int | None = None
    years: tuple[int, ...] = ()  # of a person's works
    dynasty_is_own: bool = True  # rather than that of a person's works, which may have been cut long after
    places: tuple[str, ...] = ()  # where it lies, the nearest first
    people: tuple[str, ...] = ()
    numbers: tuple[str, ...] = ()  # authority numbers, shelfmarks
    parent: str = ""  # the URI of the place in which it lies
    note: str = ""
    readings: tuple[str, ...] = ()  # pinyin that a cataloguer gave
    traits: tuple[tuple[str, str], ...] = ()  # any other property, with the key of one of its values
    point: tuple[float, ...] = ()  # longitude and latitude


def summary(entity: Entity) -> str:
    """A line that tells an entity from its namesakes."""
    start, end = ("?" if year is None else show_year(year) for year in (entity.start, entity.end))
    active = "–".join(dict.fromkeys(map(show_year, sorted(entity.years)[:: max(len(entity.years) - 1, 1)])))
    parts = [
        "、".join(concept(each).preferred.get("zh-hant", each) for each in entity.dynasties),
        "" if start == end == "?" else start if start == end else f"{start}–{end}",
        active and f"fl. {active}",
        "、".join(entity.people[:3]),
        "、".join(entity.places[:3]),
        entity.note,
    ]
    return " · ".join(filter(None, parts))


def read_year(text: str) -> int | None:
    """The astronomical year of 709, 前200, -0199 or +0709-01-28."""
    if text.isdecimal() and len(text) <= 4:
        return int(text)
    found = _YEAR.fullmatch(fold(text).strip())
    return None if not found else 1 - int(found["year"]) if found["before"] else int(found["year"])


def read_life(text: str) -> tuple[int | None, int | None]:
    """Birth and death from 709-784, 前179～前104 or ?-641."""
    found = _LIFE.fullmatch(fold(text).strip())
    return (read_year(found[1]), read_year(found[2])) if found else (None, None)


@definitions.cached
def read_dynasties(text: str) -> tuple[ConceptId, ...]:
    """Every dynasty that a list of names may mean. A name that the vocabulary lacks, such as 印度, gives none."""
    found: list[ConceptId] = []
    other_names = term_lists("authorities")["dynasties"]
    for name in map(str.strip, _BETWEEN_DYNASTIES.split(fold(text))):
        if name in other_names:
            found += other_names[name]
            continue
        leading, rest = split_dynasty(name)
        labelled = scheme("dynasty").by_label.get(name.removesuffix(" dynasty"), [])
        found += leading if leading and not rest else [each.id for each in labelled]
    return tuple(dict.fromkeys(found))
