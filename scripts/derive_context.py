"""Derives ontology/context.jsonld from the ontology.

Run as ``python -m scripts.derive_context``.
"""

import json

from rdflib import OWL, RDF, RDFS, SDO, XSD, Graph, URIRef

from scripts.definition_graphs import OURS, load, short, terms
from tapian import definitions
from tapian.model.namespaces import PREFIXES, VOCAB, expand
from tapian.rdf.shapes import SHAPES, local_name
from tapian.rdf.statements import PINYIN

FILE = definitions.BUILT_IN / "ontology" / "context.jsonld"

BY_LANGUAGE = {"@container": "@language"}
LINK = {"@type": "@id"}

# What the vocabularies and the ontology are written with, since they are served in this context too.
DEFINING = {
    **dict.fromkeys(["skos:Concept", "skos:ConceptScheme", "skos:notation"], None),
    **dict.fromkeys(["skos:prefLabel", "skos:hiddenLabel", "skos:definition", "skos:scopeNote"], BY_LANGUAGE),
    **dict.fromkeys(["skos:inScheme", "skos:topConceptOf", "skos:hasTopConcept", "skos:related"], LINK),
    **dict.fromkeys(["skos:broader", "skos:narrower", "skos:closeMatch", "skos:broadMatch"], LINK),
    **dict.fromkeys(["rdfs:subClassOf", "rdfs:subPropertyOf", "rdfs:range", "rdfs:seeAlso", "rdfs:isDefinedBy"], LINK),
    "owl:inverseOf": LINK,
}


def coercion(graph: Graph, term: URIRef) -> dict[str, str] | None:
    """How a term's values are written. Strings, integers and booleans are JSON's own."""
    ranges = {*graph.objects(term, RDFS.range), *graph.objects(term, SDO.rangeIncludes)}
    if RDFS.Literal in ranges or (term, RDF.type, OWL.AnnotationProperty) in graph:
        return BY_LANGUAGE if term not in (OURS.extension, OURS.value) else None
    if RDF.langString in ranges:
        return {"@language": PINYIN}
    if datatypes := ranges & {XSD.decimal, URIRef(expand("geo:wktLiteral"))}:
        return {"@type": short(datatypes.pop())}
    if ranges & {XSD.string, XSD.integer, XSD.boolean}:
        return None
    return LINK if ranges or (term, RDF.type, OWL.ObjectProperty) in graph else None


def context() -> str:
    graph = load("ontology/*.ttl")
    # One prefix serves all concepts, as in vocab:script/clerical, since `script` is wanted as a key.
    prefixes = {prefix: iri for prefix, iri in PREFIXES.items() if not iri.startswith(VOCAB)}
    keys: dict[str, object] = {"@version": 1.1, "id": "@id", "type": "@type", **prefixes}
    keys |= {"schema": str(SDO), "shape": SHAPES, "vocab": VOCAB}
    coercions = {short(term): coercion(graph, term) for term in terms(graph)} | DEFINING
    for name, how in sorted(coercions.items(), key=lambda item: item[0].partition(":")[2]):
        key = local_name(name)
        if key in keys:
            raise SystemExit(f"two terms would have the key {key}")
        keys[key] = {"@id": name, **how} if how else name
    lines = ",\n".join(f"    {json.dumps(key)}: {json.dumps(value)}" for key, value in keys.items())
    return f'{{\n  "@context": {{\n{lines}\n  }}\n}}\n'


if __name__ == "__main__":
    FILE.write_text(context(), encoding="utf-8")
