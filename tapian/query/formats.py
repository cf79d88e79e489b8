"""The formats of query results, and writing results in them."""

import io
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from pyoxigraph import QueryResultsFormat, QueryTriples, RdfFormat

from tapian.query import failures
from tapian.query.engine import Results
from tapian.query.failures import QueryError
from tapian.query.limits import MEGABYTE


@dataclass(frozen=True, slots=True)
class ResultFormat:
    """The first media type is the registered one; the rest, and the names, are what clients also call it."""

    syntax: QueryResultsFormat | RdfFormat
    media_types: tuple[str, ...]
    names: tuple[str, ...]


def _by_media_type(*formats: ResultFormat) -> Mapping[str, ResultFormat]:
    registered = {each.media_types[0]: each for each in formats}
    return registered | {alias: each for each in formats for alias in each.media_types[1:]}


# For SELECT and ASK, in our order of preference.
TABLE_FORMATS = _by_media_type(
    ResultFormat(QueryResultsFormat.JSON, ("application/sparql-results+json", "application/json"), ("json", "srj")),
    ResultFormat(
        QueryResultsFormat.XML, ("application/sparql-results+xml", "application/xml", "text/xml"), ("xml", "srx")
    ),
    ResultFormat(QueryResultsFormat.CSV, ("text/csv",), ("csv",)),
    ResultFormat(QueryResultsFormat.TSV, ("text/tab-separated-values",), ("tsv",)),
)
# For CONSTRUCT and DESCRIBE.
GRAPH_FORMATS = _by_media_type(
    ResultFormat(RdfFormat.TURTLE, ("text/turtle", "application/x-turtle"), ("ttl", "turtle")),
    ResultFormat(RdfFormat.N_TRIPLES, ("application/n-triples", "text/plain"), ("nt", "ntriples")),
    ResultFormat(RdfFormat.JSON_LD, ("application/ld+json", "application/json"), ("jsonld", "json-ld", "json")),
    ResultFormat(RdfFormat.RDF_XML, ("application/rdf+xml", "application/xml", "text/xml"), ("rdf", "rdf+xml", "xml")),
    ResultFormat(RdfFormat.N_QUADS, ("application/n-quads",), ("nq",)),
    ResultFormat(RdfFormat.TRIG, ("application/trig",), ("trig",)),
    ResultFormat(RdfFormat.N3, ("text/n3",), ("n3",)),
)

_NOT_CONTROLS = bytes(byte for byte in range(256) if byte >= 0x20 or byte in b"\t\n\r")
# Two non-characters, and what the engine writes for a property whose IRI ends in no XML name.
_NOT_XML = ("\ufffe".encode(), "\uffff".encode(), b"<oxprefix: ")


def formats_for(results: Results) -> Mapping[str, ResultFormat]:
    return GRAPH_FORMATS if isinstance(results, QueryTriples) else TABLE_FORMATS


def not_acceptable(formats: Mapping[str, ResultFormat]) -> QueryError:
    offered = dict.fromkeys(each.media_types[0] for each in formats.values())
    return QueryError(failures.NOT_ACCEPTABLE, offered=", ".join(offered))


def serialize(results: Results, media_type: str | None, *, limit_mb: int | None = None) -> bytes:
    """The whole of the results in one format, or a `QueryError`: never a part, and never unreadable XML."""
    formats = formats_for(results)
    if media_type is None or media_type not in formats:
        raise not_acceptable(formats)
    syntax: Any = formats[media_type].syntax
    output = io.BytesIO() if limit_mb is None else _CappedBuffer(limit_mb)
    try:
        results.serialize(output, syntax)
    except RuntimeError as error:
        raise QueryError(failures.UNSUPPORTED, reason=str(error)) from None
    body = output.getvalue()
    if media_type.endswith("xml") and (body.translate(None, _NOT_CONTROLS) or any(bad in body for bad in _NOT_XML)):
        raise QueryError(failures.NOT_FOR_XML)
    return body


class _CappedBuffer(io.BytesIO):
    def __init__(self, limit_mb: int) -> None:
        super().__init__()
        self._limit_mb = limit_mb

    def write(self, data: Any, /) -> int:
        if self.tell() + len(data) > self._limit_mb * MEGABYTE:
            raise QueryError(failures.RESULT_TOO_BIG, limit=self._limit_mb)
        return super().write(data)
