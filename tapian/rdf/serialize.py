"""Triples as Turtle, N-Triples, RDF/XML or compact JSON-LD."""

import json
from collections.abc import Iterable, Iterator
from typing import IO, Any

import pyoxigraph as ox

from tapian import definitions
from tapian.model.namespaces import PREFIXES

MEDIA_TYPES = {
    "ttl": "text/turtle",
    "jsonld": "application/ld+json",
    "nt": "application/n-triples",
    "rdf": "application/rdf+xml",
}
_FORMATS = {"ttl": ox.RdfFormat.TURTLE, "nt": ox.RdfFormat.N_TRIPLES, "rdf": ox.RdfFormat.RDF_XML}


@definitions.cached
def context() -> dict[str, Any]:
    found: dict[str, Any] = json.loads(definitions.path("ontology/context.jsonld").read_bytes())["@context"]
    return found


def write(triples: Iterable[ox.Triple | ox.Quad], extension: str, output: IO[bytes]) -> None:
    """Write triples in the order given. All forms but JSON-LD stream."""
    if extension == "jsonld":
        output.write(json.dumps(compact(triples), ensure_ascii=False, indent=1).encode() + b"\n")
    else:
        ox.serialize(triples, output, _FORMATS[extension], prefixes=PREFIXES)  # type: ignore[arg-type]


def compact(triples: Iterable[ox.Triple | ox.Quad]) -> dict[str, Any]:
    """JSON-LD in our context. The part of the context that it uses is written out, so a reader needs no network."""
    from pyld import jsonld  # slow to import, and seldom needed

    expanded = json.loads(ox.serialize(triples, format=ox.RdfFormat.JSON_LD))  # type: ignore[arg-type]
    document: dict[str, Any] = jsonld.compact(expanded, context(), {"documentLoader": _no_network, "base": None})
    del document["@context"]
    used = set(_words(document))
    used |= set(_words([context()[word] for word in used & context().keys()]))
    return {"@context": {key: value for key, value in context().items() if key in used or key[0] == "@"}, **document}


def _no_network(url: str, _: object) -> None:
    raise ValueError(f"the JSON-LD context must be self-contained, and refers to {url}")


def _words(value: Any) -> Iterator[str]:
    """Every key and text in a JSON value, and every prefix that one may have."""
    if isinstance(value, str):
        yield value.partition(":")[0]
    elif isinstance(value, dict):
        yield from _words([*value, *value.values()])
    elif isinstance(value, list):
        for member in value:
            yield from _words(member)
