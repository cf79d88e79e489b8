"""Turns the values of a release into texts and links in the visitor's language."""

from collections.abc import Iterable
from typing import NamedTuple

import pyoxigraph as ox

from tapian.chinese.pinyin import pinyin
from tapian.rdf.resource import Resource, StoreGraph, Text, Value
from tapian.rdf.statements import PINYIN
from tapian.web.context import RequestContext
from tapian.web.linked_data import paging
from tapian.web.pages.wording import Wording

_YEARS = (
    "tp:year",
    "tp:startYear",
    "tp:endYear",
    "tp:earliestImpressionYear",
    "tp:otherYear",
    "tp:birthYear",
    "tp:deathYear",
)
# The narrower class first.
_CLASSES = (
    "tp:Compilation", "tp:Facsimile", "tp:Rubbing", "tp:Colophon", "tp:Publication", "tp:Inscription", "tp:Artifact",
    "tp:Person", "tp:Organization", "tp:Place", "tp:Record", "tp:Reference", "tp:KnownText", "tp:KnownGroup",
    "tp:KnownStone", "tp:KnownPerson", "tp:CitedWork",
)  # fmt: skip


class ShownText(NamedTuple):
    """A run of text on a page. Templates escape it, and only `Presenter` gives it a link."""

    value: str
    language: str = ""
    href: str | None = None


class _PageGraph(StoreGraph):
    """Of a relation that other records can add to without limit, it reads one page."""

    def statements(self, uri: str, name: str = "") -> Iterable[tuple[str, Value]]:
        return (
            super().statements(uri, name) if name else self.read(paging.own_statements(self.store, ox.NamedNode(uri)))
        )


def by_date(values: Iterable[Value]) -> list[Resource]:
    """The resources among values: as the record lists them, where it says; what has years by its years."""
    found = [value for value in values if isinstance(value, Resource)]
    return (
        sorted(found, key=lambda one: one.number("tp:position") or one.number("tp:startYear") or 0)
        if found[1:]
        else found
    )


class Presenter:
    def __init__(self, context: RequestContext, words: Wording) -> None:
        self.context, self.words = context, words
        self.graph = _PageGraph(context.release.store, context.release.base_uri)

    def texts(self, subject: Resource, name: str) -> list[ShownText]:
        return [self.show(value) for value in subject[name]]

    def translated(self, subject: Resource, name: str) -> ShownText | None:
        """The value in the language nearest to the page's."""
        found = subject.by_language(name)
        return ShownText(found[language := self.words.best(found)], language) if found else None

    def label(self, subject: Resource) -> ShownText | None:
        return self.translated(subject, "skos:prefLabel" if subject.kind == "concept" else "rdfs:label")

    def pinyin(self, subject: Resource) -> ShownText | None:
        """The reading of a title or a name, for a list on a page that is not in Chinese."""
        label = None if self.words.is_chinese else self.label(subject)
        if not label or not label.language.startswith("zh"):
            return None
        # A stone has none of its own. A rubbing of the same title may have the cataloguer's.
        path = "^tp:carvedOn/^tp:rubbingOf" if subject.kind == "artifact" else "^tp:rubbingOf"
        namesakes = [one for one in subject.resources(path, 1) if one.label == label.value]
        readings = [text.value for one in (subject, *namesakes) for text in one.texts("tp:pinyin")]
        # Of several, the one with a syllable for each character: the others are those of its other names.
        fitting = [one for one in readings if len(one.split()) == len(label.value)] or readings
        reading = fitting[0] if fitting else pinyin(label.value, name=subject.is_a("tp:KnownPerson"))
        return ShownText(reading, PINYIN) if reading else None

    def show(self, value: Value) -> ShownText:
        if isinstance(value, Text) and value.found_under in ("tp:lost", "tp:knownLost"):
            return ShownText(self.words.name_of(value.found_under))
        if isinstance(value, Text):
            return ShownText(
                self.words.year(int(value.value)) if value.found_under in _YEARS else value.value, value.language
            )
        href = self.context.page_of(value.uri)
        if href and (label := self.label(value)):
            return label._replace(href=href)
        return ShownText(value.uri, href=value.uri if value.uri.startswith(("http://", "https://")) else None)

    def briefly(self, concept: Resource) -> ShownText:
        """Without the bracket that tells an era from its namesakes, for where its dynasty is plain."""
        text = self.show(concept)
        return text._replace(value=text.value.partition(" (")[0]) if "/era/" in concept.uri else text

    def kind(self, subject: Resource) -> str:
        classes = subject.classes
        return next((self.words.name_of(name) for name in _CLASSES if name in classes), "")

    def years(self, subject: Resource) -> str:
        return self.words.years(subject.number("tp:startYear"), subject.number("tp:endYear"))
