"""The definition files as rdflib graphs, for the scripts that derive other files from them."""

from pathlib import Path

from rdflib import RDFS, Graph, Namespace, URIRef
from rdflib.term import Node

from tapian import definitions
from tapian.model.namespaces import TP

OURS = Namespace(TP)


def read(*files: Path) -> Graph:
    graph = Graph(bind_namespaces="none")
    for file in files:
        graph.parse(file)
    return graph


def load(pattern: str) -> Graph:
    return read(*definitions.files(pattern))


@definitions.cached
def _prefixes() -> dict[str, str]:
    return {str(iri): name for pattern in ("ontology", "shapes") for name, iri in load(f"{pattern}/*.ttl").namespaces()}


def short(term: Node) -> str:
    """A term under the prefix that the definition files give it."""
    iri = str(term)
    start = max((start for start in _prefixes() if iri.startswith(start)), key=len, default="")
    return f"{_prefixes()[start]}:{iri.removeprefix(start)}" if start else iri


def terms(graph: Graph) -> list[URIRef]:
    """The classes and properties that a graph describes, ours and reused, in the order of their names."""
    labelled = set(graph.subjects(RDFS.label)) - {URIRef(TP.removesuffix("#"))}
    return sorted((term for term in labelled if isinstance(term, URIRef)), key=short)
