"""A release as an authority: its resources as entities, and the values of their properties."""

from collections.abc import Iterable, Iterator
from itertools import islice

import pyoxigraph as ox

from tapian.authority import schema
from tapian.authority.entities import Entity, Kind, read_life
from tapian.authority.names import key_of
from tapian.authority.schema import Property, Step
from tapian.catalogue.release import Release
from tapian.chinese.dynasties import periods
from tapian.chinese.vocabulary import concept, lineage
from tapian.model.namespaces import TP, VOCAB, expand

KINDS = {"Person": Kind.PERSON, "Place": Kind.PLACE, schema.RUBBING: Kind.WORK, schema.INSCRIPTION: Kind.WORK}
TYPE, LABEL, IN_SCHEME = (ox.NamedNode(expand(name)) for name in ("rdf:type", "rdfs:label", "skos:inScheme"))

MOST_VALUES = 200  # of one property of one entity
_NAMING = ("aliases", "readings", "numbers")
_DYNASTY = ox.NamedNode(f"{TP}dynasty")

Value = ox.NamedNode | ox.Literal


class Published:
    """For the length of one request."""

    def __init__(self, release: Release) -> None:
        self.release, self.store = release, release.store
        self._entities: dict[ox.NamedNode, Entity] = {}

    def node(self, entity_id: str) -> ox.NamedNode | None:
        """What an id names now: one that was handed out before a merge still answers."""
        path = self.release.path(entity_id) if entity_id.isprintable() else None
        tombstone = self.release.tombstone(path) if path else None
        try:
            node = ox.NamedNode(
                self.release.uri(tombstone.successor) if tombstone and tombstone.successor else entity_id
            )
        except ValueError:
            return None
        return node if self.types(node) else None

    def types(self, node: ox.NamedNode) -> list[str]:
        """The narrowest first."""
        if node.value.startswith(VOCAB):
            schemes = [value.value.removeprefix(VOCAB) for value in self._objects(node, IN_SCHEME)]
            return [*filter(schema.types().__contains__, schemes), schema.CONCEPT] if schemes else []
        stated = {value.value.removeprefix(TP) for value in self._objects(node, TYPE)}
        return [name for name in schema.classes() if name in stated]

    def label(self, node: ox.NamedNode) -> str:
        labels = [value for value in self._objects(node, LABEL) if isinstance(value, ox.Literal)]
        return min(labels, key=lambda each: (each.language != "zh-hant", each.value)).value if labels else node.value

    def text(self, value: Value) -> str:
        return self.label(value) if isinstance(value, ox.NamedNode) else value.value

    def values(self, node: ox.NamedNode, of_class: str, wanted: Property) -> list[Value]:
        found: dict[Value, None] = {}
        for path in wanted.paths.get(of_class, ()):
            reached: list[Value] = [node]
            for step in path:
                reached = list(dict.fromkeys(islice(self._step(reached, step), MOST_VALUES)))
            found |= dict.fromkeys(reached)
            if found and wanted.first_path_wins:
                break
        return list(found)

    def entity(self, node: ox.NamedNode) -> Entity:
        if node not in self._entities:
            facts = (each for each in schema.properties().values() if each.fact)
            self._entities[node] = self._entity(node, self.types(node)[-1], facts)
        return self._entities[node]

    def traits(self, node: ox.NamedNode, wanted: Property) -> Iterator[tuple[str, str]]:
        """A property's values by every name that they have: 八分 is 隸書, and 青石 is 石."""
        for value in self.values(node, self.types(node)[-1], wanted):
            concept_id = value.value.removeprefix(VOCAB)
            is_concept = isinstance(value, ox.NamedNode) and concept_id != value.value and self.types(value)
            labels = [label for each in lineage(concept_id) for label in concept(each).labels] if is_concept else []
            yield from ((wanted.id, key_of(text)) for text in (self.text(value), *labels))

    def named(self, node: ox.NamedNode, of_class: str) -> Entity:
        """With no more than an index needs."""
        return self._entity(node, of_class, (each for each in schema.properties().values() if each.fact in _NAMING))

    def _entity(self, node: ox.NamedNode, of_class: str, wanted: Iterable[Property]) -> Entity:
        kind, name = KINDS.get(of_class, Kind.OTHER), self.label(node)
        facts = {each.fact: self.values(node, of_class, each) for each in wanted}

        def texts(fact: str) -> tuple[str, ...]:
            return tuple(dict.fromkeys(map(self.text, facts.get(fact, ()))))

        def years(fact: str) -> list[int]:
            return sorted(map(int, texts(fact)))

        born, died = read_life(next(iter(texts("life")), ""))
        dynasties = (value.value.removeprefix(VOCAB) for value in facts.get("dynasties", ()))
        return Entity(
            kind,
            node.value,
            name,
            tuple(alias for alias in texts("aliases") if alias != name),
            tuple(filter(periods().__contains__, dynasties)),
            min(years("start"), default=born),
            max(years("end"), default=died),
            tuple(years("years")) if kind is Kind.PERSON else (),
            bool(self._objects(node, _DYNASTY)),
            texts("places"),
            texts("people"),
            texts("numbers"),
            note=next(iter(texts("numbers")), "") if of_class == schema.RUBBING else "",
            readings=texts("readings"),
        )

    def _objects(self, node: ox.NamedNode, predicate: ox.NamedNode) -> list[Value]:
        return [quad.object for quad in self.store.quads_for_pattern(node, predicate, None)]  # type: ignore[misc]

    def _step(self, values: Iterable[Value], step: Step) -> Iterator[Value]:
        for value in values:
            if not isinstance(value, ox.NamedNode):
                continue
            if step.backwards:
                quads = self.store.quads_for_pattern(None, step.predicate, value)
                yield from (quad.subject for quad in quads if isinstance(quad.subject, ox.NamedNode))
            elif step.repeats:
                yield value
                yield from self._step(self._objects(value, step.predicate), step)
            else:
                yield from self._objects(value, step.predicate)
