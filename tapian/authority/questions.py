"""Answers those who reconcile against a release: reads what they ask, and finds and ranks the candidates."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from tapian.authority import names, schema
from tapian.authority.entities import Entity, EntityKind, read_dynasties, read_life, read_year
from tapian.authority.famous_stones import famous_stones, known_titles
from tapian.authority.index import number_key
from tapian.authority.matcher import MOST_CANDIDATES, NUMBER, Candidate, best_first, rank
from tapian.authority.published import KINDS, Published, is_entry, text_of, traits_of, types_of, values_of
from tapian.authority.published_names import name_index
from tapian.chinese.dates import parse_dates
from tapian.chinese.dynasties import periods, split_dynasty
from tapian.chinese.place_names import read_place
from tapian.chinese.responsibility import parse_responsibility
from tapian.model.namespaces import VOCAB
from tapian.model.values import Place, outside_in
from tapian.rdf.resource import Resource
from tapian.search import Query, search

_LONGEST_NAME = 200
_NEAR_TITLES = 10
_SHORTEST_TITLE = 3
_QUALIFIED = re.compile(
    r"(?:[(（\[［〔【](?P<before>[^)）\]］〕】]*).)?(?P<name>.+?)(?:[(（](?P<after>[^()（）]*)[)）])?", re.S
)


@dataclass(frozen=True, slots=True)
class Question:
    text: str
    types: Sequence[str]
    hints: Sequence[tuple[str, str]] = ()  # a property's id, and a text or the id of an entity


def answer(published: Published, question: Question) -> list[Candidate]:
    text = question.text.strip()
    if len(text) > _LONGEST_NAME:
        return []
    if (resource := published.find(text)) and not {*question.types}.isdisjoint(types_of(resource)):
        return [Candidate(published.entity(resource), 100, (NUMBER,), (), "")]
    hinted = _hinted(published, Entity(EntityKind.OTHER, "", text), question.hints)
    found: dict[str, Candidate] = {}
    # The site's own 曹全碑 and the register's would be each other's rivals, so the register is asked last.
    for of_register in (False, True):
        for type_id in (one for one in question.types if (one in schema.OF_THE_REGISTER) == of_register):
            found |= {candidate.entity.uri: candidate for candidate in _of_type(published, hinted, type_id)}
        if any(candidate.is_named for candidate in found.values()):
            break
    return best_first(found.values())


def _of_type(published: Published, hinted: Entity, type_id: str) -> list[Candidate]:
    if type_id == schema.KNOWN_STONE:
        return list(famous_stones(published, hinted))
    asked = hinted._replace(kind=KINDS.get(type_id, EntityKind.OTHER))
    is_work = asked.kind is EntityKind.WORK
    asked = asked._replace(aliases=asked.aliases + known_titles(asked.name)) if is_work else asked
    candidates: list[Candidate] = []
    for sought in _readings(asked, type_id):
        uris = name_index(published.release, type_id).find(_keys(sought), min(sought.years, default=None))
        candidates = rank(sought, _entities(published, uris, type_id, hinted))
        if any(candidate.is_named for candidate in candidates):
            return candidates
    if is_work and names.key_of(asked.name):
        candidates += rank(asked, _entities(published, _near_titles(published, asked.name), type_id, hinted))
    return candidates


def starting_with(published: Published, prefix: str, types: Iterable[str], limit: int) -> list[Resource]:
    """The entities that have a name, or a reading, that begins so."""
    if resource := published.find(prefix.strip()):
        return [resource]
    key = names.key_of(prefix[:_LONGEST_NAME])
    found: list[tuple[str, str, Resource]] = []
    for type_id in sorted(types if key else (), key=schema.OF_THE_REGISTER.__contains__):
        if found and type_id in schema.OF_THE_REGISTER and not is_entry(found[0][2]):
            break
        index = name_index(published.release, type_id)
        for start in {key, names.reading_key(key)} if key.isascii() else {key}:
            for name, uri in index.starting(start, 3 * limit):
                found += [
                    (name[len(start) :], resource.uri, resource) for resource in _as_type(published, uri, type_id)
                ]
    return list(dict.fromkeys(resource for *_, resource in sorted(found, key=lambda each: each[:2])))[:limit]


def _keys(sought: Entity) -> list[str]:
    return [*map(number_key, sought.numbers), *names.lookup_keys(sought)]


def _near_titles(published: Published, text: str) -> list[str]:
    """Those that hold the text, and those that the text ends with."""
    release, key = published.release, names.key_of(text)
    endings = [key[start:] for start in range(1, len(key) - _SHORTEST_TITLE + 1)]
    hits = search(release, Query(text=text, page_size=_NEAR_TITLES)).hits
    return [*(release.uri(hit.path) for hit in hits), *name_index(release, schema.RUBBING).find(endings)[:_NEAR_TITLES]]


def _as_type(published: Published, uri: str, type_id: str) -> list[Resource]:
    """An indexed resource itself, or its rubbings, or its inscription."""
    resource = published.resource(uri)
    types = types_of(resource)
    if type_id in types or not types:
        return [resource] if types else []
    between = schema.properties()[type_id.lower()]
    return [value for value in values_of(resource, between) if isinstance(value, Resource)]


def _entities(published: Published, uris: Iterable[str], type_id: str, sought: Entity) -> list[Entity]:
    resources = dict.fromkeys(resource for uri in uris for resource in _as_type(published, uri, type_id))
    hinted = [schema.properties()[pid] for pid in dict(sought.traits)]
    return [
        published.entity(resource)._replace(traits=tuple(pair for each in hinted for pair in traits_of(resource, each)))
        for resource in list(resources)[:MOST_CANDIDATES]
    ]


def _outwards(place: Place | None) -> tuple[str, ...]:
    return tuple(one.name for one in reversed(outside_in(place)))


def _hinted(published: Published, sought: Entity, hints: Iterable[tuple[str, str]]) -> Entity:
    """A hint that cannot be read says nothing."""
    for pid, value in hints:
        resource = published.find(value)
        text = (text_of(resource) if resource else value.strip())[:_LONGEST_NAME]
        if not names.key_of(text):
            continue
        match schema.properties()[pid].hint:
            case "dynasties":
                named = (dynasty,) if (dynasty := value.removeprefix(VOCAB)) in periods() else read_dynasties(text)
                sought = sought._replace(dynasties=sought.dynasties + named)
            case "years" | "start" | "end":
                year = read_year(text)
                dates = parse_dates(text).dates if year is None else ()
                years = [year, *(date.start_year for date in dates if date.start_year == date.end_year)]
                sought = sought._replace(years=(*sought.years, *(each for each in years if each is not None)))
            case "life":
                born, died = read_life(text)
                sought = sought._replace(start=born, end=died)
            case "places":
                sought = sought._replace(places=sought.places + _outwards(read_place(text).place))
            case "people":
                agents = [share.agent.name for share in parse_responsibility(text).values if share.agent]
                sought = sought._replace(people=(*sought.people, text, *agents))
            case "numbers":
                sought = sought._replace(numbers=(*sought.numbers, value.strip()[:_LONGEST_NAME]))
            case "aliases":
                sought = sought._replace(aliases=(*sought.aliases, text))
            case _:
                sought = sought._replace(traits=(*sought.traits, (pid, names.key_of(text))))
    return sought


def _readings(sought: Entity, type_id: str) -> Iterator[Entity]:
    """The ways to take a cell, the plainest first: （唐）顏真卿, 李邕（678-747）, 顏真卿書, 陝西西安, 唐貞觀."""
    parts = _QUALIFIED.fullmatch(sought.name)
    if parts and (parts["before"] or parts["after"]):
        dynasties = read_dynasties(f"{parts['before'] or ''}|{parts['after'] or ''}")
        born, died = read_life(parts["after"] or "")
        if dynasties or born or died:
            sought = sought._replace(name=parts["name"].strip(), dynasties=sought.dynasties + dynasties)
            sought = sought._replace(start=born, end=died) if born or died else sought
    if sought.kind is EntityKind.PLACE and sought.name:
        chain = _outwards(read_place(sought.name, modern=False).place)
        if len(chain) > 1:
            yield sought._replace(name=chain[0], places=chain[1:] + sought.places)
    yield sought
    if sought.kind is EntityKind.PERSON:
        agents = [share.agent for share in parse_responsibility(sought.name).values if share.agent]
        if len(agents) == 1:
            stated = (agents[0].dynasty,) if agents[0].dynasty else ()
            yield sought._replace(name=agents[0].name, dynasties=sought.dynasties + stated)
    elif schema.class_of(type_id) == schema.CONCEPT:
        dynasties, rest = split_dynasty(sought.name)
        if dynasties and len(rest.strip()) > 1:
            yield sought._replace(name=rest.strip(), dynasties=sought.dynasties + dynasties)
