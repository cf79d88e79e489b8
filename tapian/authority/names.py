"""The keys under which a name is filed and looked up, and how well two entities' names agree."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from tapian import definitions
from tapian.authority.entities import Entity, EntityKind
from tapian.chinese.characters import HAN
from tapian.chinese.dates.calendars import table_rows
from tapian.chinese.dynasties import split_dynasty
from tapian.chinese.folding import fold, match_key
from tapian.chinese.gazetteer import gazetteer, stem
from tapian.chinese.pinyin import pinyin, pinyin_key, syllables
from tapian.chinese.term_lists import term_lists
from tapian.chinese.titles.identity import core_title
from tapian.chinese.vocabulary import concept, lineage
from tapian.model.values import ConceptId

# The ways in which two names agree, the surest first.
RULER, NAME, ALIAS, PINYIN, SIMILAR = WAYS = ("ruler", "name", "alias", "pinyin", "similar name")

_LATIN = re.compile(r"[\x00-\u036f\u1e00-\u1eff\u2000-\u206f\uff01-\uff5e]*")
_QUALIFIER = re.compile(r"(?<=.)\s*[(（][^()（）]*[)）]$|,? +\d{3,4}-\d{0,4}\.?$")
_READING = "~"  # keeps the readings of Han names apart from names that are written in Latin letters
_LEAST_LIKENESS = 0.5


class Agreement(NamedTuple):
    way: str
    key: str = ""
    likeness: float = 1.0


class _Ruler(NamedTuple):
    dynasty: ConceptId
    titles: tuple[str, ...]
    personal: tuple[str, ...]


class _Words(NamedTuple):
    surnames: frozenset[str]
    clerical: tuple[str, ...]
    ruler_endings: tuple[str, ...]
    rulers: Mapping[str, set[_Ruler]]  # by each title and personal name


@definitions.cached
def _words() -> _Words:
    lists, own = term_lists("names"), term_lists("authorities")["names"]
    surnames = frozenset(" ".join(lists[f"{kind}surnames"] for kind in ("", "telling_", "compound_")).split())
    rulers: dict[str, set[_Ruler]] = {}
    for dynasty, _, _, text in table_rows("rulers"):
        labels = sorted(fold(text).split())
        titles = tuple(label for label in labels if label.endswith(tuple(own["ruler_endings"])))
        personal = tuple(label for label in labels if label not in titles and {label[0], label[:2]} & surnames)
        for label in (*titles, *personal):
            rulers.setdefault(label, set()).add(_Ruler(f"dynasty/{dynasty}", titles, personal))
    return _Words(surnames, tuple(own["clerical"]), tuple(own["ruler_endings"]), rulers)


def key_of(name: str) -> str:
    return pinyin_key(name) or match_key(name) if _LATIN.fullmatch(name) else match_key(name)


def reading_key(reading: str) -> str:
    return _READING + pinyin_key(reading)


def spellings(name: str, kind: EntityKind) -> dict[str, str]:
    """The keys of one name: as written, and without what a cataloguer may leave off it."""
    whole = key_of(name)
    bare = whole if name.isalnum() else key_of(_QUALIFIER.sub("", name))
    found = {whole: NAME, bare: NAME}
    if kind is EntityKind.PERSON and len(bare) > 2 and bare.startswith(_words().clerical):
        found[bare[1:]] = NAME
    elif kind is EntityKind.WORK:
        found.setdefault(core_title(bare), ALIAS)
    elif kind is EntityKind.PLACE:
        province = gazetteer().provinces.get(fold(name))
        found.setdefault(province.key if province else stem(bare), ALIAS)
    found.pop("", None)
    return found


def forms(entity: Entity) -> dict[str, str]:
    """Every key of an entity's names, with the way in which it names the entity."""
    found = {key: ALIAS for alias in entity.aliases for key in spellings(alias, entity.kind)}
    own = spellings(entity.name, entity.kind)
    if entity.kind is not EntityKind.PERSON:
        return found | own
    name, words = next(iter(own), ""), _words()
    if found and (surname := next((part for part in (name[:2], name[:1]) if part in words.surnames), "")):
        # A 字 or 號 is listed alone, and used after the surname: 褚登善.
        found |= {surname + key: ALIAS for key in found if len(key) == 2 and not key.startswith(surname)}
    # Only a title leads to a ruler, for a commoner may share his personal name.
    if name.endswith(words.ruler_endings):
        own |= dict.fromkeys(_as_ruler(name, entity.dynasties), RULER)
    return found | own


