"""Triples as Turtle, N-Triples, RDF/XML or compact JSON-LD."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import IO, Any

import pyoxigraph as ox

from tapian import definitions
from tapian.model.namespaces import PREFIXES, expand

MEDIA_TYPES = {
    "ttl": "text/turtle",
    "jsonld": "application/ld+json",
    "nt": "application/n-triples",
    "rdf": "application/rdf+xml",
}
_FORMATS = {"ttl": ox.RdfFormat.TURTLE, "nt": ox.RdfFormat.N_TRIPLES, "rdf": ox.RdfFormat.RDF_XML}
_TYPE, _STRING, _INTEGER, _BOOLEAN = map(expand, ("rdf:type", "xsd:string", "xsd:integer", "xsd:boolean"))
_EXACT_IN_JSON = re.compile("0|-?[1-9][0-9]{0,14}")  # any other would come back with other digits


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

    options = {"documentLoader": _no_network, "base": None}
    document: dict[str, Any] = jsonld.compact(_expanded(triples), context(), options)
    del document["@context"]
    used = set(_words(document))
    used |= set(_words([context()[word] for word in used & context().keys()]))
    return {"@context": {key: value for key, value in context().items() if key in used or key[0] == "@"}, **document}


def _expanded(triples: Iterable[ox.Triple | ox.Quad]) -> list[dict[str, Any]]:
    """One node for each subject, with `@type` and JSON's own numbers. Oxigraph's JSON-LD has none of that."""
    nodes: dict[object, dict[str, Any]] = {}
    for triple in triples:
        node = nodes.get(triple.subject) or nodes.setdefault(triple.subject, _object(triple.subject))
        name, value = triple.predicate.value, _object(triple.object)
        if name == _TYPE and "@id" in value:
            node.setdefault("@type", []).append(value["@id"])
        else:
            node.setdefault(name, []).append(value)
    return list(nodes.values())


def _object(term: object) -> dict[str, Any]:
    if not isinstance(term, ox.Literal):
        return {"@id": term.value if isinstance(term, ox.NamedNode) else str(term)}
    text, datatype = term.value, term.datatype.value
    if term.language:
        return {"@value": text, "@language": term.language}
    if (datatype == _INTEGER and _EXACT_IN_JSON.fullmatch(text)) or (
        datatype == _BOOLEAN and text in ("true", "false")
    ):
        return {"@value": json.loads(text)}
    return {"@value": text} if datatype == _STRING else {"@value": text, "@type": datatype}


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
