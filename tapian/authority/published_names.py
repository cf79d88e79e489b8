"""The index of a release's names. Each part is built in memory when first asked for."""

import sqlite3
from collections.abc import Iterator

import pyoxigraph as ox

from tapian.authority import names, schema
from tapian.authority.entities import EntityKind
from tapian.authority.index import IndexedName, NameIndex, number_key
from tapian.authority.published import KINDS, entity_of
from tapian.model.namespaces import TP, VOCAB, expand
from tapian.rdf.resource import StoreGraph
from tapian.register import is_entry_id
from tapian.register.stones import known_stones
from tapian.release.cache import cached_by_release
from tapian.release.reading import Release

_TITLES = "titles"


def name_index(release: Release, type_id: str) -> NameIndex:
    """Rubbings and inscriptions share one, in which a title is filed under whichever of the two bears it."""
    return _index(release, _TITLES if KINDS.get(type_id) is EntityKind.WORK else type_id)


@cached_by_release
def _index(release: Release, part: str) -> NameIndex:
    index = NameIndex(sqlite3.connect(":memory:", check_same_thread=False))
    index.add(_titles(release) if part == _TITLES else _names(release, part))
    return index


def _pairs(release: Release, name: str) -> Iterator[tuple[str, str]]:
    for quad in release.store.quads_for_pattern(None, ox.NamedNode(expand(name)), None):
        yield quad.subject.value, quad.object.value  # type: ignore[union-attr]


def _titles(release: Release) -> Iterator[IndexedName]:
    """Read by predicate, which is many times quicker than by resource."""
    years = {uri: int(year) for uri, year in _pairs(release, "tp:year")}
    works = {rubbing: years.get(inscription) for rubbing, inscription in _pairs(release, "tp:rubbingOf")}
    inscriptions = release.uri("/inscription/")
    aliases = schema.properties()["alias"].paths
    others = [path for name in (schema.RUBBING, schema.INSCRIPTION) for path in aliases[name] if "/" not in path]
    for predicate in ("dcterms:title", *others):
        for uri, title in _pairs(release, predicate):
            if uri in works or uri.startswith(inscriptions):
                yield from (
                    (key, uri, works.get(uri, years.get(uri))) for key in names.spellings(title, EntityKind.WORK)
                )
    for uri, entry in _pairs(release, "skos:exactMatch"):
        if uri.startswith(inscriptions) and (stone := known_stones().get(entry.removeprefix(VOCAB))):
            yield names.key_of(stone.title), uri, years.get(uri)
    yield from (
        (names.reading_key(text), uri, works[uri]) for uri, text in _pairs(release, "tp:pinyin") if uri in works
    )
    yield from ((number_key(text), uri, None) for uri, text in _pairs(release, "tp:shelfmark") if uri in works)
    identifiers = dict(_pairs(release, "dcterms:identifier"))
    for uri, record in _pairs(release, "tp:record"):
        if uri in works and record in identifiers:
            yield number_key(identifiers[record]), uri, None


def _names(release: Release, type_id: str) -> Iterator[IndexedName]:
    of_class = schema.class_of(type_id)
    name, kind = (
        ("rdf:type", expand("skos:Concept") if of_class == schema.CONCEPT else TP + type_id)
        if type_id == of_class
        else ("skos:inScheme", VOCAB + type_id)
    )
    for uri in [one.uri for one in StoreGraph(release.store, release.base_uri).pointing(name, kind)]:
        if of_class == schema.CONCEPT and is_entry_id(uri.removeprefix(VOCAB)):
            continue
        # A graph for each, so that the resources do not all stay in memory.
        entity = entity_of(StoreGraph(release.store, release.base_uri).resource(uri), only_names=True)
        for key in (*names.forms(entity), *names.reading_keys(entity), *map(number_key, entity.numbers)):
            yield key, uri, None