def _as_ruler(key: str, dynasties: tuple[ConceptId, ...]) -> list[str]:
    """The other names of the one ruler whom a title means in its dynasty: 李世民 for 唐太宗, or 太宗 of the Tang."""
    rulers, title = _words().rulers, key
    if title not in rulers:
        leading, title = split_dynasty(key)
        dynasties = leading or dynasties
        title = title if title in rulers else title.removesuffix("皇帝")
    meant = [
        ruler
        for ruler in rulers.get(title, ())
        if any(each in lineage(ruler.dynasty) or ruler.dynasty in lineage(each) for each in dynasties)
    ]
    if len(meant) != 1:
        return []
    houses = {match_key(concept(each).preferred["zh-hans"]) for each in lineage(meant[0].dynasty)}
    return [*meant[0].personal, *(house + title for house in houses for title in meant[0].titles)]


def _readings(entity: Entity) -> set[str]:
    computed = pinyin(entity.name, name=entity.kind is EntityKind.PERSON) if HAN.search(entity.name) else ""
    return {pinyin_key(reading) for reading in (computed, *entity.readings) if reading}


def reading_keys(entity: Entity) -> list[str]:
    """The keys by which a name in Latin letters finds a Han name."""
    return [_READING + reading for reading in _readings(entity)]


def is_romanized(entity: Entity) -> bool:
    """Whether it has no Han name, and one that may be the pinyin of one."""
    known = (entity.name, *entity.aliases)
    return not any(map(HAN.search, known)) and any(syllables(_QUALIFIER.sub("", name)) for name in known)


def lookup_keys(entity: Entity) -> Iterator[str]:
    """The keys under which anything that agrees with this entity by a whole name is filed."""
    for key in forms(entity):
        yield key
        if key.isascii():
            yield _READING + key
        elif entity.kind is EntityKind.PERSON:
            yield from (title for ruler in _words().rulers.get(key, ()) for title in ruler.titles)
    yield from _readings(entity)


def agreement(one: Entity, ours: Mapping[str, str], other: Entity) -> Agreement | None:
    """How the names agree at best. `ours` are the forms of `one`."""
    theirs = forms(other)
    shared = [Agreement(_weaker(ours[key], theirs[key]), key) for key in ours.keys() & theirs.keys()]
    written = all(any(HAN.search(key) for key in keys) for keys in (ours, theirs))
    if written:  # 李邕 and 李庸 are both Li Yong
        shared = [each for each in shared if not each.key.isascii()]
    elif not shared:
        sounds = (_readings(one) & theirs.keys()) | (_readings(other) & ours.keys())
        shared = [Agreement(PINYIN, key) for key in sounds]
    if any(each.way == RULER for each in shared):
        # A monk may be called 玄宗 too, so a bare title on the other side counts as no key at all.
        spelled_out = {each.key for each in shared if each.way == RULER} & {*map(key_of, (other.name, *other.aliases))}
        return Agreement(RULER, max(spelled_out, default=""))
    if shared:
        return min(shared, key=lambda each: (WAYS.index(each.way), -len(each.key), each.key))
    likeness = max((_likeness(mine, key) for mine in ours for key in theirs), default=0)
    return (
        Agreement(SIMILAR, likeness=likeness) if one.kind is EntityKind.WORK and likeness >= _LEAST_LIKENESS else None
    )


def _weaker(one: str, other: str) -> str:
    return RULER if RULER in (one, other) else ALIAS if ALIAS in (one, other) else NAME


def _likeness(one: str, other: str) -> float:
    """The share of pairs of characters that two titles have in common; at least a half if one holds the other."""
    first, second = ({key[at : at + 2] for at in range(len(key) - 1)} for key in (one, other))
    if not first or not second:
        return 0
    dice = 2 * len(first & second) / (len(first) + len(second))
    return (1 + dice) / 2 if one in other or other in one else dice
