"""A release as an authority: its resources as entities, and the values of their properties."""

import functools
from collections.abc import Iterator

from tapian.authority import schema
from tapian.authority.entities import Entity, EntityKind, read_life
from tapian.authority.names import key_of
from tapian.authority.schema import Property
from tapian.chinese.dynasties import periods
from tapian.chinese.vocabulary import concept, lineage
from tapian.rdf.resource import Resource, StoreGraph, Text, Value
from tapian.register import is_entry_id
from tapian.release.reading import Release

KINDS = {
    "Person": EntityKind.PERSON,
    "Place": EntityKind.PLACE,
    schema.RUBBING: EntityKind.WORK,
    schema.INSCRIPTION: EntityKind.WORK,
    schema.KNOWN_STONE: EntityKind.STONE,
    schema.KNOWN_PERSON: EntityKind.PERSON,
}
MOST_VALUES = 200  # of one property of one entity
_NAMING = ("aliases", "readings", "numbers")


class Published(StoreGraph):
    """For the length of one request."""

    def __init__(self, release: Release) -> None:
        super().__init__(release.store, release.base_uri)
        self.release = release
        self.entity = functools.cache(entity_of)

    def find(self, entity_id: str) -> Resource | None:
        """What an id names now: one that was handed out before a merge still answers."""
        path = self.release.path(entity_id) if entity_id.isprintable() else None
        tombstone = self.release.tombstone(path) if path else None
        found = self.resource(self.release.uri(tombstone.successor) if tombstone and tombstone.successor else entity_id)
        try:
            return found if types_of(found) else None
        except ValueError:  # not an IRI
            return None


def is_entry(value: Value) -> bool:
    return isinstance(value, Resource) and value.kind == "concept" and is_entry_id(value.concept_id)


def types_of(resource: Resource) -> list[str]:
    """The narrowest first."""
    if resource.kind == "concept" and not is_entry(resource):
        schemes = [scheme.concept_id for scheme in resource.resources("skos:inScheme")]
        return [*filter(schema.types().__contains__, schemes), schema.CONCEPT] if schemes else []
    classes = resource.classes
    return [name for name in schema.classes() if f"tp:{name}" in classes]


def text_of(value: Value) -> str:
    return value.label or value.uri if isinstance(value, Resource) else value.value


def values_of(resource: Resource, wanted: Property, of_class: str = "") -> list[Value]:
    found: dict[Value, None] = {}
    for path in wanted.paths.get(of_class or types_of(resource)[-1], ()):
        # A text counts once, whichever property gives it.
        values = resource.follow(path, MOST_VALUES)
        values = [one for one in values if is_entry(one) == (wanted.type in schema.OF_THE_REGISTER)]
        found |= dict.fromkeys(one._replace(found_under="") if isinstance(one, Text) else one for one in values)
        if found and wanted.first_path_wins:
            break
    return list(found)


def traits_of(resource: Resource, wanted: Property) -> Iterator[tuple[str, str]]:
    """A property's values by every name that they have: 八分 is 隸書, and 青石 is 石."""
    for value in values_of(resource, wanted):
        kin = lineage(value.concept_id) if isinstance(value, Resource) and schema.CONCEPT in types_of(value) else ()
        labels = [label for each in kin for label in concept(each).labels]
        yield from ((wanted.id, key_of(text)) for text in (text_of(value), *labels))


def entity_of(resource: Resource, *, only_names: bool = False) -> Entity:
    of_class, name = types_of(resource)[-1], text_of(resource)
    kind = KINDS.get(of_class, EntityKind.OTHER)
    wanted = [each for each in schema.properties().values() if each.fact and (each.fact in _NAMING or not only_names)]
    facts = {each.fact: values_of(resource, each, of_class) for each in wanted}

    def texts(fact: str) -> tuple[str, ...]:
        return tuple(dict.fromkeys(map(text_of, facts.get(fact, ()))))

    def years(fact: str) -> list[int]:
        return sorted(map(int, texts(fact)))

    born, died = read_life(next(iter(texts("life")), ""))
    dynasties = (value.concept_id for value in facts.get("dynasties", ()) if isinstance(value, Resource))
    return Entity(
        kind,
        resource.uri,
        name,
        tuple(alias for alias in texts("aliases") if alias != name),
        tuple(filter(periods().__contains__, dynasties)),
        min(years("start"), default=born),
        max(years("end"), default=died),
        tuple(years("years")) if kind is EntityKind.PERSON else (),
        bool(resource["tp:dynasty"]) or is_entry(resource),
        texts("places"),
        texts("people"),
        texts("numbers"),
        note=next(iter(texts("numbers")), "") if of_class == schema.RUBBING else "",
        readings=texts("readings"),
    )
