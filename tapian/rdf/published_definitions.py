"""The ontology and the vocabularies as every release holds them."""

import pyoxigraph as ox

from tapian import definitions
from tapian.chinese.vocabulary import read_turtle
from tapian.model.namespaces import expand
from tapian.rdf.register_statements import register_lines

_INVERSES = {
    expand("skos:broader"): ox.NamedNode(expand("skos:narrower")),
    expand("skos:topConceptOf"): ox.NamedNode(expand("skos:hasTopConcept")),
}
_PREFERRED, _LABEL = expand("skos:prefLabel"), ox.NamedNode(expand("rdfs:label"))


def definition_quads() -> set[ox.Quad]:
    """The files' statements, with both directions of each hierarchy and one `rdfs:label` for each concept.

    One label, the traditional one, so that a join on `rdfs:label` gives one row for a concept as for anything else.
    """
    files = [*definitions.files("ontology/*.ttl"), *definitions.files("vocab/*.ttl")]
    quads = {quad for file in files for quad in read_turtle(file)}
    labelled = {quad.subject for quad in quads if quad.predicate == _LABEL}
    for subject, predicate, value, _ in list(quads):
        if predicate.value in _INVERSES:
            quads.add(ox.Quad(value, _INVERSES[predicate.value], subject))
        elif predicate.value == _PREFERRED and value.language == "zh-hant" and subject not in labelled:
            quads.add(ox.Quad(subject, _LABEL, value))
    return quads


@definitions.cached
def definition_triples() -> bytes:
    """The same and the register, as sorted N-Triples."""
    return "".join(sorted([*(f"{quad} .\n" for quad in definition_quads()), *register_lines()])).encode()
