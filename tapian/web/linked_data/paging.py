"""Reads what is said of a resource a page at a time, so that no answer grows with the number of its links."""

import functools
from itertools import islice

import pyoxigraph as ox

from tapian.model.namespaces import expand
from tapian.rdf.terms import RELATIONS

PAGE_SIZE = 200
LAST_PAGE = 1_000_000


@functools.cache
def term(name: str) -> ox.NamedNode:
    """The node for a prefixed name such as ``tp:heldBy``."""
    return ox.NamedNode(expand(name))


# What other records can add to a resource without limit. Both directions of a relation are stored.
_UNBOUNDED = [term("tp:entry"), term("tp:evidence"), *(term(relation.predicate) for relation in RELATIONS.values())]
_BOUNDED = f"SELECT * {{ ?s ?p ?o MINUS {{ VALUES ?p {{ {' '.join(map(str, _UNBOUNDED))} }} }} }}"


def matches(store: ox.Store, offset: int, limit: int, **known: ox.NamedNode) -> list[ox.Triple]:
    """A run of the triples with the given `s`, `p` or `o`, in the store's own order, which a release never changes."""
    if not offset:
        quads = store.quads_for_pattern(known.get("s"), known.get("p"), known.get("o"))
        return [quad.triple for quad in islice(quads, limit)]
    # The engine skips rows without decoding them, which is many times quicker.
    return _select(store, f"SELECT * {{ ?s ?p ?o }} OFFSET {offset:d} LIMIT {limit:d}", known)


def _select(store: ox.Store, query: str, known: dict[str, ox.NamedNode]) -> list[ox.Triple]:
    rows = store.query(query, substitutions={ox.Variable(name): value for name, value in known.items()})
    assert isinstance(rows, ox.QuerySolutions)
    return [ox.Triple(row["s"], row["p"], row["o"]) for row in rows]


def exists(store: ox.Store, subject: ox.NamedNode) -> bool:
    return bool(matches(store, 0, 1, s=subject))


def document(store: ox.Store, subject: ox.NamedNode, page: int) -> tuple[list[ox.Triple], bool]:
    """One page of a resource's statements, those of its own nodes and the links to it; and whether another follows.

    The first page holds the whole description, but for what is beyond `PAGE_SIZE` values of one relation.
    """
    runs = [matches(store, (page - 1) * PAGE_SIZE, PAGE_SIZE + 1, o=subject)]
    own, is_whole = _bounded_statements(store, subject)
    if not is_whole:
        runs += [matches(store, (page - 1) * PAGE_SIZE, PAGE_SIZE + 1, s=subject, p=each) for each in _UNBOUNDED]
    triples = (own if page == 1 else []) + [triple for run in runs for triple in run[:PAGE_SIZE]]
    nodes = _own_nodes(store, subject, triples)
    ordered = sorted({*triples, *nodes}, key=lambda triple: _order(triple, subject))
    return ordered, any(len(run) > PAGE_SIZE for run in runs)


def own_statements(store: ox.Store, subject: ox.NamedNode) -> list[ox.Triple]:
    """A resource's statements, with at most `PAGE_SIZE` values of any one relation."""
    own, is_whole = _bounded_statements(store, subject)
    if is_whole:
        return own
    return own + [triple for each in _UNBOUNDED for triple in matches(store, 0, PAGE_SIZE, s=subject, p=each)]


def _bounded_statements(store: ox.Store, subject: ox.NamedNode) -> tuple[list[ox.Triple], bool]:
    """All statements if they are few. Else those that are no relations, and False."""
    own = matches(store, 0, PAGE_SIZE + 1, s=subject)
    return (own, True) if len(own) <= PAGE_SIZE else (_select(store, _BOUNDED, {"s": subject}), False)


def _own_nodes(store: ox.Store, subject: ox.NamedNode, triples: list[ox.Triple]) -> list[ox.Triple]:
    inside, reached, found = subject.value + "#", set(), list(triples)
    for triple in found:
        value = triple.object
        if type(value) is ox.NamedNode and value not in reached and value.value.startswith(inside):
            reached.add(value)
            found += (quad.triple for quad in store.quads_for_pattern(value, None, None))
    return found[len(triples) :]


def _order(triple: ox.Triple, subject: ox.NamedNode) -> tuple[bool, str, str, str]:
    """The resource and its nodes come first."""
    name = triple.subject.value  # type: ignore[union-attr]
    return not name.startswith(subject.value), name, triple.predicate.value, str(triple.object)
