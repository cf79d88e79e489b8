"""Reads a release for one page, and turns its values into texts and links in the visitor's language."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import pyoxigraph as ox

from tapian.model.namespaces import VOCAB
from tapian.web import paging
from tapian.web.pages.ontology import short_name, terms
from tapian.web.pages.wording import Wording
from tapian.web.paging import term
from tapian.web.visit import Visit

Value = ox.NamedNode | ox.Literal
Said = dict[ox.NamedNode, list[Value]]

_YEARS = frozenset(map(term, ("tp:year", "tp:startYear", "tp:endYear", "tp:earliestImpressionYear")))
# The narrower class first.
_CLASSES = (
    "tp:Compilation", "tp:Facsimile", "tp:Rubbing", "tp:Colophon", "tp:Publication", "tp:Inscription", "tp:Artifact",
    "tp:Person", "tp:Organization", "tp:Place", "tp:Record", "tp:Reference",
)  # fmt: skip


class Text(NamedTuple):
    """A run of text on a page. Templates escape it, and only `Reader` gives it a link."""

    value: str
    language: str = ""
    href: str | None = None


def owner(node: ox.NamedNode) -> ox.NamedNode:
    """The resource that a date, a contribution or another node belongs to."""
    return ox.NamedNode(node.value.partition("#")[0]) if "#" in node.value else node


def is_concept(value: Value) -> bool:
    return isinstance(value, ox.NamedNode) and value.value.startswith(VOCAB)


@dataclass
class Reader:
    visit: Visit
    words: Wording
    _said: dict[ox.NamedNode, Said] = field(default_factory=dict)

    def said(self, subject: ox.NamedNode) -> Said:
        """A resource's values by property, those of a relation only up to a page."""
        if subject not in self._said:
            found = defaultdict(list)
            for _, predicate, value in paging.own_statements(self.visit.release.store, subject):
                found[predicate].append(value)
            self._said[subject] = {key: sorted(values, key=str) for key, values in found.items()}
        return self._said[subject]

    def values(self, subject: ox.NamedNode, path: str) -> list[Value]:
        """The values at the end of a path such as ``tp:date/tp:era``."""
        name, _, rest = path.partition("/")
        if subject in self._said:
            found = self._said[subject].get(term(name), [])
        else:
            quads = self.visit.release.store.quads_for_pattern(subject, term(name), None)
            found = sorted((quad.object for quad in quads), key=str)  # type: ignore[misc]
        if not rest:
            return found
        return list(dict.fromkeys(value for step in self.in_order(found) for value in self.values(step, rest)))

    def nodes(self, subject: ox.NamedNode, path: str) -> list[ox.NamedNode]:
        return [value for value in self.values(subject, path) if isinstance(value, ox.NamedNode)]

    def pointing(self, name: str, target: ox.NamedNode, limit: int) -> list[ox.NamedNode]:
        triples = paging.matches(self.visit.release.store, 0, limit, p=term(name), o=target)
        return [triple.subject for triple in triples if isinstance(triple.subject, ox.NamedNode)]

    def number(self, subject: ox.NamedNode, name: str) -> int | None:
        return min((int(value.value) for value in self.values(subject, name)), default=None)

    def in_order(self, values: Sequence[Value]) -> list[ox.NamedNode]:
        """The nodes among values: as the record lists them, where it says; what has years by its years."""
        nodes = [value for value in values if isinstance(value, ox.NamedNode)]
        if len(nodes) < 2:
            return nodes
        return sorted(nodes, key=lambda one: self.number(one, "tp:position") or self.number(one, "tp:startYear") or 0)

    def texts(self, subject: ox.NamedNode, path: str) -> list[Text]:
        return [self.show(value) for value in self.values(subject, path)]

    def translated(self, subject: ox.NamedNode, name: str) -> Text | None:
        """The value in the language nearest to the page's."""
        found = {value.language or "": value for value in self.values(subject, name) if isinstance(value, ox.Literal)}
        return self.show(found[self.words.best(found)]) if found else None

    def label(self, subject: ox.NamedNode) -> Text | None:
        return self.translated(subject, "skos:prefLabel" if is_concept(subject) else "rdfs:label")

    def show(self, value: Value, predicate: ox.NamedNode | None = None) -> Text:
        if isinstance(value, ox.Literal):
            if predicate in _YEARS:
                return Text(self.words.year(int(value.value)))
            return Text(value.value, value.language or "")
        href = self.visit.page_of(value.value)
        if href and (label := self.label(value)):
            return label._replace(href=href)
        return Text(value.value, href=value.value if value.value.startswith(("http://", "https://")) else None)

    def briefly(self, concept: ox.NamedNode) -> Text:
        """Without the bracket that tells an era from its namesakes, for where its dynasty is plain."""
        text = self.show(concept)
        return text._replace(value=text.value.partition(" (")[0]) if "/era/" in concept.value else text

    def name_of(self, predicate: ox.NamedNode) -> str:
        """What to call a property or a class."""
        name = short_name(predicate.value)
        if self.words.has(key := f"property.{name.partition(':')[2]}"):
            return self.words(key)
        return self.words.pick(terms()[predicate].texts("rdfs:label")) if predicate in terms() else name

    def kind(self, subject: ox.NamedNode) -> str:
        types = self.values(subject, "rdf:type")
        return next((self.name_of(term(name)) for name in _CLASSES if term(name) in types), "")

    def years(self, subject: ox.NamedNode) -> str:
        return self.words.years(self.number(subject, "tp:startYear"), self.number(subject, "tp:endYear"))
