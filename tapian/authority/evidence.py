"""What speaks for and against two entities being one, beside their names. Silence on a point is neither."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from tapian import definitions
from tapian.authority.entities import Entity, EntityKind
from tapian.authority.names import key_of, spellings
from tapian.chinese.dates.names import regimes
from tapian.chinese.dynasties import periods
from tapian.chinese.folding import fold
from tapian.chinese.gazetteer import Division, gazetteer, stem
from tapian.chinese.place_names import read_place
from tapian.chinese.vocabulary import lineage
from tapian.model.values import ConceptId

DYNASTY, YEARS, LIFE_DATES, PLACE, PEOPLE, LEVEL = "dynasty", "years", "life dates", "place", "people", "level"
TOO_EARLY = "before birth"
POSTHUMOUS = "after death"  # which does not rule a person out, for old writing was often cut anew

_LONGEST_LIFE = 120
_USUAL_LIFE = 75
_CHILDHOOD = 10
_WORKING_LIFE = 40
_DELAY_IN_CUTTING = 10
_RECKONING = 2  # ages in 歲, and lunar years, put life dates out by this much
_WORKS_FOR_A_STRAY = 5  # one year in so many may be the catalogue's slip, or that of an older face of the stone
_ALWAYS = 10_000

Span = tuple[int, int]


class Point(NamedTuple):
    name: str
    agrees: bool


def points(one: Entity, other: Entity) -> list[Point]:
    if one.kind is EntityKind.PERSON:
        found = _of_persons(_cleaned(one), _cleaned(other))
    else:
        found = _of_places(one, other) if one.kind is EntityKind.PLACE else _of_things(one, other)
    return list(dict.fromkeys([*found, *(_of_traits(one, other) if one.traits else ())]))


def _of_traits(one: Entity, other: Entity) -> Iterator[Point]:
    shared = {name for name, _ in {*one.traits} & {*other.traits}}
    for name in sorted(dict(one.traits).keys() & dict(other.traits).keys()):
        yield Point(name, name in shared)


def _gap(one: Span, other: Span) -> int:
    return max(one[0] - other[1], other[0] - one[1], 0)


@definitions.cached
def _reigns(dynasties: tuple[ConceptId, ...]) -> list[Span]:
    found = [periods()[dynasty] for dynasty in dynasties]
    return [(-_ALWAYS if each.start is None else each.start, each.end or _ALWAYS) for each in found]


def _life(person: Entity) -> Span | None:
    """The years in which a person was probably alive."""
    if person.start is not None:
        return person.start, person.start + _USUAL_LIFE if person.end is None else person.end
    return None if person.end is None else (person.end - _USUAL_LIFE, person.end)


def has_credible_life(person: Entity) -> bool:
    """Whether the life dates, if any, contradict neither each other nor the person's own dynasty."""
    if (life := _life(person)) is None:
        return True
    reigns = _reigns(person.dynasties) if person.dynasty_is_own else []
    misplaced = reigns and all(_gap(life, reign) > _WORKING_LIFE for reign in reigns)
    return not misplaced and 0 <= life[1] - life[0] <= _LONGEST_LIFE


def _cleaned(person: Entity) -> Entity:
    return person if has_credible_life(person) else person._replace(start=None, end=None)


def _share_a_dynasty(one: Entity, other: Entity) -> bool:
    return any(a in lineage(b) or b in lineage(a) for a, b in product(one.dynasties, other.dynasties))


@definitions.cached
def _countries(dynasties: tuple[ConceptId, ...]) -> set[str]:
    return {lineage(each)[-1] if regimes()[each].foreign else "" for each in dynasties}


def _of_persons(one: Entity, other: Entity) -> Iterator[Point]:
    dates = [abs(a - b) for a, b in ((one.start, other.start), (one.end, other.end)) if a is not None and b is not None]
    if dates:
        yield Point(LIFE_DATES, max(dates) <= _RECKONING)
    for worker, liver in ((one, other), (other, one)):
        if worker.years and (life := _life(liver)):
            yield from _works_in_life(worker.years, life)
    if one.years and other.years and not (_life(one) or _life(other)):
        nearest = min(abs(a - b) for a, b in product({*one.years}, {*other.years}))
        if nearest <= _WORKING_LIFE:
            yield Point(YEARS, True)
    yield from _of_times(one, other)


