"""Processor time of the first and last pages of a holder with many rubbings, and of a compilation with many parts.

python -m benchmarks.incoming_links
"""

import asyncio
import math
import statistics
import time
from collections.abc import Iterator

import httpx
import pyoxigraph as ox

from tapian import Site
from tapian.model.namespaces import PREFIXES
from tapian.release.reading import STORE
from tapian.web import create_app
from tapian.web.linked_data import paging
from tapian.web.pages import listings

SIZES = ((1_000, 500), (100_000, 5_000))  # rubbings, and how many of them are parts
ROUNDS = 5


def statements(rubbings: int, parts: int) -> Iterator[str]:
    yield from (f"PREFIX {prefix}: <{namespace}>" for prefix, namespace in PREFIXES.items())
    yield '<agent/holder> a tp:Organization ; rdfs:label "圖書館"@zh .'
    yield '<rubbing/whole> a tp:Rubbing, tp:Compilation ; rdfs:label "叢帖"@zh ; tp:rubbingOf <inscription/whole> .'
    for number in range(rubbings):
        part, entry = f"<rubbing/r{number}>", f"<rubbing/whole#entry-r{number}>"
        yield f'{part} a tp:Rubbing ; rdfs:label "第{number}碑"@zh ; tp:shelfmark "D{number}" .'
        yield f"{part} tp:rubbingOf <inscription/r{number}> ; tp:heldBy <agent/holder> ."
        if number < parts:
            yield f"<rubbing/whole> tp:hasPart {part} ; tp:entry {entry} . {part} tp:partOf <rubbing/whole> ."
            yield f'{entry} a tp:Entry ; rdfs:label "第{number}碑"@zh ; tp:part {part} ; tp:position {number + 1} .'


def fill(site: Site, rubbings: int, parts: int) -> None:
    """Writes straight into the release's store, which is all that these pages read."""
    site.rebuild()
    with site.release() as release:
        store = ox.Store(str(release.folder / STORE))
        store.bulk_load("\n".join(statements(rubbings, parts)), ox.RdfFormat.TURTLE, base_iri=release.base_uri)
        store.optimize()


async def measure(site: Site, links: dict[str, int]) -> None:
    async with httpx.AsyncClient(transport=httpx.ASGITransport(create_app(site)), base_url="http://site") as client:
        for suffix in ("html", "jsonld"):
            await client.get(f"/rubbing/r0.{suffix}")  # reads the templates and the context
        for path, count in links.items():
            for suffix, size in (("html", listings.PAGE_SIZE), ("ttl", paging.PAGE_SIZE), ("jsonld", paging.PAGE_SIZE)):
                figures = []
                for page in (1, math.ceil(count / size)):
                    times = []
                    for _ in range(ROUNDS):
                        start = time.process_time()
                        (await client.get(f"{path}.{suffix}?page={page}")).raise_for_status()
                        times.append(1000 * (time.process_time() - start))
                    figures.append(f"page {page:>4}: {statistics.median(times):4.0f} ms (at first {times[0]:4.0f})")
                print(f"{path + '.' + suffix:22} {count:>7,} links", *figures, sep="   ")


def main() -> None:
    for rubbings, parts in SIZES:
        with Site.scratch() as site:
            fill(site, rubbings, parts)
            asyncio.run(measure(site, {"/agent/holder": rubbings, "/rubbing/whole": parts}))


if __name__ == "__main__":
    main()
