"""The index of a release's names. Each part is built in memory when first asked for, and goes with its release."""

import sqlite3
import threading
import weakref
from collections import defaultdict
from collections.abc import Iterator

import pyoxigraph as ox

from tapian.authority import names, schema
from tapian.authority.entities import Kind
from tapian.authority.index import Entry, NameIndex, number_key
from tapian.authority.published import IN_SCHEME, KINDS, TYPE, Published
from tapian.catalogue.release import Release
from tapian.model.namespaces import TP, VOCAB, expand

_TITLES = "titles"
_indexes: weakref.WeakKeyDictionary[Release, dict[str, NameIndex]] = weakref.WeakKeyDictionary()
_building: dict[str, threading.Lock] = defaultdict(threading.Lock)


def name_index(release: Release, type_id: str) -> NameIndex:
    """Rubbings and inscriptions share one, in which a title is filed under whichever of the two bears it."""
    part = _TITLES if KINDS.get(type_id) is Kind.WORK else type_id
    parts = _indexes.setdefault(release, {})
    with _building[part]:
        if part not in parts:
            index = NameIndex(sqlite3.connect(":memory:", check_same_thread=False))
            index.add(_titles(release) if part == _TITLES else _names(Published(release), part))
            parts[part] = index
    return parts[part]


def _pairs(release: Release, predicate: ox.NamedNode | str) -> Iterator[tuple[str, str]]:
    node = ox.NamedNode(expand(predicate)) if isinstance(predicate, str) else predicate
    for quad in release.store.quads_for_pattern(None, node, None):
        yield quad.subject.value, quad.object.value  # type: ignore[union-attr]


def _titles(release: Release) -> Iterator[Entry]:
    """Read by predicate, which is many times quicker than by resource."""
    years = {uri: int(year) for uri, year in _pairs(release, "tp:year")}
    works = {rubbing: years.get(inscription) for rubbing, inscription in _pairs(release, "tp:rubbingOf")}
    inscriptions = release.uri("/inscription/")
    aliases = schema.properties()["alias"].paths
    others = [
        path[0].predicate for name in (schema.RUBBING, schema.INSCRIPTION) for path in aliases[name] if not path[1:]
    ]
    for predicate in (ox.NamedNode(expand("dcterms:title")), *others):
        for uri, title in _pairs(release, predicate):
            if uri in works or uri.startswith(inscriptions):
                yield from ((key, uri, works.get(uri, years.get(uri))) for key in names.spellings(title, Kind.WORK))
    yield from (
        (names.reading_key(text), uri, works[uri]) for uri, text in _pairs(release, "tp:pinyin") if uri in works
    )
    yield from ((number_key(text), uri, None) for uri, text in _pairs(release, "tp:shelfmark") if uri in works)
    identifiers = dict(_pairs(release, "dcterms:identifier"))
    for uri, record in _pairs(release, "tp:record"):
        if uri in works and record in identifiers:
            yield number_key(identifiers[record]), uri, None


def _names(published: Published, type_id: str) -> Iterator[Entry]:
    store, of_class = published.store, schema.class_of(type_id)
    if of_class == schema.CONCEPT:
        quads = store.quads_for_pattern(None, IN_SCHEME, None if type_id == of_class else ox.NamedNode(VOCAB + type_id))
    else:
        quads = store.quads_for_pattern(None, TYPE, ox.NamedNode(TP + type_id))
    for node in (quad.subject for quad in quads):
        if isinstance(node, ox.NamedNode):
            entity = published.named(node, of_class)
            for key in (*names.forms(entity), *names.reading_keys(entity), *map(number_key, entity.numbers)):
                yield key, entity.uri, None
