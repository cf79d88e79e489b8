"""The other models as profiles of a resource: what each is called, what it covers, and how it is written."""

import json
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from typing import Any

import pyoxigraph as ox

from tapian.harvest.models import bibframe, dublin_core, edm, epidoc, linked_art, schema_org
from tapian.harvest.models.blocks import NAMESPACES, XML_DECLARATION, Block, triples
from tapian.harvest.models.linked_art_parts import TYPES
from tapian.rdf.resource import ITEM_KINDS, Resource
from tapian.rdf.serialize import MEDIA_TYPES
from tapian.site.settings import Settings

_RDF = ("rdf", "ttl", "nt", "jsonld")

Writer = Callable[[Resource, Settings, str], bytes]  # the last is one of the profile's suffixes


def write_blocks(blocks: Iterable[Block], suffix: str) -> bytes:
    syntax = ox.RdfFormat.from_media_type(MEDIA_TYPES[suffix])
    return ox.serialize(list(dict.fromkeys(triples(blocks))), format=syntax, prefixes=NAMESPACES) or b""


def _as_rdf(blocks: Callable[[Resource, Settings], list[Block]]) -> Writer:
    return lambda thing, settings, suffix: write_blocks(blocks(thing, settings), suffix)


def _as_json(document: Callable[[Resource, Settings], dict[str, Any]]) -> Writer:
    return lambda thing, settings, _: json.dumps(document(thing, settings), ensure_ascii=False).encode() + b"\n"


def _edm(item: Resource, settings: Settings, suffix: str) -> bytes:
    if suffix == "rdf":  # in the order of Europeana's XML schema
        return (XML_DECLARATION + edm.xml(item, settings)).encode()
    return write_blocks(edm.blocks(item, settings), suffix)


def _epidoc(thing: Resource, settings: Settings, _: str) -> bytes:
    return (XML_DECLARATION + epidoc.xml(thing, settings)).encode()


@dataclass(frozen=True, slots=True)
class OutputModel:
    title: str
    uri: str
    write: Writer
    suffixes: tuple[str, ...] = _RDF  # the usual one comes first
    kinds: Collection[str] = ITEM_KINDS


PROFILES = {
    "dc": OutputModel("Dublin Core", NAMESPACES["dc"], _as_rdf(dublin_core.blocks)),
    "edm": OutputModel("EDM", NAMESPACES["edm"], _edm),
    "linked-art": OutputModel("Linked Art", linked_art.CONTEXT, _as_json(linked_art.document), ("jsonld",), TYPES),
    "bibframe": OutputModel("BIBFRAME", NAMESPACES["bf"], _as_rdf(bibframe.blocks)),
    "schema": OutputModel("schema.org", schema_org.CONTEXT, _as_json(schema_org.document), ("jsonld",)),
    "epidoc": OutputModel("EpiDoc", epidoc.NAMESPACE, _epidoc, ("xml",), epidoc.KINDS),
}
