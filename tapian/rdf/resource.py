"""A resource with its values. Pages, search, the output models and reconciliation all read statements through this."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

import pyoxigraph as ox

from tapian.model.namespaces import VOCAB, expand, short_name

ITEM_KINDS = ("rubbing", "colophon", "publication")
_PLAIN = (expand("xsd:string"), expand("rdf:langString"))


class Text(NamedTuple):
    """A literal."""

    value: str
    language: str = ""
    found_under: str = ""  # the property, as a prefixed name
    datatype: str = ""  # empty for words


class Resource:
    """Properties are prefixed names. `kind` is the first part of the path; else `node`, `concept` or `outside`."""

    def __init__(self, graph: "Graph", uri: str, kind: str) -> None:
        self.graph, self.uri, self.kind = graph, uri, kind
        self._values: dict[str, list[Value]] | None = None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Resource) and self.uri == other.uri

    def __hash__(self) -> int:
        return hash(self.uri)

    def properties(self) -> "dict[str, list[Value]]":
        """All its values, in no order. Later questions are answered from these."""
        if self._values is None:
            values: dict[str, list[Value]] = {}
            for name, value in self.graph.statements(self.uri):
                values.setdefault(name, []).append(value)
            self._values = values
        return self._values

    def __getitem__(self, name: str) -> "list[Value]":
        """The values of a property: nodes in the record's order, and all else by text or URI."""
        if self._values is None and self.graph.reads_by_property:
            values = [value for _, value in self.graph.statements(self.uri, name)]
        else:
            values = self.properties().get(name, [])
        return sorted(values, key=_order) if len(values) > 1 else values

    def follow(self, path: str, limit: int | None = None) -> "list[Value]":
        """The values at the end of a path such as ``tp:date/tp:era``, each once and at most `limit` at each step.

        A step that begins with ^ goes backwards, and one that ends with * is taken any number of times.
        """
        if "/" not in path and path[0] != "^" and path[-1] != "*":
            return self[path][:limit]
        reached: list[Value] = [self]
        for step in path.split("/"):
            found = (value for start in reached if isinstance(start, Resource) for value in start._step(step))
            reached = list(dict.fromkeys(islice(found, limit)))
        return reached

    def _step(self, step: str) -> "Iterator[Value]":
        if step.endswith("*"):
            yield self
            yield from self.follow(f"{step[:-1]}/{step}")
        else:
            yield from self.graph.pointing(step[1:], self.uri) if step.startswith("^") else self[step]

    def resources(self, path: str, limit: int | None = None) -> "list[Resource]":
        return [value for value in self.follow(path, limit) if isinstance(value, Resource)]

    def texts(self, name: str) -> list[Text]:
        return [value for value in self[name] if isinstance(value, Text)]

    def text(self, name: str) -> str:
        return next((text.value for text in self.texts(name)), "")

    def by_language(self, *names: str) -> dict[str, str]:
        return {text.language: text.value for name in names for text in self.texts(name)}

    def number(self, name: str) -> int | None:
        return min((int(text.value) for text in self.texts(name)), default=None)

    def is_a(self, name: str) -> bool:
        return name in self.classes

    @property
    def classes(self) -> list[str]:
        return [short_name(kind.uri) for kind in self.resources("rdf:type")]

    @property
    def labels(self) -> list[Text]:
        """One label; for a concept, one in Chinese and one in English."""
        if self.kind != "concept":
            return self.texts("rdfs:label")[:1]
        preferred = self.texts("skos:prefLabel")
        return [text for tag in ("zh-hant", "en") for text in preferred if text.language == tag] or preferred[:1]

    @property
    def label(self) -> str:
        labels = self.labels
        return labels[0].value if labels else ""

    @property
    def matches(self) -> list[str]:
        """The URIs of the same thing elsewhere."""
        return [match.uri for match in self.resources("skos:exactMatch")]

    @property
    def owner(self) -> "Resource":
        """The resource that a date, a contribution or another node belongs to; else itself."""
        return self.graph.resource(self.uri.partition("#")[0]) if self.kind == "node" else self

    @property
    def concept_id(self) -> str:
        return self.uri.removeprefix(VOCAB)

    @property
    def inscription(self) -> "Resource":
        return next(iter(self.resources("tp:rubbingOf")), self)

    @property
    def artifact(self) -> "Resource":
        return next(iter(self.inscription.resources("tp:carvedOn")), self)


Value = Text | Resource


def _order(value: Value) -> tuple[int, str, str]:
    if isinstance(value, Text):
        return 0, value.value, value.language
    return (value.number("tp:position") or 0) if value.kind == "node" else 0, value.uri, ""


class Graph(ABC):
    """Hands out resources and keeps them all, so make one for each page or batch."""

    reads_by_property = False  # whether one property costs less to read than a whole resource

    def __init__(self, base_uri: str) -> None:
        self.base_uri = base_uri
        self._resources: dict[str, Resource] = {}

    def resource(self, uri: str) -> Resource:
        if uri not in self._resources:
            if uri.startswith(self.base_uri):
                kind = "node" if "#" in uri else uri[len(self.base_uri) :].partition("/")[0]
            else:
                kind = "concept" if uri.startswith(VOCAB) else "outside"
            self._resources[uri] = Resource(self, uri, kind)
        return self._resources[uri]

    def forget(self) -> None:
        """A graph and its resources refer to each other, so without this only the garbage collector frees them."""
        self._resources.clear()

    @abstractmethod
    def statements(self, uri: str, name: str = "") -> Iterable[tuple[str, Value]]:
        """A resource's properties and values. Only a graph that reads by property is asked for one `name`."""

    def pointing(self, name: str, uri: str) -> Iterable[Resource]:
        raise TypeError(f"{type(self).__name__} cannot follow {name} backwards")


class StoreGraph(Graph):
    reads_by_property = True

    def __init__(self, store: ox.Store, base_uri: str) -> None:
        super().__init__(base_uri)
        self.store = store

    def statements(self, uri: str, name: str = "") -> Iterable[tuple[str, Value]]:
        predicate = ox.NamedNode(expand(name)) if name else None
        return self.read(self.store.quads_for_pattern(ox.NamedNode(uri), predicate, None))

    def pointing(self, name: str, uri: str) -> Iterable[Resource]:
        quads = self.store.quads_for_pattern(None, ox.NamedNode(expand(name)), ox.NamedNode(uri))
        return (self.resource(quad.subject.value) for quad in quads if isinstance(quad.subject, ox.NamedNode))

    def read(self, statements: Iterable[ox.Quad | ox.Triple]) -> Iterator[tuple[str, Value]]:
        for statement in statements:
            name, value = short_name(statement.predicate.value), statement.object
            if isinstance(value, ox.NamedNode):
                yield name, self.resource(value.value)
            elif isinstance(value, ox.Literal):
                datatype = "" if value.datatype.value in _PLAIN else short_name(value.datatype.value)
                yield name, Text(value.value, value.language or "", name, datatype)
