"""The ontology's statements, and its terms with their names and definitions."""

import pyoxigraph as ox

from tapian import definitions
from tapian.chinese.vocabulary import read_turtle
from tapian.model.namespaces import TP, expand, short_name
from tapian.rdf.resource import Resource, StoreGraph


@definitions.cached
def ontology_triples() -> list[ox.Triple]:
    """Sorted, so that a term's statements stand together whichever files they come from."""
    return sorted({quad.triple for file in definitions.files("ontology/*.ttl") for quad in read_turtle(file)}, key=str)


@definitions.cached
def terms() -> dict[str, Resource]:
    """All that the ontology gives a label, by prefixed name: itself, its own terms, and those that it borrows."""
    graph, label = StoreGraph(ox.Store(), TP), ox.NamedNode(expand("rdfs:label"))
    graph.store.extend(ox.Quad(*triple) for triple in ontology_triples())
    named = [one.subject for one in ontology_triples() if one.predicate == label]
    return {short_name(one.value): graph.resource(one.value) for one in named if isinstance(one, ox.NamedNode)}


def term_name(iri: str) -> str:
    """What the ontology calls a term in simplified Chinese; empty for a term that it does not have."""
    term = terms().get(short_name(iri))
    return term.by_language("rdfs:label").get("zh-hans", "") if term else ""
