"""Times the example queries on a store of many records: python -m benchmarks.queries [RECORDS] [STORE].

The store is the example catalogue over and over. Each copy has its own rubbings, stones and titles, and shares people,
places and concepts with the rest, so a question about one of those has thousands of answers. A STORE folder is kept.
"""

import re
import sys
import tempfile
import time
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import pyoxigraph as ox

from tapian import Site, definitions
from tapian.rdf.published_definitions import definition_quads

_CATALOGUE = Path(__file__).resolve().parents[1] / "examples/catalogue.csv"
_OWN = r"<http://localhost:8000/(?:rubbing|inscription|artifact|record|colophon|reference)/"
_TITLE = re.compile(rf'^({_OWN}\w+> <[^>]+(?:#label|/title)> ")', re.MULTILINE)
_COPIES_PER_LOAD = 100


def _copies(records: int) -> Iterator[str]:
    with Site.scratch() as site, site.converting(_CATALOGUE) as (report, texts):
        first = "".join(texts)
    yield first
    marked = re.sub(f"({_OWN})", "\\1\0", _TITLE.sub("\\1\0", first))
    for number in range(1, -(-records // report.published)):
        yield marked.replace("\0", f"{number}x")


def _fill(store: ox.Store, records: int) -> None:
    store.bulk_extend(definition_quads())
    copies = _copies(records)
    while chunk := "".join(islice(copies, _COPIES_PER_LOAD)):
        store.bulk_load(chunk.encode(), ox.RdfFormat.N_TRIPLES, lenient=True)
    store.optimize()


def main(records: int, folder: Path) -> None:
    if not folder.exists():
        _fill(ox.Store(str(folder)), records)
    store = ox.Store.read_only(str(folder))
    for file in definitions.files("service/queries/*.rq"):
        start = time.process_time()
        answer = store.query(file.read_text(encoding="utf-8"))
        assert isinstance(answer, ox.QuerySolutions)
        rows = sum(1 for _ in answer)
        print(f"{time.process_time() - start:7.3f} s CPU {rows:6,} rows  {file.stem}", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        size = int(sys.argv[1]) if sys.argv[1:] else 100_000
        main(size, Path(sys.argv[2]) if sys.argv[2:] else Path(scratch, "store"))
