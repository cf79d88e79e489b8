"""Reads an RDF file, without the network."""

import json
from pathlib import Path
from typing import Any

import pyoxigraph as ox

from tapian import definitions
from tapian.errors import TapianError, system_cause
from tapian.translation import Message, edited

RDF_FORMATS = {
    ".nt": ox.RdfFormat.N_TRIPLES,
    ".ttl": ox.RdfFormat.TURTLE,
    ".rdf": ox.RdfFormat.RDF_XML,
    ".jsonld": ox.RdfFormat.JSON_LD,
}


def _with_our_context(content: bytes) -> bytes:
    """The document with our context in the place of any site's address for it. No other is fetched."""
    ours = json.loads(definitions.path("ontology/context.jsonld").read_bytes())["@context"]

    def resolve(context: object) -> object:
        if isinstance(context, list):
            return [resolve(one) for one in context]
        if isinstance(context, str) and context.rpartition("/")[2] != "context.jsonld":
            raise ValueError(
                Message(
                    "the context {context} is not Tapian's and is not fetched; write it into the file", context=context
                )
            )
        return ours if isinstance(context, str) else context

    def visit(node: dict[str, Any]) -> dict[str, Any]:
        return node | {"@context": resolve(node["@context"])} if "@context" in node else node

    return json.dumps(json.loads(content, object_hook=visit)).encode()


def read_rdf(file: Path, syntax: ox.RdfFormat | None = None) -> ox.Store:
    """The statements of a file, by default in the format that its suffix names, all in the default graph."""
    syntax = syntax or RDF_FORMATS.get(file.suffix.lower())
    if syntax is None:
        raise TapianError(
            "{file}: not a known kind of RDF file; its name must end in {names}",
            file=file,
            names=", ".join(RDF_FORMATS),
        )
    store = ox.Store()
    try:
        content = file.read_bytes().removeprefix(b"\xef\xbb\xbf")
        if syntax == ox.RdfFormat.JSON_LD:
            content = _with_our_context(content)
        quads = ox.parse(content, syntax, base_iri=file.resolve().as_uri())
        store.bulk_extend(ox.Quad(quad.subject, quad.predicate, quad.object) for quad in quads)
    except OSError as error:
        raise TapianError("{file}: {cause}", file=file, cause=system_cause(error)) from None
    except (SyntaxError, ValueError, RecursionError) as error:
        cause = error.msg if isinstance(error, SyntaxError) else str(error)
        raise TapianError(
            "{file}: not readable as {name}: {cause}",
            file=file,
            name=syntax.name,
            cause=edited(cause, lambda said: " ".join(said.split())),
        ) from None
    return store
