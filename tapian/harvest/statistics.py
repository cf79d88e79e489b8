"""Counts what a release holds, for VoID."""

from collections import Counter
from typing import NamedTuple

import pyoxigraph as ox

from tapian.model.namespaces import SKOS, VOCAB
from tapian.release.reading import Release

_MATCHES = [f"{SKOS}{kind}Match" for kind in ("exact", "close", "broad", "narrow", "related")]
_ENTITIES = """SELECT ?base (COUNT(DISTINCT ?s) AS ?n)
               { VALUES ?base { %s } ?s a [] FILTER STRSTARTS(STR(?s), STR(?base)) } GROUP BY ?base"""


class Statistics(NamedTuple):
    entities: int  # resources under the site's base URI
    classes: dict[str, int]
    properties: dict[str, int]
    links: dict[str, dict[str, int]]  # by predicate, then by the namespace of the target


def _tally(store: ox.Store, query: str) -> dict[str, int]:
    rows = store.query(query)
    assert isinstance(rows, ox.QuerySolutions)
    return dict(sorted((row[0].value, int(row[1].value)) for row in rows))


def _links(release: Release, predicate: str) -> dict[str, int]:
    targets = (quad.object for quad in release.store.quads_for_pattern(None, ox.NamedNode(predicate), None))
    spaces = Counter(
        target.value[: max(target.value.rstrip("/").rfind(mark) for mark in "/#=") + 1]
        for target in targets
        if isinstance(target, ox.NamedNode) and not target.value.startswith((release.base_uri, VOCAB))
    )
    return dict(sorted(spaces.items()))


def count(release: Release) -> Statistics:
    """Reads the whole store, so keep the answer."""
    store = release.store
    return Statistics(
        sum(_tally(store, _ENTITIES % ox.NamedNode(release.base_uri)).values()),
        _tally(store, "SELECT ?class (COUNT(*) AS ?n) { [] a ?class } GROUP BY ?class"),
        _tally(store, "SELECT ?p (COUNT(*) AS ?n) { [] ?p [] } GROUP BY ?p"),
        {predicate: found for predicate in _MATCHES if (found := _links(release, predicate))},
    )
