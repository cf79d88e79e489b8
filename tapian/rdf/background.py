"""What the shapes must know beside the data: the hierarchy of classes, and the concepts that the data names."""

from collections import defaultdict
from collections.abc import Iterable

import pyoxigraph as ox

from tapian import definitions
from tapian.chinese.vocabulary import read_turtle
from tapian.model.namespaces import VOCAB, expand
from tapian.rdf.ontology import ontology_triples

CONCEPT_START = f"<{VOCAB}"


@definitions.cached
def _hierarchy() -> str:
    return "".join(f"{quad} .\n" for quad in ontology_triples() if quad.predicate.value == expand("rdfs:subClassOf"))


@definitions.cached
def _scheme(name: str) -> dict[str, list[ox.Quad]]:
    about = defaultdict(list)
    for file in definitions.files("vocab/*.ttl"):
        if file.name.partition(".")[0] == name:
            for quad in read_turtle(file):
                about[str(quad.subject)].append(quad)
    return dict(about)


@definitions.cached
def _concept(iri: str) -> tuple[str, frozenset[str]]:
    """A concept's statements, and the concepts that they name."""
    quads = _scheme(iri[len(CONCEPT_START) : -1].partition("/")[0]).get(iri, [])
    named = frozenset(value for quad in quads if (value := str(quad.object)).startswith(CONCEPT_START))
    return "".join(f"{quad} .\n" for quad in quads), named


def background(concepts: Iterable[str]) -> str:
    """N-Triples of the class hierarchy, of these concepts (each in angle brackets) and of all that they lead to."""
    found: dict[str, str] = {}
    waiting = set(concepts)
    while waiting:
        iri = waiting.pop()
        found[iri], named = _concept(iri)
        waiting |= named.difference(found)
    return _hierarchy() + "".join(found.values())
