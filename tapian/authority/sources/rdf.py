"""An authority in SKOS or other RDF, such as an extract of Getty's vocabularies, Wikidata or VIAF."""

import re
from collections.abc import Iterator
from pathlib import Path

import pyoxigraph as ox

from tapian.authority.entities import Entity, EntityKind, read_dynasties, read_year
from tapian.authority.sources.source import Source, known
from tapian.chinese.characters import HAN
from tapian.rdf.files import read_rdf

Node = ox.NamedNode | ox.BlankNode


def read(file: Path, kind: EntityKind, syntax: ox.RdfFormat | None = None) -> Source:
    return Source("RDF", kind, _Graph(read_rdf(file, syntax)).entities(kind))


class _Graph:
    def __init__(self, store: ox.Store) -> None:
        self.store = store
        prefixes = known("prefixes")
        self.terms = {
            role: [ox.NamedNode(prefixes[prefix] + local) for prefix, local in (name.split(":") for name in names)]
            for role, names in known("rdf").items()
        }

    def values(self, subjects: list[Node], role: str) -> list[Node | ox.Literal]:
        return [
            value
            for predicate in self.terms[role]
            for subject in subjects
            for value in sorted(
                (quad.object for quad in self.store.quads_for_pattern(subject, predicate, None)), key=str
            )
            if not isinstance(value, ox.Triple)
        ]

    def nodes(self, subjects: list[Node], role: str) -> list[Node]:
        return [value for value in self.values(subjects, role) if not isinstance(value, ox.Literal)]

    def texts(self, subjects: list[Node], role: str) -> list[str]:
        """Literals, and the labels of the nodes that stand in for them."""
        values = self.values(subjects, role)
        values += self.values([value for value in values if not isinstance(value, ox.Literal)], "label")
        return list(dict.fromkeys(value.value for value in values if isinstance(value, ox.Literal)))

    def subjects(self, kind: EntityKind) -> list[ox.NamedNode]:
        """What has a name. Where the file says which are persons or places, only those."""
        quads = (
            quad for predicate in self.terms["name"] for quad in self.store.quads_for_pattern(None, predicate, None)
        )
        named = {quad.subject for quad in quads if isinstance(quad.subject, ox.NamedNode)}
        # VIAF gives each library's heading a concept of its own, whose focus is the person.
        named = {one for one in named if one.value.startswith("http") and named.isdisjoint(self.nodes([one], "about"))}
        types = {one: set(self.nodes([one], "type")) for one in named}
        others = {
            *self.terms["other"],
            *self.terms[EntityKind.PLACE if kind is EntityKind.PERSON else EntityKind.PERSON],
        }
        typed = [one for one in named if types[one].intersection(self.terms[kind])] if kind is EntityKind.PERSON else []
        return sorted(typed or (one for one in named if types[one].isdisjoint(others)), key=str)

    def entities(self, kind: EntityKind) -> Iterator[Entity]:
        for subject in self.subjects(kind):
            about: list[Node] = [subject]
            for node in about:
                about += [further for further in self.nodes([node], "about") if further not in about]
            names = sorted(self.texts([subject], "name"), key=lambda text: not HAN.search(text))
            name, *aliases = dict.fromkeys([*names, *self.texts([subject], "alias")] or [""])
            born, died = ({*map(read_year, self.texts(about, role))} - {None} for role in ("born", "died"))
            parents = self.nodes([subject], "parent") if kind is EntityKind.PLACE else []
            yield Entity(
                kind,
                subject.value,
                name,
                tuple(aliases),
                read_dynasties("|".join(self.texts(about, "dynasty"))),
                min(filter(None, born), default=None),
                max(filter(None, died), default=None),
                numbers=(re.split("[/#=]", subject.value.rstrip("/"))[-1],),
                parent=parents[0].value if parents else "",
                note=next(iter(self.texts(about, "note")), "")[:200],
            )
