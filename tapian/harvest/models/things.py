"""A resource of a release as a crosswalk may see it.

An item's datestamp moves when its own statements do, or those of its stone, people, places and concepts. So that is
all that can be seen from it: another item that it is related to shows its URI and nothing more.
"""

from functools import cached_property
from typing import NamedTuple

import pyoxigraph as ox

from tapian.model.namespaces import VOCAB
from tapian.rdf.terms import RELATIONS, WEB_RESOURCES

ITEM_KINDS = ("rubbing", "colophon", "publication")

_LINKS = {"part", *(term.predicate.partition(":")[2] for term in RELATIONS.values())}
_ADDRESSES = {"exactMatch", *(name.partition(":")[2] for name in WEB_RESOURCES.values())}  # even under our base URI
_OF_A_REFERENCE = {"label", "identifier", "webPage"}  # its URI is minted from these, so they never change
_OF_A_CONCEPT = {"prefLabel", "notation", "exactMatch", "closeMatch", "broader", "startYear", "endYear"}
_LABEL_LANGUAGES = ("zh-hant", "en")


class Text(NamedTuple):
    value: str
    language: str = ""
    step: str = ""  # the property that it was found under


def local_name(uri: str) -> str:
    return uri.rpartition("#" if "#" in uri else "/")[2]


class Reader:
    """Hands out the things of a store. It remembers them all, so make one for each page or batch."""

    def __init__(self, store: ox.Store, base_uri: str) -> None:
        self.store, self.base_uri = store, base_uri
        self._things: dict[tuple[str, bool], Thing] = {}

    def thing(self, uri: str, *, related: bool = False) -> "Thing":
        if (uri, related) not in self._things:
            self._things[uri, related] = Thing(self, uri, self._kind(uri), related)
        return self._things[uri, related]

    def _kind(self, uri: str) -> str:
        if uri.startswith(VOCAB):
            return "concept"
        if not uri.startswith(self.base_uri):
            return "outside"
        return "node" if "#" in uri else uri[len(self.base_uri) :].partition("/")[0]


class Thing:
    """Its `kind` is the first part of its path, such as `rubbing`; else `node`, `concept` or `outside`."""

    def __init__(self, reader: Reader, uri: str, kind: str, related: bool) -> None:
        self.reader, self.uri, self.kind, self.related = reader, uri, kind, related

    @cached_property
    def _values(self) -> "dict[str, list[Value]]":
        if self.kind == "outside" or (self.related and self.kind != "reference"):
            return {}
        visible = {"reference": _OF_A_REFERENCE, "concept": _OF_A_CONCEPT}.get(self.kind)
        found: dict[str, list[Value]] = {}
        for quad in self.reader.store.quads_for_pattern(ox.NamedNode(self.uri), None, None):
            step, value = local_name(quad.predicate.value), quad.object
            if visible is None or step in visible:
                if isinstance(value, ox.Literal):
                    found.setdefault(step, []).append(Text(value.value, value.language or "", step))
                elif isinstance(value, ox.NamedNode) and step in _ADDRESSES:
                    found.setdefault(step, []).append(Thing(self.reader, value.value, "outside", related=True))
                elif isinstance(value, ox.NamedNode):
                    related = step in _LINKS or self.kind == "concept"
                    found.setdefault(step, []).append(self.reader.thing(value.value, related=related))
        return found

    def __getitem__(self, step: str) -> "list[Value]":
        """The values of the property with this local name, in a fixed order."""
        values = self._values.get(step, [])
        return sorted(values, key=_order) if len(values) > 1 else values

    def texts(self, step: str) -> list[Text]:
        return [value for value in self[step] if isinstance(value, Text)]

    def things(self, step: str) -> "list[Thing]":
        return [value for value in self[step] if isinstance(value, Thing)]

    def number(self, step: str) -> int | None:
        return next((int(text.value) for text in self.texts(step)), None)

    @cached_property
    def classes(self) -> list[str]:
        return [local_name(kind.uri) for kind in self.things("type")]

    @property
    def labels(self) -> list[Text]:
        """One label; for a concept, one in Chinese and one in English; none for what shows only its URI."""
        if self.kind != "concept":
            return self.texts("label")[:1]
        preferred = self.texts("prefLabel")
        chosen = [text for language in _LABEL_LANGUAGES for text in preferred if text.language == language]
        return chosen or preferred[:1]

    @property
    def label(self) -> str:
        return next((text.value for text in self.labels), "")

    @property
    def matches(self) -> list[str]:
        """The URIs of the same thing elsewhere."""
        return [match.uri for match in self.things("exactMatch")]

    @property
    def inscription(self) -> "Thing":
        return next(iter(self.things("rubbingOf")), self)

    @property
    def artifact(self) -> "Thing":
        return next(iter(self.inscription.things("carvedOn")), self)


Value = Text | Thing


def _order(value: Value) -> tuple[int, str, str]:
    if isinstance(value, Text):
        return 0, value.value, value.language
    return (value.number("position") or 0) if value.kind == "node" else 0, value.uri, ""
