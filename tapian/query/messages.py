"""What passes between the pool and a worker.

A worker first writes its process id on a line. Then it reads pickled jobs, each a store folder and a query. For each
it writes a line with a label and a length, and that many bytes: the answer under its media type, or a pickled error.
"""

from typing import NamedTuple

ERROR_LABEL = "error"


class SparqlQuery(NamedTuple):
    """Only the parser knows whether a query gives a table or a graph, so it names a media type for each, or None."""

    text: str
    table_type: str | None = "application/sparql-results+json"
    graph_type: str | None = "text/turtle"
    base_iri: str | None = None
    default_graphs: tuple[str, ...] = ()
    named_graphs: tuple[str, ...] = ()


class Answer(NamedTuple):
    media_type: str
    body: bytes
