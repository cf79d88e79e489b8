"""What passes between the pool and a worker.

A worker first writes its process id on a line. Then it reads pickled jobs, each the fields of a store and of a query.
For each it writes a line with a label and a length, and that many bytes: the answer under its media type, or a pickled
error.
"""

import os
from pathlib import Path
from typing import NamedTuple, Self

ERROR_LABEL = "error"


class StoreVersion(NamedTuple):
    """Tells a store from any other, even from one that takes its place in the same folder."""

    folder: str
    inode: int
    written_ns: int

    @classmethod
    def of(cls, folder: Path) -> Self:
        # RocksDB writes this file anew for each store.
        marker = os.stat(f"{folder}/CURRENT")  # noqa: PTH116 (pathlib takes longer than the call)
        return cls(str(folder), marker.st_ino, marker.st_mtime_ns)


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