def _works_in_life(years: tuple[int, ...], life: Span) -> Iterator[Point]:
    early = sum(year < life[0] + _CHILDHOOD for year in years)
    within = sum(year <= life[1] + _RECKONING for year in years) - early
    if early * _WORKS_FOR_A_STRAY > len(years):
        yield Point(TOO_EARLY, False)
    elif within * 2 > len(years):
        yield Point(YEARS, True)
    elif max(years) > life[1] + _DELAY_IN_CUTTING:
        yield Point(POSTHUMOUS, False)


def _times(person: Entity) -> list[Span]:
    """When a person was about, as closely as is known."""
    life = _life(person)
    return [life] if life else [(year, year) for year in {*person.years}] or _reigns(person.dynasties)


def _of_times(one: Entity, other: Entity) -> Iterator[Point]:
    if one.dynasties and other.dynasties and _countries(one.dynasties).isdisjoint(_countries(other.dynasties)):
        yield Point(DYNASTY, False)
        return
    pairs = list(product(_times(one), _times(other)))
    if not pairs:
        return
    first, second = min(pairs, key=lambda pair: _gap(*pair))
    only_works = all(person.years and not _life(person) for person in (one, other))
    if _gap(first, second) > (_USUAL_LIFE if only_works else _WORKING_LIFE):
        later = one if first > second else other
        recut = not _life(later) and not (later.dynasties and later.dynasty_is_own)
        yield Point(POSTHUMOUS if recut else DYNASTY, False)
    elif _share_a_dynasty(one, other) or _lived_into(one, other) or _lived_into(other, one):
        yield Point(DYNASTY, True)


def _lived_into(person: Entity, other: Entity) -> bool:
    """歐陽詢 is filed under the Tang, and wrote under the Sui."""
    life = _life(person)
    grown = life and (life[0] + _CHILDHOOD, life[1])
    return grown is not None and any(not _gap(grown, reign) for reign in _reigns(other.dynasties))


def _span(thing: Entity) -> Span | None:
    years = [year for year in (thing.start, thing.end, *thing.years) if year is not None]
    return (min(years), max(years)) if years else None


def _of_things(one: Entity, other: Entity) -> Iterator[Point]:
    if one.dynasties and other.dynasties:
        yield Point(DYNASTY, _share_a_dynasty(one, other))
    if (first := _span(one)) and (second := _span(other)):
        yield Point(YEARS, not _gap(first, second))
    if one.people and other.people:
        yield Point(PEOPLE, not _keys(one.people, EntityKind.PERSON).isdisjoint(_keys(other.people, EntityKind.PERSON)))
    if one.places and other.places:
        if _keys(one.places[:1], EntityKind.PLACE) & _keys(other.places, EntityKind.PLACE):
            yield Point(PLACE, True)
        elif (ours := _provinces(one.places)) and (theirs := _provinces(other.places)) and ours.isdisjoint(theirs):
            yield Point(PLACE, False)


def _keys(names: tuple[str, ...], kind: EntityKind) -> set[str]:
    return {key for name in names for key in spellings(name, kind)}


def _province(name: str) -> Division | None:
    place = read_place(name).place
    return gazetteer().provinces.get(fold(place.key)) if place and place.province and not place.parent else None


def _provinces(names: tuple[str, ...]) -> set[Division]:
    return {province for name in names if (province := _province(name))}


def _of_places(one: Entity, other: Entity) -> Iterator[Point]:
    ours, theirs = _provinces(one.places), _provinces(other.places)
    own, its = _province(one.name) if not ours else None, _provinces((other.name, *other.aliases))
    names = key_of(one.name), key_of(other.name)
    if own:
        yield Point(PLACE, True) if own in its and not theirs else Point(LEVEL, False)
    elif ours and its and not theirs:
        yield Point(LEVEL, False)
    elif ours and theirs and ours.isdisjoint(theirs):
        yield Point(PLACE, False)
    elif names[0] != names[1] and stem(names[0]) == stem(names[1]) not in names:  # 安陽市 is not 安陽縣
        yield Point(LEVEL, False)
    else:
        # A province has one county of a name, but may have many villages.
        counties = [each.inside.get(names[0]) or each.inside.get(stem(names[0]), []) for each in ours & theirs]
        is_county = any(len(found) == 1 for found in counties)
        if is_county or _keys(one.places[:1], EntityKind.PLACE) & _keys(other.places, EntityKind.PLACE):
            yield Point(PLACE, True)
