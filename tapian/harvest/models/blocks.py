"""Resources in another body's RDF model, as ordered blocks of properties; and their way to XML and to triples."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import pyoxigraph as ox

from tapian.model.namespaces import PREFIXES
from tapian.rdf.resource import Text

NAMESPACES = {name: PREFIXES[name] for name in ("dcterms", "foaf", "owl", "rdf", "rdfs", "skos", "xsd")} | {
    "bf": "http://id.loc.gov/ontologies/bibframe/",
    "dc": "http://purl.org/dc/elements/1.1/",
    "dcat": "http://www.w3.org/ns/dcat#",
    "edm": "http://www.europeana.eu/schemas/edm/",
    "ore": "http://www.openarchives.org/ore/terms/",
    "spdx": "http://spdx.org/rdf/terms#",
    "vcard": "http://www.w3.org/2006/vcard/ns#",
    "void": "http://rdfs.org/ns/void#",
}
XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'

_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\r": "&#13;", "\n": "&#10;", "\t": "&#9;"}
_SPECIAL = re.compile('[&<>"\x00-\x1f\ud800-\udfff\ufffe\uffff]')

Object = str | Text | ox.Literal  # a plain string is an IRI
Property = tuple[str, Object]


class Block(NamedTuple):
    uri: str
    kind: str  # a prefixed name, or empty
    properties: list[Property]


def each(name: str, values: Iterable[Object]) -> list[Property]:
    return [(name, value) for value in values]


def iri(name: str) -> str:
    prefix, _, local = name.partition(":")
    return NAMESPACES[prefix] + local


def _term(value: Object) -> ox.NamedNode | ox.Literal:
    if isinstance(value, Text):
        return ox.Literal(value.value, language=value.language or None)
    return ox.NamedNode(value) if isinstance(value, str) else value


def triples(blocks: Iterable[Block]) -> Iterator[ox.Triple]:
    for uri, kind, properties in blocks:
        for name, value in [("rdf:type", iri(kind)), *properties] if kind else properties:
            yield ox.Triple(ox.NamedNode(uri), ox.NamedNode(iri(name)), _term(value))


def escape(text: str) -> str:
    """Text for XML content or an attribute. What XML cannot hold becomes U+FFFD."""
    return _SPECIAL.sub(lambda found: _ESCAPES.get(found[0], "\ufffd"), text)


def element(name: str, value: Object) -> str:
    if isinstance(value, str):
        return f'<{name} rdf:resource="{escape(value)}"/>'
    language = f' xml:lang="{value.language}"' if value.language else ""
    return f"<{name}{language}>{escape(value.value)}</{name}>"


def declarations(*prefixes: str) -> str:
    return " ".join(f'xmlns:{prefix}="{NAMESPACES[prefix]}"' for prefix in prefixes)
