"""What an output model may see of a release.

An item's datestamp moves when its own statements do, or those of its stone, people, places and concepts. So that is
all that can be seen from it: another item that it is related to shows its URI and nothing more.
"""

from collections.abc import Iterable, Iterator

import pyoxigraph as ox

from tapian.rdf.resource import Resource, StoreGraph, Value
from tapian.rdf.terms import HARVESTED_OF_A_CONCEPT, RELATIONS, WEB_RESOURCES

_LINKS = {"tp:part", "tp:value", *(term.predicate for term in RELATIONS.values())}
_ADDRESSES = {"skos:exactMatch", *WEB_RESOURCES.values()}  # outside, even under our base URI
_OF_A_REFERENCE = ("rdfs:label", "dcterms:identifier", "tp:webPage")  # its URI is minted from these


class HarvestGraph(StoreGraph):
    reads_by_property = False

    def __init__(self, store: ox.Store, base_uri: str, *, related: bool = False) -> None:
        super().__init__(store, base_uri)
        self._related = self if related else HarvestGraph(store, base_uri, related=True)

    def statements(self, uri: str, name: str = "") -> Iterator[tuple[str, Value]]:
        kind = self.resource(uri).kind
        if kind == "outside" or (self._related is self and kind != "reference"):
            return
        visible = {"reference": _OF_A_REFERENCE, "concept": HARVESTED_OF_A_CONCEPT}.get(kind)
        for name, value in super().statements(uri):
            if isinstance(value, Resource) and name in _ADDRESSES:
                value = Resource(self._related, value.uri, "outside")
            elif isinstance(value, Resource) and (name in _LINKS or kind == "concept"):
                value = self._related.resource(value.uri)
            if visible is None or name in visible:
                yield name, value

    def pointing(self, name: str, uri: str) -> Iterable[Resource]:
        return [self._related.resource(found) for found in sorted(one.uri for one in super().pointing(name, uri))]
